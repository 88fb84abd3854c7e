//! Why a definition does not compile, and where.

use std::hash::{Hash, Hasher};

use zweig_syntax::{Diagnostic, Span};
use zweig_unify::Origin;

/// A diagnostic shows so many of the innermost template calls, and the outermost.
const CALLS_SHOWN: usize = 3;

#[derive(Debug)]
pub(crate) enum Fault {
    Error(Box<Diagnostic>),
    /// The limit on nesting was reached.
    TooDeep,
    /// The limit on expansion was reached.
    Exhausted,
}

impl From<Diagnostic> for Fault {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Error(Box::new(diagnostic))
    }
}

/// Where something was written. All places compare equal, so that equal schemata are equal
/// wherever they stand.
#[derive(Clone, Debug, Default)]
pub(crate) struct Place(pub(crate) Origin);

impl Place {
    pub(crate) fn at(span: Span) -> Self {
        Self(Origin {
            file: span.file,
            start: span.start,
            end: span.end,
            called_from: None,
        })
    }

    pub(crate) fn span(&self) -> Span {
        span_of(&self.0)
    }

    /// The outermost of the template calls that led here, or else the place itself.
    pub(crate) fn outermost(&self) -> Span {
        let calls = std::iter::successors(Some(&self.0), |call| call.called_from.as_deref());
        span_of(calls.last().unwrap_or(&self.0))
    }

    /// Points the diagnostic here, and at the template calls that led here.
    pub(crate) fn label(&self, diagnostic: Diagnostic) -> Diagnostic {
        let first = self.0.called_from.as_deref();
        let mut calls = std::iter::successors(first, |call| call.called_from.as_deref());
        let mut shown: Vec<_> = calls.by_ref().take(CALLS_SHOWN).collect();
        shown.extend(calls.last());
        shown
            .into_iter()
            .fold(diagnostic.at(self.span()), |diagnostic, call| {
                diagnostic.with_label(span_of(call), "called here")
            })
    }

    pub(crate) fn error(&self, message: impl Into<String>) -> Fault {
        self.label(Diagnostic::error(message)).into()
    }

    pub(crate) fn unsupported(&self, construct: &str) -> Fault {
        self.error(format!("{construct} is not supported"))
    }
}

impl PartialEq for Place {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Place {}

impl Hash for Place {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

fn span_of(origin: &Origin) -> Span {
    Span {
        file: origin.file,
        start: origin.start,
        end: origin.end,
    }
}
