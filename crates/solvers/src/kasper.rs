//! Kasper, *A Unification Method for Disjunctive Feature Descriptions* (1987).
//!
//! A description has a definite part, a graph, and an indefinite part, a set of disjunctions.
//! Three steps of rising cost take out the disjuncts that no reading uses.

mod approximation;
mod description;
mod graph;

use std::cell::Cell;
use std::fmt;

use num_bigint::BigUint;
use zweig_unify::{LimitHit, Structure};

use self::approximation::{check_indef, hypothesize, nwise_consistency};
use self::description::{Description, decisions, show};
use crate::meter::Meter;
use crate::solution::Packed;
use crate::term::PathTerm;
use crate::text;

pub(crate) struct Approximation {
    /// The description that is left, or `None` after a failure.
    desc: Option<Description>,
    /// Whether step 3 was run.
    is_complete: bool,
    /// Where the search for the last reading stopped.
    search: Cell<Option<Search>>,
}

/// UNIFY-DESC of Figure 3, on all the conjuncts of the term at once.
pub(crate) fn solve(
    term: &PathTerm,
    complete_checking: bool,
    meter: &Meter,
) -> Result<Approximation, LimitHit> {
    let report = |step: &str, desc: &Option<Description>| match desc {
        Some(desc) => meter.trace(step, desc.show()),
        None => meter.trace(step, "failure"),
    };
    let mut desc = Description::of_term((term, term.root), &mut Vec::new(), meter)?;
    report("step 1", &desc);
    if let Some(open) = desc.take_if(|desc| !desc.indefinite.is_empty()) {
        desc = check_indef(&open, &open.definite, meter)?;
        report("step 2", &desc);
    }
    // The paper counts the top-level disjunctions alone, which misses clashes of embedded ones.
    let mut n = 1;
    while complete_checking && let Some(open) = desc.take_if(|d| n < decisions(&d.indefinite)) {
        desc = nwise_consistency(open, n, meter)?;
        report("step 3", &desc);
        n += 1;
    }
    Ok(Approximation {
        desc,
        is_complete: complete_checking,
        search: Cell::new(None),
    })
}

/// The method itself never lists or counts readings, so this is a plain search.
struct Search {
    open: Vec<Description>,
    /// How many readings it has given.
    passed: u64,
}

impl Search {
    fn new(desc: &Option<Description>) -> Self {
        let open = Vec::from_iter(desc.clone());
        Self { open, passed: 0 }
    }

    fn next(&mut self, meter: &Meter) -> Result<Option<Description>, LimitHit> {
        while let Some(desc) = self.open.pop() {
            let Some(desc) = check_indef(&desc, &desc.definite, meter)? else {
                continue;
            };
            let Some(disjunction) = desc.indefinite.first() else {
                self.passed += 1;
                return Ok(Some(desc));
            };
            for disjunct in disjunction.iter().rev() {
                self.open.extend(hypothesize(&desc, 0, disjunct, meter)?);
            }
        }
        Ok(None)
    }
}

impl Packed for Approximation {
    fn is_consistent(&self) -> bool {
        self.desc.is_some()
    }

    fn is_decided(&self) -> bool {
        self.is_complete || self.desc.iter().all(|desc| decisions(&desc.indefinite) < 2)
    }

    fn size(&self) -> usize {
        self.desc.as_ref().map_or(0, Description::size)
    }

    fn count(&self, meter: &Meter) -> Result<BigUint, LimitHit> {
        let mut search = Search::new(&self.desc);
        while search.next(meter)?.is_some() {}
        Ok(search.passed.into())
    }

    fn reading(&self, index: &BigUint, meter: &Meter) -> Result<Option<Structure>, LimitHit> {
        let index = u64::try_from(index).unwrap_or(u64::MAX);
        let resumed = self.search.take().filter(|search| search.passed <= index);
        let mut search = resumed.unwrap_or_else(|| Search::new(&self.desc));
        while let Some(reading) = search.next(meter)? {
            if search.passed > index {
                self.search.set(Some(search));
                return Ok(Some(reading.definite.structure()));
            }
        }
        Ok(None)
    }

    fn text(&self, meter: &Meter) -> Result<String, LimitHit> {
        text::whole(self, meter)
    }
}

impl fmt::Display for Approximation {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Some(desc) = &self.desc else {
            return write!(formatter, "TOP");
        };
        write!(
            formatter,
            "DEFINITE = {}\nINDEFINITE =",
            desc.definite.show()
        )?;
        if desc.indefinite.is_empty() {
            write!(formatter, " NIL")?;
        }
        let mut disjunctions = desc.indefinite.iter();
        disjunctions.try_for_each(|disjunction| write!(formatter, "\n  {}", show(disjunction)))
    }
}
