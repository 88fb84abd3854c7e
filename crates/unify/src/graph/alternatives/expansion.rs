//! The facts of a merged node. Its features and elements are merged one by one, on demand.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::proxies::PartitionId;
use super::{Meanings, Share};
use crate::graph::deferred::Deferral;
use crate::graph::{
    Entry, Fact, Graph, MergerId, NodeId, OriginId, Source, Theory, Token, TypeId, kind,
};
use crate::{Anchor, Context};

type Entries<X> = SmallVec<[Entry<X>; 2]>;

/// A fact of one alternative.
#[derive(Clone, Copy)]
struct Gathered {
    /// Facts that differ only in their target have the same number.
    group: usize,
    /// Its target, if it has one, and its context.
    share: Share,
    origin: OriginId,
}

/// Facts of all alternatives.
struct Gathering<X> {
    groups: IndexSet<(Fact<X>, Anchor), FxBuildHasher>,
    facts: SmallVec<[Gathered; 16]>,
}

/// What the facts of one merged node have in common.
struct Expansion {
    of: TypeId,
    partition: PartitionId,
    /// Where it is there, unless it is a root.
    present: Option<Meanings>,
    /// Its cells with any element. Each element has its own cells, and this ties them to the node's.
    with_elements: Context,
}

impl<X> Default for Gathering<X> {
    fn default() -> Self {
        Self {
            groups: IndexSet::default(),
            facts: SmallVec::new(),
        }
    }
}

impl<T: Theory> Graph<T> {
    /// Runs `look` on each node that a merged node stands for, as from that node's alternative.
    fn each_share(&mut self, id: MergerId, mut look: impl FnMut(&mut Self, Share)) {
        let of = self.nodes[self.mergers[id].node].owner;
        for index in 0..self.mergers[id].shares.len() {
            let share = self.mergers[id].shares[index];
            let part = self.alternatives(of).branches[share.branch as usize].of;
            self.within(part, |graph| {
                let node = graph.open(share.node);
                look(graph, Share { node, ..share });
            });
        }
    }

    /// The facts that a merged node gets when it is touched.
    pub(in crate::graph) fn merged_facts(&mut self, id: MergerId) -> Entries<T::Fact> {
        let (mut gathering, mut unmet) = (Gathering::default(), Meanings::new());
        let mut deferred = IndexSet::<Deferral, FxBuildHasher>::default();
        self.each_share(id, |graph, share| {
            graph
                .contexts
                .work(graph.nodes[share.node].entries.len() / 2);
            for index in 0..graph.nodes[share.node].entries.len() {
                let entry = graph.nodes[share.node].entries[index];
                match Self::deferral_of(&entry) {
                    Some(deferral) => _ = deferred.insert(deferral),
                    None if entry.is(kind::EQUAL) => {}
                    None => graph.gather(share, &entry, &mut gathering),
                }
            }
            let own = graph
                .contexts
                .and(share.context, graph.nodes[share.node].unmet);
            let own = graph.prune(own);
            graph.include(&mut unmet, share.branch, own);
        });
        let partition = self.own_partition(id);
        self.nodes[self.mergers[id].node].unmet = self.exact_context(partition, unmet);
        let mut entries = self.merge_all(id, gathering);
        let defer = |(name, bit)| {
            Entry::new(
                Fact::Deferred(name, bit, id),
                Context::ALWAYS,
                OriginId::UNKNOWN,
            )
        };
        entries.extend(deferred.into_iter().map(defer));
        entries
    }

