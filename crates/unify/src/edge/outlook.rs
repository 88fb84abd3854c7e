//! What the edges of one sentence show to their mothers.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Combination;
use crate::graph::{Elements, Position};
use crate::needs::Needs;
use crate::{Signature, Symbol};

/// Leave to see something that is hidden by default.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Grant {
    /// A feature of the nodes in this position that have a semantic form.
    Feature(Position, Symbol),
    /// All features of those nodes.
    Everything(Position),
    /// This feature of the nodes that have no semantic form.
    Bare(Symbol),
    /// The elements of the sets in this position.
    Members(Position),
    /// The walks on a set, which wait until it can get no more of these elements.
    Walks(Elements),
}

/// How much a type shows: a set of grants of one [`Outlook`]. The default is the narrowest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Exposure(u32);

/// What the parts of a combination are known to show, and what its outcomes are to show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Exposures {
    /// Those of the rule so far and of the daughter.
    pub parts: [Exposure; 2],
    /// That of the outcomes.
    pub own: Exposure,
}

/// Whose exposure a question is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Side {
    Before,
    Daughter,
    Own,
}

/// Whether one of the exposures has the grant.
pub(super) type Question = (Side, Grant);

/// The exposures of one sentence. They start narrow, whatever was parsed before.
pub struct Outlook {
    pub(crate) signature: Arc<Signature>,
    pub(crate) needs: Needs,
    pub(super) needs_id: usize,
    grants: IndexSet<Grant, FxBuildHasher>,
    /// Each is a sorted list of indices into `grants`.
    exposures: IndexSet<Vec<u32>, FxBuildHasher>,
    unions: FxHashMap<[Exposure; 2], Exposure>,
}

impl Outlook {
    pub(super) fn new(signature: Arc<Signature>, needs: Needs, needs_id: usize) -> Self {
        Self {
            signature,
            needs,
            needs_id,
            grants: IndexSet::default(),
            exposures: IndexSet::from_iter([Vec::new()]),
            unions: FxHashMap::default(),
        }
    }

    /// What the combination has reached for in vain, in the rule so far and in the daughter.
    pub fn wanted(&mut self, combination: &Combination) -> [Exposure; 2] {
        if combination.wanted.is_empty() {
            return Default::default();
        }
        [Side::Before, Side::Daughter].map(|side| {
            let wanted = combination.wanted.iter().filter(|want| want.0 == side);
            let numbers = wanted.map(|want| self.grants.insert_full(want.1).0 as u32);
            let numbers = numbers.collect();
            self.exposure(numbers)
        })
    }

    /// All that either shows.
    #[inline]
    pub fn union(&mut self, left: Exposure, right: Exposure) -> Exposure {
        if left == right || right == Exposure::default() {
            return left;
        }
        if let Some(&known) = self.unions.get(&[left, right]) {
            return known;
        }
        let both = self.exposure([self.numbers(left), self.numbers(right)].concat());
        self.unions.insert([left, right], both);
        both
    }

    fn numbers(&self, exposure: Exposure) -> &[u32] {
        &self.exposures[exposure.0 as usize]
    }

    fn exposure(&mut self, mut numbers: Vec<u32>) -> Exposure {
        numbers.sort_unstable();
        numbers.dedup();
        Exposure(self.exposures.insert_full(numbers).0 as u32)
    }

    pub(super) fn answer(&self, exposures: Exposures, (side, grant): Question) -> bool {
        let numbers = self.numbers(match side {
            Side::Before => exposures.parts[0],
            Side::Daughter => exposures.parts[1],
            Side::Own => exposures.own,
        });
        let is_among = |number: usize| numbers.binary_search(&(number as u32)).is_ok();
        !numbers.is_empty() && self.grants.get_index_of(&grant).is_some_and(is_among)
    }
}
