//! A sentence as the parser sees it: words between numbered positions.

use std::ops::Range;
use std::sync::Arc;

use zweig_grammar::CategoryId;
use zweig_lfg::Description;

/// One way to read what lies from `start` to `end` as a category.
#[derive(Clone, Debug)]
pub struct Word {
    /// The position before it.
    pub start: u32,
    /// The position after it.
    pub end: u32,
    /// The headword that matched.
    pub text: Arc<str>,
    /// Its category.
    pub category: CategoryId,
    /// Its schemata. Homographs of one category are the branches of one disjunction.
    pub entry: Option<Arc<Description>>,
    /// If it is a stem or a tag, the token in whose analysis it is.
    pub analysed: Option<Arc<str>>,
}

/// Where a position lies among the tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The first token of a word that starts here.
    pub first: u32,
    /// The token after the last of a word that ends here.
    pub after_last: u32,
    /// Whether it lies between two morphemes of one analysis.
    pub is_sublexical: bool,
}

/// All the ways to read a sentence as words.
#[derive(Clone, Debug, Default)]
pub struct Lattice {
    /// The parts of the sentence, as they are written.
    pub tokens: Vec<String>,
    /// The words, sorted by `start`. Each ends at a later position.
    pub words: Vec<Word>,
    /// Empty if token `i` lies between positions `i` and `i + 1`.
    pub positions: Vec<Position>,
}

impl Lattice {
    /// The position at the end of the sentence.
    pub fn end(&self) -> u32 {
        (self.positions.len().checked_sub(1)).unwrap_or(self.tokens.len()) as u32
    }

    /// The tokens that a stretch of positions covers, in whole or in part.
    pub fn tokens_of(&self, stretch: Range<u32>) -> Range<u32> {
        let at = |position: u32| self.positions.get(position as usize);
        let first = at(stretch.start).map_or(stretch.start, |own| own.first);
        match at(stretch.end) {
            _ if stretch.is_empty() => first..first,
            Some(end) => first..end.after_last.max(first),
            None => first..stretch.end.min(self.tokens.len() as u32).max(first),
        }
    }

    /// Whether the position lies between two morphemes of one analysis.
    pub fn is_sublexical(&self, position: u32) -> bool {
        (self.positions.get(position as usize)).is_some_and(|own| own.is_sublexical)
    }

    /// The words that start at this position.
    pub fn words_from(&self, position: u32) -> impl Iterator<Item = &Word> {
        let first = self.words.partition_point(|word| word.start < position);
        self.words[first..]
            .iter()
            .take_while(move |word| word.start == position)
    }
}
