//! The symbols of a network, and how text is cut into them.

use index_vec::{IndexVec, index_vec};
use unicode_normalization::char::is_combining_mark;
use unicode_segmentation::UnicodeSegmentation;

use crate::flag::{Features, Flag};
use crate::{ReadError, ReadErrorKind};

/// It bounds the work of the longest match at each place.
const MAX_SYMBOL_BYTES: usize = 1000;

index_vec::define_index_type! {
    pub(crate) struct SymbolId = u32;
}

impl SymbolId {
    pub(crate) const EPSILON: Self = Self::from_raw_unchecked(0);
    /// Any symbol outside the alphabet.
    pub(crate) const UNKNOWN: Self = Self::from_raw_unchecked(1);
    /// Any symbol outside the alphabet, and the same one on both sides.
    pub(crate) const IDENTITY: Self = Self::from_raw_unchecked(2);
}

/// A letter or a tag, in the form in which it passes from one network to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Symbol<'a> {
    pub(crate) text: &'a str,
    pub(crate) is_tag: bool,
}

/// A symbol of the input, and its id in the network that reads it.
pub(crate) type Input<'a> = (SymbolId, Symbol<'a>);

struct Entry {
    text: Box<str>,
    is_tag: bool,
    flag: Option<Flag>,
}

index_vec::define_index_type! {
    struct PrefixId = u32;
}

/// A node of the trie of symbols. Only a text transducer has a letter and a tag that look alike.
#[derive(Default)]
struct Prefix {
    longer: Vec<(u8, PrefixId)>,
    letter: Option<SymbolId>,
    tag: Option<SymbolId>,
}

pub(crate) struct Alphabet {
    entries: IndexVec<SymbolId, Entry>,
    /// The first 256 are the prefixes of one byte.
    prefixes: IndexVec<PrefixId, Prefix>,
    pub(crate) features: Features,
    /// Whether some accent is written apart from its letter.
    pub(crate) has_combining_marks: bool,
}

impl Alphabet {
    pub(crate) fn new() -> Self {
        let special = |text: &str| Entry {
            text: text.into(),
            is_tag: false,
            flag: None,
        };
        Self {
            // An unknown symbol is written as `?`, as flookup does.
            entries: index_vec![special(""), special("?"), special("?")],
            prefixes: (0..256).map(|_| Prefix::default()).collect(),
            features: Features::default(),
            has_combining_marks: false,
        }
    }

    /// Adds a symbol of a compiled network, where only its spelling tells what it is.
    pub(crate) fn add_spelled(&mut self, text: &str) -> Result<SymbolId, ReadError> {
        if let Some(id) = self.id(text) {
            return Ok(id);
        }
        let is_tag = text.graphemes(true).nth(1).is_some();
        let id = self.add(Symbol { text, is_tag })?;
        self.entries[id].flag = self.features.flag(text);
        Ok(id)
    }

    pub(crate) fn add(&mut self, Symbol { text, is_tag }: Symbol) -> Result<SymbolId, ReadError> {
        if text.len() > MAX_SYMBOL_BYTES {
            let length = text.len();
            let message = format!("a symbol has {length} bytes; the limit is {MAX_SYMBOL_BYTES}");
            return Err(ReadError::new(ReadErrorKind::TooLarge, message));
        }
        let Some((&first, rest)) = text.as_bytes().split_first() else {
            return Err(ReadError::damaged("a symbol is empty"));
        };
        let mut prefix = PrefixId::new(first.into());
        for &byte in rest {
            prefix = self.longer(prefix, byte).unwrap_or_else(|| {
                let longer = self.prefixes.push(Prefix::default());
                self.prefixes[prefix].longer.push((byte, longer));
                longer
            });
        }
        let Prefix { letter, tag, .. } = &mut self.prefixes[prefix];
        Ok(*if is_tag { tag } else { letter }.get_or_insert_with(|| {
            self.has_combining_marks |= text.chars().any(is_combining_mark);
            self.entries.push(Entry {
                text: text.into(),
                is_tag,
                flag: None,
            })
        }))
    }

