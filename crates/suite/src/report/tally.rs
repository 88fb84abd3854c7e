//! Coverage, overgeneration and ambiguity.

use std::fmt;

use num_bigint::BigUint;
use zweig_render::Status;

use super::Verdict;

/// How many of some items parse.
#[derive(Clone, Copy, Default)]
pub(crate) struct Share {
    pub parsed: usize,
    pub items: usize,
}

impl fmt::Display for Share {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { parsed, items } = *self;
        if items == 0 {
            return formatter.write_str("-");
        }
        let percent = 100.0 * parsed as f64 / items as f64;
        write!(formatter, "{parsed}/{items} {percent:5.1}%")
    }
}

/// The optimal readings of the items that have any.
pub(crate) struct Ambiguity {
    /// Of two in the middle, the higher.
    pub median: BigUint,
    pub most: BigUint,
}

impl Ambiguity {
    /// The median and the most, for a table.
    pub fn cells(ambiguity: Option<Self>) -> [String; 2] {
        ambiguity.map_or(["-".into(), "-".into()], |counts| {
            [counts.median.to_string(), counts.most.to_string()]
        })
    }

    pub fn of<'a>(statuses: impl Iterator<Item = &'a Status>) -> Option<Self> {
        let counts = statuses.filter_map(|status| match status {
            Status::Counted { optimal, .. } if status.has_reading() => Some(optimal),
            _ => None,
        });
        let mut counts: Vec<_> = counts.collect();
        counts.sort_unstable();
        Some(Self {
            most: (*counts.last()?).clone(),
            median: counts[counts.len() / 2].clone(),
        })
    }
}

pub(super) struct Tally {
    pub items: usize,
    /// With the undecided ones.
    pub failed: usize,
    pub undecided: usize,
    pub good: Share,
    pub starred: Share,
    pub ambiguity: Option<Ambiguity>,
}

impl Tally {
    pub fn new(verdicts: &[Verdict]) -> Self {
        let mut tally = Self {
            items: verdicts.len(),
            failed: 0,
            undecided: 0,
            good: Share::default(),
            starred: Share::default(),
            ambiguity: Ambiguity::of(verdicts.iter().map(|verdict| &verdict.status)),
        };
        for verdict in verdicts {
            tally.failed += usize::from(verdict.failure().is_some());
            tally.undecided += usize::from(verdict.status.is_undecided());
            let share = if verdict.item.expectation.is_grammatical() {
                &mut tally.good
            } else {
                &mut tally.starred
            };
            share.items += 1;
            share.parsed += usize::from(verdict.item.expectation.is_parsed(&verdict.status));
        }
        tally
    }
}
