//! Where the two notations differ.

use std::path::Path;
use std::sync::Arc;

use zweig_lexicon::Lattice;
use zweig_render::Features;
use zweig_syntax::{Diagnostic, Encoding, SourceMap};
use zweig_unify::{Budget, LimitHit};

use super::{LoadError, LoadOptions};

/// A sentence as the lexicon sees it.
#[derive(Default)]
pub(crate) struct Words {
    pub lattice: Lattice,
    pub unknown: Vec<String>,
    /// What is wrong with the entries that it uses.
    pub diagnostics: Vec<Diagnostic>,
}

/// What loading gives.
pub(crate) struct Compiled {
    pub rules: Arc<zweig_grammar::Grammar>,
    pub sources: SourceMap,
    pub diagnostics: Vec<Diagnostic>,
    pub encoding: Option<Encoding>,
}

impl Compiled {
    pub fn load(path: &Path, _: LoadOptions) -> Result<Self, LoadError> {
        Err(LoadError(format!(
            "error: no loader reads {}",
            path.display()
        )))
    }

    pub fn features(&self) -> Features {
        Features::Apart
    }

    pub fn words(&self, _: &str, _: &Budget) -> Result<Words, LimitHit> {
        Ok(Words::default())
    }
}
