//! Dörre and Eisele, *Feature Logic with Disjunctive Unification* (1990).
//!
//! Every disjunction has a name, and every variable is relevant to one set of contexts. The rules
//! of Figure 2 split a variable into variants only where a disjunction tells them apart.

mod context;
mod description;
mod diagram;
mod model;
mod notation;
mod rules;
mod translation;

use std::cell::OnceCell;
use std::fmt;

use num_bigint::BigUint;
use zweig_unify::{LimitHit, Sorts, Structure};

use self::description::Description;
use self::model::Readings;
use crate::meter::Meter;
use crate::solution::Packed;
use crate::term::Expansion;
use crate::text;

pub(crate) struct NormalDescription {
    description: Description,
    readings: OnceCell<Readings>,
}

pub(crate) fn solve(
    term: &Expansion,
    sorts: &Sorts,
    meter: &Meter,
) -> Result<NormalDescription, LimitHit> {
    let (description, constraints) = translation::translate(term, meter)?;
    Ok(NormalDescription {
        description: rules::normalize(description, constraints, sorts, meter)?,
        readings: OnceCell::new(),
    })
}

impl NormalDescription {
    fn readings(&self, meter: &Meter) -> Result<&Readings, LimitHit> {
        if let Some(readings) = self.readings.get() {
            return Ok(readings);
        }
        let readings = Readings::of(&self.description.contexts, meter)?;
        Ok(self.readings.get_or_init(|| readings))
    }
}

impl Packed for NormalDescription {
    fn is_consistent(&self) -> bool {
        !self.description.contexts.all_are_excluded()
    }

    fn size(&self) -> usize {
        let contexts = &self.description.contexts;
        let literals = contexts.excluded.iter().map(|&k| contexts[k].len());
        match self.is_consistent() {
            true => self.description.constraints().count() + literals.sum::<usize>(),
            false => 0,
        }
    }

    fn count(&self, meter: &Meter) -> Result<BigUint, LimitHit> {
        Ok(self.readings(meter)?.count())
    }

    fn reading(&self, index: &BigUint, meter: &Meter) -> Result<Option<Structure>, LimitHit> {
        let sides = self.readings(meter)?.select(index);
        let project = |sides: Vec<_>| model::project(&self.description, &sides, meter);
        sides.map(project).transpose()
    }

    fn text(&self, meter: &Meter) -> Result<String, LimitHit> {
        text::whole(self, meter)
    }
}

impl fmt::Display for NormalDescription {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if !self.is_consistent() {
            return write!(formatter, "⊥[TRUE]");
        }
        write!(formatter, "{}", self.description)
    }
}
