//! Where a check that is still unmet becomes a nogood.
//!
//! Exactness rests on one rule: **in each reading, a node's checks are judged on its last copy.**
//! A type cannot know whether an heir will meet a check, since it is finished first. But an heir
//! can change a node only by taking it over, and then she works out its unmet checks anew. So once
//! all types are made, each unmet check is handed up for as long as some heir takes its node over,
//! and becomes a nogood of the first type above which none does.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::{Graph, NodeId, Theory, TypeId};
use crate::Context;

/// For each type, in order, the nodes with unmet checks that it leaves to its heirs.
type HandedUp = IndexVec<TypeId, Vec<NodeId>>;

impl<T: Theory> Graph<T> {
    /// Turns unmet checks into nogoods. No type may be made after this.
    pub fn settle(&mut self) {
        let mut handed_up: HandedUp = self.types.iter().map(|_| Vec::new()).collect();
        for of in self.types.indices().rev() {
            let mut own = std::mem::take(&mut handed_up[of]);
            own.sort_unstable();
            own.dedup();
            self.contexts.spend(64 + 16 * own.len());
            if self.types[of].alternatives.is_some() {
                self.ask_alternatives(of, &own, &mut handed_up);
            } else if !self.types[of].is_dead {
                self.ask_parts(of, &own, &mut handed_up);
            }
            handed_up[of] = own;
        }
        for of in self.types.indices() {
            if self.contexts.status().is_err() {
                break;
            } else if self.types[of].alternatives.is_some() {
                self.settle_alternatives(of, &handed_up);
            } else if !self.types[of].is_dead {
                self.settle_combination(of, &handed_up);
            }
        }
        self.simplify();
    }

    fn ask_parts(&self, of: TypeId, asked: &[NodeId], handed_up: &mut HandedUp) {
        let own = &self.types[of];
        let taken_over = own.copies.iter().map(|copy| &copy.0);
        for &node in asked.iter().chain(taken_over) {
            let (anchor, owner) = (self.nodes[node].anchor, self.nodes[node].owner);
            if owner != of && !self.nodes[node].unmet.is_never() {
                handed_up[self.part_with(of, owner, anchor)].push(node);
            }
        }
    }

    /// The part that has the type `owner` in it, with a node at this anchor.
    fn part_with(&self, of: TypeId, owner: TypeId, anchor: crate::Anchor) -> TypeId {
        let own = &self.types[of];
        match own.parts[..] {
            [left, _] if anchor < own.border => left,
            [left, _] if anchor == own.border && self.contains(left, owner, anchor) => left,
            _ => own.parts.last().copied().unwrap_or(of),
        }
    }

    fn contains(&self, mut of: TypeId, owner: TypeId, anchor: crate::Anchor) -> bool {
        while of > owner && !self.types[of].parts.is_empty() {
            of = crate::with_stack(|| self.part_with(of, owner, anchor));
        }
        of == owner
    }

    fn ask_alternatives(&mut self, of: TypeId, asked: &[NodeId], handed_up: &mut HandedUp) {
        if asked.is_empty() {
            return;
        }
        let mut seen = 0;
        for alternative in &self.alternatives(of).branches {
            seen += alternative.merged.len();
            for (&node, merged) in &alternative.merged {
                let is_asked = |own: &(NodeId, Context)| asked.binary_search(&own.0).is_ok();
                if !self.nodes[node].unmet.is_never() && merged.iter().any(is_asked) {
                    handed_up[alternative.of].push(node);
                }
            }
        }
        self.contexts.work(seen);
    }

    fn settle_combination(&mut self, of: TypeId, handed_up: &HandedUp) {
        let own = &self.types[of];
        let of_parts = own.parts.iter().flat_map(|&part| &handed_up[part]);
        let is_last = |&&node: &&NodeId| {
            !self.nodes[node].unmet.is_never()
                && handed_up[of].binary_search(&node).is_err()
                && (own.copies.binary_search_by_key(&node, |copy| copy.0)).is_err()
        };
        let last = own.nodes.iter().chain(of_parts).filter(is_last);
        let unmet: Vec<_> = last.map(|&node| self.nodes[node].unmet).collect();
        self.contexts.spend(16 * unmet.len());
        self.types[of].nogoods.extend(unmet);
    }

    fn settle_alternatives(&mut self, of: TypeId, handed_up: &HandedUp) {
        for branch in 0..self.alternatives(of).branches.len() {
            let alternative = &mut self.alternatives_mut(of).branches[branch];
            let (part, merged) = (alternative.of, std::mem::take(&mut alternative.merged));
            let nogoods = handed_up[part].iter().filter_map(|&node| {
                let unmet = self.unmet_here(node, &merged, &handed_up[of]);
                (!unmet.is_never()).then_some(unmet)
            });
            let nogoods = nogoods.collect();
            let alternative = &mut self.alternatives_mut(of).branches[branch];
            (alternative.merged, alternative.nogoods) = (merged, nogoods);
        }
    }

    /// Where an alternative's node has unmet checks that no merged node hands up.
    fn unmet_here(
        &mut self,
        node: NodeId,
        merged: &FxHashMap<NodeId, super::queries::Spread>,
        handed_up: &[NodeId],
    ) -> Context {
        let merged = merged.get(&node).into_iter().flatten();
        let passed = merged.filter(|own| handed_up.binary_search(&own.0).is_ok());
        let unmet = self.nodes[node].unmet;
        passed.fold(unmet, |rest, own| self.contexts.minus(rest, own.1))
    }

    /// The nogoods that settlement has given one alternative of a type.
    pub fn nogoods_of_branch(&self, of: TypeId, branch: u32) -> &[Context] {
        &self.alternatives(of).branches[branch as usize].nogoods
    }
}
