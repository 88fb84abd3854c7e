//! Stems and tags, and their spelling as symbols.

use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::alphabet::{Input, Symbol, SymbolId};
use crate::network::Network;

/// A part of an analysis.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Morpheme {
    /// A run of single letters. A letter may carry combining marks.
    Stem(String),
    /// A symbol of several letters, such as `+Noun`, or a bare word of a text transducer.
    Tag(String),
}

impl Morpheme {
    /// A stem.
    pub fn stem(text: impl Into<String>) -> Self {
        Self::Stem(text.into())
    }

    /// A tag.
    pub fn tag(text: impl Into<String>) -> Self {
        Self::Tag(text.into())
    }

    /// The text of the stem or tag.
    pub fn text(&self) -> &str {
        match self {
            Self::Stem(text) | Self::Tag(text) => text,
        }
    }

    pub(crate) fn map(self, change: impl FnOnce(String) -> String) -> Self {
        match self {
            Self::Stem(text) => Self::Stem(change(text)),
            Self::Tag(text) => Self::Tag(change(text)),
        }
    }
}

pub(crate) fn composed(text: String) -> String {
    if text.is_ascii() || is_nfc(&text) {
        text
    } else {
        text.nfc().collect()
    }
}

pub(crate) fn spell(symbols: &[Symbol]) -> String {
    let mut text = String::with_capacity(symbols.iter().map(|it| it.text.len()).sum());
    text.extend(symbols.iter().map(|it| it.text));
    text
}

pub(crate) fn group(symbols: &[Symbol]) -> Vec<Morpheme> {
    let runs = symbols.chunk_by(|a, b| !a.is_tag && !b.is_tag);
    runs.map(|run| match run {
        [symbol] if symbol.is_tag => Morpheme::tag(symbol.text),
        letters => Morpheme::Stem(spell(letters)),
    })
    .collect()
}

/// The symbols that a network reads for the morphemes. A tag stays whole if it can be read so.
pub(crate) fn cut<'a>(
    network: &Network,
    morphemes: &'a [Morpheme],
    stems_hold_tags: bool,
) -> Vec<Input<'a>> {
    let alphabet = &network.alphabet;
    let mut input = Vec::with_capacity(morphemes.iter().map(|it| it.text().len()).sum());
    for morpheme in morphemes {
        match morpheme {
            Morpheme::Stem(text) => input.extend(alphabet.cut(text, |_| stems_hold_tags)),
            Morpheme::Tag(text) => {
                let symbol = Symbol { text, is_tag: true };
                match alphabet.id_of(symbol) {
                    Some(id) => input.push((id, symbol)),
                    None if network.has_any_other => input.push((SymbolId::UNKNOWN, symbol)),
                    None => input.extend(alphabet.cut(text, |_| false)),
                }
            }
        }
    }
    input
}
