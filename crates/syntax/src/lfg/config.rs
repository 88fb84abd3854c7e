//! The fields of CONFIG and MORPHOLOGY sections.

use std::ops::Range;

use super::scanner::{Scanner, missing_period};
use super::{Field, Value};
use crate::{Diagnostic, Name};

/// The keywords of a CONFIG section: XLE's, then zweig's own.
pub const CONFIG_KEYWORDS: &[&str] = &[
    "BASECONFIGFILE",
    "CHARACTERENCODING",
    "ENCRYPTFILES",
    "EPSILON",
    "EXTERNALATTRIBUTES",
    "FEATURES",
    "FILES",
    "GENOPTIMALITYORDER",
    "GENOPTIMALITYRANKING",
    "GOVERNABLERELATIONS",
    "GRAMMARVERSION",
    "LEXENTRIES",
    "MORPHOLOGY",
    "NONDISTRIBUTIVES",
    "OPTIMALITYORDER",
    "OPTIMALITYRANKING",
    "OTHERFILES",
    "PARAMETERS",
    "PERFORMANCEVARSFILE",
    "REPARSECAT",
    "ROOTCAT",
    "RULES",
    "SEMANTICFUNCTIONS",
    "TEMPLATES",
    "FIRSTWORD",
    "PARADIGMS",
    "SORTS",
];

/// Reads one field. One whose period is missing is kept, and reported.
pub(super) fn field(scanner: &mut Scanner, fields: &mut Vec<Field>) -> Result<(), Diagnostic> {
    let input = scanner.input;
    let Some(keyword) = scanner.word(b"().") else {
        scanner.at += 1;
        let place = input.span(scanner.at - 1..scanner.at);
        return Err(Diagnostic::error("expected a keyword such as ROOTCAT").at(place));
    };
    let mut values = Vec::new();
    let outcome = field_values(scanner, keyword.clone(), &mut values);
    let name = input.name(keyword);
    fields.push(Field { name, values });
    outcome
}

fn field_values(
    scanner: &mut Scanner,
    mut last: Range<usize>,
    values: &mut Vec<Value>,
) -> Result<(), Diagnostic> {
    let input = scanner.input;
    loop {
        let mut ahead = *scanner;
        if ahead.take_section_end() {
            return Err(missing_period(input, last));
        }
        if scanner.take('(') {
            last = group(scanner, values)?;
            continue;
        }
        let Some(word) = ahead.word(b"(") else {
            return Err(missing_period(input, last));
        };
        let text = scanner.text(&word);
        if CONFIG_KEYWORDS.contains(&text) && input.indentation(last.end, word.start).is_some() {
            return Err(missing_period(input, last));
        }
        *scanner = ahead;
        let is_last = text.ends_with('.') && !text.ends_with("`.");
        last = word.start..word.end - usize::from(is_last);
        if !last.is_empty() {
            values.push(Value::Word(input.name(last.clone())));
        }
        if is_last {
            return Ok(());
        }
    }
}

/// Reads what follows a `(`, and gives the place of the whole group.
fn group(scanner: &mut Scanner, values: &mut Vec<Value>) -> Result<Range<usize>, Diagnostic> {
    let (input, start) = (scanner.input, scanner.at - 1);
    let mut names = Vec::new();
    while !scanner.take(')') {
        let word = scanner.word(b"()");
        match word.filter(|word| !scanner.text(word).ends_with('.')) {
            Some(word) => names.push(input.name(word)),
            None => {
                let place = input.span(start..start + 1);
                return Err(Diagnostic::error("this `(` is never closed").at(place));
            }
        }
    }
    values.push(Value::Group(names, input.span(start..scanner.at)));
    Ok(start..scanner.at)
}

/// Reads one line: a heading such as `ANALYZE USEFIRST:`, or words, which make a field of their own
/// under the last heading.
pub(super) fn morphology_line(scanner: &mut Scanner, fields: &mut Vec<Field>) {
    let input = scanner.input;
    let start = scanner.at;
    let line = scanner.rest().lines().next().unwrap_or("");
    let end = start + line.len();
    if line.starts_with('#') {
        scanner.at = end;
        return;
    }
    let is_heading = |heading: &&str| heading.chars().all(|c| c.is_ascii_alphabetic() || c == ' ');
    if let Some(heading) = line
        .split_once(':')
        .map(|(heading, _)| heading)
        .filter(is_heading)
    {
        scanner.at += heading.len() + 1;
        let name = input.name(start..start + heading.trim_end().len());
        fields.push(Field {
            name,
            values: Vec::new(),
        });
    } else {
        let no_heading = || Name {
            text: String::new(),
            span: input.span(start..start),
        };
        fields.push(Field {
            name: fields
                .last()
                .map_or_else(no_heading, |last| last.name.clone()),
            values: Vec::new(),
        });
    }
    let mut ahead = *scanner;
    while let Some(word) = ahead.word(&[]).filter(|word| word.start < end)
        && !ahead.text(&word).starts_with("----")
        && let Some(field) = fields.last_mut()
    {
        field.values.push(Value::Word(input.name(word)));
        *scanner = ahead;
    }
}
