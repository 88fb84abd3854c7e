//! Likely mistakes in a grammar that compiles.

mod spelling;
mod structure;

use zweig_syntax::nltk::Notation;
use zweig_syntax::{Diagnostic, MaxNesting};

/// The errors of a grammar that does not compile, or else its warnings, in the order of the file.
pub fn check(text: &str, file: u32, notation: Notation, nesting: MaxNesting) -> Vec<Diagnostic> {
    let grammar = match super::compile(text, file, notation, nesting) {
        Ok(grammar) => grammar,
        Err(errors) => return errors,
    };
    let mut warnings = structure::warnings(&grammar);
    warnings.extend(spelling::warnings(zweig_syntax::nltk::Reader::new(
        text, file, notation, nesting,
    )));
    warnings.sort_by_key(Diagnostic::span);
    warnings
}
