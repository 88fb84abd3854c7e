//! The reduction from CNF satisfiability.

use proptest::collection::vec;
use proptest::prelude::*;
use zweig_solvers::{Solver, reduce_dimacs};
use zweig_syntax::SourceMap;

use crate::{count, seeded};

const VARIABLES: i32 = 5;

/// The term, or the error with its place.
fn reduce(text: &str) -> Result<String, String> {
    let mut sources = SourceMap::new();
    let file = sources.add("test.cnf", text);
    let located = |error: zweig_syntax::Diagnostic| {
        format!("{}: {error}", sources.location(error.span().unwrap()))
    };
    reduce_dimacs(&sources, file).map_err(located)
}

fn reduce_clauses(variables: i32, clauses: &[Vec<i32>]) -> String {
    let mut text = format!("p cnf {variables} {}\n", clauses.len());
    for clause in clauses {
        text.extend(clause.iter().map(|literal| format!("{literal} ")));
        text.push_str("0\n");
    }
    reduce(&text).unwrap()
}

fn brute_force(variables: i32, clauses: &[Vec<i32>]) -> usize {
    let satisfies = |assignment: &u32| {
        let holds = |literal: &i32| (assignment >> (literal.abs() - 1) & 1 == 1) == (*literal > 0);
        clauses.iter().all(|clause| clause.iter().any(holds))
    };
    (0..1 << variables).filter(satisfies).count()
}

fn literal(variables: i32) -> impl Strategy<Value = i32> {
    prop_oneof![1..=variables, -variables..0]
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn every_solver_counts_the_satisfying_assignments(clauses in vec(vec(literal(VARIABLES), 1..5), 0..9)) {
        let term = reduce_clauses(VARIABLES, &clauses);
        for solver in Solver::ALL {
            // Step 3 tries every group of disjunctions, and there is one for each literal.
            let is_large = clauses.concat().len() > 7;
            let solver = if solver == Solver::Kasper && is_large { Solver::KasperApproximate } else { solver };
            prop_assert_eq!(count(solver, &term), brute_force(VARIABLES, &clauses).into(), "{}", solver);
        }
    }

    #[test]
    fn cfs_counts_those_of_larger_formulas(clauses in vec(vec(literal(11), 2..4), 8..30)) {
        let counted = count(Solver::Cfs, &reduce_clauses(11, &clauses));
        prop_assert_eq!(counted, brute_force(11, &clauses).into());
    }
}

#[test]
fn the_layouts_of_published_files_are_read() {
    for (text, readings) in [
        (include_str!("../../../../examples/exactly-one.cnf"), 3u8),
        ("p cnf 0 0\n", 1),
        ("p cnf 1 1\n0\n", 0),
        ("p  cnf 2  2 \n 1\n2 0 -1\nc between\n-2", 2),
        ("c SATLIB\np cnf 2 1\n1 2 0\n%\n0\n\n", 3),
    ] {
        assert_eq!(
            count(Solver::Cfs, &reduce(text).unwrap()),
            readings.into(),
            "{text}"
        );
    }
}

#[test]
fn a_fault_is_named_with_its_place() {
    for (text, message) in [
        ("", "1:1: expected the header `p cnf VARIABLES CLAUSES`"),
        (
            "c\n1 2 0\n",
            "2:1: expected the header `p cnf VARIABLES CLAUSES`",
        ),
        ("p cnf -1 0\n", "1:7: expected a number, found `-1`"),
        (
            "p cnf 9999999 0\n",
            "1:7: a formula may have at most 1048576 variables",
        ),
        (
            "p cnf 2 1\n1 x 0\n",
            "2:3: expected a literal or 0, found `x`",
        ),
        (
            "p cnf 2 1\n1 -3 0\n",
            "2:3: the header declares only 2 variables",
        ),
        (
            "p cnf 2 3\n1 0\n2 0\n",
            "1:9: the header declares 3 clauses, but 2 follow",
        ),
    ] {
        assert_eq!(reduce(text), Err(format!("test.cnf:{message}")));
    }
}
