//! The flags that several commands share.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::ValueHint;
use zweig_unify::Limits;

use super::{Failure, streams};
use crate::runner::Runner;
use crate::{Grammar, LoadOptions, ParseOptions};

/// The grammar, and the bounds on loading it.
#[derive(clap::Args)]
#[group(skip)]
pub struct GrammarOptions {
    /// A file in XLE's or NLTK's notation, or the built-in `german` or `english`
    #[arg(value_hint = ValueHint::FilePath)]
    pub grammar: PathBuf,
    #[command(flatten)]
    pub loading: LoadingOptions,
}

impl GrammarOptions {
    pub fn load(&self) -> Result<Grammar, Failure> {
        self.loading.load(&self.grammar)
    }
}

#[derive(Clone, Copy, clap::Args)]
pub struct LoadingOptions {
    /// Levels of brackets and template calls
    #[arg(long, value_name = "N", help_heading = "Limits")]
    #[arg(default_value_t = LoadOptions::default().max_nesting)]
    pub max_nesting: u32,
    /// Steps in expanding one rule or entry
    #[arg(long, value_name = "N", help_heading = "Limits")]
    #[arg(default_value_t = LoadOptions::default().max_expansion)]
    pub max_expansion: usize,
}

impl LoadingOptions {
    pub fn options(self) -> LoadOptions {
        LoadOptions {
            max_nesting: self.max_nesting,
            max_expansion: self.max_expansion,
        }
    }

    /// Loads a grammar, and reports on standard error what is wrong with it.
    pub fn load(self, path: &Path) -> Result<Grammar, Failure> {
        let grammar = Grammar::load_with(path, self.options())?;
        let compiled = &grammar.compiled;
        for diagnostic in &compiled.diagnostics {
            streams::complain(&diagnostic.render(&compiled.sources));
        }
        if let [first, ..] = compiled.broken_entries.as_slice() {
            let place = compiled.sources.location(first.span().unwrap_or_default());
            let errors = match compiled.broken_entries.len() {
                1 => format!("an error at {place}"),
                errors => format!("{errors} errors, the first at {place}"),
            };
            streams::complain(&format!(
                "warning: the lexicon has {errors}; see `zweig check`\n"
            ));
        }
        Ok(grammar)
    }
}

/// The bounds on the work for one sentence or term.
#[derive(Clone, Copy, clap::Args)]
pub struct LimitOptions {
    /// Tokens in a sentence
    #[arg(long, value_name = "N", help_heading = "Limits")]
    #[arg(default_value_t = Limits::default().words)]
    max_words: usize,
    /// Chart edges for a sentence
    #[arg(long, value_name = "N", help_heading = "Limits")]
    #[arg(default_value_t = Limits::default().edges)]
    max_edges: usize,
    /// Memory for each input, in MiB
    #[arg(long, value_name = "MIB", help_heading = "Limits")]
    #[arg(default_value_t = Limits::default().memory)]
    max_memory: usize,
    /// Time for each input, in seconds
    #[arg(long, value_name = "SECONDS", help_heading = "Limits", value_parser = seconds)]
    #[arg(default_value_t = Limits::default().time.as_secs_f64())]
    timeout: f64,
}

impl LimitOptions {
    pub fn limits(&self) -> Limits {
        Limits {
            words: self.max_words,
            edges: self.max_edges,
            memory: self.max_memory,
            time: Duration::try_from_secs_f64(self.timeout).unwrap_or(Duration::MAX),
        }
    }
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds| seconds > 0.0);
    seconds.ok_or("expected a number above 0")
}

/// How each sentence is parsed.
#[derive(clap::Args)]
pub struct SentenceOptions {
    /// Parse as this category, in place of the grammar's root
    #[arg(long, value_name = "CATEGORY")]
    pub root: Option<String>,
    #[command(flatten)]
    pub limits: LimitOptions,
}

impl SentenceOptions {
    pub fn options(&self) -> ParseOptions {
        ParseOptions {
            root: self.root.clone(),
            limits: self.limits.limits(),
        }
    }

    pub fn runner<'a>(&self, grammar: &'a Grammar) -> Result<Runner<'a>, Failure> {
        Runner::new(grammar, &self.options()).map_err(Failure::new)
    }
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum ReportFormat {
    #[default]
    Text,
    Json,
}
