//! The k-th reading of a packing, built without the others.

use num_bigint::BigUint;
use zweig_unify::{Assembly, Budget, LimitHit, Pick, Rank, Weight};

use super::{BOUNDARY, Link, Packing, Schemata};
use crate::trees::{Constituent, tree_nodes};
use crate::{Alternative, EdgeId, Forest, Reading};

/// A slot that the reading uses, and which of the slot's readings it uses.
struct Visit {
    slot: usize,
    rank: Rank,
    pick: Pick,
    /// The constituent that it belongs to.
    owner: Option<usize>,
    /// The alternative that makes the next constituent a daughter of the owner.
    via: usize,
}

/// A constituent, in the order of the plan.
struct Found {
    alternative: usize,
    pick: Pick,
    mother: Option<usize>,
    /// Each with the alternative that makes it a daughter.
    daughters: Vec<(usize, usize)>,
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
        let mut found: Vec<Found> = Vec::new();
        let (slot, pick, owner) = (self.slots.len() - 1, Pick::default(), None);
        let mut open = vec![Visit {
            slot,
            rank,
            pick,
            owner,
            via: 0,
        }];
        while let Some(mut visit) = open.pop() {
            let Some(link) = self.enter(visit.slot, &mut visit.rank) else {
                continue;
            };
            let alternative = link.alternative as usize;
            match forest.alternatives.get(alternative) {
                Some(Alternative::Daughter { .. }) => visit.via = alternative,
                Some(_) => visit.owner = Some(begin(&mut found, alternative, &visit)),
                None if link.alternative == BOUNDARY => {
                    visit.owner = visit.owner.and_then(|field| found[field].mother);
                }
                None => {}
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
            for ((side, slot), rank) in link.parts().zip(ranks) {
                open.push(Visit {
                    slot,
                    rank,
                    pick: std::mem::take(&mut picks[side]),
                    owner: visit.owner,
                    via: visit.via,
                });
            }
        }
        Ok(Some(Derivation::in_preorder(forest, found)))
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

fn begin(found: &mut Vec<Found>, alternative: usize, visit: &Visit) -> usize {
    let place = found.len();
    if let Some(mother) = visit.owner {
        found[mother].daughters.push((visit.via, place));
    }
    found.push(Found {
        alternative,
        pick: visit.pick.clone(),
        mother: visit.owner,
        daughters: Vec::new(),
    });
    place
}

impl Derivation {
    fn in_preorder(forest: &Forest, mut found: Vec<Found>) -> Self {
        let mut derivation = Self::default();
        let mut open = vec![(0, None::<usize>)];
        while let Some((index, mother)) = open.pop() {
            let (own, place) = (&mut found[index], derivation.constituents.len());
            if let Some(mother) = mother {
                derivation.constituents[mother].daughters.push(place);
            }
            let edge = (forest.edges)
                .partition_point(|edge| edge.alternatives.end as usize <= own.alternative);
            derivation.constituents.push(Constituent {
                edge: EdgeId(edge as u32),
                alternative: own.alternative,
                daughters: Vec::new(),
            });
            derivation.picks.push(std::mem::take(&mut own.pick));
            derivation.steps.push((own.alternative, place));
            // The forest has parts first, so a rule's later daughters have later alternatives.
            own.daughters.sort_unstable();
            for &(via, daughter) in own.daughters.iter().rev() {
                derivation.steps.push((via, place));
                open.push((daughter, Some(place)));
            }
        }
        derivation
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
