//! Steps to an element or a parent, which wait until all of those are known.

use super::{Place, Waiting, is_universal};
use crate::Movement;
use crate::context::Context;
use crate::graph::{Fact, Graph, NodeId};

impl Graph<'_> {
    /// The targets of the node's facts that pass `test`, each in the readings where it is new.
    pub(super) fn neighbours(
        &mut self,
        walk: &Waiting,
        test: impl Fn(Fact) -> bool,
    ) -> Vec<(NodeId, Context)> {
        let mut found: Vec<(NodeId, Context)> = Vec::new();
        for entry in self.entries(walk.node) {
            let Some(node) = entry.fact.target().filter(|_| test(entry.fact)) else {
                continue;
            };
            let mut context = self.contexts.and(walk.context, entry.context);
            for &(earlier, there) in &found {
                let same = self.where_same(earlier, node);
                let repeated = self.contexts.and(same, there);
                context = self.contexts.minus(context, repeated);
            }
            if !context.is_never() {
                found.push((node, context));
            }
        }
        found
    }

    pub(super) fn go_to_neighbour(&mut self, walk: &Waiting, place: &Place, index: usize) {
        let step = &place.steps()[index];
        let mut found = self.neighbours_along(walk, step.movement);
        if !is_universal(place) && step.movement == Movement::IntoSet {
            // If every member in sight clashes, a reading must be left to ask for the hidden ones.
            let hides = self.where_any(walk.node, |fact| matches!(fact, Fact::MembersSealed(..)));
            found.extend((!hides.is_never()).then_some((walk.node, Context::NEVER)));
        }
        if !is_universal(place) && found.is_empty() {
            return self.give_up(walk);
        }
        for (&(node, present), taken) in found.iter().zip(self.share(walk, place, found.len())) {
            if !is_universal(place) {
                let absent = self.contexts.minus(taken, present);
                self.give_up(&walk.at(walk.node, absent));
            }
            let mut onward = walk.at(node, self.contexts.and(taken, present));
            let ends = match step.movement {
                Movement::IntoSet => [walk.node, node],
                _ => [node, walk.node],
            };
            let next = self.cross(&mut onward, place, step, ends);
            self.stand(onward, &next);
        }
    }

    fn neighbours_along(&mut self, walk: &Waiting, movement: Movement) -> Vec<(NodeId, Context)> {
        let feature = match movement {
            Movement::Up(feature) => feature,
            Movement::OutOfSet => {
                return self.neighbours(walk, |fact| matches!(fact, Fact::Parent(None, _)));
            }
            _ => {
                self.note_members_wanted(walk);
                return self.neighbours(walk, |fact| matches!(fact, Fact::Member(_)));
            }
        };
        let is_parent = |fact| matches!(fact, Fact::Parent(name, _) if name == Some(feature));
        let mut parents = self.neighbours(walk, is_parent);
        let defined = self.where_has(walk.node, Fact::Defined);
        for (parent, context) in &mut parents {
            *context = self.contexts.and(*context, defined);
            if self.distributes(feature) {
                let is_set = self.where_has(*parent, Fact::Set);
                *context = self.contexts.minus(*context, is_set);
            }
        }
        parents
    }

    /// The walk has no way on. That is judged with the other unmet checks.
    fn give_up(&mut self, walk: &Waiting) {
        self.add(walk.node, Fact::DeadEnd, walk.context, walk.origin);
    }
}