    fn longer(&self, prefix: PrefixId, byte: u8) -> Option<PrefixId> {
        let found = self.prefixes[prefix].longer.iter().find(|to| to.0 == byte);
        found.map(|to| to.1)
    }

    fn prefix(&self, text: &str) -> Option<&Prefix> {
        let mut bytes = text.bytes();
        let first = PrefixId::new(bytes.next()?.into());
        Some(&self.prefixes[bytes.try_fold(first, |prefix, byte| self.longer(prefix, byte))?])
    }

    pub(crate) fn id(&self, text: &str) -> Option<SymbolId> {
        self.id_of(Symbol {
            text,
            is_tag: false,
        })
    }

    /// The symbol with that text, and if possible of the same kind.
    pub(crate) fn id_of(&self, symbol: Symbol) -> Option<SymbolId> {
        let Prefix { letter, tag, .. } = *self.prefix(symbol.text)?;
        if symbol.is_tag {
            tag.or(letter)
        } else {
            letter.or(tag)
        }
    }

    pub(crate) fn begins_longer_symbol(&self, text: &str) -> bool {
        self.prefix(text)
            .is_some_and(|prefix| !prefix.longer.is_empty())
    }

    pub(crate) fn symbol(&self, id: SymbolId) -> Symbol<'_> {
        let entry = &self.entries[id];
        Symbol {
            text: &entry.text,
            is_tag: entry.is_tag,
        }
    }

    pub(crate) fn flag(&self, id: SymbolId) -> Option<Flag> {
        self.entries[id].flag
    }

    /// Whether the symbol stands for nothing in the text.
    pub(crate) fn is_silent(&self, id: SymbolId) -> bool {
        id == SymbolId::EPSILON || self.entries[id].flag.is_some()
    }

    /// Cuts text by longest match, among the letters and those tags that `takes_tag` allows.
    pub(crate) fn cut<'a>(
        &self,
        mut text: &'a str,
        takes_tag: impl Fn(&str) -> bool,
    ) -> impl Iterator<Item = Input<'a>> {
        std::iter::from_fn(move || {
            let first = text.chars().next()?;
            let longest = self.longest_match(text, &takes_tag);
            let (mut id, mut length) = longest.unwrap_or((SymbolId::UNKNOWN, first.len_utf8()));
            // As in foma, an accent that is not in the alphabet makes its letter unknown.
            while let Some(mark) = text[length..].chars().next().filter(|&c| is_accent(c))
                && self.longest_match(&text[length..], &takes_tag).is_none()
            {
                (id, length) = (SymbolId::UNKNOWN, length + mark.len_utf8());
            }
            let symbol = Symbol {
                text: &text[..length],
                is_tag: self.entries[id].is_tag,
            };
            text = &text[length..];
            Some((id, symbol))
        })
    }

    fn longest_match(
        &self,
        text: &str,
        takes_tag: &impl Fn(&str) -> bool,
    ) -> Option<(SymbolId, usize)> {
        let bytes = text.as_bytes();
        let mut next = Some(PrefixId::new((*bytes.first()?).into()));
        let (mut longest, mut length) = (None, 1);
        while let Some(prefix) = next {
            let Prefix { letter, tag, .. } = self.prefixes[prefix];
            if let Some(id) = letter.or_else(|| tag.filter(|_| takes_tag(&text[..length]))) {
                longest = Some((id, length));
            }
            next = (bytes.get(length)).and_then(|&byte| self.longer(prefix, byte));
            length += 1;
        }
        longest
    }
}

/// The blocks of combining diacritics. The vowel signs of Indic scripts are letters of their own.
fn is_accent(character: char) -> bool {
    matches!(character,
        '\u{300}'..='\u{36f}'
        | '\u{1ab0}'..='\u{1abe}'
        | '\u{1dc0}'..='\u{1dff}'
        | '\u{20d0}'..='\u{20f0}'
        | '\u{fe20}'..='\u{fe2d}')
}
