//! How a context depends on its topmost choice: a chain of tests, each for a set of branches.

use smallvec::SmallVec;

use super::{Choice, Context};

/// Branches are told apart in blocks of so many bits.
pub(super) const BLOCK: u32 = u64::BITS;

/// Some branches of one block, and what is left of a context in them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Case {
    pub branches: u64,
    pub block: u32,
    pub then: Context,
}

impl Case {
    #[inline]
    pub fn has(&self, branch: u32) -> bool {
        self.block == branch / BLOCK && self.branches >> (branch % BLOCK) & 1 == 1
    }
}

/// One case of a choice, or else `rest`. Only `rest` may test the same choice again, and higher
/// choices are tested first. A chain ends in what holds for the last branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Test {
    pub(super) case: Case,
    pub(super) choice: Choice,
    pub(super) rest: Context,
}

impl Test {
    /// Where a reading with this branch goes on.
    #[inline]
    pub(super) fn follow(&self, branch: u32) -> Context {
        match self.case.has(branch) {
            true => self.case.then,
            false => self.rest,
        }
    }

    /// Whether it is a set of branches and nothing more.
    #[inline]
    pub(super) fn is_plain(&self) -> bool {
        self.case.then.is_constant() && self.rest.is_constant()
    }
}

/// A whole chain. The cases are disjoint, and none has the last branch.
pub(super) struct Cases {
    pub listed: SmallVec<[Case; 4]>,
    pub otherwise: Context,
}

impl Cases {
    /// The chain of `choice` at the top of `context`, which may be empty.
    #[inline(always)]
    pub fn of(tests: &[Test], mut context: Context, choice: Choice) -> Self {
        let mut listed = SmallVec::new();
        while !context.is_constant() && tests[context.index()].choice == choice {
            listed.push(tests[context.index()].case);
            context = tests[context.index()].rest;
        }
        let otherwise = context;
        Self { listed, otherwise }
    }

    #[inline]
    pub fn map(mut self, mut change: impl FnMut(Context) -> Context) -> Self {
        (self.listed.iter_mut()).for_each(|case| case.then = change(case.then));
        self.otherwise = change(self.otherwise);
        self
    }

    /// The cases that tell apart all that either chain does.
    #[inline]
    pub fn zip(&self, other: &Self, mut join: impl FnMut(Context, Context) -> Context) -> Self {
        let mut listed = SmallVec::new();
        self.each_pair(other, |block, branches, left, right| {
            let then = join(left, right);
            listed.push(Case {
                branches,
                block,
                then,
            });
        });
        let otherwise = join(self.otherwise, other.otherwise);
        Self { listed, otherwise }
    }

    /// Tells the block, the branches and both contexts of each case that either chain lists.
    #[inline]
    pub fn each_pair(&self, other: &Self, mut tell: impl FnMut(u32, u64, Context, Context)) {
        let mut list = |case: &Case, branches: u64, left, right| {
            if branches != 0 {
                tell(case.block, branches, left, right);
            }
        };
        for own in &self.listed {
            let mut alone = own.branches;
            for rival in other.in_block(own.block) {
                list(own, own.branches & rival.branches, own.then, rival.then);
                alone &= !rival.branches;
            }
            list(own, alone, own.then, other.otherwise);
        }
        for rival in &other.listed {
            let taken = (self.in_block(rival.block)).fold(0, |all, own| all | own.branches);
            list(rival, rival.branches & !taken, self.otherwise, rival.then);
        }
    }

    /// The branch in which any reading is left, if there is only one.
    pub fn only_branch(&self, arity: u32) -> Option<u32> {
        let listed: u32 = self
            .listed
            .iter()
            .map(|case| case.branches.count_ones())
            .sum();
        match self.listed[..] {
            [case] if self.otherwise.is_never() && listed == 1 => {
                Some(case.block * BLOCK + case.branches.trailing_zeros())
            }
            _ if listed + 1 == arity && self.listed.iter().all(|case| case.then.is_never()) => {
                Some(listed)
            }
            _ => None,
        }
    }

    #[inline]
    fn in_block(&self, block: u32) -> impl Iterator<Item = &Case> {
        let first = self.listed.partition_point(|case| case.block < block);
        (self.listed[first..].iter()).take_while(move |case| case.block == block)
    }

    /// Brings the cases into the one form that equal contexts have.
    #[inline]
    pub fn reduce(&mut self) {
        let otherwise = self.otherwise;
        self.listed.retain(|case| case.then != otherwise);
        if self.listed.len() < 2 {
            return;
        }
        (self.listed).sort_unstable_by_key(|case| (case.block, case.then));
        self.listed.dedup_by(|later, first| {
            let is_same = (later.block, later.then) == (first.block, first.then);
            first.branches |= if is_same { later.branches } else { 0 };
            is_same
        });
        (self.listed).sort_unstable_by_key(|case| (case.block, case.branches));
    }
}
