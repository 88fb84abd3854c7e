//! The features by which an f-structure records scope. They belong to a set itself.

use zweig_unify::Symbol;

/// Leads to the set of what an f-structure outscopes.
pub const OUTSCOPES: &str = ">s";

/// How scope follows the order of the words among some members of a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScopeOrder {
    /// `$<h>s`.
    EarlierIsWider,
    /// `$<h<s`.
    LaterIsWider,
}

impl ScopeOrder {
    /// The feature of the set that lists those members, until a reading puts them in order.
    pub fn feature(self) -> &'static str {
        match self {
            Self::EarlierIsWider => "<h>s",
            Self::LaterIsWider => "<h<s",
        }
    }

    /// The order whose members this feature lists.
    pub fn of_feature(name: Symbol) -> Option<Self> {
        let all = [Self::EarlierIsWider, Self::LaterIsWider];
        all.into_iter().find(|own| own.feature() == name.as_str())
    }
}

/// Whether the feature records scope, and so is not the grammar's own.
pub fn is_scope_feature(name: Symbol) -> bool {
    name.as_str() == OUTSCOPES || ScopeOrder::of_feature(name).is_some()
}
