//! Lexical entries. Their schemata are only skimmed, so that a large lexicon loads quickly.

use std::ops::Range;

use super::scanner::{Scanner, missing_period};
use super::{Edit, Entry, Subentry};
use crate::lexer::{Input, Kind, Token, group_length, unescape, word_length};
use crate::{Diagnostic, Name};

/// Reads up to a period: one entry, or several of which all but the last lack theirs.
pub(super) fn entry(
    scanner: &mut Scanner,
    tokens: &mut Vec<Token>,
    all: &mut Vec<Entry>,
) -> Result<(), Diagnostic> {
    let input = scanner.input;
    let Some(mut headword) = scanner.word(&[]) else {
        return Ok(());
    };
    if scanner.text(&headword) == "`" {
        let warning = Diagnostic::warning("this backquote has no character to escape");
        return Err(warning.at(input.span(headword)));
    }
    let ended = scanner.item(tokens);
    let mut rest = &tokens[..];
    while let Some(next) = next_headword(input, rest, headword.end) {
        let last = next
            .checked_sub(1)
            .map_or(headword.clone(), |last| rest[last].start..rest[last].end);
        let fault = input.check_tokens(&rest[..next]).err();
        let fault = fault.unwrap_or_else(|| missing_period(input, last));
        all.push(Entry {
            headword: input.name(headword),
            subentries: Err(Box::new(fault)),
        });
        headword = rest[next].start..rest[next].end;
        rest = &rest[next + 1..];
    }
    let subentries = ended.and_then(|()| subentries(input, &headword, rest));
    all.push(Entry {
        headword: input.name(headword),
        subentries: subentries.map_err(Box::new),
    });
    Ok(())
}

/// Finds a line that starts as `word CATEGORY *` does, and gives the index of its word.
fn next_headword(input: Input, tokens: &[Token], start: usize) -> Option<usize> {
    let is_word = |token: &Token| token.kind == Kind::Word;
    tokens.windows(3).enumerate().position(|(index, window)| {
        let [word, category, morphcode] = [window[0], window[1], window[2]];
        let is_morphcode = || match morphcode.kind {
            Kind::Star => !category.touches(morphcode),
            _ => input.slice(morphcode) == "XLE",
        };
        let earlier = index.checked_sub(1).map(|index| tokens[index]);
        is_word(&word)
            && is_word(&category)
            && is_morphcode()
            && !earlier.is_some_and(|earlier| is_relation(earlier.kind))
            && input
                .indentation(earlier.map_or(start, |earlier| earlier.end), word.start)
                .is_some()
            && input.indentation(word.end, category.start).is_none()
    })
}

fn is_relation(kind: Kind) -> bool {
    use Kind::*;
    matches!(
        kind,
        Equal | ConstrainEqual | ConstrainMember | ScopedMember | Subsumes | SubsumedBy | Arrow
    )
}

/// The stretches between the semicolons that are in no bracket. None is empty.
pub(super) fn split_at_semicolons(tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    let mut depth = 0_isize;
    let pieces = tokens.split(move |token| {
        depth += token.kind.depth_change();
        depth == 0 && token.kind == Kind::Semicolon
    });
    pieces.filter(|piece| !piece.is_empty())
}

fn subentries(
    input: Input,
    headword: &Range<usize>,
    tokens: &[Token],
) -> Result<Vec<Subentry>, Diagnostic> {
    input.check_tokens(tokens)?;
    let mut all = Vec::with_capacity(1);
    for piece in split_at_semicolons(tokens) {
        all.push(subentry(input, piece)?);
    }
    if all.is_empty() {
        return Err(
            Diagnostic::error("this entry has no category").at(input.span(headword.clone()))
        );
    }
    Ok(all)
}

