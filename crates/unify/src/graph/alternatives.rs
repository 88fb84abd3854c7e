//! The type of an edge with several alternatives: they are the branches of one choice.
//!
//! Its nodes are virtual. When an heir touches one, it is expanded one level, by merging what each
//! alternative says of it under that alternative's branch. The result serves all heirs, and a
//! later demand only adds to it. In each reading the merged nodes are a plain graph: two of them
//! are never equal, so the equalities that held only in some contexts are gone.

mod expansion;
mod proxies;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::deferred::Deferral;
use super::queries::Spread;
use super::{EdgeType, Entry, Graph, NodeId, Source, Theory, TypeId, kind};
use crate::{Anchor, Choice, Context};
pub(super) use proxies::Partitions;
use proxies::{MAX_CELLS, PartitionId};

/// A node of one alternative, in some of its readings.
#[derive(Clone, Copy)]
pub(super) struct Share {
    pub branch: u32,
    pub node: NodeId,
    pub context: Context,
}

/// A merged node.
pub(super) struct Merger<X> {
    node: NodeId,
    /// The nodes that it stands for, in the order of their branches. A reading has at most one.
    shares: SmallVec<[Share; 3]>,
    /// Where it is there. `None` for a root, which is in every reading, even if it stands for no node.
    present: Option<Context>,
    /// Until it is expanded, that of the node which led to it, unless it is an element.
    partition: Option<PartitionId>,
    /// Whether the nodes that it stands for are substantial, unless it is a root.
    is_substantial: Option<bool>,
    /// The facts that were deferred, and have been asked for since.
    fetched: Vec<(Deferral, Entry<X>)>,
}

pub(super) struct Alternatives {
    pub selector: Choice,
    pub branches: Vec<Alternative>,
    /// By anchor, the partition that says which sets have the element there.
    elements: FxHashMap<Anchor, PartitionId>,
    /// No alternative has more readings than a partition has room for, so one partition will do.
    is_small: bool,
}

pub(super) struct Alternative {
    pub of: TypeId,
    /// For each of its nodes, the merged nodes that stand for it.
    pub merged: FxHashMap<NodeId, Spread>,
    /// The checks that are settled here, since no heir takes them over.
    pub nogoods: Vec<Context>,
}

/// A context for some branches, in order.
type Meanings = SmallVec<[(u32, Context); 4]>;

impl<T: Theory> Graph<T> {
    /// The type whose readings are those of any of these finished types. `anchor` is their last.
    pub fn disjoin(&mut self, alternatives: &[TypeId], anchor: Anchor) -> TypeId {
        let selector = self.contexts.selector(alternatives.len() as u32, anchor);
        let branches = alternatives.iter().map(|&of| Alternative {
            of,
            merged: FxHashMap::default(),
            nogoods: Vec::new(),
        });
        self.contexts
            .spend(2 * size_of::<EdgeType>() + alternatives.len() * size_of::<Alternative>());
        let each = alternatives.iter().map(|&of| self.types[of].combinations);
        let own = self.types.push(EdgeType {
            combinations: each.clone().fold(0, u32::saturating_add),
            alternatives: Some(Box::new(Alternatives {
                selector,
                branches: branches.collect(),
                elements: FxHashMap::default(),
                is_small: each.max() <= Some(MAX_CELLS as u32),
            })),
            is_finished: true,
            ..EdgeType::default()
        });
        let partition = self.partition(own, anchor, Some(selector));
        self.types[own].roots = std::array::from_fn(|root| self.merged_root(own, root, partition));
        own
    }

    fn merged_root(&mut self, of: TypeId, root: usize, partition: PartitionId) -> Option<NodeId> {
        let branches = (0..).zip(&self.alternatives(of).branches);
        let shares = branches.filter_map(|(branch, alternative)| {
            Some(Share {
                branch,
                node: self.types[alternative.of].roots[root]?,
                context: Context::ALWAYS,
            })
        });
        let shares: Vec<_> = shares.collect();
        let anchor = shares
            .iter()
            .map(|share| self.nodes[share.node].anchor)
            .min()?;
        let merged = self.merged_node(of, anchor, Some(partition));
        shares
            .into_iter()
            .for_each(|own| self.stand_for(merged, own));
        Some(merged)
    }

    pub(super) fn alternatives(&self, of: TypeId) -> &Alternatives {
        let alternatives = self.types[of].alternatives.as_deref();
        alternatives.expect("only the type of several alternatives merges nodes")
    }

    pub(super) fn alternatives_mut(&mut self, of: TypeId) -> &mut Alternatives {
        let alternatives = self.types[of].alternatives.as_deref_mut();
        alternatives.expect("only the type of several alternatives merges nodes")
    }

    /// The choice among the alternatives of a type that [`Graph::disjoin`] made.
    pub fn selector(&self, of: TypeId) -> Choice {
        self.alternatives(of).selector
    }

    /// Each merged node of such a type, with a node of this alternative that it stands for somewhere.
    pub fn shares(&self, of: TypeId, branch: u32) -> Vec<(NodeId, NodeId, Context)> {
        let merged = self.alternatives(of).branches[branch as usize]
            .merged
            .iter();
        let each = merged.flat_map(|(&node, all)| all.iter().map(move |own| (own.0, node, own.1)));
        let mut all: Vec<_> = each.collect();
        all.sort_unstable();
        all
    }

