//! Names that look misspelt: a rare feature beside a common one, or a variable without a value.

use indexmap::IndexMap;
use zweig_syntax::nltk::{Kind, Line, Reader};
use zweig_syntax::{Diagnostic, Span};

/// Bounds the pairs of names that are compared.
const MOST_NAMES: usize = 2_000;

/// A name's first place, and how often it counts.
type Census<'a> = IndexMap<&'a str, (Span, usize)>;

pub(super) fn warnings(mut reader: Reader) -> Vec<Diagnostic> {
    let (mut features, mut warnings) = (Census::new(), Vec::new());
    while let Some(Ok(line)) = reader.next_line() {
        let items = line.values.iter().flat_map(|value| line.items(value));
        for item in items.filter(|item| !item.name.is_empty() && !item.name.starts_with('*')) {
            features.entry(item.name).or_insert((item.span, 0)).1 += 1;
        }
        warnings.extend(unfilled_variables(line));
    }
    features.sort_by(|_, one, _, other| other.1.cmp(&one.1));
    for (name, &(span, count)) in features
        .iter()
        .filter(|entry| entry.1.1 <= 2)
        .take(MOST_NAMES)
    {
        let commoner = features.iter().take_while(|other| other.1.1 > count);
        if let Some(likely) = nearest(name, commoner.take(MOST_NAMES).map(|other| *other.0)) {
            let times = if count == 1 { "once" } else { "twice" };
            let message =
                format!("the feature {name} is used only {times}; did you mean {likely}?");
            warnings.push(Diagnostic::warning(message).at(span));
        }
    }
    warnings
}

/// The first of the candidates that a slip of the fingers would turn into `name`.
pub(super) fn nearest<'a>(
    name: &str,
    mut candidates: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    let length = name.chars().count();
    let is_digit = |c: char| c.is_ascii_digit();
    candidates.find(|other| {
        let is_numbered_alike = name.trim_end_matches(is_digit) == other.trim_end_matches(is_digit);
        let edits = match length.max(other.chars().count()) {
            0..4 | 65.. => 0,
            4..8 => 1,
            _ => 2,
        };
        let is_near = || strsim::osa_distance(name, other) <= edits || is_swapped(name, other);
        name.eq_ignore_ascii_case(other) || edits > 0 && !is_numbered_alike && is_near()
    })
}

/// Whether two letters have changed places, as in SYSNEM, or in NMU.
fn is_swapped(one: &str, other: &str) -> bool {
    let differing: Vec<_> = one
        .chars()
        .zip(other.chars())
        .filter(|(a, b)| a != b)
        .collect();
    one.len() == other.len() && matches!(differing[..], [(a, b), (c, d)] if (a, b) == (d, c))
}

/// The variables of logical expressions that nothing in the rule gives a value.
fn unfilled_variables(line: &Line) -> Vec<Diagnostic> {
    let mut variables = Census::new();
    for value in &line.values {
        match value.kind {
            Kind::Name(name) if name.starts_with('?') => {
                variables.entry(name).or_insert((value.span, 0));
            }
            Kind::Variable(name) => variables.entry(name).or_insert((value.span, 0)).1 += 1,
            _ => {}
        }
    }
    let unfilled = variables.into_iter().filter(|entry| entry.1.1 == 0);
    let warn = |(name, (span, _))| {
        Diagnostic::warning(format!("no feature of this rule gives {name} a value")).at(span)
    };
    unfilled.map(warn).collect()
}
