//! Terms on the heap: their holes are filled as variables get values.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::term::Filler;
use super::{Cell, Feature, Heap, Irreducible, Term};

impl Heap {
    /// The reduced form of `term`, whose [`Operator::Hole`](super::Operator::Hole)s stand for
    /// `holes`. It is an atom if no hole is left.
    pub fn term(&mut self, term: &Term, holes: &[Cell]) -> Result<Cell, Irreducible> {
        let (term, kept) = term.reduce()?;
        let atom = self.atom(term);
        if kept.is_empty() {
            return Ok(atom);
        }
        let holes =
            (kept.iter().enumerate()).map(|(at, &hole)| (Feature::numbered(at), holes[hole]));
        let arcs: Vec<_> = std::iter::once((Feature::SHAPE, atom))
            .chain(holes)
            .collect();
        Ok(self.push_node(&arcs, true))
    }

    /// Fills in and reduces the terms that `roots` reach. A term that fails stays as it is.
    #[inline]
    pub fn evaluate(&mut self, roots: &[Cell]) -> Result<(), Irreducible> {
        if !self.has_terms {
            return Ok(());
        }
        let mut seen = FxHashSet::default();
        // A term that contains itself is not finished when its hole is looked at.
        let mut finished = FxHashSet::default();
        let mut open: Vec<_> = roots.iter().map(|&root| (root, false)).collect();
        let mut outcome = Ok(());
        while let Some((cell, has_parts_done)) = open.pop() {
            let cell = self.resolve(cell);
            if has_parts_done {
                match self.fill(cell, &finished) {
                    Ok(value) => drop((seen.insert(value), finished.insert(value))),
                    Err(error) => outcome = Err(error),
                }
            } else if cell.is_node() && seen.insert(cell) {
                open.extend(self.is_term(cell).then_some((cell, true)));
                open.extend(self.arcs(cell).map(|arc| (arc.1, false)));
            }
        }
        outcome
    }

    /// The term of a node, and the values of its holes.
    pub(crate) fn term_parts(&self, node: Cell) -> (Arc<Term>, Vec<Cell>) {
        let mut parts = self.arcs(node).map(|arc| self.resolve(arc.1));
        let term = self.atoms.term(parts.next().unwrap_or(node));
        (Arc::clone(term), parts.collect())
    }

    fn fill(&mut self, node: Cell, finished: &FxHashSet<Cell>) -> Result<Cell, Irreducible> {
        let (term, values) = self.term_parts(node);
        let mut holes = IndexSet::<Cell, FxBuildHasher>::default();
        let mut number = |cell| holes.insert_full(cell).0 as u32;
        let fillers = values.into_iter().map(|value| {
            if value.is_atom() || finished.contains(&value) {
                let (term, holes) = self.term_parts(value);
                Filler::Term(term, holes.into_iter().map(&mut number).collect())
            } else if self.is_variable(value) || self.is_term(value) {
                Filler::Unknown(number(value))
            } else {
                Filler::Structure(number(value))
            }
        });
        let filled = term.fill(&fillers.collect::<Vec<_>>())?;
        let value = self.term(&filled, &Vec::from_iter(holes))?;
        self.slots[node.index()].cell = value;
        Ok(value)
    }
}
