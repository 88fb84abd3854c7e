//! The pieces of an expression that have a notation of their own.

use std::ops::Range;

use super::terminals::{Context, expression};
use super::{Anchor, Expr, ExprKind, Part, SemanticForm};
use crate::Diagnostic;
use crate::lexer::{Input, Kind, Token, group_length, word_length};

/// The leaf that one token stands for.
pub(super) fn single(input: Input, token: Token) -> Result<ExprKind, Diagnostic> {
    Ok(match token.kind {
        Kind::Local => ExprKind::Local(input.name(token.start + 1..token.end).text),
        Kind::Form => ExprKind::Form(Box::new(semantic_form(input, token)?)),
        Kind::Question => ExprKind::Any,
        Kind::Dollar => ExprKind::Element,
        Kind::Up => ExprKind::Anchor(Anchor::Up),
        Kind::Down => ExprKind::Anchor(Anchor::Down),
        Kind::Star => ExprKind::Anchor(Anchor::Node),
        Kind::Inner => ExprKind::Anchor(Anchor::Inner),
        Kind::Outer => ExprKind::Anchor(Anchor::Outer),
        _ => return Err(input.unexpected(token)),
    })
}

pub(super) fn word(input: Input, range: Range<usize>) -> ExprKind {
    match input.text[range.clone()].strip_suffix('_') {
        Some(stem) if !stem.is_empty() && !stem.ends_with('`') => {
            ExprKind::Instantiated(input.name(range.start..range.end - 1).text)
        }
        _ => ExprKind::Word(input.name(range).text),
    }
}

/// Whether the tokens begin as `^`, `!`, `(^` or `(!` do.
pub(super) fn starts_designator(tokens: &[Token]) -> bool {
    let mut kinds = tokens.iter().map(|token| token.kind).take(2);
    matches!(
        kinds.find(|&kind| kind != Kind::OpenParenthesis),
        Some(Kind::Up | Kind::Down)
    )
}

/// The first unescaped character of `wanted`, or the end.
fn find_unescaped(text: &str, wanted: &[char]) -> usize {
    let mut characters = text.char_indices();
    while let Some((at, character)) = characters.next() {
        if character == '`' {
            characters.next();
        } else if wanted.contains(&character) {
            return at;
        }
    }
    text.len()
}

fn semantic_form(input: Input, token: Token) -> Result<SemanticForm, Diagnostic> {
    let end = token.end - 1;
    let start = end - input.text[token.start + 1..end].trim_ascii_start().len();
    let name_end = start + find_unescaped(&input.text[start..end], &['<', '(', '"']);
    let name = input.text[start..name_end].trim_ascii_end();
    let range = start..start + name.len();
    let function = match name.strip_prefix('%') {
        _ if name.is_empty() => {
            return Err(
                Diagnostic::error("this semantic form has no name").at(input.span_of(token))
            );
        }
        Some(local) if !local.is_empty() => ExprKind::Local(input.name(start + 1..range.end).text),
        _ => ExprKind::Word(input.name(range.clone()).text),
    };
    let tokens: Vec<Token> = input
        .tokens(name_end..end)
        .filter(|token| token.kind != Kind::Comma)
        .collect();
    let (thematic, nonthematic) = match tokens.split_first() {
        Some((open, rest)) if open.kind == Kind::Less => {
            let close = rest.iter().position(|token| token.kind == Kind::Greater);
            let close = close.ok_or_else(|| {
                Diagnostic::error("this `<` is never closed").at(input.span_of(*open))
            })?;
            (&rest[..close], &rest[close + 1..])
        }
        _ => (&[][..], &tokens[..]),
    };
    let arguments =
        |tokens| expression(input, tokens, end, Context::Schemata).map(Expr::into_items);
    Ok(SemanticForm {
        function: Expr::new(function, input.span(range)),
        thematic: arguments(thematic)?,
        nonthematic: arguments(nonthematic)?,
    })
}

