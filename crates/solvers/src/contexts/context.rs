//! Disjunction names, conjunctive context descriptions, and the constraint `⊥[k]`.

use std::ops::Index;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use zweig_unify::LimitHit;

use super::diagram::{ALL, Diagram, Diagrams, NONE, Test};
use crate::meter::Meter;

/// The name of a binary disjunction: an index into [`Contexts::names`].
pub(super) type Name = usize;

/// `d:l` is `(d, 0)`, and `d:r` is `(d, 1)`.
pub(super) type Literal = (Name, usize);

/// A purely conjunctive context description.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Context(usize);

pub(super) const TRUE: Context = Context(0);

pub(super) struct Disjunction {
    pub label: String,
    /// Its level in the diagrams: above the disjunctions inside it and before it.
    pub level: usize,
    /// The contexts in which it occurs.
    pub places: Vec<Context>,
}

pub(super) struct Contexts {
    pub names: Vec<Disjunction>,
    /// Each is sorted by name.
    conjunctions: IndexSet<Box<[Literal]>, FxBuildHasher>,
    /// The disjuncts of k in `⊥[k]`.
    pub excluded: Vec<Context>,
    pub diagrams: Diagrams,
    /// k itself.
    pub inconsistent: Diagram,
    /// For each context, the last k that it was tested against, and the answer.
    tested: FxHashMap<Context, (Diagram, bool)>,
}

impl Index<Context> for Contexts {
    type Output = [Literal];

    fn index(&self, context: Context) -> &[Literal] {
        &self.conjunctions[context.0]
    }
}

impl Contexts {
    pub fn new() -> Self {
        Self {
            names: Vec::new(),
            conjunctions: IndexSet::from_iter([Box::default()]),
            excluded: Vec::new(),
            diagrams: Diagrams::new(),
            inconsistent: NONE,
            tested: FxHashMap::default(),
        }
    }

    /// The side of `name` that `context` takes.
    pub fn side(&self, context: Context, name: Name) -> Option<usize> {
        let position = self[context].binary_search_by_key(&name, |literal| literal.0);
        position.ok().map(|position| self[context][position].1)
    }

    /// `context ∧ name:l` and `context ∧ name:r`, for a name that is not in it.
    pub fn split(&mut self, context: Context, name: Name, meter: &Meter) -> [Context; 2] {
        let position = self[context].partition_point(|literal| literal.0 < name);
        [0, 1].map(|side| {
            let (before, after) = self[context].split_at(position);
            let literals = [before, &[(name, side)], after].concat();
            let bytes = size_of::<[usize; 16]>() + size_of_val(&literals[..]);
            let (index, is_new) = self.conjunctions.insert_full(literals.into());
            meter.allocate(if is_new { bytes } else { 0 });
            Context(index)
        })
    }

    /// What `literals` add to `general`.
    pub fn beyond(&self, literals: &[Literal], general: Context) -> Vec<Literal> {
        let is_new = |literal: &Literal| self.side(general, literal.0).is_none();
        literals.iter().copied().filter(is_new).collect()
    }

    pub fn tests(&self, context: Context) -> Vec<Test> {
        let test = |&(name, side): &Literal| (self.names[name].level, side);
        let mut tests: Vec<Test> = self[context].iter().map(test).collect();
        tests.sort_unstable();
        tests
    }

    /// Adds `⊥[context]`.
    pub fn exclude(&mut self, context: Context, meter: &Meter) -> Result<(), LimitHit> {
        let added = self.diagrams.conjunction(&self.tests(context), meter);
        self.inconsistent = self
            .diagrams
            .choose([added, ALL, self.inconsistent], meter)?;
        self.excluded.push(context);
        Ok(())
    }

    /// Whether `context ∧ ¬k` is contradictory.
    pub fn is_excluded(&mut self, context: Context, meter: &Meter) -> Result<bool, LimitHit> {
        let k = self.inconsistent;
        let (against, answer) = self.tested.get(&context).copied().unwrap_or((NONE, false));
        if answer || against == k {
            return Ok(answer);
        }
        let answer = self.diagrams.covers(k, &self.tests(context), meter)?;
        self.tested.insert(context, (k, answer));
        Ok(answer)
    }

    pub fn all_are_excluded(&self) -> bool {
        self.inconsistent == ALL
    }
}
