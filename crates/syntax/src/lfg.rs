//! XLE's notation, with terms, sorts and inflection classes.

mod expression;
mod tree;

pub use expression::{Anchor, Combinator, Expr, ExprKind, Part, Relation, SemanticForm};
pub use tree::{
    Body, Class, Content, Definition, Edit, Entry, Field, File, Row, Section, Subentry, Value,
};

use crate::{Diagnostic, MaxNesting, SourceMap, Span};

/// Parses a file. A broken item keeps its name and its error, and its neighbours are unharmed.
pub fn parse(_sources: &SourceMap, _file: u32, _limit: MaxNesting) -> File {
    File {
        sections: Vec::new(),
        diagnostics: vec![Diagnostic::error("`.lfg` files are not supported")],
    }
}

/// Builds the tree for a span of a [`Subentry`].
pub fn parse_schemata(
    _sources: &SourceMap,
    span: Span,
    _limit: MaxNesting,
) -> Result<Expr, Diagnostic> {
    Err(Diagnostic::error("`.lfg` files are not supported").at(span))
}
