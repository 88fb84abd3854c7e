//! From a sentence to the lattice of all its words.

mod paths;
mod pieces;
mod variants;

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use indexmap::IndexSet;
use zweig_syntax::Diagnostic;
use zweig_unify::{Budget, LimitHit, Limits};

use super::edits::{TOKEN, UNKNOWN};
use super::lexicon::{Compiled, Lexicon};
use crate::{Lattice, Word};
use paths::{cuts_on_paths, needed_guesses};
use pieces::{Piece, is_apostrophe, pieces};
pub(super) use variants::Compounds;

/// A sentence, looked up.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Tokenized {
    /// Its words.
    pub lattice: Lattice,
    /// The tokens that no entry covers, each once.
    pub unknown: Vec<String>,
    /// What is wrong with the entries of its words.
    pub diagnostics: Vec<Diagnostic>,
}

/// A word, and the pieces that it takes.
type Match<'a> = (Range<usize>, &'a Compiled);

impl Lexicon {
    /// Finds the words of a sentence: its tokens, their other cases, clitics and multiwords.
    pub fn tokenize(&self, sentence: &str) -> Tokenized {
        let unlimited = Limits {
            memory: usize::MAX,
            time: Duration::MAX,
            ..Limits::default()
        };
        self.tokenize_within(sentence, &Budget::start(unlimited))
            .unwrap_or_default()
    }

    /// The same, but compiling the words counts against the sentence's time and memory.
    pub fn tokenize_within(&self, sentence: &str, budget: &Budget) -> Result<Tokenized, LimitHit> {
        let sentence = Sentence::new(sentence);
        let end = sentence.pieces.len();
        let mut matches = self.matches(&sentence, budget)?;
        let guesses = sentence.guesses(&matches);
        let defaults = self.defaults(&sentence, &matches, &guesses, budget)?;
        matches.extend(
            defaults
                .iter()
                .map(|(stretch, word)| (stretch.clone(), word)),
        );
        matches.sort_by_key(|(stretch, _)| stretch.start);
        let unknown = needed_guesses(&stretches(&matches), &guesses, end);
        let mut usable = on_paths(&matches, &unknown, end);
        let whole = on_paths(&sentence.without_fragments(&usable), &unknown, end);
        if !whole.is_empty() {
            usable = whole;
        }
        let diagnostics: IndexSet<_> = usable
            .iter()
            .flat_map(|(_, word)| &word.diagnostics)
            .collect();
        let names: IndexSet<_> = unknown
            .iter()
            .map(|stretch| sentence.slice(stretch))
            .collect();
        Ok(Tokenized {
            lattice: sentence.lattice(&usable, &unknown),
            unknown: names.into_iter().map(str::to_owned).collect(),
            diagnostics: diagnostics.into_iter().cloned().collect(),
        })
    }

    /// Every stretch that is a word, sorted by start.
    fn matches(&self, sentence: &Sentence, budget: &Budget) -> Result<Vec<Match<'_>>, LimitHit> {
        let last = sentence.pieces.len();
        let mut matches = Vec::new();
        let (mut is_initial, mut bytes) = (true, 0);
        for start in 0..last {
            let first = sentence.slice(&(start..start + 1));
            for end in start + 1..=last.min(start + self.compounds.longest_from(first)) {
                let words = self.variants(sentence.slice(&(start..end)), is_initial);
                bytes += words.iter().map(|word| word.bytes()).sum::<usize>();
                budget.check(bytes + size_of_val(&matches[..]))?;
                // An abbreviation at the end shares its period with the sentence.
                let shares_period = end == last && end - start > 1 && sentence.is_period(end - 1);
                for word in words {
                    matches.push((start..end, word));
                    let is_abbreviation = shares_period && !sentence.pieces[end - 2].is_mark;
                    matches.extend(is_abbreviation.then_some((start..end - 1, word)));
                }
            }
            let is_mark = sentence.pieces[start].is_mark;
            is_initial = is_mark && (is_initial || sentence.opens_sentence(start));
        }
        Ok(matches)
    }

    /// What `-unknown` and `-token` make of the tokens, as they are without multiwords.
    fn defaults(
        &self,
        sentence: &Sentence,
        matches: &[Match],
        guesses: &[Range<usize>],
        budget: &Budget,
    ) -> Result<Vec<(Range<usize>, Compiled)>, LimitHit> {
        let has = |headword| self.index.spellings.number(headword).is_some();
        if !has(UNKNOWN) && !has(TOKEN) {
            return Ok(Vec::new());
        }
        let mut tokens = stretches(matches);
        tokens.retain(|stretch| !sentence.slice(stretch).contains(' '));
        let unknown = needed_guesses(&tokens, guesses, sentence.pieces.len());
        let tokens: IndexSet<_> = tokens
            .iter()
            .chain(&unknown)
            .filter(|_| has(TOKEN))
            .collect();
        let wanted = unknown
            .iter()
            .map(|stretch| (stretch, UNKNOWN))
            .chain(tokens.into_iter().map(|stretch| (stretch, TOKEN)));
        let (mut words, mut bytes) = (Vec::new(), 0);
        for (stretch, headword) in wanted {
            let word = self.compile(headword, sentence.slice(stretch));
            bytes += word.bytes();
            budget.check(bytes)?;
            words.extend(word.is_word().then(|| (stretch.clone(), word)));
        }
        Ok(words)
    }
}

