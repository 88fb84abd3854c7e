//! The results of running suites.

mod json;
mod junit;
mod tally;
mod text;

use zweig_render::Status;

use crate::{Item, Suite};
use tally::Tally;
pub(crate) use tally::{Ambiguity, Share};

/// How an item's forest compares with its snapshot.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SnapshotCheck {
    /// They are alike, or were not compared.
    Same,
    /// There is no snapshot of the item.
    Missing,
    /// They differ in these lines.
    Changed(String),
}

/// What became of one item.
#[derive(Clone, Debug)]
pub struct Verdict<'a> {
    /// The file that it is from.
    pub suite: &'a Suite,
    /// The item.
    pub item: &'a Item,
    /// How parsing ended.
    pub status: Status,
    /// How its forest compares.
    pub snapshot: SnapshotCheck,
}

impl Verdict<'_> {
    /// What went wrong, in one line, if anything did.
    fn failure(&self) -> Option<String> {
        let (expectation, status) = (&self.item.expectation, &self.status);
        match &self.snapshot {
            _ if status.is_undecided() => Some(status.to_string()),
            _ if !expectation.is_met_by(status) => {
                Some(format!("expected {expectation}, found {status}"))
            }
            SnapshotCheck::Same => None,
            SnapshotCheck::Missing => Some("no snapshot; --update writes it".into()),
            SnapshotCheck::Changed(_) => Some("the forest differs from its snapshot".into()),
        }
    }

    fn difference(&self) -> &str {
        match &self.snapshot {
            SnapshotCheck::Changed(difference) => difference,
            _ => "",
        }
    }
}

/// The verdicts of a run, in the order of the items.
#[derive(Clone, Debug, Default)]
pub struct Report<'a> {
    /// One for each item.
    pub verdicts: Vec<Verdict<'a>>,
}

impl<'a> Report<'a> {
    /// Whether every item met its expectation and its snapshot.
    pub fn passed(&self) -> bool {
        let mut verdicts = self.verdicts.iter();
        verdicts.all(|verdict| verdict.failure().is_none())
    }

    /// Whether some item got no answer.
    pub fn is_undecided(&self) -> bool {
        let mut verdicts = self.verdicts.iter();
        verdicts.any(|verdict| verdict.status.is_undecided())
    }

    fn suites(&self) -> impl Iterator<Item = &[Verdict<'a>]> {
        (self.verdicts).chunk_by(|left, right| std::ptr::eq(left.suite, right.suite))
    }
}

fn sections<'v, 'a>(suite: &'v [Verdict<'a>]) -> impl Iterator<Item = &'v [Verdict<'a>]> {
    suite.chunk_by(|left, right| left.item.section == right.item.section)
}
