//! Random types.

use super::Generator;
use crate::grammar::{Construct, Name, Term};

impl Generator {
    pub(super) fn types(&mut self) -> Vec<(Name, Term)> {
        let inherited = match self.one_in(2) {
            true => Term::Type("base"),
            false => Term::Features(vec![(self.function(), Term::Type("base"))]),
        };
        let heir = Term::All(vec![inherited, self.term(0)]);
        vec![("base", self.term(0)), ("heir", heir)]
    }

    fn term(&mut self, depth: u32) -> Term {
        // A governable function in a type makes most of its heirs incoherent.
        let function = if self.one_in(2) { self.function() } else { "G" };
        let feature = self.atomic_feature();
        let below = |name, value| Term::Features(vec![(name, value)]);
        match self.rng.u32(if depth < 2 { 0..8 } else { 6..8 }) {
            0 | 1 => Term::Either(vec![self.term(depth + 1), self.term(depth + 1)]),
            2 => Term::All(vec![self.term(depth + 1), self.term(depth + 1)]),
            3 => below(function, self.term(depth + 1)),
            4 => {
                let shared = Term::Variable("agreement");
                Term::Features(vec![
                    (feature, shared.clone()),
                    (function, below(feature, shared)),
                ])
            }
            5 => {
                let other = if self.has(Construct::Forms) {
                    "H"
                } else {
                    self.pick(&["G", "H"])
                };
                let both = [function, other].map(|name| below(name, Term::Variable("value")));
                Term::All(both.into())
            }
            6 if self.one_in(2) => below(
                feature,
                Term::Either(vec![Term::Atom("a"), Term::Atom("b")]),
            ),
            _ => below(feature, Term::Atom(self.atom())),
        }
    }
}
