//! XLE's notation, with terms, sorts and inflection classes.

mod config;
mod definitions;
mod entries;
mod expression;
mod leaves;
mod scanner;
mod sections;
mod terminals;
mod tree;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/lfg/grammar.rs"
);

pub use config::CONFIG_KEYWORDS;
pub use expression::{Anchor, Combinator, Expr, ExprKind, Part, Relation, SemanticForm};
pub use tree::{
    Body, Class, Content, Definition, Edit, Entry, Field, File, Row, Section, Subentry, Value,
};

use crate::lexer::{Input, Token};
use crate::{Diagnostic, MaxNesting, SourceMap, Span};

/// Parses a file. A broken item keeps its name and its error, and its neighbours are unharmed.
pub fn parse(sources: &SourceMap, file: u32, limit: MaxNesting) -> File {
    sections::file(Input::new(sources, file, limit))
}

/// Builds the tree for a span of a [`Subentry`].
pub fn parse_schemata(
    sources: &SourceMap,
    span: Span,
    limit: MaxNesting,
) -> Result<Expr, Diagnostic> {
    let input = Input::new(sources, span.file, limit);
    let tokens: Vec<Token> = input.tokens(span.range()).collect();
    terminals::expression(
        input,
        &tokens,
        span.start as usize,
        terminals::Context::Schemata,
    )
}
