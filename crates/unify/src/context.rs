//! Contexts: the sets of readings in which a constraint is required.
//!
//! The paper's context maps some choices to one branch each. Here a context is any union of
//! those, kept as a reduced decision diagram, so that a constraint is stored once however many
//! branches require it, and equal contexts are equal numbers.

mod cache;
mod cases;

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

pub(crate) use cases::Test;

use crate::budget::{Budget, LimitHit, with_stack};
use cache::Cache;
use cases::{BLOCK, Case, Cases};

/// A disjunction of one type or graph.
pub(crate) type Choice = u32;

/// A context of one [`Contexts`] table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Context(u32);

impl Context {
    pub const NEVER: Context = Context(0);
    pub const ALWAYS: Context = Context(1);

    pub fn is_constant(self) -> bool {
        self.0 < 2
    }

    pub fn is_never(self) -> bool {
        self == Self::NEVER
    }

    /// Its number once [`Contexts::append`] has put `earlier` tests before those of its table.
    pub fn shifted(self, earlier: u32) -> Self {
        Self(self.0 + if self.is_constant() { 0 } else { earlier })
    }

    /// Its place among the tests of its table. It must not be constant.
    fn index(self) -> usize {
        self.0 as usize - 2
    }
}

/// What a choice of an inherited type becomes in the heir: the paper's context mapping.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Mapped {
    Choice(Choice),
    /// The disjunction is irrelevant, since only this branch is left.
    Fixed(u32),
}

#[derive(Clone, Copy)]
enum Operation {
    And = 1,
    Or,
    Minus,
    /// In the cache, the choice is added to this number.
    Restrict,
}

/// Runs a step that recurses over the choices before `choice`.
#[inline]
fn below<T>(choice: Choice, step: impl FnOnce() -> T) -> T {
    if choice < 16 {
        step()
    } else {
        with_stack(step)
    }
}

/// Some choices, in order.
type Support = SmallVec<[Choice; 6]>;

fn merged(mut left: &[Choice], mut right: &[Choice]) -> Support {
    let mut both = Support::new();
    while let ([own, ..], [other, ..]) = (left, right) {
        both.push(*own.min(other));
        left = &left[usize::from(own <= other)..];
        right = &right[usize::from(other <= own)..];
    }
    both.extend_from_slice(if left.is_empty() { right } else { left });
    both
}

/// The choices of a graph, and the contexts over them.
pub(crate) struct Contexts {
    pub arities: Vec<u32>,
    pub tests: Vec<Test>,
    unique: HashTable<Context>,
    cache: Cache,
    supports: Vec<Option<Support>>,
    /// The work so far, with a step for each piece of memory.
    pub steps: usize,
    budget: Budget,
    bytes: usize,
    next_check: usize,
    /// Once a limit is hit, results mean nothing; [`Contexts::status`] reports it.
    hit: Option<LimitHit>,
}

const BYTES_BETWEEN_CHECKS: usize = 1 << 18;

impl Contexts {
    pub fn new(budget: Budget) -> Self {
        Self {
            arities: Vec::new(),
            tests: Vec::new(),
            unique: HashTable::new(),
            cache: Cache::default(),
            supports: Vec::new(),
            budget,
            steps: 0,
            bytes: 0,
            next_check: BYTES_BETWEEN_CHECKS,
            hit: None,
        }
    }

    /// Accounts for memory that this table or its user has taken.
    pub fn spend(&mut self, bytes: usize) {
        self.steps += 1;
        self.bytes += bytes;
        if self.bytes >= self.next_check {
            self.check_budget();
        }
    }

    /// Accounts for work that takes time but no memory.
    pub fn work(&mut self, steps: usize) {
        self.steps += steps;
        self.next_check = self.next_check.saturating_sub(steps);
        self.spend(0);
    }

    #[cold]
    fn check_budget(&mut self) {
        self.next_check = self.bytes + BYTES_BETWEEN_CHECKS;
        self.hit = self.hit.or(self.budget.check(self.bytes).err());
    }

    pub fn status(&self) -> Result<(), LimitHit> {
        self.hit.map_or(Ok(()), Err)
    }

    pub fn budget(&self) -> Budget {
        self.budget
    }

    pub fn choice(&mut self, arity: u32) -> Choice {
        self.spend(64);
        self.arities.push(arity);
        self.arities.len() as Choice - 1
    }

