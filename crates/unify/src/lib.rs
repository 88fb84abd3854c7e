//! Context feature structures: the disjunctive unifier of zweig.

mod budget;
mod context;
mod description;
mod diagnosis;
mod edge;
mod graph;
mod needs;
mod search;
mod signature;
mod sorts;
mod structure;
mod symbol;
mod types;
mod weight;

pub use budget::{Budget, LimitHit, Limits, with_stack};
pub use description::{
    Argument, Branch, Constraint, Description, Disjunction, Mode, Movement, Origin, Path,
    PathState, Quantifier, Scope, Statement, Step, Var,
};
pub use diagnosis::{Annotation, Demand, Diagnosis, Fault, FaultKind, Source};
pub use edge::{
    Assembly, Combination, Combiner, Exposure, Exposures, Interface, Outlook, Parts, Pick, Tally,
    Transfer,
};
pub use signature::{FeatureClass, Signature};
pub use sorts::{SortError, Sorts};
pub use structure::{SemanticForm, Structure, Value, ValueId};
pub use symbol::Symbol;
pub use types::{Branches, OwnConstraint, Type};
pub use weight::{Rank, Weight};
