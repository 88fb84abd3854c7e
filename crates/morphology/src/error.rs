//! Why a file cannot be read, or a lookup has no answer.

use std::fmt;

/// A place in a file. In a gzipped file, it is a place in the unpacked content.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// A line of a text format, counted from 1.
    Line(usize),
    /// An offset into a binary format, counted from 0.
    Byte(usize),
}

/// What keeps a file from being read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadErrorKind {
    /// Xerox's binary format with scrambled strings.
    Scrambled,
    /// The binary format of HFST or OpenFst.
    ForeignBinary,
    /// The source of a transducer, for xfst, foma or lexc.
    Source,
    /// Several networks, in a format that does not say how they combine.
    SeveralNetworks,
    /// A known format whose rules the file breaks.
    Damaged,
    /// More than a limit allows.
    TooLarge,
    /// None of the known formats.
    Unknown,
}

/// A file that cannot be read. It is displayed with its place, but without the file's name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadError {
    /// What is wrong.
    pub kind: ReadErrorKind,
    /// Where, unless it concerns the whole file.
    pub place: Option<Place>,
    /// The cause, and the remedy if there is one.
    pub message: String,
}

impl ReadError {
    pub(crate) fn new(kind: ReadErrorKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            place: None,
            message: message.into(),
        }
    }

    pub(crate) fn damaged(message: impl Into<String>) -> Self {
        Self::new(ReadErrorKind::Damaged, message)
    }

    pub(crate) fn at(mut self, place: Place) -> Self {
        self.place = Some(place);
        self
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place {
            Some(Place::Line(line)) => write!(f, "line {line}: ")?,
            Some(Place::Byte(offset)) => write!(f, "byte {offset}: ")?,
            None => {}
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for ReadError {}

/// A lookup whose results cannot be given. An input that is merely rejected is no error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LookupError {
    /// A path to a final state has a cycle that writes without reading.
    Endless,
    /// There are too many results, or too many tokens that start at one place.
    TooManyResults {
        /// How many are allowed.
        limit: usize,
    },
    /// The search is too long.
    TooManySteps {
        /// How many steps are allowed for this input.
        limit: usize,
    },
}

impl fmt::Display for LookupError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Endless => f.write_str(
                "the transducer gives endless results: an epsilon cycle writes without reading",
            ),
            Self::TooManyResults { limit } => {
                write!(f, "the transducer gives more than {limit} results")
            }
            Self::TooManySteps { limit } => {
                write!(f, "lookup in the transducer takes more than {limit} steps")
            }
        }
    }
}

impl std::error::Error for LookupError {}
