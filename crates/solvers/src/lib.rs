//! The classic methods of disjunctive unification, side by side.
//!
//! ```
//! use zweig_solvers::{CompileLimits, Problem, Solver};
//! use zweig_syntax::SourceMap;
//! use zweig_unify::{Budget, Limits};
//!
//! let mut sources = SourceMap::new();
//! let file = sources.add("die.fs", "[case: {nom | acc}  num: {sg | pl}] & [case: acc].");
//! let problem = Problem::parse(&sources, file, CompileLimits::default()).unwrap();
//! let budget = Budget::start(Limits::default());
//! for solver in Solver::ALL {
//!     let solution = solver.solve(&problem, &budget)?;
//!     assert_eq!(solution.count(&budget)?, 2u8.into());
//! }
//! let solution = Solver::Enf.solve(&problem, &budget)?;
//! assert_eq!(solution.packed(&budget)?, "[case: acc  num: {sg | pl}]");
//! # Ok::<(), zweig_solvers::SolveError>(())
//! ```
//!
//! Each solver has a module, which reads beside its paper. They share only the input and the meter.

mod cfs;
mod contexts;
mod dimacs;
mod dnf;
mod enf;
mod error;
mod kasper;
mod meter;
mod problem;
mod solution;
mod solver;
mod term;
mod text;

pub use cfs::{GoalType, show_context};
pub use dimacs::reduce_dimacs;
pub use error::{Construct, SolveError};
pub use meter::Step;
pub use problem::Problem;
pub use solution::Solution;
pub use solver::Solver;
pub use zweig_grammar::CompileLimits;
