//! Asks what is to be shown, and notes the answers on which a result depends.

use rustc_hash::FxHashMap;

use super::Combination;
use super::outlook::{Exposures, Grant, Outlook, Question, Side};
use crate::Symbol;
use crate::graph::{PRED, Position};

pub(super) struct Questioner<'a> {
    pub outlook: &'a Outlook,
    exposures: Exposures,
    answers: FxHashMap<Question, bool>,
}

impl<'a> Questioner<'a> {
    pub fn new(outlook: &'a Outlook, exposures: Exposures) -> Self {
        Self {
            outlook,
            exposures,
            answers: FxHashMap::default(),
        }
    }

    /// One that answers as when the combination was made.
    pub fn repeating(outlook: &'a Outlook, combination: &Combination) -> Self {
        Self {
            answers: combination.asked.iter().copied().collect(),
            ..Self::new(outlook, Exposures::default())
        }
    }

    /// Whether the outcomes are to show it.
    pub fn grants(&mut self, grant: Grant) -> bool {
        self.ask((Side::Own, grant))
    }

    /// PRED is always shown, so that two nodes with different forms clash without a closer look.
    pub fn shows(&mut self, side: Side, position: Position, feature: Symbol) -> bool {
        feature == *PRED || self.ask((side, Grant::Feature(position, feature)))
    }

    fn ask(&mut self, question: Question) -> bool {
        let answer = || self.outlook.answer(self.exposures, question);
        *self.answers.entry(question).or_insert_with(answer)
    }

    pub fn into_answers(self) -> Vec<(Question, bool)> {
        self.answers.into_iter().collect()
    }
}
