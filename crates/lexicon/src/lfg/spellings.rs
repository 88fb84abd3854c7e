//! A table from each spelling to its entries, with no allocation of its own for either.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

/// Spellings are numbered in the order of their first mention.
#[derive(Default)]
pub(super) struct Spellings {
    /// All of them, end to end.
    text: String,
    slots: Vec<Slot>,
    /// The hash and the number of each.
    table: HashTable<(u32, u32)>,
    /// The mentions that a later one has followed.
    earlier: Vec<Mention>,
}

struct Slot {
    end: usize,
    last: Mention,
}

#[derive(Clone, Copy)]
struct Mention {
    entry: u32,
    /// An index into [`Spellings::earlier`], or past its end.
    before: u32,
}

impl Spellings {
    /// Notes that an entry has the spelling as its headword, or generates it.
    pub fn mention(&mut self, spelling: &str, entry: u32) {
        let hash = hash(spelling);
        let is_same = |&(known, number): &(u32, u32)| {
            known == hash && spelled(&self.text, &self.slots, number as usize) == spelling
        };
        match self
            .table
            .entry(spread(hash), is_same, |known| spread(known.0))
        {
            Entry::Occupied(known) => {
                let last = &mut self.slots[known.get().1 as usize].last;
                if last.entry != entry {
                    let before = self.earlier.len() as u32;
                    self.earlier
                        .push(std::mem::replace(last, Mention { entry, before }));
                }
            }
            Entry::Vacant(free) => {
                free.insert((hash, self.slots.len() as u32));
                self.text.push_str(spelling);
                let (end, before) = (self.text.len(), u32::MAX);
                let last = Mention { entry, before };
                self.slots.push(Slot { end, last });
            }
        }
    }

    pub fn number(&self, spelling: &str) -> Option<usize> {
        let is_same =
            |known: &(u32, u32)| spelled(&self.text, &self.slots, known.1 as usize) == spelling;
        let found = self.table.find(spread(hash(spelling)), is_same);
        found.map(|known| known.1 as usize)
    }

    /// The entries that mention it, in rising precedence.
    pub fn entries(&self, spelling: &str) -> Vec<usize> {
        let last = self.number(spelling).map(|number| &self.slots[number].last);
        let backwards =
            std::iter::successors(last, |later| self.earlier.get(later.before as usize));
        let mut entries: Vec<_> = backwards.map(|mention| mention.entry as usize).collect();
        entries.reverse();
        entries
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.slots.len()).map(|number| spelled(&self.text, &self.slots, number))
    }
}

fn spelled<'a>(text: &'a str, slots: &[Slot], number: usize) -> &'a str {
    let start = number.checked_sub(1).map_or(0, |before| slots[before].end);
    &text[start..slots[number].end]
}

fn hash(spelling: &str) -> u32 {
    FxBuildHasher.hash_one(spelling) as u32
}

/// The table reads both the lowest and the highest bits.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