/// `#2`, `#1#3` or `#1#*`: the number of its tokens, and the least and greatest repetition.
pub(super) fn bounds(
    input: Input,
    tokens: &[Token],
) -> Result<(usize, u32, Option<u32>), Diagnostic> {
    let is = |index: usize, kind| tokens.get(index).is_some_and(|token| token.kind == kind);
    let number = |index: usize| {
        let digits = tokens.get(index).map_or("", |&token| input.slice(token));
        digits.parse::<u32>().map_err(|_| {
            Diagnostic::error("`#` must be followed by a number of repetitions")
                .at(input.span_of(tokens[index - 1]))
        })
    };
    let least = number(1)?;
    if !is(2, Kind::Hash) {
        return Ok((2, least, Some(least)));
    }
    if is(3, Kind::Star) {
        return Ok((4, least, None));
    }
    let most = number(3)?;
    if most < least {
        let message = format!("nothing is repeated at least {least} and at most {most} times");
        return Err(Diagnostic::error(message).at(input.span(tokens[0].start..tokens[3].end)));
    }
    Ok((4, least, Some(most)))
}

/// The number of tokens in the `<ge %stem -en t>` that `tokens` start with.
pub(super) fn parts_length(tokens: &[Token]) -> Option<usize> {
    use Kind::*;
    let (first, rest) = tokens.split_first()?;
    if !matches!(first.kind, Less | Outer) {
        return None;
    }
    let is_inside = |token: &&Token| matches!(token.kind, Word | Local | Hyphen | Plus);
    let inside = rest.iter().take_while(is_inside).count();
    matches!(rest.get(inside)?.kind, Greater | Inner).then_some(inside + 2)
}

/// The parts that `tokens`, of which there is at least one, start with, and their length.
pub(super) fn parts(input: Input, tokens: &[Token]) -> Result<(usize, Vec<Part>), Diagnostic> {
    let Some(length) = parts_length(tokens) else {
        return Err(
            Diagnostic::error("expected the parts of a form, such as `<ge %stem -en t>`")
                .at(input.span_of(tokens[0]))
                .with_note("a backquote escapes an apostrophe or other punctuation in a part"),
        );
    };
    let inside: Vec<Token> = input
        .tokens(tokens[0].start + 1..tokens[length - 1].end - 1)
        .collect();
    let mut rest = &inside[..];
    let mut parts = Vec::new();
    while let Some(&first) = rest.first() {
        let taken = word_length(rest, true).max(1);
        let range = first.start..rest[taken - 1].end;
        parts.push(match &input.text[range.clone()] {
            "%stem" => Part::Stem,
            _ if first.kind == Kind::Local => return Err(input.unexpected(first)),
            text if text.len() > 1 && text.starts_with('-') => {
                Part::Remove(input.name(range.start + 1..range.end))
            }
            _ => Part::Add(input.name(range)),
        });
        rest = &rest[taken..];
    }
    Ok((length, parts))
}

/// The term that `tokens` start with and its length, unless it is a lone atom, `%name` or `@name`.
pub(super) fn term(
    input: Input,
    tokens: &[Token],
) -> Result<Option<(usize, ExprKind)>, Diagnostic> {
    let Some(first) = operand_length(tokens) else {
        return Ok(None);
    };
    let mut length = first;
    while let [and, rest @ ..] = &tokens[length..]
        && and.kind == Kind::Ampersand
        && let Some(next) = operand_length(rest)
    {
        length += 1 + next;
    }
    let is_compound = matches!(
        tokens[0].kind,
        Kind::OpenBracket | Kind::OpenBrace | Kind::Tilde | Kind::Less
    );
    if length == first && (!is_compound || is_set(&tokens[..length])) {
        return Ok(None);
    }
    let term = crate::term::term(input, &tokens[..length], tokens[0].start)?;
    Ok(Some((length, ExprKind::Term(Box::new(term)))))
}

/// Whether the tokens are XLE's `{a b}`, `{a}` or `{}`, which is no term.
fn is_set(tokens: &[Token]) -> bool {
    let [open, members @ .., _] = tokens else {
        return false;
    };
    let is_atom = |token: &Token| matches!(token.kind, Kind::Word | Kind::Plus | Kind::Hyphen);
    open.kind == Kind::OpenBrace && members.iter().all(is_atom)
}

fn operand_length(tokens: &[Token]) -> Option<usize> {
    let negations = tokens
        .iter()
        .take_while(|token| token.kind == Kind::Tilde)
        .count();
    let operand = &tokens[negations..];
    let word = |tokens| Some(word_length(tokens, true)).filter(|&length| length > 0);
    let length = match operand.first()?.kind {
        Kind::OpenBracket | Kind::OpenBrace => group_length(operand),
        Kind::Less => parts_length(operand)?,
        Kind::Local => 1,
        Kind::At => 1 + word(&operand[1..])?,
        _ => word(operand)?,
    };
    Some(negations + length)
}
