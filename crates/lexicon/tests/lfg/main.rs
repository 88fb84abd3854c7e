//! Loading `.lfg` grammars, and finding their words in sentences.

mod check;
mod configuration;
mod entries;
mod paradigms;
mod saved_files;
mod tokenizer;

use std::path::Path;

use zweig_grammar::CompileLimits;
use zweig_lexicon::lfg::{LoadError, Loaded, Memory, load};
use zweig_lfg::{Constraint, Plain};
use zweig_syntax::Diagnostic;

/// Loads the first of the files.
fn load_bytes(files: &[(&str, &[u8])]) -> Result<Loaded, LoadError> {
    load(
        Path::new(files[0].0),
        &mut Memory(files),
        CompileLimits::default(),
    )
}

fn load_files(files: &[(&str, &str)]) -> Result<Loaded, LoadError> {
    let files: Vec<_> = files
        .iter()
        .map(|(name, text)| (*name, text.as_bytes()))
        .collect();
    load_bytes(&files)
}

/// A grammar of these sections and one rule.
fn with_sections(sections: &str) -> Loaded {
    let text =
        format!("A B CONFIG (1.0) ROOTCAT S. ---- A B RULES (1.0) S --> e. ----\n{sections}");
    load_files(&[("test.lfg", &text)]).unwrap()
}

fn with_entries(entries: &str) -> Loaded {
    with_sections(&format!("A B LEXICON (1.0) {entries}\n----"))
}

/// The categories of a sentence's words, each with the atoms and predicates in its schemata.
fn senses(loaded: &Loaded, sentence: &str) -> String {
    let words = loaded.lexicon.tokenize(sentence).lattice.words;
    let described = words.iter().map(|word| {
        let statements = word.entry.iter().flat_map(|entry| entry.statements());
        let atoms = statements.filter_map(|statement| match statement.constraint {
            Constraint::Plain(Plain::Value(_, atom))
            | Constraint::Form {
                function: Some(atom),
                ..
            } => Some(format!(":{atom}")),
            _ => None,
        });
        let category = loaded.grammar.categories[word.category.0 as usize].name;
        format!("{category}{}", atoms.collect::<String>())
    });
    described.collect::<Vec<_>>().join(" ")
}

fn messages(diagnostics: &[Diagnostic]) -> Vec<&str> {
    diagnostics
        .iter()
        .map(|diagnostic| diagnostic.message.as_str())
        .collect()
}
