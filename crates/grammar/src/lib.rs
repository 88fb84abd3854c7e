//! The rule compiler of zweig: templates and schemata to descriptions, and right-hand sides to
//! automata.
//!
//! ```
//! use zweig_grammar::{CompileLimits, Compiler, Declarations};
//! use zweig_syntax::lfg::{self, Content};
//! use zweig_syntax::SourceMap;
//!
//! let (mut sources, limits) = (SourceMap::new(), CompileLimits::default());
//! let text = "DEMO ENGLISH RULES (1.0)  VP --> V (NP: (^ OBJ)=!) PP*: ! $ (^ ADJUNCT). ----";
//! let file = sources.add("demo.lfg", text);
//! let mut declarations = Declarations::default();
//! for section in lfg::parse(&sources, file, limits.nesting).sections {
//!     if let Content::Rules(rules) = section.content {
//!         declarations.rules.extend(rules);
//!     }
//! }
//! let (lexical, classes) = (std::iter::empty(), std::iter::empty());
//! let (compiler, errors) = Compiler::new(declarations, &sources, lexical, classes, limits);
//! assert!(errors.is_empty());
//! // Before the verb, after it, and after the object or a PP.
//! assert_eq!(compiler.grammar().states.len(), 3);
//! ```
//!
//! Compiling has three stages. *Expansion* puts in templates and parameters, and gives schemata or
//! a regular expression. The regular expression becomes a minimal *automaton* over annotated
//! daughters. *Lowering* turns schemata into the constraints of a
//! [`Description`](zweig_unify::Description). Terms take the first and the last stage:
//! see [`check_terms`] and [`describe_term`].

mod annotation;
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
pub mod nltk;
mod optimality;
mod pattern;
mod regular;
mod rewrite;
mod rule;
mod schema;
mod terms;
mod tree_queries;
mod twins;

pub use compiler::{ClassCall, Compiler, Declarations, Homograph};
pub use form::{Category, CategoryId, Grammar, State, StateId, Transition, TransitionId};
pub use limits::CompileLimits;
pub use optimality::SpecialMarks;
pub use terms::{CheckedTerms, check_terms, describe_term};
