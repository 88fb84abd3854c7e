//! The five methods behind one interface.

use std::fmt;

use zweig_unify::Budget;

use crate::error::{Construct, SolveError};
use crate::meter::{Meter, Step};
use crate::problem::Problem;
use crate::solution::{Packed, Solution};
use crate::term::{Expansion, PathTerm};
use crate::{cfs, contexts, dnf, enf, kasper};

/// A method of disjunctive unification.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Solver {
    /// Kasper and Rounds (1986): the laws of equivalence, and disjunctive normal form.
    Dnf,
    /// Kasper (1987): successive approximation.
    Kasper,
    /// The same, but it stops after step 2, and so may miss an inconsistency.
    KasperApproximate,
    /// Eisele and Dörre (1988): the normal form ENF.
    Enf,
    /// Dörre and Eisele (1990): context-unique descriptions.
    Contexts,
    /// Böttcher's context feature structures: the engine that parses.
    #[default]
    Cfs,
}

impl Solver {
    /// The five complete methods, oldest first.
    pub const ALL: [Self; 5] = [
        Self::Dnf,
        Self::Kasper,
        Self::Enf,
        Self::Contexts,
        Self::Cfs,
    ];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Dnf => "dnf",
            Self::Kasper | Self::KasperApproximate => "kasper",
            Self::Enf => "enf",
            Self::Contexts => "contexts",
            Self::Cfs => "cfs",
        }
    }

    /// Solves the problem's last term.
    pub fn solve(self, problem: &Problem, budget: &Budget) -> Result<Solution, SolveError> {
        self.run(problem, &Meter::new(budget, None))
    }

    /// Solves it, and tells `listener` of each step, rule or law.
    pub fn trace(
        self,
        problem: &Problem,
        budget: &Budget,
        mut listener: impl FnMut(Step),
    ) -> Result<Solution, SolveError> {
        self.run(problem, &Meter::new(budget, Some(&mut listener)))
    }

    fn run<'a>(self, problem: &Problem, meter: &'a Meter<'a>) -> Result<Solution, SolveError> {
        let packed: Box<dyn Packed> = match self {
            Self::Dnf => {
                let models = dnf::solve(&PathTerm::of(problem, meter)?, meter)?;
                Box::new(models.ok_or(Construct::Cycle.at(problem.goal.span))?)
            }
            Self::Kasper | Self::KasperApproximate => {
                let term = PathTerm::of(problem, meter)?;
                Box::new(kasper::solve(&term, self == Self::Kasper, meter)?)
            }
            Self::Enf => Box::new(enf::solve(&PathTerm::of(problem, meter)?, meter)?),
            Self::Contexts => {
                let term = Expansion::of(problem, meter)?;
                Box::new(contexts::solve(&term, &problem.sorts, meter)?)
            }
            Self::Cfs => Box::new(cfs::solve(problem, meter)?),
        };
        let work = meter.work();
        Ok(Solution { packed, work })
    }
}

impl fmt::Display for Solver {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name())
    }
}
