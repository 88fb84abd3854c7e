//! Terms, and the `.fs` files that hold them.

mod tree;

pub use tree::{Member, SortDeclaration, Term, TermFile, TermKind, TypeDefinition};

use crate::{Diagnostic, MaxNesting, SourceMap};

/// Parses a `.fs` file. A broken item is left out and reported.
pub fn parse(_sources: &SourceMap, _file: u32, _limit: MaxNesting) -> (TermFile, Vec<Diagnostic>) {
    (
        TermFile::default(),
        vec![Diagnostic::error("`.fs` files are not supported")],
    )
}
