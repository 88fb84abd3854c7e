//! Finds a feature among a node's entries, so that a node with many does not take quadratic time.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Fact, Graph, NodeId};
use crate::Symbol;

/// A node with at most this many entries is quicker to scan.
const MAX_SCANNED: usize = 48;

/// The positions of a node's entries. Entries are only ever appended, so it catches up on use.
#[derive(Default)]
pub(super) struct Index {
    indexed: usize,
    /// By the name of their feature. All other facts are under `None`.
    positions: FxHashMap<Option<Symbol>, SmallVec<[usize; 2]>>,
}

/// The name under which a fact is indexed.
pub(super) fn feature_of(fact: Fact) -> Option<Symbol> {
    match fact {
        Fact::Feature(name, _) => Some(name),
        _ => None,
    }
}

impl Graph<'_> {
    /// Positions among the entries of an open node: at least those indexed under `names`, or all
    /// if there is no name.
    #[inline]
    pub(super) fn positions(
        &mut self,
        node: NodeId,
        names: &[Option<Symbol>],
    ) -> impl ExactSizeIterator<Item = usize> + use<> {
        let count = self.nodes[node.index()].entries.len();
        let listed = (count > MAX_SCANNED && !names.is_empty()).then(|| self.look_up(node, names));
        let count = listed.as_ref().map_or(count, Vec::len);
        (0..count).map(move |at| listed.as_ref().map_or(at, |listed| listed[at]))
    }

    fn look_up(&mut self, node: NodeId, names: &[Option<Symbol>]) -> Vec<usize> {
        let entries = &self.nodes[node.index()].entries;
        let index = self.indexes.entry(node).or_default();
        for (position, entry) in entries.iter().enumerate().skip(index.indexed) {
            let positions = index.positions.entry(feature_of(entry.fact));
            positions.or_default().push(position);
        }
        self.contexts.spend(64 * (entries.len() - index.indexed));
        index.indexed = entries.len();
        let found = names.iter().filter_map(|name| index.positions.get(name));
        found.flatten().copied().collect()
    }
}
