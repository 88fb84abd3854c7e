//! One set of tests for all five solvers.

mod agreement;
mod dimacs;
#[path = "../../benches/solvers/families.rs"]
mod families;
mod generator;
mod logics;
mod model;
mod oracle;
mod papers;
mod scale;

use std::time::Duration;

use num_bigint::BigUint;
use proptest::test_runner::{Config, RngSeed};
use zweig_solvers::{CompileLimits, Problem, Solution, Solver};
use zweig_syntax::SourceMap;
use zweig_unify::{Budget, Limits, Structure};

/// The time is ample for the slowest machine. It only turns a hang into a failure.
fn budget() -> Budget {
    Budget::start(Limits {
        time: Duration::from_secs(120),
        ..Limits::default()
    })
}

/// `PROPTEST_CASES` and `PROPTEST_RNG_SEED` override this.
fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1993),
        failure_persistence: None,
        ..Config::default()
    }
}

fn problem(text: &str) -> Problem {
    let mut sources = SourceMap::new();
    let file = sources.add("test.fs", text);
    Problem::parse(&sources, file, CompileLimits::default())
        .unwrap_or_else(|errors| panic!("{}", errors[0].render(&sources)))
}

fn solve(solver: Solver, text: &str) -> Solution {
    solver.solve(&problem(text), &budget()).unwrap()
}

fn count(solver: Solver, text: &str) -> BigUint {
    solve(solver, text).count(&budget()).unwrap()
}

fn readings(solution: &Solution) -> Vec<Structure> {
    let reading = |index: u32| solution.reading(&index.into(), &budget()).unwrap();
    (0..).map_while(reading).collect()
}
