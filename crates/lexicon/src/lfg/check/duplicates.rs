//! Rules, templates, classes and words that are defined twice.

use rustc_hash::FxHashMap;
use zweig_syntax::lfg::{Definition, Entry, Subentry};
use zweig_syntax::{Diagnostic, Name};

use super::Subject;
use crate::lfg::edits::{has_own_form, is_edit};
use crate::lfg::index::subentries;

pub(super) fn mistakes(subject: &Subject, classes: &[Name]) -> Vec<Diagnostic> {
    let head = |definition: &Definition| {
        let arguments = definition
            .arguments
            .iter()
            .map(|argument| subject.loaded.sources.excerpt(argument.span));
        let arguments: Vec<&str> = arguments.collect();
        let text = match &arguments[..] {
            [] => definition.name.text.clone(),
            _ => format!("{}[{}]", definition.name.text, arguments.join(",")),
        };
        Name {
            text,
            span: definition.name.span,
        }
    };
    let mut found = repeated("rule", subject.rules.iter().map(head));
    found.extend(repeated("template", subject.templates.iter().map(head)));
    found.extend(repeated("inflection class", classes.iter().cloned()));
    found.extend(repeated_words(subject));
    found.retain(|warning| {
        let [later, earlier] = [0, 1].map(|label| subject.is_in_base(warning.labels[label].span));
        later || !earlier
    });
    found
}

fn repeated(kind: &str, names: impl Iterator<Item = Name>) -> Vec<Diagnostic> {
    let mut places = FxHashMap::default();
    let warnings = names.filter_map(|Name { text, span }| {
        let earlier = places.insert(text.clone(), span)?;
        let warning = Diagnostic::warning(format!("the {kind} `{text}` is defined twice"));
        Some(
            warning
                .with_label(span, "this one counts")
                .with_label(earlier, "this one is overridden"),
        )
    });
    warnings.collect()
}

fn repeated_words(subject: &Subject) -> Vec<Diagnostic> {
    let index = &subject.loaded.lexicon.index;
    let mut places = FxHashMap::default();
    let mut calls = FxHashMap::default();
    let mut found = Vec::new();
    for (number, entry) in index.entries.iter().enumerate() {
        let Name { text, span } = &entry.headword;
        let twice = || Diagnostic::warning(format!("the word `{text}` is defined twice"));
        for subentry in subentries(entry) {
            if let Subentry::Classes(call) = subentry
                && let Some(earlier) =
                    calls.insert((text, subject.loaded.sources.excerpt(*call)), *span)
            {
                found.push(
                    twice()
                        .with_label(*span, "this one doubles every reading")
                        .with_label(earlier, "the same call"),
                );
            }
        }
        if has_own_form(subentries(entry))
            && let Some(earlier) = places.insert(text, number)
            && !is_edit(subentries(entry))
        {
            let is_same_section = index.section_of(earlier) == index.section_of(number);
            let earlier = &index.entries[earlier];
            let fate = match is_same_section && !share_category(earlier, entry) {
                true => "this one counts too, but XLE would drop it",
                false => "this one is overridden",
            };
            let warning = twice()
                .with_label(*span, "this one counts")
                .with_label(earlier.headword.span, fate);
            found.push(warning.with_note(
                "to keep both, join them with `;`, or write the later as `+CATEGORY * ...; ETC.`",
            ));
        }
    }
    found
}

fn share_category(one: &Entry, other: &Entry) -> bool {
    let categories = |entry| {
        subentries(entry)
            .iter()
            .filter_map(|subentry| match subentry {
                Subentry::Category { category, .. } => Some(&category.text),
                _ => None,
            })
    };
    categories(one).any(|category| categories(other).any(|same| same == category))
}
