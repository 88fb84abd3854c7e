//! The bound on how deep a syntax tree may be.

use crate::{Diagnostic, Span};

/// The deepest tree that the parsers build. They do not recurse, so the limit protects their users.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MaxNesting(pub u32);

impl Default for MaxNesting {
    fn default() -> Self {
        Self(1_000)
    }
}

impl MaxNesting {
    /// The error for a tree that gets too deep at `span`.
    pub fn exceeded(self, span: Span) -> Diagnostic {
        let limit = self.0;
        Diagnostic::error(format!(
            "the limit of {limit} levels of nesting was reached; raise it with --max-nesting"
        ))
        .at(span)
    }
}

/// Drops the children of a node of height `depth`, on a new stack if this one runs low.
pub(crate) fn drop_children<T>(depth: u32, children: &mut T, leaf: T) {
    const SHALLOW: u32 = 32;
    if depth > SHALLOW {
        let children = std::mem::replace(children, leaf);
        stacker::maybe_grow(64 << 10, 1 << 20, || drop(children));
    }
}
