//! `zweig diff`.

use std::path::PathBuf;

use zweig_suite::{Analysis, Comparison, Contrast, Item, Side, Suite};

use super::batch::Threads;
use super::options::{LoadingOptions, ReportFormat, SentenceOptions};
use super::suites::{read_suites, run_items};
use super::{Answer, Failure, streams};
use crate::runner::{Attempt, Runner};
use crate::{Parse, ParseError};

const EXAMPLES: &str = "\
Examples:
  zweig diff old/grammar.lfg new/grammar.lfg suite.txt
  zweig diff german my-variant.lfg word-order.txt --format json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The grammar to compare with: a file, `german` or `english`
    old: PathBuf,
    /// The changed grammar
    new: PathBuf,
    /// Lists of sentences, XLE's testfiles, or [incr tsdb()] profiles
    #[arg(value_name = "SUITE", required = true)]
    suites: Vec<PathBuf>,
    /// The form of the report
    #[arg(short, long, value_enum, default_value_t)]
    format: ReportFormat,
    /// Above this many readings, compare fingerprints of the packed forests
    #[arg(long, value_name = "N", default_value_t = 200)]
    max_readings: usize,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    parsing: SentenceOptions,
    #[command(flatten)]
    loading: LoadingOptions,
}

pub fn run(arguments: Arguments) -> Result<Answer, Failure> {
    let old = arguments.loading.load(&arguments.old)?;
    let new = arguments.loading.load(&arguments.new)?;
    let runners = [
        arguments.parsing.runner(&old)?,
        arguments.parsing.runner(&new)?,
    ];
    let suites = read_suites(&arguments.suites, &old)?;
    let max_readings = arguments.max_readings;
    let contrasts = run_items(&suites, &arguments.threads, |suite, item| {
        Ok(contrast(suite, item, &runners, max_readings))
    })?;
    let comparison = Comparison {
        grammars: [&arguments.old, &arguments.new].map(|path| path.display().to_string()),
        max_readings,
        contrasts,
    };
    streams::print(&match arguments.format {
        ReportFormat::Text => comparison.text(),
        ReportFormat::Json => comparison.json(),
    })?;
    Ok(Answer::new(comparison.is_same(), comparison.is_undecided()))
}

fn contrast<'a>(
    suite: &'a Suite,
    item: &'a Item,
    runners: &[Runner; 2],
    max_readings: usize,
) -> (Contrast<'a>, Vec<String>) {
    let mut attempts = runners
        .each_ref()
        .map(|runner| runner.attempt(&item.sentence));
    let mut analyses = Vec::new();
    if Contrast::needs_analyses(&attempts.each_ref().map(side)) {
        for (attempt, runner) in attempts.iter_mut().zip(runners) {
            let Ok(Parse(parse)) = &attempt.result else {
                continue;
            };
            let rules = &runner.grammar.compiled.rules;
            match Analysis::new(parse, rules, max_readings, &runner.budget()) {
                Ok(analysis) => analyses.push(analysis),
                Err(limit) => attempt.result = Err(ParseError::Limit(limit)),
            }
        }
    }
    let sides = attempts.each_ref().map(side);
    let diagnostics = attempts.map(|attempt| attempt.diagnostics).concat();
    (
        Contrast::new(suite, item, sides, analyses.try_into().ok()),
        diagnostics,
    )
}

fn side(attempt: &Attempt) -> Side {
    Side {
        status: attempt.status(),
        stats: attempt
            .result
            .as_ref()
            .map(Parse::stats)
            .unwrap_or_default(),
    }
}