    /// The readings that take this branch.
    pub fn branch(&mut self, choice: Choice, branch: u32) -> Context {
        if branch + 1 >= self.arities[choice as usize] {
            return self.branches(choice, |own| own == branch);
        }
        let case = Case {
            branches: 1 << (branch % BLOCK),
            block: branch / BLOCK,
            then: Context::ALWAYS,
        };
        let rest = Context::NEVER;
        self.intern(Test { case, choice, rest })
    }

    /// The readings that take one of the branches for which `taken` is true.
    pub fn branches(&mut self, choice: Choice, taken: impl Fn(u32) -> bool) -> Context {
        let last = self.arities[choice as usize] - 1;
        let usual = taken(last);
        let listed = (0..last.div_ceil(BLOCK)).filter_map(|block| {
            let all = block * BLOCK..last.min((block + 1) * BLOCK);
            let unusual = all.filter(|&branch| taken(branch) != usual);
            let branches = unusual.fold(0, |bits, branch| bits | 1 << (branch % BLOCK));
            (branches != 0).then_some(Case {
                branches,
                block,
                then: Context(u32::from(!usual)),
            })
        });
        let (listed, otherwise) = (listed.collect(), Context(u32::from(usual)));
        self.chain(choice, Cases { listed, otherwise })
    }

    #[inline]
    fn chain(&mut self, choice: Choice, mut cases: Cases) -> Context {
        cases.reduce();
        (cases.listed.iter().rev()).fold(cases.otherwise, |rest, &case| {
            self.intern(Test { case, choice, rest })
        })
    }

    fn intern(&mut self, test: Test) -> Context {
        let (tests, hash) = (&mut self.tests, FxBuildHasher.hash_one(test));
        if let Some(&known) = self.unique.find(hash, |own| tests[own.index()] == test) {
            return known;
        }
        let fresh = Context(tests.len() as u32 + 2);
        tests.push(test);
        let rehash = |own: &Context| FxBuildHasher.hash_one(tests[own.index()]);
        if self.unique.len() == self.unique.capacity() {
            self.unique.reserve(3 * self.unique.len() + 100, rehash);
        }
        self.unique.insert_unique(hash, fresh, rehash);
        self.spend(96);
        fresh
    }

    #[inline]
    pub fn and(&mut self, left: Context, right: Context) -> Context {
        let (left, right) = (left.min(right), left.max(right));
        match left {
            Context::NEVER => left,
            Context::ALWAYS => right,
            _ if left == right => left,
            _ => self.combine(Operation::And, left, right),
        }
    }

    #[inline]
    pub fn or(&mut self, left: Context, right: Context) -> Context {
        let (left, right) = (left.min(right), left.max(right));
        match left {
            Context::NEVER => right,
            Context::ALWAYS => left,
            _ if left == right => left,
            _ => self.combine(Operation::Or, left, right),
        }
    }

    #[inline]
    pub fn minus(&mut self, left: Context, right: Context) -> Context {
        if right.is_never() {
            left
        } else if left.is_never() || right == Context::ALWAYS || left == right {
            Context::NEVER
        } else {
            self.combine(Operation::Minus, left, right)
        }
    }

    pub fn implies(&mut self, left: Context, right: Context) -> bool {
        self.minus(left, right).is_never()
    }

    #[inline]
    fn apply(&mut self, operation: Operation, left: Context, right: Context) -> Context {
        match operation {
            Operation::And => self.and(left, right),
            Operation::Or => self.or(left, right),
            _ => self.minus(left, right),
        }
    }

    /// `right` is not constant.
    fn combine(&mut self, operation: Operation, left: Context, right: Context) -> Context {
        let key = [operation as u32, left.0, right.0];
        if let Some(known) = self.cache.get(key) {
            return known;
        }
        if self.hit.is_some() {
            return Context::NEVER;
        }
        let second = self.tests[right.index()];
        let first = (!left.is_constant()).then(|| self.tests[left.index()]);
        let result = match first {
            Some(first)
                if (first.choice, first.case.block) == (second.choice, second.case.block)
                    && first.is_plain()
                    && second.is_plain() =>
            {
                self.combine_plain(operation, first, second)
            }
            _ => {
                let choice = first.map_or(0, |test| test.choice).max(second.choice);
                let left = Cases::of(&self.tests, left, choice);
                let right = Cases::of(&self.tests, right, choice);
                let both = |left, right| self.apply(operation, left, right);
                let cases = below(choice, || left.zip(&right, both));
                self.chain(choice, cases)
            }
        };
        let grown = self.cache.insert(key, result);
        self.spend(grown);
        result
    }

