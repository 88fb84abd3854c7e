//! Causes as text and as JSON.

use serde_json::{Value, json};
use zweig_render::escape_terminal;

use super::{Cause, Place};

/// Of a longer chain of template calls, the middle is left out.
const MAX_PLACES: usize = 6;

pub(crate) fn causes_text(causes: &[Cause]) -> String {
    let mut lines = Vec::new();
    for (index, cause) in causes.iter().enumerate() {
        let lead = match index.checked_sub(1).map(|before| causes[before].analysis) {
            None => "",
            Some(_) if cause.kind == "ambiguity" => "",
            Some(analysis) if analysis == cause.analysis => "and ",
            Some(_) => "or, in another analysis, ",
        };
        lines.extend([String::new(), format!("{lead}{}", cause.message)]);
        for evidence in &cause.evidence {
            lines.push(format!("  {}", evidence.text));
            lines.extend(places(&evidence.places));
        }
    }
    lines
        .iter()
        .map(|line| escape_terminal(line) + "\n")
        .collect()
}

fn places(places: &[Place]) -> Vec<String> {
    let lines = places.iter().enumerate().map(|(index, place)| {
        let lead = if index == 0 { "at " } else { "via" };
        format!(
            "    {lead} {}:{}  {}",
            place.file, place.line, place.excerpt
        )
    });
    let mut lines: Vec<_> = lines.collect();
    if lines.len() > MAX_PLACES {
        let middle = MAX_PLACES / 2..lines.len() - MAX_PLACES / 2 + 1;
        let gap = format!("    via {} more calls", middle.len());
        lines.splice(middle, [gap]);
    }
    lines
}

pub(crate) fn causes_json(causes: &[Cause]) -> Value {
    let place = |it: &Place| json!({"file": it.file, "line": it.line, "excerpt": it.excerpt});
    let causes = causes.iter().map(|cause| {
        let evidence = cause.evidence.iter().map(|evidence| {
            json!({"text": evidence.text, "places": Value::from_iter(evidence.places.iter().map(place))})
        });
        json!({
            "kind": cause.kind,
            "analysis": cause.analysis,
            "message": cause.message,
            "path": cause.path,
            "tokens": Value::from_iter(cause.tokens.iter().map(|it| [it.start, it.end])),
            "evidence": Value::from_iter(evidence),
        })
    });
    causes.collect()
}
