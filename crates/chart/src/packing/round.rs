//! One pass over the plan, in which each stage shows what its mothers are known to touch.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use zweig_unify::{
    Budget, Combiner, Description, Exposure, Exposures, Interface, LimitHit, Outlook, Parts,
};

use super::plan::{Plan, Step};
use super::{Link, NONE, Packing, Schemata, Slot};

/// An interface that occurs in this round.
struct Known {
    interface: Interface,
    /// The last slot that has it.
    slot: u32,
}

/// A combination of this round.
#[derive(Clone)]
struct Combined {
    combination: u32,
    /// A range of [`Round::outcomes`].
    outcomes: Range<u32>,
    /// What more it wants to see of each part.
    wanted: [Exposure; 2],
}

pub(super) struct Round<'a> {
    combiner: &'a mut Combiner,
    budget: &'a Budget,
    packing: Packing,
    known: Vec<Known>,
    known_by_id: FxHashMap<u32, u32>,
    /// Per slot, an index into `known`.
    interfaces: Vec<u32>,
    combined: FxHashMap<([u32; 2], u64, Exposures), Combined>,
    outcomes: Vec<u32>,
    slots_of: Vec<Range<u32>>,
    /// The first slot of the stage at hand.
    first_slot: u32,
    steps: u32,
    /// Per stage, what it shows.
    shown: &'a [Exposure],
    /// Per stage, the same with what its mothers have asked of it in this round.
    asked: Vec<Exposure>,
    /// Per step of the plan, whether it has given a link.
    fruitful: Vec<bool>,
}

impl<'a> Round<'a> {
    /// Also gives what each stage should have shown. If that is more than it did, the packing is void.
    pub fn run(
        schemata: &Schemata<'_>,
        plan: &Plan,
        outlook: Outlook,
        shown: &'a [Exposure],
        combiner: &'a mut Combiner,
        budget: &'a Budget,
    ) -> Result<(Packing, Vec<Exposure>), LimitHit> {
        let mut round = Self::new(outlook, shown, combiner, budget);
        for stage in &plan.stages {
            let first_link = round.packing.links.len() as u32;
            for &step in &plan.steps[stage.start as usize..stage.end as usize] {
                let links = round.packing.links.len();
                round.link(schemata, step)?;
                round.fruitful.push(round.packing.links.len() > links);
            }
            round.finish_stage(first_link);
        }
        round.close(&plan.roots)?;
        round.widen(plan);
        Ok((round.packing, round.asked))
    }

    fn new(
        outlook: Outlook,
        shown: &'a [Exposure],
        combiner: &'a mut Combiner,
        budget: &'a Budget,
    ) -> Self {
        Self {
            combiner,
            budget,
            packing: Packing {
                outlook,
                combinations: Vec::new(),
                slots: Vec::new(),
                links: Vec::new(),
                weights: Vec::new(),
            },
            known: Vec::new(),
            known_by_id: FxHashMap::default(),
            interfaces: Vec::new(),
            combined: FxHashMap::default(),
            outcomes: Vec::new(),
            slots_of: Vec::new(),
            first_slot: 0,
            steps: 0,
            asked: shown.to_vec(),
            fruitful: Vec::new(),
            shown,
        }
    }

    fn finish_stage(&mut self, first_link: u32) {
        let (links, slots) = (
            first_link..self.packing.links.len() as u32,
            &mut self.packing.slots,
        );
        for slot in &mut slots[self.first_slot as usize..] {
            slot.links = links.clone();
        }
        self.slots_of.push(self.first_slot..slots.len() as u32);
        self.first_slot = slots.len() as u32;
    }

    /// The slots of a part. A part that is not there has the one slot `NONE`.
    fn slots(&self, stage: u32) -> impl Iterator<Item = u32> + Clone + use<> {
        let slots = self.slots_of.get(stage as usize).cloned();
        slots.unwrap_or(0..0).chain((stage == NONE).then_some(NONE))
    }

    fn link(&mut self, schemata: &Schemata<'_>, step: Step) -> Result<(), LimitHit> {
        let ([before, daughter], alternative) = (step.parts, step.alternative);
        if !step.unifies {
            for slot in self.slots(before) {
                let interface = self.interfaces[slot as usize];
                self.push(interface, [slot, NONE], alternative, NONE, 0);
            }
            return Ok(());
        }
        let (description, daughters) = (schemata.of(alternative as usize), self.slots(daughter));
        let exposures = self.exposures(step.parts);
        for before in self.slots(before) {
            for daughter in daughters.clone() {
                let Combined {
                    combination,
                    outcomes,
                    wanted,
                } = self.combined([before, daughter], description, exposures)?;
                self.ask(step.parts, wanted);
                for (outcome, at) in (0..).zip(outcomes) {
                    let interface = self.outcomes[at as usize];
                    self.push(
                        interface,
                        [before, daughter],
                        alternative,
                        combination,
                        outcome,
                    );
                }
            }
        }
        Ok(())
    }

