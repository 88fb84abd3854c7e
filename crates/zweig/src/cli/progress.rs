//! Shows on standard error how far a long run has come.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use super::streams::complain;

/// A shorter run shows nothing.
const PATIENCE: Duration = Duration::from_secs(1);
const TERMINAL_INTERVAL: Duration = Duration::from_millis(100);
const LOG_INTERVAL: Duration = Duration::from_secs(5);

pub(super) struct Progress {
    done: usize,
    total: usize,
    due: Instant,
    is_terminal: bool,
    /// The length of the line that a terminal now shows.
    shown: usize,
}

impl Progress {
    pub fn new(total: usize) -> Self {
        Self {
            done: 0,
            total,
            due: Instant::now() + PATIENCE,
            is_terminal: io::stderr().is_terminal(),
            shown: 0,
        }
    }

    /// Counts one more item.
    pub fn advance(&mut self) {
        self.done += 1;
        let now = Instant::now();
        if now < self.due {
            return;
        }
        let line = format!("{} of {} items", self.done, self.total);
        if self.is_terminal {
            complain(&format!("{line}\r"));
            self.shown = line.len();
            self.due = now + TERMINAL_INTERVAL;
        } else {
            complain(&format!("{line}\n"));
            self.due = now + LOG_INTERVAL;
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.shown > 0 {
            complain(&format!("{}\r", " ".repeat(self.shown)));
        }
    }
}
