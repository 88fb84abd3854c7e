//! What the search finds out about a type.

use crate::graph::{Graph, Terms};
use crate::search::{Circuit, GateId};
use crate::{Forest, Search};

#[derive(Debug, Default)]
pub(super) struct Solution {
    pub circuit: Circuit,
    pub readings: Option<GateId>,
    /// Whether some cluster was left unsearched, so that `readings` speaks only of the others.
    pub is_partial: bool,
    /// Per choice, the branch that every reading takes, if there is one: the paper's step 4a.
    pub only_branches: Vec<Option<u32>>,
    pub clusters: Vec<Vec<usize>>,
}

impl Solution {
    /// Searches the clusters of at most `largest` choices.
    pub fn find(graph: &mut Graph<Terms<'_>>, largest: usize) -> Self {
        let choices = graph.types[graph.current()].choices.clone();
        let mut only_branches = vec![Some(0); choices.len()];
        let (items, forest) = (graph.nogood_items(graph.current()), Forest::default());
        let mut search = Search::new(&mut graph.contexts, &forest);
        let Some(mut plan) = search.plan(&items, &choices) else {
            return Self {
                only_branches,
                ..Self::default()
            };
        };
        let groups = search.clusters(&plan.items, &plan.choices, &[]);
        let clusters: Vec<_> = groups.into_iter().flatten().map(|own| own.0).collect();
        let mut is_left = vec![false; only_branches.len()];
        for cluster in clusters.iter().filter(|c| c.choices.len() > largest) {
            (cluster.choices.iter()).for_each(|&choice| is_left[choice.index()] = true);
        }
        plan.choices.retain(|&choice| !is_left[choice.index()]);
        plan.items.retain(|item| {
            let first = search.contexts.support(item.1).first();
            first.is_none_or(|&choice| !is_left[choice.index()])
        });
        let readings = search.carry_out(&plan);
        if let Some(gate) = readings {
            only_branches = only_used(&search.circuit, gate, is_left.len());
        }
        let tied = clusters.iter().filter(|cluster| !cluster.items.is_empty());
        Self {
            clusters: (tied.map(|c| c.choices.iter().map(|&c| c.index()).collect())).collect(),
            is_partial: readings.is_some() && is_left.contains(&true),
            only_branches,
            circuit: search.circuit,
            readings,
        }
    }
}

/// For each choice, its branch if the readings of `gate` take exactly one.
fn only_used(circuit: &Circuit, gate: GateId, choices: usize) -> Vec<Option<u32>> {
    let mut used: Vec<Option<(u32, bool)>> = vec![None; choices];
    circuit.used_branches(gate, |choice, branch| {
        let (first, is_only) = used[choice.index()].get_or_insert((branch, true));
        *is_only &= *first == branch;
    });
    let only = |used: Option<(u32, bool)>| used.and_then(|(b, is_only)| is_only.then_some(b));
    used.into_iter().map(only).collect()
}
