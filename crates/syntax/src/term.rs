//! Terms, and the `.fs` files that hold them.

mod tree;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/term/grammar.rs"
);

pub use tree::{Member, SortDeclaration, Term, TermFile, TermKind, TypeDefinition};

use crate::lexer::{Input, Kind, Token, word_length};
use crate::{Diagnostic, MaxNesting, SourceMap};

/// Parses a `.fs` file. A broken item is left out and reported.
pub fn parse(sources: &SourceMap, file: u32, limit: MaxNesting) -> (TermFile, Vec<Diagnostic>) {
    let input = Input::new(sources, file, limit);
    let tokens: Vec<Token> = input.tokens(0..input.text.len()).collect();
    let mut parsed = TermFile::default();
    let mut errors = Vec::new();
    for item in tokens.split_inclusive(|token| token.kind == Kind::Period) {
        let outcome = match item {
            [only] if only.kind == Kind::Period => Err(input.unexpected(*only)),
            [body @ .., last] if last.kind == Kind::Period => add_item(input, body, &mut parsed),
            _ => add_item(input, item, &mut parsed),
        };
        errors.extend(outcome.err());
    }
    if parsed.goal.is_none() && errors.is_empty() {
        let end = tokens
            .last()
            .map_or(input.span(0..0), |&last| input.span_of(last));
        errors.push(Diagnostic::error("the file does not end with a term to solve").at(end));
    }
    (parsed, errors)
}

fn add_item(input: Input, tokens: &[Token], parsed: &mut TermFile) -> Result<(), Diagnostic> {
    if let Some(goal) = parsed.goal.take() {
        return Err(Diagnostic::error("the term to solve must be the last item")
            .at(input.span_of(tokens[0]))
            .with_label(goal.span, "this is the term to solve"));
    }
    let name_length = word_length(tokens, true);
    match &tokens[name_length..] {
        [define, body @ ..] if name_length > 0 && define.kind == Kind::Define => {
            let name = input.name(tokens[0].start..tokens[name_length - 1].end);
            let body = term(input, body, define.end)?;
            parsed.types.push(TypeDefinition { name, body });
        }
        rest if input.slice(tokens[0]) == "sort" && word_length(rest, true) > 0 => {
            parsed.sorts.push(sort_declaration(input, tokens)?);
        }
        _ => parsed.goal = Some(term(input, tokens, tokens[0].start)?),
    }
    Ok(())
}

/// The tokens, with each run such as `+Sg` made one word.
fn with_whole_words(mut tokens: &[Token]) -> impl Iterator<Item = Token> {
    std::iter::from_fn(move || {
        let mut token = *tokens.first()?;
        let length = word_length(tokens, true);
        if length > 0 {
            token.kind = Kind::Word;
            token.end = tokens[length - 1].end;
        }
        tokens = &tokens[length.max(1)..];
        Some(token)
    })
}

/// Parses the tokens of one term, which follow the byte `after`.
pub(crate) fn term(input: Input, tokens: &[Token], after: usize) -> Result<Term, Diagnostic> {
    if tokens.is_empty() {
        let place = input.span(after..after);
        return Err(Diagnostic::error("a term is missing here").at(place));
    }
    input.check_tokens(tokens)?;
    let tokens = with_whole_words(tokens).map(|token| Ok((token.start, token.kind, token.end)));
    let term = grammar::TermParser::new()
        .parse(input, tokens)
        .map_err(|error| input.syntax_error(error))?;
    if term.depth() > input.limit.0 {
        return Err(input.limit.exceeded(term.span));
    }
    Ok(term)
}

/// Parses `sort direct > nom acc`, given at least one token.
pub(crate) fn sort_declaration(
    input: Input,
    tokens: &[Token],
) -> Result<SortDeclaration, Diagnostic> {
    let words: Vec<Token> = with_whole_words(tokens).collect();
    let fits = |index: usize, token: Token| match index {
        0 => input.slice(token) == "sort",
        2 => token.kind == Kind::Greater && words.len() > 3,
        _ => token.kind == Kind::Word,
    };
    let misfit = (0..words.len()).find(|&index| !fits(index, words[index]));
    if let Some(index) = misfit.or((words.len() < 2).then_some(0)) {
        return Err(input
            .unexpected(words[index])
            .with_note("a sort is declared as `sort direct > nom acc.` or as `sort thing.`"));
    }
    Ok(SortDeclaration {
        name: input.name_of(words[1]),
        below: words
            .iter()
            .skip(3)
            .map(|&word| input.name_of(word))
            .collect(),
    })
}
