//! How one item's readings differ.

use std::cmp::Ordering;
use std::collections::{BTreeMap, HashSet};

use zweig_render::{Status, digest_of_parts};
use zweig_unify::{Budget, LimitHit};

use crate::Analysis;
use crate::analysis::{Content, Fact, Facts};

/// So many changed readings of an item are looked into.
const MAX_PAIRS: usize = 8;
/// Roughly the bytes that comparing takes for each line of a forest.
const LINE_BYTES: usize = size_of::<Detail>() + 24;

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
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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
    /// How many further details there were.
    pub dropped: usize,
}

impl Change {
    fn new(kind: Kind) -> Self {
        Self {
            kind,
            readings: None,
            fingerprints: None,
            details: Vec::new(),
            dropped: 0,
        }
    }

    pub fn of_counts(old: &Status, new: &Status) -> Option<Self> {
        // Fragments are more than nothing, and less than a whole reading.
        let reach = |status: &Status| (status.has_reading(), status.has_whole_reading());
        Some(Self::new(match reach(old).cmp(&reach(new)) {
            _ if old.is_undecided() || new.is_undecided() => Kind::Undecided,
            Ordering::Less => Kind::Gained,
            Ordering::Greater => Kind::Lost,
            Ordering::Equal if old.has_reading() && old != new => Kind::Count,
            _ => return None,
        }))
    }

    pub fn of_analyses(analyses: [Analysis; 2], budget: &Budget) -> Result<Option<Self>, LimitHit> {
        if analyses[0] == analyses[1] {
            return Ok(None);
        }
        let budget = budget.holding(analyses.iter().map(Analysis::bytes).sum());
        let mut change = Self::new(Kind::Readings);
        if let Content::Forest(_) = analyses[0].0 {
            change.fingerprints = Some(analyses.each_ref().map(|it| digest_of_parts(it.text())));
        }
        match analyses.map(|analysis| analysis.0) {
            [Content::Readings(old), Content::Readings(new)] => {
                let (old, new) = (without(&old, &new), without(&new, &old));
                change.readings = Some(old.len());
                change.details = reading_details(&old, new, &budget)?;
            }
            [Content::Forest(old), Content::Forest(new)] => {
                budget.check((old.len() + new.len()) * LINE_BYTES)?;
                change.details = forest_details(old, new);
            }
            _ => {}
        }
        Ok(Some(change))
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
fn reading_details(
    old: &[&Facts],
    mut new: Vec<&Facts>,
    budget: &Budget,
) -> Result<Vec<Detail>, LimitHit> {
    let (mut details, mut known, mut bytes) = (Vec::new(), HashSet::new(), 0);
    for old in old.iter().take(MAX_PAIRS) {
        let distance = |&index: &usize| old.symmetric_difference(new[index]).count();
        let Some(nearest) = (0..new.len()).min_by_key(distance) else {
            break;
        };
        let new = new.remove(nearest);
        // A detail is held twice.
        bytes += 2 * old
            .symmetric_difference(new)
            .map(Fact::bytes)
            .sum::<usize>();
        budget.check(bytes)?;
        let found = fact_details(old, new).into_iter();
        details.extend(found.filter(|detail| known.insert(detail.clone())));
    }
    details.sort_by_key(|detail| {
        (
            detail.old.is_none() || detail.new.is_none(),
            detail.path.is_some(),
        )
    });
    Ok(details)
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
fn forest_details(mut old: Vec<String>, mut new: Vec<String>) -> Vec<Detail> {
    let lacking = |these: &[String], those: &[String]| {
        let those: HashSet<_> = those.iter().collect();
        Vec::from_iter(these.iter().map(|line| !those.contains(line))).into_iter()
    };
    let (mut is_removed, mut is_added) = (lacking(&old, &new), lacking(&new, &old));
    old.retain(|_| is_removed.next() == Some(true));
    new.retain(|_| is_added.next() == Some(true));
    let mut details = Vec::with_capacity(old.len() + new.len());
    let mut added = new.into_iter().map(Detail::added);
    for line in old {
        details.push(Detail::removed(line));
        details.extend(added.next());
    }
    details.extend(added);
    details
}
