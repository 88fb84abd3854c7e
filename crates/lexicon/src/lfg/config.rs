//! The fields of a CONFIG section, laid over those of its base.

use indexmap::IndexMap;
use zweig_syntax::lfg::{CONFIG_KEYWORDS, Field, Value};
use zweig_syntax::{Diagnostic, Name};

use crate::spelling::with_suggestion;

/// The fields that list sections.
pub(super) const SECTION_LISTS: &[&str] = &[
    "RULES",
    "TEMPLATES",
    "LEXENTRIES",
    "FEATURES",
    "MORPHOLOGY",
    "SORTS",
    "PARADIGMS",
];

/// The fields that list attributes.
const ATTRIBUTE_LISTS: &[&str] = &[
    "GOVERNABLERELATIONS",
    "SEMANTICFUNCTIONS",
    "NONDISTRIBUTIVES",
    "EXTERNALATTRIBUTES",
];

/// The fields in force.
#[derive(Default)]
pub(super) struct Config {
    fields: IndexMap<String, Field>,
}

impl Config {
    pub fn get(&self, keyword: &str) -> Option<&Field> {
        self.fields.get(keyword)
    }

    /// The attributes that any field lists.
    pub fn attributes(&self) -> impl Iterator<Item = Name> {
        let fields = ATTRIBUTE_LISTS
            .iter()
            .filter_map(|keyword| self.get(keyword));
        fields.flat_map(signed_words).map(|(_, name)| name)
    }

    /// FIRSTWORD: whether a first word with an entry of its own is looked up in lower case too.
    pub fn wants_both_cases(&self, diagnostics: &mut Vec<Diagnostic>) -> bool {
        let Some(field) = self.get("FIRSTWORD") else {
            return false;
        };
        match &field.values[..] {
            [Value::Word(word)] if word.text == "BOTHCASES" => return true,
            [Value::Word(word)] if word.text == "ASTYPED" => {}
            _ => diagnostics.push(
                Diagnostic::error("FIRSTWORD is either ASTYPED or BOTHCASES").at(field.name.span),
            ),
        }
        false
    }

    pub fn into_fields(self) -> Vec<Field> {
        self.fields.into_values().collect()
    }

    /// Lays one section's fields over the earlier ones.
    pub fn overlay(&mut self, fields: &[Field], diagnostics: &mut Vec<Diagnostic>) {
        let mut seen = IndexMap::new();
        for field in fields {
            let keyword = field.name.text.as_str();
            diagnostics.extend(doubt(field));
            if let Some(earlier) = seen.insert(keyword, field.name.span) {
                let warning =
                    Diagnostic::warning(format!("{keyword} is given twice; the later one counts"));
                diagnostics.push(
                    warning
                        .at(field.name.span)
                        .with_label(earlier, "the earlier one"),
                );
            }
            let values = self.overlaid(field);
            let name = field.name.clone();
            self.fields
                .insert(name.text.clone(), Field { name, values });
        }
    }

    fn overlaid(&self, field: &Field) -> Vec<Value> {
        let keyword = field.name.text.as_str();
        let earlier = self.get(keyword).map(|earlier| earlier.values.clone());
        if is_edit(field) && SECTION_LISTS.contains(&keyword) {
            // The signs stay, since `-(A B)` may take a section out of `(all all)`.
            let all = Name {
                text: "all".to_owned(),
                span: field.name.span,
            };
            let mut values =
                earlier.unwrap_or_else(|| vec![Value::Group(vec![all; 2], field.name.span)]);
            values.extend_from_slice(&field.values);
            values
        } else if is_edit(field) && ATTRIBUTE_LISTS.contains(&keyword) {
            let mut values = earlier.unwrap_or_default();
            for (adds, name) in signed_words(field) {
                values
                    .retain(|value| !matches!(value, Value::Word(word) if word.text == name.text));
                values.extend(adds.then_some(Value::Word(name)));
            }
            values
        } else {
            field.values.clone()
        }
    }
}

fn doubt(field: &Field) -> Option<Diagnostic> {
    let Name {
        text: keyword,
        span,
    } = &field.name;
    if !CONFIG_KEYWORDS.contains(&keyword.as_str()) {
        let warning =
            Diagnostic::warning(format!("`{keyword}` is no CONFIG field, and has no effect"));
        return Some(with_suggestion(
            warning.at(*span),
            keyword,
            CONFIG_KEYWORDS.iter().copied(),
        ));
    }
    let remedy = match keyword.as_str() {
        _ if field.values.is_empty() => return None,
        "PARAMETERS" => "declare the values in a rule, as in `NP[_n $ {sg pl}] --> ...`",
        "OPTIMALITYRANKING" => "rank the marks with OPTIMALITYORDER",
        _ => return None,
    };
    let warning = Diagnostic::warning(format!("{keyword} is not supported, and has no effect"));
    Some(warning.at(*span).with_note(remedy))
}

/// Whether the field changes its base's list, rather than replacing it.
pub(super) fn is_edit(field: &Field) -> bool {
    matches!(field.values.first(), Some(Value::Word(word)) if word.text.starts_with(['+', '-']))
}

/// The words of a field, each with whether it is added. A sign holds up to the next one.
pub(super) fn signed_words(field: &Field) -> impl Iterator<Item = (bool, Name)> {
    let mut adds = true;
    field.values.iter().filter_map(move |value| {
        let Value::Word(word) = value else {
            return None;
        };
        let mut word = word.clone();
        if word.text.starts_with(['+', '-']) {
            adds = word.text.remove(0) == '+';
        }
        (!word.text.is_empty()).then_some((adds, word))
    })
}
