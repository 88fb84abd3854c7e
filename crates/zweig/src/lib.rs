//! An LFG/FUG chart parser for grammars in XLE's and NLTK's notations.
//!
//! ```
//! let grammar = zweig::Grammar::load("german")?;
//! let parse = grammar.parse("Kinder spielen eine Rolle im Theater.")?;
//! println!("{} readings", parse.count());
//! for reading in parse.readings().take(3) {
//!     println!("{}", grammar.display(&reading?));
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Grammar`] is immutable and may be shared between threads. A [`Parse`] holds all readings
//! packed: it counts them, and builds any one of them, without building the others.
//!
//! The `zweig-*` crates are this crate's parts, and may change in any release.

mod ambiguity;
#[doc(hidden)]
pub mod cli;
mod grammar;
mod parse;
mod quotation;
mod runner;
mod why;
mod workbench;

pub use grammar::{Grammar, LoadError, LoadOptions};
pub use num_bigint::BigUint;
pub use parse::{Parse, ParseError, ParseOptions};
pub use zweig_chart::{Count, Probability, Reading, Stats, TreeNode};
pub use zweig_unify::{LimitHit, Limits, SemanticForm, Structure, Symbol, Value, ValueId};

/// Runs the examples of the manual.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/library.md")]
struct Manual;
