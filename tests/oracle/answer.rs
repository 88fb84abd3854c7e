//! What the engine or the oracle says of a sentence, in a form that can be compared.

use zweig::{BigUint, ParseError, ParseOptions};

use crate::grammar::{Grammar, Name};
use crate::naive::Reading;
use crate::outline::outline_of;

/// Structures are compared for the sentences with at most so many readings.
const MAX_UNPACKED: usize = 12;

#[derive(PartialEq)]
pub struct Answer {
    /// The optimal readings and the others.
    counts: [BigUint; 2],
    /// Their outlines, sorted.
    outlines: [Vec<String>; 2],
}

/// A broken entry does not stop the loader, but here it is an error.
pub fn load(grammar: &Grammar) -> Result<zweig::Grammar, String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("random.lfg");
    std::fs::write(&path, grammar.to_string()).unwrap();
    let loaded = zweig::Grammar::load(&path).map_err(|error| error.to_string())?;
    let error = loaded.diagnostics().find(|text| text.starts_with("error"));
    error.map_or(Ok(loaded), Err)
}

impl Answer {
    fn new(counts: [BigUint; 2], outlines: impl Iterator<Item = String>) -> Self {
        let mut groups = [Vec::new(), Vec::new()];
        if &counts[0] + &counts[1] <= MAX_UNPACKED.into() {
            for (rank, outline) in outlines.enumerate() {
                groups[usize::from(counts[0] <= rank.into())].push(outline);
            }
        }
        groups.iter_mut().for_each(|group| group.sort());
        Self {
            counts,
            outlines: groups,
        }
    }

    pub fn of_oracle(readings: &[Reading]) -> Self {
        let is_optimal = |reading: &&Reading| reading.costs == readings[0].costs;
        let optimal = readings.iter().filter(is_optimal).count();
        let outlines = readings.iter().map(|reading| reading.outline.clone());
        Self::new(
            [optimal, readings.len() - optimal].map(BigUint::from),
            outlines,
        )
    }

    pub fn of_engine(
        grammar: &zweig::Grammar,
        words: &[Name],
        options: &ParseOptions,
    ) -> Result<Self, ParseError> {
        let parse = grammar.parse_with(&words.join(" "), options)?;
        let (count, mut hit) = (parse.count(), None);
        let readings = parse
            .readings()
            .map_while(|reading| reading.map_err(|limit| hit = Some(limit)).ok());
        let answer = Self::new(
            [count.optimal, count.suboptimal],
            readings.map(|reading| outline_of(&reading)),
        );
        hit.map_or(Ok(answer), |limit| Err(limit.into()))
    }

    /// The counts, and the first structure in which this answer differs from the other.
    pub fn beside(&self, other: &Self) -> String {
        let [optimal, others] = &self.counts;
        let [own, theirs] = [self, other].map(|answer| answer.outlines.concat());
        match (0..own.len()).find(|&at| own.get(at) != theirs.get(at)) {
            Some(at) => format!("{optimal}+{others}, with {}", own[at]),
            None => format!("{optimal}+{others}"),
        }
    }
}
