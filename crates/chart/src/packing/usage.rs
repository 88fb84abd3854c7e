//! How many readings use each alternative of a forest, and each branch of its schemata.

use num_bigint::BigUint;
use zweig_unify::Scope;

/// The number of readings, optimal or not, that use each part of a forest.
#[derive(Clone, Debug, Default)]
pub struct Usage {
    /// Per alternative, the readings in each of its scopes.
    pub(crate) scopes: Vec<Vec<BigUint>>,
}

impl Usage {
    /// The readings that use this one of [`Forest::alternatives`](crate::Forest::alternatives)
    /// and lie in this scope of its schemata. [`Scope::TOP`] stands for all that use it.
    pub fn readings(&self, alternative: usize, scope: Scope) -> BigUint {
        let scopes = self.scopes.get(alternative);
        scopes
            .and_then(|scopes| scopes.get(scope.0 as usize))
            .cloned()
            .unwrap_or_default()
    }
}
