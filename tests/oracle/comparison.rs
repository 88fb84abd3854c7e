//! Runs a profile: the engine against the oracle, and against itself on the permuted grammar.

use std::ops::Range;
use std::time::Duration;

use zweig::ParseOptions;

use crate::answer::{Answer, load};
use crate::coverage::Coverage;
use crate::grammar::{Grammar, Name};
use crate::naive::{self, Reading};
use crate::permutation::permuted;
use crate::random::{Generator, Profile};
use crate::shrinking::shrunk;

/// A profile stops after so many grammars have failed.
const MAX_FAILURES: usize = 3;
const SENTENCES_TRIED: usize = 4;
/// The time for a sentence that must get an answer, even on a busy machine.
const PATIENCE: Duration = Duration::from_secs(10);
/// The time for one that may be infinite or very ambiguous, and for each step of shrinking.
const GLANCE: Duration = Duration::from_millis(100);

/// A grammar and its permutation, loaded.
struct Pair<'g> {
    grammars: [&'g Grammar; 2],
    loaded: [zweig::Grammar; 2],
}

enum Outcome {
    Agrees,
    /// The oracle does not know, and the engine gave up.
    Unknown,
    Differs(String),
}

fn seeds() -> Range<u64> {
    let given = std::env::var("ZWEIG_SEEDS").unwrap_or("0..40".into());
    let (first, end) = given.split_once("..").expect("ZWEIG_SEEDS is a range");
    first.parse().unwrap()..end.parse().unwrap()
}

pub fn agree(profile: Profile) {
    let mut coverage = Coverage::default();
    let failures = seeds().filter_map(|seed| first_failure(profile, seed, &mut coverage));
    let failures: Vec<_> = failures.take(MAX_FAILURES).collect();
    println!("{coverage:?}");
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
    assert!(coverage.suffices(seeds().count()), "too little was tested");
}

fn first_failure(profile: Profile, seed: u64, coverage: &mut Coverage) -> Option<String> {
    let mut generator = Generator::new(seed, profile);
    let grammar = generator.grammar();
    let turned = permuted(&grammar, seed);
    let pair = Pair::load([&grammar, &turned]).unwrap_or_else(|error| panic!("{grammar}{error}"));
    for &length in generator.lengths() {
        let Some((words, readings)) = telling_sentence(&mut generator, &grammar, length) else {
            continue;
        };
        coverage.add(
            profile,
            words.len(),
            readings.as_deref().unwrap_or_default(),
        );
        let time = if readings.is_some() { PATIENCE } else { GLANCE };
        match pair.judge(&words, readings.as_deref(), time) {
            Outcome::Agrees => coverage.permuted += 1,
            Outcome::Unknown => {}
            Outcome::Differs(report) => {
                let failure = |grammar: &Grammar| failure(grammar, &words, seed);
                let smallest = shrunk(grammar.clone(), &words, |smaller| {
                    failure(smaller).is_some()
                });
                let report = failure(&smallest).unwrap_or(report);
                return Some(format!("seed {seed}, `{}`: {report}", words.join(" ")));
            }
        }
        if readings.is_none() {
            // Longer sentences would take long, and mostly be undecided too.
            break;
        }
    }
    None
}

/// Of a few sentences, the first that the oracle does not reject, or else the last.
fn telling_sentence(
    generator: &mut Generator,
    grammar: &Grammar,
    length: usize,
) -> Option<(Vec<Name>, Option<Vec<Reading>>)> {
    let mut last = None;
    for _ in 0..SENTENCES_TRIED {
        let words = generator.sentence(grammar, length)?;
        match naive::readings(grammar, &words).ok() {
            Some(readings) if readings.is_empty() => last = Some((words, Some(readings))),
            readings => return Some((words, readings)),
        }
    }
    last
}

fn failure(grammar: &Grammar, words: &[Name], seed: u64) -> Option<String> {
    let turned = permuted(grammar, seed);
    let pair = Pair::load([grammar, &turned]).ok()?;
    match pair.judge(
        words,
        naive::readings(grammar, words).ok().as_deref(),
        GLANCE,
    ) {
        // A glance is too short to tell a slow grammar from a failing one.
        Outcome::Differs(report) if !report.starts_with("the limit") => Some(report),
        _ => None,
    }
}

impl<'g> Pair<'g> {
    fn load(grammars: [&'g Grammar; 2]) -> Result<Self, String> {
        let loaded = [load(grammars[0])?, load(grammars[1])?];
        Ok(Self { grammars, loaded })
    }

    fn judge(&self, words: &[Name], readings: Option<&[Reading]>, time: Duration) -> Outcome {
        let mut options = ParseOptions::default();
        options.limits.time = time;
        let answers = (self.loaded.each_ref()).map(|one| Answer::of_engine(one, words, &options));
        let [written, turned] = self.grammars;
        match (readings.map(Answer::of_oracle), answers) {
            (Some(expected), answers) => {
                let mut cases = answers.iter().zip(self.grammars);
                let report = cases.find_map(|(answer, grammar)| match answer {
                    Ok(found) if *found == expected => None,
                    Ok(found) => Some(format!(
                        "the engine has {}\nthe oracle has {}\n{grammar}",
                        found.beside(&expected),
                        expected.beside(found),
                    )),
                    Err(error) => Some(format!("{error}\n{grammar}")),
                });
                report.map_or(Outcome::Agrees, Outcome::Differs)
            }
            (None, [Ok(first), Ok(second)]) if first == second => Outcome::Agrees,
            (None, [Ok(first), Ok(second)]) => Outcome::Differs(format!(
                "the order matters: {}\n{written}but {}\n{turned}",
                first.beside(&second),
                second.beside(&first),
            )),
            (None, _) => Outcome::Unknown,
        }
    }
}
