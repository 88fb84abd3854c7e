//! Interned names of features, atoms and sorts.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::{Mutex, PoisonError};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Starts the names that no grammar can spell.
const HIDDEN: char = '\u{1}';

/// Several tables, so that threads seldom wait. They start empty, as most runs are short.
static NAMES: [Mutex<HashTable<Symbol>>; 16] = [const { Mutex::new(HashTable::new()) }; 16];

struct Name {
    hash: u64,
    text: Box<str>,
}

/// An interned name. Symbols order and hash by their text, so no result depends on interning order.
#[derive(Clone, Copy)]
pub struct Symbol(&'static Name);

impl Symbol {
    /// Interns `name`.
    pub fn new(name: &str) -> Self {
        let hash = FxBuildHasher.hash_one(name);
        let table = &NAMES[(hash >> 32) as usize % NAMES.len()];
        let mut table = table.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = table.entry(hash, |known| *known.0.text == *name, |known| known.0.hash);
        let intern = || {
            let text = name.into();
            Self(Box::leak(Box::new(Name { hash, text })))
        };
        *entry.or_insert_with(intern).get()
    }

    /// A bookkeeping feature: it unifies like any other, never distributes, and is never shown.
    pub fn hidden(name: &str) -> Self {
        Self::new(&format!("{HIDDEN}{name}"))
    }

    /// Whether this was made by [`Symbol::hidden`].
    #[inline]
    pub fn is_hidden(self) -> bool {
        self.0.text.starts_with(HIDDEN)
    }

    /// The name.
    #[inline]
    pub fn as_str(self) -> &'static str {
        self.0.text.strip_prefix(HIDDEN).unwrap_or(&self.0.text)
    }
}

impl PartialEq for Symbol {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Symbol {}

impl Hash for Symbol {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.0.hash);
    }
}

impl Ord for Symbol {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other {
            return Ordering::Equal;
        }
        self.0.text.cmp(&other.0.text)
    }
}

impl PartialOrd for Symbol {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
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
