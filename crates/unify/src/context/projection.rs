//! Ways to look at a context from some of its choices.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::cases::Cases;
use super::{Anchor, Choice, Context, Contexts, Operation, Signature};
use crate::with_stack;

/// Some choices, each with a branch.
type Literals = SmallVec<[(Choice, u32); 2]>;

impl Contexts {
    /// Whether some reading lies in both. Unlike [`Contexts::and`], it stops at the first.
    pub(crate) fn overlap(&mut self, left: Context, right: Context) -> bool {
        self.is_inhabited(Operation::And, left, right)
    }

    /// Whether some reading lies in `left` and not in `right`.
    pub(crate) fn exceeds(&mut self, left: Context, right: Context) -> bool {
        self.is_inhabited(Operation::Minus, left, right)
    }

    /// Whether both depend on some choice.
    pub(crate) fn share_a_choice(&mut self, left: Context, right: Context) -> bool {
        self.support(left);
        self.support(right);
        let own = self.known_support(left);
        self.known_support(right)
            .iter()
            .any(|choice| own.binary_search(choice).is_ok())
    }

    fn is_inhabited(&mut self, operation: Operation, left: Context, right: Context) -> bool {
        let excluding = Context(u32::from(matches!(operation, Operation::Minus)));
        if left.is_never() || right == excluding {
            return false;
        }
        if left == right {
            return excluding.is_never();
        }
        if self.signature(left) & self.signature(right) == Signature::EMPTY {
            return true;
        }
        let key = [u32::MAX - operation as u32, left.0, right.0];
        if let Some(known) = self.cache.get(key) {
            return known == Context::ALWAYS;
        }
        let [own, other] = [left, right].map(|side| self.tests[side.index()].choice);
        let choice = if self.is_above(own, other) {
            own
        } else {
            other
        };
        let [left, right] = [left, right].map(|side| Cases::of(&self.tests, side, choice));
        let mut found = self.hit.is_some();
        with_stack(|| {
            left.each_pair(&right, |_, _, left, right| {
                found = found || self.is_inhabited(operation, left, right);
            });
            found = found || self.is_inhabited(operation, left.otherwise, right.otherwise);
        });
        let grown = self.cache.insert(key, Context(u32::from(found)));
        self.spend(grown);
        found
    }

    /// The choices that take one branch in all readings of `context`. `None` if it asks more than
    /// `most` questions.
    pub(crate) fn forced(&mut self, context: Context, most: usize) -> Option<Literals> {
        let mut known = FxHashMap::default();
        let forced = self.forced_in(context, &mut known, most);
        self.work(known.len());
        forced
    }

    fn forced_in(
        &self,
        context: Context,
        known: &mut FxHashMap<Context, Literals>,
        most: usize,
    ) -> Option<Literals> {
        if context.is_constant() {
            return Some(Literals::new());
        }
        if let Some(forced) = known.get(&context) {
            return Some(forced.clone());
        }
        // The entry counts at once, which bounds the depth too.
        known.insert(context, Literals::new());
        (known.len() <= most).then_some(())?;
        let choice = self.tests[context.index()].choice;
        let cases = Cases::of(&self.tests, context, choice);
        let parts = cases
            .listed
            .iter()
            .map(|case| case.then)
            .chain([cases.otherwise]);
        let mut forced = None::<Literals>;
        for part in parts.filter(|part| !part.is_never()) {
            let own = self.forced_in(part, known, most)?;
            match &mut forced {
                Some(forced) => forced.retain(|literal| own.contains(literal)),
                None => forced = Some(own),
            }
        }
        let mut forced = forced.unwrap_or_default();
        forced.extend(
            cases
                .only_branch(self.arity(choice))
                .map(|branch| (choice, branch)),
        );
        known.insert(context, forced.clone());
        Some(forced)
    }

