//! XLE's notation, with terms, sorts and inflection classes.

mod config;
mod definitions;
mod entries;
mod expression;
mod leaves;
mod scanner;
mod sections;
mod shortcuts;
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

use std::borrow::Cow;

use crate::lexer::{Input, Kind, Token, unescape};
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

/// The names after `@` in a span of a [`Subentry`], found without building its tree.
pub fn calls(sources: &SourceMap, span: Span) -> impl Iterator<Item = (Cow<'_, str>, Span)> {
    let input = Input::new(sources, span.file, MaxNesting::default());
    let has_calls = sources.excerpt(span).contains('@');
    let mut tokens = input
        .tokens(if has_calls { span.range() } else { 0..0 })
        .peekable();
    std::iter::from_fn(move || {
        tokens.find(|token| token.kind == Kind::At)?;
        let mut name = tokens.find(|token| token.kind != Kind::OpenParenthesis)?;
        while let Some(more) = tokens
            .next_if(|&next| name.touches(next) && matches!(next.kind, Kind::Word | Kind::Hyphen))
        {
            name.end = more.end;
        }
        Some((unescape(input.slice(name)), input.span_of(name)))
    })
}
