//! How many readings use each alternative of a forest, and each branch of its schemata.

use std::collections::hash_map::Entry;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use zweig_unify::{Budget, LimitHit, Scope, Tally, Transfer};

use super::Packing;

/// The number of readings, optimal or not, that use each part of a forest.
#[derive(Clone, Debug, Default)]
pub struct Usage {
    /// Per alternative, the readings in each of its scopes.
    pub(crate) scopes: Vec<Vec<BigUint>>,
}

impl Usage {
    /// The readings that use this one of [`Forest::alternatives`](crate::Forest::alternatives)
    /// and lie in this scope of its schemata. [`Scope::TOP`] stands for all that use it.
    pub fn readings(&self, alternative: usize, scope: Scope) -> BigUint {
        let scopes = self.scopes.get(alternative);
        scopes
            .and_then(|scopes| scopes.get(scope.0 as usize))
            .cloned()
            .unwrap_or_default()
    }

    fn add(&mut self, alternative: usize, counts: Vec<BigUint>) {
        if let Some(sums) = self.scopes.get_mut(alternative) {
            sums.resize(counts.len(), BigUint::ZERO);
            sums.iter_mut()
                .zip(counts)
                .for_each(|(sum, count)| *sum += count);
        }
    }
}

impl Packing {
    pub fn usage(&self, alternatives: usize, budget: &Budget) -> Result<Usage, LimitHit> {
        let mut usage = Usage {
            scopes: vec![Vec::new(); alternatives],
        };
        let mut tallies = vec![Tally::default(); self.slots.len()];
        tallies[self.slots.len() - 1] = Tally::new(self.total().total().clone());
        let mut transfers = FxHashMap::default();
        for link in self.links.iter().rev() {
            let (target, weight) = (link.target as usize, self.weight_of(link));
            if weight.is_zero() || *tallies[target].total() == BigUint::ZERO {
                continue;
            }
            budget.check(256 * (alternatives + tallies.len()))?;
            let share = tallies[target].share(weight.total(), self.weights[target].total());
            let (parts, scopes) = match self.combinations.get(link.combination as usize) {
                Some(combination) => match transfers.entry((link.combination, link.outcome)) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(place) => {
                        let outcome = link.outcome as usize;
                        place.insert(Transfer::new(combination, outcome, &self.outlook, budget)?)
                    }
                }
                .apply(&share),
                None => {
                    let scopes = vec![share.total().clone()];
                    ([share, Tally::default()], scopes)
                }
            };
            usage.add(link.alternative as usize, scopes);
            link.parts()
                .for_each(|(side, slot)| tallies[slot].add(&parts[side]));
        }
        Ok(usage)
    }
}