    /// The facts that a merged node has deferred.
    pub(in crate::graph) fn deferred_facts(
        &mut self,
        id: MergerId,
        deferral: Deferral,
    ) -> Entries<T::Fact> {
        let known = self.mergers[id]
            .fetched
            .iter()
            .filter(|own| own.0 == deferral);
        let known: Entries<_> = known.map(|own| own.1).collect();
        if !known.is_empty() {
            return known;
        }
        let mut gathering = Gathering::default();
        self.each_share(id, |graph, share| {
            let positions = match deferral {
                (Some(name), _) => graph.arcs(share.node, name),
                (None, bit) => graph.positions(share.node, 1 << bit),
            };
            for index in positions {
                let entry = graph.nodes[share.node].entries[index];
                graph.gather(share, &entry, &mut gathering);
            }
        });
        let mut entries = self.merge_all(id, gathering);
        if entries.is_empty() {
            entries.push(Entry::new(Fact::Defined, Context::NEVER, OriginId::UNKNOWN));
        }
        self.contexts.spend(2 * size_of_val(&entries[..]));
        (self.mergers[id].fetched).extend(entries.iter().map(|&own| (deferral, own)));
        entries
    }

    fn presence(&mut self, id: MergerId) -> Meanings {
        let mut present = Meanings::new();
        for index in 0..self.mergers[id].shares.len() {
            let share = self.mergers[id].shares[index];
            self.include(&mut present, share.branch, share.context);
        }
        present
    }

    /// That of its parent, if there is room.
    fn own_partition(&mut self, id: MergerId) -> PartitionId {
        let merger = &self.mergers[id];
        let (node, there) = (merger.node, merger.present);
        if let Some(parent) = merger
            .partition
            .filter(|&own| there.is_none() || !self.is_crowded(own))
        {
            return parent;
        }
        let (of, anchor, inside) = (
            self.nodes[node].owner,
            self.nodes[node].anchor,
            self.presence(id),
        );
        let own = self.partition_within(of, anchor, there.unwrap_or(Context::ALWAYS), inside);
        *self.mergers[id].partition.insert(own)
    }

    /// Takes a fact of one share, as far as it can still matter.
    fn gather(&mut self, share: Share, entry: &Entry<T::Fact>, gathering: &mut Gathering<T::Fact>) {
        let context = self.contexts.and(share.context, entry.context);
        if context.is_never() {
            return;
        }
        let spent = T::where_spent(self, share.node, entry.fact);
        let context = self.minus(context, spent);
        if context.is_never() {
            return;
        }
        let node = entry.fact.target().map_or(share.node, |own| self.find(own));
        // A node has one value for a feature. Of other targets it may have many, and those
        // of one anchor are likely to be alike.
        let key = match entry.fact {
            Fact::Unique(_) => (Fact::Unique(Token(0)), Anchor::default()),
            Fact::Feature(name, _) => (Fact::Feature(name, NodeId::new(0)), Anchor::default()),
            fact if fact.target().is_none() => (fact, Anchor::default()),
            fact => (fact.with_target(NodeId::new(0)), self.nodes[node].anchor),
        };
        self.contexts.work(1);
        gathering.facts.push(Gathered {
            group: gathering.groups.insert_full(key).0,
            share: Share {
                node,
                context,
                ..share
            },
            origin: entry.origin,
        });
    }

    fn merge_all(&mut self, id: MergerId, gathering: Gathering<T::Fact>) -> Entries<T::Fact> {
        let (Gathering { groups, mut facts }, mut entries) = (gathering, Entries::new());
        let Some(partition) = self.mergers[id].partition.filter(|_| !facts.is_empty()) else {
            return entries;
        };
        let elements = facts
            .iter()
            .filter(|own| groups[own.group].0.kind() & T::ELEMENTS != 0);
        let expansion = Expansion {
            of: self.nodes[self.mergers[id].node].owner,
            partition,
            present: self.mergers[id].present.map(|_| self.presence(id)),
            with_elements: self.cells_around(partition, elements.map(|own| own.share)),
        };
        facts.sort_by_key(|own| own.group);
        for group in facts.chunk_by(|left, right| left.group == right.group) {
            let fact = match groups[group[0].group].0 {
                Fact::Unique(_) => Fact::Unique(self.token()),
                fact => fact,
            };
            self.merge_group(&expansion, fact, group, &mut entries);
        }
        entries
    }

