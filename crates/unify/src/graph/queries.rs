//! Where something holds of a node. Asking expands a virtual node, but copies nothing.

use smallvec::SmallVec;

use super::{Entry, Fact, Graph, Kinds, NodeId, Theory, kind};
use crate::{Context, Symbol};

/// Nodes, each in a context.
pub type Spread = SmallVec<[(NodeId, Context); 2]>;

impl<T: Theory> Graph<T> {
    /// The entries of a node as it was left, whatever became of it in an heir.
    pub fn entries(&self, node: NodeId) -> &[Entry<T::Fact>] {
        &self.nodes[node].entries
    }

    /// Where a node, as it was left, has a fact of one of these kinds.
    pub fn where_left_with(&mut self, node: NodeId, kinds: Kinds) -> Context {
        let entries = self.nodes[node]
            .entries
            .iter()
            .filter(|entry| entry.is(kinds));
        entries.fold(Context::NEVER, |all, entry| {
            self.contexts.or(all, entry.context)
        })
    }

    /// The node's entries of these kinds.
    pub fn entries_of(&mut self, node: NodeId, kinds: Kinds) -> SmallVec<[Entry<T::Fact>; 4]> {
        let node = self.open(node);
        let positions = self.positions(node, kinds).into_iter();
        positions.map(|at| self.nodes[node].entries[at]).collect()
    }

    /// Whether the node has a fact of one of these kinds in any reading.
    #[inline]
    pub fn may_have(&mut self, node: NodeId, kinds: Kinds) -> bool {
        let node = self.open(node);
        self.nodes[node].kinds & kinds != 0
    }

    /// The values of the feature.
    pub fn values_of(&mut self, node: NodeId, feature: Symbol) -> Spread {
        let node = self.open(node);
        let arcs = self.arcs(node, feature).into_iter();
        let arcs = arcs.map(|at| self.nodes[node].entries[at]);
        arcs.filter_map(|arc| Some((arc.fact.target()?, arc.context)))
            .collect()
    }

    /// Where `node` has a fact of one of these kinds that passes `test`.
    #[inline]
    pub fn where_any(
        &mut self,
        node: NodeId,
        kinds: Kinds,
        test: impl Fn(&T, Fact<T::Fact>) -> bool,
    ) -> Context {
        let node = self.open(node);
        let (own, mut found) = (&self.nodes[node], Context::NEVER);
        if own.kinds & kinds != 0 {
            for entry in &own.entries {
                if entry.is(kinds) && test(&self.theory, entry.fact) {
                    found = self.contexts.or(found, entry.context);
                }
            }
            self.contexts.work(own.entries.len() / 8);
        }
        found
    }

    /// Where `node` has a fact of one of these kinds.
    pub fn where_kind(&mut self, node: NodeId, kinds: Kinds) -> Context {
        self.where_any(node, kinds, |_, _| true)
    }

    /// Where `node` has this fact, which mentions no other node.
    pub fn where_has(&mut self, node: NodeId, fact: Fact<T::Fact>) -> Context {
        self.where_any(node, fact.kind(), |_, known| known == fact)
    }

    /// Where `node` is an atom.
    pub fn where_atomic(&mut self, node: NodeId) -> Context {
        self.where_any(
            node,
            kind::VALUE,
            |theory, fact| matches!(fact, Fact::Value(name) if theory.sorts().is_atom(name)),
        )
    }

    /// The node itself, and then all that are equal to it in some readings within `context`.
    pub fn equals(&mut self, node: NodeId, context: Context) -> Spread {
        let mut found = Spread::from_slice(&[(self.find(node), context)]);
        if !self.may_have(node, kind::EQUAL) {
            return found;
        }
        let mut open = found.clone();
        while let Some((node, context)) = open.pop() {
            for entry in self.entries_of(node, kind::EQUAL) {
                let other = self.find(entry.fact.target().unwrap_or(node));
                let place = found.iter().position(|known| known.0 == other);
                let both = self.contexts.and(context, entry.context);
                let news = self.minus(both, place.map_or(Context::NEVER, |at| found[at].1));
                self.contexts.work(found.len() / 8);
                if news.is_never() || self.contexts.status().is_err() {
                    continue;
                }
                match place {
                    Some(at) => found[at].1 = self.contexts.or(found[at].1, news),
                    None => found.push((other, news)),
                }
                open.push((other, news));
            }
        }
        found
    }

    /// Where the two are one node.
    pub fn where_equal(&mut self, left: NodeId, right: NodeId) -> Context {
        let (left, right) = (self.find(left), self.find(right));
        if left == right {
            return Context::ALWAYS;
        }
        if !self.may_have(left, kind::EQUAL) || !self.may_have(right, kind::EQUAL) {
            return Context::NEVER;
        }
        let equals = self.equals(left, Context::ALWAYS);
        let found = equals.into_iter().find(|known| known.0 == right);
        found.map_or(Context::NEVER, |known| known.1)
    }

    /// Where the two are one node or the same atom.
    pub fn where_same(&mut self, left: NodeId, right: NodeId) -> Context {
        let mut same = self.where_equal(left, right);
        for entry in self.entries_of(left, kind::VALUE) {
            if matches!(entry.fact, Fact::Value(name) if self.theory.sorts().is_atom(name)) {
                let shared = self.where_has(right, entry.fact);
                let both = self.contexts.and(entry.context, shared);
                same = self.contexts.or(same, both);
            }
        }
        same
    }
}
