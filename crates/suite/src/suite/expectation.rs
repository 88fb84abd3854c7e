//! What an item expects, and whether a result meets that.

use std::fmt;

use num_bigint::BigUint;
use zweig_render::{Flaws, Status};

/// What an item asks of the grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expectation {
    /// At least one reading that is not made of fragments.
    SomeReading,
    /// None but starred ones and fragments.
    NoReading,
    /// These counts, of whatever kind of readings.
    Exactly {
        /// The optimal readings.
        optimal: BigUint,
        /// The others, if the item counts them.
        suboptimal: Option<BigUint>,
        /// Whether the optimal ones must bear a `*` mark.
        is_starred: bool,
    },
    /// XLE was skimming, and may have lost readings. So its count says only whether it found any.
    Skimmed {
        /// Whether it did.
        has_reading: bool,
    },
}

impl Expectation {
    /// Whether the item is one that should parse, without a star.
    pub fn is_grammatical(&self) -> bool {
        match self {
            Self::SomeReading | Self::Skimmed { .. } => true,
            Self::NoReading => false,
            Self::Exactly {
                optimal,
                is_starred,
                ..
            } => *optimal != BigUint::ZERO && !is_starred,
        }
    }

    /// Whether the result counts towards coverage or, if the item should not parse, overgeneration.
    pub fn is_parsed(&self, status: &Status) -> bool {
        status.has_whole_reading() && (self.is_grammatical() || !status.flaws().is_ungrammatical)
    }

    /// Whether the result is the expected one. A result that was not reached never is.
    pub fn is_met_by(&self, status: &Status) -> bool {
        match (self, status) {
            _ if status.is_undecided() => false,
            (
                Self::Exactly {
                    optimal: expected,
                    suboptimal: others,
                    is_starred,
                },
                Status::Counted {
                    optimal,
                    suboptimal,
                    flaws,
                },
            ) => {
                optimal == expected
                    && others.as_ref().is_none_or(|others| others == suboptimal)
                    && (flaws.is_starred || !is_starred)
            }
            (Self::Exactly { optimal, .. }, _) => *optimal == BigUint::ZERO,
            (Self::Skimmed { has_reading }, _) => status.has_reading() || !has_reading,
            _ => self.is_parsed(status) == self.is_grammatical(),
        }
    }
}

impl fmt::Display for Expectation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SomeReading | Self::Skimmed { has_reading: true } => {
                formatter.write_str("a reading")
            }
            Self::Skimmed { has_reading: false } => formatter.write_str("any count"),
            Self::NoReading => formatter.write_str("no reading"),
            Self::Exactly {
                optimal,
                suboptimal,
                is_starred,
            } => Status::Counted {
                optimal: optimal.clone(),
                suboptimal: suboptimal.clone().unwrap_or_default(),
                flaws: Flaws {
                    is_starred: *is_starred,
                    ..Flaws::default()
                },
            }
            .fmt(formatter),
        }
    }
}
