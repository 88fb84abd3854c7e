//! Tells whether a profile's sentences really tested it.

use std::collections::BTreeMap;

use crate::grammar::Construct;
use crate::naive::Reading;
use crate::random::Profile;

const LONG: usize = 6;

/// Numbers of sentences.
#[derive(Debug, Default)]
pub struct Coverage {
    pub permuted: usize,
    with_readings: usize,
    long_with_readings: usize,
    using: BTreeMap<Construct, usize>,
}

impl Coverage {
    /// In a profile with coordination, a construct counts only where it meets one.
    pub fn add(&mut self, profile: Profile, words: usize, readings: &[Reading]) {
        if words == 1 || readings.is_empty() {
            return;
        }
        self.with_readings += 1;
        self.long_with_readings += usize::from(words >= LONG);
        let needs_coordination = profile.contains(&Construct::Coordination);
        for &construct in profile {
            let mut uses = readings.iter().flat_map(|reading| &reading.constructs);
            let is_used =
                uses.any(|&(used, meets)| used == construct && (meets || !needs_coordination));
            *self.using.entry(construct).or_default() += usize::from(is_used);
        }
    }

    pub fn suffices(&self, seeds: usize) -> bool {
        self.permuted >= 2 * seeds
            && self.with_readings >= seeds * 3 / 4
            && self.long_with_readings >= seeds / 20
            && self.using.values().all(|&count| count >= seeds / 10)
    }
}
