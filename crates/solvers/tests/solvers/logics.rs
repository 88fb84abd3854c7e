//! Where the solvers' logics and counts differ.

use zweig_solvers::{Construct, SolveError, Solver};

use crate::{budget, count, problem};

const PATH_SOLVERS: [Solver; 3] = [Solver::Dnf, Solver::Kasper, Solver::Enf];

/// The construct that the solver refuses, and its text.
fn refusal(solver: Solver, text: &str) -> Option<(Construct, &str)> {
    match solver.solve(&problem(text), &budget()) {
        Err(SolveError::Unsupported(construct, span)) => Some((construct, &text[span.range()])),
        _ => None,
    }
}

#[test]
fn a_construct_outside_a_logic_is_named_with_its_place() {
    for (text, construct, place, readings) in [
        ("sort s > a b. [f: s].", Construct::Sort, "s", 1u8),
        ("t := [f: ~a]. @t.", Construct::Negation, "~a", 1),
        ("[f: %x  g: ~%x].", Construct::Negation, "~%x", 1),
        (
            "[f: {#d a | b}  g: {#d c | d}].",
            Construct::NamedDisjunction,
            "{#d c | d}",
            2,
        ),
        (
            "[f: {%x | a}  g: {%x | b}].",
            Construct::FloatingVariable,
            "%x",
            4,
        ),
    ] {
        for solver in PATH_SOLVERS {
            assert_eq!(
                refusal(solver, text),
                Some((construct, place)),
                "{solver} on {text}"
            );
        }
        for solver in [Solver::Contexts, Solver::Cfs] {
            assert_eq!(count(solver, text), readings.into(), "{solver} on {text}");
        }
    }
}

#[test]
fn only_dnf_refuses_a_cycle() {
    let text = "[<f> = <f g>  f: [g: [g: [h: a]]]].";
    assert_eq!(refusal(Solver::Dnf, text).unwrap().0, Construct::Cycle);
    for solver in &Solver::ALL[1..] {
        assert_eq!(count(*solver, text), 1u8.into(), "{solver}");
    }
}

#[test]
fn what_only_abbreviates_paths_is_in_every_logic() {
    for (text, readings) in [
        ("[f: %x & {a | b}  g: {%x & a | c}].", 3u8),
        ("{[f: %x  g: %x & a] | [h: %x  k: %x]} & [f: b].", 1),
        ("sort unused. t := {#d a | b}. [f: @t  g: @t].", 4),
        ("t := [f: <g>  g: a]. [h: @t  g: b].", 1),
    ] {
        for solver in Solver::ALL {
            assert_eq!(count(solver, text), readings.into(), "{solver} on {text}");
        }
    }
}

#[test]
fn dnf_and_enf_merge_equal_branches() {
    for (text, counts) in [
        ("{a | a}.", [1u8, 2, 2, 2, 2]),
        ("{[f: a] | []}.", [1, 2, 2, 2, 2]),
        ("{[f: a] | [g: b]} & {[f: a] | [g: b]}.", [2, 4, 2, 4, 4]),
    ] {
        assert_eq!(
            Solver::ALL.map(|solver| count(solver, text)),
            counts.map(Into::into),
            "{text}"
        );
    }
}