fn subentry(input: Input, tokens: &[Token]) -> Result<Subentry, Diagnostic> {
    let (first, last) = (tokens[0], tokens[tokens.len() - 1]);
    let text = input.slice(first);
    let edit = match first.kind {
        Kind::At => return Ok(Subentry::Classes(input.span(first.start..last.end))),
        Kind::Word if tokens.len() == 1 && text == "ETC" => return Ok(Subentry::Etc),
        Kind::Word if tokens.len() == 1 && text == "ONLY" => return Ok(Subentry::Only),
        Kind::Plus => Some(Edit::Add),
        Kind::Down => Some(Edit::Replace),
        Kind::Equal => Some(Edit::Keep),
        _ => text.starts_with('-').then_some(Edit::Remove),
    };
    let rest = &tokens[usize::from(edit.is_some() && first.kind != Kind::Word)..];
    let needs_no_schemata = matches!(edit, Some(Edit::Remove | Edit::Keep));
    let (mut category, full_form, schemata) = match category(input, rest) {
        Some((name, length)) if needs_no_schemata && length == rest.len() => (name, true, &[][..]),
        _ => {
            let (name, morphcode, schemata) = category_and_morphcode(input, rest, first)?;
            (name, morphcode.kind == Kind::Star, schemata)
        }
    };
    if edit.is_some() && first.kind == Kind::Word {
        category.text.remove(0);
    }
    skim(input, schemata)?;
    let start = schemata.first().map_or(last.end, |first| first.start);
    let schemata = input.span(start..last.end);
    Ok(Subentry::Category {
        edit,
        category,
        full_form,
        schemata,
    })
}

/// The category that `tokens` start with, and its length.
fn category(input: Input, tokens: &[Token]) -> Option<(Name, usize)> {
    let mut length = word_length(tokens, false);
    let last = *tokens.get(length.checked_sub(1)?)?;
    if tokens
        .get(length)
        .is_some_and(|&next| next.kind == Kind::OpenBracket && last.touches(next))
    {
        length += group_length(&tokens[length..]);
    }
    let text = tokens[..length]
        .iter()
        .map(|&token| unescape(input.slice(token)))
        .collect();
    let span = input.span(tokens[0].start..tokens[length - 1].end);
    Some((Name { text, span }, length))
}

/// Splits `N * schemata`. An error without a better place points at `fallback`.
pub(super) fn category_and_morphcode<'a>(
    input: Input,
    tokens: &'a [Token],
    fallback: Token,
) -> Result<(Name, Token, &'a [Token]), Diagnostic> {
    let Some((name, length)) = category(input, tokens) else {
        let place = input.span_of(tokens.first().copied().unwrap_or(fallback));
        return Err(Diagnostic::error("expected a category").at(place));
    };
    match tokens[length..].split_first() {
        Some((&morphcode, schemata)) if matches!(morphcode.kind, Kind::Star | Kind::Word) => {
            Ok((name, morphcode, schemata))
        }
        _ => Err(
            Diagnostic::error(format!("`*` is missing after the category `{}`", name.text))
                .at(name.span),
        ),
    }
}

/// Finds the faults that show in two neighbouring tokens.
fn skim(input: Input, schemata: &[Token]) -> Result<(), Diagnostic> {
    let kind = |index: usize| schemata.get(index).map_or(Kind::Period, |token| token.kind);
    let mut depth = 0_isize;
    for (index, &token) in schemata.iter().enumerate() {
        depth += token.kind.depth_change();
        let next = kind(index + 1);
        if is_relation(token.kind) && (next.ends_sequence() || is_relation(next)) {
            let message = format!("`{}` has no right side", input.slice(token));
            return Err(Diagnostic::error(message).at(input.span_of(token)));
        }
        let is_morphcode = token.kind == Kind::Star
            && depth == 0
            && !is_relation(next)
            && (index == 0 || kind(index - 1) == Kind::Word && !schemata[index - 1].touches(token));
        if is_morphcode {
            let note = "`;` separates the categories of an entry, and a period ends it";
            return Err(input.unexpected(token).with_note(note));
        }
    }
    Ok(())
}
