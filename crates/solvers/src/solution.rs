//! What every solver gives.

use std::fmt;

use num_bigint::BigUint;
use zweig_unify::{Budget, LimitHit, Structure};

use crate::cfs::GoalType;
use crate::meter::Meter;

/// A result in its solver's own data structure.
pub(crate) trait Packed {
    fn is_consistent(&self) -> bool;

    /// False if an approximation has left it open whether there is a reading.
    fn is_decided(&self) -> bool {
        true
    }

    fn size(&self) -> usize;

    fn count(&self, meter: &Meter) -> Result<BigUint, LimitHit>;

    fn reading(&self, index: &BigUint, meter: &Meter) -> Result<Option<Structure>, LimitHit>;

    fn text(&self, meter: &Meter) -> Result<String, LimitHit>;

    fn goal_type(&self) -> Option<&GoalType> {
        None
    }
}

/// A solved term.
pub struct Solution {
    pub(crate) packed: Box<dyn Packed>,
    pub(crate) work: u64,
}

impl Solution {
    /// Whether the term has a reading. Only [`Solver::KasperApproximate`] may leave that open.
    ///
    /// [`Solver::KasperApproximate`]: crate::Solver::KasperApproximate
    pub fn is_consistent(&self) -> Option<bool> {
        (self.packed.is_decided()).then(|| self.packed.is_consistent())
    }

    /// The nodes, arcs and constraints of the packed form. What is shared counts once.
    pub fn size(&self) -> usize {
        self.packed.size()
    }

    /// The elementary steps that solving took. Each solver counts its own kind.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The number of readings. `dnf` and `enf` merge equal branches, and so may count fewer.
    pub fn count(&self, budget: &Budget) -> Result<BigUint, LimitHit> {
        self.packed.count(&Meter::new(budget, None))
    }

    /// Reading `index`, from 0, with its root at `ValueId(0)`; `None` past the last.
    pub fn reading(&self, index: &BigUint, budget: &Budget) -> Result<Option<Structure>, LimitHit> {
        self.packed.reading(index, &Meter::new(budget, None))
    }

    /// The packed form, in the notation of the solver's paper.
    pub fn packed(&self, budget: &Budget) -> Result<String, LimitHit> {
        self.packed.text(&Meter::new(budget, None))
    }

    /// The type that `cfs` made, with its nogoods. The other solvers have none.
    pub fn goal_type(&self) -> Option<&GoalType> {
        self.packed.goal_type()
    }
}

impl fmt::Debug for Solution {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        (formatter.debug_struct("Solution"))
            .field("is_consistent", &self.is_consistent())
            .field("size", &self.size())
            .field("work", &self.work)
            .finish_non_exhaustive()
    }
}
