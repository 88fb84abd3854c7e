//! The one file of an NLTK grammar.

use std::path::Path;

use zweig_lexicon::lfg::Files;
use zweig_lexicon::nltk::{self, Lexicon};
use zweig_syntax::nltk::Notation;
use zweig_syntax::{Diagnostic, MaxNesting, SourceMap, decode};

use super::LoadError;
use super::files::GrammarFiles;

/// NLTK's notation for a file of this name. A `.pcfg` is read so that its error can name the cause.
pub(super) fn notation_of(path: &Path) -> Option<Notation> {
    match path.extension()?.to_ascii_lowercase().to_str()? {
        "cfg" | "pcfg" => Some(Notation::Cfg),
        "fcfg" => Some(Notation::Fcfg),
        _ => None,
    }
}

pub(super) struct NltkFile {
    pub sources: SourceMap,
    /// Any doubt about its encoding.
    pub warnings: Vec<Diagnostic>,
    number: u32,
    notation: Notation,
}

impl NltkFile {
    pub fn read(
        path: &Path,
        notation: Notation,
        files: &mut GrammarFiles,
    ) -> Result<Self, LoadError> {
        let (name, mut sources) = (path.display().to_string(), SourceMap::new());
        let named = |diagnostic: Diagnostic| {
            Diagnostic::new(
                diagnostic.severity,
                format!("{name}: {}", diagnostic.message),
            )
        };
        let decoded = match files.read(path) {
            Ok(bytes) => decode(&bytes, None).map_err(named),
            Err(cause) => Err(Diagnostic::error(format!("cannot read {name}: {cause}"))),
        };
        let decoded = decoded.map_err(|error| LoadError(error.render(&sources)))?;
        let advised = |warning| named(warning).with_note("save the text as UTF-8");
        Ok(Self {
            warnings: Vec::from_iter(decoded.warning.map(advised)),
            number: sources.add(name, decoded.text),
            sources,
            notation,
        })
    }

    pub fn load(&self, nesting: MaxNesting) -> Result<Lexicon, LoadError> {
        /// A file in some other notation has an error on every line.
        const MOST_SHOWN: usize = 20;
        nltk::load(&self.sources, self.number, self.notation, nesting).map_err(|mut errors| {
            if errors.len() > MOST_SHOWN {
                let rest = format!("`zweig check` lists all {} errors", errors.len());
                errors.splice(MOST_SHOWN.., [Diagnostic::note(rest)]);
            }
            let all = self.warnings.iter().chain(&errors);
            LoadError(all.map(|one| one.render(&self.sources)).collect())
        })
    }

    pub fn check(&self, nesting: MaxNesting) -> Vec<Diagnostic> {
        let found = nltk::check(&self.sources, self.number, self.notation, nesting);
        [self.warnings.clone(), found].concat()
    }
}
