//! The MORPHOLOGY section: which transducers a sentence and its tokens go through.

mod loading;

use indexmap::IndexSet;
use zweig_morphology::{Cascade, LookupError, Morpheme};
use zweig_syntax::{Diagnostic, Span};

/// The stems and tags of one token.
pub(super) type Analysis = Vec<Morpheme>;

/// One line of the section.
pub(super) struct Line {
    pub cascade: Cascade,
    pub span: Span,
}

/// The lines that serve parsing, by their headings.
#[derive(Default)]
pub(super) struct Morphology {
    pub tokenizers: Vec<Line>,
    pub normalizers: Vec<Line>,
    /// The first that analyses a token is the only one.
    pub use_first: Vec<Line>,
    pub use_all: Vec<Line>,
    pub multiwords: Vec<Line>,
    /// Whether an analyser may take several tokens, with spaces between them.
    pub joins_tokens: bool,
}

impl Line {
    /// The error for a lookup of `input` that has no answer.
    pub fn failure(&self, input: &str, error: LookupError) -> Diagnostic {
        Diagnostic::error(format!("`{input}` cannot be looked up: {error}")).at(self.span)
    }

    pub fn analyze(&self, token: &str) -> Result<Vec<Analysis>, Diagnostic> {
        (self.cascade.analyze(token)).map_err(|error| self.failure(token, error))
    }
}

impl Morphology {
    pub fn analysers(&self) -> impl Iterator<Item = &Line> {
        self.use_first.iter().chain(&self.use_all)
    }

    pub fn has_analyser(&self) -> bool {
        self.analysers().chain(&self.multiwords).next().is_some()
    }

    /// The distinct analyses of all these spellings of a token.
    pub fn analyses(&self, spellings: &[String]) -> Result<IndexSet<Analysis>, Diagnostic> {
        let mut normalized = IndexSet::<String>::from_iter(spellings.iter().cloned());
        for line in &self.normalizers {
            for spelling in spellings {
                let others = line.cascade.up(spelling);
                normalized.extend(others.map_err(|error| line.failure(spelling, error))?);
            }
        }
        let mut analyses = IndexSet::new();
        for spelling in &normalized {
            for line in &self.use_first {
                let own = line.analyze(spelling)?;
                if !own.is_empty() {
                    analyses.extend(own);
                    break;
                }
            }
            for line in &self.use_all {
                analyses.extend(line.analyze(spelling)?);
            }
        }
        analyses.retain(|analysis: &Analysis| !analysis.is_empty());
        Ok(analyses)
    }

    /// False only if nothing that starts so has an analysis.
    pub fn may_analyse(&self, start: &str) -> bool {
        let mut lines = self.analysers().chain(&self.normalizers);
        lines.any(|line| line.cascade.accepts_prefix(start))
    }
}

/// As a linguist writes it: `mouse +Noun +Pl`.
pub(super) fn spelled(analysis: &[Morpheme]) -> String {
    Vec::from_iter(analysis.iter().map(Morpheme::text)).join(" ")
}
