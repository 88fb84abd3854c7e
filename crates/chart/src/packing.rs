//! The types of a forest's edges, from the words up, and how many readings have each.
//!
//! The edges are put together in the stages of a plan. A stage has one slot for each interface
//! that its analyses show. A link says how a slot arises from a slot of each part.

mod plan;
mod reading;
mod round;
mod schemata;
mod traits;
mod usage;

use std::ops::Range;
use std::sync::Arc;

use zweig_unify::{Budget, Combination, Combiner, Exposure, LimitHit, Outlook, Symbol, Weight};

pub(crate) use reading::Derivation;
pub(crate) use schemata::Schemata;
pub use usage::Usage;

use crate::Stats;
use plan::Plan;
use round::Round;

/// Stands for a part or combination that a link does not have.
const NONE: u32 = u32::MAX;
/// Stands for the alternative of a link at which a field's daughters end, and their base begins.
const BOUNDARY: u32 = u32::MAX - 1;

#[derive(Clone, Copy)]
struct Link {
    target: u32,
    /// The slots of the rule so far and of the daughter.
    parts: [u32; 2],
    /// An index into the forest's alternatives, or `NONE` or `BOUNDARY`.
    alternative: u32,
    /// `NONE` where nothing is unified.
    combination: u32,
    outcome: u32,
}

impl Link {
    fn parts(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let parts = self.parts.into_iter().enumerate();
        parts
            .filter(|part| part.1 != NONE)
            .map(|(side, slot)| (side, slot as usize))
    }
}

struct Slot {
    nodes: u32,
    /// The links of its stage, among which are its own.
    links: Range<u32>,
}

/// The readings of an `.lfg` forest. The last slot stands for the whole sentence.
pub(crate) struct Packing {
    outlook: Outlook,
    combinations: Vec<Arc<Combination>>,
    slots: Vec<Slot>,
    links: Vec<Link>,
    /// Per slot, the analyses behind each reading of its interface.
    weights: Vec<Weight>,
}

impl Packing {
    /// Packs the forest as if no constraint mentioned the `ignored` features.
    pub fn new(
        schemata: &Schemata<'_>,
        ignored: &[Symbol],
        combiner: &mut Combiner,
        budget: &Budget,
    ) -> Result<Self, LimitHit> {
        let mut outlook = combiner.outlook(schemata.all(), ignored);
        let plan = Plan::new(schemata, budget)?;
        let mut shown = vec![Exposure::default(); plan.stages.len()];
        loop {
            let (mut packing, asked) =
                Round::run(schemata, &plan, outlook, &shown, combiner, budget)?;
            let (types, unifications) = (packing.slots.len(), packing.combinations.len());
            tracing::debug!(types, links = packing.links.len(), unifications, "packing");
            if asked == shown {
                packing.weigh(budget)?;
                return Ok(packing);
            }
            (outlook, shown) = (packing.outlook, asked);
        }
    }

    fn weigh(&mut self, budget: &Budget) -> Result<(), LimitHit> {
        self.weights = vec![Weight::default(); self.slots.len()];
        let mut bytes = size_of_val(&self.links[..]);
        for (index, link) in self.links.iter().enumerate() {
            let weight = self.weight_of(link);
            let sum = &mut self.weights[link.target as usize];
            if sum.is_zero() {
                bytes += weight.bytes();
                *sum = weight;
            } else {
                sum.add(&weight);
            }
            if index % 1024 == 0 || sum.bytes() > 1 << 10 {
                // Empty rules can square a count at each level, so leave room for the next product.
                budget.check(bytes + (sum.bytes() << 10))?;
            }
        }
        Ok(())
    }

    /// The weight of the link's own choices, if it has a combination.
    fn ways(&self, link: &Link) -> Option<&Weight> {
        let combination = self.combinations.get(link.combination as usize)?;
        Some(&combination.outcomes[link.outcome as usize].1)
    }

    fn weight_of(&self, link: &Link) -> Weight {
        let parts = link.parts().map(|(_, slot)| &self.weights[slot]);
        Weight::product(parts.chain(self.ways(link)))
    }

    /// All readings of the sentence.
    pub fn total(&self) -> &Weight {
        &self.weights[self.slots.len() - 1]
    }

    /// Adds the work of the last round to `stats`.
    pub fn measure(&self, stats: &mut Stats) {
        stats.unifications = self.combinations.len();
        stats.nogoods = self.combinations.iter().map(|each| each.nogoods).sum();
        stats.clusters = self.combinations.iter().map(|each| each.clusters).sum();
        // What each type would hold if it copied its daughters.
        let mut copied = vec![0usize; self.slots.len()];
        for link in &self.links {
            let own = self
                .combinations
                .get(link.combination as usize)
                .map_or(0, |c| c.own_nodes);
            let size = link
                .parts()
                .fold(own, |size, (_, slot)| size.saturating_add(copied[slot]));
            copied[link.target as usize] = copied[link.target as usize].max(size);
        }
        for (slot, copied) in self.slots.iter().zip(copied) {
            let shared = copied.saturating_sub(slot.nodes as usize);
            stats.own_nodes += slot.nodes as usize;
            stats.shared_nodes = stats.shared_nodes.saturating_add(shared);
        }
    }
}
