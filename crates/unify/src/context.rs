//! Contexts: the sets of readings in which a constraint is required.
//!
//! The paper's context maps some choices to one branch each. Here a context is any union of
//! those, kept as a reduced decision diagram, so that a constraint is stored once however many
//! branches require it, and equal contexts are equal numbers.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::budget::{Budget, LimitHit, with_stack};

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

/// `low` if the choice takes a branch before `bound`, else `high`. Only `high` may test the same
/// choice again, and later choices are tested first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Test {
    choice: Choice,
    bound: u32,
    low: Context,
    high: Context,
}

/// What a choice of an inherited type becomes in the heir: the paper's context mapping.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Mapped {
    Choice(Choice),
    /// The disjunction is irrelevant, since only this branch is left.
    Fixed(u32),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    And,
    Or,
    Minus,
}

/// The choices of a graph, and the contexts over them.
pub(crate) struct Contexts {
    pub arities: Vec<u32>,
    pub tests: Vec<Test>,
    unique: FxHashMap<Test, Context>,
    combined: FxHashMap<(Operation, Context, Context), Context>,
    restricted: FxHashMap<(Context, Choice, u32), Context>,
    supports: Vec<Option<SmallVec<[Choice; 4]>>>,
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
            unique: FxHashMap::default(),
            combined: FxHashMap::default(),
            restricted: FxHashMap::default(),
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
        let from_here = if branch + 1 < self.arities[choice as usize] {
            self.test(choice, branch + 1, Context::ALWAYS, Context::NEVER)
        } else {
            Context::ALWAYS
        };
        match branch {
            0 => from_here,
            _ => self.test(choice, branch, Context::NEVER, from_here),
        }
    }

    /// The readings that take one of the branches for which `taken` is true.
    pub fn branches(&mut self, choice: Choice, taken: impl Fn(u32) -> bool) -> Context {
        let constant = |branch| Context(u32::from(taken(branch)));
        let last = self.arities[choice as usize] - 1;
        (0..last).rev().fold(constant(last), |high, branch| {
            self.test(choice, branch + 1, constant(branch), high)
        })
    }

    fn test(&mut self, choice: Choice, bound: u32, low: Context, high: Context) -> Context {
        let continues = |next: Test| next.choice == choice && next.low == low;
        if low == high || (!high.is_constant() && continues(self.tests[high.index()])) {
            return high;
        }
        let test = Test {
            choice,
            bound,
            low,
            high,
        };
        let fresh = Context(self.tests.len() as u32 + 2);
        let context = *self.unique.entry(test).or_insert(fresh);
        if context == fresh {
            self.tests.push(test);
            self.spend(96);
        }
        context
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

    fn combine(&mut self, operation: Operation, left: Context, right: Context) -> Context {
        if let Some(&known) = self.combined.get(&(operation, left, right)) {
            return known;
        }
        if self.hit.is_some() {
            return Context::NEVER;
        }
        let first = |context: Context| {
            let test = (!context.is_constant()).then(|| self.tests[context.index()]);
            test.map(|test| (test.choice, std::cmp::Reverse(test.bound)))
        };
        let Some((choice, std::cmp::Reverse(bound))) = first(left).max(first(right)) else {
            return Context::NEVER;
        };
        let (left_low, left_high) = self.halves(left, choice, bound);
        let (right_low, right_high) = self.halves(right, choice, bound);
        let apply = match operation {
            Operation::And => Self::and,
            Operation::Or => Self::or,
            Operation::Minus => Self::minus,
        };
        let (low, high) = with_stack(|| {
            let low = apply(self, left_low, right_low);
            (low, apply(self, left_high, right_high))
        });
        let result = self.test(choice, bound, low, high);
        self.combined.insert((operation, left, right), result);
        self.spend(40);
        result
    }

    fn halves(&self, context: Context, choice: Choice, bound: u32) -> (Context, Context) {
        if context.is_constant() {
            return (context, context);
        }
        let test = self.tests[context.index()];
        if test.choice != choice {
            (context, context)
        } else if test.bound == bound {
            (test.low, test.high)
        } else {
            (test.low, context)
        }
    }

    /// What is left of `context` once the choice has taken the branch.
    pub fn restrict(&mut self, mut context: Context, choice: Choice, branch: u32) -> Context {
        while !context.is_constant() && self.hit.is_none() {
            let test = self.tests[context.index()];
            if test.choice < choice {
                break;
            }
            if test.choice == choice {
                context = if branch < test.bound {
                    test.low
                } else {
                    test.high
                };
                continue;
            }
            if let Some(&known) = self.restricted.get(&(context, choice, branch)) {
                return known;
            }
            let (low, high) = with_stack(|| {
                let low = self.restrict(test.low, choice, branch);
                (low, self.restrict(test.high, choice, branch))
            });
            let result = self.test(test.choice, test.bound, low, high);
            self.restricted.insert((context, choice, branch), result);
            self.spend(40);
            return result;
        }
        context
    }

    /// The choices that `context` depends on, in order.
    pub fn support(&mut self, context: Context) -> &[Choice] {
        if context.is_constant() {
            return &[];
        }
        if self.supports.len() <= context.index() {
            self.supports.resize(self.tests.len(), None);
        }
        if self.supports[context.index()].is_none() {
            let test = self.tests[context.index()];
            let mut choices = SmallVec::new();
            for half in [test.low, test.high] {
                with_stack(|| choices.extend_from_slice(self.support(half)));
            }
            choices.push(test.choice);
            choices.sort_unstable();
            choices.dedup();
            self.spend(choices.len() * 8);
            self.supports[context.index()] = Some(choices);
        }
        self.supports[context.index()].as_deref().unwrap_or(&[])
    }

    /// Adds a whole table, whose choices are here from `first` on. Gives the shift of its contexts.
    pub fn append(&mut self, tests: &[Test], first: Choice) -> u32 {
        let earlier = self.tests.len() as u32;
        for test in tests {
            let (low, high) = (test.low.shifted(earlier), test.high.shifted(earlier));
            self.test(first + test.choice, test.bound, low, high);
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
            Mapped::Fixed(branch) if branch < test.bound => {
                self.import(tests, test.low, mapping, known)
            }
            Mapped::Fixed(_) => self.import(tests, test.high, mapping, known),
            Mapped::Choice(choice) => {
                let low = self.import(tests, test.low, mapping, known);
                let high = self.import(tests, test.high, mapping, known);
                self.test(choice, test.bound, low, high)
            }
        });
        known.insert(context, result);
        result
    }

    /// Whether the reading that takes `branches[choice]` everywhere lies in `context`.
    pub fn holds(&self, mut context: Context, branches: &[u32]) -> bool {
        while !context.is_constant() {
            let test = self.tests[context.index()];
            let is_low = branches[test.choice as usize] < test.bound;
            context = if is_low { test.low } else { test.high };
        }
        context == Context::ALWAYS
    }
}
