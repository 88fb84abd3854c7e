//! `zweig test`.

use std::path::PathBuf;

use zweig_suite::{Report, SnapshotCheck, Suite, Verdict};

use super::batch::Threads;
use super::options::{GrammarOptions, SentenceOptions};
use super::progress::Progress;
use super::runner::{Complaints, Runner};
use super::{Answer, Failure, streams};
use crate::Grammar;

const EXAMPLES: &str = "\
Examples:
  zweig test grammar.lfg agreement.txt questions.txt
  zweig test grammar.lfg suite.txt --format junit > results.xml

A suite has one item a line:
  Kinder spielen.      at least one reading
  *Kinder spielt.      none
  2: Sie sieht sie.    exactly two
  NP: die Kinder       parsed as this category";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// Lists of sentences, XLE's testfiles, or [incr tsdb()] profiles
    #[arg(value_name = "SUITE", required = true)]
    suites: Vec<PathBuf>,
    /// The form of the report
    #[arg(short, long, value_enum, default_value_t)]
    format: FormatName,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    parsing: SentenceOptions,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum FormatName {
    #[default]
    Text,
    Json,
    Junit,
}

pub fn run(arguments: Arguments) -> Result<Answer, Failure> {
    let grammar = arguments.grammar.load()?;
    let runner = Runner::new(&grammar, &arguments.parsing)?;
    let suites = read_suites(&arguments.suites, &grammar)?;
    let items = suites
        .iter()
        .flat_map(|suite| suite.items.iter().map(move |item| (suite, item)));
    let mut progress = Progress::new(items.clone().count());
    let (mut report, mut complaints) = (Report::default(), Complaints::default());
    arguments.threads.map_in_order(
        items,
        |(suite, item)| {
            let attempt = runner.attempt(&item.sentence);
            let verdict = Verdict {
                suite,
                item,
                status: attempt.status(),
                snapshot: SnapshotCheck::Same,
            };
            (verdict, attempt.diagnostics)
        },
        |(verdict, diagnostics)| {
            complaints.report(diagnostics);
            report.verdicts.push(verdict);
            progress.advance();
            Ok(())
        },
    )?;
    drop(progress);
    streams::print(&match arguments.format {
        FormatName::Text => report.text(),
        FormatName::Json => report.json(),
        FormatName::Junit => report.junit(),
    })?;
    Ok(Answer::new(report.passed(), report.is_undecided()))
}

/// Reads all suites before any is run, so that a bad one is reported at once.
pub(super) fn read_suites(paths: &[PathBuf], grammar: &Grammar) -> Result<Vec<Suite>, Failure> {
    let read = |path: &PathBuf| {
        let suite = Suite::read(path, grammar.compiled.encoding).map_err(Failure::new)?;
        if let Some(doubt) = &suite.warning {
            streams::complain(&format!("warning: {doubt}\n"));
        }
        Ok(suite)
    };
    paths.iter().map(read).collect()
}
