//! Interned names of features, atoms and sorts.

use std::fmt;

use ustr::Ustr;

/// Starts the names that no grammar can spell.
const HIDDEN: char = '\u{1}';

/// An interned name. Symbols order by their text, so no result depends on interning order.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(Ustr);

impl Symbol {
    /// Interns `name`.
    pub fn new(name: &str) -> Self {
        Self(Ustr::from(name))
    }

    /// A bookkeeping feature: it unifies like any other, never distributes, and is never shown.
    pub fn hidden(name: &str) -> Self {
        Self::new(&format!("{HIDDEN}{name}"))
    }

    /// Whether this was made by [`Symbol::hidden`].
    pub fn is_hidden(self) -> bool {
        self.0.starts_with(HIDDEN)
    }

    /// The name.
    pub fn as_str(self) -> &'static str {
        self.0.as_str().trim_start_matches(HIDDEN)
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.as_str())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.as_str())
    }
}
