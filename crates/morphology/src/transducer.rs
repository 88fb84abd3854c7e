//! The content of one file.

use std::fmt;
use std::sync::Arc;

use crate::ReadError;
use crate::network::Network;

/// A file format that can be read. Any of them may be gzipped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// What foma's `save stack` writes.
    Foma,
    /// AT&T text, as foma's `write att` and `hfst-fst2txt` write it.
    Att,
    /// What `write prolog` writes in xfst and foma, and `hfst-fst2txt -f prolog`.
    Prolog,
    /// XLE's list of forms: `mice : /mouse/ +Noun +Pl`.
    Text,
    /// Xerox's binary format, if its strings are not scrambled.
    Xerox,
}

/// A finite-state transducer. A [`Cascade`](crate::Cascade) applies it.
pub struct Transducer {
    /// In the order in which they apply upwards. Only a stack of foma's has more than one.
    pub(crate) networks: Vec<Arc<Network>>,
    pub(crate) format: Format,
    pub(crate) warnings: Vec<String>,
}

impl Transducer {
    /// Reads a file, whose content tells its format.
    ///
    /// Several networks in foma's format are applied in turn, as `flookup` does. Of several in
    /// Prolog form, which is how xfst writes its whole stack, the first is used, with a
    /// [warning](Self::warnings). In the other formats they are an error.
    pub fn read(bytes: &[u8]) -> Result<Self, ReadError> {
        crate::read::read(bytes)
    }

    /// The format that it was read from.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Why the file may have been read otherwise than it was meant. They do not name the file.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The number of states.
    pub fn states(&self) -> usize {
        self.networks.iter().map(|it| it.is_final.len()).sum()
    }

    /// The number of arcs.
    pub fn arcs(&self) -> usize {
        self.networks.iter().map(|it| it.arcs()).sum()
    }
}

impl fmt::Debug for Transducer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Transducer")
            .field("format", &self.format)
            .field("states", &self.states())
            .field("arcs", &self.arcs())
            .finish_non_exhaustive()
    }
}
