//! The built-in tokenizer: it cuts wherever a word could end, and the lexicon decides which cuts
//! are real.

use std::ops::Range;

use indexmap::IndexSet;
use zweig_unify::{Budget, LimitHit};

use super::analysis::{Analysed, Token};
use super::paths::needed_guesses;
use super::pieces::{Piece, is_apostrophe, pieces, straightened};
use super::{Match, TokenizeError, Tokenized, chains, diagnostics_of, on_paths, stretches};
use crate::lfg::lexicon::{Compiled, Lexicon};
use crate::{Lattice, Position};

/// An analyser is asked about tokens of up to so many pieces.
const MAX_PIECES: usize = 12;

impl Lexicon {
    pub(super) fn cut(
        &self,
        sentence: String,
        budget: &Budget,
    ) -> Result<Tokenized, TokenizeError> {
        let sentence = Sentence::new(sentence);
        let end = sentence.pieces.len();
        let mut matches = self.matches(&sentence, budget)?;
        let analysed = match self.morphology.has_analyser() {
            true => self.analysed(&self.candidates(&sentence), budget)?,
            false => Analysed::default(),
        };
        matches.extend(analysed.words.iter().map(|own| (own.0.clone(), &own.1)));
        matches.sort_by_key(|(stretch, _)| stretch.start);
        let guesses = sentence.guesses(&matches);
        let defaults = self.defaults_without_multiwords(&sentence, &matches, &guesses, budget)?;
        matches.extend(defaults.iter().map(|own| (own.0.clone(), &own.1)));
        matches.sort_by_key(|(stretch, _)| stretch.start);
        let unknown = needed_guesses(&stretches(&matches), &guesses, end);
        let mut usable = on_paths(&matches, &unknown, end);
        let whole = on_paths(&sentence.without_fragments(&usable), &unknown, end);
        if !whole.is_empty() {
            usable = whole;
        }
        let names = IndexSet::<_>::from_iter(unknown.iter().map(|stretch| sentence.slice(stretch)));
        Ok(Tokenized {
            lattice: sentence.lattice(&usable, &unknown),
            unknown: names.into_iter().map(str::to_owned).collect(),
            diagnostics: diagnostics_of(&usable),
            lost: analysed.lost,
        })
    }

    /// Every stretch that is a word, sorted by start.
    fn matches(&self, sentence: &Sentence, budget: &Budget) -> Result<Vec<Match<'_>>, LimitHit> {
        let last = sentence.pieces.len();
        let mut matches = Vec::new();
        let mut bytes = 0;
        for (start, is_initial) in sentence.initials().enumerate() {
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
        }
        Ok(matches)
    }

    /// The stretches that an analyser is asked about, sorted by start.
    fn candidates(&self, sentence: &Sentence) -> Vec<Token> {
        let mut tokens = Vec::new();
        for (start, is_initial) in sentence.initials().enumerate() {
            let ends = start + 1..=sentence.pieces.len().min(start + MAX_PIECES);
            for stretch in ends
                .map(|end| start..end)
                .filter(|own| sentence.may_be_token(own))
            {
                tokens.push(Token {
                    spellings: self.spellings_to_analyse(sentence.slice(&stretch), is_initial),
                    is_certain: stretch.len() == 1,
                    stretch,
                });
            }
        }
        tokens
    }

    fn defaults_without_multiwords(
        &self,
        sentence: &Sentence,
        matches: &[Match],
        guesses: &[Range<usize>],
        budget: &Budget,
    ) -> Result<Vec<(Range<usize>, Compiled)>, LimitHit> {
        if !self.has_defaults() {
            return Ok(Vec::new());
        }
        let mut tokens = stretches(matches);
        tokens.retain(|stretch| !sentence.slice(stretch).contains(' '));
        let text_of = |stretch: &Range<usize>| sentence.slice(stretch);
        let mut with_entry = self.with_entries(matches, text_of);
        with_entry.retain(|stretch| !sentence.slice(stretch).contains(' '));
        let without_entry = needed_guesses(&with_entry, guesses, sentence.pieces.len());
        tokens.extend_from_slice(&without_entry);
        self.defaults(&without_entry, &tokens, text_of, budget)
    }
}

/// Clean text with single spaces. Cut `i` lies before piece `i`.
struct Sentence {
    text: String,
    pieces: Vec<Piece>,
}

impl Sentence {
    fn new(text: String) -> Self {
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

    /// By piece, whether only marks stand between it and the start of a sentence.
    fn initials(&self) -> impl Iterator<Item = bool> {
        self.pieces
            .iter()
            .enumerate()
            .scan(true, |is_initial, (number, piece)| {
                let next = piece.is_mark && (*is_initial || self.opens_sentence(number));
                Some(std::mem::replace(is_initial, next))
            })
    }

    /// Whether an analyser might know the stretch as one token. Of the marks at its ends, only an
    /// apostrophe or a final period can be its own.
    fn may_be_token(&self, stretch: &Range<usize>) -> bool {
        let is_own = |piece: usize| {
            !self.pieces[piece].is_mark
                || self.slice(&(piece..piece + 1)).starts_with(is_apostrophe)
        };
        let (first, last) = (stretch.start, stretch.end - 1);
        first == last
            || (is_own(first)
                && (is_own(last) || self.is_period(last))
                && !self.slice(stretch).contains(' '))
    }

    /// Whether a new sentence may start after this mark.
    fn opens_sentence(&self, piece: usize) -> bool {
        let mark = self.slice(&(piece..piece + 1));
        let plain = straightened(mark);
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
        for (token, _) in matches.iter().filter(|(stretch, word)| {
            word.analyses.is_empty() && !self.slice(stretch).contains(' ')
        }) {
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
        let number = |cut| cuts.partition_point(|&earlier| earlier < cut);
        let matches = matches
            .iter()
            .map(|(stretch, word)| (number(stretch.start)..number(stretch.end), *word));
        let positions = (0..cuts.len() as u32).map(|own| Position {
            first: own,
            after_last: own,
            is_sublexical: false,
        });
        let tokens = cuts
            .windows(2)
            .map(|pair| self.slice(&(pair[0]..pair[1])).to_owned());
        chains::lattice(
            tokens.collect(),
            &Vec::from_iter(positions),
            &Vec::from_iter(matches),
        )
    }
}
