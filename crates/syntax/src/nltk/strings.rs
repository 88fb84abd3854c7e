//! Quoted words, and quoted values, which NLTK reads as Python does.

use std::borrow::Cow;

/// The length of the quoted text at the start of `text`, if it closes on its line.
/// A word, which has no escapes, may also close on a line that continues it.
pub(super) fn quoted_length(text: &str, has_escapes: bool) -> Option<usize> {
    let quote = &text[..quote_length(text, has_escapes)];
    let bytes = text.bytes().enumerate().skip(quote.len());
    let is_continued = |at| !has_escapes && text[..at].trim_end_matches(is_blank).ends_with('\\');
    let mut bytes = bytes.take_while(|&(at, byte)| byte != b'\n' || is_continued(at));
    while let Some((at, byte)) = bytes.next() {
        if text.as_bytes()[at..].starts_with(quote.as_bytes()) {
            return Some(at + quote.len());
        } else if byte == b'\\' && has_escapes {
            bytes.next();
        }
    }
    None
}

/// White space within a line.
pub(super) fn is_blank(character: char) -> bool {
    character.is_whitespace() && character != '\n'
}

/// The word that a terminal stands for. Where it goes on in the next line, it has one space.
pub fn terminal(written: &str) -> Cow<'_, str> {
    let Some((continued, last)) = written.rsplit_once('\n') else {
        return written.into();
    };
    let mut word = String::new();
    for (index, line) in continued.split('\n').enumerate() {
        let line = if index > 0 { line.trim_start() } else { line };
        word += line.trim_end().strip_suffix('\\').unwrap_or(line);
        word.truncate(word.trim_end().len());
        word.push(' ');
    }
    (word + last.trim_start()).into()
}

/// A value may stand in three quotes, but a word of a rule may not.
fn quote_length(quoted: &str, is_value: bool) -> usize {
    let is_triple = quoted.starts_with("'''") || quoted.starts_with(r#"""""#);
    if is_triple && is_value { 3 } else { 1 }
}

/// What a literal such as `'a\'b'` or `r"a\b"` stands for; `None` if an escape is malformed.
pub(super) fn unquote(literal: &str) -> Option<Cow<'_, str>> {
    let (prefix, quoted) = literal.split_at(literal.find(['"', '\''])?);
    let quote = quote_length(quoted, true);
    let mut rest = &quoted[quote..quoted.len() - quote];
    if prefix.contains(['r', 'R']) || !rest.contains('\\') {
        return Some(Cow::Borrowed(rest));
    }
    let mut text = String::new();
    while let Some((before, after)) = rest.split_once('\\') {
        let (character, length) = escape(after)?;
        text.push_str(before);
        text.push(character);
        rest = &after[length..];
    }
    Some(Cow::Owned(text + rest))
}

/// The character that the text after a backslash stands for, and the bytes that spell it.
fn escape(text: &str) -> Option<(char, usize)> {
    let code = |digits: std::ops::Range<usize>, radix| {
        let mut spelled = text.get(digits.clone())?.chars();
        let code =
            spelled.try_fold(0, |code, digit| Some(code * radix + digit.to_digit(radix)?))?;
        Some((char::from_u32(code)?, digits.end))
    };
    match text.chars().next()? {
        'x' => code(1..3, 16),
        'u' => code(1..5, 16),
        'U' => code(1..9, 16),
        'N' => None,
        '0'..='7' => (1..=3).rev().find_map(|length| code(0..length, 8)),
        letter => Some(match "\\'\"abfnrtv".find(letter) {
            Some(at) => (b"\\'\"\x07\x08\x0c\n\r\t\x0b"[at].into(), 1),
            None => ('\\', 0),
        }),
    }
}
