//! `zweig diff`.

use std::path::PathBuf;

use zweig_suite::{Analysis, Comparison, Contrast, Item, Side, Suite};
use zweig_unify::{Budget, LimitHit};

use super::batch::Threads;
use super::options::{LoadingOptions, ReportFormat, SentenceOptions};
use super::suites::{read_suites, run_items};
use super::{Answer, Failure, streams};
use crate::Parse;
use crate::runner::{Attempt, Runner};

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
    let is_json = matches!(arguments.format, ReportFormat::Json);
    let work = |suite, item| {
        let (mut contrast, diagnostics) = contrast(suite, item, &runners, max_readings);
        // It may have to wait for its turn.
        if !is_json {
            contrast.abridge();
        }
        Ok((contrast, diagnostics))
    };
    let deliver = |contrast: &mut Contrast| {
        if is_json {
            streams::print_parts(contrast.json())?;
            contrast.abridge();
        }
        Ok(())
    };
    let contrasts = run_items(&suites, &arguments.threads, work, deliver)?;
    let comparison = Comparison {
        grammars: [&arguments.old, &arguments.new].map(|path| path.display().to_string()),
        max_readings,
        contrasts,
    };
    streams::print(&match arguments.format {
        ReportFormat::Text => comparison.text(),
        ReportFormat::Json => comparison.json_summary(),
    })?;
    Ok(Answer::new(comparison.is_same(), comparison.is_undecided()))
}

/// One budget covers both parses and their comparison.
fn contrast<'a>(
    suite: &'a Suite,
    item: &'a Item,
    runners: &[Runner; 2],
    max_readings: usize,
) -> (Contrast<'a>, Vec<String>) {
    let budget = runners[0].budget();
    let old = runners[0].attempt_within(&item.sentence, budget);
    let new = runners[1].attempt_within(&item.sentence, old.budget);
    let sides = [side(&old), side(&new)];
    let needs_analyses = Contrast::needs_analyses(&sides);
    let mut contrast = Contrast::new(suite, item, sides);
    if let (true, Ok(Parse(old)), Ok(Parse(new))) = (needs_analyses, old.result, new.result) {
        let compared = analyses([old, new], runners, max_readings, &budget).and_then(|analyses| {
            contrast
                .compare(analyses, &budget)
                .map_err(|limit| (1, limit))
        });
        if let Err((side, limit)) = compared {
            contrast.stop(side, limit);
        }
    }
    (contrast, [old.diagnostics, new.diagnostics].concat())
}

/// Each parse is freed when it has been analysed. A limit comes with its side.
fn analyses(
    [old, new]: [zweig_chart::Parse; 2],
    runners: &[Runner; 2],
    max_readings: usize,
    budget: &Budget,
) -> Result<[Analysis; 2], (usize, LimitHit)> {
    let analyse = |side: usize, parse: zweig_chart::Parse, other_side: usize| {
        let (rules, held) = (
            &runners[side].grammar.compiled.rules,
            parse.bytes() + other_side,
        );
        Analysis::new(&parse, rules, max_readings, &budget.holding(held))
            .map_err(|limit| (side, limit))
    };
    let old = analyse(0, old, new.bytes())?;
    let new = analyse(1, new, old.bytes())?;
    Ok([old, new])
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
