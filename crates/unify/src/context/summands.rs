//! Takes a context apart where it is a union of contexts over different choices.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::cases::Cases;
use super::{Context, Contexts};
use crate::with_stack;

impl Contexts {
    /// `context` as a union of contexts that share no choice, as far as their order shows that.
    pub(crate) fn summands(&mut self, context: Context) -> SmallVec<[Context; 2]> {
        if context.is_never() {
            return SmallVec::new();
        } else if context.is_constant() || self.tests[context.index()].is_plain() {
            return SmallVec::from_slice(&[context]);
        }
        let (mut bottlenecks, mut summands) = (FxHashMap::default(), SmallVec::new());
        let mut rest = context;
        while !rest.is_constant() {
            let lower = self.bottleneck(rest, &mut bottlenecks);
            summands.push(match lower {
                Context::NEVER => rest,
                _ => self.above(rest, lower, &mut FxHashMap::default()),
            });
            rest = lower;
        }
        self.work(bottlenecks.len());
        summands
    }

    /// The first test that all readings outside `context` come to, after its top.
    fn bottleneck(&self, context: Context, known: &mut FxHashMap<Context, Context>) -> Context {
        if let Some(&found) = known.get(&context) {
            return found;
        }
        let cases = Cases::of(&self.tests, context, self.tests[context.index()].choice);
        let parts = cases
            .listed
            .iter()
            .map(|case| case.then)
            .chain([cases.otherwise]);
        let parts =
            SmallVec::<[Context; 4]>::from_iter(parts.filter(|&own| own != Context::ALWAYS));
        let found = match parts.contains(&Context::NEVER) {
            true => None,
            false => parts.into_iter().reduce(|mut left, mut right| {
                // A test is made after those below it.
                while left != right && !left.min(right).is_never() {
                    (left, right) = (
                        left.min(right),
                        with_stack(|| self.bottleneck(left.max(right), known)),
                    );
                }
                left.min(right)
            }),
        };
        *known
            .entry(context)
            .or_insert(found.unwrap_or(Context::NEVER))
    }

    /// `context` without what it has by way of `lower`.
    fn above(
        &mut self,
        context: Context,
        lower: Context,
        known: &mut FxHashMap<Context, Context>,
    ) -> Context {
        if context == lower || context.is_constant() {
            return Context(u32::from(context == Context::ALWAYS));
        }
        if let Some(&found) = known.get(&context) {
            return found;
        }
        let choice = self.tests[context.index()].choice;
        let cases = Cases::of(&self.tests, context, choice);
        let cases = with_stack(|| cases.map(|own| self.above(own, lower, known)));
        let found = self.chain(choice, cases);
        known.insert(context, found);
        found
    }
}
