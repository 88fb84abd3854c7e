//! What there is to say about one sentence.

use num_bigint::BigUint;
use zweig_chart::{Parse, Reading};
use zweig_lfg::packed::PackedAnalysis;
use zweig_unify::LimitHit;

/// How parsing a sentence ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Status {
    /// The readings were counted. There may be none.
    Counted {
        /// The readings that win under the optimality order.
        optimal: BigUint,
        /// The others.
        suboptimal: BigUint,
        /// What speaks against them.
        flaws: Flaws,
    },
    /// The lexicon lacks these words.
    UnknownWords(Vec<String>),
    /// Parsing stopped, so the number of readings is not known. The message names the cause.
    Limit(String),
    /// The input or the grammar is at fault, so the number is not known. The message says how.
    Error(String),
}

/// What speaks against the readings of a sentence.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flaws {
    /// Each optimal reading bears a `*` mark.
    pub is_starred: bool,
    /// They are those of the REPARSECAT.
    pub is_fragments: bool,
    /// Every reading, optimal or not, is starred or made of fragments.
    pub is_ungrammatical: bool,
}

impl Status {
    /// The count and the flaws of a parse.
    pub fn of(parse: &Parse) -> Self {
        let count = parse.count();
        Self::Counted {
            optimal: count.optimal,
            suboptimal: count.suboptimal,
            flaws: Flaws {
                is_starred: parse.is_starred(),
                is_fragments: parse.is_fragments(),
                is_ungrammatical: parse.has_reading() && !parse.is_grammatical(),
            },
        }
    }

    /// What speaks against its readings. Nothing does if there are none.
    pub fn flaws(&self) -> Flaws {
        match self {
            Self::Counted { flaws, .. } => *flaws,
            _ => Flaws::default(),
        }
    }

    /// Whether there is a reading that is not made of fragments.
    pub fn has_whole_reading(&self) -> bool {
        self.has_reading() && !self.flaws().is_fragments
    }

    /// Whether there is a reading.
    pub fn has_reading(&self) -> bool {
        matches!(self, Self::Counted { optimal, .. } if *optimal != BigUint::ZERO)
    }

    /// Whether it is unknown if there is a reading.
    pub fn is_undecided(&self) -> bool {
        matches!(self, Self::Limit(_) | Self::Error(_))
    }

    /// Its name in JSON.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Counted { .. } if self.has_reading() => "parsed",
            Self::Counted { .. } => "no-parse",
            Self::UnknownWords(_) => "unknown-word",
            Self::Limit(_) => "limit",
            Self::Error(_) => "error",
        }
    }

    /// The count as `--count` prints it: `N`, `N+M` or `?`.
    pub fn count(&self) -> String {
        match self {
            Self::Counted {
                optimal,
                suboptimal,
                ..
            } if *suboptimal != BigUint::ZERO => format!("{optimal}+{suboptimal}"),
            Self::Counted { optimal, .. } => optimal.to_string(),
            Self::UnknownWords(_) => "0".into(),
            Self::Limit(_) | Self::Error(_) => "?".into(),
        }
    }
}

impl std::fmt::Display for Status {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Counted { flaws, .. } => {
                let star = if flaws.is_starred { "*" } else { "" };
                let kind = if flaws.is_fragments {
                    " in fragments"
                } else {
                    ""
                };
                match self.count().as_str() {
                    "0" => write!(formatter, "no reading"),
                    "1" => write!(formatter, "{star}1 reading{kind}"),
                    count => write!(formatter, "{star}{count} readings{kind}"),
                }
            }
            Self::UnknownWords(words) => {
                let plural = if words.len() == 1 { "" } else { "s" };
                write!(formatter, "unknown word{plural} `{}`", words.join("`, `"))
            }
            Self::Limit(cause) | Self::Error(cause) => cause.fmt(formatter),
        }
    }
}

/// Where a reading's features are shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Features {
    /// In the root's matrix only, as in LFG.
    Apart,
    /// Also on each node of the tree, as in NLTK.
    OnNodes,
}

/// A sentence with its count and the readings chosen for display.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// The sentence as given.
    pub sentence: String,
    /// How parsing ended.
    pub status: Status,
    /// The readings to show, each with its number, counted from 1.
    pub readings: Vec<(BigUint, Reading)>,
    /// The readings in one structure. Prolog shows only this; text and JSON show it too.
    pub packed: Option<PackedAnalysis>,
    /// Where their features are shown.
    pub features: Features,
    /// Named measures of the work done, if they were asked for.
    pub stats: Vec<(&'static str, u64)>,
}

impl Outcome {
    /// Gives up the readings, since a limit was reached while `doing` something with them.
    pub fn stop(&mut self, doing: &str, limit: LimitHit) {
        self.status = Status::Limit(format!("while {doing} {}, {limit}", self.status));
        (self.readings, self.packed) = (Vec::new(), None);
    }

    /// The title of the reading with this number.
    pub(crate) fn caption(&self, number: &BigUint, reading: &Reading) -> String {
        let mut caption = format!("reading {number}");
        if matches!(&self.status, Status::Counted { optimal, .. } if number > optimal) {
            caption.push_str(", suboptimal");
        }
        if !reading.marks.is_empty() {
            let marks: Vec<_> = reading.marks.iter().map(|mark| mark.as_str()).collect();
            caption.push_str(&format!(" (marks: {})", marks.join(" ")));
        }
        if let Some(probability) = reading.probability {
            caption.push_str(&format!(" (probability: {probability})"));
        }
        caption
    }
}
