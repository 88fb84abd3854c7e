//! Walks into a set that mothers could still add to.
//!
//! Few do, and a walk that waits for them keeps all its ways open up to the root. So it goes
//! ahead, and leaves a seal on the set that a later element touches.

use super::{Waiting, WaitsFor, is_universal};
use crate::Movement;
use crate::context::Context;
use crate::graph::{Elements, Fact, Graph, NodeId, Penalty};

impl Waiting {
    fn waits_for_elements(&self) -> Option<Elements> {
        match &self.waits_for {
            WaitsFor::Shape(_) => Some(Elements::Conjuncts),
            WaitsFor::Neighbours(place, step) => {
                (place.steps()[*step].movement == Movement::IntoSet).then_some(Elements::Members)
            }
            _ => None,
        }
    }
}

impl Graph<'_> {
    /// Goes on with the walks that wait for more elements, unless they `must_wait` for those of
    /// that kind. Tells whether there were any.
    pub fn hasten(&mut self, mut must_wait: impl FnMut(Elements) -> bool) -> bool {
        // Walks down go first, since they may add the members that others look for.
        for kind in [Elements::Conjuncts, Elements::Members] {
            let mut released = Vec::new();
            for index in 0..self.waiting.len() {
                if self.waiting[index].waits_for_elements() == Some(kind) {
                    let settled = self.where_elements_are_settled(self.waiting[index].node);
                    let ready = self.contexts.and(settled, self.waiting[index].context);
                    if !ready.is_never() && !must_wait(kind) {
                        released.extend(self.release(index, ready));
                    }
                }
            }
            if !released.is_empty() {
                released.iter().for_each(|walk| self.go_ahead(walk, kind));
                return true;
            }
        }
        false
    }

    /// Where it is a set whose elements cannot turn out to be sets, or to be one.
    fn where_elements_are_settled(&mut self, set: NodeId) -> Context {
        let mut settled = self.where_has(set, Fact::Set);
        for entry in self.entries(set) {
            if let Fact::Conjunct(element) = entry.fact {
                let known = self.where_any(element, |f| matches!(f, Fact::Predicated | Fact::Set));
                let unknown = self.contexts.minus(entry.context, known);
                settled = self.contexts.minus(settled, unknown);
            }
        }
        settled
    }

    fn go_ahead(&mut self, walk: &Waiting, kind: Elements) {
        match &walk.waits_for {
            WaitsFor::Neighbours(place, step) if !is_universal(place) => {
                // If every member that is there clashes, a reading must be left to meet the next.
                let ways = self.alternatives(2, walk.context);
                self.penalties.push((ways[1], Penalty::Doom));
                self.seal_elements(walk.node, kind, ways[1]);
                self.go_to_neighbour(&walk.at(walk.node, ways[0]), place, *step);
            }
            _ => {
                self.seal_elements(walk.node, kind, walk.context);
                self.go_on_closed(walk);
            }
        }
    }

    fn seal_elements(&mut self, set: NodeId, kind: Elements, context: Context) {
        let walked = self.where_any(
            set,
            |fact| matches!(fact, Fact::Walked(own, _) if own == kind),
        );
        let first = self.contexts.minus(context, walked);
        let token = self.tokens(1).start;
        self.add(set, Fact::Walked(kind, token), first, 0);
        self.note_visited(set, kind, first);
    }

    /// Notes which elements the set has as yet.
    pub(in crate::graph) fn note_visited(&mut self, set: NodeId, kind: Elements, context: Context) {
        for entry in self.entries(set) {
            if let Some(element) = entry.fact.element(kind) {
                let both = self.contexts.and(context, entry.context);
                self.add(set, Fact::Visited(kind, element), both, 0);
            }
        }
    }

    /// Where the element was in the set when the first walk came.
    pub fn where_visited(&mut self, set: NodeId, kind: Elements, element: NodeId) -> Context {
        let mut visited = Context::NEVER;
        for entry in self.entries(set) {
            if let Fact::Visited(own, node) = entry.fact
                && own == kind
            {
                let same = self.where_equal(node, element);
                let both = self.contexts.and(entry.context, same);
                visited = self.contexts.or(visited, both);
            }
        }
        visited
    }
}
