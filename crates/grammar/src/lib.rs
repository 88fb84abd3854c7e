//! The rule compiler of zweig.

mod assembly;
mod automaton;
mod compiler;
mod complex;
mod config;
mod definitions;
mod expand;
mod fault;
mod features;
mod form;
mod limits;
mod lower;
mod pattern;
mod regular;
mod rewrite;
mod rule;
mod schema;
mod terms;
mod tree_queries;

pub use compiler::{ClassCall, Compiler, Declarations, Homograph};
pub use form::{Category, CategoryId, Grammar, State, StateId, Transition, TransitionId};
pub use limits::CompileLimits;
pub use terms::{CheckedTerms, check_terms, describe_term};
