//! Faults in a linguist's terms.

use zweig_unify::{Origin, Symbol};

use crate::fact::{Fact, LfgFact};

/// What a constraint asks of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Demand {
    /// It is this atom, or of this sort.
    Value(Symbol),
    /// Something else makes it this atom: `=c`.
    Required(Symbol),
    /// It is not this atom.
    Excluded(Symbol),
    /// It has features or elements.
    Structure,
    /// It is one semantic form or instantiated symbol, and no other.
    Unique,
    /// Its word precedes or follows that of another semantic form.
    Order,
    /// It exists.
    Exists,
    /// It does not exist.
    Absent,
    /// It is the same as another value.
    Same,
    /// It differs from another value.
    Distinct,
}

impl Demand {
    pub(super) fn of(fact: Fact) -> Self {
        match fact {
            Fact::Value(name) => Self::Value(name),
            Fact::Extension(LfgFact::MustBe(name)) => Self::Required(name),
            Fact::Excludes(name) => Self::Excluded(name),
            Fact::Complex => Self::Structure,
            Fact::Unique(_) => Self::Unique,
            Fact::Absent => Self::Absent,
            Fact::Extension(LfgFact::MustEqual(_)) => Self::Same,
            Fact::Distinct(_) => Self::Distinct,
            Fact::Extension(LfgFact::Precedes(..) | LfgFact::Follows(..)) => Self::Order,
            _ => Self::Exists,
        }
    }
}

/// What is wrong at a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FaultKind {
    /// Two demands cannot both hold. The fault has a source for each.
    Clash(Demand, Demand),
    /// A constraining equation, an existential or an inequality is not satisfied.
    Unmet(Demand),
    /// A semantic form governs the function, but nothing fills it.
    Incomplete,
    /// A thematic argument or a semantic function has no PRED.
    NoForm,
    /// This function is present, but no semantic form governs it. The path ends with it.
    Incoherent(Symbol),
    /// A functional uncertainty finds no path, an indirect label no feature, or CONCAT no atom.
    NoPath,
    /// A schema that never holds, such as a NOGOOD mark.
    Forbidden,
}

impl FaultKind {
    pub(super) fn of_clash(facts: [Fact; 2]) -> Self {
        match facts.map(Demand::of) {
            [Demand::Absent, Demand::Absent] => Self::Forbidden,
            [Demand::Distinct, _] => Self::Unmet(Demand::Distinct),
            [Demand::Order, _] => Self::Unmet(Demand::Order),
            [first, second] => Self::Clash(first, second),
        }
    }

    pub(super) fn of_check(fact: Fact) -> Self {
        match fact {
            Fact::Extension(LfgFact::Argument) => Self::Incomplete,
            Fact::Extension(LfgFact::ArgumentForm) => Self::NoForm,
            Fact::Extension(LfgFact::Filled(name)) => Self::Incoherent(name),
            Fact::Extension(LfgFact::MustGoOn) => Self::NoPath,
            _ => Self::Unmet(Demand::of(fact)),
        }
    }
}

/// A constraint that takes part in a fault.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Source {
    /// Where it is written.
    pub origin: Origin,
    /// The constituent whose entry or annotation it is in.
    pub constituent: usize,
}

/// One reason why an analysis fails.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// What is wrong.
    pub kind: FaultKind,
    /// The features from the root to the place. `$` leads to an element of a set.
    pub path: Vec<Symbol>,
    /// The name of the nearest semantic form above the place.
    pub predicate: Option<Symbol>,
    /// The constraints.
    pub sources: Vec<Source>,
}
