//! Loads NLTK's grammars, whose words stand among their rules.
//!
//! ```
//! use zweig_syntax::nltk::Notation;
//! use zweig_syntax::{MaxNesting, SourceMap};
//!
//! let mut sources = SourceMap::new();
//! let file = sources.add("toy.cfg", "S -> N V \n N -> 'dogs' | 'bark' \n V -> 'bark'");
//! let lexicon = zweig_lexicon::nltk::load(&sources, file, Notation::Cfg, MaxNesting::default());
//! assert_eq!(lexicon.unwrap().lattice("dogs bark").words.len(), 3);
//! ```

use std::borrow::Cow;
use std::sync::Arc;

use indexmap::IndexSet;
use zweig_grammar::Grammar;
use zweig_grammar::nltk::{self, Productions};
use zweig_syntax::nltk::Notation;
use zweig_syntax::{Diagnostic, MaxNesting, SourceMap};

use crate::{Lattice, Word};

/// A loaded `.cfg` or `.fcfg` file.
#[derive(Clone)]
pub struct Lexicon {
    grammar: Arc<Grammar>,
    productions: Arc<Productions>,
}

/// Compiles one file of `sources`, or gives the errors of all its broken lines.
pub fn load(
    sources: &SourceMap,
    file: u32,
    notation: Notation,
    nesting: MaxNesting,
) -> Result<Lexicon, Vec<Diagnostic>> {
    let grammar = nltk::compile(sources.text(file), file, notation, nesting)?;
    Ok(Lexicon {
        productions: grammar.productions.clone().unwrap_or_default(),
        grammar: Arc::new(grammar),
    })
}

/// The errors of a file that does not load, or else its likely mistakes.
pub fn check(
    sources: &SourceMap,
    file: u32,
    notation: Notation,
    nesting: MaxNesting,
) -> Vec<Diagnostic> {
    nltk::check(sources.text(file), file, notation, nesting)
}

impl Lexicon {
    /// The rules.
    pub fn grammar(&self) -> &Arc<Grammar> {
        &self.grammar
    }

    /// All words, in the order of the file.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.productions.words().map(|word| &**word)
    }

    /// The tokens that no rule has, each once.
    pub fn unknown(&self, tokens: &[String]) -> Vec<String> {
        let is_unknown =
            |token: &&String| self.productions.entries(&self.headword(token)).is_empty();
        let unknown: IndexSet<_> = tokens.iter().filter(is_unknown).collect();
        unknown.into_iter().cloned().collect()
    }

    /// A token that the grammar lacks is looked up again with plain quotes for typographic ones.
    fn headword<'a>(&self, token: &'a str) -> Cow<'a, str> {
        if token.is_ascii() || !self.productions.entries(token).is_empty() {
            return token.into();
        }
        let plain = token.replace(['‘', '’', '‚', 'ʼ'], "'");
        plain.replace(['“', '”', '„'], "\"").into()
    }

    /// Splits a sentence on white space. Case matters, and no word covers an unknown token.
    pub fn lattice(&self, sentence: &str) -> Lattice {
        let mut lattice = Lattice::default();
        for (start, token) in (0..).zip(sentence.split_whitespace()) {
            let text: Arc<str> = self.headword(token).into();
            let entries = self.productions.entries(&text);
            let categories = entries.chunk_by(|one, other| one.0 == other.0);
            lattice.words.extend(categories.map(|entries| Word {
                start,
                end: start + 1,
                text: Arc::clone(&text),
                category: entries[0].0,
                entry: None,
            }));
            lattice.tokens.push(token.to_owned());
        }
        lattice
    }
}
