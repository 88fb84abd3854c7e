//! The k-th reading of a packing, built without the others.

use num_bigint::BigUint;
use zweig_unify::{Assembly, Budget, LimitHit, Pick, Rank, Weight};

use super::{Link, Packing, Schemata};
use crate::trees::{Constituent, tree_nodes};
use crate::{Alternative, EdgeId, Forest, Reading};

/// A slot that the reading uses, and which of the slot's readings it uses.
struct Visit {
    slot: usize,
    rank: Rank,
    pick: Pick,
    /// The constituent that it belongs to.
    owner: Option<usize>,
}

/// The tree of one reading.
#[derive(Default)]
pub(crate) struct Derivation {
    pub constituents: Vec<Constituent>,
    picks: Vec<Pick>,
    /// Each alternative with its constituent, mothers first.
    pub steps: Vec<(usize, usize)>,
}

impl Packing {
    pub fn reading(
        &self,
        schemata: &Schemata<'_>,
        index: &BigUint,
        budget: &Budget,
    ) -> Result<Option<Reading>, LimitHit> {
        let mut assembly = Assembly::new(&self.outlook, budget);
        let Some(derivation) = self.derivation(schemata.forest, index, Some(&mut assembly))? else {
            return Ok(None);
        };
        let (structure, values, marks) = assembly.finish(&derivation.picks)?;
        let Schemata {
            forest,
            grammar,
            lattice,
            ..
        } = schemata;
        let (mut tree, nodes) = tree_nodes(&derivation.constituents, forest, grammar, lattice);
        for (node, value) in nodes.into_iter().zip(values) {
            node.into_iter()
                .for_each(|node| tree[node].value = Some(value));
        }
        let mut reading = Reading {
            tree,
            structure,
            marks,
        };
        order_members(&mut reading);
        Ok(Some(reading))
    }

    /// The tree of a reading. Its f-structure goes into the assembly, if there is one.
    pub fn derivation(
        &self,
        forest: &Forest,
        index: &BigUint,
        mut assembly: Option<&mut Assembly<'_>>,
    ) -> Result<Option<Derivation>, LimitHit> {
        let Some(rank) = Rank::new(self.total(), index) else {
            return Ok(None);
        };
        let mut derivation = Derivation::default();
        let (slot, pick, owner) = (self.slots.len() - 1, Pick::default(), None);
        let mut open = vec![Visit {
            slot,
            rank,
            pick,
            owner,
        }];
        while let Some(mut visit) = open.pop() {
            let Some(link) = self.enter(visit.slot, &mut visit.rank) else {
                continue;
            };
            let alternative = link.alternative as usize;
            if let Some(Alternative::Word(_) | Alternative::Empty | Alternative::Rule(_)) =
                forest.alternatives.get(alternative)
            {
                visit.owner = Some(derivation.begin(forest, alternative, &visit));
            }
            let weights = link.parts().map(|(_, slot)| &self.weights[slot]);
            let weights: Vec<&Weight> = self.ways(link).into_iter().chain(weights).collect();
            let mut ranks = visit.rank.split_all(&weights).into_iter();
            let mut picks = [visit.pick, Pick::default()];
            if let Some(combination) = self.combinations.get(link.combination as usize)
                && let Some(rank) = ranks.next()
                && let Some(assembly) = &mut assembly
            {
                picks = assembly.add(combination, link.outcome as usize, &picks[0], rank)?;
            }
            derivation
                .steps
                .extend(visit.owner.map(|owner| (alternative, owner)));
            let first = open.len();
            for ((side, slot), rank) in link.parts().zip(ranks) {
                let (pick, owner) = (std::mem::take(&mut picks[side]), visit.owner);
                open.insert(
                    first,
                    Visit {
                        slot,
                        rank,
                        pick,
                        owner,
                    },
                );
            }
        }
        Ok(Some(derivation))
    }

    /// The link of the slot that holds the rank, which becomes the rank within that link.
    fn enter(&self, slot: usize, rank: &mut Rank) -> Option<&Link> {
        let links = self.slots[slot]
            .links
            .clone()
            .map(|at| &self.links[at as usize]);
        let mut links = links.filter(|link| link.target as usize == slot);
        links.find(|link| rank.enter(&self.weights[slot], &self.weight_of(link)))
    }
}

impl Derivation {
    fn begin(&mut self, forest: &Forest, alternative: usize, visit: &Visit) -> usize {
        let place = self.constituents.len();
        if let Some(mother) = visit.owner {
            self.constituents[mother].daughters.push(place);
        }
        let edge = forest
            .edges
            .partition_point(|edge| edge.alternatives.end as usize <= alternative);
        self.constituents.push(Constituent {
            edge: EdgeId(edge as u32),
            alternative,
            daughters: Vec::new(),
        });
        self.picks.push(visit.pick.clone());
        place
    }
}

/// Puts the elements of each set in the order of their words.
fn order_members(reading: &mut Reading) {
    let mut starts = vec![u32::MAX; reading.structure.values.len()];
    for node in &reading.tree {
        if let Some(value) = node.value {
            starts[value.0 as usize] = starts[value.0 as usize].min(node.tokens.start);
        }
    }
    for value in &mut reading.structure.values {
        value
            .members
            .sort_by_key(|member| starts[member.0 as usize]);
    }
}
