//! A loaded grammar, in either notation.

mod check;
mod files;
mod nltk_file;
mod notation;

use std::fmt;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::ThreadId;

use zweig_chart::{Parser, Reading};
use zweig_grammar::{CategoryId, CompileLimits};
use zweig_render::Features;
use zweig_syntax::{Diagnostic, MaxNesting, Span};
use zweig_unify::{Budget, Origin};

use crate::{Parse, ParseError, ParseOptions};
pub(crate) use check::findings;
pub(crate) use files::{GrammarFiles, Stamp};
pub(crate) use notation::{Compiled, Words};

/// The bounds on loading a grammar.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct LoadOptions {
    /// Levels of brackets and template calls.
    pub max_nesting: u32,
    /// Steps in expanding one rule or entry.
    pub max_expansion: usize,
}

impl Default for LoadOptions {
    fn default() -> Self {
        Self {
            max_nesting: MaxNesting::default().0,
            max_expansion: CompileLimits::default().expansion,
        }
    }
}

impl LoadOptions {
    pub(crate) fn limits(self) -> CompileLimits {
        CompileLimits {
            nesting: MaxNesting(self.max_nesting),
            expansion: self.max_expansion,
        }
    }
}

/// Why a grammar cannot be used. It displays with files, lines and excerpts.
#[derive(Clone, Debug)]
pub struct LoadError(String);

impl fmt::Display for LoadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.0.trim_end())
    }
}

impl std::error::Error for LoadError {}

/// A grammar with its lexicon.
pub struct Grammar {
    pub(crate) compiled: Compiled,
    /// A parser has caches, so each is used again, by one thread at a time. It is kept with the
    /// thread that had it last, whose core still holds its memory.
    idle_parsers: Mutex<Vec<(ThreadId, Box<Parser>)>>,
}

