//! Kasper and Rounds, *A Logical Semantics for Feature Structures* (1986).
//!
//! The term becomes a formula of FML by path expansion, shrinks by the laws of Figure 4, and is
//! multiplied out. Each disjunct is held as its minimal automaton; the readings are those that
//! no other subsumes.

mod automaton;
mod formula;
mod laws;
mod normal_form;
mod simplification;
#[cfg(test)]
mod tests;

use std::fmt;

use num_bigint::BigUint;
use zweig_unify::{LimitHit, Structure};

use self::automaton::Automaton;
use self::formula::Formulas;
use self::normal_form::{Multiplier, minimal_models};
use self::simplification::{Simplifier, expand_paths};
use crate::meter::Meter;
use crate::solution::Packed;
use crate::term::PathTerm;
use crate::text;

pub(crate) struct MinimalModels(Vec<Automaton>);

/// `None` means that a disjunct is cyclic, and would be consistent but for law 26.
pub(crate) fn solve<'a>(
    term: &PathTerm,
    meter: &'a Meter<'a>,
) -> Result<Option<MinimalModels>, LimitHit> {
    let mut formulas = Formulas::new(meter);
    let formula = expand_paths(&mut formulas, (term, term.root), &mut Vec::new(), meter)?;
    meter.trace("path expansion", formulas.show(formula));
    let formula = Simplifier::new(&mut formulas, meter).simplify(formula)?;
    meter.trace("simplification", formulas.show(formula));
    let formulas = &formulas;
    let disjuncts = Multiplier { formulas, meter }.normal_form(formula)?;
    meter.trace("DNF", format_args!("{} disjuncts", disjuncts.len()));
    Ok(minimal_models(disjuncts, meter)?.map(MinimalModels))
}

impl Packed for MinimalModels {
    fn is_consistent(&self) -> bool {
        !self.0.is_empty()
    }

    fn size(&self) -> usize {
        self.0.iter().map(Automaton::size).sum()
    }

    fn count(&self, _: &Meter) -> Result<BigUint, LimitHit> {
        Ok(self.0.len().into())
    }

    fn reading(&self, index: &BigUint, _: &Meter) -> Result<Option<Structure>, LimitHit> {
        let model = usize::try_from(index).ok().and_then(|at| self.0.get(at));
        Ok(model.map(Automaton::structure))
    }

    fn text(&self, meter: &Meter) -> Result<String, LimitHit> {
        text::whole(self, meter)
    }
}

impl fmt::Display for MinimalModels {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match &self.0[..] {
            [] => write!(formatter, "TOP"),
            [only] => write!(formatter, "{}", only.show()),
            all => {
                let disjuncts = text::joined(all.iter().map(Automaton::show), ")\n∨ (");
                write!(formatter, "  ({disjuncts})")
            }
        }
    }
}
