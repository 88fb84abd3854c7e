//! `zweig parse`.

use std::ffi::OsString;
use std::io::{self, BufReader, IsTerminal};
use std::mem::ManuallyDrop;

use num_bigint::BigUint;
use zweig_chart::pack_readings;
use zweig_lfg::packed::PackedAnalysis;
use zweig_render::{Document, Format, Fragment, Outcome, Status, escape_terminal};
use zweig_syntax::{Decoded, Diagnostic, Encoding, Lines, decode};
use zweig_unify::{Budget, LimitHit};

use super::batch::Threads;
use super::options::{GrammarOptions, SentenceOptions};
use super::streams::Complaints;
use super::{Answer, Failure, streams};
use crate::runner::{Attempt, Runner};
use crate::{Parse, Reading, Stats};

const EXAMPLES: &str = "\
Examples:
  zweig parse german \"Kinder spielen eine Rolle im Theater.\"
  zweig parse english --root NP --reading 1 \"the old dog\"
  zweig parse english --packed \"She saw the man with the telescope.\"
  zweig parse --count grammar.fcfg < sentences.txt
  zweig parse --format svg english \"Dogs bark.\" > tree.svg";

/// How many readings are shown unless a flag says otherwise.
const USUALLY_SHOWN: u64 = 3;
/// How many are packed where they must be listed for that.
const USUALLY_PACKED: u64 = 1_000;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// The sentences [default: the lines of standard input]
    #[arg(value_name = "SENTENCE")]
    sentences: Vec<OsString>,
    /// Print only the number of readings, one line for each sentence
    #[arg(short, long, conflicts_with_all = ["reading", "show"])]
    count: bool,
    /// The form of the output
    #[arg(short, long, value_enum, default_value_t)]
    format: FormatName,
    /// Show the reading with this number, from 1
    #[arg(short, long, value_name = "K", value_parser = reading_number)]
    reading: Option<BigUint>,
    /// Show this many readings, or `all` [default: 3 optimal ones]
    #[arg(short = 'n', long, value_name = "N", value_parser = amount)]
    show: Option<u64>,
    /// Show the optimal readings as one f-structure with choices
    #[arg(long, conflicts_with = "count")]
    packed: bool,
    /// Show the stems and tags inside the words of a tree
    #[arg(long, conflicts_with = "count")]
    sublexical: bool,
    /// Report edges, own and shared nodes, nogoods and clusters
    #[arg(long)]
    stats: bool,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    parsing: SentenceOptions,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum FormatName {
    #[default]
    Text,
    Json,
    Svg,
    Html,
    Latex,
    Dot,
    Brackets,
    Prolog,
}

pub(super) fn reading_number(text: &str) -> Result<BigUint, &'static str> {
    let number = text.parse().ok().filter(|number| *number != BigUint::ZERO);
    number.ok_or("expected a whole number, from 1")
}

pub(super) fn amount(text: &str) -> Result<u64, &'static str> {
    match text {
        "all" => Ok(u64::MAX),
        _ => text.parse().or(Err("expected a whole number or `all`")),
    }
}

/// A sentence as it was read, with its number in the input.
type Input = (usize, Result<Decoded, Diagnostic>);

/// All that is written about one sentence.
struct Output {
    fragment: Fragment,
    answer: Answer,
    diagnostics: Vec<String>,
    messages: String,
    deserves_why: bool,
}

pub fn run(arguments: Arguments) -> Result<Answer, Failure> {
    let format = arguments.format()?;
    // The process ends with this function, and so frees it sooner.
    let grammar = ManuallyDrop::new(arguments.grammar.load()?);
    let runner = arguments.parsing.runner(&grammar)?;
    let mut document = Document::begin(format, io::BufWriter::new(io::stdout()))?;
    let (mut answer, mut has_hinted) = (Answer::Yes, arguments.count);
    let mut complaints = Complaints::default();
    let deliver = |output: Output| {
        answer = answer.max(output.answer);
        document.add(output.fragment)?;
        document.flush()?;
        complaints.report(output.diagnostics);
        streams::complain(&output.messages);
        if output.deserves_why && !std::mem::replace(&mut has_hinted, true) {
            let grammar = arguments.grammar.grammar.display();
            streams::complain(&format!(
                "note: `zweig why {grammar} SENTENCE` explains why there is no reading\n"
            ));
        }
        Ok(())
    };
    let inputs = arguments.inputs(grammar.compiled.encoding);
    let work = |input| arguments.process(input, &runner, format);
    let written = arguments.threads.map_in_order(inputs, work, deliver);
    match written.and_then(|()| Ok(document.finish()?)) {
        Ok(()) | Err(Failure::ClosedPipe) => Ok(answer),
        Err(failure) => Err(failure),
    }
}

