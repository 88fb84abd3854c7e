//! Lays the words out between positions. An analysis is a chain of words inside its token.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::lfg::lexicon::Compiled;
use crate::{Lattice, Position, Word};

/// The lattice of these words, which lie between `cuts` and are sorted by their start.
pub(super) fn lattice(
    tokens: Vec<String>,
    cuts: &[Position],
    matches: &[(Range<usize>, &Compiled)],
) -> Lattice {
    let mut lattice = Lattice {
        tokens,
        ..Lattice::default()
    };
    // The position of a cut is known only once all chains before it are laid.
    let (mut position_of, mut ends) = (Vec::with_capacity(cuts.len()), Vec::new());
    let mut matches = matches.iter().peekable();
    for (number, &cut) in cuts.iter().enumerate() {
        let start = lattice.positions.len() as u32;
        position_of.push(start);
        lattice.positions.push(cut);
        while let Some((stretch, word)) = matches.next_if(|own| own.0.start == number) {
            let inner = Position {
                after_last: cuts[stretch.end].after_last,
                is_sublexical: true,
                ..cut
            };
            let mut last_words = add(&mut lattice, word, start, None);
            last_words.extend(add_analyses(&mut lattice, word, start, inner));
            ends.extend(last_words.into_iter().map(|own| (own, stretch.end)));
        }
    }
    for (word, cut) in ends {
        lattice.words[word].end = position_of[cut];
    }
    lattice.words.sort_by_key(|word| word.start);
    let is_plain =
        |(number, own): (u32, &Position)| (own.first, own.after_last) == (number, number);
    if (0..).zip(&lattice.positions).all(is_plain) && lattice.end() as usize == lattice.tokens.len()
    {
        lattice.positions.clear();
    }
    lattice
}

/// Adds a word for each category, and gives their numbers. Their end is left to the caller.
fn add(
    lattice: &mut Lattice,
    word: &Compiled,
    start: u32,
    analysed: Option<&Arc<str>>,
) -> Vec<usize> {
    let first = lattice.words.len();
    lattice
        .words
        .extend(word.categories.iter().map(|(category, entry)| Word {
            start,
            end: start,
            text: Arc::clone(&word.text),
            category: *category,
            entry: Some(Arc::clone(entry)),
            analysed: analysed.cloned(),
        }));
    (first..lattice.words.len()).collect()
}

/// Analyses that begin alike share those words. Gives the words that end the token.
fn add_analyses(
    lattice: &mut Lattice,
    token: &Compiled,
    start: u32,
    inner: Position,
) -> Vec<usize> {
    let (mut next_of, mut last_words) = (FxHashMap::default(), Vec::new());
    for (last, earlier) in token.analyses.iter().filter_map(|own| own.split_last()) {
        let before_last = earlier.iter().fold(start, |at, morpheme| {
            *next_of
                .entry((at, Arc::as_ptr(morpheme)))
                .or_insert_with(|| {
                    let next = lattice.positions.len() as u32;
                    lattice.positions.push(inner);
                    for word in add(lattice, morpheme, at, Some(&token.text)) {
                        lattice.words[word].end = next;
                    }
                    next
                })
        });
        last_words.extend(add(lattice, last, before_last, Some(&token.text)));
    }
    last_words
}
