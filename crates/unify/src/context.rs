//! Contexts: the sets of readings in which a constraint is required.
//!
//! The paper's context maps some choices to one branch each. Here a context is any union of
//! those, kept as a reduced decision diagram, so that a constraint is stored once however many
//! branches require it, and equal contexts are equal numbers.

mod cache;
mod cases;
mod choices;
mod projection;
mod proxies;
mod substitution;
mod summands;

use std::hash::BuildHasher;

use hashbrown::HashTable;
use index_vec::IndexVec;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

pub(crate) use cases::Test;
pub(crate) use choices::Signature;
pub use choices::{Anchor, Branches, Choice};
pub(crate) use substitution::Settled;

use crate::budget::{Budget, LimitHit, with_stack};
use cache::Cache;
use cases::{BLOCK, Case, Cases};
use choices::ChoiceRecord;

/// A context of one [`Contexts`] table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Context(u32);

impl Context {
    /// No reading.
    pub const NEVER: Context = Context(0);
    /// Every reading.
    pub const ALWAYS: Context = Context(1);

    /// Whether it depends on no choice.
    pub fn is_constant(self) -> bool {
        self.0 < 2
    }

    /// Whether no reading lies in it.
    pub fn is_never(self) -> bool {
        self == Self::NEVER
    }

    /// Its place among the tests of its table. It must not be constant.
    pub(crate) fn index(self) -> usize {
        self.0 as usize - 2
    }
}

/// What a choice of an inherited type becomes in the heir: the paper's context mapping.
#[derive(Clone, Copy, Debug)]
pub enum Mapped {
    /// This choice of the heir.
    Choice(Choice),
    /// The disjunction is irrelevant, since only this branch is left.
    Fixed(u32),
}

#[derive(Clone, Copy)]
enum Operation {
    And = 1,
    Or,
    Minus,
    /// In the cache, twice the choice is added to this number and to the next.
    Restrict,
    Resolve,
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
pub struct Contexts {
    choices: IndexVec<Choice, ChoiceRecord>,
    pub(crate) tests: Vec<Test>,
    signatures: Vec<Signature>,
    unique: HashTable<Context>,
    cache: Cache,
    /// By test, its place in `supports`. Most are never asked for theirs, and have the first.
    support_places: Vec<u32>,
    supports: Vec<Support>,
    steps: usize,
    budget: Budget,
    bytes: usize,
    next_check: usize,
    /// Once a limit is hit, results mean nothing; [`Contexts::status`] reports it.
    hit: Option<LimitHit>,
}

const BYTES_BETWEEN_CHECKS: usize = 1 << 18;
/// A step brings the next look at the clock as much nearer as so many bytes do.
const BYTES_PER_STEP: usize = 4;

impl Contexts {
    /// A table without choices, which charges all work to `budget`.
    pub fn new(budget: Budget) -> Self {
        Self {
            choices: IndexVec::new(),
            tests: Vec::new(),
            signatures: Vec::new(),
            unique: HashTable::new(),
            cache: Cache::default(),
            support_places: Vec::new(),
            supports: vec![Support::new()],
            budget,
            steps: 0,
            bytes: 0,
            next_check: BYTES_BETWEEN_CHECKS,
            hit: None,
        }
    }

    /// Accounts for memory that this table or its user has taken.
    #[inline]
    pub fn spend(&mut self, bytes: usize) {
        self.steps += 1;
        self.bytes += bytes;
        if self.bytes >= self.next_check {
            self.check_budget();
        }
    }

    /// Accounts for work that takes time but no memory.
    #[inline]
    pub fn work(&mut self, steps: usize) {
        self.steps += steps;
        self.next_check = self.next_check.saturating_sub(BYTES_PER_STEP * steps);
        self.spend(0);
    }

    #[cold]
    fn check_budget(&mut self) {
        self.next_check = self.bytes + BYTES_BETWEEN_CHECKS;
        self.hit = self.hit.or(self.budget.check(self.bytes).err());
    }

    /// The limit that was hit, if any.
    #[inline]
    pub fn status(&self) -> Result<(), LimitHit> {
        self.hit.map_or(Ok(()), Err)
    }

