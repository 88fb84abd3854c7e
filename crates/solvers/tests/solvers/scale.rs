//! Large terms, judged by counts of work and size.

use std::time::Duration;

use num_bigint::BigUint;
use zweig_solvers::{SolveError, Solver};
use zweig_unify::{Budget, LimitHit, Limits};

use crate::{budget, count, families, problem, solve};

#[test]
fn cfs_counts_a_chain_of_1000_linked_disjunctions() {
    let step = |(this, next): (BigUint, BigUint), _| (next.clone(), this + next);
    let (fibonacci, _) = (0..1002).fold((0u8.into(), 1u8.into()), step);
    assert_eq!(count(Solver::Cfs, &families::chain(1000)), fibonacci);
}

/// Böttcher's refinements (c) and (d). Without either, the work doubles with every row.
#[test]
fn cfs_searches_a_narrow_grid_in_polynomial_time() {
    let grid = |rows: usize| {
        let cell = |i: usize| {
            let right = (i % 4 < 3).then(|| format!("x{}: off", i + 1));
            let (below, right) = (i + 4, right.unwrap_or_default());
            format!("{{[x{i}: off] | [x{i}: on  x{below}: off  {right}]}} & ")
        };
        solve(
            Solver::Cfs,
            &(String::from_iter((0..4 * rows).map(cell)) + "[]."),
        )
    };
    // The independent sets of the 4 by 4 grid.
    assert_eq!(grid(4).count(&budget()), Ok(1234u32.into()));
    assert!(grid(40).work() < 5 * grid(20).work());
}

#[test]
fn cfs_counts_a_random_formula_of_20_variables_with_less_work_than_brute_force() {
    for seed in 0..3 {
        let work = solve(Solver::Cfs, &families::three_sat(20, seed)).work();
        assert!(work < 1 << 20, "{work}");
    }
}

#[test]
fn independent_disjunctions_are_not_multiplied_out() {
    let total = BigUint::from(2u8).pow(300);
    for solver in [Solver::Enf, Solver::Contexts, Solver::Cfs] {
        let solution = solve(solver, &families::independent(300));
        assert_eq!(solution.count(&budget()).as_ref(), Ok(&total), "{solver}");
        let last = solution
            .reading(&(&total - 1u8), &budget())
            .unwrap()
            .unwrap();
        let mut atoms = last.values.iter().filter_map(|value| value.atom);
        assert!(atoms.all(|atom| atom.as_str() == "b"), "{solver}");
    }
}

/// Kasper's Table 1 has 22.9 and 144.3 seconds.
#[test]
fn cfs_grows_less_than_kaspers_parser_from_98_to_440_systems() {
    let work = |n| -> u64 {
        let solutions = (0..3).map(|seed| solve(Solver::Cfs, &families::systemic(n, seed)));
        let consistent = solutions.inspect(|s| assert_eq!(s.is_consistent(), Some(true)));
        consistent.map(|solution| solution.work()).sum()
    };
    let growth = work(440) as f64 / work(98) as f64;
    assert!(growth < 6.3, "{growth}");
}

#[test]
fn a_systemic_description_has_as_many_disjunctions_as_it_says() {
    assert_eq!(families::systemic(440, 0).matches('{').count(), 440);
    for small in [families::systemic(20, 0), families::bare_systemic(14, 0)] {
        assert_eq!(count(Solver::Cfs, &small), count(Solver::Contexts, &small));
    }
}

/// Eisele and Dörre, 7.1.1 and 7.1.2. From 4 to 8, a polynomial of degree 3 grows 8 times.
#[test]
fn kasper_wins_on_space_and_enf_on_time() {
    let growth = |solver, family: fn(usize) -> String| {
        let [small, large] = [4, 8].map(|n| solve(solver, &family(n)));
        (large.size() / small.size(), large.work() / small.work())
    };
    assert!(growth(Solver::Kasper, families::many_combinations).0 <= 2);
    assert!(growth(Solver::Enf, families::many_combinations).0 > 8);
    assert!(growth(Solver::Kasper, families::few_combinations).1 > 16);
    assert!(growth(Solver::Enf, families::few_combinations).1 <= 8);
}

#[test]
fn only_cfs_inherits_without_copying() {
    let problem = problem(&families::inheritance(60));
    let limits = Limits {
        memory: 8,
        ..budget().limits
    };
    for solver in Solver::ALL {
        let outcome = solver.solve(&problem, &Budget::start(limits));
        let expected = match solver {
            Solver::Cfs => Ok(Some(true)),
            _ => Err(SolveError::Limit(LimitHit::Memory(8))),
        };
        assert_eq!(
            outcome.map(|solution| solution.is_consistent()),
            expected,
            "{solver}"
        );
    }
}

#[test]
fn every_solver_stops_when_its_time_is_up() {
    let problem = problem(&families::three_sat(60, 0));
    let time = Duration::ZERO;
    for solver in Solver::ALL {
        let outcome = solver.solve(
            &problem,
            &Budget::start(Limits {
                time,
                ..Limits::default()
            }),
        );
        assert_eq!(
            outcome.err(),
            Some(SolveError::Limit(LimitHit::Time(time))),
            "{solver}"
        );
    }
}

#[test]
fn a_long_line_of_types_overflows_no_stack() {
    let types: String = (0..3000)
        .map(|i| format!("t{} := [f: @t{i}].\n", i + 1))
        .collect();
    let text = format!("t0 := {{a | b}}.\n{types}@t3000.");
    for solver in Solver::ALL {
        let solution = solve(solver, &text);
        let last = solution.reading(&1u8.into(), &budget()).unwrap().unwrap();
        assert_eq!(last.values.len(), 3001, "{solver}");
        assert!(
            solution.packed(&budget()).unwrap().contains('b'),
            "{solver}"
        );
    }
}