fn stretches(matches: &[Match]) -> Vec<Range<usize>> {
    matches.iter().map(|(stretch, _)| stretch.clone()).collect()
}

/// The matches that are part of a way through the whole sentence.
fn on_paths<'a>(matches: &[Match<'a>], unknown: &[Range<usize>], end: usize) -> Vec<Match<'a>> {
    let mut all = stretches(matches);
    all.extend_from_slice(unknown);
    all.sort_by_key(|stretch| stretch.start);
    let is_live = cuts_on_paths(&all, end);
    let live = matches
        .iter()
        .filter(|(stretch, _)| is_live[stretch.start] && is_live[stretch.end]);
    live.cloned().collect()
}

/// Clean text with single spaces. Cut `i` lies before piece `i`.
struct Sentence {
    text: String,
    pieces: Vec<Piece>,
}

impl Sentence {
    fn new(text: &str) -> Self {
        let text = zweig_syntax::clean(text)
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ");
        Self {
            pieces: pieces(&text),
            text,
        }
    }

    fn slice(&self, stretch: &Range<usize>) -> &str {
        &self.text[self.pieces[stretch.start].bytes.start..self.pieces[stretch.end - 1].bytes.end]
    }

    fn is_period(&self, piece: usize) -> bool {
        self.slice(&(piece..piece + 1)) == "."
    }

    /// Whether a new sentence may start after this mark.
    fn opens_sentence(&self, piece: usize) -> bool {
        let mark = self.slice(&(piece..piece + 1));
        let plain = pieces::straightened(mark);
        matches!(
            plain.as_deref().unwrap_or(mark),
            "." | "!" | "?" | ":" | "\"" | "¿" | "¡"
        )
    }

    /// The stretches that may be unknown words: what stands between spaces, less the marks around
    /// it and less any known clitic; and each of those marks.
    fn guesses(&self, matches: &[Match]) -> Vec<Range<usize>> {
        let mut guesses = Vec::new();
        let mut start = 0;
        for chunk in self
            .pieces
            .chunk_by(|left, right| left.bytes.end == right.bytes.start)
        {
            let end = start + chunk.len();
            let first = chunk
                .iter()
                .position(|piece| !piece.is_mark)
                .map_or(end, |first| start + first);
            let last = chunk
                .iter()
                .rposition(|piece| !piece.is_mark)
                .map_or(end, |last| start + last + 1);
            guesses.extend((start..first).chain(last..end).map(|mark| mark..mark + 1));
            let from = |cut| matches.partition_point(|(stretch, _)| stretch.start < cut);
            let inside = matches[from(first)..from(last)]
                .iter()
                .map(|(stretch, _)| stretch);
            let clitics = inside
                .filter(|stretch| stretch.len() > 1 && self.slice(stretch).contains(is_apostrophe));
            for clitic in clitics {
                guesses.extend((clitic.start == first).then_some(clitic.end..last));
                guesses.extend((clitic.end == last).then_some(first..clitic.start));
            }
            guesses.push(first..last);
            start = end;
        }
        guesses.retain(|guess| !guess.is_empty());
        guesses
    }

    /// Leaves out the words that only arise by cutting up a known token, such as `well` in
    /// `well-known`. A final period may always be cut off.
    fn without_fragments<'a>(&self, matches: &[Match<'a>]) -> Vec<Match<'a>> {
        let mut around: Vec<Range<usize>> = (0..=self.pieces.len()).map(|cut| cut..cut).collect();
        for (stretch, _) in matches {
            around[stretch.end].start = around[stretch.end].start.min(stretch.start);
            around[stretch.start].end = around[stretch.start].end.max(stretch.end);
        }
        let mut is_inner = vec![false; around.len()];
        for (token, _) in matches
            .iter()
            .filter(|(stretch, _)| !self.slice(stretch).contains(' '))
        {
            let has_period = token.len() > 1
                && self.is_period(token.end - 1)
                && !self.pieces[token.end - 2].is_mark;
            for cut in token.start + 1..token.end - usize::from(has_period) {
                is_inner[cut] |= token.start <= around[cut].start && around[cut].end <= token.end;
            }
        }
        let whole = matches
            .iter()
            .filter(|(stretch, _)| !is_inner[stretch.start] && !is_inner[stretch.end]);
        whole.cloned().collect()
    }

    /// The tokens are what lies between spaces and the cuts that words use.
    fn lattice(&self, matches: &[Match], unknown: &[Range<usize>]) -> Lattice {
        let used = matches.iter().map(|(stretch, _)| stretch).chain(unknown);
        let spaces = (1..self.pieces.len())
            .filter(|&cut| self.pieces[cut - 1].bytes.end < self.pieces[cut].bytes.start);
        let mut cuts: Vec<usize> = used
            .flat_map(|stretch| [stretch.start, stretch.end])
            .chain(spaces)
            .collect();
        cuts.sort_unstable();
        cuts.dedup();
        let position = |cut| cuts.partition_point(|&earlier| earlier < cut) as u32;
        let words = matches.iter().flat_map(|(stretch, word)| {
            word.categories.iter().map(|(category, entry)| Word {
                start: position(stretch.start),
                end: position(stretch.end),
                text: Arc::clone(&word.text),
                category: *category,
                entry: Some(Arc::clone(entry)),
            })
        });
        Lattice {
            tokens: cuts
                .windows(2)
                .map(|pair| self.slice(&(pair[0]..pair[1])).to_owned())
                .collect(),
            words: words.collect(),
        }
    }
}
