//! XLE's text transducers: a line `mice : /mouse/ +Noun +Pl` for each form.
//!
//! A backquote escapes one character, and a line that starts with `#` is a comment.

use rustc_hash::FxHashMap;

use crate::alphabet::{Alphabet, Symbol, SymbolId};
use crate::network::{Network, NetworkBuilder, StateId};
use crate::{Place, ReadError};

#[derive(Clone, Copy)]
struct Character<'a> {
    text: &'a str,
    is_escaped: bool,
}

impl Character<'_> {
    fn is(&self, mark: &str) -> bool {
        !self.is_escaped && self.text == mark
    }

    fn is_blank(&self) -> bool {
        !self.is_escaped && self.text.trim().is_empty()
    }

    fn letter(&self, alphabet: &mut Alphabet) -> Result<SymbolId, ReadError> {
        alphabet.add(Symbol {
            text: self.text,
            is_tag: false,
        })
    }
}

fn characters(line: &str) -> Vec<Character<'_>> {
    let mut texts = line.split_inclusive(|_| true);
    let character = || {
        let text = texts.next()?;
        let escaped = if text == "`" { texts.next() } else { None };
        Some(Character {
            text: escaped.unwrap_or(text),
            is_escaped: escaped.is_some(),
        })
    };
    std::iter::from_fn(character).collect()
}

fn trim<'a, 'b>(mut characters: &'b [Character<'a>]) -> &'b [Character<'a>] {
    while let Some((_, rest)) = characters.split_first().filter(|it| it.0.is_blank()) {
        characters = rest;
    }
    while let Some((_, rest)) = characters.split_last().filter(|it| it.0.is_blank()) {
        characters = rest;
    }
    characters
}

/// Whether the line has a colon, and a stem after it that stands apart. A URL has none.
pub(super) fn is_entry(line: &str) -> bool {
    let characters = characters(line);
    let Some(colon) = characters.iter().position(|it| it.is(":")) else {
        return false;
    };
    let parts: Vec<_> = characters[colon + 1..].split(|it| it.is("/")).collect();
    matches!(parts[..], [before, stem, _, ..]
        if before.last().is_none_or(Character::is_blank) && !trim(stem).is_empty())
        && !line.starts_with(['#', '!'])
}

pub(super) fn read(text: &str) -> Result<Network, ReadError> {
    let mut network = NetworkBuilder::new();
    // A trie of pairs, so that lookup in either direction follows few paths.
    let mut targets = FxHashMap::default();
    for (number, line) in (1..).zip(text.lines().map(str::trim_start)) {
        if line.is_empty() || line.starts_with('#') {
            continue;
        }
        let (upper, lower) = entry(&characters(line), &mut network.alphabet)
            .map_err(|error| error.at(Place::Line(number)))?;
        let mut state = StateId::START;
        for index in 0..upper.len().max(lower.len()) {
            let at = |side: &[SymbolId]| side.get(index).copied().unwrap_or(SymbolId::EPSILON);
            let (label, next) = ((at(&upper), at(&lower)), StateId::new(targets.len() + 1));
            state = *targets.entry((state, label)).or_insert_with(|| {
                network.add_arc(state, next, label);
                next
            });
        }
        network.add_final(state);
    }
    let mut network = network.finish();
    network.has_lower_tags = false;
    Ok(network)
}

/// The upper and the lower side of a line.
fn entry(
    line: &[Character],
    alphabet: &mut Alphabet,
) -> Result<(Vec<SymbolId>, Vec<SymbolId>), ReadError> {
    let Some(colon) = line.iter().position(|it| it.is(":")) else {
        return Err(ReadError::damaged(
            "the line has no colon; write it like `mice : /mouse/ +Noun +Pl`",
        ));
    };
    let (form, mut rest) = (trim(&line[..colon]), trim(&line[colon + 1..]));
    if form.is_empty() {
        return Err(ReadError::damaged(
            "there is no form before the colon; a colon in a form needs a backquote before it",
        ));
    } else if rest.is_empty() {
        return Err(ReadError::damaged("there is no analysis after the colon"));
    }
    let mut upper = Vec::new();
    while let Some((first, after)) = rest.split_first() {
        let length = if first.is("/") {
            let length = after.iter().position(|it| it.is("/"));
            let length = length.ok_or_else(|| ReadError::damaged("a stem has no closing slash"))?;
            for character in &after[..length] {
                upper.push(character.letter(alphabet)?);
            }
            length + 2
        } else {
            let tag = rest.iter().take_while(|it| !it.is_blank());
            if tag.clone().any(|it| it.is(":")) {
                return Err(ReadError::damaged(
                    "there is a second colon; one in a form or a tag needs a backquote before it",
                ));
            }
            let text = &tag.clone().map(|it| it.text).collect::<String>();
            upper.push(alphabet.add(Symbol { text, is_tag: true })?);
            tag.count()
        };
        rest = trim(&rest[length..]);
    }
    let lower = form.iter().map(|character| character.letter(alphabet));
    Ok((upper, lower.collect::<Result<_, _>>()?))
}