    /// The choices, in order, that the nogoods about them alone leave one branch. `None` if they
    /// leave any none.
    #[inline]
    pub(crate) fn forced_by_units(
        &mut self,
        nogoods: impl Iterator<Item = Context>,
    ) -> Option<SmallVec<[(Choice, u32); 4]>> {
        let mut units = SmallVec::<[(Choice, Context); 16]>::new();
        for context in nogoods {
            if self.signature(context).width() == 1
                && let &[choice] = self.support(context)
            {
                units.push((choice, context));
            }
        }
        units.sort_unstable();
        let mut forced = SmallVec::new();
        for units in units.chunk_by(|left, right| left.0 == right.0) {
            let (choice, contexts) = (units[0].0, units.iter().rev().map(|unit| unit.1));
            let bad = contexts.fold(Context::NEVER, |all, own| self.or(all, own));
            if bad == Context::ALWAYS {
                return None;
            }
            if let [branch] = self.branches_outside(bad, choice)[..] {
                forced.push((choice, branch));
            }
        }
        Some(forced)
    }

    /// What is left of `context` once these branches, in order, are taken.
    #[inline]
    pub(crate) fn restrict_all(&mut self, context: Context, taken: &[(Choice, u32)]) -> Context {
        let mut relevant = SmallVec::<[_; 4]>::new();
        if taken.len() <= relevant.inline_size() {
            relevant.extend_from_slice(taken);
        } else {
            let place = |choice| taken.binary_search_by_key(choice, |own| own.0).ok();
            let support = self.support(context).iter().rev();
            relevant.extend(support.filter_map(place).map(|place| taken[place]));
        }
        let restrict = |rest, (choice, branch)| self.restrict(rest, choice, branch);
        relevant.into_iter().fold(context, restrict)
    }

    /// The branches of `choice` outside `context`, which depends on no other choice.
    fn branches_outside(&self, context: Context, choice: Choice) -> SmallVec<[u32; 4]> {
        let is_outside = |&branch: &u32| {
            let mut rest = context;
            while !rest.is_constant() {
                rest = self.tests[rest.index()].follow(branch);
            }
            rest.is_never()
        };
        (0..self.arity(choice)).filter(is_outside).collect()
    }

    /// `context` as a disjoint union of products: for each, what it asks of the choices from
    /// `border` on, and what it asks of those before.
    pub(crate) fn cut(&mut self, context: Context, border: Anchor) -> Vec<[Context; 2]> {
        let mut lower = IndexSet::<_, FxBuildHasher>::default();
        let (mut open, mut seen) = (vec![context], FxHashSet::default());
        while let Some(own) = open.pop() {
            if self.lies_before(own, border) {
                lower.insert(own);
            } else if seen.insert(own) {
                let test = self.tests[own.index()];
                open.extend([test.rest, test.case.then]);
            }
        }
        self.work(seen.len() * lower.len());
        let wanted = lower.into_iter().filter(|own| !own.is_never());
        let product = |lower| {
            let upper = self.paths_to(lower, context, border, &mut FxHashMap::default());
            [upper, lower]
        };
        wanted.map(product).collect()
    }

    fn lies_before(&self, context: Context, border: Anchor) -> bool {
        context.is_constant() || self.anchor(self.tests[context.index()].choice) < border
    }

    fn paths_to(
        &mut self,
        goal: Context,
        context: Context,
        border: Anchor,
        known: &mut FxHashMap<Context, Context>,
    ) -> Context {
        if self.lies_before(context, border) || self.hit.is_some() {
            return Context(u32::from(context == goal));
        }
        if let Some(&paths) = known.get(&context) {
            return paths;
        }
        let choice = self.tests[context.index()].choice;
        let cases = Cases::of(&self.tests, context, choice);
        let cases = with_stack(|| cases.map(|own| self.paths_to(goal, own, border, known)));
        let paths = self.chain(choice, cases);
        known.insert(context, paths);
        paths
    }

    /// The topmost test of a context that is not constant: a choice, some of its branches, what is
    /// left of the context in those, and what is left in the others.
    pub fn top(&self, context: Context) -> (Choice, Vec<u32>, [Context; 2]) {
        let test = self.tests[context.index()];
        let branches = (0..self.arity(test.choice)).filter(|&branch| test.case.has(branch));
        (test.choice, branches.collect(), [test.case.then, test.rest])
    }
}
