//! Lookup through a series of transducers.

use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use crate::alphabet::{Alphabet, Input, Symbol};
use crate::automaton::Automaton;
use crate::budget::{Budget, allow_results};
use crate::composition::compose;
use crate::lookup::{lookup, reads_prefix};
use crate::morpheme::{self, composed};
use crate::network::{Direction, Network};
use crate::{LookupError, Morpheme, TokenLattice, Transducer};

/// Transducers that parsing applies upwards from left to right, each to the output of the one
/// before. Generating applies them downwards from right to left. An empty cascade changes nothing.
///
/// Results are distinct and sorted, so their order does not depend on the file's format.
#[derive(Clone, Default)]
pub struct Cascade {
    /// In the order of parsing.
    networks: Vec<Arc<Network>>,
}

impl std::fmt::Debug for Cascade {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Cascade of {} networks", self.networks.len())
    }
}

impl Cascade {
    /// The cascade of the transducers, in the order of parsing.
    pub fn new(transducers: impl IntoIterator<Item = Arc<Transducer>>) -> Self {
        let networks = transducers.into_iter().flat_map(|it| it.networks.clone());
        Self {
            networks: networks.collect(),
        }
    }

    /// The analyses of a token, in NFC. A token in NFC also finds a form with combining accents.
    pub fn analyze(&self, token: &str) -> Result<Vec<Vec<Morpheme>>, LookupError> {
        let mut analyses = self.apply_to_morphemes(Direction::Up, vec![Morpheme::stem(token)])?;
        if self.has_combining_marks() {
            let compose = |it: Vec<Morpheme>| it.into_iter().map(|it| it.map(composed)).collect();
            analyses = sorted(analyses.into_iter().map(compose).collect());
        }
        Ok(analyses)
    }

    /// The forms of an analysis, in NFC.
    pub fn generate(&self, morphemes: &[Morpheme]) -> Result<Vec<String>, LookupError> {
        let forms = self.apply_to_morphemes(Direction::Down, morphemes.to_vec())?;
        let join = |form: &Vec<Morpheme>| composed(form.iter().map(Morpheme::text).collect());
        Ok(sorted(forms.iter().map(join).collect()))
    }

    /// The upper strings of a lower one, as `flookup` prints them.
    pub fn up(&self, text: &str) -> Result<Vec<String>, LookupError> {
        self.apply_to_text(Direction::Up, text)
    }

    /// The lower strings of an upper one, as `flookup -i` prints them.
    pub fn down(&self, text: &str) -> Result<Vec<String>, LookupError> {
        self.apply_to_text(Direction::Down, text)
    }

    /// All the ways to cut a sentence into tokens.
    ///
    /// The outputs of one transducer are never listed, so the next reads them symbol by symbol.
    pub fn tokenize(&self, sentence: &str) -> Result<TokenLattice, LookupError> {
        let mut budget = Budget::for_input(sentence.len());
        let boundary = self.token_boundary();
        let mut strings = match self.networks.first() {
            Some(first) => {
                // The letters `TB` in a sentence are no boundary.
                let takes_tag = |tag: &str| first.has_lower_tags && tag != boundary;
                Automaton::of_string(first.alphabet.cut(sentence, takes_tag).map(|it| it.1))
            }
            None => Automaton::of_string(Alphabet::new().cut(sentence, |_| false).map(|it| it.1)),
        };
        for network in &self.networks {
            strings = compose(&strings, network, Direction::Up, &mut budget)?;
        }
        let boundary = self.knows(boundary).then_some(boundary);
        TokenLattice::new(&strings, boundary, sentence, &mut budget)
    }

    /// The symbol after each token: `TB` if an alphabet has it, and otherwise `@`.
    pub fn token_boundary(&self) -> &str {
        if self.knows("TB") { "TB" } else { "@" }
    }

    /// False only if nothing that starts with `text` has an analysis. It asks the first transducer.
    pub fn accepts_prefix(&self, text: &str) -> bool {
        let Some(first) = self.networks.first() else {
            return true;
        };
        let mut budget = Budget::for_input(text.len());
        let mut reads = |text: &str| reads_prefix(first, text, &mut budget).unwrap_or(true);
        reads(text) || self.has_combining_marks() && reads(&text.nfd().collect::<String>())
    }

    /// The tags that the last transducer can write in an analysis, sorted.
    pub fn tags(&self) -> Vec<&str> {
        sorted(
            self.networks
                .last()
                .map_or_else(Vec::new, |last| last.upper_tags()),
        )
    }

    fn knows(&self, symbol: &str) -> bool {
        (self.networks.iter()).any(|network| network.alphabet.id(symbol).is_some())
    }

    fn has_combining_marks(&self) -> bool {
        (self.networks.iter()).any(|network| network.alphabet.has_combining_marks)
    }

    fn apply_to_text(&self, direction: Direction, text: &str) -> Result<Vec<String>, LookupError> {
        let budget = Budget::for_input(text.len());
        let inputs = vec![text.to_owned()];
        self.apply(
            direction,
            inputs,
            budget,
            morpheme::spell,
            |network, text| {
                let has_tags = direction == Direction::Down || network.has_lower_tags;
                let mut input = Vec::with_capacity(text.len());
                input.extend(network.alphabet.cut(text, |_| has_tags));
                input
            },
        )
    }

    fn apply_to_morphemes(
        &self,
        direction: Direction,
        morphemes: Vec<Morpheme>,
    ) -> Result<Vec<Vec<Morpheme>>, LookupError> {
        let budget = Budget::for_input(morphemes.iter().map(|it| it.text().len()).sum());
        let mut inputs = vec![morphemes];
        if self.has_combining_marks() {
            let decompose = |it: &Morpheme| it.clone().map(|text| text.nfd().collect());
            inputs.push(inputs[0].iter().map(decompose).collect());
            inputs.dedup();
        }
        self.apply(direction, inputs, budget, morpheme::group, |network, it| {
            // The caller has told stems from tags for the network that generation starts with.
            let is_last = |last: &Arc<Network>| std::ptr::eq(&**last, network);
            let stems_hold_tags = match direction {
                Direction::Up => network.has_lower_tags,
                Direction::Down => !self.networks.last().is_some_and(is_last),
            };
            morpheme::cut(network, it, stems_hold_tags)
        })
    }

    /// Passes strings through the networks. `cut` makes symbols of them, and `spell` the reverse.
    fn apply<T: Ord>(
        &self,
        direction: Direction,
        mut strings: Vec<T>,
        mut budget: Budget,
        spell: impl Fn(&[Symbol]) -> T,
        cut: impl for<'a> Fn(&Network, &'a T) -> Vec<Input<'a>>,
    ) -> Result<Vec<T>, LookupError> {
        let mut networks = self.networks.iter();
        while let Some(network) = match direction {
            Direction::Up => networks.next(),
            Direction::Down => networks.next_back(),
        } {
            let mut outputs = Vec::new();
            for string in &strings {
                let input = cut(network, string);
                lookup(
                    network,
                    direction,
                    &input,
                    &spell,
                    &mut outputs,
                    &mut budget,
                )?;
            }
            strings = sorted(outputs);
            allow_results(strings.len())?;
        }
        Ok(strings)
    }
}

fn sorted<T: Ord>(mut results: Vec<T>) -> Vec<T> {
    results.sort_unstable();
    results.dedup();
    results
}
