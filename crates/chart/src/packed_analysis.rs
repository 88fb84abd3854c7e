//! The trees and f-structures of a sentence over one choice space, simplified for people to read.
//!
//! The engine's choice space is exact, but the same word may have many values in it, and a context
//! may be a large formula for a small set. Few readings are therefore unpacked and packed again,
//! which gives each fact its set of readings, and each set a short name. Many readings keep the
//! engine's values and formulas.

mod constituents;
mod numbering;
mod packer;
mod unpacking;

use num_bigint::BigUint;
use zweig_lfg::packed::{ChoiceSpace, FormulaId, Listing, Naming, NodeKind, PackedAnalysis};
use zweig_unify::{Budget, LimitHit};

use crate::{Parse, Reading};
use packer::Packer;

/// Up to this many readings, contexts are worked out as sets.
const MAX_LISTED: u32 = 5_000;
/// So few readings are packed one by one if expanding the sentence's type takes more MiB than this.
const MAX_EXPANSION: usize = 64;

impl Parse {
    /// The optimal readings, however many. There is none where [`Parse::packed_structure`] has
    /// none.
    pub fn packed_analysis(&self, budget: &Budget) -> Result<Option<PackedAnalysis>, LimitHit> {
        let mut analysis = self.analysis_over_positions(budget)?;
        let lattice = self.lattice();
        for node in analysis.iter_mut().flat_map(|own| &mut own.nodes) {
            node.tokens = lattice.tokens_of(node.tokens.clone());
            if node.kind == NodeKind::Word && !lattice.positions.is_empty() {
                let tokens = node.tokens.start as usize..node.tokens.end as usize;
                node.surface = Some(lattice.tokens[tokens].join(" "));
            }
        }
        Ok(analysis)
    }

    /// Two morphemes of one token are told apart by the lattice's positions.
    fn analysis_over_positions(&self, budget: &Budget) -> Result<Option<PackedAnalysis>, LimitHit> {
        let listed = u32::try_from(self.count().optimal).ok();
        let Some(readings) = listed.filter(|&readings| readings <= MAX_LISTED) else {
            let mut analysis = self.raw_analysis(budget)?;
            (analysis.iter_mut()).try_for_each(|own| own.guard(budget))?;
            return Ok(analysis);
        };
        match self.raw_analysis(&budget.leaving(MAX_EXPANSION)) {
            Err(LimitHit::Memory(_)) => {
                let each =
                    (0..readings).map(|index| self.reading_over_positions(&index.into(), budget));
                pack_readings(each.filter_map(Result::transpose), budget)
            }
            raw => raw?
                .map(|own| repacked(&own, &budget.holding(own.bytes())))
                .transpose(),
        }
    }

    /// In each reading, only what the roots reach means anything.
    fn raw_analysis(&self, budget: &Budget) -> Result<Option<PackedAnalysis>, LimitHit> {
        let Some(mut structure) = self.packed_structure(budget)? else {
            return Ok(None);
        };
        structure.shorten(budget)?;
        constituents::join(structure, self, budget).map(Some)
    }
}

/// Packs plain readings as the branches of one choice. There is none if there is no reading.
pub fn pack_readings(
    readings: impl IntoIterator<Item = Result<Reading, LimitHit>>,
    budget: &Budget,
) -> Result<Option<PackedAnalysis>, LimitHit> {
    let mut packer = Packer::default();
    for reading in readings {
        packer.add(&reading?, budget)?;
    }
    let mut space = ChoiceSpace::default();
    let branches = space.choose(FormulaId::ALWAYS, packer.readings());
    let analysis = packer.finish(budget, |readings, _| {
        Ok(match readings.len() == branches.len() {
            true => FormulaId::ALWAYS,
            false => space.or(readings.iter().map(|&reading| branches[reading as usize])),
        })
    })?;
    Ok((analysis.readings != BigUint::ZERO).then_some(PackedAnalysis { space, ..analysis }))
}

fn repacked(raw: &PackedAnalysis, budget: &Budget) -> Result<PackedAnalysis, LimitHit> {
    let listing = Listing::new(&raw.space, budget)?;
    let mut naming = Naming::new(&listing, budget)?;
    let mut packer = Packer::default();
    for reading in unpacking::readings(raw, &listing) {
        packer.add(&reading, budget)?;
    }
    let analysis = packer.finish(budget, |readings, budget| naming.name(readings, budget))?;
    let space = naming.finish();
    Ok(PackedAnalysis { space, ..analysis })
}

#[cfg(test)]
mod tests;
