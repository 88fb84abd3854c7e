//! From a sentence to the lattice of all its words.

mod analysis;
mod built_in;
mod chains;
mod paths;
mod pieces;
mod transduced;
mod variants;

use std::ops::Range;
use std::time::Duration;

use indexmap::IndexSet;
use zweig_syntax::Diagnostic;
use zweig_unify::{Budget, LimitHit, Limits};

use super::edits::{TOKEN, UNKNOWN};
use super::lexicon::{Compiled, Lexicon, Morphcode};
use crate::Lattice;
pub use analysis::LostAnalysis;
use paths::cuts_on_paths;
pub(super) use variants::Compounds;

/// A sentence, looked up.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Tokenized {
    /// Its words.
    pub lattice: Lattice,
    /// The tokens that no entry covers, each once.
    pub unknown: Vec<String>,
    /// What is wrong with the entries of its words.
    pub diagnostics: Vec<Diagnostic>,
    /// The analyses that the lexicon has no use for.
    pub lost: Vec<LostAnalysis>,
}

/// Why the words of a sentence are not known.
#[derive(Debug)]
pub enum TokenizeError {
    /// A limit was reached.
    Limit(LimitHit),
    /// A transducer has endless results, or too many.
    Lookup(Box<Diagnostic>),
}

impl From<LimitHit> for TokenizeError {
    fn from(limit: LimitHit) -> Self {
        Self::Limit(limit)
    }
}

impl From<Diagnostic> for TokenizeError {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Lookup(Box::new(diagnostic))
    }
}

/// A word, and the stretch between two cuts that it takes.
type Match<'a> = (Range<usize>, &'a Compiled);

impl Lexicon {
    /// Finds the words of a sentence: its tokens, their other cases, clitics, multiwords and
    /// analyses. A lookup without an answer gives only its diagnostic.
    pub fn tokenize(&self, sentence: &str) -> Tokenized {
        let unlimited = Limits {
            memory: usize::MAX,
            time: Duration::MAX,
            ..Limits::default()
        };
        match self.tokenize_within(sentence, &Budget::start(unlimited)) {
            Err(TokenizeError::Lookup(error)) => Tokenized {
                diagnostics: vec![*error],
                ..Tokenized::default()
            },
            other => other.unwrap_or_default(),
        }
    }

    /// The same, but the work counts against the sentence's time and memory.
    pub fn tokenize_within(
        &self,
        sentence: &str,
        budget: &Budget,
    ) -> Result<Tokenized, TokenizeError> {
        let sentence = Vec::from_iter(zweig_syntax::clean(sentence).split_whitespace()).join(" ");
        match self.morphology.tokenizers.is_empty() {
            true => self.cut(sentence, budget),
            false => self.transduce(&sentence, budget),
        }
    }

    fn has_defaults(&self) -> bool {
        [UNKNOWN, TOKEN]
            .into_iter()
            .any(|own| self.index.spellings.number(own).is_some())
    }

    /// The stretches that are a headword. An analysis alone does not make them one.
    fn with_entries<'a>(
        &self,
        matches: &[Match],
        text_of: impl Fn(&Range<usize>) -> &'a str,
    ) -> Vec<Range<usize>> {
        let has_entry = |(stretch, word): &&Match| {
            word.analyses.is_empty() || self.index.spellings.number(text_of(stretch)).is_some()
        };
        matches
            .iter()
            .filter(has_entry)
            .map(|own| own.0.clone())
            .collect()
    }

    /// What `-unknown` makes of the tokens without an entry, and `-token` of all.
    fn defaults<'a>(
        &self,
        without_entry: &[Range<usize>],
        all: &[Range<usize>],
        text_of: impl Fn(&Range<usize>) -> &'a str,
        budget: &Budget,
    ) -> Result<Vec<(Range<usize>, Compiled)>, LimitHit> {
        let (mut words, mut bytes) = (Vec::new(), 0);
        for (headword, stretches) in [(UNKNOWN, without_entry), (TOKEN, all)] {
            let is_there = self.index.spellings.number(headword).is_some();
            for stretch in IndexSet::<_>::from_iter(stretches.iter().filter(|_| is_there)) {
                let word = self.compile(headword, text_of(stretch), Morphcode::FullForm);
                bytes += word.bytes();
                budget.check(bytes)?;
                words.extend(word.is_word().then(|| (stretch.clone(), word)));
            }
        }
        Ok(words)
    }
}

fn diagnostics_of(matches: &[Match]) -> Vec<Diagnostic> {
    let all = matches.iter().flat_map(|(_, word)| &word.diagnostics);
    IndexSet::<_>::from_iter(all).into_iter().cloned().collect()
}

fn stretches(matches: &[Match]) -> Vec<Range<usize>> {
    matches.iter().map(|(stretch, _)| stretch.clone()).collect()
}

/// The matches that are part of a way through the whole sentence.
fn on_paths<'a>(matches: &[Match<'a>], unknown: &[Range<usize>], end: usize) -> Vec<Match<'a>> {
    let mut all = stretches(matches);
    all.extend_from_slice(unknown);
    all.sort_by_key(|stretch| stretch.start);
    let is_live = cuts_on_paths(&all, end);
    let live = matches
        .iter()
        .filter(|(stretch, _)| is_live[stretch.start] && is_live[stretch.end]);
    live.cloned().collect()
}
