//! What the edges of one sentence show to their mothers.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Combination;
use crate::graph::PRED;
use crate::needs::Needs;
use crate::{Signature, Symbol};

/// Leave to see something that is hidden by default. A position is the feature above a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Grant {
    /// A feature of the nodes in this position that have a semantic form: (position, feature).
    Feature(Symbol, Symbol),
    /// All features of those nodes.
    Everything(Symbol),
    /// This feature of the nodes that have no semantic form.
    Bare(Symbol),
    /// The elements of the sets in this position.
    Members(Symbol),
}

/// What the edges of one sentence show. It starts narrow, whatever was parsed before.
#[derive(Clone)]
pub struct Outlook {
    pub(crate) signature: Signature,
    pub(crate) needs: Needs,
    pub(super) needs_id: usize,
    grants: FxHashSet<Grant>,
}

impl Outlook {
    pub(super) fn new(signature: Signature, needs: Needs, needs_id: usize) -> Self {
        Self {
            signature,
            needs,
            needs_id,
            grants: FxHashSet::default(),
        }
    }

    /// Shows what the combination has reached for. Tells whether that is more than before.
    pub fn widen(&mut self, combination: &Combination) -> bool {
        let before = self.grants.len();
        self.grants.extend(&combination.wanted);
        self.grants.len() > before
    }

    /// Whether the combination has reached for something that is not shown.
    pub fn is_too_narrow_for(&self, combination: &Combination) -> bool {
        (combination.wanted.iter()).any(|grant| !self.grants.contains(grant))
    }

    pub(super) fn agrees_with(&self, answers: &[(Grant, bool)]) -> bool {
        (answers.iter()).all(|(grant, answer)| self.grants.contains(grant) == *answer)
    }
}

/// Consults an outlook, and notes the answers on which a result depends.
pub(super) struct Questioner<'a> {
    outlook: &'a Outlook,
    answers: FxHashMap<Grant, bool>,
}

impl<'a> Questioner<'a> {
    pub fn new(outlook: &'a Outlook) -> Self {
        Self {
            outlook,
            answers: FxHashMap::default(),
        }
    }

    pub fn grants(&mut self, grant: Grant) -> bool {
        let ask = || self.outlook.grants.contains(&grant);
        *self.answers.entry(grant).or_insert_with(ask)
    }

    /// PRED is always shown, so that two nodes with different forms clash without a closer look.
    pub fn shows(&mut self, position: Symbol, feature: Symbol) -> bool {
        feature == *PRED || self.grants(Grant::Feature(position, feature))
    }

    pub fn into_answers(self) -> Vec<(Grant, bool)> {
        self.answers.into_iter().collect()
    }
}
