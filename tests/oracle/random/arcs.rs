//! Daughters that may be missing, and daughters that are written twice.

use super::Generator;
use super::rules::element_of;
use crate::grammar::Root::Up;
use crate::grammar::{Claim, Daughter, EPSILON, Grammar, NULLABLE, Schema, Times};

impl Generator {
    /// A rule that can be empty, with a mother that needs it and one that does not.
    pub(super) fn add_empty_rule(&mut self, grammar: &mut Grammar) {
        for times in [Times::Optional, Times::Once] {
            let at = self.rng.usize(..grammar.rules.len());
            let mut rule = grammar.rules[at].clone();
            let place = self.rng.usize(..=rule.1.len());
            rule.1
                .insert(place, (NULLABLE, vec![element_of(&["MOD"])], times));
            match times {
                Times::Once => grammar.rules.insert(at, rule),
                _ => grammar.rules[at] = rule,
            }
        }
        let at = self.rng.usize(..grammar.rules.len());
        grammar.rules[at].1.insert(0, self.epsilon());
        let mut side = vec![self.modifier()];
        side.extend(self.rng.bool().then(|| self.epsilon()));
        self.rng.shuffle(&mut side);
        grammar.rules.push((NULLABLE, side));
    }

    /// A right-hand side once more, and two equal daughters that can each be skipped.
    pub(super) fn add_twins(&mut self, grammar: &mut Grammar) {
        let at = self.rng.usize(..grammar.rules.len());
        grammar.rules.insert(at, grammar.rules[at].clone());
        let (at, twin) = (self.rng.usize(..grammar.rules.len()), self.modifier());
        grammar.rules[at].1.extend([twin.clone(), twin]);
    }

    fn modifier(&mut self) -> Daughter {
        let category = if self.is_sparse { "A" } else { "X" };
        let times = self.pick(&[Times::Optional, Times::Repeated]);
        (category, vec![element_of(&["ADJ"])], times)
    }

    fn epsilon(&mut self) -> Daughter {
        let schema = Schema::Plain(Up.path(&[self.atomic_feature()]), Claim::Is(self.atom()));
        (
            EPSILON,
            vec![schema],
            self.pick(&[Times::Once, Times::Optional]),
        )
    }
}
