//! A grammar as it was when its files were last saved.

use std::path::Path;

use crate::grammar::{GrammarFiles, Stamp};
use crate::{Grammar, LoadError, LoadOptions};

/// The page shows no more.
const MAX_DIAGNOSTICS: usize = 50;

pub(super) struct Edition {
    pub number: u64,
    pub grammar: Result<Grammar, LoadError>,
    files: GrammarFiles,
}

impl Edition {
    pub fn load(path: &Path, options: LoadOptions, number: u64) -> Self {
        let mut files = GrammarFiles::default();
        let grammar = Grammar::load_from(path, &mut files, options);
        Self {
            number,
            grammar,
            files,
        }
    }

    pub fn is_outdated(&self) -> bool {
        let mut files = self.files.visited.iter();
        files.any(|(path, stamp)| Stamp::of(path) != *stamp)
    }

    pub fn diagnostics(&self) -> Vec<String> {
        match &self.grammar {
            Ok(grammar) => grammar.diagnostics().take(MAX_DIAGNOSTICS).collect(),
            Err(error) => vec![error.to_string()],
        }
    }
}