    /// Two sets of branches in one block need only their bits.
    fn combine_plain(&mut self, operation: Operation, left: Test, right: Test) -> Context {
        let all_if = |context: Context| u64::from(context.0).wrapping_neg();
        let [own, other] = [left, right].map(|test| test.case.branches ^ all_if(test.rest));
        let bits = match operation {
            Operation::And => own & other,
            Operation::Or => own | other,
            _ => own & !other,
        };
        let mut test = left;
        test.rest = self.apply(operation, left.rest, right.rest);
        test.case.then = Context(1 - test.rest.0);
        test.case.branches = bits ^ all_if(test.rest);
        match test.case.branches {
            0 => test.rest,
            _ => self.intern(test),
        }
    }

    /// What is left of `context` once the choice has taken the branch.
    #[inline]
    pub fn restrict(&mut self, mut context: Context, choice: Choice, branch: u32) -> Context {
        while !context.is_constant() {
            let test = &self.tests[context.index()];
            match test.choice.cmp(&choice) {
                std::cmp::Ordering::Less => break,
                std::cmp::Ordering::Equal => context = test.follow(branch),
                std::cmp::Ordering::Greater => return self.restrict_below(context, choice, branch),
            }
        }
        context
    }

    fn restrict_below(&mut self, context: Context, choice: Choice, branch: u32) -> Context {
        let key = [Operation::Restrict as u32 + choice, context.0, branch];
        if let Some(known) = self.cache.get(key) {
            return known;
        }
        if self.hit.is_some() {
            return context;
        }
        let top = self.tests[context.index()].choice;
        let cases = Cases::of(&self.tests, context, top);
        let cases = below(top, || cases.map(|own| self.restrict(own, choice, branch)));
        let result = self.chain(top, cases);
        let grown = self.cache.insert(key, result);
        self.spend(grown);
        result
    }

    /// The choices that `context` depends on, in order.
    pub fn support(&mut self, context: Context) -> &[Choice] {
        if context.is_constant() {
            return &[];
        }
        if self.supports.len() <= context.index() {
            self.supports.resize_with(self.tests.len(), || None);
        }
        if self.supports[context.index()].is_none() {
            let test = self.tests[context.index()];
            for half in [test.case.then, test.rest] {
                below(test.choice, || _ = self.support(half));
            }
            let known = |half: Context| match half.is_constant() {
                true => &[][..],
                false => self.supports[half.index()].as_deref().unwrap_or(&[]),
            };
            let mut choices = merged(known(test.case.then), known(test.rest));
            if choices.last() != Some(&test.choice) {
                choices.push(test.choice);
            }
            self.spend(choices.len() * 8);
            self.supports[context.index()] = Some(choices);
        }
        self.supports[context.index()].as_deref().unwrap_or(&[])
    }

    /// Adds a whole table, whose choices are here from `first` on. Gives the shift of its contexts.
    pub fn append(&mut self, tests: &[Test], first: Choice) -> u32 {
        let earlier = self.tests.len() as u32;
        for test in tests {
            let mut own = *test;
            own.choice += first;
            own.case.then = own.case.then.shifted(earlier);
            own.rest = own.rest.shifted(earlier);
            self.intern(own);
        }
        earlier
    }

    /// Brings a context of another table here. `mapping` must keep the order of the choices, and
    /// `known` remembers the results for this pair of table and mapping.
    pub fn import(
        &mut self,
        tests: &[Test],
        context: Context,
        mapping: &[Mapped],
        known: &mut FxHashMap<Context, Context>,
    ) -> Context {
        if context.is_constant() {
            return context;
        }
        if let Some(&result) = known.get(&context) {
            return result;
        }
        let test = tests[context.index()];
        let result = with_stack(|| match mapping[test.choice as usize] {
            Mapped::Fixed(branch) => self.import(tests, test.follow(branch), mapping, known),
            Mapped::Choice(choice) => {
                let cases = Cases::of(tests, context, test.choice);
                let cases = cases.map(|own| self.import(tests, own, mapping, known));
                self.chain(choice, cases)
            }
        });
        known.insert(context, result);
        result
    }

    /// Whether the reading that takes `branches[choice]` everywhere lies in `context`.
    pub fn holds(&self, mut context: Context, branches: &[u32]) -> bool {
        while !context.is_constant() {
            let test = self.tests[context.index()];
            context = test.follow(branches[test.choice as usize]);
        }
        context == Context::ALWAYS
    }
}
