//! Seeded random grammars, biased so that many of their sentences have readings.

mod arcs;
mod paths;
mod rules;
mod schemata;
mod sentences;
mod types;

use fastrand::Rng;

use crate::grammar::{Construct, GOVERNABLE, Grammar, Name};

/// The constructs that a grammar may use. The last one ties many daughters to their mothers.
pub type Profile = &'static [Construct];

pub struct Generator {
    rng: Rng,
    profile: Profile,
    /// One in so many schemata is a check.
    leniency: u32,
    /// A sparse grammar has few trees and disjunctions, so the oracle can decide long sentences.
    is_sparse: bool,
}

impl Generator {
    pub fn new(seed: u64, profile: Profile) -> Self {
        let mut rng = Rng::with_seed(seed);
        let is_sparse = !seed.is_multiple_of(4);
        Self {
            leniency: rng.u32(3..12) * if is_sparse { 2 } else { 1 },
            rng,
            profile,
            is_sparse,
        }
    }

    pub fn grammar(&mut self) -> Grammar {
        let mut grammar = match self.is_sparse {
            true => self.sparse_grammar(),
            false => self.dense_grammar(),
        };
        if self.has(Construct::EmptyRules) {
            self.add_empty_rule(&mut grammar);
        }
        if self.has(Construct::TwinDaughters) {
            self.add_twins(&mut grammar);
        }
        if self.has(Construct::SemanticFunctions) {
            self.add_semantic_functions(&mut grammar);
        }
        if self.has(Construct::Types) {
            grammar.types = self.types();
        }
        grammar
    }

    fn has(&self, construct: Construct) -> bool {
        self.profile.contains(&construct)
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.rng.u32(..count) == 0
    }

    fn atom(&mut self) -> Name {
        match self.is_sparse && self.one_in(2) {
            true => "a",
            false => self.pick(&["a", "a", "b"]),
        }
    }

    fn atomic_feature(&mut self) -> Name {
        self.pick(&["NUM", "CASE", "GEND"])
    }

    fn function(&mut self) -> Name {
        match self.has(Construct::Forms) && !self.one_in(3) {
            true if self.is_sparse => self.pick(&["SUBJ", "SUBJ", "OBJ"]),
            true => self.pick(&GOVERNABLE),
            false => self.pick(&["F", "G"]),
        }
    }

    /// The function that embeds clauses, and that paths repeat.
    fn embedding(&self) -> Name {
        if self.has(Construct::Forms) {
            "COMP"
        } else {
            "F"
        }
    }
}
