//! A sentence as the parser sees it: words between numbered positions.

use std::sync::Arc;

use zweig_grammar::CategoryId;
use zweig_lfg::Description;

/// One way to read the tokens from `start` to `end` as a category.
#[derive(Clone, Debug)]
pub struct Word {
    /// The position before its first token.
    pub start: u32,
    /// The position after its last token.
    pub end: u32,
    /// The headword that matched.
    pub text: Arc<str>,
    /// Its category.
    pub category: CategoryId,
    /// Its schemata. Homographs of one category are the branches of one disjunction.
    pub entry: Option<Arc<Description>>,
}

/// All the ways to read a sentence as words.
#[derive(Clone, Debug, Default)]
pub struct Lattice {
    /// Token `i` lies between positions `i` and `i + 1`.
    pub tokens: Vec<String>,
    /// The words, sorted by `start`.
    pub words: Vec<Word>,
}
