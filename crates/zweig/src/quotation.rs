//! Short quotations of sentences and grammars.

use std::ops::Range;

/// A longer constituent is quoted by its ends.
const MAX_WORDS: usize = 7;
const MAX_CHARACTERS: usize = 100;

/// The tokens, in quotes.
pub(crate) fn quote(words: &[String], tokens: Range<u32>) -> String {
    let words = words
        .get(tokens.start as usize..tokens.end as usize)
        .unwrap_or_default();
    if words.len() <= MAX_WORDS {
        return format!("“{}”", words.join(" "));
    }
    format!(
        "“{} … {}”",
        words[..3].join(" "),
        words[words.len() - 2..].join(" ")
    )
}

/// The beginning of a phrase whose end is open, with its position, as words may repeat.
pub(crate) fn quote_from(words: &[String], start: u32) -> String {
    let rest = words.get(start as usize..).unwrap_or_default();
    let shown = &rest[..rest.len().min(2)];
    let dots = if rest.len() > shown.len() { " …" } else { "" };
    format!(
        "“{}{dots}”{}",
        shown.join(" "),
        position(words, start..start + shown.len() as u32)
    )
}

/// Tells the tokens from their like elsewhere in the sentence. It is empty if there is none.
pub(crate) fn position(words: &[String], tokens: Range<u32>) -> String {
    let own = words
        .get(tokens.start as usize..tokens.end as usize)
        .unwrap_or_default();
    let alike = words
        .windows(own.len().max(1))
        .filter(|other| *other == own);
    match alike.count() {
        0 | 1 => String::new(),
        _ => format!(" at word {}", tokens.start + 1),
    }
}

/// The text on one line, cut if it is long.
pub(crate) fn one_line(text: &str) -> String {
    let line = Vec::from_iter(text.split_whitespace().take(MAX_CHARACTERS)).join(" ");
    match line.char_indices().nth(MAX_CHARACTERS) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line,
    }
}
