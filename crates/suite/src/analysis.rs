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
            let Some(reading) = parse.sublexical_reading(&index)? else {
                break;
            };
            let (is_suboptimal, left) = (index >= count.optimal, budget.holding(bytes));
            let facts = facts::of_reading(&reading, &grammar.signature, is_suboptimal, &left)?;
            bytes += facts.iter().map(Fact::bytes).sum::<usize>();
            budget.check(bytes)?;
            readings.push(facts);
        }
        let is_suboptimal = |facts: &Facts| facts.last() == Some(&Fact::Suboptimal);
        readings.sort_by(|a, b| (is_suboptimal(a), a).cmp(&(is_suboptimal(b), b)));
        Ok(Self(Content::Readings(readings)))
    }

    /// Roughly the bytes that it holds.
    pub fn bytes(&self) -> usize {
        match &self.0 {
            Content::Readings(readings) => readings.iter().flatten().map(Fact::bytes).sum(),
            Content::Forest(lines) => lines.iter().map(|line| forest::line_bytes(line)).sum(),
        }
    }

    /// The packed text, in which everything is said once, in parts that are whole lines.
    pub(crate) fn text(&self) -> impl Iterator<Item = String> {
        let (head, lines) = match &self.0 {
            Content::Readings(readings) => (pack(readings), &[][..]),
            Content::Forest(lines) => ("\nforest\n".into(), &lines[..]),
        };
        std::iter::once(head).chain(lines.iter().map(|line| format!("  {line}\n")))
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
