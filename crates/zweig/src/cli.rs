//! The command line: one module for each command.

mod batch;
mod check;
mod completions;
mod diff;
mod new;
mod options;
mod parse;
mod progress;
mod serve;
mod streams;
mod suites;
mod test;
mod unify;
mod why;

use std::process::ExitCode;
use std::{fmt, io};

use clap::{ArgAction, Parser, Subcommand};
use tracing::Level;

const EXAMPLES: &str = "\
Examples:
  zweig parse german \"Kinder spielen eine Rolle im Theater.\"
  zweig parse --count grammar.fcfg < sentences.txt
  zweig why german \"Kinder spielt.\"
  zweig new demo
  zweig test demo/grammar.lfg demo/suite.txt

Exit status: 0 for yes, 1 for no, 2 for an error or a limit.";

/// Parses sentences with LFG grammars in XLE's notation, and with NLTK's grammars.
#[derive(Parser)]
#[command(name = "zweig", version, after_help = EXAMPLES)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
    /// Log what is done, to standard error; twice for more
    #[arg(short, long, global = true, action = ArgAction::Count, display_order = 100)]
    verbose: u8,
}

#[derive(Subcommand)]
enum Command {
    /// Count and show the readings of sentences
    Parse(parse::Arguments),
    /// Check a grammar against suites of sentences
    Test(test::Arguments),
    /// Show what two grammars make differently of the same suites
    Diff(diff::Arguments),
    /// Explain why a sentence has no reading, or several
    Why(why::Arguments),
    /// Open a workbench for the grammar in a browser
    Serve(serve::Arguments),
    /// Find mistakes in a grammar
    Check(check::Arguments),
    /// Write a small grammar with a suite, to start from
    New(new::Arguments),
    /// Solve a feature term, by any of five methods
    Unify(unify::Arguments),
    /// Print a completion script for a shell
    Completions(completions::Arguments),
}

/// What a command found. The worst answer of a batch is its exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Answer {
    Yes = 0,
    No = 1,
    Undecided = 2,
}

impl Answer {
    fn new(is_yes: bool, is_undecided: bool) -> Self {
        match (is_undecided, is_yes) {
            (true, _) => Self::Undecided,
            (false, true) => Self::Yes,
            (false, false) => Self::No,
        }
    }
}

/// Why a command could not go on.
#[derive(Debug)]
enum Failure {
    /// The text for standard error.
    Message(String),
    /// Nobody reads the output any more, which is no fault.
    ClosedPipe,
}

impl Failure {
    fn new(cause: impl fmt::Display) -> Self {
        Self::Message(format!("error: {cause}"))
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::new(error),
        }
    }
}

impl From<crate::LoadError> for Failure {
    fn from(error: crate::LoadError) -> Self {
        Self::Message(error.to_string())
    }
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let CommandLine { command, verbose } = CommandLine::parse();
    start_logging(verbose);
    let answer = match command {
        Command::Parse(arguments) => parse::run(arguments),
        Command::Test(arguments) => test::run(arguments),
        Command::Diff(arguments) => diff::run(arguments),
        Command::Why(arguments) => why::run(arguments),
        Command::Serve(arguments) => serve::run(arguments),
        Command::Check(arguments) => check::run(arguments),
        Command::New(arguments) => new::run(arguments),
        Command::Unify(arguments) => unify::run(arguments),
        Command::Completions(arguments) => completions::run(arguments),
    };
    ExitCode::from(match answer {
        Ok(answer) => answer as u8,
        Err(Failure::ClosedPipe) => Answer::Yes as u8,
        Err(Failure::Message(text)) => {
            streams::complain(&format!("{}\n", text.trim_end()));
            Answer::Undecided as u8
        }
    })
}

fn start_logging(verbose: u8) {
    let level = match verbose {
        0 => return,
        1 => Level::DEBUG,
        _ => Level::TRACE,
    };
    tracing_subscriber::fmt()
        .with_max_level(level)
        .with_timer(tracing_subscriber::fmt::time::uptime())
        .with_writer(io::stderr)
        .log_internal_errors(false)
        .init();
}
