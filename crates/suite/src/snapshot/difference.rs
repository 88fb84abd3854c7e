//! The first lines in which two snapshots differ.

use std::fmt::{self, Write};
use std::time::Duration;

use similar::TextDiff;
use zweig_unify::{Budget, LimitHit};

/// The lines of a difference that are shown.
const MAX_SHOWN: usize = 40;
/// After this time a difference is no longer the shortest, but it is still true.
const PATIENCE: Duration = Duration::from_secs(2);
/// Roughly the bytes that comparing takes for each line.
const LINE_BYTES: usize = 96;

pub(super) fn difference(old: &str, new: &str, budget: &Budget) -> Result<String, LimitHit> {
    budget.check((old.lines().count() + new.lines().count()) * LINE_BYTES)?;
    let patience = PATIENCE.min(budget.limits.time / 4);
    let lines = TextDiff::configure().timeout(patience).diff_lines(old, new);
    let mut excerpt = Excerpt::default();
    // Writing to an excerpt cannot fail.
    let _ = write!(excerpt, "{}", lines.unified_diff().context_radius(1));
    if let hidden @ 1.. = excerpt.lines.saturating_sub(MAX_SHOWN) {
        excerpt.text += &format!("… and {hidden} more lines\n");
    }
    Ok(excerpt.text)
}

/// Keeps the first lines, and counts all.
#[derive(Default)]
struct Excerpt {
    text: String,
    lines: usize,
}

impl Write for Excerpt {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for part in text.split_inclusive('\n') {
            if self.lines < MAX_SHOWN {
                self.text.push_str(part);
            }
            self.lines += usize::from(part.ends_with('\n'));
        }
        Ok(())
    }
}
