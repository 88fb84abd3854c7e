//! `zweig test`.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use zweig_suite::{Report, Snapshot, SnapshotCheck, Verdict};

use super::batch::Threads;
use super::options::{GrammarOptions, SentenceOptions};
use super::suites::{read_suites, run_items};
use super::{Answer, Failure, streams};
use crate::runner::{Attempt, Runner};

const EXAMPLES: &str = "\
Examples:
  zweig test grammar.lfg agreement.txt questions.txt
  zweig test grammar.lfg suite.txt --snapshots forests --update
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
    /// Also compare each forest with its snapshot in this folder
    #[arg(long, value_name = "DIR")]
    snapshots: Option<PathBuf>,
    /// Write the snapshots that are missing or differ
    #[arg(long, requires = "snapshots")]
    update: bool,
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
    let runner = arguments.parsing.runner(&grammar)?;
    let suites = read_suites(&arguments.suites, &grammar)?;
    if let Some(folder) = &arguments.snapshots {
        arguments.prepare(folder)?;
    }
    let written = AtomicUsize::new(0);
    let verdicts = run_items(
        &suites,
        &arguments.threads,
        |suite, item| {
            let mut attempt = runner.attempt(&item.sentence);
            let snapshot = arguments.check(&item.sentence, &mut attempt, &runner, &written)?;
            let verdict = Verdict {
                suite,
                item,
                status: attempt.status(),
                snapshot,
            };
            Ok((verdict, attempt.diagnostics))
        },
        |_| Ok(()),
    )?;
    if arguments.update {
        streams::complain(&format!("snapshots written: {}\n", written.into_inner()));
    }
    let report = Report { verdicts };
    streams::print(&match arguments.format {
        FormatName::Text => report.text(),
        FormatName::Json => report.json(),
        FormatName::Junit => report.junit(),
    })?;
    Ok(Answer::new(report.passed(), report.is_undecided()))
}

impl Arguments {
    fn prepare(&self, folder: &Path) -> Result<(), Failure> {
        let name = folder.display();
        if self.update {
            let created = std::fs::create_dir_all(folder);
            created.map_err(|cause| Failure::new(format!("cannot create {name}: {cause}")))?;
        } else if !folder.is_dir() {
            return Err(Failure::new(format!(
                "there is no folder {name}; --update creates it"
            )));
        }
        Ok(())
    }

    /// Compares or updates the sentence's snapshot. If a limit is reached, the attempt says so.
    fn check(
        &self,
        sentence: &str,
        attempt: &mut Attempt,
        runner: &Runner,
        written: &AtomicUsize,
    ) -> Result<SnapshotCheck, Failure> {
        let (Some(folder), false) = (&self.snapshots, attempt.status().is_undecided()) else {
            return Ok(SnapshotCheck::Same);
        };
        let parse = attempt.result.as_ref().ok().map(|parse| &parse.0);
        let (rules, budget) = (&runner.grammar.compiled.rules, &attempt.budget);
        let checked = match Snapshot::new(sentence, parse, rules, budget) {
            Ok(snapshot) => {
                let path = snapshot.path(folder);
                let failure = |cause| Failure::new(format!("{}: {cause}", path.display()));
                let checked = snapshot.check(folder, budget).map_err(failure)?;
                if self.update && checked != Ok(SnapshotCheck::Same) {
                    snapshot.save(folder).map_err(failure)?;
                    written.fetch_add(1, Ordering::Relaxed);
                    return Ok(SnapshotCheck::Same);
                }
                checked
            }
            Err(limit) => Err(limit),
        };
        Ok(checked.unwrap_or_else(|limit| {
            attempt.result = Err(limit.into());
            SnapshotCheck::Same
        }))
    }
}