    fn merged_node(
        &mut self,
        of: TypeId,
        anchor: Anchor,
        partition: Option<PartitionId>,
    ) -> NodeId {
        self.contexts.spend(3 * size_of::<Merger<T::Fact>>() / 2);
        let source = Source::Alternatives(self.mergers.push(Merger {
            node: self.nodes.next_idx(),
            shares: SmallVec::new(),
            present: None,
            is_substantial: None,
            partition,
            fetched: Vec::new(),
        }));
        let node = self.node_of(of, anchor, Some(source));
        self.types[of].nodes.push(node);
        node
    }

    /// Lets a node that is still virtual stand for one more, and for all that is equal to that.
    fn stand_for(&mut self, merged: NodeId, share: Share) {
        let of = self.nodes[merged].owner;
        if let Some(Source::Alternatives(merger)) = self.nodes[merged].source {
            self.mergers[merger].shares.push(share);
        }
        let own = &self.nodes[share.node];
        let mut equals = Spread::from_slice(&[(share.node, share.context)]);
        if own.kinds & kind::EQUAL != 0 || matches!(own.source, Some(Source::Inherited(_))) {
            let part = self.alternatives(of).branches[share.branch as usize].of;
            equals = self.within(part, |graph| graph.equals(share.node, share.context));
        }
        self.contexts.spend(96 * equals.len());
        let known = &mut self.alternatives_mut(of).branches[share.branch as usize].merged;
        for (node, context) in equals {
            known.entry(node).or_default().push((merged, context));
        }
    }

    /// The merged nodes for one share.
    ///
    /// Substantial nodes are merged apart from the others. A gap then leads to a node that has only
    /// what holes have, whatever heirs can tell of its contexts.
    fn places(
        &mut self,
        of: TypeId,
        share: Share,
        found: &[(Option<NodeId>, Meanings)],
        fresh: (NodeId, Option<PartitionId>),
    ) -> SmallVec<[(Option<NodeId>, Context); 2]> {
        let mut places = SmallVec::new();
        for (context, is_substantial) in self.by_substance(of, share).into_iter().zip([false, true])
        {
            if !context.is_never() {
                places.extend(self.place(
                    of,
                    Share { context, ..share },
                    found,
                    fresh,
                    is_substantial,
                ));
            }
        }
        places
    }

    /// The same for a share of one sort. Where there is none, it joins one of those `found` since
    /// `first_fresh` that is free there, or else gets a new one.
    fn place(
        &mut self,
        of: TypeId,
        mut share: Share,
        found: &[(Option<NodeId>, Meanings)],
        (first_fresh, partition): (NodeId, Option<PartitionId>),
        is_substantial: bool,
    ) -> SmallVec<[(Option<NodeId>, Context); 2]> {
        let mut places = SmallVec::new();
        let alternative = &self.alternatives(of).branches[share.branch as usize];
        let (part, known) = (alternative.of, alternative.merged.get(&share.node).cloned());
        let whole = share.context;
        for (merged, there) in known.into_iter().flatten() {
            let both = self.contexts.and(whole, there);
            let both = self.pruned_in(part, both);
            places.extend((!both.is_never()).then_some((Some(merged), both)));
            share.context = self.contexts.minus(share.context, there);
        }
        share.context = self.pruned_in(part, share.context);
        if share.context.is_never() {
            return places;
        }
        let free = found.iter().find_map(|(merged, meanings)| {
            let merged = merged.filter(|&merged| merged >= first_fresh)?;
            (self.known_substance(merged) == Some(is_substantial)).then_some(())?;
            let taken = meanings.last().filter(|own| own.0 == share.branch);
            let taken = taken.map_or(Context::NEVER, |own| own.1);
            let both = self.contexts.and(taken, share.context);
            self.pruned_in(part, both).is_never().then_some(merged)
        });
        let anchor = self.nodes[share.node].anchor;
        let merged = free.unwrap_or_else(|| self.merged_node(of, anchor, partition));
        if let Some(Source::Alternatives(merger)) = self.nodes[merged].source {
            self.mergers[merger].is_substantial = Some(is_substantial);
        }
        self.stand_for(merged, share);
        places.push((Some(merged), share.context));
        places
    }

    /// Tells a virtual merged node's sort without expanding it.
    fn known_substance(&self, node: NodeId) -> Option<bool> {
        match self.nodes[node].source {
            Some(Source::Alternatives(merger)) => self.mergers[merger].is_substantial,
            _ => None,
        }
    }

    /// Where the share's node is not substantial, and where it is.
    fn by_substance(&mut self, of: TypeId, share: Share) -> [Context; 2] {
        let part = self.alternatives(of).branches[share.branch as usize].of;
        let substantial = match self.known_substance(share.node) {
            Some(true) => Context::ALWAYS,
            Some(false) => Context::NEVER,
            None => self.within(part, |graph| graph.where_kind(share.node, T::SUBSTANCE)),
        };
        let contexts = [
            self.contexts.minus(share.context, substantial),
            self.contexts.and(share.context, substantial),
        ];
        match contexts.map(|own| self.pruned_in(part, own).is_never()) {
            [true, _] => [Context::NEVER, share.context],
            [_, true] => [share.context, Context::NEVER],
            _ => contexts,
        }
    }

    #[inline]
    fn pruned_in(&mut self, of: TypeId, context: Context) -> Context {
        match context.is_constant() {
            true => context,
            false => self.within(of, |graph| graph.prune(context)),
        }
    }

    fn include(&mut self, meanings: &mut Meanings, branch: u32, context: Context) {
        match meanings.last_mut() {
            Some(last) if last.0 == branch => last.1 = self.contexts.or(last.1, context),
            _ if context.is_never() => {}
            _ => meanings.push((branch, context)),
        }
    }
}
