//! What every solver reports to: the count of its work, its budget and its trace.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::rc::Rc;

use zweig_unify::{Budget, LimitHit};

use crate::text;

/// Units of work between two looks at the clock.
const CHECK_INTERVAL: u64 = 1 << 12;
/// A generous size for the stack frames of one level of recursion.
const FRAME_BYTES: usize = 1 << 10;

/// One line of a trace.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The step, rule or law, as its paper calls it.
    pub name: String,
    /// What it did, in the paper's notation. A long formula is cut short.
    pub detail: String,
}

pub(crate) struct Meter<'a> {
    budget: Budget,
    work: Cell<u64>,
    next_check: Cell<u64>,
    bytes: Rc<Cell<usize>>,
    listener: Option<RefCell<&'a mut dyn FnMut(Step)>>,
}

/// Memory that counts against the budget until this is dropped.
pub(crate) struct Held {
    bytes: usize,
    total: Rc<Cell<usize>>,
}

impl Drop for Held {
    fn drop(&mut self) {
        self.total.set(self.total.get() - self.bytes);
    }
}

impl<'a> Meter<'a> {
    pub fn new(budget: &Budget, listener: Option<&'a mut dyn FnMut(Step)>) -> Self {
        Self {
            budget: *budget,
            work: Cell::new(0),
            next_check: Cell::new(0),
            bytes: Rc::default(),
            listener: listener.map(RefCell::new),
        }
    }

    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    /// Runs a job that keeps its own account of memory, on what is left of the budget.
    pub fn lend<T>(&self, job: impl FnOnce(&Budget) -> Result<T, LimitHit>) -> Result<T, LimitHit> {
        let (mut rest, memory) = (self.budget, self.budget.limits.memory);
        rest.limits.memory = memory.saturating_sub(self.bytes.get() >> 20);
        job(&rest).map_err(|limit| match limit {
            LimitHit::Memory(_) => LimitHit::Memory(memory),
            other => other,
        })
    }

    pub fn work(&self) -> u64 {
        self.work.get()
    }

    /// Counts `units` of work, and fails once the budget is spent.
    pub fn tick(&self, units: usize) -> Result<(), LimitHit> {
        let work = self.work.get() + units as u64;
        self.work.set(work);
        if work >= self.next_check.get() {
            self.next_check.set(work + CHECK_INTERVAL);
            self.budget.check(self.bytes.get())?;
        }
        Ok(())
    }

    /// Counts memory that stays in use until the solver ends.
    pub fn allocate(&self, bytes: usize) {
        let before = self.bytes.replace(self.bytes.get() + bytes);
        if before >> 20 != self.bytes.get() >> 20 {
            self.next_check.set(0);
        }
    }

    pub fn hold(&self, bytes: usize) -> Held {
        self.allocate(bytes);
        let total = Rc::clone(&self.bytes);
        Held { bytes, total }
    }

    /// Runs one level of a recursion: a unit of work, on a stack that grows within the budget.
    pub fn descend<T, E: From<LimitHit>>(
        &self,
        level: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, E> {
        let _frame = self.hold(FRAME_BYTES);
        self.tick(1)?;
        with_stack(level)
    }

    pub fn is_tracing(&self) -> bool {
        self.listener.is_some()
    }

    pub fn trace(&self, name: impl fmt::Display, detail: impl fmt::Display) {
        if let Some(listener) = &self.listener {
            let (name, detail) = (name.to_string(), text::abridged(detail));
            listener.borrow_mut()(Step { name, detail });
            // Writing a line takes far longer than a unit of work.
            self.next_check.set(0);
        }
    }
}

/// Runs `level` with enough stack for one more level of recursion.
pub(crate) fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 4 << 20, level)
}
