//! Loads a grammar in XLE's notation, with all its files.

mod assembly;
mod check;
mod config;
mod edits;
mod files;
mod index;
mod lexicon;
mod morphology;
mod paradigms;
mod sections;
mod spellings;
mod tokenizer;

use std::path::Path;
use std::sync::Arc;

use zweig_grammar::{CompileLimits, Compiler, Declarations, Grammar};
use zweig_syntax::{Diagnostic, Encoding, SourceMap};

use assembly::Assembly;
pub use check::{Findings, check};
pub use files::{Disk, Files, Memory};
use index::Index;
pub use lexicon::Lexicon;
use morphology::Morphology;
use sections::Active;
pub use tokenizer::{LostAnalysis, TokenizeError, Tokenized};

/// A grammar that is ready to parse with.
#[non_exhaustive]
pub struct Loaded {
    /// The rules.
    pub grammar: Arc<Grammar>,
    /// The words.
    pub lexicon: Lexicon,
    /// The text of every file.
    pub sources: Arc<SourceMap>,
    /// The CHARACTERENCODING, which also holds for sentences.
    pub encoding: Option<Encoding>,
    /// Notes, warnings, and the errors of items other than lexical entries. Those items are left out.
    pub diagnostics: Vec<Diagnostic>,
    /// The errors that show in lexical entries without compiling them.
    pub broken_entries: Vec<Diagnostic>,
    /// Whether an error left out a rule or something else that any sentence may need.
    pub is_incomplete: bool,
}

/// Why no grammar could be made of the files.
#[derive(Debug)]
#[non_exhaustive]
pub struct LoadError {
    /// The files that were read.
    pub sources: SourceMap,
    /// What is wrong. There is at least one error.
    pub diagnostics: Vec<Diagnostic>,
}

impl std::fmt::Display for LoadError {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut all = self.diagnostics.iter();
        all.try_for_each(|diagnostic| formatter.write_str(&diagnostic.render(&self.sources)))
    }
}

impl std::error::Error for LoadError {}

/// Loads the grammar whose CONFIG section is in `path`.
pub fn load(
    path: &Path,
    files: &mut dyn Files,
    limits: CompileLimits,
) -> Result<Loaded, LoadError> {
    let mut assembly = Assembly::read(path, files, limits.nesting)?;
    let active = Active::select(&mut assembly);
    Ok(compile(assembly, active, files, limits))
}

fn compile(
    assembly: Assembly,
    active: Active,
    files: &mut dyn Files,
    limits: CompileLimits,
) -> Loaded {
    let Assembly {
        sources,
        config,
        encoding,
        mut diagnostics,
        ..
    } = assembly;
    let morphology = Morphology::load(&active.morphology, &sources, files, &mut diagnostics);
    let wants_both_cases = config.wants_both_cases(&mut diagnostics);
    let is_incomplete = diagnostics.iter().any(Diagnostic::is_error)
        || active.rules.iter().any(|rule| rule.body.is_err());
    diagnostics.extend(active.syntax_errors().cloned());
    let mut index = Index::new(active.lexicons, active.classes, &sources, limits);
    let declarations = Declarations {
        config: config.into_fields(),
        rules: active.rules,
        templates: active.templates,
        features: active.features,
        sorts: active.sorts,
        lexical_categories: index.categories().cloned().collect(),
    };
    let (compiler, faults) = Compiler::new(
        declarations,
        &sources,
        index.schemata(),
        index.classes(),
        limits,
    );
    let is_incomplete = is_incomplete || faults.iter().any(Diagnostic::is_error);
    diagnostics.extend(faults);
    let broken_entries = index.take_faults(&sources, |name| compiler.is_template(name));
    let sources = Arc::new(sources);
    Loaded {
        grammar: Arc::clone(compiler.grammar()),
        lexicon: Lexicon::new(
            index,
            compiler,
            morphology,
            Arc::clone(&sources),
            wants_both_cases,
        ),
        sources,
        encoding,
        diagnostics,
        broken_entries,
        is_incomplete,
    }
}
