//! Numbers things by where they come from, so that readings share the facts about them.

use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

pub(super) struct Numbering<Key> {
    /// Each with the number of things in its reading that had the key before it.
    keys: IndexSet<(Key, u32), FxBuildHasher>,
    uses: FxHashMap<Key, u32>,
}

impl<Key> Default for Numbering<Key> {
    fn default() -> Self {
        Self {
            keys: IndexSet::default(),
            uses: FxHashMap::default(),
        }
    }
}

impl<Key: Copy + Eq + Hash> Numbering<Key> {
    pub fn begin_reading(&mut self) {
        self.uses.clear();
    }

    /// A number that nothing else in the present reading has.
    pub fn fresh(&mut self, key: Key) -> u32 {
        let uses = self.uses.entry(key).or_default();
        *uses += 1;
        self.keys.insert_full((key, *uses - 1)).0 as u32
    }

    /// The one number of all things with this key.
    pub fn shared(&mut self, key: Key) -> u32 {
        self.keys.insert_full((key, 0)).0 as u32
    }

    /// The key of each number.
    pub fn keys(&self) -> impl ExactSizeIterator<Item = Key> {
        self.keys.iter().map(|entry| entry.0)
    }
}
