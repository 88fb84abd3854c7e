//! Böttcher's Context Feature Structures: the disjunctive unifier of zweig.
//!
//! A [`Description`] states constraints under nested disjunctions. Unifying it gives a [`Type`]:
//! one path structure whose facts each hold in a [`Context`], with a nogood for each clash. The
//! clustering [`Search`] counts the readings that avoid them.
//!
//! ```
//! use zweig_unify::{Budget, Constraint, Description, Limits, Origin, Scope, Sorts};
//! use zweig_unify::{Symbol, Type, Var};
//!
//! // {nom | acc | dat} & ~dat
//! let mut term = Description::new(1);
//! let case = term.disjunction(3);
//! for (scope, atom) in term.place(Scope::TOP, case).into_iter().zip(["nom", "acc", "dat"]) {
//!     term.add(scope, Constraint::Value(Var::ROOT, Symbol::new(atom)), Origin::default());
//! }
//! term.add(Scope::TOP, Constraint::Excludes(Var::ROOT, Symbol::new("dat")), Origin::default());
//! let unified = Type::new(&term, &Sorts::default(), &Budget::start(Limits::default()))?;
//! assert_eq!(unified.count(), Some(2u8.into()));
//! # Ok::<(), zweig_unify::LimitHit>(())
//! ```
//!
//! A parser builds the types of its edges in one [`Graph`], under a [`Theory`] of its own, and
//! searches them through a [`Forest`].

mod budget;
mod context;
mod description;
mod forest;
mod graph;
mod search;
mod sorts;
mod structure;
mod symbol;
mod types;
mod weight;

pub use budget::{Budget, LimitHit, Limits, with_stack};
pub use context::{Anchor, Branches, Choice, Context, Contexts};
pub use description::{
    Branch, Constraint, Description, Disjunction, Mode, Origin, Scope, Statement, Var,
};
pub use forest::{Edge, EdgeId, FactorId, Forest, Join, JoinId, Link, LinkId};
pub use graph::{
    Bindings, Clash, EdgeType, Entry, Extension, Fact, Graph, InstanceId, Kinds, Mark, MergerId,
    NodeId, OriginId, Roots, Scopes, Site, Tables, Theory, Token, TypeId, Ways, Work, kind,
};
pub use search::{Circuit, Gate, GateId, Item, Role, Search, Selection, Tally, Term};
pub use sorts::{SortError, Sorts};
pub use structure::{SemanticForm, Structure, Value, ValueId};
pub use symbol::Symbol;
pub use types::{Cube, OwnConstraint, Type};
pub use weight::{Rank, Weight};
