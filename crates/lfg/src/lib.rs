//! What Lexical-Functional Grammar adds to the unifier.

pub mod packed;
