//! Finite-state transducers for zweig: their file formats, and lookup in both directions.
//!
//! ```
//! use std::sync::Arc;
//! use zweig_morphology::{Cascade, Morpheme, Transducer};
//!
//! let transducer = Transducer::read(b"mice : /mouse/ +Noun +Pl\n")?;
//! let analyser = Cascade::new([Arc::new(transducer)]);
//!
//! let plural = [Morpheme::stem("mouse"), Morpheme::tag("+Noun"), Morpheme::tag("+Pl")];
//! assert_eq!(analyser.analyze("mice")?, [plural.clone()]);
//! assert_eq!(analyser.generate(&plural)?, ["mice"]);
//! assert_eq!(analyser.up("mice")?, ["mouse+Noun+Pl"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A transducer relates an *upper* side, the stems and tags, to a *lower* side, the surface text.
//! Parsing applies it upwards, and generating downwards.
//!
//! Every format is read into the same *network* of states and transitions. A lookup first follows
//! the network's paths one by one, which is fastest for an ordinary word. If that takes too many
//! steps, it builds the automaton of all outputs, in which paths share their work and a cycle
//! shows. A sentence is always tokenized in the second way. All of it draws on one budget of steps.

mod alphabet;
mod automaton;
mod budget;
mod cascade;
mod composition;
mod error;
mod flag;
mod lattice;
mod lookup;
mod morpheme;
mod network;
mod read;
mod transducer;

pub use cascade::Cascade;
pub use error::{LookupError, Place, ReadError, ReadErrorKind};
pub use lattice::{TokenEdge, TokenLattice};
pub use morpheme::Morpheme;
pub use transducer::{Format, Transducer};
