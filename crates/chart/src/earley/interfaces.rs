//! The features that prune while the chart is built.

use zweig_grammar::{CategoryId, State, TransitionId};
use zweig_lexicon::Word;

use crate::ParseError;

/// Stands for all that a mother can see of an edge's features. Edges with equal keys pack.
///
/// Its number depends on the sentences parsed before, so nothing may be ordered by it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Key(pub u32);

/// One way to complete a constituent.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Outcome {
    pub key: Key,
    pub production: u32,
}

impl Outcome {
    /// A word that a rule names among its daughters has no production of its own.
    pub const NO_PRODUCTION: u32 = u32::MAX;
}

/// Computes the keys of edges. The defaults are those of a grammar without features.
pub(crate) trait Interfaces {
    /// The key before the first daughter of `category`.
    fn start(&mut self, _category: CategoryId) -> Key {
        Key::default()
    }

    /// What a rule in progress asks of the daughter of one of its state's transitions, if it can take one.
    fn demand(&mut self, key: Key, _state: &State, _transition: TransitionId) -> Option<Key> {
        Some(key)
    }

    /// The key after one more daughter, unless the features clash.
    fn advance(&mut self, demand: Key, _daughter: Key) -> Option<Key> {
        Some(demand)
    }

    /// Adds the constituents that the daughters so far make.
    fn finish(&mut self, _key: Key, outcomes: &mut Vec<Outcome>) -> Result<(), ParseError> {
        outcomes.push(Outcome::default());
        Ok(())
    }

    /// Adds the constituents that the word makes.
    fn word(&mut self, _word: &Word, outcomes: &mut Vec<Outcome>) -> Result<(), ParseError> {
        outcomes.push(Outcome::default());
        Ok(())
    }

    /// Whether a constituent that spans the sentence is a parse.
    fn is_root(&mut self, _category: CategoryId, _key: Key) -> bool {
        true
    }

    /// Whether to check a constituent that tops a chain of `depth` over one span.
    fn looks_overgrown(&self, _key: Key, _depth: u32) -> bool {
        false
    }

    /// Fails if a rule keeps growing in this chain of constituents, listed from the top.
    fn check_growth(&self, _chain: &[Outcome]) -> Result<(), ParseError> {
        Ok(())
    }

    /// Whether enough work was done since the last `true` to look at the budget again.
    fn take_effort(&mut self) -> bool {
        false
    }

    /// The memory taken for this sentence.
    fn bytes(&self) -> usize {
        0
    }
}

/// The context-free backbone alone.
pub(crate) struct Backbone;

impl Interfaces for Backbone {}