    /// Those of a step of the stage at hand.
    fn exposures(&self, parts: [u32; 2]) -> Exposures {
        let shown = |stage: usize| self.shown.get(stage).copied().unwrap_or_default();
        Exposures {
            parts: parts.map(|part| shown(part as usize)),
            own: shown(self.slots_of.len()),
        }
    }

    #[inline]
    fn ask(&mut self, parts: [u32; 2], wanted: [Exposure; 2]) {
        for (part, wanted) in parts.into_iter().zip(wanted) {
            if let Some(asked) = self.asked.get_mut(part as usize) {
                *asked = self.packing.outlook.union(*asked, wanted);
            }
        }
    }

    /// Passes what is asked of each stage down to its parts, which must show it first.
    fn widen(&mut self, plan: &Plan) {
        for (stage, steps) in plan.stages.iter().enumerate().rev() {
            let asked = self.asked[stage];
            for step in steps.clone().map(|step| step as usize) {
                if self.fruitful[step] {
                    self.ask(plan.steps[step].parts, [asked; 2]);
                }
            }
        }
    }

    fn push(
        &mut self,
        interface: u32,
        parts: [u32; 2],
        alternative: u32,
        combination: u32,
        outcome: u32,
    ) {
        let known = &mut self.known[interface as usize];
        if known.slot == NONE || known.slot < self.first_slot {
            known.slot = self.packing.slots.len() as u32;
            let nodes = known.interface.nodes() as u32;
            self.packing.slots.push(Slot { nodes, links: 0..0 });
            self.interfaces.push(interface);
        }
        self.packing.links.push(Link {
            target: known.slot,
            parts,
            alternative,
            combination,
            outcome,
        });
    }

    fn combined(
        &mut self,
        slots: [u32; 2],
        schemata: Option<&Arc<Description>>,
        exposures: Exposures,
    ) -> Result<Combined, LimitHit> {
        self.steps = self.steps.wrapping_add(1);
        if self.steps.is_multiple_of(1024) {
            self.check_budget()?;
        }
        let interfaces = slots.map(|slot| self.interface_of(slot));
        let key = (
            interfaces,
            schemata.map_or(u64::MAX, |schemata| schemata.id()),
            exposures,
        );
        if let Some(known) = self.combined.get(&key) {
            return Ok(known.clone());
        }
        let combined = self.combine(interfaces, schemata, false, exposures)?;
        self.combined.insert(key, combined.clone());
        Ok(combined)
    }

    /// Gives an index into `known`, or `NONE`.
    fn interface_of(&self, slot: u32) -> u32 {
        *self.interfaces.get(slot as usize).unwrap_or(&NONE)
    }

    fn combine(
        &mut self,
        interfaces: [u32; 2],
        schemata: Option<&Arc<Description>>,
        is_root: bool,
        exposures: Exposures,
    ) -> Result<Combined, LimitHit> {
        // A long unification looks at the clock itself.
        if self.packing.combinations.len().is_multiple_of(16) {
            self.check_budget()?;
        }
        let known = |index: u32| Some(&self.known.get(index as usize)?.interface);
        let [before, daughter] = interfaces.map(known);
        let parts = Parts {
            before,
            schemata,
            daughter,
            is_root,
        };
        let combination =
            self.combiner
                .combine(parts, exposures, &self.packing.outlook, self.budget)?;
        let wanted = self.packing.outlook.wanted(&combination);
        let first = self.outcomes.len() as u32;
        for (interface, _) in &combination.outcomes {
            self.outcomes
                .push(*self.known_by_id.entry(interface.id()).or_insert_with(|| {
                    let interface = interface.clone();
                    self.known.push(Known {
                        interface,
                        slot: NONE,
                    });
                    self.known.len() as u32 - 1
                }));
        }
        self.packing.combinations.push(combination);
        Ok(Combined {
            combination: self.packing.combinations.len() as u32 - 1,
            outcomes: first..self.outcomes.len() as u32,
            wanted,
        })
    }

    fn check_budget(&self) -> Result<(), LimitHit> {
        let own = size_of_val(&self.packing.links[..]) + 64 * self.packing.slots.len();
        self.budget.check(own + self.combiner.sentence_bytes())
    }

    /// Settles the checks that are still pending at the roots, into one last slot.
    fn close(&mut self, roots: &[u32]) -> Result<(), LimitHit> {
        let (target, first_link) = (self.first_slot, self.packing.links.len() as u32);
        for &root in roots {
            for slot in self.slots(root) {
                let parts = [self.interface_of(slot), NONE];
                let Combined {
                    combination,
                    outcomes,
                    wanted,
                } = self.combine(parts, None, true, self.exposures([root, NONE]))?;
                self.ask([root, NONE], wanted);
                self.packing
                    .links
                    .extend((0..).zip(outcomes).map(|(outcome, _)| Link {
                        target,
                        parts: [slot, NONE],
                        alternative: NONE,
                        combination,
                        outcome,
                    }));
            }
        }
        self.packing.slots.push(Slot {
            nodes: 0,
            links: 0..0,
        });
        self.finish_stage(first_link);
        Ok(())
    }
}
