//! Chooses the sections that the configuration names, in rising precedence.

use indexmap::IndexMap;
use zweig_syntax::lfg::{Class, Content, Definition, Entry, Field, Section, Value};
use zweig_syntax::term::SortDeclaration;
use zweig_syntax::{Diagnostic, Name};

use super::assembly::Assembly;
use crate::spelling::with_suggestion;

/// The items of the chosen sections. A later one overrides an earlier one.
#[derive(Default)]
pub(super) struct Active {
    pub rules: Vec<Definition>,
    pub templates: Vec<Definition>,
    pub features: Vec<Definition>,
    pub sorts: Vec<SortDeclaration>,
    pub classes: Vec<Class>,
    /// The entries of each section name.
    pub lexicons: Vec<Vec<Entry>>,
    /// One for each line.
    pub morphology: Vec<Field>,
}

/// The CONFIG field that lists sections with this content, and the word for them in a header.
pub(super) fn keyword_and_kind(content: &Content) -> (&'static str, &'static str) {
    let same = |word| (word, word);
    match content {
        Content::Config(_) => same("CONFIG"),
        Content::Rules(_) => same("RULES"),
        Content::Templates(_) => same("TEMPLATES"),
        Content::Lexicon(_) => ("LEXENTRIES", "LEXICON"),
        Content::Paradigms(_) => same("PARADIGMS"),
        Content::Sorts(_) => same("SORTS"),
        Content::Features(_) => same("FEATURES"),
        Content::Morphology(_) => same("MORPHOLOGY"),
    }
}

/// The sections of one kind by `VERSION LANGUAGE`. Those with one name count as one.
type Named = IndexMap<String, Vec<Section>>;

impl Active {
    /// Takes the chosen sections out of the assembly, and leaves the others.
    pub fn select(assembly: &mut Assembly) -> Self {
        let mut kinds: IndexMap<&str, Named> = super::config::SECTION_LISTS
            .iter()
            .map(|&keyword| (keyword, Named::new()))
            .collect();
        for section in std::mem::take(&mut assembly.sections) {
            if let Some(named) = kinds.get_mut(keyword_and_kind(&section.content).0) {
                let name = format!("{} {}", section.version.text, section.language.text);
                named.entry(name).or_default().push(section);
            }
        }
        let mut active = Self::default();
        for (keyword, mut named) in kinds {
            let chosen = match assembly.config.get(keyword) {
                Some(field) => listed(field, &named, &mut assembly.diagnostics),
                None => (0..named.len()).collect(),
            };
            for index in chosen {
                active.add(std::mem::take(&mut named[index]));
            }
            assembly.sections.extend(named.into_values().flatten());
        }
        active
    }

    fn add(&mut self, sections: Vec<Section>) {
        let mut entries = Vec::new();
        for section in sections {
            match section.content {
                Content::Rules(more) => self.rules.extend(more),
                Content::Templates(more) => self.templates.extend(more),
                Content::Features(more) => self.features.extend(more),
                Content::Sorts(more) => self.sorts.extend(more),
                Content::Paradigms(more) => self.classes.extend(more),
                Content::Morphology(more) => self.morphology.extend(more),
                Content::Lexicon(more) if entries.is_empty() => entries = more,
                Content::Lexicon(more) => entries.extend(more),
                Content::Config(_) => {}
            }
        }
        if !entries.is_empty() {
            self.lexicons.push(entries);
        }
    }

    pub fn syntax_errors(&self) -> impl Iterator<Item = &Diagnostic> {
        let definitions = self
            .rules
            .iter()
            .chain(&self.templates)
            .chain(&self.features);
        let classes = self
            .classes
            .iter()
            .filter_map(|class| class.rows.as_ref().err());
        definitions
            .filter_map(|definition| definition.body.as_ref().err())
            .chain(classes)
    }
}

/// The indices of the sections that a field lists, in its order.
fn listed(field: &Field, named: &Named, diagnostics: &mut Vec<Diagnostic>) -> Vec<usize> {
    let keyword = &field.name.text;
    let mut positions = vec![None; named.len()];
    let mut adds = true;
    for (position, value) in field.values.iter().enumerate() {
        let (version, language, span) = match value {
            Value::Word(sign) if sign.text == "+" || sign.text == "-" => {
                adds = sign.text == "+";
                continue;
            }
            Value::Word(file) if keyword == "MORPHOLOGY" => {
                let message = format!(
                    "`{}` is not read: MORPHOLOGY names a section, as `(VERSION LANGUAGE)`",
                    file.text
                );
                diagnostics.push(Diagnostic::warning(message).at(file.span));
                continue;
            }
            Value::Group(names, span) if names.len() == 2 => {
                (&names[0].text, &names[1].text, *span)
            }
            Value::Word(Name { span, .. }) | Value::Group(_, span) => {
                let message = format!("{keyword} lists sections, each as `(VERSION LANGUAGE)`");
                diagnostics.push(Diagnostic::error(message).at(*span));
                continue;
            }
        };
        let fits = |pattern: &str, name: &Name| pattern == "all" || pattern == name.text;
        let is_match = |&index: &usize| {
            fits(version, &named[index][0].version) && fits(language, &named[index][0].language)
        };
        let matches: Vec<usize> = (0..named.len()).filter(is_match).collect();
        if matches.is_empty() && version != "all" {
            let name = format!("{version} {language}");
            let warning = Diagnostic::warning(format!(
                "{keyword} lists ({name}), but no file has such a section"
            ));
            diagnostics.push(with_suggestion(
                warning.at(span),
                &name,
                named.keys().map(String::as_str),
            ));
        }
        for index in matches {
            positions[index] = adds.then_some(position);
        }
    }
    let mut chosen: Vec<_> = (0..named.len())
        .filter(|&index| positions[index].is_some())
        .collect();
    chosen.sort_by_key(|&index| positions[index]);
    chosen
}
