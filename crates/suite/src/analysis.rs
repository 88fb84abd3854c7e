//! A sentence's readings in a canonical form, which snapshots print and comparisons compare.
//!
//! Nothing in it depends on the order of rules, entries or disjuncts.

mod facts;
mod forest;

use std::collections::BTreeMap;

use num_bigint::BigUint;
use zweig_chart::Parse;
use zweig_grammar::Grammar;
use zweig_unify::{Budget, LimitHit};

pub(crate) use facts::{Fact, Facts};

/// Roughly the bytes that a fact takes beside its text.
const FACT_OVERHEAD: usize = 128;

/// All readings of a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Analysis(pub(crate) Content);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    /// The facts of each reading, sorted.
    Readings(Vec<Facts>),
    /// One line for each way to build a constituent.
    Forest(Vec<String>),
}

impl Default for Analysis {
    /// No reading.
    fn default() -> Self {
        Self(Content::Readings(Vec::new()))
    }
}

impl Analysis {
    /// Resolves the readings if there are at most `max_readings`, and else keeps the forest.
    pub fn new(
        parse: &Parse,
        grammar: &Grammar,
        max_readings: usize,
        budget: &Budget,
    ) -> Result<Self, LimitHit> {
        let count = parse.count();
        let total = usize::try_from(&count.optimal + &count.suboptimal);
        let Some(total) = total.ok().filter(|&total| total <= max_readings) else {
            return Ok(Self(Content::Forest(forest::lines(
                parse, grammar, budget,
            )?)));
        };
        let (mut readings, mut bytes) = (Vec::new(), 0);
        for index in (0..total).map(BigUint::from) {
            let Some(reading) = parse.reading(&index)? else {
                break;
            };
            let facts = facts::of_reading(&reading, &grammar.signature, index >= count.optimal);
            bytes += facts
                .iter()
                .map(|fact| FACT_OVERHEAD + fact.len())
                .sum::<usize>();
            budget.check(bytes)?;
            readings.push(facts);
        }
        readings.sort_by_cached_key(|facts| (facts.contains(&Fact::Suboptimal), facts.clone()));
        Ok(Self(Content::Readings(readings)))
    }

    /// The packed text, in which everything is said once.
    pub(crate) fn text(&self) -> String {
        match &self.0 {
            Content::Readings(readings) => pack(readings),
            Content::Forest(lines) => format!("\nforest\n  {}\n", lines.join("\n  ")),
        }
    }
}

/// Lists each fact under the readings that have it.
fn pack(readings: &[Facts]) -> String {
    let mut holders = BTreeMap::<&Fact, Vec<usize>>::new();
    for (number, facts) in (1..).zip(readings) {
        for fact in facts {
            holders.entry(fact).or_default().push(number);
        }
    }
    let mut groups = BTreeMap::<_, Vec<&Fact>>::new();
    for (fact, numbers) in holders {
        let is_partial = numbers.len() < readings.len();
        groups.entry((is_partial, numbers)).or_default().push(fact);
    }
    let mut text = String::new();
    for ((is_partial, numbers), facts) in groups {
        let numbers: Vec<_> = numbers.iter().map(usize::to_string).collect();
        text += &match numbers.as_slice() {
            _ if !is_partial => "\nin every reading\n".into(),
            [number] => format!("\nin reading {number}\n"),
            _ => format!("\nin readings {}\n", numbers.join(", ")),
        };
        text.extend(facts::lines(&facts).map(|line| format!("  {line}\n")));
    }
    text
}