    /// The work so far, in steps that are the same in every run.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// The memory that has been accounted for.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// The readings that take this branch.
    pub fn branch(&mut self, choice: Choice, branch: u32) -> Context {
        if branch + 1 >= self.arity(choice) {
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
        let last = self.arity(choice) - 1;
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
        let of = |part: Context| match part.is_constant() {
            true => Signature::EMPTY,
            false => self.signatures[part.index()],
        };
        let signature = Signature::of(test.choice) | of(test.case.then) | of(test.rest);
        self.signatures.push(signature);
        let rehash = |own: &Context| FxBuildHasher.hash_one(tests[own.index()]);
        if self.unique.len() == self.unique.capacity() {
            self.unique.reserve(3 * self.unique.len() + 100, rehash);
        }
        self.unique.insert_unique(hash, fresh, rehash);
        self.spend(96);
        fresh
    }

    /// The readings in both.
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

    /// The readings in either.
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

    /// The readings in `left` and not in `right`.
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

    /// The other readings.
    pub fn not(&mut self, context: Context) -> Context {
        self.minus(Context::ALWAYS, context)
    }

    /// Whether all readings in `left` are in `right`.
    #[inline]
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
                let is_above = |test: &Test| self.is_above(test.choice, second.choice);
                let choice = first.filter(is_above).unwrap_or(second).choice;
                let left = Cases::of(&self.tests, left, choice);
                let right = Cases::of(&self.tests, right, choice);
                let both = |left, right| self.apply(operation, left, right);
                let cases = with_stack(|| left.zip(&right, both));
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
            if test.choice == choice {
                context = test.follow(branch);
            } else if self.signature(context).may_have(choice) && self.is_above(test.choice, choice)
            {
                return self.restrict_below(context, choice, branch);
            } else {
                break;
            }
        }
        context
    }

    fn restrict_below(&mut self, context: Context, choice: Choice, branch: u32) -> Context {
        let key = [
            Operation::Restrict as u32 + 2 * choice.raw(),
            context.0,
            branch,
        ];
        if let Some(known) = self.cache.get(key) {
            return known;
        }
        if self.hit.is_some() {
            return context;
        }
        let top = self.tests[context.index()].choice;
        let cases = Cases::of(&self.tests, context, top);
        let cases = with_stack(|| cases.map(|own| self.restrict(own, choice, branch)));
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
        if self.support_places.len() <= context.index() {
            self.support_places.resize(self.tests.len(), 0);
        }
        if self.support_places[context.index()] == 0 {
            let test = self.tests[context.index()];
            for half in [test.case.then, test.rest] {
                with_stack(|| _ = self.support(half));
            }
            let [then, rest] = [test.case.then, test.rest].map(|half| self.known_support(half));
            let mut choices = merged(then, rest);
            if let Err(place) = choices.binary_search(&test.choice) {
                choices.insert(place, test.choice);
            }
            self.spend(2 * size_of::<Support>() + choices.len() * 6);
            self.support_places[context.index()] = self.supports.len() as u32;
            self.supports.push(choices);
        }
        self.known_support(context)
    }

    /// The same, once [`Contexts::support`] has been asked.
    #[inline]
    pub(crate) fn known_support(&self, context: Context) -> &[Choice] {
        match context.is_constant() {
            true => &[],
            false => &self.supports[self.support_places[context.index()] as usize],
        }
    }

    /// A summary of the choices that `context` depends on.
    #[inline]
    pub(crate) fn signature(&self, context: Context) -> Signature {
        match context.is_constant() {
            true => Signature::EMPTY,
            false => self.signatures[context.index()],
        }
    }

    /// Brings a context of another table here. `mapping` must keep the order of the choices, and
    /// `known` remembers the results for this pair of table and mapping.
    pub(crate) fn import(
        &mut self,
        tests: &[Test],
        context: Context,
        mapping: &IndexVec<Choice, Mapped>,
        known: &mut FxHashMap<Context, Context>,
    ) -> Context {
        if context.is_constant() {
            return context;
        }
        if let Some(&result) = known.get(&context) {
            return result;
        }
        let test = tests[context.index()];
        let result = with_stack(|| match mapping[test.choice] {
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
    pub fn holds(&self, mut context: Context, branches: &Branches) -> bool {
        while !context.is_constant() {
            let test = self.tests[context.index()];
            context = test.follow(branches[test.choice]);
        }
        context == Context::ALWAYS
    }
}
