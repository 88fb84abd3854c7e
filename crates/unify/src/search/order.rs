//! The paper's refinement (c): an order on the disjunctions, in which clusters soon fall apart.
//!
//! Choices are taken off the graph of nogoods, those with the fewest neighbours first, and their
//! neighbours are linked. The search goes the opposite way. A residual cluster then depends only on
//! the neighbours of its first choice, so chains, trees and narrow grids take polynomial time.

use rustc_hash::FxHashSet;

use super::Item;
use crate::context::{Choice, Contexts};

/// Choices with more neighbours than this share the highest rank, and the nogoods decide.
const MAX_WIDTH: usize = 24;

/// The rank of each choice. The search selects a choice of the highest rank.
pub(super) fn ranks(contexts: &mut Contexts, items: &[Item]) -> Vec<u32> {
    let mut neighbours = vec![FxHashSet::default(); contexts.choice_count()];
    let mut is_crowded = vec![false; neighbours.len()];
    for &(_, context) in items {
        let support = contexts.support(context).to_vec();
        if support.len() > MAX_WIDTH {
            support.iter().for_each(|&c| is_crowded[c.index()] = true);
        } else {
            link(&mut neighbours, &support, contexts);
        }
    }
    let mut ranks = vec![u32::MAX; neighbours.len()];
    let all = (0..neighbours.len()).map(Choice::new);
    let mut left: Vec<_> = all.filter(|&c| !is_crowded[c.index()]).collect();
    let mut round = 0;
    while let Some(fewest) = left.iter().map(|&c| neighbours[c.index()].len()).min()
        && fewest <= MAX_WIDTH
        && contexts.status().is_ok()
    {
        contexts.work(left.len());
        // A round takes every second link of a chain, so that the search halves the chain.
        let mut touched = FxHashSet::default();
        left.retain(|&choice| {
            if neighbours[choice.index()].len() > fewest.max(2) || touched.contains(&choice) {
                return true;
            }
            let around = Vec::from_iter(std::mem::take(&mut neighbours[choice.index()]));
            for &other in &around {
                neighbours[other.index()].remove(&choice);
            }
            link(&mut neighbours, &around, contexts);
            touched.extend(around);
            ranks[choice.index()] = round;
            false
        });
        round += 1;
    }
    ranks
}

fn link(neighbours: &mut [FxHashSet<Choice>], group: &[Choice], contexts: &mut Contexts) {
    for &choice in group {
        let own = &mut neighbours[choice.index()];
        let before = own.len();
        own.extend(group.iter().filter(|&&other| other != choice));
        contexts.spend(8 * (own.len() - before));
    }
}
