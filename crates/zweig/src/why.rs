//! Explains why a sentence has no reading, or why it has several.

mod clashes;
mod faults;
mod report;
mod survey;

use std::collections::HashSet;
use std::ops::Range;

use zweig_lexicon::near_spellings;
use zweig_unify::{Budget, Origin};

use crate::ambiguity::{Ambiguity, Division};
use crate::grammar::{Compiled, Words, span};
use crate::quotation::one_line;
use crate::runner::{Attempt, Runner};
use crate::{Grammar, Parse, ParseError};
pub(crate) use report::{causes_json, causes_text};

/// The questions about an ambiguous sentence that are reported, and the answers to each.
const MAX_QUESTIONS: usize = 8;
const MAX_ANSWERS: usize = 6;

/// One reason, in a linguist's terms.
#[derive(Debug, Default)]
pub(crate) struct Cause {
    /// Its name in JSON.
    pub kind: &'static str,
    /// The analyses that come near to being readings are numbered from 1, the most likely first.
    /// The causes of one analysis all hold together.
    pub analysis: usize,
    pub message: String,
    /// The features from the root to the fault.
    pub path: Vec<String>,
    /// The words at fault.
    pub tokens: Vec<Range<u32>>,
    pub evidence: Vec<Evidence>,
}

/// A statement that supports a cause.
#[derive(Debug)]
pub(crate) struct Evidence {
    pub text: String,
    /// The constraint, then the template calls that led to it, from the inside out.
    pub places: Vec<Place>,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Place {
    pub file: String,
    pub line: usize,
    pub excerpt: String,
}

impl Evidence {
    fn new(text: String) -> Self {
        let places = Vec::new();
        Self { text, places }
    }

    fn written_at(text: String, origin: &Origin, grammar: &Compiled) -> Self {
        let origins = std::iter::successors(Some(origin), |origin| origin.called_from.as_deref());
        let places = origins
            .filter(|origin| origin.start < origin.end)
            .map(|origin| {
                let location = grammar.sources.location(span(origin));
                Place {
                    file: location.file.into(),
                    line: location.line,
                    excerpt: one_line(excerpt(origin, grammar)),
                }
            });
        let mut places: Vec<_> = places.collect();
        places.dedup();
        Self { text, places }
    }
}

/// A bare name says too little, so it is shown with its line.
fn excerpt<'a>(origin: &Origin, grammar: &'a Compiled) -> &'a str {
    let own = grammar.sources.excerpt(span(origin));
    if own.contains(['@', '(', '[', '=', ' ']) {
        return own;
    }
    let (text, start) = (grammar.sources.text(origin.file), origin.start as usize);
    let line = text[..start].rfind('\n').map_or(0, |end| end + 1);
    text[line..].lines().next().unwrap_or(own)
}

/// The reasons why an attempt found no reading.
pub(crate) fn failure(
    runner: &Runner,
    attempt: &Attempt,
    budget: &Budget,
) -> Result<Vec<Cause>, ParseError> {
    let grammar = runner.grammar;
    let (words, root) = (&attempt.words, attempt.root);
    let (compiled, tokens) = (&grammar.compiled, &words.lattice.tokens);
    let mut causes = broken_entries(words, compiled);
    let Ok(Parse(parse)) = &attempt.result else {
        causes.extend(
            words
                .unknown
                .iter()
                .map(|word| unknown_word(word, words, compiled)),
        );
        return Ok(causes);
    };
    let failures = parse.failures(budget)?;
    for (analysis, failure) in (1..).zip(&failures) {
        let explained = faults::causes(failure, tokens, compiled);
        causes.extend(explained.map(|cause| Cause { analysis, ..cause }));
    }
    if failures.is_empty() {
        let survey = grammar.with_parser(|parser| parser.survey(&words.lattice, root, budget))?;
        match survey.clashes.as_slice() {
            [] => {
                let mut cause = survey::cause(&survey, parse, root, compiled);
                let stuck = cause
                    .tokens
                    .first()
                    .and_then(|own| tokens.get(own.start as usize));
                cause.evidence.extend(
                    stuck
                        .into_iter()
                        .flat_map(|word| lost_analyses(word, words)),
                );
                causes.push(cause);
            }
            found => causes.extend(clashes::causes(found, tokens, compiled)),
        }
    }
    Ok(causes)
}

