//! The probabilities of a `.pcfg` grammar.

use zweig_syntax::{Diagnostic, Span};

use super::{ProductionId, Productions};
use crate::{Category, CategoryId, StateId};

/// NLTK's `PCFG.EPSILON`.
const TOLERANCE: f64 = 0.01;

/// The probabilities of the productions. One that is stated twice makes one tree, which has the
/// higher probability, as in NLTK's `ViterbiParser`.
#[derive(Debug, Default)]
pub struct Probabilities {
    /// By production. NLTK takes a missing one for 0.
    stated: Vec<Option<f64>>,
    /// By state, that of the production which ends there. A trie has only one.
    accepted: Vec<f64>,
}

impl Probabilities {
    /// Adds that of the next production. One of a single word ends in no state.
    pub(super) fn add(&mut self, probability: Option<f64>, end: Option<StateId>) {
        self.stated.push(probability);
        if let Some(StateId(end)) = end {
            let end = end as usize;
            self.accepted.resize(self.accepted.len().max(end + 1), 0.0);
            self.accepted[end] = self.accepted[end].max(probability.unwrap_or(0.0));
        }
    }

    /// That of the production whose right-hand side leads to this accepting state.
    pub fn of_rule(&self, end: StateId) -> f64 {
        self.accepted[end.0 as usize]
    }

    /// That of `category -> 'word'`. A word among other daughters has none of its own, and gets 1.
    pub fn of_word(&self, word: &str, category: CategoryId, productions: &Productions) -> f64 {
        let of = |ProductionId(id)| self.stated[id as usize].unwrap_or(0.0);
        let entries = productions.entries(word).iter();
        let entries = entries.filter(|entry| entry.0 == category);
        (entries.map(|entry| entry.1.map_or(1.0, of))).fold(0.0, f64::max)
    }

    /// An error for each category whose productions do not sum to 1.
    pub(super) fn faults(
        &self,
        productions: &Productions,
        categories: &[Category],
    ) -> Vec<Diagnostic> {
        let mut sums = vec![Sum::default(); categories.len()];
        // NLTK adds in this order too, so the two agree at the very edge of the tolerance.
        for (production, stated) in productions.all.iter().zip(&self.stated) {
            let sum = &mut sums[production.left.category.0 as usize];
            sum.first.get_or_insert(production.left.span);
            match stated {
                Some(probability) => sum.total += probability,
                None => sum.unstated = sum.unstated.or(Some(production.span)),
            }
        }
        let sums = sums.iter().zip(categories);
        let mut faults = Vec::from_iter(sums.filter_map(|(sum, category)| sum.fault(category)));
        faults.sort_by_key(Diagnostic::span);
        faults
    }
}

/// The productions of one category.
#[derive(Clone, Default)]
struct Sum {
    total: f64,
    first: Option<Span>,
    /// The first without a probability.
    unstated: Option<Span>,
}

impl Sum {
    fn fault(&self, category: &Category) -> Option<Diagnostic> {
        let is_one = 1.0 - TOLERANCE < self.total && self.total < 1.0 + TOLERANCE;
        let first = self.first.filter(|_| !is_one)?;
        let (name, total) = (category.name, (self.total * 1e9).round() / 1e9);
        let error = Diagnostic::error(format!(
            "the probabilities of {name} sum to {total}, not to 1"
        ));
        Some(match self.unstated {
            Some(unstated) => (error.at(unstated))
                .with_note("this production has no probability; write one as in `[0.5]`"),
            None => (error.at(first)).with_note(format!(
                "the sum must differ from 1 by less than {TOLERANCE}"
            )),
        })
    }
}
