//! A position in a file, with the two ways to read on: by blank-separated words, or by tokens.
//!
//! Headers, headwords and file names may hold any punctuation, so they are not read as tokens.

use std::ops::Range;

use crate::Diagnostic;
use crate::lexer::{Input, Kind, Token};

#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    pub input: Input<'a>,
    pub at: usize,
}

impl<'a> Scanner<'a> {
    pub fn rest(&self) -> &'a str {
        &self.input.text[self.at..]
    }

    /// Skips white space and closed comments.
    pub fn skip_blanks(&mut self) {
        loop {
            let rest = self.rest().trim_start_matches(is_blank);
            self.at = self.input.text.len() - rest.len();
            match rest.strip_prefix('"').and_then(|comment| comment.find('"')) {
                Some(length) => self.at += length + 2,
                None => return,
            }
        }
    }

    /// Takes `symbol` if it comes next.
    pub fn take(&mut self, symbol: char) -> bool {
        self.skip_blanks();
        let is_next = self.rest().starts_with(symbol);
        self.at += if is_next { symbol.len_utf8() } else { 0 };
        is_next
    }

    /// Takes everything up to a blank, a comment or one of `stops`, if that is anything.
    pub fn word(&mut self, stops: &[u8]) -> Option<Range<usize>> {
        self.skip_blanks();
        let (start, bytes) = (self.at, self.input.text.as_bytes());
        while let Some(byte) = bytes.get(self.at) {
            if is_blank(char::from(*byte)) || *byte == b'"' || stops.contains(byte) {
                break;
            }
            let escapes =
                *byte == b'`' && bytes.get(self.at + 1).is_some_and(|&next| next != b'\n');
            self.at += 1 + usize::from(escapes);
        }
        (self.at > start).then_some(start..self.at)
    }

    pub fn text(&self, range: &Range<usize>) -> &'a str {
        &self.input.text[range.clone()]
    }

    /// Takes the `----` that ends a section, if it comes next.
    pub fn take_section_end(&mut self) -> bool {
        self.skip_blanks();
        let is_next = self.rest().starts_with("----");
        if is_next {
            self.at = self.input.text.len() - self.rest().trim_start_matches('-').len();
        }
        is_next
    }

    /// Replaces `tokens` by those before the next period, and takes the period too.
    /// The error is for an item that runs into the end of its section.
    pub fn item(&mut self, tokens: &mut Vec<Token>) -> Result<(), Diagnostic> {
        tokens.clear();
        let start = self.at;
        for token in self.input.tokens(start..self.input.text.len()) {
            if token.kind == Kind::SectionEnd {
                self.at = token.start;
                break;
            }
            self.at = token.end;
            if token.kind == Kind::Period {
                return Ok(());
            }
            tokens.push(token);
        }
        self.input.check_tokens(tokens)?;
        let last = tokens
            .last()
            .map_or(start..start, |last| last.start..last.end);
        Err(missing_period(self.input, last))
    }
}

/// What the lexer skips. If the two disagreed, an item could be empty and yet never be passed.
fn is_blank(character: char) -> bool {
    character.is_ascii_whitespace() || character == '\x0B'
}

pub(super) fn missing_period(input: Input, after: Range<usize>) -> Diagnostic {
    Diagnostic::error("a period is missing after this").at(input.span(after))
}
