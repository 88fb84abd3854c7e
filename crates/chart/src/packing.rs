//! Hands the edges of an `.lfg` forest to the packer, which gives them their types.

mod reading;
mod schemata;
mod sieve;
mod usage;

use std::sync::Arc;

use zweig_lfg::{Description, Inventory, Packer, Packing, Profiles, Purpose};
use zweig_unify::{Budget, LimitHit, with_stack};

pub(crate) use reading::{Derivation, reading};
pub(crate) use schemata::Schemata;
use sieve::Sieve;
pub use usage::Usage;

use crate::{Alternative, EdgeId};

/// An edge of the packer. `None` if it has no reading.
type Packed = Option<zweig_unify::EdgeId>;

/// A daughter over fewer words costs about as much as the trial that might save her.
const MIN_WORDS_FOR_TRIAL: u32 = 4;

/// Goes down from the roots, and through a rule from the left. So an edge gets no type if the rules
/// that want it fail before they reach it.
struct Traversal<'a> {
    schemata: &'a Schemata<'a>,
    sieve: Sieve<'a>,
    packer: Packer,
    /// For the edges with words, as far as they are done.
    edges: Vec<Option<Packed>>,
}

/// All readings of the forest.
pub(crate) fn pack(
    schemata: &Schemata<'_>,
    purpose: Purpose<'_>,
    profiles: &mut Profiles,
    budget: &Budget,
) -> Result<Packing, LimitHit> {
    let (forest, signature) = (
        schemata.forest,
        Arc::new(schemata.grammar.signature.clone()),
    );
    let (mut known, budget) = (std::mem::take(profiles), budget.holding(forest.bytes()));
    let mut sieve = Sieve::new(schemata);
    let inventory = match purpose {
        Purpose::Readings([_, ..]) => Inventory::default(),
        _ => sieve.sift(&signature, &mut known),
    };
    let descriptions = sieve.descriptions();
    let mut traversal = Traversal {
        schemata,
        packer: Packer::new(&signature, descriptions, inventory, purpose, known, &budget),
        sieve,
        edges: vec![None; forest.edges.len()],
    };
    let roots = forest
        .roots
        .iter()
        .filter_map(|&root| traversal.part(root).transpose());
    let roots = roots.collect::<Result<Vec<_>, _>>()?;
    let packing;
    (packing, *profiles) = traversal.packer.finish(&roots);
    packing
}

impl Traversal<'_> {
    fn add(&mut self, id: EdgeId) -> Result<Packed, LimitHit> {
        let schemata = self.schemata;
        let edge = &schemata.forest.edges[id.0 as usize];
        let mut alternatives = Vec::with_capacity(edge.alternatives.len());
        for number in edge.alternatives.clone().map(|own| own as usize) {
            let (before, daughter) = match schemata.forest.alternatives[number] {
                _ if !self.sieve.keeps(number) => continue,
                Alternative::Word(_) | Alternative::Empty => (None, None),
                Alternative::Rule(partial) => (Some(partial), None),
                Alternative::Daughter {
                    before, daughter, ..
                } => (before, Some(daughter)),
            };
            let left = before.map(|own| self.part(own)).transpose()?;
            let description = schemata.of(number).map(Arc::as_ref);
            if left == Some(None) || !self.is_worth_typing(left.flatten(), description, daughter)? {
                continue;
            }
            let right = daughter.map(|own| self.part(own)).transpose()?;
            if right != Some(None) {
                alternatives.push(zweig_lfg::Alternative {
                    number,
                    before: left.flatten(),
                    schemata: description,
                    daughter: right.flatten().zip(daughter.map(|own| own.0 as usize)),
                });
            }
        }
        self.packer.edge([edge.start, edge.end], &alternatives)
    }

    fn is_worth_typing(
        &mut self,
        before: Packed,
        schemata: Option<&Description>,
        daughter: Option<EdgeId>,
    ) -> Result<bool, LimitHit> {
        match (before, schemata, daughter) {
            (Some(before), Some(schemata), Some(daughter))
                if self.edges[daughter.0 as usize].is_none()
                    && self.words(daughter) >= MIN_WORDS_FOR_TRIAL =>
            {
                self.packer.may_continue(before, schemata)
            }
            _ => Ok(true),
        }
    }

    /// An edge without words may occur twice in one tree, so each use gets its own.
    #[inline]
    fn part(&mut self, id: EdgeId) -> Result<Packed, LimitHit> {
        if let Some(known) = self.edges[id.0 as usize] {
            return Ok(known);
        }
        let packed = with_stack(|| self.add(id))?;
        self.edges[id.0 as usize] = (self.words(id) > 0).then_some(packed);
        Ok(packed)
    }

    fn words(&self, id: EdgeId) -> u32 {
        let edge = &self.schemata.forest.edges[id.0 as usize];
        edge.end - edge.start
    }
}
