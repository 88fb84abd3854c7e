//! From tokens to their stems and tags, and from those to their entries.

use std::ops::Range;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;
use zweig_morphology::Morpheme;
use zweig_unify::Budget;

use super::TokenizeError;
use crate::lfg::lexicon::{Compiled, Lexicon};
use crate::lfg::morphology::{Analysis, Line, spelled};

/// The tag of a token that no analyser knows.
const PLAIN_TOKEN: &str = "+Token";

/// A stretch of the sentence that an analyser is asked about.
pub(super) struct Token {
    pub stretch: Range<usize>,
    /// As it is written, and then its other cases.
    pub spellings: Vec<String>,
    /// False for a stretch that the built-in tokenizer only tries, such as a word with its period.
    pub is_certain: bool,
}

/// An analysis that cannot be used, since one of its stems or tags has no entry for an analyser.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct LostAnalysis {
    /// The token.
    pub token: String,
    /// Its stems and tags.
    pub analysis: String,
    /// The first of them without an entry.
    pub morpheme: String,
    /// Whether that is a tag.
    pub is_tag: bool,
}

/// What the analysers make of a sentence.
#[derive(Default)]
pub(super) struct Analysed {
    pub words: Vec<(Range<usize>, Compiled)>,
    pub lost: Vec<LostAnalysis>,
}

/// By stretch, how it is written, and its analyses.
type Analyses = IndexMap<Range<usize>, (String, IndexSet<Analysis>)>;

/// Those of the tokens, which are sorted by their start, that start at this cut.
pub(super) fn starting_at(tokens: &[Token], cut: usize) -> impl Iterator<Item = &Token> {
    let first = tokens.partition_point(|token| token.stretch.start < cut);
    tokens[first..]
        .iter()
        .take_while(move |token| token.stretch.start == cut)
}

/// Gives each run of two or more tokens that `may_go_on` allows, by its spelling with spaces.
pub(super) fn runs(
    tokens: &[Token],
    may_go_on: impl Fn(&str) -> bool,
    budget: &Budget,
) -> Result<Vec<(Range<usize>, String)>, TokenizeError> {
    let each = |token: &Token| {
        token
            .spellings
            .iter()
            .map(|own| (token.stretch.clone(), own.clone()))
            .collect::<Vec<_>>()
    };
    let mut open: Vec<_> = tokens.iter().flat_map(each).collect();
    let (mut found, mut bytes) = (IndexSet::new(), 0);
    while let Some((stretch, mut text)) = open.pop() {
        text.push(' ');
        for next in starting_at(tokens, stretch.end).filter(|_| may_go_on(&text)) {
            for spelling in &next.spellings {
                let run = (stretch.start..next.stretch.end, format!("{text}{spelling}"));
                bytes += 2 * (size_of_val(&run) + run.1.len());
                budget.check(bytes)?;
                open.extend(found.insert(run.clone()).then_some(run));
            }
        }
    }
    Ok(found.into_iter().collect())
}

impl Lexicon {
    /// Analyses the tokens, which are sorted by their start, and looks up the stems and tags.
    pub(super) fn analysed(
        &self,
        tokens: &[Token],
        budget: &Budget,
    ) -> Result<Analysed, TokenizeError> {
        let (mut analysed, mut unknown_stems) = (Analysed::default(), FxHashMap::default());
        let mut bytes = 0;
        for (stretch, (token, analyses)) in self.analyses(tokens, budget)? {
            let mut word = Compiled::empty(&token);
            for analysis in analyses {
                let entries = analysis
                    .iter()
                    .map(|own| self.morpheme(own, &mut unknown_stems).ok_or(own));
                match entries.collect::<Result<Vec<Arc<Compiled>>, _>>() {
                    Ok(entries) => {
                        bytes += entries.iter().map(|own| 64 + own.bytes()).sum::<usize>();
                        word.diagnostics.extend(
                            entries
                                .iter()
                                .flat_map(|own| own.diagnostics.iter().cloned()),
                        );
                        word.analyses.push(entries);
                    }
                    Err(_) if analysis.last().is_some_and(|own| own.text() == PLAIN_TOKEN) => {}
                    Err(morpheme) => analysed.lost.push(LostAnalysis {
                        token: token.clone(),
                        analysis: spelled(&analysis),
                        morpheme: morpheme.text().to_owned(),
                        is_tag: matches!(morpheme, Morpheme::Tag(_)),
                    }),
                }
                budget.check(bytes)?;
            }
            analysed
                .words
                .extend(word.is_word().then_some((stretch, word)));
        }
        Ok(analysed)
    }

