//! Context feature structures: the disjunctive unifier of zweig.

mod budget;
mod description;
mod signature;
mod sorts;
mod structure;
mod symbol;
mod types;

pub use budget::{Budget, LimitHit, Limits};
pub use description::{
    Argument, Branch, Constraint, Description, Disjunction, Mode, Movement, Origin, Path,
    PathState, Quantifier, Scope, Statement, Step, Var,
};
pub use signature::{FeatureClass, Signature};
pub use sorts::{SortError, Sorts};
pub use structure::{SemanticForm, Structure, Value, ValueId};
pub use symbol::Symbol;
pub use types::Type;
