//! What a grammar declares about its sorts and features.

use std::sync::Arc;

use zweig_unify::{Sorts, Symbol};

/// Says whether a feature belongs to a class.
pub type FeatureClass = Arc<dyn Fn(Symbol) -> bool + Send + Sync>;

/// The declarations that unification consults.
#[derive(Clone)]
pub struct Signature {
    /// The sort hierarchy.
    pub sorts: Sorts,
    /// The features that coherence allows only where a semantic form governs them.
    pub governable: FeatureClass,
    /// The features whose value, or each element of it, needs a PRED.
    pub semantic: FeatureClass,
    /// The features that belong to a set itself, not to each of its elements.
    pub nondistributive: FeatureClass,
}

impl Default for Signature {
    fn default() -> Self {
        Self {
            sorts: Sorts::default(),
            governable: Arc::new(|_| false),
            semantic: Arc::new(|_| false),
            nondistributive: Arc::new(|_| false),
        }
    }
}

impl Signature {
    /// Whether a set's feature belongs to each of its elements.
    pub(crate) fn distributes(&self, feature: Symbol) -> bool {
        !feature.is_hidden() && !(self.nondistributive)(feature)
    }
}
