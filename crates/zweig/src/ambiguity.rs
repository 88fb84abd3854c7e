//! Discriminants: questions that divide the readings of a packed forest.
//!
//! In every tree exactly one word covers a token, and exactly one daughter follows a sister at a
//! given position. So the alternatives of the forest that do so divide the readings among them,
//! and to choose some is to ban the others.

mod collection;

use std::ops::Range;

use num_bigint::BigUint;
use zweig_chart::{Parse, Usage};
use zweig_unify::{Budget, LimitHit, Scope};

use crate::grammar::Compiled;

/// An alternative of the forest, with a branch of its schemata.
type Site = (usize, Scope);

/// What a question is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Topic {
    Attachment,
    Function,
    Category,
    Features,
}

impl Topic {
    pub fn name(self) -> &'static str {
        match self {
            Self::Attachment => "attachment",
            Self::Function => "function",
            Self::Category => "category",
            Self::Features => "features",
        }
    }
}

pub(crate) struct Question {
    pub topic: Topic,
    pub tokens: Range<u32>,
    /// The words that it is about, in quotes.
    pub subject: String,
    pub answers: Vec<Answer>,
}

pub(crate) struct Answer {
    pub label: String,
    sites: Vec<Site>,
}

/// A question that divides the present readings.
pub(crate) struct Division<'a> {
    pub index: usize,
    pub question: &'a Question,
    /// The index of each answer that some readings give, and how many do.
    pub counts: Vec<(usize, BigUint)>,
}

/// All questions about one sentence. Their indices stay as the readings are narrowed.
pub(crate) struct Ambiguity {
    pub questions: Vec<Question>,
}

impl Ambiguity {
    pub fn new(
        parse: &Parse,
        usage: &Usage,
        grammar: &Compiled,
        budget: &Budget,
    ) -> Result<Self, LimitHit> {
        let questions = collection::questions(parse, usage, grammar, budget)?;
        Ok(Self { questions })
    }

    /// The questions that every reading of `parse` answers, but not all alike.
    pub fn divisions(&self, parse: &Parse, usage: &Usage) -> Vec<Division<'_>> {
        let count = parse.count();
        let total = count.optimal + count.suboptimal;
        let readings = |answer: &Answer| -> BigUint {
            let sites = answer.sites.iter();
            sites
                .map(|&(alternative, scope)| usage.readings(alternative, scope))
                .sum()
        };
        let divisions = self.questions.iter().enumerate().map(|(index, question)| {
            let counts = question.answers.iter().map(readings).enumerate();
            let counts = counts.filter(|count| count.1 != BigUint::ZERO).collect();
            Division {
                index,
                question,
                counts,
            }
        });
        let divides = |division: &Division| {
            let sum: BigUint = division.counts.iter().map(|count| &count.1).sum();
            division.counts.len() > 1 && sum == total
        };
        divisions.filter(divides).collect()
    }

    /// What to ban so that only this answer is left, if there is such an answer.
    pub fn bans(&self, question: usize, answer: usize) -> Option<Vec<Site>> {
        let answers = &self.questions.get(question)?.answers;
        answers.get(answer)?;
        let others = answers.iter().enumerate().filter(|other| other.0 != answer);
        Some(
            others
                .flat_map(|other| other.1.sites.iter().copied())
                .collect(),
        )
    }
}
