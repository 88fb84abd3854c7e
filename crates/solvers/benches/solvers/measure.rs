//! What solving costs: processor time, so that other programs disturb it little.

use std::time::Duration;

use cpu_time::ThreadTime;
use zweig_solvers::{CompileLimits, Problem, SolveError, Solver};
use zweig_syntax::SourceMap;
use zweig_unify::{Budget, Limits};

/// A term that takes more processor time than this counts as not solved.
pub const MAX_TIME: Duration = Duration::from_millis(250);
/// The solvers' own limit is on the wall clock, so it leaves room for a busy machine.
const MAX_WAIT: Duration = Duration::from_secs(3);
/// Quick terms are solved again until this much time is spent, and the best run counts.
const MIN_TIME: Duration = Duration::from_millis(50);

/// The mean over some terms.
#[derive(Default)]
pub struct Cost {
    pub milliseconds: f64,
    pub size: f64,
    pub work: f64,
    verdicts: Vec<Option<bool>>,
}

/// The cost at each size of a family.
pub type Curve = Vec<(usize, Cost)>;

/// `None` if some term is beyond the limits. Reading the text is not timed.
pub fn measure(solver: Solver, texts: &[String]) -> Option<Cost> {
    let (mut cost, share) = (Cost::default(), 1.0 / texts.len() as f64);
    let limits = Limits {
        time: MAX_WAIT,
        ..Limits::default()
    };
    for text in texts {
        let mut sources = SourceMap::new();
        let file = sources.add("generated.fs", text);
        let problem =
            Problem::parse(&sources, file, CompileLimits::default()).expect("a valid term");
        let (first_start, mut best) = (ThreadTime::now(), Duration::MAX);
        let solution = loop {
            let start = ThreadTime::now();
            let solution = match solver.solve(&problem, &Budget::start(limits)) {
                Err(SolveError::Limit(_)) => return None,
                outcome => outcome.expect("every family is in every logic"),
            };
            best = best.min(start.elapsed());
            if first_start.elapsed() > MIN_TIME {
                break solution;
            }
        };
        if best > MAX_TIME {
            return None;
        }
        cost.milliseconds += share * 1e3 * best.as_secs_f64();
        cost.size += share * solution.size() as f64;
        cost.work += share * solution.work() as f64;
        cost.verdicts.push(solution.is_consistent());
    }
    Some(cost)
}

/// A wrong answer is not worth timing.
pub fn assert_agreement(family: &str, curves: &[Curve]) {
    let pairs = curves
        .iter()
        .flat_map(|left| curves.iter().map(move |right| (left, right)));
    for ((n, left), (_, right)) in pairs.flat_map(|(left, right)| left.iter().zip(right)) {
        for (left, right) in left.verdicts.iter().zip(&right.verdicts) {
            let differ = left.zip(*right).is_some_and(|(left, right)| left != right);
            assert!(!differ, "the solvers disagree on {family} at n = {n}");
        }
    }
}
