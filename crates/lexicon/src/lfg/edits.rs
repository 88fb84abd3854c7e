//! What is left of a spelling's entries once the later ones have overridden or edited the earlier.

use zweig_syntax::lfg::{Edit, Entry, Expr, Subentry};
use zweig_syntax::{Diagnostic, SourceMap, Span};

use super::index::Index;
use super::paradigms::{Form, SpelledCall};

/// The headword whose categories a word has if no entry says otherwise.
pub(super) const UNKNOWN: &str = "-unknown";

/// The headword whose categories every token has.
pub(super) const TOKEN: &str = "-token";

/// What the category of a stem or tag has after the name in its entry.
pub(super) const BASE: &str = "_BASE";

/// The category of the node for a stem or tag. Parameters come last.
pub(super) fn base_category(category: &str) -> String {
    let (name, parameters) = category.split_at(category.find('[').unwrap_or(category.len()));
    format!("{name}{BASE}{parameters}")
}

/// One subentry or paradigm row that holds for a spelling.
pub(super) struct Sense<'a> {
    pub entry: &'a Entry,
    pub category: String,
    pub source: Source,
    /// `None` for what is generated, or inherited from `-unknown`.
    section: Option<usize>,
}

pub(super) enum Source {
    Written(Span),
    /// The morphcode is not `*`.
    ForAnalyser(Span),
    Generated(Box<Expr>, Vec<SpelledCall>),
}

#[derive(Default)]
pub(super) struct Senses<'a> {
    pub kept: Vec<Sense<'a>>,
    pub faults: Vec<Diagnostic>,
}

impl<'a> Senses<'a> {
    pub fn of(spelling: &str, index: &'a Index, sources: &SourceMap) -> Self {
        let mut senses = Self::default();
        let mut is_first = spelling != UNKNOWN && spelling != TOKEN;
        for number in index.spellings.entries(spelling) {
            let (entry, section) = (&index.entries[number], index.section_of(number));
            let subentries = match &entry.subentries {
                Ok(subentries) => subentries,
                Err(fault) => {
                    senses.faults.push(Diagnostic::clone(fault));
                    continue;
                }
            };
            if has_own_form(subentries) && entry.headword.text == spelling {
                if std::mem::take(&mut is_first) && is_edit(subentries) {
                    let inherited = Self::of(UNKNOWN, index, sources).kept.into_iter();
                    senses.kept.extend(inherited.map(|sense| Sense {
                        section: None,
                        ..sense
                    }));
                }
                senses.remove_overridden(subentries, section);
                senses.add_written(entry, subentries, section);
            }
            for subentry in subentries {
                if let Subentry::Classes(span) = subentry {
                    let outcome = index
                        .parse(sources, *span)
                        .and_then(|calls| senses.add_generated(spelling, entry, &calls, index));
                    senses.faults.extend(outcome.err());
                }
            }
        }
        senses
    }

    fn remove_overridden(&mut self, subentries: &[Subentry], section: usize) {
        let is_edit = is_edit(subentries);
        let is_only = subentries
            .iter()
            .any(|subentry| matches!(subentry, Subentry::Only));
        self.kept.retain(|sense| {
            let is_generated = matches!(sense.source, Source::Generated(..));
            let mut operators = subentries.iter().filter_map(|subentry| match subentry {
                Subentry::Category { edit, category, .. } if category.text == sense.category => {
                    Some(*edit)
                }
                _ => None,
            });
            match operators.next() {
                Some(Some(Edit::Add | Edit::Keep)) => true,
                Some(Some(Edit::Remove | Edit::Replace)) => false,
                Some(None) => is_generated && !is_only,
                None if is_edit => !is_only,
                None => is_generated || sense.section == Some(section),
            }
        });
    }

    fn add_written(&mut self, entry: &'a Entry, subentries: &[Subentry], section: usize) {
        for subentry in subentries {
            if let Subentry::Category {
                edit: None | Some(Edit::Add | Edit::Replace),
                category,
                full_form,
                schemata,
            } = subentry
            {
                let source = if *full_form {
                    Source::Written(*schemata)
                } else {
                    Source::ForAnalyser(*schemata)
                };
                self.kept.push(Sense {
                    entry,
                    category: category.text.clone(),
                    source,
                    section: Some(section),
                });
            }
        }
    }

    fn add_generated(
        &mut self,
        spelling: &str,
        entry: &'a Entry,
        calls: &Expr,
        index: &'a Index,
    ) -> Result<(), Diagnostic> {
        index
            .paradigms
            .inflect(&entry.headword, calls, |form: Form| {
                if form.spelling != spelling {
                    return;
                }
                let source = Source::Generated(Box::new(form.schemata.clone()), form.calls());
                self.kept.push(Sense {
                    entry,
                    category: form.category.to_owned(),
                    source,
                    section: None,
                });
            })
    }
}

pub(super) fn is_edit(subentries: &[Subentry]) -> bool {
    let is_plain = |subentry: &Subentry| {
        matches!(
            subentry,
            Subentry::Category { edit: None, .. } | Subentry::Classes(_)
        )
    };
    !subentries.iter().all(is_plain)
}

/// Whether an entry says anything about its headword as a word, rather than as a lemma.
pub(super) fn has_own_form(subentries: &[Subentry]) -> bool {
    subentries
        .iter()
        .any(|subentry| !matches!(subentry, Subentry::Classes(_)))
}