    fn exact_context(&mut self, partition: PartitionId, meanings: Meanings) -> Context {
        let context = self.merged_context(partition, meanings);
        self.contexts
            .and(context, self.partitions[partition].domain)
    }

    fn merge_group(
        &mut self,
        expansion: &Expansion,
        fact: Fact<T::Fact>,
        group: &[Gathered],
        entries: &mut Entries<T::Fact>,
    ) {
        let of = expansion.of;
        let is_element = fact.kind() & T::ELEMENTS != 0 && !self.alternatives(of).is_small;
        let first_fresh = self.nodes.next_idx();
        let inherited = (!is_element).then_some(expansion.partition);
        let mut taken = Context::NEVER;
        for (target, mut meanings) in self.targets(of, fact, group, inherited) {
            let fresh = target.filter(|&own| own >= first_fresh);
            let present = expansion.present.as_ref().filter(|_| Self::is_inert(fact));
            let mut exact = None;
            if is_element {
                let partition =
                    self.partition_of_elements(of, self.nodes[group[0].share.node].anchor);
                let own = self.merged_context(partition, meanings.clone());
                exact = Some(self.contexts.and(own, expansion.with_elements));
            } else if present.is_none() || fresh.is_some() {
                exact = Some(self.exact_context(expansion.partition, meanings.clone()));
            }
            if let Some(&Source::Alternatives(merger)) =
                fresh.and_then(|own| self.nodes[own].source.as_ref())
            {
                self.mergers[merger].present = exact;
            }
            let mut context = match (present, exact) {
                (None, Some(exact)) => exact,
                (Some(present), _) if self.widen(of, &mut meanings, present) => Context::ALWAYS,
                _ => self.merged_context(expansion.partition, meanings),
            };
            if let Fact::Feature(..) = fact {
                // Even where cells have run out, heirs must not take two values for one.
                (context, taken) = (
                    self.contexts.minus(context, taken),
                    self.contexts.or(context, taken),
                );
            }
            let fact = target.map_or(fact, |target| fact.with_target(target));
            entries.push(Entry::new(fact, context, group[0].origin));
        }
    }

    fn partition_of_elements(&mut self, of: TypeId, anchor: Anchor) -> PartitionId {
        let known = self.alternatives(of).elements.get(&anchor).copied();
        let partition = known.unwrap_or_else(|| self.partition(of, anchor, None));
        self.alternatives_mut(of).elements.insert(anchor, partition);
        partition
    }

    fn is_inert(fact: Fact<T::Fact>) -> bool {
        let own = kind::FEATURE | kind::DEFINED | kind::COMPLEX | kind::VALUE | kind::UNIQUE;
        fact.kind() & (own | kind::SHARED | kind::EXCLUDES | kind::ABSENT | T::INERT) != 0
    }

    /// The merged nodes that a group of facts leads to, if any, each with where it does.
    fn targets(
        &mut self,
        of: TypeId,
        fact: Fact<T::Fact>,
        group: &[Gathered],
        partition: Option<PartitionId>,
    ) -> SmallVec<[(Option<NodeId>, Meanings); 1]> {
        let mut found = SmallVec::<[(Option<NodeId>, Meanings); 1]>::new();
        let first_fresh = self.nodes.next_idx();
        for own in group.iter().map(|own| own.share) {
            let places = match fact.target() {
                Some(_) => self.places(of, own, &found, (first_fresh, partition)),
                None => SmallVec::from_slice(&[(None, own.context)]),
            };
            for (target, context) in places {
                let place = found.iter().position(|known| known.0 == target);
                let place = place.unwrap_or_else(|| {
                    found.push((target, Meanings::new()));
                    found.len() - 1
                });
                self.include(&mut found[place].1, own.branch, context);
            }
        }
        found
    }
}
