//! The wording for rules of an `.fcfg` grammar that cannot take a daughter.

use zweig_chart::Clash;

use super::survey::name;
use super::{Cause, Evidence};
use crate::grammar::Compiled;
use crate::quotation::quote;

pub(super) fn causes(clashes: &[Clash], words: &[String], grammar: &Compiled) -> Vec<Cause> {
    let mut causes: Vec<Cause> = Vec::new();
    for (index, clash) in clashes.iter().enumerate() {
        let before = index.checked_sub(1);
        // The clashes of one constituent come from different rules or entries.
        let is_alternative = before.is_some_and(|at| clashes[at].tokens == clash.tokens);
        let analysis = before.map_or(1, |at| causes[at].analysis) + usize::from(is_alternative);
        causes.push(Cause {
            analysis,
            ..cause(clash, words, grammar)
        });
    }
    causes
}

fn cause(clash: &Clash, words: &[String], grammar: &Compiled) -> Cause {
    let path: Vec<_> = clash.path.iter().map(ToString::to_string).collect();
    let daughter = name(clash.daughter, grammar);
    let phrase = format!("{daughter} {}", quote(words, clash.daughter_tokens.clone()));
    let place = match path.as_slice() {
        [] => daughter.into(),
        _ => format!("({})", path.join(" ")),
    };
    let [wanted, found] = &clash.values;
    let demander = match clash.mother {
        Some(mother) => format!(
            "in {} {}",
            name(mother, grammar),
            quote(words, clash.tokens.clone())
        ),
        None => "by the start symbol".into(),
    };
    let written = |text, origin| Evidence::written_at(text, origin, grammar);
    let offer = written(format!("{found} from {phrase}"), &clash.origins[1]);
    let mut demand = written(format!("{wanted} required {demander}"), &clash.origins[0]);
    // A value that a variable hands on is written elsewhere than in the rule.
    let (value, rule) = (&clash.origins[0], &clash.rule);
    if value.file != rule.file || !(rule.start..rule.end).contains(&value.start) {
        demand.places.extend(written(String::new(), rule).places);
    }
    let text = match (found.as_str(), wanted.as_str()) {
        ("a slash", "no slash") => "it has a gap that nothing fills".into(),
        ("no slash", "a slash") => "it must have a gap, but has none".into(),
        _ => format!("{place} cannot be both {found} and {wanted}"),
    };
    Cause {
        kind: "clash",
        message: format!("clash in {phrase}: {text}"),
        path,
        tokens: vec![clash.daughter_tokens.clone()],
        evidence: vec![offer, demand],
        ..Cause::default()
    }
}
