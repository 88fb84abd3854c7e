//! Cuts text wherever a word could end. The lexicon then decides which cuts are real.

use std::ops::Range;

/// A run of letters, or one punctuation mark.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub bytes: Range<usize>,
    pub is_mark: bool,
}

pub(super) fn is_mark(character: char) -> bool {
    match character {
        '_' => false,
        '¡' | '¿' | '«' | '»' | '´' | '§' | '£' | '¥' | '€' | '،' | '؛' | '؟' | '۔' | '।' | '॥' => {
            true
        }
        '\u{2010}'..='\u{2027}' | '\u{2030}'..='\u{205e}' => true,
        '\u{3001}'..='\u{3003}' | '\u{3008}'..='\u{301f}' => true,
        '\u{ff01}'..='\u{ff0f}' | '\u{ff1a}'..='\u{ff1f}' => true,
        _ => character.is_ascii_punctuation(),
    }
}

/// What a typewriter has in place of a typographic mark.
pub(super) fn straight(character: char) -> Option<&'static str> {
    match character {
        '‘' | '’' | '‚' | '‛' | '‹' | '›' | 'ʼ' | '´' | '′' => Some("'"),
        '“' | '”' | '„' | '‟' | '«' | '»' | '″' => Some("\""),
        '‐' | '‑' | '‒' | '–' | '—' => Some("-"),
        '…' => Some("..."),
        _ => None,
    }
}

/// The text with straight marks, if it has others.
pub(super) fn straightened(text: &str) -> Option<String> {
    if text.is_ascii() || !text.chars().any(|character| straight(character).is_some()) {
        return None;
    }
    let mut plain = String::with_capacity(text.len());
    for character in text.chars() {
        plain.push_str(straight(character).unwrap_or(character.encode_utf8(&mut [0; 4])));
    }
    Some(plain)
}

pub(super) fn is_apostrophe(character: char) -> bool {
    character == '\'' || straight(character) == Some("'")
}

/// The pieces of a text whose only white space is the space.
pub(super) fn pieces(text: &str) -> Vec<Piece> {
    let mut pieces: Vec<Piece> = Vec::new();
    for (at, character) in text
        .char_indices()
        .filter(|&(_, character)| character != ' ')
    {
        let (end, is_mark) = (
            at + character.len_utf8(),
            is_mark(character) || is_apostrophe(character),
        );
        match pieces.last_mut() {
            Some(last)
                if last.bytes.end == at
                    && !last.is_mark
                    && !is_mark
                    && !starts_negation(&text[at..]) =>
            {
                last.bytes.end = end;
            }
            _ => pieces.push(Piece {
                bytes: at..end,
                is_mark,
            }),
        }
    }
    pieces
}

/// English `n't` is the one common clitic that does not begin or end at its apostrophe.
fn starts_negation(text: &str) -> bool {
    let rest = text
        .strip_prefix(['n', 'N'])
        .and_then(|rest| rest.strip_prefix(is_apostrophe));
    let rest = rest.and_then(|rest| rest.strip_prefix(['t', 'T']));
    rest.is_some_and(|rest| !rest.starts_with(char::is_alphanumeric))
}
