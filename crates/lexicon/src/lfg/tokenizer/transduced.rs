//! The words of a sentence that the grammar's own tokenizer cuts.

use std::ops::Range;

use indexmap::{IndexMap, IndexSet};
use zweig_morphology::TokenLattice;
use zweig_syntax::Diagnostic;
use zweig_unify::Budget;

use super::analysis::{Token, runs};
use super::paths::needed_guesses;
use super::{Match, TokenizeError, Tokenized, chains, diagnostics_of, on_paths, stretches};
use crate::lfg::lexicon::Lexicon;
use crate::{Lattice, Position};

impl Lexicon {
    /// The first tokenizer that accepts the sentence cuts it.
    pub(super) fn transduce(
        &self,
        sentence: &str,
        budget: &Budget,
    ) -> Result<Tokenized, TokenizeError> {
        let mut rejections = Vec::new();
        for line in self
            .morphology
            .tokenizers
            .iter()
            .filter(|_| !sentence.is_empty())
        {
            let cut = line.cascade.tokenize(sentence);
            let cut = cut.map_err(|error| line.failure(sentence, error))?;
            if !cut.is_empty() {
                return self.look_up(sentence, &cut, budget);
            }
            rejections.push(
                Diagnostic::warning("this tokenizer does not accept the sentence").at(line.span),
            );
        }
        let tokens = sentence.split_whitespace().map(str::to_owned).collect();
        Ok(Tokenized {
            lattice: Lattice {
                tokens,
                ..Lattice::default()
            },
            diagnostics: rejections,
            ..Tokenized::default()
        })
    }

    fn look_up(
        &self,
        sentence: &str,
        cut: &TokenLattice,
        budget: &Budget,
    ) -> Result<Tokenized, TokenizeError> {
        let (tokens, end) = (tokens_of(cut), cut.vertices - 1);
        let mut matches = self.headwords(&tokens, budget)?;
        let analysed = match self.morphology.has_analyser() {
            true => self.analysed(&tokens, budget)?,
            false => Default::default(),
        };
        matches.extend(analysed.words.iter().map(|own| (own.0.clone(), &own.1)));
        let all = Vec::from_iter(tokens.iter().map(|token| token.stretch.clone()));
        let text_of = |stretch: &Range<usize>| {
            let token = super::analysis::starting_at(&tokens, stretch.start)
                .find(|own| own.stretch == *stretch);
            token.map_or("", |own| &own.spellings[0])
        };
        let without_entry = needed_guesses(&self.with_entries(&matches, text_of), &all, end);
        let defaults = self.defaults(&without_entry, &all, text_of, budget)?;
        matches.extend(defaults.iter().map(|own| (own.0.clone(), &own.1)));
        matches.sort_by_key(|(stretch, _)| stretch.start);
        let unknown = needed_guesses(&stretches(&matches), &all, end);
        let usable = on_paths(&matches, &unknown, end);
        let (written, cuts) = written_tokens(sentence, cut);
        let names = IndexSet::<_>::from_iter(unknown.iter().map(text_of));
        Ok(Tokenized {
            lattice: chains::lattice(written, &cuts, &usable),
            unknown: names.into_iter().map(str::to_owned).collect(),
            diagnostics: diagnostics_of(&usable),
            lost: analysed.lost,
        })
    }

    /// The full forms of the tokens, and of the runs of tokens that are a headword with spaces.
    fn headwords(
        &self,
        tokens: &[Token],
        budget: &Budget,
    ) -> Result<Vec<Match<'_>>, TokenizeError> {
        let mut texts = IndexSet::new();
        for token in tokens {
            texts.extend(
                token
                    .spellings
                    .iter()
                    .map(|own| (token.stretch.clone(), own.clone())),
            );
        }
        texts.extend(runs(tokens, |text| self.compounds.may_go_on(text), budget)?);
        let (mut matches, mut bytes) = (Vec::new(), 0);
        for (stretch, text) in texts {
            for word in self.spelled(&text) {
                bytes += word.bytes();
                budget.check(bytes)?;
                matches.push((stretch.clone(), word));
            }
        }
        Ok(matches)
    }
}

/// The edges between the same two vertices are spellings of one token.
fn tokens_of(cut: &TokenLattice) -> Vec<Token> {
    let mut spellings = IndexMap::<_, Vec<String>>::new();
    for edge in &cut.edges {
        spellings
            .entry((edge.from, edge.to))
            .or_default()
            .push(edge.text.clone());
    }
    spellings.sort_keys();
    let token = |((from, to), spellings)| Token {
        stretch: from..to,
        spellings,
        is_certain: true,
    };
    spellings.into_iter().map(token).collect()
}

/// The sentence, cut wherever a token starts or ends, and where each vertex lies among those parts.
fn written_tokens(sentence: &str, cut: &TokenLattice) -> (Vec<String>, Vec<Position>) {
    let ends = cut
        .edges
        .iter()
        .flat_map(|edge| [edge.span.start, edge.span.end]);
    let mut offsets = Vec::from_iter(ends.chain([0, sentence.len()]));
    offsets.sort_unstable();
    offsets.dedup();
    let parts = offsets.windows(2).map(|pair| pair[0]..pair[1]);
    let parts = Vec::from_iter(parts.filter(|part| !sentence[part.clone()].trim().is_empty()));
    let mut cuts = vec![
        Position {
            first: parts.len() as u32,
            after_last: 0,
            is_sublexical: false
        };
        cut.vertices
    ];
    for edge in &cut.edges {
        let first = parts.partition_point(|part| part.end <= edge.span.start) as u32;
        let after_last = parts.partition_point(|part| part.start < edge.span.end) as u32;
        cuts[edge.from].first = cuts[edge.from].first.min(first);
        cuts[edge.to].after_last = cuts[edge.to].after_last.max(after_last);
    }
    let texts = parts
        .into_iter()
        .map(|part| sentence[part].trim().to_owned());
    (texts.collect(), cuts)
}
