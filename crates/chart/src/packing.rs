//! Hands the edges of an `.lfg` forest to the packer, which gives them their types.

mod reading;
mod schemata;
mod usage;

use std::sync::Arc;

use zweig_lfg::{Packer, Packing, Profiles, Purpose};
use zweig_unify::{Budget, LimitHit, with_stack};

pub(crate) use reading::{Derivation, reading};
pub(crate) use schemata::Schemata;
pub use usage::Usage;

use crate::{Alternative, EdgeId};

/// An edge of the packer. `None` if it has no reading.
type Packed = Option<zweig_unify::EdgeId>;

struct Traversal<'a> {
    schemata: &'a Schemata<'a>,
    packer: Packer,
    /// For the edges with words, as far as they are done.
    edges: Vec<Packed>,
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
    let (known, budget) = (std::mem::take(profiles), budget.holding(forest.bytes()));
    let mut traversal = Traversal {
        schemata,
        packer: Packer::new(&signature, schemata.all(), purpose, known, &budget),
        edges: Vec::with_capacity(forest.edges.len()),
    };
    for (id, edge) in (0..).map(EdgeId).zip(&forest.edges) {
        let packed = if edge.start < edge.end {
            traversal.add(id)?
        } else {
            None
        };
        traversal.edges.push(packed);
    }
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
                _ if schemata.is_banned(number) => continue,
                Alternative::Word(_) | Alternative::Empty => (None, None),
                Alternative::Rule(partial) => (Some(partial), None),
                Alternative::Daughter {
                    before, daughter, ..
                } => (before, Some(daughter)),
            };
            let left = before.map(|own| self.part(own)).transpose()?;
            let right = daughter.map(|own| self.part(own)).transpose()?;
            if left != Some(None) && right != Some(None) {
                alternatives.push(zweig_lfg::Alternative {
                    number,
                    before: left.flatten(),
                    schemata: schemata.of(number).map(Arc::as_ref),
                    daughter: right.flatten().zip(daughter.map(|own| own.0 as usize)),
                });
            }
        }
        self.packer.edge([edge.start, edge.end], &alternatives)
    }

    /// An edge without words may occur twice in one tree, so each use gets its own.
    #[inline]
    fn part(&mut self, id: EdgeId) -> Result<Packed, LimitHit> {
        match self.edges[id.0 as usize] {
            None if self.is_wordless(id) => with_stack(|| self.add(id)),
            known => Ok(known),
        }
    }

    fn is_wordless(&self, id: EdgeId) -> bool {
        let edge = &self.schemata.forest.edges[id.0 as usize];
        edge.start == edge.end
    }
}
