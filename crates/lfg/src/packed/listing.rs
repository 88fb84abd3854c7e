//! The readings of a small choice space, one by one.

use std::cmp::Reverse;
use std::ops::Range;

use rustc_hash::FxHashMap;
use zweig_unify::{Budget, LimitHit};

use super::{ChoiceId, ChoiceSpace, Formula, FormulaId};

/// So many readings are evaluated at once.
const LANES: usize = u64::BITS as usize;

/// The choices at which a reading takes a branch other than the first, in their order.
type Turns = Vec<(ChoiceId, u32)>;

/// Each way through the choices of a space. Earlier choices vary more slowly.
#[derive(Debug)]
pub struct Listing<'a> {
    pub(super) space: &'a ChoiceSpace,
    readings: Vec<Turns>,
}

/// Which formulas hold in each of a run of readings.
#[derive(Debug)]
pub struct Truth {
    /// The readings, by their places in the listing.
    pub readings: Range<usize>,
    /// By formula, one bit for each reading.
    pub(super) bits: Vec<u64>,
}

impl Truth {
    /// Whether the formula holds in this one of [`Truth::readings`].
    pub fn holds(&self, formula: FormulaId, reading: usize) -> bool {
        self.bits[formula.0 as usize] >> (reading - self.readings.start) & 1 == 1
    }
}

impl<'a> Listing<'a> {
    /// Lists all readings. It takes one pass over the formulas for 64 of them.
    pub fn new(space: &'a ChoiceSpace, budget: &Budget) -> Result<Self, LimitHit> {
        let (mut readings, mut done, mut bytes) = (vec![Turns::new()], 0, 0);
        while done < readings.len() {
            let run = done..readings.len().min(done + LANES);
            let bits = evaluate(space, &readings[run.clone()]);
            for (lane, reading) in run.clone().enumerate() {
                // Each reading is found from the one that lacks its last turn.
                let turns = readings[reading].clone();
                let first = turns.last().map_or(0, |turn| turn.0.0 + 1);
                for (id, choice) in (first..).zip(&space.choices[first as usize..]) {
                    if bits[choice.context.0 as usize] >> lane & 1 == 1 {
                        let turn = |branch| [&turns[..], &[(ChoiceId(id), branch)]].concat();
                        readings.extend((1..choice.arity).map(turn));
                        bytes += choice.arity as usize * (size_of_val(&turns[..]) + 64);
                    }
                }
                budget.check(bytes)?;
            }
            done = run.end;
        }
        let key = |&(choice, branch): &(ChoiceId, u32)| (Reverse(choice), branch);
        readings.sort_by(|one, other| one.iter().map(key).cmp(other.iter().map(key)));
        Ok(Self { space, readings })
    }

    /// How many readings there are.
    pub fn readings(&self) -> usize {
        self.readings.len()
    }

    /// The truth of all formulas, run by run.
    pub fn truths(&self) -> impl Iterator<Item = Truth> {
        let runs = (0..).step_by(LANES).zip(self.readings.chunks(LANES));
        runs.map(|(start, run)| Truth {
            readings: start..start + run.len(),
            bits: evaluate(self.space, run),
        })
    }
}

fn evaluate(space: &ChoiceSpace, readings: &[Turns]) -> Vec<u64> {
    let mut turning = vec![0u64; space.choices.len()];
    let mut taking = FxHashMap::<_, u64>::default();
    let mut all = 0;
    for (lane, turns) in readings.iter().enumerate() {
        all |= 1 << lane;
        for &turn in turns {
            turning[turn.0.0 as usize] |= 1 << lane;
            *taking.entry(turn).or_default() |= 1 << lane;
        }
    }
    let mut bits: Vec<u64> = Vec::with_capacity(space.formulas());
    for formula in &space.formulas {
        let of = |part: &FormulaId| bits[part.0 as usize];
        bits.push(match formula {
            &Formula::Branch(ChoiceId(choice), 0) => {
                of(&space.choices[choice as usize].context) & !turning[choice as usize]
            }
            &Formula::Branch(choice, branch) => *taking.get(&(choice, branch)).unwrap_or(&0),
            Formula::And(parts) => parts.iter().fold(all, |sum, part| sum & of(part)),
            Formula::Or(parts) => parts.iter().fold(0, |sum, part| sum | of(part)),
            Formula::Not(part) => all & !of(part),
        });
    }
    bits
}
