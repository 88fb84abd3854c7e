//! Immutable types.

/// An immutable feature structure with its disjunctions and nogoods.
#[derive(Debug)]
pub struct Type {}
