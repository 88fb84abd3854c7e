//! The rule compiler of zweig.

mod form;

pub use form::{Category, CategoryId, Grammar, State, StateId, Transition, TransitionId};
