//! Suites: sentences, each with what is expected of it.

mod expectation;
mod lines;
mod testfile;
#[cfg(test)]
mod tests;
mod tsdb;

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use zweig_syntax::{Encoding, decode};

pub use expectation::Expectation;

/// One sentence of a suite.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    /// Its line, from 1.
    pub line: usize,
    /// The heading that it stands under. It may be empty.
    pub section: Arc<str>,
    /// The sentence. It keeps a root prefix such as `NP:`, which only a grammar can recognise.
    pub sentence: String,
    /// What is expected.
    pub expectation: Expectation,
}

/// The items of one file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Suite {
    /// The file's path, as given.
    pub name: String,
    /// The items, at least one.
    pub items: Vec<Item>,
    /// Says why the file's encoding may have been misread.
    pub warning: Option<String>,
}

/// Why a suite cannot be used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SuiteError {
    file: String,
    line: Option<usize>,
    cause: String,
}

impl SuiteError {
    fn new(file: &str, line: Option<usize>, cause: impl ToString) -> Self {
        Self {
            file: file.into(),
            line,
            cause: cause.to_string(),
        }
    }
}

impl fmt::Display for SuiteError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(formatter, "{}:{line}: {}", self.file, self.cause),
            None => write!(formatter, "{}: {}", self.file, self.cause),
        }
    }
}

impl std::error::Error for SuiteError {}

impl Suite {
    /// Reads a suite file, or the `item` file of an \[incr tsdb()\] profile's folder.
    /// `declared` is the grammar's CHARACTERENCODING.
    pub fn read(path: &Path, declared: Option<Encoding>) -> Result<Self, SuiteError> {
        let profile = path.join("item");
        let path = if profile.is_file() { &profile } else { path };
        let name = path.display().to_string();
        let error = |cause: String| SuiteError::new(&name, None, cause);
        let bytes = std::fs::read(path).map_err(|cause| error(format!("cannot read: {cause}")))?;
        let decoded = decode(&bytes, declared).map_err(|cause| error(cause.message))?;
        let relations = tsdb::is_item_file(&decoded.text)
            .then(|| std::fs::read(path.with_file_name("relations")).ok())
            .flatten();
        let relations = relations.as_deref().map(String::from_utf8_lossy);
        let mut suite = Self::parse(&name, &decoded.text, relations.as_deref())?;
        suite.warning = decoded.warning.map(|doubt| format!("{name}: {doubt}"));
        Ok(suite)
    }

    /// Reads the text of a suite file called `name`.
    pub fn from_text(name: &str, text: &str) -> Result<Self, SuiteError> {
        Self::parse(name, &zweig_syntax::clean(text), None)
    }

    fn parse(name: &str, text: &str, relations: Option<&str>) -> Result<Self, SuiteError> {
        let items = if tsdb::is_item_file(text) {
            tsdb::items(name, text, relations)?
        } else {
            lines::items(name, text)?
        };
        if items.is_empty() {
            return Err(SuiteError::new(name, None, "the suite has no items"));
        }
        Ok(Self {
            name: name.into(),
            items,
            warning: None,
        })
    }
}