impl Grammar {
    /// Loads a file in XLE's or NLTK's notation, or the built-in grammar `german` or `english`.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, LoadError> {
        Self::load_with(path, LoadOptions::default())
    }

    /// Loads a grammar within other bounds.
    pub fn load_with(path: impl AsRef<Path>, options: LoadOptions) -> Result<Self, LoadError> {
        Self::load_from(path.as_ref(), &mut GrammarFiles::default(), options)
    }

    pub(crate) fn load_from(
        path: &Path,
        files: &mut GrammarFiles,
        options: LoadOptions,
    ) -> Result<Self, LoadError> {
        let compiled = Compiled::load(path, files, options.limits())?;
        let (categories, states) = (compiled.rules.categories.len(), compiled.rules.states.len());
        tracing::debug!(path = %path.display(), categories, states, "loaded");
        Ok(Self {
            compiled,
            idle_parsers: Mutex::default(),
        })
    }

    /// What loading had to say, each with its file, line and excerpt.
    pub fn diagnostics(&self) -> impl Iterator<Item = String> {
        let diagnostics = self
            .compiled
            .diagnostics
            .iter()
            .chain(&self.compiled.broken_entries);
        diagnostics.map(|diagnostic| diagnostic.render(&self.compiled.sources))
    }

    /// Finds all readings of a sentence.
    pub fn parse(&self, sentence: &str) -> Result<Parse, ParseError> {
        self.parse_with(sentence, &ParseOptions::default())
    }

    /// Parses as another category, or within other limits.
    pub fn parse_with(&self, sentence: &str, options: &ParseOptions) -> Result<Parse, ParseError> {
        let root = self.root(options.root.as_deref())?;
        let budget = Budget::start(options.limits);
        let words = self
            .compiled
            .words(&zweig_syntax::clean(sentence), &budget)?;
        self.parse_words(&words, root, &budget)
    }

    /// A reading's tree and attribute-value matrix, as text for a terminal.
    pub fn display(&self, reading: &Reading) -> String {
        zweig_render::reading_text(reading, self.features())
    }

    pub(crate) fn features(&self) -> Features {
        self.compiled.features()
    }

    /// The category that is asked for in place of the grammar's own, if any.
    pub(crate) fn root(&self, name: Option<&str>) -> Result<Option<CategoryId>, ParseError> {
        let Some(name) = name else {
            return Ok(None);
        };
        let mut categories = (0..).zip(&self.compiled.rules.categories);
        let found = categories.find(|(_, category)| category.name.as_str() == name);
        let found = found.map(|(index, _)| Some(CategoryId(index)));
        found.ok_or_else(|| ParseError::UnknownCategory(name.into()))
    }

    /// Splits off XLE's prefix, as in `NP: the dog`, if it names a category and is no word.
    pub(crate) fn split_root<'a>(&self, item: &'a str) -> Option<(CategoryId, &'a str)> {
        let (name, sentence) = item.split_once(':')?;
        let name = Some(name.trim()).filter(|name| !name.contains(' '))?;
        let root = self.root(Some(name)).ok()??;
        let is_word = self.compiled.has_word_at(item, item.len() - sentence.len());
        (!is_word).then_some((root, sentence.trim_start()))
    }

    pub(crate) fn parse_words(
        &self,
        words: &Words,
        root: Option<CategoryId>,
        budget: &Budget,
    ) -> Result<Parse, ParseError> {
        if !words.unknown.is_empty() {
            return Err(self
                .doubt(words)
                .unwrap_or(ParseError::UnknownWords(words.unknown.clone())));
        }
        let parse = self.with_parser(|parser| match root {
            Some(root) => parser.parse(&words.lattice, root, budget),
            None => parser.parse_sentence(&words.lattice, budget),
        })?;
        match self.doubt(words) {
            Some(doubt) if !parse.has_reading() || parse.is_fragments() => Err(doubt),
            _ => Ok(Parse(parse)),
        }
    }

    /// Why it would be rash to say that these words have no reading.
    fn doubt(&self, words: &Words) -> Option<ParseError> {
        match words.diagnostics.iter().find(|one| one.is_limit()) {
            Some(limit) => Some(ParseError::Broken(format!("in an entry, {limit}"))),
            None => self.compiled.is_incomplete.then(|| {
                ParseError::Broken(
                    "no reading was found, but errors left out a part of the grammar".into(),
                )
            }),
        }
    }

    pub(crate) fn with_parser<T>(
        &self,
        work: impl FnOnce(&mut Parser) -> Result<T, zweig_chart::ParseError>,
    ) -> Result<T, ParseError> {
        let idle = || (self.idle_parsers.lock()).unwrap_or_else(PoisonError::into_inner);
        let thread = std::thread::current().id();
        let parser = {
            let mut idle = idle();
            let own = idle.iter().rposition(|(user, _)| *user == thread);
            let chosen = own.or(idle.len().checked_sub(1));
            chosen.map(|index| idle.swap_remove(index).1)
        };
        let mut parser =
            parser.unwrap_or_else(|| Parser::new(Arc::clone(&self.compiled.rules)).into());
        let result = work(&mut parser);
        idle().push((thread, parser));
        result.map_err(|error| match &error {
            zweig_chart::ParseError::Limit(limit) => ParseError::Limit(*limit),
            zweig_chart::ParseError::Growing { origin, .. }
            | zweig_chart::ParseError::Infinite { origin }
            | zweig_chart::ParseError::Irreducible { origin, .. } => {
                let place = self.compiled.sources.location(span(origin));
                ParseError::Endless(format!("{place}: {error}"))
            }
            _ => ParseError::Endless(error.to_string()),
        })
    }

    /// Warns of the rules that could repeat without end in this parse.
    pub(crate) fn cycle_warnings(&self, parse: &Parse) -> impl Iterator<Item = Diagnostic> {
        parse.0.cycles().iter().map(|id| {
            let category = &self.compiled.rules.categories[id.0 as usize];
            Diagnostic::warning(format!("the rule for {} feeds itself", category.name))
                .at(span(&category.origin))
                .with_note("trees in which a constituent contains itself are not counted")
        })
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Grammar"))
            .field("file", &self.compiled.sources.name(0))
            .finish_non_exhaustive()
    }
}

pub(crate) fn span(origin: &Origin) -> Span {
    Span::new(origin.file, origin.start as usize..origin.end as usize)
}
