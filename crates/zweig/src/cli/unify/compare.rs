//! `--compare`: every solver on one term, each under the limits.

use std::time::Instant;

use zweig_solvers::{Problem, SolveError, Solver};
use zweig_syntax::SourceMap;
use zweig_unify::Budget;

use super::report::{Contents, Report};
use super::{Arguments, Format};
use crate::cli::{Answer, Failure, streams};

pub fn run(
    arguments: &Arguments,
    problem: &Problem,
    sources: &SourceMap,
) -> Result<Answer, Failure> {
    if arguments.format == Format::Text {
        streams::print(&row(
            ["solver", "result", "size", "work", "ms", "readings"].map(String::from)
        ))?;
    }
    let mut answers = Vec::new();
    for solver in Solver::ALL.map(|solver| arguments.adjusted(solver)) {
        let contents = Contents {
            count: solver != Solver::KasperApproximate,
            ..Contents::default()
        };
        let (budget, start) = (Budget::start(arguments.limits.limits()), Instant::now());
        let solution = solver.solve(problem, &budget);
        let milliseconds = start.elapsed().as_micros() as f64 / 1e3;
        let report = Report::new(solver, solution, &contents, &budget);
        streams::print(&match arguments.format {
            Format::Text => text(&report, milliseconds),
            Format::Json => {
                let mut object = report.json(sources);
                object["milliseconds"] = milliseconds.into();
                format!("{object}\n")
            }
        })?;
        answers.push(report.answer());
    }
    match [Answer::Yes, Answer::No].map(|answer| answers.contains(&answer)) {
        [true, true] => Err(Failure::new(
            "the solvers disagree, which is a fault in zweig",
        )),
        [false, false] => Err(Failure::new(
            "no solver reached a verdict within the limits",
        )),
        [is_yes, _] => Ok(Answer::new(is_yes, false)),
    }
}

fn text(report: &Report, milliseconds: f64) -> String {
    let cell = |value: Option<String>| value.unwrap_or("-".into());
    let last = match (&report.error, &report.count) {
        (Some(SolveError::Unsupported(construct, _)), _) => format!("- (the term has {construct})"),
        (Some(error), _) => format!("? ({error})"),
        (None, count) => cell(count.as_ref().map(ToString::to_string)),
    };
    row([
        report.solver.to_string(),
        report.status().into(),
        cell(report.size.map(|size| size.to_string())),
        cell(report.work.map(|work| work.to_string())),
        format!("{milliseconds:.2}"),
        last,
    ])
}

/// The count comes last, since it may have hundreds of digits.
fn row([solver, result, size, work, time, readings]: [String; 6]) -> String {
    format!("{solver:<8}  {result:<12}  {size:>9}  {work:>11}  {time:>9}  {readings}\n")
}
