//! The headwords that a stretch of text may stand for.

use rustc_hash::FxHashMap;

use super::pieces::{pieces, straightened};
use crate::lfg::lexicon::{Compiled, Lexicon};

/// What the tokenizer must know of the spellings that are more than a run of letters.
#[derive(Default)]
pub(in crate::lfg) struct Compounds {
    /// The most pieces of a spelling, by the key of its first piece.
    lengths: FxHashMap<String, usize>,
    /// The spellings with typographic marks, by their straight form.
    typographic: FxHashMap<String, Vec<String>>,
}

impl Compounds {
    pub fn among<'a>(spellings: impl Iterator<Item = &'a str>) -> Self {
        let mut compounds = Self::default();
        let is_letter = |character: char| character.is_alphanumeric() && character != 'ʼ';
        let is_run = |spelling: &str| {
            spelling.bytes().all(|byte| byte.is_ascii_alphanumeric())
                || spelling.chars().all(is_letter)
        };
        for spelling in spellings.filter(|spelling| !is_run(spelling)) {
            let plain = straightened(spelling);
            let text = plain.as_deref().unwrap_or(spelling);
            let pieces = pieces(text);
            if let [first, _, ..] = &pieces[..] {
                let most = compounds
                    .lengths
                    .entry(key(&text[first.bytes.clone()]))
                    .or_default();
                *most = pieces.len().max(*most);
            }
            if let Some(plain) = plain {
                compounds
                    .typographic
                    .entry(plain)
                    .or_default()
                    .push(spelling.to_owned());
            }
        }
        compounds
    }

    /// The most pieces that a word can have which starts with this one.
    pub(super) fn longest_from(&self, piece: &str) -> usize {
        self.lengths.get(&key(piece)).copied().unwrap_or(1)
    }
}

fn key(piece: &str) -> String {
    straightened(piece).unwrap_or_else(|| piece.to_lowercase())
}

impl Lexicon {
    /// The words that `text` stands for. At the start of a sentence a capital says nothing, so
    /// the lower-case word counts too; elsewhere another case is only a last resort.
    pub(super) fn variants(&self, text: &str, is_initial: bool) -> Vec<&Compiled> {
        let mut found = self.spelled(text);
        let has_capital = text.chars().any(char::is_uppercase);
        let is_shouted = has_capital && !text.chars().any(char::is_lowercase);
        let needs_other_case = found.is_empty() || is_initial && has_capital;
        if !needs_other_case {
            return found;
        }
        let lower = text.to_lowercase();
        let mut others = vec![with_initial(text, char::to_lowercase), lower.clone()];
        if is_shouted {
            let words: Vec<String> = lower
                .split(' ')
                .map(|word| with_initial(word, char::to_uppercase))
                .collect();
            others.extend([with_initial(&lower, char::to_uppercase), words.join(" ")]);
        } else if is_initial && !has_capital {
            others.push(with_initial(text, char::to_uppercase));
        }
        for word in others.iter().flat_map(|other| self.spelled(other)) {
            if !found.iter().any(|known| known.text == word.text) {
                found.push(word);
            }
        }
        found
    }

    /// The word as written, or else those that differ in the shape of their quotes and dashes.
    fn spelled(&self, text: &str) -> Vec<&Compiled> {
        let plain = straightened(text);
        if let Some(word) = self.word(text).or_else(|| self.word(plain.as_deref()?)) {
            return vec![word];
        }
        let typographic = self
            .compounds
            .typographic
            .get(plain.as_deref().unwrap_or(text));
        typographic
            .into_iter()
            .flatten()
            .filter_map(|spelling| self.word(spelling))
            .collect()
    }
}

fn with_initial<I: Iterator<Item = char>>(text: &str, change: impl Fn(char) -> I) -> String {
    let mut characters = text.chars();
    characters
        .next()
        .into_iter()
        .flat_map(change)
        .chain(characters)
        .collect()
}
