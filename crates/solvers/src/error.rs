//! Why a solver gives no answer.

use std::fmt;

use zweig_syntax::{Diagnostic, Span};
use zweig_unify::LimitHit;

/// Why a solver gives no answer. An inconsistent term is an answer, not an error.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SolveError {
    /// The term is outside the solver's logic, by this construct at this place.
    Unsupported(Construct, Span),
    /// The budget is spent.
    Limit(LimitHit),
    /// A term grew beyond the limits of the compiler, on its way to `cfs`.
    Compilation(Diagnostic),
}

/// What some solver's logic lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Construct {
    /// A declared sort.
    Sort,
    /// `~nom` or `~%x`.
    Negation,
    /// The negation of anything but an atom, a sort or a variable.
    ComplexNegation,
    /// Two disjunctions of one name.
    NamedDisjunction,
    /// A variable that two disjunctions share, and that no path outside them leads to.
    FloatingVariable,
    /// A reading in which a path leads back to its start.
    Cycle,
}

impl Construct {
    pub(crate) fn at(self, span: Span) -> SolveError {
        SolveError::Unsupported(self, span)
    }
}

impl fmt::Display for Construct {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Self::Sort => "a sort",
            Self::Negation => "negation",
            Self::ComplexNegation => "negation of a complex term",
            Self::NamedDisjunction => "a named disjunction",
            Self::FloatingVariable => "a variable that occurs only inside separate disjunctions",
            Self::Cycle => "a cycle (cyclic paths are TOP by law 26)",
        })
    }
}

impl fmt::Display for SolveError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Unsupported(construct, _) => {
                write!(formatter, "{construct} is outside this solver's logic")
            }
            Self::Limit(limit) => limit.fmt(formatter),
            Self::Compilation(error) => error.fmt(formatter),
        }
    }
}

impl std::error::Error for SolveError {}

impl From<LimitHit> for SolveError {
    fn from(limit: LimitHit) -> Self {
        Self::Limit(limit)
    }
}
