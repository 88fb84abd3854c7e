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

mod multiwords;

use std::sync::Arc;

use indexmap::IndexSet;
use zweig_grammar::Grammar;
use zweig_grammar::nltk::{self, Productions};
use zweig_syntax::nltk::Notation;
use zweig_syntax::{Diagnostic, MaxNesting, SourceMap};

use crate::{Lattice, Word};
use multiwords::Multiwords;

/// A loaded `.cfg`, `.fcfg` or `.pcfg` file.
#[derive(Clone)]
pub struct Lexicon {
    grammar: Arc<Grammar>,
    productions: Arc<Productions>,
    multiwords: Arc<Multiwords>,
}

/// Compiles one file of `sources`, or gives the errors of all its broken lines.
pub fn load(
    sources: &SourceMap,
    file: u32,
    notation: Notation,
    nesting: MaxNesting,
) -> Result<Lexicon, Vec<Diagnostic>> {
    let grammar = nltk::compile(sources.text(file), file, notation, nesting)?;
    let productions = grammar.productions.clone().unwrap_or_default();
    Ok(Lexicon {
        multiwords: Arc::new(Multiwords::new(&productions)),
        productions,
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

    /// The tokens that no word covers, each once.
    pub fn unknown(&self, lattice: &Lattice) -> Vec<String> {
        let (mut words, mut covered) = (lattice.words.iter().peekable(), 0);
        let mut unknown = IndexSet::new();
        for (at, token) in (0..).zip(&lattice.tokens) {
            while let Some(word) = words.next_if(|word| word.start == at) {
                covered = word.end.max(covered);
            }
            if covered <= at {
                unknown.insert(token);
            }
        }
        unknown.into_iter().cloned().collect()
    }

    /// Whether a word covers the token in which the first `bytes` of the sentence end.
    pub fn has_word_at(&self, sentence: &str, bytes: usize) -> bool {
        let tokens = sentence[..bytes].split_whitespace().count();
        (0..tokens).any(|start| {
            let mut found = self.matches(sentence.split_whitespace().skip(start));
            found.any(|(length, word)| {
                start + length >= tokens && !self.productions.entries(&word).is_empty()
            })
        })
    }

    /// A token that the grammar lacks is looked up again with plain quotes for typographic ones.
    fn headword(&self, token: &str) -> Arc<str> {
        if token.is_ascii() || !self.productions.entries(token).is_empty() {
            return token.into();
        }
        plain_quotes(token).into()
    }

    /// What to look up at the first of `tokens`, each after its number of tokens.
    fn matches<'a>(
        &self,
        tokens: impl Iterator<Item = &'a str> + Clone,
    ) -> impl Iterator<Item = (usize, Arc<str>)> {
        let first = tokens.clone().next().map(|token| (1, self.headword(token)));
        first.into_iter().chain(self.multiwords.matches(tokens))
    }

    /// Splits a sentence on white space. Case matters, and no word covers an unknown token.
    pub fn lattice(&self, sentence: &str) -> Lattice {
        let tokens = Vec::from_iter(sentence.split_whitespace().map(String::from));
        let mut words = Vec::new();
        for start in 0..tokens.len() {
            for (length, text) in self.matches(tokens[start..].iter().map(String::as_str)) {
                let entries = self.productions.entries(&text);
                let categories = entries.chunk_by(|one, other| one.0 == other.0);
                words.extend(categories.map(|entries| Word {
                    analysed: None,
                    start: start as u32,
                    end: (start + length) as u32,
                    text: Arc::clone(&text),
                    category: entries[0].0,
                    entry: None,
                }));
            }
        }
        Lattice {
            tokens,
            words,
            positions: Vec::new(),
        }
    }
}

fn plain_quotes(token: &str) -> String {
    let plain = token.replace(['‘', '’', '‚', 'ʼ'], "'");
    plain.replace(['“', '”', '„'], "\"")
}
