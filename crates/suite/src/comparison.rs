//! What two grammars make of the same items.

mod change;
mod json;
mod text;

use zweig_chart::Stats;
use zweig_render::Status;
use zweig_unify::{Budget, LimitHit};

use crate::report::{Ambiguity, Share};
use crate::{Analysis, Item, Suite};
use change::{Change, Kind};

/// The details of one item that a report in text shows.
const MAX_DETAILS: usize = 10;

/// What one grammar makes of one item.
#[derive(Clone, Debug)]
pub struct Side {
    /// How parsing ended.
    pub status: Status,
    /// The work that it took.
    pub stats: Stats,
}

/// One item under both grammars, the old one first.
#[derive(Clone, Debug)]
pub struct Contrast<'a> {
    suite: &'a Suite,
    item: &'a Item,
    sides: [Side; 2],
    change: Option<Change>,
}

impl<'a> Contrast<'a> {
    /// Whether the counts leave open if the readings differ.
    pub fn needs_analyses([old, new]: &[Side; 2]) -> bool {
        old.status.has_reading() && old.status == new.status
    }

    /// Compares the counts.
    pub fn new(suite: &'a Suite, item: &'a Item, sides: [Side; 2]) -> Self {
        Self {
            suite,
            item,
            change: Change::of_counts(&sides[0].status, &sides[1].status),
            sides,
        }
    }

    /// Compares the readings, which the counts left open.
    pub fn compare(&mut self, analyses: [Analysis; 2], budget: &Budget) -> Result<(), LimitHit> {
        self.change = Change::of_analyses(analyses, budget)?;
        Ok(())
    }

    /// Leaves the item undecided, since a limit was reached on this side.
    pub fn stop(&mut self, side: usize, limit: LimitHit) {
        self.sides[side].status = Status::Limit(limit.to_string());
        self.change = Change::of_counts(&self.sides[0].status, &self.sides[1].status);
    }

    /// Drops the details that a report in text leaves out, as a run keeps all its contrasts.
    pub fn abridge(&mut self) {
        if let Some(change) = &mut self.change {
            change.dropped += change.details.len().saturating_sub(MAX_DETAILS);
            change.details.truncate(MAX_DETAILS);
            change.details.shrink_to_fit();
        }
    }
}

/// The abridged contrasts of a run, in the order of the items.
#[derive(Clone, Debug)]
pub struct Comparison<'a> {
    /// The names of the two grammars.
    pub grammars: [String; 2],
    /// The number of readings above which forests were compared by their fingerprints.
    pub max_readings: usize,
    /// One for each item.
    pub contrasts: Vec<Contrast<'a>>,
}

impl Comparison<'_> {
    /// Whether no item differs.
    pub fn is_same(&self) -> bool {
        (self.contrasts.iter()).all(|contrast| contrast.change.is_none())
    }

    /// Whether some item could not be compared.
    pub fn is_undecided(&self) -> bool {
        self.count(Kind::Undecided) > 0
    }

    fn count(&self, kind: Kind) -> usize {
        let changes = self.contrasts.iter().flat_map(|contrast| &contrast.change);
        changes.filter(|change| change.kind == kind).count()
    }

    /// The items with equal counts that were too ambiguous to be compared reading by reading.
    fn fingerprinted(&self) -> usize {
        let is_beyond = |status: &Status| {
            matches!(status, Status::Counted { optimal, suboptimal, .. }
                if optimal + suboptimal > self.max_readings.into())
        };
        let sides = self.contrasts.iter().map(|contrast| &contrast.sides);
        (sides.filter(|sides| Contrast::needs_analyses(sides) && is_beyond(&sides[0].status)))
            .count()
    }

    fn totals(&self, side: usize) -> Totals {
        let sides = self.contrasts.iter().map(|contrast| &contrast.sides[side]);
        let share = |is_grammatical| {
            let contrasts = self.contrasts.iter();
            let chosen =
                contrasts.filter(|it| it.item.expectation.is_grammatical() == is_grammatical);
            Share {
                items: chosen.clone().count(),
                parsed: chosen
                    .filter(|it| it.item.expectation.is_parsed(&it.sides[side].status))
                    .count(),
            }
        };
        Totals {
            good: share(true),
            starred: share(false),
            ambiguity: Ambiguity::of(sides.clone().map(|side| &side.status)),
            edges: sides.clone().map(|side| side.stats.edges).sum(),
            unifications: sides.map(|side| side.stats.unifications).sum(),
        }
    }
}

/// One grammar's figures over all items.
struct Totals {
    good: Share,
    starred: Share,
    ambiguity: Option<Ambiguity>,
    edges: usize,
    unifications: usize,
}
