//! A place in a text format.

use rustc_hash::FxHashMap;

use crate::network::StateId;
use crate::{Place, ReadError};

/// Readers do not split text into lines first, since foma writes a newline symbol as it is.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    pub(super) rest: &'a str,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, rest: text }
    }

    /// It counts the lines, so it is for errors only.
    pub(super) fn place(self) -> Place {
        Place::Line(self.line_number())
    }

    pub(super) fn line_number(self) -> usize {
        let before = &self.text[..self.text.len() - self.rest.len()];
        1 + before.bytes().filter(|&byte| byte == b'\n').count()
    }

    pub(super) fn damaged(self, message: impl Into<String>) -> ReadError {
        ReadError::damaged(message).at(self.place())
    }

    pub(super) fn skip(&mut self, prefix: &str) -> bool {
        let rest = self.rest.strip_prefix(prefix);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    pub(super) fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    /// Takes the text before the first of some ASCII characters.
    pub(super) fn until(&mut self, ends: &[u8]) -> &'a str {
        let length = self.rest.bytes().position(|byte| ends.contains(&byte));
        self.take(length.unwrap_or(self.rest.len()))
    }

    /// Takes the rest of the line, and skips its end.
    pub(super) fn line(&mut self) -> &'a str {
        let line = self.until(b"\n");
        self.skip("\n");
        line
    }
}

/// Gives states dense ids, whatever numbers a file has for them. Number 0 is the start.
pub(super) struct StateNumbers(FxHashMap<u64, StateId>);

impl StateNumbers {
    pub(super) fn new() -> Self {
        Self(FxHashMap::from_iter([(0, StateId::START)]))
    }

    pub(super) fn id(&mut self, number: &str) -> Result<StateId, ReadError> {
        let number = number.trim().parse().map_err(|_| {
            ReadError::damaged(format!("`{}` is not a state's number", excerpt(number)))
        })?;
        let next = StateId::new(self.0.len());
        Ok(*self.0.entry(number).or_insert(next))
    }
}

/// Enough of some text for a message.
pub(super) fn excerpt(text: &str) -> String {
    let visible = |c: char| if c.is_control() { ' ' } else { c };
    text.trim().chars().take(40).map(visible).collect()
}
