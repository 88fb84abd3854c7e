//! The recent results of operations on contexts. A newer result may push an older one out.

use super::Context;

const FIRST_SIZE: usize = 1 << 8;
/// From here on it only doubles, so that one step does not leap past a limit.
const LARGE_SIZE: usize = 1 << 18;
const LAST_SIZE: usize = 1 << 21;

/// An operation and its two arguments. No key is all zeros.
pub(super) type Key = [u32; 3];

#[derive(Default)]
pub(super) struct Cache {
    entries: Vec<(Key, Context)>,
    insertions: usize,
}

impl Cache {
    #[inline]
    fn place(&self, [operation, left, right]: Key) -> usize {
        let arguments = (u64::from(left) << 32 | u64::from(right)) ^ u64::from(operation) << 20;
        let hash = arguments.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (((hash >> 32) * self.entries.len() as u64) >> 32) as usize
    }

    #[inline]
    pub fn get(&self, key: Key) -> Option<Context> {
        let entry = self.entries.get(self.place(key))?;
        (entry.0 == key).then_some(entry.1)
    }

    /// Gives the bytes by which the cache has grown.
    #[inline]
    pub fn insert(&mut self, key: Key, result: Context) -> usize {
        let size = self.entries.len();
        let grown = match self.insertions >= size && size < LAST_SIZE {
            true => self.grow(),
            false => 0,
        };
        self.insertions += 1;
        let place = self.place(key);
        self.entries[place] = (key, result);
        grown
    }

    #[cold]
    fn grow(&mut self) -> usize {
        let factor = if self.entries.len() < LARGE_SIZE {
            4
        } else {
            2
        };
        let size = (factor * self.entries.len()).max(FIRST_SIZE);
        let old = std::mem::replace(&mut self.entries, vec![([0; 3], Context::NEVER); size]);
        for &entry in &old {
            let place = self.place(entry.0);
            self.entries[place] = entry;
        }
        size_of_val(&self.entries[old.len()..])
    }
}
