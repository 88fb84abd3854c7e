//! What the page shows of a sentence.

use num_bigint::BigUint;
use serde_json::{Value, json};
use zweig_chart::Parse;
use zweig_render::{Status, has_parts, matrix_svg, tree_svg};
use zweig_unify::LimitHit;

use super::edition::Edition;
use crate::ParseOptions;
use crate::ambiguity::{Ambiguity, Division};
use crate::runner::{Attempt, Runner};
use crate::why::{self, causes_json};

/// What the page asks for.
pub(super) struct Query {
    sentence: String,
    /// The edition in which the choices were made. In another they mean nothing.
    edition: u64,
    /// Each a question and its answer.
    choices: Vec<(usize, usize)>,
    /// From 1, among the readings that the choices leave.
    reading: BigUint,
}

impl Query {
    pub fn from_json(body: &[u8]) -> Option<Self> {
        let mut query: Value = serde_json::from_slice(body).ok()?;
        let choices = query.get_mut("choices").map_or(json!([]), Value::take);
        Some(Self {
            sentence: zweig_syntax::clean(query["sentence"].as_str()?)
                .trim()
                .into(),
            edition: query["edition"].as_u64().unwrap_or(0),
            choices: serde_json::from_value(choices).ok()?,
            reading: query["reading"].as_str().unwrap_or("1").parse().ok()?,
        })
    }
}

/// A parsed sentence, kept while its readings are browsed.
pub(super) struct Session {
    edition: u64,
    sentence: String,
    attempt: Attempt,
    ambiguity: Option<Ambiguity>,
}

/// The view, or else a message for the page.
pub(super) fn answer(
    query: &Query,
    edition: &Edition,
    options: &ParseOptions,
    last: &mut Option<Session>,
) -> Result<Value, String> {
    let grammar = edition
        .grammar
        .as_ref()
        .or(Err("the grammar cannot be loaded"))?;
    let runner = Runner::new(grammar, options)?;
    last.take_if(|last| last.edition != edition.number || last.sentence != query.sentence);
    let session = last.get_or_insert_with(|| Session {
        edition: edition.number,
        sentence: query.sentence.clone(),
        attempt: runner.attempt(&query.sentence),
        ambiguity: None,
    });
    let status = session.attempt.status();
    let mut view = json!({
        "edition": edition.number,
        "tokens": session.attempt.words.lattice.tokens,
        "diagnostics": session.attempt.diagnostics,
        "summary": status.to_string(),
    });
    if status.has_reading() {
        let readings = session.readings(query, &runner);
        view["readings"] = readings.map_err(|limit| format!("{status}, but {limit}"))?;
    } else if !status.is_undecided() {
        let causes = why::failure(&runner, &session.attempt, &runner.budget());
        view["causes"] = causes_json(&causes.map_err(|cause| format!("{status}, but {cause}"))?);
    }
    Ok(view)
}

impl Session {
    fn readings(&mut self, query: &Query, runner: &Runner) -> Result<Value, LimitHit> {
        let Ok(crate::Parse(whole)) = &self.attempt.result else {
            return Ok(Value::Null);
        };
        let budget = runner.budget();
        let ambiguity = match &mut self.ambiguity {
            Some(ambiguity) => ambiguity,
            unset => unset.insert(Ambiguity::new(
                whole,
                &whole.usage(&budget)?,
                &runner.grammar.compiled,
                &budget,
            )?),
        };
        let choices = query
            .choices
            .iter()
            .filter(|_| query.edition == self.edition);
        let (mut chosen, mut bans) = (Vec::new(), Vec::new());
        for &(question, answer) in std::collections::BTreeSet::from_iter(choices) {
            if let Some(sites) = ambiguity.bans(question, answer) {
                bans.extend(sites);
                let (subject, answers) = (
                    &ambiguity.questions[question].subject,
                    &ambiguity.questions[question].answers,
                );
                chosen.push(json!({"choice": [question, answer], "subject": subject, "label": answers[answer].label}));
            }
        }
        let narrowed = (!bans.is_empty())
            .then(|| whole.without(&bans, &budget))
            .transpose()?;
        let parse = narrowed.as_ref().unwrap_or(whole);
        let divisions = ambiguity.divisions(parse, &parse.usage(&budget)?);
        let count = parse.count();
        let total = &count.optimal + &count.suboptimal;
        let number = query.reading.clone().min(total.clone()).max(1u8.into());
        Ok(json!({
            "summary": Status::of(parse).to_string(),
            "total": total.to_string(),
            "chosen": chosen,
            "questions": Value::from_iter(divisions.iter().map(question)),
            "shown": reading(parse, &number, runner)?,
        }))
    }
}

fn question(
    Division {
        index,
        question,
        counts,
    }: &Division,
) -> Value {
    let answers = counts.iter().map(|(answer, count)| {
        json!({"choice": [index, answer], "label": question.answers[*answer].label, "count": count.to_string()})
    });
    json!({
        "topic": question.topic.name(),
        "subject": question.subject,
        "tokens": [question.tokens.start, question.tokens.end],
        "answers": Value::from_iter(answers),
    })
}

fn reading(parse: &Parse, number: &BigUint, runner: &Runner) -> Result<Value, LimitHit> {
    let Some(reading) = parse.reading(&(number - 1u8))? else {
        return Ok(Value::Null);
    };
    let root = reading.tree.first().and_then(|root| root.value);
    let has_matrix = root.is_some_and(|root| has_parts(&reading.structure[root]));
    Ok(json!({
        "number": number.to_string(),
        "suboptimal": *number > parse.count().optimal,
        "marks": Value::from_iter(reading.marks.iter().map(|mark| mark.as_str())),
        "probability": reading.probability.map(|probability| probability.to_string()),
        "tree": tree_svg(&reading, runner.grammar.features()),
        "matrix": has_matrix.then(|| matrix_svg(&reading)),
    }))
}
