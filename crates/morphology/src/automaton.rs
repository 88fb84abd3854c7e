//! A set of strings as an automaton: the input or the output of a network.

use index_vec::{IndexVec, index_vec};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::LookupError;
use crate::alphabet::Symbol;
use crate::budget::{Budget, allow_results};

index_vec::define_index_type! {
    pub(crate) struct NodeId = u32;
}

impl NodeId {
    pub(crate) const START: Self = Self::from_raw_unchecked(0);
}

pub(crate) struct Node<L> {
    pub(crate) edges: Vec<(L, NodeId)>,
    pub(crate) is_final: bool,
    /// How many bytes of the original input have been read.
    pub(crate) position: usize,
}

/// An automaton in which `None` is epsilon. It has at least its start.
pub(crate) struct Automaton<L> {
    pub(crate) nodes: IndexVec<NodeId, Node<Option<L>>>,
}

/// A deterministic automaton without cycles or dead ends.
pub(crate) struct Acyclic<L> {
    /// Edges are sorted. A node's position is the one at which the label before it was written.
    pub(crate) nodes: IndexVec<NodeId, Node<L>>,
    /// All nodes in topological order.
    pub(crate) order: Vec<NodeId>,
}

impl<'a> Automaton<Symbol<'a>> {
    pub(crate) fn of_string(symbols: impl IntoIterator<Item = Symbol<'a>>) -> Self {
        let (mut nodes, mut position) = (IndexVec::new(), 0);
        for symbol in symbols {
            nodes.push(Node {
                edges: vec![(Some(symbol), nodes.next_idx() + 1)],
                is_final: false,
                position,
            });
            position += symbol.text.len();
        }
        nodes.push(Node {
            edges: Vec::new(),
            is_final: true,
            position,
        });
        Self { nodes }
    }
}

impl<L: Copy + Ord> Automaton<L> {
    /// Drops the edges that lead to no final node.
    pub(crate) fn trim(&mut self) {
        let mut sources = index_vec![Vec::new(); self.nodes.len()];
        for (source, node) in self.nodes.iter_enumerated() {
            for &(_, target) in &node.edges {
                sources[target].push(source);
            }
        }
        let mut is_live: IndexVec<NodeId, bool> = self.nodes.iter().map(|it| it.is_final).collect();
        let mut pending: Vec<NodeId> = is_live.indices().filter(|&id| is_live[id]).collect();
        while let Some(target) = pending.pop() {
            for &source in &sources[target] {
                if !std::mem::replace(&mut is_live[source], true) {
                    pending.push(source);
                }
            }
        }
        for node in &mut self.nodes {
            node.edges.retain(|&(_, target)| is_live[target]);
        }
    }

    /// The subset construction. As `self` is trimmed, a cycle in the result means endless strings.
    pub(crate) fn determinize(&self, budget: &mut Budget) -> Result<Acyclic<L>, LookupError> {
        let mut subsets: IndexSet<Vec<NodeId>, FxBuildHasher> = IndexSet::default();
        subsets.insert(vec![NodeId::START]);
        let mut positions = vec![0];
        let mut nodes = IndexVec::new();
        while let Some(subset) = subsets.get_index(nodes.len()) {
            let mut moves = Vec::new();
            let mut is_final = false;
            let mut closure: FxHashSet<NodeId> = subset.iter().copied().collect();
            let mut pending = subset.clone();
            while let Some(member) = pending.pop() {
                let node = &self.nodes[member];
                budget.spend(1 + node.edges.len())?;
                is_final |= node.is_final;
                for &(label, target) in &node.edges {
                    match label {
                        Some(label) => moves.push((label, target, node.position)),
                        None if closure.insert(target) => pending.push(target),
                        None => {}
                    }
                }
            }
            moves.sort_unstable();
            moves.dedup_by_key(|&mut (label, target, _)| (label, target));
            let edges = moves.chunk_by(|a, b| a.0 == b.0).map(|alike| {
                let (target, is_new) = subsets.insert_full(alike.iter().map(|it| it.1).collect());
                if is_new {
                    positions.extend(alike.iter().map(|it| it.2).min());
                }
                (alike[0].0, NodeId::new(target))
            });
            nodes.push(Node {
                edges: edges.collect(),
                is_final,
                position: positions[nodes.len()],
            });
        }
        let order = topological_order(&nodes).ok_or(LookupError::Endless)?;
        Ok(Acyclic { nodes, order })
    }
}

fn topological_order<L>(nodes: &IndexVec<NodeId, Node<L>>) -> Option<Vec<NodeId>> {
    let mut incoming = index_vec![0_usize; nodes.len()];
    for &(_, target) in nodes.iter().flat_map(|node| &node.edges) {
        incoming[target] += 1;
    }
    let mut ready: Vec<NodeId> = nodes.indices().filter(|&id| incoming[id] == 0).collect();
    let mut order = Vec::with_capacity(nodes.len());
    while let Some(source) = ready.pop() {
        order.push(source);
        for &(_, target) in &nodes[source].edges {
            incoming[target] -= 1;
            if incoming[target] == 0 {
                ready.push(target);
            }
        }
    }
    (order.len() == nodes.len()).then_some(order)
}

impl<L: Copy> Acyclic<L> {
    /// The number of strings, or `usize::MAX` if there are more.
    pub(crate) fn strings(&self) -> usize {
        let mut counts = index_vec![0_usize; self.nodes.len()];
        for &id in self.order.iter().rev() {
            let node = &self.nodes[id];
            let longer = node.edges.iter().map(|&(_, target)| counts[target]);
            counts[id] = longer.fold(node.is_final.into(), usize::saturating_add);
        }
        counts[NodeId::START]
    }

    /// The paths from `start` that `ends` accepts, each with its last node. They are counted as
    /// results. No path goes on after a label that `stops`.
    pub(crate) fn paths(
        &self,
        start: NodeId,
        stops: impl Fn(L) -> bool,
        ends: impl Fn(&[L], &Node<L>) -> bool,
        budget: &mut Budget,
    ) -> Result<Vec<(Vec<L>, NodeId)>, LookupError> {
        let (mut paths, mut path) = (Vec::new(), Vec::new());
        let mut pending = vec![(0, None, start)];
        while let Some((length, label, id)) = pending.pop() {
            budget.spend(1)?;
            path.truncate(length);
            path.extend(label);
            let node = &self.nodes[id];
            if ends(&path, node) {
                budget.spend(path.len())?;
                paths.push((path.clone(), id));
                allow_results(paths.len())?;
            }
            if !label.is_some_and(&stops) {
                let edges = node.edges.iter().rev();
                pending.extend(edges.map(|&(label, target)| (path.len(), Some(label), target)));
            }
        }
        Ok(paths)
    }
}
