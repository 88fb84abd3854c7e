//! The bounds on one lookup.

use crate::LookupError;

const MAX_RESULTS: usize = 10_000;
const STEPS: usize = 2_000_000;
const STEPS_PER_BYTE: usize = 200;

/// The steps that a lookup may still take. A step takes constant time and memory.
pub(crate) struct Budget {
    limit: usize,
    left: usize,
}

impl Budget {
    pub(crate) fn for_input(bytes: usize) -> Self {
        let limit = STEPS.saturating_add(bytes.saturating_mul(STEPS_PER_BYTE));
        Self { limit, left: limit }
    }

    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), LookupError> {
        let limit = self.limit;
        self.left = (self.left.checked_sub(steps)).ok_or(LookupError::TooManySteps { limit })?;
        Ok(())
    }
}

pub(crate) fn allow_results(count: usize) -> Result<(), LookupError> {
    if count > MAX_RESULTS {
        return Err(LookupError::TooManyResults { limit: MAX_RESULTS });
    }
    Ok(())
}
