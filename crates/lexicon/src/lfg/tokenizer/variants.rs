//! The headwords that a stretch of text may stand for.

use indexmap::IndexSet;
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

    /// Whether some spelling may start with this text, and have more pieces.
    pub(super) fn may_go_on(&self, text: &str) -> bool {
        let pieces = pieces(text);
        (pieces.first())
            .is_some_and(|first| pieces.len() < self.longest_from(&text[first.bytes.clone()]))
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
    /// The words that `text` stands for. Another case is only a last resort, unless the grammar
    /// says that a capital means nothing at the start of a sentence.
    pub(super) fn variants(&self, text: &str, is_initial: bool) -> Vec<&Compiled> {
        let mut found = self.spelled(text);
        let has_capital = text.chars().any(char::is_uppercase);
        let needs_other_case =
            found.is_empty() || is_initial && has_capital && self.wants_both_cases;
        if !needs_other_case {
            return found;
        }
        for word in other_cases(text, is_initial)
            .iter()
            .flat_map(|other| self.spelled(other))
        {
            if !found.iter().any(|known| known.text == word.text) {
                found.push(word);
            }
        }
        found
    }

    /// The cases in which an analyser is asked about `text`. The others count where they would for
    /// a full form, but only an entry of its own shows that a first word is meant as it is typed.
    pub(super) fn spellings_to_analyse(&self, text: &str, is_initial: bool) -> Vec<String> {
        let mut spellings = IndexSet::from([text.to_owned()]);
        spellings.extend(straightened(text));
        let has_entry = !self.spelled(text).is_empty();
        let is_analysed =
            || (self.morphology.analyses(&[text.to_owned()])).is_ok_and(|own| !own.is_empty());
        if is_initial && (self.wants_both_cases || !has_entry) || !has_entry && !is_analysed() {
            spellings.extend(other_cases(text, is_initial && !is_analysed()));
        }
        spellings.into_iter().collect()
    }

    /// The word as written, or else those that differ in the shape of their quotes and dashes.
    pub(super) fn spelled(&self, text: &str) -> Vec<&Compiled> {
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

/// `text` with fewer capitals, and with one at its start if it has none and `may_gain_one`.
fn other_cases(text: &str, may_gain_one: bool) -> Vec<String> {
    let has_capital = text.chars().any(char::is_uppercase);
    let lower = text.to_lowercase();
    let mut others = vec![with_initial(text, char::to_lowercase), lower.clone()];
    if has_capital && !text.chars().any(char::is_lowercase) {
        let words = Vec::from_iter(
            lower
                .split(' ')
                .map(|word| with_initial(word, char::to_uppercase)),
        );
        others.extend([with_initial(&lower, char::to_uppercase), words.join(" ")]);
    } else if may_gain_one && !has_capital {
        others.push(with_initial(text, char::to_uppercase));
    }
    others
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