impl Arguments {
    fn format(&self) -> Result<Format, Failure> {
        Ok(match self.format {
            FormatName::Text if self.count => Format::Count,
            FormatName::Json => Format::Json,
            _ if self.count => return Err(Failure::new("--count prints only text or JSON")),
            FormatName::Text => Format::Text {
                styled: streams::is_styled(),
            },
            FormatName::Prolog => Format::Prolog,
            _ if self.packed => {
                return Err(Failure::new("--packed prints only text, JSON or Prolog"));
            }
            FormatName::Svg => Format::Svg,
            FormatName::Html => Format::Html,
            FormatName::Latex => Format::Latex,
            FormatName::Dot => Format::Dot,
            FormatName::Brackets => Format::Brackets,
        })
    }

    fn inputs(&self, encoding: Option<Encoding>) -> Box<dyn Iterator<Item = Input> + Send + '_> {
        if !self.sentences.is_empty() {
            let sentences = self.sentences.iter();
            let decoded = sentences.map(move |text| decode(text.as_encoded_bytes(), encoding));
            return Box::new((1..).zip(decoded));
        }
        if io::stdin().is_terminal() {
            streams::complain("Type one sentence a line. End with Ctrl-D.\n");
        }
        let is_blank = |line: &Decoded| line.text.trim().is_empty();
        let lines = (1..).zip(Lines::new(BufReader::new(io::stdin()), encoding));
        Box::new(lines.filter(move |(_, line)| !line.as_ref().is_ok_and(is_blank)))
    }

    fn process(&self, (number, input): Input, runner: &Runner, format: Format) -> Output {
        let mut outcome = Outcome {
            sentence: String::new(),
            status: Status::Error(String::new()),
            readings: Vec::new(),
            packed: None,
            features: runner.grammar.features(),
            stats: Vec::new(),
        };
        let (mut diagnostics, mut remarks) = (Vec::new(), Vec::new());
        let mut budget = runner.budget();
        match input {
            Err(error) => outcome.status = Status::Error(error.message),
            Ok(Decoded { text, warning, .. }) => {
                remarks.extend(warning.map(|doubt| ("warning", doubt.message)));
                outcome.sentence = text.trim().into();
                let attempt = runner.attempt_within(&outcome.sentence, budget);
                self.fill(&mut outcome, &attempt);
                budget = attempt.budget.holding(held(&outcome));
                diagnostics = attempt.diagnostics;
            }
        }
        let fragment = format.render(&mut outcome, &budget);
        let fault = self.fault(&outcome);
        let is_undecided = fault.as_ref().is_some_and(|fault| fault.0 == "error");
        let answer = Answer::new(outcome.status.has_reading(), is_undecided);
        remarks.extend(fault);
        if !outcome.stats.is_empty() && format != Format::Json {
            let stats = outcome.stats.iter();
            let stats = stats.map(|(name, value)| format!("{} {value}", name.replace('_', " ")));
            remarks.push(("stats", stats.collect::<Vec<_>>().join(", ")));
        }
        let unit = self.sentences.first().map_or("line", |_| "sentence");
        let message = |(kind, text): &(&str, String)| {
            format!("{kind}: {unit} {number}: {}\n", escape_terminal(text))
        };
        Output {
            fragment,
            answer,
            diagnostics,
            messages: remarks.iter().map(message).collect(),
            deserves_why: answer == Answer::No,
        }
    }

    fn fill(&self, outcome: &mut Outcome, attempt: &Attempt) {
        outcome.status = attempt.status();
        let Ok(parse) = &attempt.result else { return };
        if self.stats {
            outcome.stats = named(parse.stats());
        }
        if self.is_packed() {
            match self.pack(parse, &attempt.budget) {
                Ok(packed) => outcome.packed = packed,
                Err(limit) => outcome.stop("packing", limit),
            }
            return;
        }
        let mut bytes = 0;
        let within_budget = |chosen: Result<(BigUint, Reading), LimitHit>| {
            let (number, reading) = chosen?;
            bytes += footprint(&reading);
            attempt.budget.check(bytes).map(|()| (number, reading))
        };
        match self.chosen(parse).map(within_budget).collect() {
            Ok(readings) => outcome.readings = readings,
            Err(limit) => outcome.stop("unpacking", limit),
        }
    }

    fn pack(&self, parse: &Parse, budget: &Budget) -> Result<Option<PackedAnalysis>, LimitHit> {
        if self.packs_all()
            && let Some(all) = parse.0.packed_analysis(budget)?
        {
            return Ok(Some(all));
        }
        pack_readings(self.chosen(parse).map(|chosen| Ok(chosen?.1)), budget)
    }

    /// The readings to show, with their numbers.
    fn chosen(&self, parse: &Parse) -> impl Iterator<Item = Result<(BigUint, Reading), LimitHit>> {
        let optimal = parse.count().optimal.try_into().unwrap_or(u64::MAX);
        let amount = match self.show {
            Some(amount) => amount,
            None if self.count => 0,
            None if self.reading.is_some() => 1,
            None if self.packs_all() => USUALLY_PACKED.min(optimal),
            None => USUALLY_SHOWN.min(optimal),
        };
        let first = self.reading.clone().unwrap_or(1u8.into());
        (0..amount).map_while(move |offset| {
            let number = &first + offset;
            let reading = match self.sublexical && !self.is_packed() {
                true => parse.sublexical_reading(&(&number - 1u8)),
                false => parse.reading(&(&number - 1u8)),
            };
            Some(reading.transpose()?.map(|reading| (number, reading)))
        })
    }

    fn is_packed(&self) -> bool {
        self.packed || self.format == FormatName::Prolog
    }

    fn packs_all(&self) -> bool {
        self.is_packed() && self.show.is_none() && self.reading.is_none()
    }

    /// What standard error says of the outcome, and how grave that is.
    fn fault(&self, outcome: &Outcome) -> Option<(&'static str, String)> {
        let status = &outcome.status;
        match status {
            Status::Limit(_) | Status::Error(_) => Some(("error", status.to_string())),
            Status::UnknownWords(_) => Some(("warning", status.to_string())),
            Status::Counted { optimal, .. }
                if self.packs_all()
                    && outcome
                        .packed
                        .as_ref()
                        .is_some_and(|it| it.readings < *optimal) =>
            {
                let text =
                    format!("{USUALLY_PACKED} of {status} are exported; raise that with --show");
                Some(("warning", text))
            }
            Status::Counted {
                optimal,
                suboptimal,
                ..
            } => {
                let is_beyond = |k: &&BigUint| status.has_reading() && **k > optimal + suboptimal;
                let number = self.reading.as_ref().filter(is_beyond)?;
                Some((
                    "error",
                    format!("there is no reading {number}, only {status}"),
                ))
            }
        }
    }
}

fn named(stats: Stats) -> Vec<(&'static str, u64)> {
    let stats = [
        ("edges", stats.edges),
        ("unifications", stats.unifications),
        ("own_nodes", stats.own_nodes),
        ("shared_nodes", stats.shared_nodes),
        ("nogoods", stats.nogoods),
        ("clusters", stats.clusters),
        ("steps", stats.steps),
    ];
    stats.map(|(name, value)| (name, value as u64)).into()
}

/// Roughly the bytes that a reading takes.
fn footprint(reading: &Reading) -> usize {
    const BYTES_PER_NODE: usize = 256;
    (reading.tree.len() + reading.structure.values.len()) * BYTES_PER_NODE
}

fn held(outcome: &Outcome) -> usize {
    let readings = outcome
        .readings
        .iter()
        .map(|(_, reading)| footprint(reading));
    readings
        .chain(outcome.packed.as_ref().map(PackedAnalysis::bytes))
        .sum()
}
