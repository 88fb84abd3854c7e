//! Random sentences, drawn from a grammar's derivations so that they have trees.

use super::Generator;
use crate::grammar::{Construct, EPSILON, Grammar, Name, Times};

/// A grammar may have no sentence of some length.
const DERIVATIONS: usize = 200;
/// Sentential forms of a sparse grammar that give paths somewhere to go. Chance finds few of them.
const EMBEDDING: [&str; 5] = ["S", "P S", "P E S", "P A S", "P E A S"];
const COORDINATING: [&str; 6] = [
    "S",
    "P S C S",
    "A S C S",
    "P E S C S",
    "P S C E S",
    "P A S C S",
];

impl Generator {
    pub fn lengths(&self) -> &'static [usize] {
        match self.is_sparse {
            true if self.has(Construct::Coordination) => &[4, 5, 5, 6, 7],
            true => &[3, 4, 5, 6, 8],
            false => &[1, 2, 2, 3, 3, 4],
        }
    }

    pub fn sentence(&mut self, grammar: &Grammar, length: usize) -> Option<Vec<Name>> {
        (0..DERIVATIONS).find_map(|_| {
            let start = match self.is_sparse {
                true if self.has(Construct::Coordination) => self.pick(&COORDINATING),
                true => self.pick(&EMBEDDING),
                false => "S",
            };
            self.derive(grammar, start, length)
        })
    }

    /// One leftmost derivation, if it happens to have this length.
    fn derive(&mut self, grammar: &Grammar, start: Name, length: usize) -> Option<Vec<Name>> {
        let (mut words, mut open) = (Vec::new(), Vec::from_iter(start.rsplit(' ')));
        while let Some(category) = open.pop() {
            let sides = Vec::from_iter(grammar.rules.iter().filter(|rule| rule.0 == category));
            if sides.is_empty() {
                let entries = grammar.entries.iter().filter(|entry| entry.1 == category);
                words.push(self.pick(&Vec::from_iter(entries)).0);
            } else {
                for (daughter, _, times) in self.pick(&sides).1.iter().rev() {
                    let copies = match times {
                        _ if *daughter == EPSILON => 0,
                        Times::Once => 1,
                        Times::Optional => self.rng.usize(..2),
                        Times::Repeated => self.rng.usize(..3),
                    };
                    open.extend(vec![*daughter; copies]);
                }
            }
            if words.len() + open.len() > length {
                return None;
            }
        }
        (words.len() == length).then_some(words)
    }
}
