//! A *hub* is a node that is equal to many others, each in some readings, as a filler is to its gaps.
//!
//! If it took their values for a feature as they come, every two of those would be made equal. So
//! it gets a value of its own, to which each of them is equal.

use super::{Entry, Fact, Graph, NodeId, Site, Theory, kind};
use crate::{Context, Symbol};

/// A node with fewer equalities is no hub.
const MIN_SPOKES: usize = 8;

/// So many values that a feature has in some of the same readings are made equal pair by pair.
const MAX_RIVALS: usize = 2;

impl<T: Theory> Graph<T> {
    /// Lets the feature lead to `value`. Where many equations name it, it leads to a hub instead.
    pub(super) fn give_value(&mut self, from: NodeId, name: Symbol, value: NodeId, site: Site) {
        let Site { context, origin } = site;
        if !context.is_constant() && self.may_reshape() {
            let mut rivals = self.values_of(from, name);
            rivals.retain(|own| self.contexts.overlap(own.1, context));
            if rivals.len() >= MAX_RIVALS {
                let hub = self.follow(from, name, context);
                return self.equate(hub, value, context);
            }
        }
        self.add(from, Fact::Feature(name, value), context, origin);
    }

    /// Lets `node` receive the feature that `passed` has or defers, if it is a hub.
    pub(super) fn receive_at_hub(&mut self, node: NodeId, passed: &Entry<T::Fact>) -> bool {
        let (Fact::Feature(name, _) | Fact::Deferred(Some(name), ..)) = passed.fact else {
            return false;
        };
        let node = self.open(node);
        // On a cycle, each new value would get another.
        if self.nodes[node].entries.len() < MIN_SPOKES
            || self.listed(node, kind::EQUAL).len() < MIN_SPOKES
            || self.hub_values.contains(&node)
            || self.clashes.is_some()
        {
            return false;
        }
        let has_rival = self.named(node, name).into_iter().any(|index| {
            let other = self.nodes[node].entries[index];
            other.fact != passed.fact && self.contexts.overlap(other.context, passed.context)
        });
        if !has_rival {
            return false;
        }
        let arcs = match passed.fact {
            Fact::Feature(..) => smallvec::smallvec![*passed],
            _ => self.facts_for(passed),
        };
        for arc in arcs {
            let (first_new, value) = (self.nodes.next_idx(), arc.fact.target().unwrap_or(node));
            let own = self.follow(node, name, Context::ALWAYS);
            self.hub_values.extend((own >= first_new).then_some(own));
            self.equate(own, value, arc.context);
        }
        true
    }
}
