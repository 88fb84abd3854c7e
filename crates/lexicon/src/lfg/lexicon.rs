//! Words, each compiled when a sentence first uses it.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use zweig_grammar::{CategoryId, ClassCall, Compiler, Homograph};
use zweig_lfg::Description;
use zweig_morphology::Morpheme;
use zweig_syntax::lfg::Expr;
use zweig_syntax::{Diagnostic, SourceMap};

use super::edits::{Sense, Senses, Source, TOKEN, UNKNOWN, base_category};
use super::index::Index;
use super::morphology::Morphology;
use super::paradigms::SpelledCall;
use super::tokenizer::Compounds;

/// The words of an `.lfg` grammar. It is shared between threads.
pub struct Lexicon {
    pub(super) index: Index,
    pub(super) compiler: Compiler,
    pub(super) sources: Arc<SourceMap>,
    pub(super) compounds: Compounds,
    pub(super) morphology: Morphology,
    /// Whether a first word is looked up in lower case even if it has an entry as typed.
    pub(super) wants_both_cases: bool,
    /// One for each spelling of the index.
    compiled: Vec<OnceLock<Box<Compiled>>>,
    /// The same for the spellings as stems or tags. Empty without an analyser.
    morphemes: Vec<OnceLock<Arc<Compiled>>>,
}

/// All that a spelling can be.
pub(super) struct Compiled {
    pub text: Arc<str>,
    pub categories: Vec<(CategoryId, Arc<Description>)>,
    /// Each as its stems and tags.
    pub analyses: Vec<Vec<Arc<Compiled>>>,
    pub diagnostics: Vec<Diagnostic>,
}

/// Which subentries are meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Morphcode {
    /// `*`, and the forms of paradigms.
    FullForm,
    /// Any other, usually `XLE`.
    Analyser,
}

impl Compiled {
    pub fn empty(text: &str) -> Self {
        Self {
            text: text.into(),
            categories: Vec::new(),
            analyses: Vec::new(),
            diagnostics: Vec::new(),
        }
    }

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
        !self.categories.is_empty()
            || !self.analyses.is_empty()
            || self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

impl Lexicon {
    pub(super) fn new(
        index: Index,
        compiler: Compiler,
        morphology: Morphology,
        sources: Arc<SourceMap>,
        wants_both_cases: bool,
    ) -> Self {
        let morphemes = index
            .spellings
            .iter()
            .take_while(|_| morphology.has_analyser());
        Self {
            morphemes: morphemes.map(|_| OnceLock::new()).collect(),
            morphology,
            compiled: index.spellings.iter().map(|_| OnceLock::new()).collect(),
            compounds: Compounds::among(index.spellings.iter()),
            index,
            compiler,
            sources,
            wants_both_cases,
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
        let compiled = self.compiled[number]
            .get_or_init(|| Box::new(self.compile(spelling, spelling, Morphcode::FullForm)));
        compiled.is_word().then_some(compiled)
    }

    /// The entry of a stem or tag. A stem without one gets that of `-unknown`, once for each
    /// sentence, which keeps those in `unknown_stems`.
    pub(super) fn morpheme(
        &self,
        morpheme: &Morpheme,
        unknown_stems: &mut FxHashMap<String, Arc<Compiled>>,
    ) -> Option<Arc<Compiled>> {
        let text = morpheme.text();
        let compile = |headword| Arc::new(self.compile(headword, text, Morphcode::Analyser));
        let number = self
            .index
            .spellings
            .number(text)
            .filter(|_| text != UNKNOWN && text != TOKEN);
        let compiled = match (number, morpheme) {
            (Some(number), _) => self.morphemes.get(number)?.get_or_init(|| compile(text)),
            (None, Morpheme::Stem(_)) => unknown_stems
                .entry(text.to_owned())
                .or_insert_with(|| compile(UNKNOWN)),
            (None, Morpheme::Tag(_)) => return None,
        };
        compiled.is_word().then(|| Arc::clone(compiled))
    }

    /// Compiles the entries of `headword` for `token`. They differ for `-unknown` and `-token`.
    pub(super) fn compile(&self, headword: &str, token: &str, morphcode: Morphcode) -> Compiled {
        let Senses {
            kept,
            faults: mut diagnostics,
            ..
        } = Senses::of(headword, &self.index, &self.sources);
        let mut by_category: IndexMap<&str, Vec<&Sense>> = IndexMap::new();
        for sense in &kept {
            if matches!(sense.source, Source::ForAnalyser(_)) == (morphcode == Morphcode::Analyser)
            {
                by_category.entry(&sense.category).or_default().push(sense);
            }
        }
        let mut categories = Vec::new();
        for (name, senses) in by_category {
            let description = self.describe(&senses, token, &mut diagnostics);
            let category = match morphcode {
                Morphcode::FullForm => self.compiler.category(name),
                Morphcode::Analyser => self.compiler.category(&base_category(name)),
            };
            categories.extend(category.zip(description));
        }
        Compiled {
            categories,
            diagnostics,
            ..Compiled::empty(token)
        }
    }

    /// One disjunction of all senses that are not broken, if there are any.
    fn describe(
        &self,
        senses: &[&Sense],
        token: &str,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Arc<Description>> {
        let mut parsed: Vec<(&str, Cow<Expr>, Vec<ClassCall>)> = Vec::new();
        for sense in senses {
            match &sense.source {
                Source::Written(span) | Source::ForAnalyser(span) => {
                    match self.index.parse(&self.sources, *span) {
                        Ok(schemata) => parsed.push((token, Cow::Owned(schemata), Vec::new())),
                        Err(fault) => diagnostics.push(fault),
                    }
                }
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
