//! Leaves out the alternatives whose schemata ask for something that the sentence cannot supply.
//!
//! Their mothers may go with them, and so may what only those defined. So it takes a few rounds.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use zweig_lfg::{Description, Inventory, Profiles, Signature};

use super::Schemata;

/// Later rounds find little, and each only saves work.
const MAX_ROUNDS: usize = 6;

pub(super) struct Sieve<'a> {
    schemata: &'a Schemata<'a>,
    /// The forest's descriptions, each with whether some alternative that is left has it.
    descriptions: IndexMap<u64, (&'a Description, bool), FxBuildHasher>,
    /// By alternative, whether it is in no tree that is left. Empty while all are in one.
    is_lost: Vec<bool>,
}

impl<'a> Sieve<'a> {
    pub fn new(schemata: &'a Schemata<'a>) -> Self {
        Self {
            schemata,
            descriptions: schemata.all().map(|own| (own.id(), (own, true))).collect(),
            is_lost: Vec::new(),
        }
    }

    pub fn keeps(&self, alternative: usize) -> bool {
        self.is_lost.get(alternative) != Some(&true) && !self.schemata.is_banned(alternative)
    }

    /// Those of the alternatives that are left.
    pub fn descriptions(&self) -> impl Iterator<Item = &'a Description> {
        let all = self.descriptions.values();
        all.filter_map(|&(own, is_left)| is_left.then_some(own))
    }

    /// Gives what the alternatives that are left can define.
    pub fn sift(&mut self, signature: &Arc<Signature>, profiles: &mut Profiles) -> Inventory {
        let mut inventory = Inventory::default();
        for _ in 0..MAX_ROUNDS {
            let narrowed = inventory.narrowed(signature, self.descriptions(), profiles);
            if !narrowed.is_narrower_than(&inventory) {
                break;
            }
            inventory = narrowed;
            let mut any_is_lost = false;
            for (description, is_left) in self.descriptions.values_mut().filter(|own| own.1) {
                *is_left = inventory.admits(description);
                any_is_lost |= !*is_left;
            }
            if any_is_lost {
                self.trim();
            }
        }
        inventory
    }

    /// Keeps the alternatives and descriptions of the trees that have no lost description.
    fn trim(&mut self) {
        let forest = self.schemata.forest;
        self.is_lost.resize(forest.alternatives.len(), false);
        let mut has_tree = vec![false; forest.edges.len()];
        for (edge, own) in forest.edges.iter().enumerate() {
            for number in own.alternatives.clone().map(|own| own as usize) {
                let mut parts = forest.alternatives[number].parts();
                self.is_lost[number] = !self.keeps(number)
                    || parts.any(|part| !has_tree[part.0 as usize])
                    || (self.schemata.of(number))
                        .is_some_and(|own| !self.descriptions[&own.id()].1);
                has_tree[edge] |= !self.is_lost[number];
            }
        }
        let mut is_reached = vec![false; forest.edges.len()];
        (forest.roots.iter()).for_each(|root| is_reached[root.0 as usize] = true);
        self.descriptions.values_mut().for_each(|own| own.1 = false);
        for (edge, own) in forest.edges.iter().enumerate().rev() {
            for number in own.alternatives.clone().map(|own| own as usize) {
                self.is_lost[number] |= !is_reached[edge];
                if self.is_lost[number] {
                    continue;
                }
                (forest.alternatives[number].parts())
                    .for_each(|own| is_reached[own.0 as usize] = true);
                if let Some(description) = self.schemata.of(number) {
                    self.descriptions[&description.id()].1 = true;
                }
            }
        }
    }
}
