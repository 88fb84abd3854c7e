//! The constraints that are read off a closed graph: inequality, and LFG's checks.

use super::{Entry, Fact, Flow, Graph, NodeId};
use crate::Symbol;
use crate::budget::LimitHit;
use crate::context::Context;

/// A check that is not met so far.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Violation {
    pub node: NodeId,
    /// The check, in the context where it is unmet. A feature stands for its own coherence.
    pub entry: Entry,
}

impl Graph<'_> {
    /// Propagates, and goes on with waiting constraints, until nothing more follows.
    pub fn close(&mut self) -> Result<(), LimitHit> {
        self.propagate()?;
        while !self.is_dead() && self.wake_ready() {
            self.propagate()?;
        }
        Ok(())
    }

    /// Records a clash wherever two nodes that must differ are the same.
    pub fn check_inequalities(&mut self) {
        for node in self.node_ids() {
            let mut index = 0;
            while let Some(entry) = self.entry(node, index) {
                index += 1;
                if let Fact::Distinct(other) = entry.fact {
                    let same = self.where_same(node, other);
                    let both = self.contexts.and(entry.context, same);
                    self.clash(node, both, [entry; 2]);
                }
            }
        }
    }

    /// Where the check `fact` on `node` is met.
    pub fn where_met(&mut self, node: NodeId, fact: Fact) -> Context {
        let sorts = &self.signature.sorts;
        match fact {
            Fact::MustExist | Fact::Argument | Fact::ArgumentForm => {
                self.where_has(node, Fact::Defined)
            }
            Fact::MustBe(sort) => self.where_any(
                node,
                |known| matches!(known, Fact::Value(name) if sorts.subsumes(sort, name)),
            ),
            Fact::MustEqual(other) => self.where_same(node, other),
            _ => Context::NEVER,
        }
    }

    /// Where `node` has passed its checks on to copies in a set's elements.
    fn where_distributed(&mut self, node: NodeId) -> Context {
        let mut distributed = Context::NEVER;
        for entry in self.entries(node) {
            if let Fact::Flows(Flow::Distribution, copy) = entry.fact {
                let equal = self.where_equal(node, copy);
                let copied = self.contexts.minus(entry.context, equal);
                distributed = self.contexts.or(distributed, copied);
            }
        }
        distributed
    }

    /// Where, within `context`, the governable `feature` would be incoherent on `node`.
    fn where_ungoverned(&mut self, node: NodeId, feature: Symbol, context: Context) -> Context {
        let mut excused = self.where_has(node, Fact::Governs(feature));
        if !self.contexts.implies(context, excused) && self.distributes(feature) {
            let is_set = self.where_has(node, Fact::Set);
            excused = self.contexts.or(excused, is_set);
        }
        self.contexts.minus(context, excused)
    }

    /// Where it is certain what `node` governs, since it has its semantic form.
    pub fn where_government_is_known(&mut self, node: NodeId) -> Context {
        if self.needs.governs_from_afar {
            return Context::NEVER;
        }
        self.where_has(node, Fact::Predicated)
    }

    /// Rules out the readings in `context` where `feature` can no longer be coherent on `node`.
    pub(super) fn forbid_ungoverned(&mut self, node: NodeId, feature: Symbol, context: Context) {
        if (self.signature.governable)(feature) && !self.explains {
            let known = self.where_government_is_known(node);
            let context = self.contexts.and(context, known);
            let ungoverned = self.where_ungoverned(node, feature, context);
            self.verdicts.push(ungoverned);
        }
    }

    /// Every check that fails unless more is added.
    pub fn violations(&mut self) -> Vec<Violation> {
        let mut found = Vec::new();
        for node in self.node_ids() {
            let mut index = 0;
            while let Some(mut entry) = self.entry(node, index) {
                index += 1;
                entry.context = self.where_violated(node, entry);
                if !entry.context.is_never() {
                    found.push(Violation { node, entry });
                }
            }
        }
        for waiting in self.waiting.iter().filter(|waiting| waiting.must_finish()) {
            let entry = Entry {
                fact: Fact::DeadEnd,
                context: waiting.context,
                origin: waiting.origin,
            };
            let node = self.find(waiting.node);
            found.push(Violation { node, entry });
        }
        found
    }

    fn where_violated(&mut self, node: NodeId, entry: Entry) -> Context {
        let unmet = match entry.fact {
            Fact::DeadEnd => return entry.context,
            Fact::Feature(name, value) if (self.signature.governable)(name) => {
                let defined = self.where_has(value, Fact::Defined);
                let present = self.contexts.and(entry.context, defined);
                self.where_ungoverned(node, name, present)
            }
            fact if fact.is_check() => {
                let met = self.where_met(node, fact);
                self.contexts.minus(entry.context, met)
            }
            _ => return Context::NEVER,
        };
        if unmet.is_never() {
            return unmet;
        }
        let distributed = self.where_distributed(node);
        self.contexts.minus(unmet, distributed)
    }
}
