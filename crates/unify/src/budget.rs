//! Bounds on the work that one sentence or term may take.

use std::fmt;
use std::time::{Duration, Instant};

/// The bounds. Each has a command-line flag, which [`LimitHit`] names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// Tokens in a sentence.
    pub words: usize,
    /// Chart edges for a sentence.
    pub edges: usize,
    /// Mebibytes in the arenas of one sentence or term.
    pub memory: usize,
    /// Time for one sentence or term.
    pub time: Duration,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            words: 2_000,
            edges: 5_000_000,
            memory: 1_024,
            time: Duration::from_secs(30),
        }
    }
}

/// The limit that stopped the work, with its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LimitHit {
    /// [`Limits::words`].
    Words(usize),
    /// [`Limits::edges`].
    Edges(usize),
    /// [`Limits::memory`].
    Memory(usize),
    /// [`Limits::time`].
    Time(Duration),
}

impl fmt::Display for LimitHit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (amount, unit, flag) = match self {
            Self::Words(words) => (words.to_string(), "words", "--max-words"),
            Self::Edges(edges) => (edges.to_string(), "edges", "--max-edges"),
            Self::Memory(memory) => (memory.to_string(), "MiB", "--max-memory"),
            Self::Time(time) => (time.as_secs_f64().to_string(), "seconds", "--timeout"),
        };
        write!(
            formatter,
            "the limit of {amount} {unit} was reached; raise it with {flag}"
        )
    }
}

impl std::error::Error for LimitHit {}

/// The limits of one job, with its clock running.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// The bounds.
    pub limits: Limits,
    started: Instant,
    held: usize,
}

impl Budget {
    /// Starts the clock.
    pub fn start(limits: Limits) -> Self {
        Self {
            limits,
            started: Instant::now(),
            held: 0,
        }
    }

    /// A copy whose checks count `bytes` too, for work done while something else is held.
    #[must_use]
    pub fn holding(&self, bytes: usize) -> Self {
        Self {
            held: self.held.saturating_add(bytes),
            ..*self
        }
    }

    /// A copy that leaves at most so many MiB, for an attempt that has an alternative.
    #[must_use]
    pub fn leaving(mut self, memory: usize) -> Self {
        self.limits.memory = self.limits.memory.min((self.held >> 20) + memory);
        self
    }

    /// Fails if time is up or `bytes` is too much. It reads the clock, so call it now and then.
    pub fn check(&self, bytes: usize) -> Result<(), LimitHit> {
        if bytes.saturating_add(self.held) >> 20 >= self.limits.memory {
            Err(LimitHit::Memory(self.limits.memory))
        } else if self.started.elapsed() > self.limits.time {
            Err(LimitHit::Time(self.limits.time))
        } else {
            Ok(())
        }
    }
}

/// Runs a step of a recursion whose depth the input decides, growing the stack as needed.
#[inline]
pub fn with_stack<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 2 << 20, step)
}
