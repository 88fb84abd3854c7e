//! The bounds on how deep and how far one rule, entry or term may expand.

use zweig_syntax::{Diagnostic, MaxNesting, Span};

use crate::fault::Fault;

/// Stack for one level of nesting, with room for a debug build's frames.
const STACK_PER_LEVEL: usize = 16 << 10;
/// Most definitions are no deeper, and compile on the caller's stack.
const SHALLOW: u32 = 48;

/// The bounds on compiling one rule, entry or term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CompileLimits {
    /// Levels of brackets and template calls.
    pub nesting: MaxNesting,
    /// Steps of expansion: schemata, states and transitions.
    pub expansion: usize,
}

impl Default for CompileLimits {
    fn default() -> Self {
        Self {
            nesting: MaxNesting::default(),
            expansion: 1_000_000,
        }
    }
}

impl CompileLimits {
    /// The steps that all rules may take together, and likewise all unusually large entries.
    pub fn total_expansion(self) -> usize {
        self.expansion.saturating_mul(10)
    }

    /// The error for the item at `span`, with which the `items` go past the total.
    pub fn total_exhausted(self, items: &str, span: Span) -> Diagnostic {
        let limit = self.total_expansion();
        Diagnostic::error(format!(
            "the limit of {limit} steps of expansion for all {items} together was reached; \
             raise it with --max-expansion"
        ))
        .at(span)
    }

    /// Runs `job` for the definition at `span`. If it nests deeply, it runs again on a larger
    /// stack, so nothing that it calls, derived code included, need mind the depth.
    pub(crate) fn run<T>(
        self,
        span: Span,
        mut job: impl FnMut(&mut Allowance) -> Result<T, Fault>,
    ) -> Result<T, Diagnostic> {
        let mut levels = SHALLOW.min(self.nesting.0);
        loop {
            let mut allowance = Allowance::new(self.expansion, levels);
            let stack = (levels as usize + 8) * STACK_PER_LEVEL;
            match stacker::maybe_grow(stack, stack, || job(&mut allowance)) {
                Ok(result) => return Ok(result),
                Err(Fault::Error(diagnostic)) => return Err(*diagnostic),
                Err(Fault::Exhausted) => return Err(self.exhausted(span)),
                Err(Fault::TooDeep) if levels == self.nesting.0 => {
                    return Err(self.nesting.exceeded(span));
                }
                Err(Fault::TooDeep) => levels = levels.saturating_mul(4).min(self.nesting.0),
            }
        }
    }

    pub(crate) fn exhausted(self, span: Span) -> Diagnostic {
        let limit = self.expansion;
        Diagnostic::error(format!(
            "the limit of {limit} steps of expansion was reached; raise it with --max-expansion"
        ))
        .at(span)
    }
}

/// What is left of the limits.
#[derive(Debug)]
pub(crate) struct Allowance {
    steps: usize,
    levels: u32,
}

impl Allowance {
    pub(crate) fn new(steps: usize, levels: u32) -> Self {
        Self { steps, levels }
    }

    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), Fault> {
        let left = self.steps.checked_sub(steps);
        self.steps = left.unwrap_or(0);
        left.map(drop).ok_or(Fault::Exhausted)
    }

    pub(crate) fn left(&self) -> usize {
        self.steps
    }

    /// Goes one level deeper, which is a step too.
    pub(crate) fn descend(&mut self) -> Result<(), Fault> {
        self.levels = self.levels.checked_sub(1).ok_or(Fault::TooDeep)?;
        self.spend(1)
    }

    pub(crate) fn ascend(&mut self) {
        self.levels += 1;
    }

    /// Fails unless there is room for so many more levels.
    pub(crate) fn reach(&self, levels: u32) -> Result<(), Fault> {
        (levels <= self.levels).then_some(()).ok_or(Fault::TooDeep)
    }
}
