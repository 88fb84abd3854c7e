//! What one solver found, as text or JSON.

use std::collections::BTreeSet;

use num_bigint::BigUint;
use serde_json::{Value as Json, json};
use zweig_render::{JSON_VERSION, escape_terminal, structure_json, structure_text};
use zweig_solvers::{GoalType, Solution, SolveError, Solver, show_context};
use zweig_syntax::{SourceMap, Span};
use zweig_unify::{Budget, Cube, LimitHit, Structure, ValueId};

use crate::cli::Answer;

/// Roughly the bytes that a value of a reading takes, with its rendering.
const BYTES_PER_VALUE: usize = 512;
/// The characters of a disjunction's source that stand beside its number.
const EXCERPT_LENGTH: usize = 48;

/// What a report is to hold, besides the verdict.
#[derive(Default)]
pub struct Contents {
    pub count: bool,
    pub packed: bool,
    /// From 1.
    pub first_reading: BigUint,
    pub readings: u64,
    pub nogoods: bool,
    pub clusters: bool,
    pub border: bool,
}

/// After an error, it holds what was found until then.
#[derive(Default)]
pub struct Report {
    pub solver: Solver,
    pub error: Option<SolveError>,
    pub is_consistent: Option<bool>,
    pub count: Option<BigUint>,
    pub size: Option<usize>,
    pub work: Option<u64>,
    packed: Option<String>,
    readings: Vec<(BigUint, Structure)>,
    /// The nogoods and the border, with their names.
    contexts: Vec<(&'static str, Vec<Cube>)>,
    clusters: Option<Vec<Vec<usize>>>,
    /// The disjunctions that the report mentions, and where they were written.
    disjunctions: Vec<(usize, Span)>,
}

impl Report {
    pub fn new(
        solver: Solver,
        solution: Result<Solution, SolveError>,
        contents: &Contents,
        budget: &Budget,
    ) -> Self {
        let mut report = Self {
            solver,
            ..Self::default()
        };
        let filled = solution.and_then(|solution| Ok(report.fill(&solution, contents, budget)?));
        report.error = filled.err();
        report
    }

    fn fill(
        &mut self,
        solution: &Solution,
        contents: &Contents,
        budget: &Budget,
    ) -> Result<(), LimitHit> {
        (self.size, self.work) = (Some(solution.size()), Some(solution.work()));
        self.is_consistent = solution.is_consistent();
        if contents.count {
            self.count = Some(solution.count(budget)?);
            self.is_consistent = Some(self.count != Some(BigUint::ZERO));
        }
        if contents.packed {
            self.packed = Some(solution.packed(budget)?);
        }
        self.readings = unpack(solution, contents, budget)?;
        let goal = solution.goal_type();
        goal.map_or(Ok(()), |goal| self.list_contexts(goal, contents, budget))
    }

    fn list_contexts(
        &mut self,
        goal: &GoalType,
        contents: &Contents,
        budget: &Budget,
    ) -> Result<(), LimitHit> {
        let made = goal.as_type();
        if contents.nogoods {
            self.contexts.push(("nogoods", made.nogoods(budget)?));
        }
        if contents.border {
            self.contexts.push(("border", made.border(budget)?));
        }
        self.clusters = contents.clusters.then(|| made.clusters().to_vec());
        let choices = self.contexts.iter().flat_map(|list| &list.1).flatten();
        let mut mentioned: BTreeSet<usize> = choices.map(|choice| choice.0).collect();
        mentioned.extend(self.clusters.iter().flatten().flatten());
        let places = goal.disjunctions().iter().copied().enumerate();
        let is_shown = |(number, _): &(usize, Span)| contents.packed || mentioned.contains(number);
        self.disjunctions = places.filter(is_shown).collect();
        Ok(())
    }

    pub fn answer(&self) -> Answer {
        Answer::new(
            self.is_consistent == Some(true),
            self.is_consistent.is_none(),
        )
    }

    pub fn status(&self) -> &'static str {
        match (&self.error, self.is_consistent) {
            (Some(SolveError::Unsupported(..)), _) => "unsupported",
            (Some(_), _) => "limit",
            (None, Some(true)) => "consistent",
            (None, Some(false)) => "inconsistent",
            (None, None) => "undecided",
        }
    }

    pub fn count_line(&self) -> String {
        match (&self.count, self.status()) {
            (Some(count), _) => format!("{count}\n"),
            (None, "limit") => "?\n".into(),
            (None, _) => String::new(),
        }
    }

