//! Eisele and Dörre, *Unification of Disjunctive Feature Descriptions* (1988).
//!
//! In the normal form ENF every choice of disjuncts is consistent. A disjunction stays where it
//! was written until a pointer carries its effects elsewhere; then it is lifted just far enough.

mod formula;
mod instance;
mod translation;
mod unification;

use std::cell::OnceCell;
use std::fmt;

use num_bigint::BigUint;
use zweig_unify::{LimitHit, Structure};

use self::formula::{Formula, Formulas};
use self::instance::Counts;
use self::unification::Unifier;
use crate::meter::Meter;
use crate::solution::Packed;
use crate::term::PathTerm;
use crate::text;

pub(crate) struct NormalForm {
    formulas: Formulas,
    /// `None` is TOP.
    root: Option<Formula>,
    counts: OnceCell<Counts>,
}

pub(crate) fn solve(term: &PathTerm, meter: &Meter) -> Result<NormalForm, LimitHit> {
    let mut unifier = Unifier::new(meter);
    let root = unifier.translate(term, term.root)?;
    Ok(NormalForm {
        formulas: unifier.formulas,
        root: root.map(|unified| unified.local),
        counts: OnceCell::new(),
    })
}

impl NormalForm {
    fn counts(&self, root: Formula, meter: &Meter) -> Result<&Counts, LimitHit> {
        if let Some(counts) = self.counts.get() {
            return Ok(counts);
        }
        let counts = instance::count(&self.formulas, root, meter)?;
        Ok(self.counts.get_or_init(|| counts))
    }
}

impl Packed for NormalForm {
    fn is_consistent(&self) -> bool {
        self.root.is_some()
    }

    fn size(&self) -> usize {
        let parts = self
            .root
            .into_iter()
            .flat_map(|root| self.formulas.parts(root));
        parts
            .map(|part| 1 + self.formulas[part].operands().count())
            .sum()
    }

    fn count(&self, meter: &Meter) -> Result<BigUint, LimitHit> {
        match self.root {
            Some(root) => Ok(self.counts(root, meter)?[&root].clone()),
            None => Ok(BigUint::ZERO),
        }
    }

    fn reading(&self, index: &BigUint, meter: &Meter) -> Result<Option<Structure>, LimitHit> {
        let Some(root) = self.root else {
            return Ok(None);
        };
        let counts = self.counts(root, meter)?;
        let select = || instance::structure(&self.formulas, counts, (root, index), meter);
        (*index < counts[&root]).then(select).transpose()
    }

    fn text(&self, meter: &Meter) -> Result<String, LimitHit> {
        text::whole(self, meter)
    }
}

impl fmt::Display for NormalForm {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.root {
            Some(root) => write!(formatter, "{}", self.formulas.show(root)),
            None => write!(formatter, "TOP"),
        }
    }
}
