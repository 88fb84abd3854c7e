//! The readings of one sentence.

use std::fmt;

use num_bigint::BigUint;
use zweig_chart::{Count, Reading, Stats};
use zweig_unify::{LimitHit, Limits};

/// How to parse a sentence.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ParseOptions {
    /// The category to parse it as, in place of the grammar's root and its REPARSECAT.
    pub root: Option<String>,
    /// The bounds on the work.
    pub limits: Limits,
}

/// Why a sentence's readings were not counted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseError {
    /// The lexicon lacks these words, so there is no reading.
    UnknownWords(Vec<String>),
    /// The grammar lacks the category [`ParseOptions::root`].
    UnknownCategory(String),
    /// A limit was reached. The sentence may have readings.
    Limit(LimitHit),
    /// A rule applies without end, a schema makes a structure infinite, or a transducer gives more
    /// results than can be used. The message names it.
    Endless(String),
    /// No reading was found, but something that could give one failed to load.
    Broken(String),
}

impl fmt::Display for ParseError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownWords(words) => {
                zweig_render::Status::UnknownWords(words.clone()).fmt(formatter)
            }
            Self::UnknownCategory(name) => {
                write!(formatter, "the grammar has no category `{name}`")
            }
            Self::Limit(limit) => limit.fmt(formatter),
            Self::Endless(message) | Self::Broken(message) => message.fmt(formatter),
        }
    }
}

impl std::error::Error for ParseError {}

impl From<LimitHit> for ParseError {
    fn from(limit: LimitHit) -> Self {
        Self::Limit(limit)
    }
}

/// All readings of a sentence, packed. There may be none.
#[derive(Debug)]
pub struct Parse(pub(crate) zweig_chart::Parse);

impl Parse {
    /// The exact number of readings.
    pub fn count(&self) -> Count {
        self.0.count()
    }

    /// Whether each optimal reading bears a mark that has a `*` in the optimality order.
    pub fn is_starred(&self) -> bool {
        self.0.is_starred()
    }

    /// Whether the root category had no reading, and these are those of the REPARSECAT.
    pub fn is_fragments(&self) -> bool {
        self.0.is_fragments()
    }

    /// The reading with this index, from 0, the optimal ones first. No other reading is built.
    ///
    /// In a `.pcfg` grammar the likeliest come first, and the work grows with the index.
    pub fn reading(&self, index: &BigUint) -> Result<Option<Reading>, LimitHit> {
        self.0.reading(index)
    }

    /// The same with the stems and tags that an analyser gave, and the nodes that join them.
    pub fn sublexical_reading(&self, index: &BigUint) -> Result<Option<Reading>, LimitHit> {
        self.0.sublexical_reading(index)
    }

    /// The readings in their order, each built when it is asked for.
    pub fn readings(&self) -> impl Iterator<Item = Result<Reading, LimitHit>> {
        (0u64..).map_while(|index| self.reading(&index.into()).transpose())
    }

    /// The work that the sentence took, in all passes.
    pub fn stats(&self) -> Stats {
        self.0.stats()
    }
}
