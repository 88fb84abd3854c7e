//! Where the two notations differ.

use std::path::Path;
use std::sync::Arc;

use zweig_grammar::CompileLimits;
use zweig_lexicon::{Lattice, lfg, nltk};
use zweig_render::Features;
use zweig_syntax::{Diagnostic, Encoding, SourceMap};
use zweig_unify::{Budget, LimitHit};

use super::LoadError;
use super::files::{GrammarFiles, built_in};
use super::nltk_file::NltkFile;
use crate::ParseError;

/// A line with more bytes than this for each word allowed has too many words, however it is cut.
const BYTES_PER_WORD: usize = 256;

/// A sentence as the lexicon sees it.
#[derive(Default)]
pub(crate) struct Words {
    pub lattice: Arc<Lattice>,
    pub unknown: Vec<String>,
    /// What is wrong with the entries that it uses.
    pub diagnostics: Vec<Diagnostic>,
    pub lost: Vec<lfg::LostAnalysis>,
}

enum Lexicon {
    Lfg(Box<lfg::Lexicon>),
    Nltk(nltk::Lexicon),
}

/// What loading gives.
pub(crate) struct Compiled {
    pub rules: Arc<zweig_grammar::Grammar>,
    lexicon: Lexicon,
    pub sources: Arc<SourceMap>,
    pub encoding: Option<Encoding>,
    pub diagnostics: Vec<Diagnostic>,
    pub broken_entries: Vec<Diagnostic>,
    /// Whether an error left out something that any sentence may need.
    pub is_incomplete: bool,
}

impl Compiled {
    pub fn load(
        path: &Path,
        files: &mut GrammarFiles,
        limits: CompileLimits,
    ) -> Result<Self, LoadError> {
        match NltkFile::read(path, files)? {
            Some(file) => Self::load_nltk(file, limits),
            None => Self::load_lfg(&built_in(path).unwrap_or(path.into()), files, limits),
        }
    }

    fn load_nltk(file: NltkFile, limits: CompileLimits) -> Result<Self, LoadError> {
        let lexicon = file.load(limits.nesting)?;
        Ok(Self {
            rules: Arc::clone(lexicon.grammar()),
            lexicon: Lexicon::Nltk(lexicon),
            sources: Arc::new(file.sources),
            encoding: None,
            diagnostics: file.warnings,
            broken_entries: Vec::new(),
            is_incomplete: false,
        })
    }

    fn load_lfg(
        path: &Path,
        files: &mut GrammarFiles,
        limits: CompileLimits,
    ) -> Result<Self, LoadError> {
        let loaded =
            lfg::load(path, files, limits).map_err(|error| LoadError(error.to_string()))?;
        Ok(Self {
            rules: loaded.grammar,
            lexicon: Lexicon::Lfg(Box::new(loaded.lexicon)),
            sources: loaded.sources,
            encoding: loaded.encoding,
            diagnostics: loaded.diagnostics,
            broken_entries: loaded.broken_entries,
            is_incomplete: loaded.is_incomplete,
        })
    }

    pub fn features(&self) -> Features {
        match self.lexicon {
            Lexicon::Lfg(_) => Features::Apart,
            Lexicon::Nltk(_) => Features::OnNodes,
        }
    }

    /// Every word form.
    pub fn spellings(&self) -> Box<dyn Iterator<Item = &str> + '_> {
        match &self.lexicon {
            Lexicon::Lfg(lexicon) => Box::new(lexicon.spellings()),
            Lexicon::Nltk(lexicon) => Box::new(lexicon.words()),
        }
    }

    /// Whether the first `bytes` of a sentence end in a terminal. In XLE a root prefix always wins.
    pub fn has_word_at(&self, sentence: &str, bytes: usize) -> bool {
        matches!(&self.lexicon, Lexicon::Nltk(lexicon) if lexicon.has_word_at(sentence, bytes))
    }

    pub fn words(&self, sentence: &str, budget: &Budget) -> Result<Words, ParseError> {
        // The parser counts the tokens. This spares the lexicon a line of any length.
        let limit = budget.limits.words;
        let longest = limit.saturating_mul(BYTES_PER_WORD).max(1 << 16);
        if sentence.len() > longest || sentence.split_whitespace().nth(limit).is_some() {
            return Err(LimitHit::Words(limit).into());
        }
        Ok(match &self.lexicon {
            Lexicon::Lfg(lexicon) => {
                let tokenized =
                    lexicon
                        .tokenize_within(sentence, budget)
                        .map_err(|error| match error {
                            lfg::TokenizeError::Limit(limit) => ParseError::Limit(limit),
                            lfg::TokenizeError::Lookup(error) => {
                                let place = error
                                    .span()
                                    .map(|span| format!("{}: ", self.sources.location(span)));
                                ParseError::Endless(format!("{}{error}", place.unwrap_or_default()))
                            }
                        })?;
                Words {
                    lattice: tokenized.lattice.into(),
                    unknown: tokenized.unknown,
                    diagnostics: tokenized.diagnostics,
                    lost: tokenized.lost,
                }
            }
            Lexicon::Nltk(lexicon) => {
                let lattice = lexicon.lattice(sentence);
                Words {
                    unknown: lexicon.unknown(&lattice),
                    lattice: lattice.into(),
                    ..Words::default()
                }
            }
        })
    }
}
