//! Choices and nogoods.

use smallvec::SmallVec;

use super::{Graph, Theory, TypeId};
use crate::search::{Item, Role};
use crate::{Anchor, Choice, Context};

/// Contexts that exclude each other.
pub type Ways = SmallVec<[Context; 4]>;

impl<T: Theory> Graph<T> {
    /// A new choice of the type under construction, which is made in the readings that reach it.
    pub(crate) fn choice(&mut self, arity: u32, reached: Context, anchor: Anchor) -> Choice {
        let choice = self.contexts.choice(arity, anchor);
        self.types[self.current].choices.push(choice);
        self.set_reached(choice, reached);
        choice
    }

    pub(crate) fn reached(&self, choice: Choice) -> Context {
        *self.reached.get(&choice).unwrap_or(&Context::ALWAYS)
    }

    pub(crate) fn set_reached(&mut self, choice: Choice, reached: Context) {
        match reached {
            Context::ALWAYS => self.reached.remove(&choice),
            _ => self.reached.insert(choice, reached),
        };
    }

    /// Splits `context` into `arity` alternatives, each a different reading.
    pub fn split(&mut self, arity: usize, context: Context, anchor: Anchor) -> Ways {
        self.split_in_series(arity, context, anchor, None)
    }

    /// The same. Contexts test the choices of a `series` before all others at the anchor, together
    /// and in the order in which they are made.
    pub fn split_in_series(
        &mut self,
        arity: usize,
        context: Context,
        anchor: Anchor,
        series: Option<Anchor>,
    ) -> Ways {
        let context = self.prune(context);
        if arity < 2 || context.is_never() {
            return Ways::from_elem(context, arity);
        }
        let choice = self.choice(arity as u32, context, anchor);
        if let Some(series) = series {
            self.contexts.put_first(choice, series);
        }
        let branches = (0..arity as u32).map(|branch| {
            let taken = self.contexts.branch(choice, branch);
            self.contexts.and(context, taken)
        });
        branches.collect()
    }

    /// A context with the same valid readings, which tests only one new choice of the series.
    pub fn abbreviate(&mut self, context: Context, anchor: Anchor, series: Anchor) -> Context {
        let choice = self.choice(2, Context::ALWAYS, anchor);
        self.contexts.put_first(choice, series);
        let short = self.contexts.branch(choice, 1);
        for [own, other] in [[short, context], [context, short]] {
            let differing = self.contexts.minus(own, other);
            self.nogood(differing);
        }
        short
    }

    /// Rules out the readings in `context`.
    pub fn nogood(&mut self, context: Context) {
        let context = self.prune(context);
        if context.is_never() {
            return;
        }
        self.contexts.spend(16);
        let own = &mut self.types[self.current];
        own.nogoods.push(context);
        own.is_dead |= context == Context::ALWAYS;
        if own.prunes {
            self.learn(context);
        }
    }

    /// Whether the type under construction is known to have no reading.
    #[inline]
    pub fn is_dead(&self) -> bool {
        self.types[self.current].is_dead
    }

    /// A type's nogoods, for the search.
    pub fn nogood_items(&mut self, of: TypeId) -> Vec<Item> {
        let mut nogoods = self.all_nogoods(of);
        nogoods.sort_unstable();
        nogoods.dedup();
        nogoods.into_iter().map(|own| (Role::Nogood, own)).collect()
    }

    /// A type's nogoods, with those that hold each choice at branch 0 where it is not reached.
    pub(super) fn all_nogoods(&mut self, of: TypeId) -> Vec<Context> {
        let mut nogoods = self.types[of].nogoods.clone();
        for &choice in &self.types[of].choices {
            if let Some(&reached) = self.reached.get(&choice) {
                let first = self.contexts.branch(choice, 0);
                let allowed = self.contexts.or(reached, first);
                nogoods.push(self.contexts.not(allowed));
            }
        }
        nogoods
    }
}
