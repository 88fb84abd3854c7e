//! The k-th reading of a packing, built without the others.

use num_bigint::BigUint;
use zweig_lfg::Packing;
use zweig_unify::{Budget, LimitHit};

use super::Schemata;
use crate::trees::{Constituent, tree_nodes};
use crate::{Alternative, EdgeId, Forest, Reading, scope};

/// The tree of one reading.
pub(crate) struct Derivation {
    pub constituents: Vec<Constituent>,
    /// Each alternative with its constituent: mothers first, and a rule's daughters from the right.
    pub steps: Vec<(usize, usize)>,
    packed: zweig_lfg::Derivation,
    /// By constituent, its place in `packed`.
    uses: Vec<usize>,
}

impl Derivation {
    pub fn new(packing: &Packing, forest: &Forest, index: &BigUint) -> Option<Self> {
        let packed = packing.derivation(index)?;
        let (mut constituents, mut steps, mut uses) =
            (Vec::<Constituent>::new(), Vec::new(), Vec::new());
        let mut open = vec![(0, None::<usize>)];
        while let Some((place, mut owner)) = open.pop() {
            let used = packed.uses[place];
            if let Some(alternative) = used.number {
                if !matches!(
                    forest.alternatives[alternative],
                    Alternative::Daughter { .. }
                ) {
                    let own = constituents.len();
                    if let Some(mother) = owner.replace(own) {
                        constituents[mother].daughters.push(own);
                    }
                    constituents.push(constituent(forest, alternative));
                    uses.push(place);
                }
                steps.extend(owner.map(|owner| (alternative, owner)));
            }
            open.extend(
                used.parts
                    .into_iter()
                    .flatten()
                    .rev()
                    .map(|part| (part, owner)),
            );
        }
        Some(Self {
            constituents,
            steps,
            packed,
            uses,
        })
    }
}

fn constituent(forest: &Forest, alternative: usize) -> Constituent {
    let is_earlier = |edge: &crate::Edge| edge.alternatives.end as usize <= alternative;
    Constituent {
        edge: EdgeId(forest.edges.partition_point(is_earlier) as u32),
        alternative,
        daughters: Vec::new(),
    }
}

pub(crate) fn reading(
    packing: &Packing,
    schemata: &Schemata<'_>,
    index: &BigUint,
    budget: &Budget,
) -> Result<Option<Reading>, LimitHit> {
    let Schemata {
        forest,
        grammar,
        lattice,
        ..
    } = schemata;
    let Some(derivation) = Derivation::new(packing, forest, index) else {
        return Ok(None);
    };
    let (structure, values, marks) =
        packing.structure(&derivation.packed, &derivation.uses, budget)?;
    let (mut tree, nodes) = tree_nodes(&derivation.constituents, forest, grammar, lattice);
    for (node, value) in nodes.into_iter().zip(values) {
        node.into_iter()
            .for_each(|node| tree[node].value = Some(value));
    }
    let mut reading = Reading {
        tree,
        structure,
        marks,
        probability: None,
    };
    order_members(&mut reading);
    scope::relate_members(&mut reading);
    Ok(Some(reading))
}

/// Puts the elements of each set in the order of their words.
fn order_members(reading: &mut Reading) {
    let starts = reading.starts();
    for value in &mut reading.structure.values {
        value
            .members
            .sort_by_key(|member| starts[member.0 as usize]);
    }
}
