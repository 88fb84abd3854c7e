//! How one item's readings differ.

use std::collections::{BTreeMap, BTreeSet};

use zweig_render::{Status, digest};

use crate::Analysis;
use crate::analysis::{Content, Fact, Facts};

/// So many changed readings of an item are looked into.
const MAX_PAIRS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Gained,
    Lost,
    Count,
    Readings,
    Undecided,
}

impl Kind {
    pub const ALL: [Self; 5] = [
        Self::Gained,
        Self::Lost,
        Self::Count,
        Self::Readings,
        Self::Undecided,
    ];

    /// Its name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Gained => "gained",
            Self::Lost => "lost",
            Self::Count => "count",
            Self::Readings => "readings",
            Self::Undecided => "undecided",
        }
    }
}

/// Something that only one side has, or a path with two values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Detail {
    pub path: Option<String>,
    pub old: Option<String>,
    pub new: Option<String>,
}

impl Detail {
    fn removed(text: String) -> Self {
        Self {
            path: None,
            old: Some(text),
            new: None,
        }
    }

    fn added(text: String) -> Self {
        Self {
            path: None,
            old: None,
            new: Some(text),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Change {
    pub kind: Kind,
    /// How many readings have no equal on the other side, where they were compared.
    pub readings: Option<usize>,
    pub fingerprints: Option<[String; 2]>,
    pub details: Vec<Detail>,
}

impl Change {
    fn new(kind: Kind) -> Self {
        Self {
            kind,
            readings: None,
            fingerprints: None,
            details: Vec::new(),
        }
    }

    pub fn of_counts(old: &Status, new: &Status) -> Option<Self> {
        Some(Self::new(match (old.has_reading(), new.has_reading()) {
            _ if old.is_undecided() || new.is_undecided() => Kind::Undecided,
            (false, true) => Kind::Gained,
            (true, false) => Kind::Lost,
            (true, true) if old != new => Kind::Count,
            _ => return None,
        }))
    }

    pub fn of_analyses([old, new]: [Analysis; 2]) -> Option<Self> {
        let mut change = Self::new(Kind::Readings);
        match (&old.0, &new.0) {
            _ if old == new => return None,
            (Content::Readings(old), Content::Readings(new)) => {
                let (old, new) = (without(old, new), without(new, old));
                change.readings = Some(old.len());
                change.details = reading_details(&old, new);
            }
            (Content::Forest(old_lines), Content::Forest(new_lines)) => {
                change.fingerprints = Some([digest(&old.text()), digest(&new.text())]);
                change.details = forest_details(old_lines, new_lines);
            }
            _ => {}
        }
        Some(change)
    }
}

/// The difference of two multisets.
fn without<'a, T: Ord>(all: &'a [T], others: &[T]) -> Vec<&'a T> {
    let mut unmatched = BTreeMap::<&T, usize>::new();
    for other in others {
        *unmatched.entry(other).or_default() += 1;
    }
    let is_left = |element: &&T| match unmatched.get_mut(*element) {
        Some(count @ 1..) => {
            *count -= 1;
            false
        }
        _ => true,
    };
    all.iter().filter(is_left).collect()
}

/// Pairs each old reading with the nearest new one.
fn reading_details(old: &[&Facts], mut new: Vec<&Facts>) -> Vec<Detail> {
    let mut details = Vec::new();
    for old in old.iter().take(MAX_PAIRS) {
        let distance = |&index: &usize| old.symmetric_difference(new[index]).count();
        let Some(nearest) = (0..new.len()).min_by_key(distance) else {
            break;
        };
        for detail in fact_details(old, new.remove(nearest)) {
            if !details.contains(&detail) {
                details.push(detail);
            }
        }
    }
    details.sort_by_key(|detail| {
        (
            detail.old.is_none() || detail.new.is_none(),
            detail.path.is_some(),
        )
    });
    details
}

fn fact_details(old: &Facts, new: &Facts) -> Vec<Detail> {
    let mut details = Vec::new();
    let mut values = BTreeMap::<_, [Option<String>; 2]>::new();
    for (side, facts) in [old.difference(new), new.difference(old)]
        .into_iter()
        .enumerate()
    {
        for fact in facts {
            match fact {
                Fact::Value { slot, value } => {
                    values.entry(slot).or_default()[side] = Some(value.clone())
                }
                _ if side == 0 => details.push(Detail::removed(fact.to_string())),
                _ => details.push(Detail::added(fact.to_string())),
            }
        }
    }
    details.extend(values.into_iter().map(|(slot, [old, new])| Detail {
        path: Some(slot.to_string()),
        old,
        new,
    }));
    details
}

/// The lines that differ, old and new in turn.
fn forest_details(old: &[String], new: &[String]) -> Vec<Detail> {
    let only = |these: &[String], those: &[String]| {
        let those: BTreeSet<_> = those.iter().collect();
        Vec::from_iter(these.iter().filter(|line| !those.contains(line)).cloned())
    };
    let removed = only(old, new).into_iter().map(Detail::removed).enumerate();
    let added = only(new, old).into_iter().map(Detail::added).enumerate();
    let mut details: Vec<_> = removed.chain(added).collect();
    details.sort_by_key(|entry| entry.0);
    details.into_iter().map(|entry| entry.1).collect()
}
