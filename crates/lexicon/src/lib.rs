//! The lexicon loader and tokenizer of zweig.

mod lattice;

pub use lattice::{Lattice, Word};
