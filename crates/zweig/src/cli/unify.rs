//! `zweig unify`.

mod compare;
mod input;
mod report;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use num_bigint::BigUint;
use serde_json::json;
use zweig_render::{JSON_VERSION, escape_terminal};
use zweig_solvers::{SolveError, Solver, Step};
use zweig_syntax::{Diagnostic, SourceMap};
use zweig_unify::Budget;

use self::input::Input;
use self::report::{Contents, Report};
use super::options::LimitOptions;
use super::{Answer, Failure, streams};

const EXAMPLES: &str = "\
Examples:
  zweig unify -e '[case: {nom | acc}] & [case: ~nom]' --show all
  zweig unify examples/kasper-figure-7.fs --solver kasper --trace
  zweig unify examples/boettcher-figure-9.fs --nogoods --border
  zweig unify examples/eisele-doerre-koffer.fs --compare

Exit status: 0 for consistent, 1 for inconsistent, 2 for an error, a limit or no verdict.";

const DETAILS: [&str; 5] = ["reading", "show", "nogoods", "clusters", "border"];

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The method of unification
    #[arg(short, long, value_parser = solver_names(), default_value_t)]
    solver: Solver,
    /// Stop `kasper` after step 2, which may leave consistency open
    #[arg(long)]
    approximate: bool,
    /// Print only the number of readings
    #[arg(short, long, conflicts_with_all = DETAILS)]
    count: bool,
    /// The form of the output
    #[arg(short, long, value_enum, default_value_t)]
    format: Format,
    /// Show the reading with this number, from 1, in place of the packed form
    #[arg(short, long, value_name = "K", value_parser = super::parse::reading_number)]
    reading: Option<BigUint>,
    /// Show this many readings, or `all`, in place of the packed form
    #[arg(short = 'n', long, value_name = "N", value_parser = super::parse::amount)]
    show: Option<u64>,
    /// Name each step, rule or law, as the solver's paper does
    #[arg(short, long)]
    trace: bool,
    /// Run every solver, and tabulate readings, size, work and time
    #[arg(long, conflicts_with_all = DETAILS, conflicts_with_all = ["solver", "count", "trace"])]
    compare: bool,
    /// List the contexts in which unification met a clash
    #[arg(long, help_heading = "For cfs")]
    nogoods: bool,
    /// List the groups of disjunctions that depend on each other
    #[arg(long, help_heading = "For cfs")]
    clusters: bool,
    /// List the most general contexts that hold no reading
    #[arg(long, help_heading = "For cfs")]
    border: bool,
    #[command(flatten)]
    limits: LimitOptions,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

fn solver_names() -> impl TypedValueParser<Value = Solver> {
    let papers = [
        "Kasper and Rounds: disjunctive normal form",
        "Kasper: successive approximation",
        "Eisele and Dörre: the normal form ENF",
        "Dörre and Eisele: context-unique descriptions",
        "Böttcher: context feature structures, as in `zweig parse`",
    ];
    let names = Solver::ALL.into_iter().zip(papers);
    let names = names.map(|(solver, paper)| PossibleValue::new(solver.name()).help(paper));
    PossibleValuesParser::new(names).map(|name| {
        let named = Solver::ALL.into_iter().find(|solver| solver.name() == name);
        named.unwrap_or_default()
    })
}

pub fn run(arguments: Arguments) -> Result<Answer, Failure> {
    arguments.check()?;
    let (problem, sources) = arguments.input.load()?;
    if arguments.compare {
        return compare::run(&arguments, &problem, &sources);
    }
    let solver = arguments.adjusted(arguments.solver);
    let budget = Budget::start(arguments.limits.limits());
    let mut traced = Ok(());
    let solution = match arguments.trace {
        false => solver.solve(&problem, &budget),
        true => solver.trace(&problem, &budget, |step| {
            if traced.is_ok() {
                traced = arguments.print_step(&step);
            }
        }),
    };
    traced?;
    let report = Report::new(solver, solution, &arguments.contents(), &budget);
    streams::print(&match arguments.format {
        Format::Json => format!("{}\n", report.json(&sources)),
        Format::Text if arguments.count => report.count_line(),
        Format::Text => report.text(&sources),
    })?;
    arguments.conclude(&report, &sources)
}

impl Arguments {
    fn lists_contexts(&self) -> bool {
        self.nogoods || self.clusters || self.border
    }

    fn check(&self) -> Result<(), Failure> {
        if self.approximate && self.solver != Solver::Kasper && !self.compare {
            Err(Failure::new("--approximate needs --solver kasper"))
        } else if self.lists_contexts() && self.solver != Solver::Cfs {
            Err(Failure::new(
                "--nogoods, --clusters and --border need --solver cfs",
            ))
        } else {
            Ok(())
        }
    }

    fn adjusted(&self, solver: Solver) -> Solver {
        match solver {
            Solver::Kasper if self.approximate => Solver::KasperApproximate,
            _ => solver,
        }
    }

    fn contents(&self) -> Contents {
        let shows_readings = self.reading.is_some() || self.show.is_some();
        Contents {
            // Counting would be the very search that an approximation is meant to avoid.
            count: !self.approximate || self.count || shows_readings,
            packed: !(self.count || shows_readings || self.lists_contexts()),
            first_reading: self.reading.clone().unwrap_or(1u8.into()),
            readings: self.show.unwrap_or(self.reading.is_some().into()),
            nogoods: self.nogoods,
            clusters: self.clusters,
            border: self.border,
        }
    }

    fn print_step(&self, Step { name, detail, .. }: &Step) -> Result<(), Failure> {
        if self.format == Format::Json {
            let step = json!({"version": JSON_VERSION, "step": name, "detail": detail});
            return streams::print(&format!("{step}\n"));
        }
        let line = format!("{name}: {}\n", escape_terminal(detail));
        if self.count {
            streams::complain(&line);
            return Ok(());
        }
        streams::print(&line)
    }

    fn conclude(&self, report: &Report, sources: &SourceMap) -> Result<Answer, Failure> {
        match (&report.error, &self.reading, &report.count) {
            (Some(SolveError::Unsupported(construct, span)), ..) => {
                let message = format!("{construct} is outside the logic of `{}`", report.solver);
                let error = Diagnostic::error(message).at(*span);
                let error = error.with_note("--solver cfs has the whole notation");
                Err(Failure::Message(error.render(sources)))
            }
            (Some(SolveError::Compilation(error)), ..) => {
                Err(Failure::Message(error.render(sources)))
            }
            (Some(error), ..) => Err(Failure::new(error)),
            (None, Some(number), Some(count)) if number > count && *count != BigUint::ZERO => Err(
                Failure::new(format!("there is no reading {number}, only {count}")),
            ),
            _ => Ok(report.answer()),
        }
    }
}
