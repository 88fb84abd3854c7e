//! The order in which the schemata of a forest are unified: heads first.
//!
//! Without its verb, a row of phrases can share out the grammatical functions in countless ways.
//! Unification is commutative, so the plan starts from the verb and adds the phrases to it.
//! Elsewhere a stage is just an edge, and its steps are the edge's alternatives.

use std::ops::Range;

use rustc_hash::FxHashMap;
use zweig_unify::{Budget, LimitHit};

use super::traits::{Order, Traits};
use super::{BOUNDARY, NONE, Schemata};
use crate::{Alternative, EdgeId};

/// One way to reach a stage.
#[derive(Clone, Copy)]
pub(super) struct Step {
    /// The stages of the rule so far and of the daughter.
    pub parts: [u32; 2],
    /// The alternative of the forest that it takes, or `NONE` or `BOUNDARY`.
    pub alternative: u32,
    /// If not, the types of the first part pass through.
    pub unifies: bool,
}

impl Step {
    fn passing(stage: u32, alternative: u32) -> Self {
        Self {
            parts: [stage, NONE],
            alternative,
            unifies: false,
        }
    }

    fn unifying(parts: [u32; 2], alternative: u32) -> Self {
        Self {
            parts,
            alternative,
            unifies: true,
        }
    }
}

#[derive(Default)]
pub(super) struct Plan {
    /// Ranges of `steps`. A stage comes after its parts.
    pub stages: Vec<Range<u32>>,
    pub steps: Vec<Step>,
    pub roots: Vec<u32>,
}

impl Plan {
    pub fn new(schemata: &Schemata<'_>, budget: &Budget) -> Result<Self, LimitHit> {
        let mut planner = Planner {
            schemata,
            budget,
            traits: Traits::new(schemata),
            plan: Self::default(),
            alone: vec![NONE; schemata.forest.edges.len()],
            added: FxHashMap::default(),
            boundaries: FxHashMap::default(),
            pending: Vec::new(),
        };
        for &root in &schemata.forest.roots {
            let stage = planner.stage(NONE, root)?;
            planner.plan.roots.push(stage);
        }
        Ok(planner.plan)
    }

    fn push(&mut self, steps: impl IntoIterator<Item = Step>) -> u32 {
        let first = self.steps.len() as u32;
        self.steps.extend(steps);
        self.stages.push(first..self.steps.len() as u32);
        self.stages.len() as u32 - 1
    }
}

struct Planner<'a> {
    schemata: &'a Schemata<'a>,
    budget: &'a Budget,
    traits: Traits,
    plan: Plan,
    /// Per edge, its stage without a base.
    alone: Vec<u32>,
    added: FxHashMap<(u32, EdgeId), u32>,
    boundaries: FxHashMap<u32, u32>,
    /// The steps of the stages that are being made.
    pending: Vec<Step>,
}

impl Planner<'_> {
    /// The stage that adds all of `edge` to the stage `base`, which may be `NONE`.
    #[inline]
    fn stage(&mut self, base: u32, edge: EdgeId) -> Result<u32, LimitHit> {
        let known = match base {
            NONE => self.alone[edge.0 as usize],
            _ => self.added.get(&(base, edge)).copied().unwrap_or(NONE),
        };
        match known {
            NONE => stacker::maybe_grow(64 << 10, 2 << 20, || self.new_stage(base, edge)),
            _ => Ok(known),
        }
    }

    fn new_stage(&mut self, base: u32, edge: EdgeId) -> Result<u32, LimitHit> {
        let first = self.pending.len();
        let alternatives = &self.schemata.forest.edges[edge.0 as usize].alternatives;
        for alternative in alternatives.clone() {
            if !self.schemata.is_banned(alternative as usize) {
                let step = self.step(base, alternative)?;
                self.pending.push(step);
            }
        }
        let stage = self.plan.push(self.pending.drain(first..));
        match base {
            NONE => self.alone[edge.0 as usize] = stage,
            _ => _ = self.added.insert((base, edge), stage),
        }
        if stage.is_multiple_of(256) {
            let bytes = size_of_val(&self.plan.steps[..]) + 32 * self.plan.stages.len();
            self.budget.check(bytes)?;
        }
        Ok(stage)
    }

    fn step(&mut self, base: u32, alternative: u32) -> Result<Step, LimitHit> {
        let (before, daughter) = match self.schemata.forest.alternatives[alternative as usize] {
            Alternative::Daughter {
                before, daughter, ..
            } => (before, daughter),
            Alternative::Rule(partial) => {
                return Ok(Step::passing(self.stage(base, partial)?, alternative));
            }
            Alternative::Word(_) | Alternative::Empty => {
                return Ok(Step::unifying([base, NONE], alternative));
            }
        };
        let order = self.traits.order(alternative);
        if let (Order::HeadFirst, Some(before), NONE) = (order, before, base) {
            let head = Step::unifying([NONE, self.stage(NONE, daughter)?], alternative);
            let head = self.plan.push([head]);
            return Ok(Step::passing(self.stage(head, before)?, NONE));
        }
        let has_head = base != NONE || before.is_some_and(|edge| self.traits.is_headed(edge));
        let so_far = before.map_or(Ok(base), |before| self.stage(base, before))?;
        if order == Order::Field && has_head {
            return self.add_field(so_far, daughter, alternative);
        }
        let parts = [so_far, self.stage(NONE, daughter)?];
        Ok(Step::unifying(parts, alternative))
    }

    fn add_field(&mut self, base: u32, field: EdgeId, alternative: u32) -> Result<Step, LimitHit> {
        let boundary = (self.boundaries.entry(base))
            .or_insert_with(|| self.plan.push([Step::passing(base, BOUNDARY)]));
        let boundary = *boundary;
        let annotation = self.schemata.of(alternative as usize);
        Ok(Step {
            parts: [self.stage(boundary, field)?, NONE],
            alternative,
            // `^=!` alone has nothing left to say.
            unifies: annotation
                .is_some_and(|own| own.statements().len() > 1 || !own.arities().is_empty()),
        })
    }
}