    fn headline(&self) -> Option<String> {
        Some(match (self.is_consistent, &self.count) {
            (Some(false), _) => "inconsistent: no reading".into(),
            (_, Some(count)) if *count == 1u8.into() => "consistent: 1 reading".into(),
            (_, Some(count)) => format!("consistent: {count} readings"),
            (Some(true), None) => "consistent".into(),
            (None, None) if self.error.is_some() => return None,
            (None, None) => "undecided: step 2 found no inconsistency".into(),
        })
    }

    pub fn text(&self, sources: &SourceMap) -> String {
        let mut blocks = Vec::from_iter(self.headline().map(|line| line + "\n"));
        blocks.extend(self.packed.iter().map(|packed| {
            packed
                .lines()
                .map(|line| escape_terminal(line) + "\n")
                .collect()
        }));
        for (number, reading) in &self.readings {
            blocks.push(format!(
                "reading {number}\n{}",
                structure_text(reading, ValueId(0))
            ));
        }
        for (title, contexts) in &self.contexts {
            blocks.push(list(
                title,
                contexts.iter().map(|c| show_context(c).to_string()),
            ));
        }
        let names =
            |cluster: &Vec<usize>| Vec::from_iter(cluster.iter().map(|&d| name(d))).join(" ");
        blocks.extend(
            self.clusters
                .iter()
                .map(|all| list("clusters", all.iter().map(names))),
        );
        if !self.disjunctions.is_empty() {
            let place = |&(number, span): &(usize, Span)| {
                format!(
                    "{}  {}  {}",
                    name(number),
                    sources.location(span),
                    excerpt(sources, span)
                )
            };
            blocks.push(list("disjunctions", self.disjunctions.iter().map(place)));
        }
        blocks.join("\n")
    }

    pub fn json(&self, sources: &SourceMap) -> Json {
        let mut object = json!({
            "version": JSON_VERSION,
            "solver": self.solver.name(),
            "status": self.status(),
            "readings": self.count.as_ref().map(BigUint::to_string),
            "size": self.size,
            "work": self.work,
        });
        let analyses = self.readings.iter().map(|(number, reading)| {
            json!({"number": number.to_string(), "values": structure_json(reading, ValueId(0))})
        });
        let places = self.disjunctions.iter().map(|&(number, span)| {
            let place = sources.location(span);
            (
                name(number),
                json!({"line": place.line, "column": place.column}),
            )
        });
        let names = |cluster: &Vec<usize>| Json::from_iter(cluster.iter().map(|&d| name(d)));
        let optional = [
            (
                "message",
                self.error.as_ref().map(|error| json!(error.to_string())),
            ),
            ("packed", self.packed.as_ref().map(|packed| json!(packed))),
            (
                "analyses",
                (!self.readings.is_empty()).then(|| analyses.collect()),
            ),
            (
                "clusters",
                self.clusters
                    .as_ref()
                    .map(|all| all.iter().map(names).collect()),
            ),
            (
                "disjunctions",
                (!self.disjunctions.is_empty()).then(|| places.collect()),
            ),
        ];
        for (field, value) in optional
            .into_iter()
            .filter_map(|(field, value)| Some((field, value?)))
        {
            object[field] = value;
        }
        for (field, contexts) in &self.contexts {
            let choices =
                |context: &Cube| Json::from_iter(context.iter().map(|&(d, b)| (name(d), b + 1)));
            object[field] = contexts.iter().map(choices).collect();
        }
        object
    }
}

fn unpack(
    solution: &Solution,
    contents: &Contents,
    budget: &Budget,
) -> Result<Vec<(BigUint, Structure)>, LimitHit> {
    let (mut readings, mut bytes) = (Vec::new(), 0);
    for number in (0..contents.readings).map(|offset| &contents.first_reading + offset) {
        let Some(reading) = solution.reading(&(&number - 1u8), budget)? else {
            break;
        };
        bytes += reading.values.len() * BYTES_PER_VALUE;
        budget.check(bytes)?;
        readings.push((number, reading));
    }
    Ok(readings)
}

fn name(disjunction: usize) -> String {
    format!("d{}", disjunction + 1)
}

fn list(title: &str, lines: impl Iterator<Item = String>) -> String {
    let lines: String = lines
        .map(|line| format!("  {}\n", escape_terminal(&line)))
        .collect();
    let none = if lines.is_empty() { " none" } else { "" };
    format!("{title}:{none}\n{lines}")
}

/// The start of the text under `span`, on one line.
fn excerpt(sources: &SourceMap, span: Span) -> String {
    let words = sources.excerpt(span).split_whitespace();
    let mut characters = words
        .flat_map(|word| " ".chars().chain(word.chars()))
        .skip(1);
    let mut start: String = characters.by_ref().take(EXCERPT_LENGTH).collect();
    start.extend(characters.next().map(|_| '…'));
    start
}