fn broken_entries(words: &Words, grammar: &Compiled) -> Vec<Cause> {
    let errors = words.diagnostics.iter().filter(|it| it.is_error());
    let causes = errors.map(|error| {
        let place = error.span().map(|span| grammar.sources.location(span));
        Cause {
            kind: "broken-entry",
            analysis: 1,
            message: format!("an entry cannot be used: {error}"),
            evidence: Vec::from_iter(place.map(|place| Evidence::new(format!("at {place}")))),
            ..Cause::default()
        }
    });
    causes.collect()
}

fn unknown_word(word: &str, words: &Words, grammar: &Compiled) -> Cause {
    let evidence = lost_analyses(word, words);
    let mut near = near_spellings(word, grammar.spellings());
    near.retain(|_| evidence.is_empty());
    let advice = (!near.is_empty()).then(|| format!("; did you mean `{}`?", near.join("`, `")));
    let places = (0..)
        .zip(&words.lattice.tokens)
        .filter(|(_, token)| *token == word);
    Cause {
        kind: "unknown-word",
        analysis: 1,
        message: format!("unknown word `{word}`{}", advice.unwrap_or_default()),
        tokens: places.map(|(at, _)| at..at + 1).collect(),
        evidence,
        ..Cause::default()
    }
}

/// One analysis of the word for each stem or tag that has no entry.
fn lost_analyses(word: &str, words: &Words) -> Vec<Evidence> {
    let mut seen = HashSet::new();
    let own = (words.lost.iter()).filter(|own| {
        own.token.to_lowercase() == word.to_lowercase() && seen.insert(&own.morpheme)
    });
    let lines = own.take(MAX_ANSWERS).map(|own| {
        let what = if own.is_tag { "tag" } else { "stem" };
        Evidence::new(format!(
            "the analysis “{}” is lost: the {what} `{}` has no entry with the morphcode XLE",
            own.analysis, own.morpheme
        ))
    });
    lines.collect()
}

/// Where the readings of a sentence part ways.
pub(crate) fn ambiguity(
    grammar: &Grammar,
    Parse(parse): &Parse,
    budget: &Budget,
) -> Result<Vec<Cause>, ParseError> {
    let usage = parse.usage(budget)?;
    let ambiguity = Ambiguity::new(parse, &usage, &grammar.compiled, budget)?;
    let mut divisions = ambiguity.divisions(parse, &usage);
    divisions.sort_by_key(|division| division.question.topic);
    let mut causes: Vec<_> = divisions.iter().take(MAX_QUESTIONS).map(division).collect();
    if let (hidden @ 1.., Some(last)) = (divisions.len() - causes.len(), causes.last_mut()) {
        let text = format!("({hidden} more such choices follow; `zweig serve` shows them all)");
        last.evidence.push(Evidence::new(text));
    }
    Ok(causes)
}

fn division(
    Division {
        question, counts, ..
    }: &Division,
) -> Cause {
    let answers = counts.iter().take(MAX_ANSWERS);
    let answers =
        answers.map(|(answer, count)| format!("{count}: {}", question.answers[*answer].label));
    let hidden = counts.len().saturating_sub(MAX_ANSWERS);
    let rest = (hidden > 0).then(|| format!("… and {hidden} more"));
    Cause {
        kind: "ambiguity",
        analysis: 1,
        message: format!("the {} of {}", question.topic.name(), question.subject),
        tokens: vec![question.tokens.clone()],
        evidence: answers.chain(rest).map(Evidence::new).collect(),
        ..Cause::default()
    }
}
