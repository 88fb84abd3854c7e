//! The text of one sentence, which grows within the sentence's budget.

use zweig_unify::{Budget, LimitHit};

/// One long string would be copied as it grows, and so take twice its size.
const CHUNK_BYTES: usize = 32 << 10;

pub(crate) struct Page {
    budget: Option<Budget>,
    chunks: Vec<String>,
    bytes: usize,
}

impl Page {
    pub fn new(budget: Option<Budget>) -> Self {
        Self {
            budget,
            chunks: Vec::new(),
            bytes: 0,
        }
    }

    pub fn push(&mut self, text: &str) -> Result<(), LimitHit> {
        match self.chunks.last_mut() {
            Some(chunk) if chunk.len() + text.len() <= CHUNK_BYTES => chunk.push_str(text),
            last => {
                if let Some(full) = last {
                    full.shrink_to_fit();
                    // The allocator rounds up, and the text was put together from copies.
                    self.bytes += full.len() + full.len() / 4;
                    self.check(4 * text.len())?;
                }
                self.chunks.push(text.into());
            }
        }
        Ok(())
    }

    /// Pushes the texts with `separator` between them.
    pub fn join(
        &mut self,
        texts: impl IntoIterator<Item = String>,
        separator: &str,
    ) -> Result<(), LimitHit> {
        for (index, text) in texts.into_iter().enumerate() {
            self.push(if index == 0 { "" } else { separator })?;
            self.push(&text)?;
        }
        Ok(())
    }

    /// Checks the budget, given `bytes` that are not on the page yet.
    pub fn check(&self, bytes: usize) -> Result<(), LimitHit> {
        (self.budget.as_ref()).map_or(Ok(()), |budget| budget.check(self.bytes + bytes))
    }

    pub fn finish(self) -> Vec<String> {
        self.chunks
    }
}
