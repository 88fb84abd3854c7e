//! A grammar's errors and likely mistakes, in either notation.

use std::path::Path;
use std::sync::Arc;

use zweig_grammar::CompileLimits;
use zweig_lexicon::lfg;
use zweig_syntax::{Diagnostic, SourceMap};

use super::LoadError;
use super::files::{GrammarFiles, built_in};
use super::nltk_file::NltkFile;

/// What is wrong with a grammar, and the files that the diagnostics point into.
pub(crate) fn findings(
    path: &Path,
    limits: CompileLimits,
) -> Result<(Arc<SourceMap>, Vec<Diagnostic>), LoadError> {
    let mut files = GrammarFiles::default();
    if let Some(file) = NltkFile::read(path, &mut files)? {
        let diagnostics = file.check(limits.nesting);
        return Ok((Arc::new(file.sources), diagnostics));
    }
    let path = built_in(path).unwrap_or(path.into());
    Ok(match lfg::check(&path, &mut files, limits) {
        Ok(found) => (found.sources, found.diagnostics),
        Err(failed) if failed.sources.files().is_empty() => {
            return Err(LoadError(failed.to_string()));
        }
        Err(failed) => (Arc::new(failed.sources), failed.diagnostics),
    })
}
