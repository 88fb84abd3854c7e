//! Finds the entries for a spelling. It is built in one pass, and compiles nothing.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use zweig_grammar::CompileLimits;
use zweig_syntax::lfg::{self, Class, Edit, Entry, Expr, Subentry};
use zweig_syntax::{Diagnostic, MaxNesting, Name, SourceMap, Span};

use super::edits::base_category;
use super::paradigms::Paradigms;
use super::spellings::Spellings;

/// The steps that any lemma's paradigm may take. What it needs beyond comes out of a common total.
const USUAL_PARADIGM: usize = 10_000;

pub(super) struct Index {
    pub entries: Vec<Entry>,
    pub spellings: Spellings,
    pub paradigms: Paradigms,
    pub nesting: MaxNesting,
    /// The number of entries up to the end of each section name.
    section_ends: Vec<usize>,
    categories: IndexMap<String, Name, FxBuildHasher>,
    /// The first error of each entry that has one.
    faults: IndexMap<usize, Diagnostic, FxBuildHasher>,
}

impl Index {
    pub fn new(
        lexicons: Vec<Vec<Entry>>,
        classes: Vec<Class>,
        sources: &SourceMap,
        limits: CompileLimits,
    ) -> Self {
        let mut entries = Vec::new();
        let mut section_ends = Vec::new();
        for mut lexicon in lexicons {
            if entries.is_empty() {
                entries = lexicon;
            } else {
                entries.append(&mut lexicon);
            }
            section_ends.push(entries.len());
        }
        let mut index = Self {
            entries: Vec::new(),
            spellings: Spellings::default(),
            paradigms: Paradigms::new(classes, limits),
            nesting: limits.nesting,
            section_ends,
            categories: IndexMap::default(),
            faults: IndexMap::default(),
        };
        let mut spare = limits.total_expansion();
        for (number, entry) in entries.iter().enumerate() {
            let granted = limits.expansion.min(spare.saturating_add(USUAL_PARADIGM));
            let mut allowance = granted;
            if let Err(fault) = index.add(number as u32, entry, sources, &mut allowance) {
                index.spellings.mention(&entry.headword.text, number as u32);
                index.faults.insert(number, fault);
            }
            spare -= (granted - allowance).saturating_sub(USUAL_PARADIGM);
        }
        index.entries = entries;
        index
    }

    fn add(
        &mut self,
        number: u32,
        entry: &Entry,
        sources: &SourceMap,
        allowance: &mut usize,
    ) -> Result<(), Diagnostic> {
        let Self {
            spellings,
            categories,
            ..
        } = self;
        let mut note_category = |text: &str, span| {
            if !categories.contains_key(text) {
                categories.insert(
                    text.to_owned(),
                    Name {
                        text: text.to_owned(),
                        span,
                    },
                );
            }
        };
        for subentry in entry
            .subentries
            .as_ref()
            .map_err(|fault| Diagnostic::clone(fault))?
        {
            match subentry {
                Subentry::Classes(span) => {
                    let calls = lfg::parse_schemata(sources, *span, self.nesting)?;
                    self.paradigms
                        .inflect_within(&entry.headword, &calls, allowance, |form| {
                            spellings.mention(form.spelling, number);
                            note_category(form.category, form.category_span);
                        })?;
                    continue;
                }
                Subentry::Category {
                    category,
                    full_form: true,
                    ..
                } => note_category(&category.text, category.span),
                Subentry::Category {
                    edit: None | Some(Edit::Add | Edit::Replace),
                    category,
                    ..
                } => {
                    note_category(&base_category(&category.text), category.span);
                }
                _ => {}
            }
            spellings.mention(&entry.headword.text, number);
        }
        Ok(())
    }

    /// Numbers the section name that an entry stands under.
    pub fn section_of(&self, entry: usize) -> usize {
        self.section_ends.partition_point(|&end| end <= entry)
    }

    /// The categories that have words, each at its first mention.
    pub fn categories(&self) -> impl Iterator<Item = &Name> {
        self.categories.values()
    }

    pub fn classes(&self) -> impl Iterator<Item = &Class> {
        self.paradigms.classes()
    }

    /// The places of all schemata and class calls.
    pub fn schemata(&self) -> impl Iterator<Item = Span> {
        self.entries
            .iter()
            .flat_map(subentries)
            .filter_map(|subentry| match subentry {
                Subentry::Category { schemata: span, .. } | Subentry::Classes(span) => Some(*span),
                _ => None,
            })
    }

    pub fn parse(&self, sources: &SourceMap, span: Span) -> Result<Expr, Diagnostic> {
        lfg::parse_schemata(sources, span, self.nesting)
    }

    /// One error for each entry that is malformed or calls an undefined template.
    pub fn take_faults(
        &mut self,
        sources: &SourceMap,
        is_template: impl Fn(&str) -> bool,
    ) -> Vec<Diagnostic> {
        let undefined = |subentry: &Subentry| {
            let (Subentry::Category { schemata: span, .. } | Subentry::Classes(span)) = subentry
            else {
                return None;
            };
            let is_class =
                |name: &str| matches!(subentry, Subentry::Classes(_)) && self.paradigms.has(name);
            let (name, span) = lfg::calls(sources, *span)
                .find(|(name, _)| !is_template(name) && !is_class(name))?;
            Some(undefined_template(&name, span))
        };
        let fault = |(number, entry)| {
            let known = self.faults.swap_remove(&number);
            known.or_else(|| subentries(entry).iter().find_map(undefined))
        };
        self.entries.iter().enumerate().filter_map(fault).collect()
    }
}

/// The subentries of an entry, of which a malformed one has none.
pub(super) fn subentries(entry: &Entry) -> &[Subentry] {
    entry.subentries.as_deref().unwrap_or_default()
}

pub(super) fn undefined_template(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("the template `{name}` is not defined")).at(span)
}
