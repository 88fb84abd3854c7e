//! The one file of an NLTK grammar.

use std::path::Path;

use zweig_lexicon::lfg::Files;
use zweig_lexicon::nltk::{self, Lexicon};
use zweig_syntax::nltk::Notation;
use zweig_syntax::{Diagnostic, MaxNesting, SourceMap, decode};

use super::LoadError;
use super::files::{GrammarFiles, built_in};

pub(super) struct NltkFile {
    pub sources: SourceMap,
    /// Any doubt about its encoding.
    pub warnings: Vec<Diagnostic>,
    number: u32,
    notation: Notation,
}

impl NltkFile {
    /// `None` if the grammar is left to the loader of XLE's notation.
    pub fn read(path: &Path, files: &mut GrammarFiles) -> Result<Option<Self>, LoadError> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let suggested = match extension.to_str() {
            Some("cfg") => Some(Notation::Cfg),
            Some("fcfg") => Some(Notation::Fcfg),
            Some("pcfg") => Some(Notation::Pcfg),
            Some("lfg") => return Ok(None),
            _ if built_in(path).is_some() => return Ok(None),
            _ => None,
        };
        let (name, mut sources) = (path.display().to_string(), SourceMap::new());
        let named = |diagnostic: Diagnostic| {
            Diagnostic::new(
                diagnostic.severity,
                format!("{name}: {}", diagnostic.message),
            )
        };
        let content = files.read(path);
        let decoded = match &content {
            Ok(bytes) => decode(bytes, None).map_err(named),
            Err(cause) => Err(Diagnostic::error(format!("cannot read {name}: {cause}"))),
        };
        let text = decoded.as_ref().map_or("", |decoded| &decoded.text);
        let Some(notation) = Notation::of(text, suggested) else {
            files.unread = Some((path.into(), content));
            return Ok(None);
        };
        let decoded = decoded.map_err(|error| LoadError(error.render(&sources)))?;
        let advised = |warning| named(warning).with_note("save the text as UTF-8");
        Ok(Some(Self {
            warnings: Vec::from_iter(decoded.warning.map(advised)),
            number: sources.add(name, decoded.text),
            sources,
            notation,
        }))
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
