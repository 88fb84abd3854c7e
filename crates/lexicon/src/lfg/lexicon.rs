//! Words, each compiled when a sentence first uses it.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use indexmap::IndexMap;
use zweig_grammar::{CategoryId, ClassCall, Compiler, Homograph};
use zweig_lfg::Description;
use zweig_syntax::lfg::Expr;
use zweig_syntax::{Diagnostic, SourceMap};

use super::edits::{Sense, Senses, Source, TOKEN, UNKNOWN};
use super::index::Index;
use super::paradigms::SpelledCall;
use super::tokenizer::Compounds;

/// The words of an `.lfg` grammar. It is shared between threads.
pub struct Lexicon {
    pub(super) index: Index,
    pub(super) compiler: Compiler,
    pub(super) sources: Arc<SourceMap>,
    pub(super) compounds: Compounds,
    /// One for each spelling of the index.
    compiled: Vec<OnceLock<Box<Compiled>>>,
}

/// All that a spelling can be.
pub(super) struct Compiled {
    pub text: Arc<str>,
    pub categories: Vec<(CategoryId, Arc<Description>)>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Compiled {
    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        let sizes = self
            .categories
            .iter()
            .map(|(_, entry)| size_of_val(entry.statements()));
        sizes.sum()
    }

    /// A broken word is not an unknown one.
    pub fn is_word(&self) -> bool {
        !self.categories.is_empty() || self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

impl Lexicon {
    pub(super) fn new(index: Index, compiler: Compiler, sources: Arc<SourceMap>) -> Self {
        Self {
            compiled: index.spellings.iter().map(|_| OnceLock::new()).collect(),
            compounds: Compounds::among(index.spellings.iter()),
            index,
            compiler,
            sources,
        }
    }

    /// Every headword and generated form, in the order of the files.
    pub fn spellings(&self) -> impl Iterator<Item = &str> {
        let all = self.index.spellings.iter();
        all.filter(|&spelling| spelling != UNKNOWN && spelling != TOKEN)
    }

    /// The word with exactly this spelling.
    pub(super) fn word(&self, spelling: &str) -> Option<&Compiled> {
        let number = self.index.spellings.number(spelling)?;
        if spelling == UNKNOWN || spelling == TOKEN {
            return None;
        }
        let compiled =
            self.compiled[number].get_or_init(|| Box::new(self.compile(spelling, spelling)));
        compiled.is_word().then_some(compiled)
    }

    /// Compiles the entries of `headword` for `token`. They differ for `-unknown` and `-token`.
    pub(super) fn compile(&self, headword: &str, token: &str) -> Compiled {
        let Senses {
            kept,
            faults: mut diagnostics,
            ..
        } = Senses::of(headword, &self.index, &self.sources);
        let mut by_category: IndexMap<&str, Vec<&Sense>> = IndexMap::new();
        for sense in &kept {
            by_category.entry(&sense.category).or_default().push(sense);
        }
        let mut categories = Vec::new();
        for (name, senses) in by_category {
            let description = self.describe(&senses, token, &mut diagnostics);
            categories.extend(self.compiler.category(name).zip(description));
        }
        Compiled {
            text: token.into(),
            categories,
            diagnostics,
        }
    }

    /// One disjunction of all senses that are full forms and not broken, if there are any.
    fn describe(
        &self,
        senses: &[&Sense],
        token: &str,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Arc<Description>> {
        let mut parsed: Vec<(&str, Cow<Expr>, Vec<ClassCall>)> = Vec::new();
        for sense in senses {
            match &sense.source {
                Source::ForAnalyser => {}
                Source::Written(span) => match self.index.parse(&self.sources, *span) {
                    Ok(schemata) => parsed.push((token, Cow::Owned(schemata), Vec::new())),
                    Err(fault) => diagnostics.push(fault),
                },
                Source::Generated(schemata, uses) => {
                    let calls = uses.iter().map(SpelledCall::borrowed);
                    parsed.push((
                        &sense.entry.headword.text,
                        Cow::Borrowed(schemata),
                        calls.collect(),
                    ));
                }
            }
        }
        let homographs: Vec<Homograph> = parsed
            .iter()
            .map(|(stem, schemata, calls)| Homograph {
                stem,
                schemata,
                calls,
            })
            .collect();
        if homographs.is_empty() {
            return None;
        }
        let (description, faults) = self.compiler.entry(&homographs);
        diagnostics.extend(faults);
        description
    }
}
