//! The term to solve: a `.fs` file, a DIMACS file or an argument.

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::ValueHint;
use zweig_solvers::{CompileLimits, Problem, reduce_dimacs};
use zweig_syntax::{Diagnostic, MaxNesting, SourceMap, decode};

use crate::cli::options::LoadingOptions;
use crate::cli::{Failure, streams};

#[derive(clap::Args)]
#[group(skip)]
pub struct Input {
    /// A .fs file, a CNF formula in DIMACS format, or `-` for standard input
    #[arg(value_hint = ValueHint::FilePath, required_unless_present = "expression")]
    file: Option<PathBuf>,
    /// Solve this text in place of a file; its last period may be left out
    #[arg(
        short,
        long,
        value_name = "TERM",
        conflicts_with = "file",
        allow_hyphen_values = true
    )]
    expression: Option<OsString>,
    #[command(flatten)]
    loading: LoadingOptions,
}

impl Input {
    pub fn load(&self) -> Result<(Problem, SourceMap), Failure> {
        let (name, text) = self.read()?;
        let mut sources = SourceMap::new();
        let problem = self.parse(&name, text, &mut sources).map_err(|errors| {
            Failure::Message(errors.iter().map(|error| error.render(&sources)).collect())
        })?;
        Ok((problem, sources))
    }

    /// The name for messages, and the decoded text.
    fn read(&self) -> Result<(String, String), Failure> {
        let (name, bytes) = match (&self.expression, &self.file) {
            (Some(text), _) => ("<term>".into(), Ok(text.as_encoded_bytes().to_vec())),
            (None, Some(path)) if path != Path::new("-") => {
                (path.display().to_string(), std::fs::read(path))
            }
            _ => {
                let mut bytes = Vec::new();
                let read = io::stdin().read_to_end(&mut bytes);
                ("<stdin>".into(), read.map(|_| bytes))
            }
        };
        let bytes = bytes.map_err(|error| Failure::new(format!("cannot read {name}: {error}")))?;
        let decoded =
            decode(&bytes, None).map_err(|error| Failure::new(format!("{name}: {error}")))?;
        if let Some(doubt) = decoded.warning {
            streams::complain(&format!("warning: {name}: {doubt}\n"));
        }
        Ok((name, decoded.text))
    }

    fn parse(
        &self,
        name: &str,
        text: String,
        sources: &mut SourceMap,
    ) -> Result<Problem, Vec<Diagnostic>> {
        let file = if is_dimacs(name, &text) {
            let file = sources.add(name, text);
            let reduced = reduce_dimacs(sources, file).map_err(|error| vec![error])?;
            sources.add(format!("{name} (as a term)"), reduced)
        } else if self.expression.is_some() && lacks_period(&text) {
            sources.add(name, text + " .")
        } else {
            sources.add(name, text)
        };
        let limits = CompileLimits {
            nesting: MaxNesting(self.loading.max_nesting),
            expansion: self.loading.max_expansion,
        };
        Problem::parse(sources, file, limits)
    }
}

fn is_dimacs(name: &str, text: &str) -> bool {
    let extension = Path::new(name).extension().unwrap_or_default();
    let mut lines = text.lines().map(str::trim);
    let header = lines.find(|line| !line.is_empty() && !line.starts_with('c'));
    ["cnf", "dimacs"]
        .iter()
        .any(|known| extension.eq_ignore_ascii_case(known))
        || header.is_some_and(|line| line.split_whitespace().take(2).eq(["p", "cnf"]))
}

fn lacks_period(text: &str) -> bool {
    let outside_comments = text.split('"').step_by(2).map(str::trim_end);
    let last = outside_comments.filter(|part| !part.is_empty()).last();
    last.is_some_and(|part| !part.ends_with('.'))
}
