//! Facts that stay in an edge's alternatives until something asks for them.
//!
//! A deferred fact goes wherever the facts themselves would: into an heir's copy, through a merge,
//! along an equality. It is fetched when a query or a rule needs its kind, or its feature.

use super::index::Positions;
use super::rules::must_meet;
use super::{Entry, Fact, Graph, Kinds, NodeId, Theory, kind};
use crate::{Symbol, with_stack};

/// The name of a feature, if it is one, and the bit of a kind.
pub(super) type Deferral = (Option<Symbol>, u8);

impl<T: Theory> Graph<T> {
    /// What a merged node defers in place of this entry, if anything.
    #[inline]
    pub(super) fn deferral_of(entry: &Entry<T::Fact>) -> Option<Deferral> {
        let bit = entry.kind().trailing_zeros() as u8;
        match entry.fact {
            Fact::Deferred(name, bit, _) => Some((name, bit)),
            Fact::Feature(name, _) => Some((Some(name), bit)),
            _ => entry.is(T::DEFERRED).then_some((None, bit)),
        }
    }

    /// Gives this very node its deferred facts of these kinds. What it says stays the same, so the
    /// node may be one of a finished type.
    #[inline]
    pub fn fetch(&mut self, node: NodeId, kinds: Kinds) {
        let own = self.nodes[node].kinds;
        if own & kind::DEFERRED != 0 && own & kinds & (kind::FEATURE | T::DEFERRED) != 0 {
            for index in self.listed(node, kind::DEFERRED) {
                if self.nodes[node].entries[index].kinds() & kinds & !kind::DEFERRED != 0 {
                    self.fetch_entry(node, index);
                }
            }
        }
    }

    /// The same, as far as `news` will meet them.
    #[inline]
    pub(super) fn fetch_partners(&mut self, node: NodeId, kinds: Kinds, news: &Entry<T::Fact>) {
        let own = self.nodes[node].kinds;
        if own & kind::DEFERRED == 0 || own & kinds & (kind::FEATURE | T::DEFERRED) == 0 {
            return;
        }
        for index in self.listed(node, kind::DEFERRED) {
            let other = self.nodes[node].entries[index];
            if let Fact::Deferred(name, bit, _) = other.fact
                && kinds >> bit & 1 != 0
                && must_meet(news, &other)
                && self.theory.partners(1 << bit, name, news.kind()) & news.kind() != 0
                && self.contexts.overlap(news.context, other.context)
            {
                self.fetch_entry(node, index);
            }
        }
    }

    /// These positions, with those of the facts themselves in place of the deferred ones.
    pub(super) fn fetch_among(&mut self, node: NodeId, mut positions: Positions) -> Positions {
        let end = self.nodes[node].entries.len();
        positions.retain(|&mut index| {
            let is_deferred = self.nodes[node].entries[index].is(kind::DEFERRED);
            if is_deferred {
                self.fetch_entry(node, index);
            }
            !is_deferred
        });
        positions.extend(end..self.nodes[node].entries.len());
        positions
    }

    fn fetch_entry(&mut self, node: NodeId, index: usize) {
        let deferred = self.nodes[node].entries[index];
        if !deferred.is_fetched {
            self.nodes[node].entries[index].is_fetched = true;
            let facts = self.facts_for(&deferred);
            self.contexts.spend(2 * size_of_val(&facts[..]));
            self.nodes[node].entries.extend(facts);
        }
    }

    pub(super) fn facts_for(
        &mut self,
        deferred: &Entry<T::Fact>,
    ) -> smallvec::SmallVec<[Entry<T::Fact>; 2]> {
        let Fact::Deferred(name, bit, merger) = deferred.fact else {
            return smallvec::SmallVec::new();
        };
        let mut facts = with_stack(|| self.deferred_facts(merger, (name, bit)));
        facts.retain(|entry| {
            entry.context = self.contexts.and(entry.context, deferred.context);
            (entry.is_received, entry.is_moved) = (deferred.is_received, deferred.is_moved);
            !entry.context.is_never()
        });
        facts
    }

    /// Deferred facts that come to a node stay so, unless it has something for them to meet.
    pub(super) fn confront_deferred(&mut self, node: NodeId, news: &Entry<T::Fact>) {
        let Fact::Deferred(name, bit, _) = news.fact else {
            return;
        };
        let partners = self.theory.partners(1 << bit, name, self.nodes[node].kinds);
        let mut others = self.listed(
            node,
            partners
                | if partners & self.nodes[node].kinds == 0 {
                    0
                } else {
                    kind::DEFERRED
                },
        );
        others.retain(|&mut index| self.nodes[node].entries[index].kinds() & partners != 0);
        if let Some(name) = name {
            others.extend(self.named(node, name));
        }
        let is_needed = others.into_iter().any(|index| {
            let other = self.nodes[node].entries[index];
            let is_other = other.fact != news.fact && !other.is_fetched && must_meet(news, &other);
            is_other && self.contexts.overlap(news.context, other.context)
        });
        if !is_needed {
            return self.meet_each(node, news, kind::EQUAL);
        }
        for entry in self.facts_for(news) {
            self.confront(node, &entry);
        }
    }
}
