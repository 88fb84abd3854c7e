//! Finds a feature among a node's entries, so that a node with many does not take quadratic time.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Entry, Fact, Graph, Kinds, NodeId, Theory, kind};
use crate::Symbol;

/// A node with at most this many entries is quicker to scan.
const MAX_SCANNED: usize = 96;

pub(super) type Positions = SmallVec<[usize; 8]>;

/// The positions of a node's entries. Entries are only ever appended, so it catches up on use.
#[derive(Default)]
pub(super) struct Index {
    indexed: usize,
    /// By the name of their feature. All other facts are under `None`.
    positions: FxHashMap<Option<Symbol>, Positions>,
}

#[inline]
fn name_of<X>(entry: &Entry<X>) -> Option<Symbol> {
    match entry.fact {
        Fact::Feature(name, _) => Some(name),
        Fact::Deferred(name, ..) => name,
        _ => None,
    }
}

impl<T: Theory> Graph<T> {
    /// The positions of an open node's entries for this feature.
    #[inline]
    pub(super) fn arcs(&mut self, node: NodeId, feature: Symbol) -> Positions {
        let found = self.named(node, feature);
        if self.nodes[node].kinds & kind::DEFERRED == 0 {
            return found;
        }
        self.fetch_among(node, found)
    }

    /// The same with those that are deferred, and without fetching them.
    #[inline]
    pub(super) fn named(&mut self, node: NodeId, feature: Symbol) -> Positions {
        let entries = &self.nodes[node].entries;
        if entries.len() > MAX_SCANNED {
            return self.indexed(node, Some(feature));
        }
        let mut found = Positions::new();
        for (position, entry) in entries.iter().enumerate() {
            if name_of(entry) == Some(feature) {
                found.push(position);
            }
        }
        found
    }

    /// The positions of an open node's entries of these kinds.
    #[inline]
    pub(super) fn positions(&mut self, node: NodeId, kinds: Kinds) -> Positions {
        self.fetch(node, kinds);
        self.listed(node, kinds)
    }

    /// The same without fetching what is deferred.
    #[inline]
    pub(super) fn listed(&mut self, node: NodeId, kinds: Kinds) -> Positions {
        let (mut found, own) = (Positions::new(), &self.nodes[node]);
        if own.kinds & kinds == 0 {
            return found;
        }
        if own.entries.len() > MAX_SCANNED && kinds & (kind::FEATURE | kind::DEFERRED) == 0 {
            found = self.indexed(node, None);
            found.retain(|&mut position| self.nodes[node].entries[position].is(kinds));
            return found;
        }
        for (position, entry) in own.entries.iter().enumerate() {
            if entry.is(kinds) {
                found.push(position);
            }
        }
        self.contexts.work(own.entries.len() / 8);
        found
    }

    /// The positions of the entries that may have the same fact, or the same feature.
    #[inline]
    pub(super) fn rivals(&mut self, node: NodeId, news: &Entry<T::Fact>) -> Positions {
        match news.fact {
            Fact::Feature(name, _) => self.arcs(node, name),
            Fact::Deferred(Some(name), ..) => self.named(node, name),
            // An element that comes back along an equality would meet the node's features again.
            _ if news.is_received && news.is(T::DEFERRED) && self.may_have(node, kind::FEATURE) => {
                self.positions(node, news.kind())
            }
            _ => self.listed(node, news.kind()),
        }
    }

    fn indexed(&mut self, node: NodeId, key: Option<Symbol>) -> Positions {
        let entries = &self.nodes[node].entries;
        let index = self.indexes.entry(node).or_default();
        for (position, entry) in entries.iter().enumerate().skip(index.indexed) {
            index
                .positions
                .entry(name_of(entry))
                .or_default()
                .push(position);
        }
        self.contexts.spend(128 * (entries.len() - index.indexed));
        index.indexed = entries.len();
        let found = index.positions.get(&key).cloned().unwrap_or_default();
        self.contexts.work(found.len() / 8);
        found
    }
}