    /// Two spellings with the same analysis give it once.
    fn analyses(&self, tokens: &[Token], budget: &Budget) -> Result<Analyses, TokenizeError> {
        let (morphology, mut all) = (&self.morphology, Analyses::new());
        for token in tokens {
            let mut own = morphology.analyses(&token.spellings)?;
            if own.is_empty() && token.is_certain {
                own.insert(vec![
                    Morpheme::stem(&token.spellings[0]),
                    Morpheme::tag(PLAIN_TOKEN),
                ]);
            }
            add(&mut all, token.stretch.clone(), &token.spellings[0], own);
            budget.check(0)?;
        }
        let mut joined = Analyses::new();
        for line in &morphology.multiwords {
            join(line, &all, &mut joined, budget)?;
        }
        if morphology.joins_tokens {
            for (stretch, text) in runs(tokens, |text| morphology.may_analyse(text), budget)? {
                let own = morphology.analyses(std::slice::from_ref(&text))?;
                add(&mut joined, stretch, &text, own);
                budget.check(0)?;
            }
        }
        for (stretch, (text, own)) in joined {
            add(&mut all, stretch, &text, own);
        }
        Ok(all)
    }
}

fn add(
    all: &mut Analyses,
    stretch: Range<usize>,
    text: &str,
    analyses: impl IntoIterator<Item = Analysis>,
) {
    let own = all
        .entry(stretch)
        .or_insert_with(|| (text.to_owned(), IndexSet::new()));
    own.1.extend(analyses);
}

/// Applies a MULTIWORD line to each run of analyses, with the token boundary between them.
fn join(
    line: &Line,
    tokens: &Analyses,
    joined: &mut Analyses,
    budget: &Budget,
) -> Result<(), TokenizeError> {
    let boundary = line.cascade.token_boundary();
    let inputs = |(text, analyses): &(String, IndexSet<Analysis>)| {
        let each = analyses
            .iter()
            .map(|own| String::from_iter(own.iter().map(Morpheme::text)));
        IndexSet::<String>::from_iter(each.chain([text.clone()]))
    };
    let mut open = Vec::new();
    for (stretch, token) in tokens {
        open.extend(
            inputs(token)
                .into_iter()
                .map(|input| (stretch.clone(), token.0.clone(), input)),
        );
    }
    while let Some((stretch, text, input)) = open.pop() {
        budget.check(open.len() * (64 + 2 * input.len()))?;
        let input = input + boundary;
        if !line.cascade.accepts_prefix(&input) {
            continue;
        }
        for (next, token) in tokens.iter().filter(|own| own.0.start == stretch.end) {
            let (stretch, text) = (stretch.start..next.end, format!("{text} {}", token.0));
            for own in inputs(token) {
                let longer = format!("{input}{own}");
                let outputs = [
                    line.analyze(&longer)?,
                    line.analyze(&format!("{longer}{boundary}"))?,
                ];
                let items = outputs
                    .into_iter()
                    .flatten()
                    .filter_map(|own| one_item(own, boundary));
                add(joined, stretch.clone(), &text, items);
                open.push((stretch.clone(), text.clone(), longer));
            }
        }
    }
    Ok(())
}

/// The output without its last boundary, unless it has another and so has joined nothing.
fn one_item(mut output: Analysis, boundary: &str) -> Option<Analysis> {
    let last = output.pop()?;
    output.extend(match last.text().strip_suffix(boundary) {
        Some("") => None,
        Some(stem) if matches!(last, Morpheme::Stem(_)) => Some(Morpheme::stem(stem)),
        _ => Some(last),
    });
    let is_boundary = |own: &Morpheme| {
        own.text() == boundary || (boundary.len() == 1 && own.text().contains(boundary))
    };
    (!output.is_empty() && !output.iter().any(is_boundary)).then_some(output)
}
