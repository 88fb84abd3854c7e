//! The worked examples of the five papers, from the files in examples/.

use std::path::Path;

use zweig_solvers::{Solution, SolveError, Solver};

use crate::model::{Model, models};
use crate::{budget, problem, readings, solve};

fn example(name: &str) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples");
    std::fs::read_to_string(folder.join(name).with_extension("fs")).unwrap()
}

fn packed(solver: Solver, text: &str) -> String {
    solve(solver, text).packed(&budget()).unwrap()
}

/// The lines of the trace whose names start with one of `names`.
fn steps(solver: Solver, text: &str, names: &[&str]) -> Vec<String> {
    let mut lines = Vec::new();
    let traced = solver.trace(&problem(text), &budget(), |step| {
        lines.push(format!("{}: {}", step.name, step.detail));
    });
    traced.unwrap();
    lines.retain(|line| names.iter().any(|name| line.starts_with(name)));
    lines
}

fn models_of(solution: &Solution) -> Vec<Model> {
    models(&readings(solution))
}

#[test]
fn every_solver_that_applies_finds_the_readings_of_every_example() {
    let examples = [
        ("kasper-rounds-figure-1", 4, 5),
        ("kasper-rounds-figure-2", 4, 5),
        ("kasper-rounds-figure-7", 2, 5),
        ("kasper-figure-7", 1, 5),
        ("eisele-doerre-koffer", 6, 5),
        ("eisele-doerre-lifting", 2, 5),
        ("eisele-doerre-cyclic-pointers", 1, 5),
        ("doerre-eisele-in", 2, 2),
        ("doerre-eisele-sharing", 2, 5),
        ("boettcher-die", 4, 5),
        ("boettcher-trans", 4, 5),
        ("boettcher-spielen", 4, 5),
        ("boettcher-figure-9", 0, 5),
    ];
    for (name, count, solvers) in examples {
        let problem = problem(&example(name));
        let mut results = Vec::new();
        for solver in Solver::ALL {
            match solver.solve(&problem, &budget()) {
                Err(SolveError::Unsupported(..)) => {}
                solution => results.push((solver, models_of(&solution.unwrap()))),
            }
        }
        assert_eq!(results.len(), solvers, "{name}");
        let (_, expected) = results.pop().unwrap();
        assert_eq!(expected.len(), count, "{name}");
        for (solver, found) in results {
            let expected = match solver {
                Solver::Dnf => crate::model::most_general(&expected),
                _ => expected.clone(),
            };
            assert_eq!(found, expected, "{solver} on {name}");
        }
    }
}

#[test]
fn kasper_and_rounds_figure_1_has_four_disjuncts() {
    insta::assert_snapshot!(packed(Solver::Dnf, &example("kasper-rounds-figure-1")));
}

#[test]
fn kasper_and_rounds_figure_2_expands_to_figure_7() {
    let figure_2 = example("kasper-rounds-figure-2");
    let figure_7 = example("kasper-rounds-figure-7").replace("@X & @Y.", "@X.");
    let [left, right] = [&figure_2, &figure_7].map(|text| models_of(&solve(Solver::Dnf, text)));
    assert_eq!(left, right);
    insta::assert_snapshot!(steps(Solver::Dnf, &figure_2, &["path expansion"]).join("\n"));
}

#[test]
fn kasper_and_rounds_nominative_actor_rules_out_the_passive() {
    let text = example("kasper-rounds-figure-7");
    let trace = steps(Solver::Dnf, &text, &["laws 6, 4", "laws 1, 2, 8"]).join("\n");
    insta::assert_snapshot!(format!("{trace}\n\n{}", packed(Solver::Dnf, &text)));
}

#[test]
fn kasper_figures_7_to_10_step_by_step() {
    let text = example("kasper-figure-7");
    let trace = steps(Solver::Kasper, &text, &[""]).join("\n");
    insta::assert_snapshot!(format!("{trace}\n\n{}", packed(Solver::Kasper, &text)));
}

#[test]
fn kasper_stops_at_figure_9_after_step_2() {
    let text = example("kasper-figure-7");
    assert_eq!(
        solve(Solver::KasperApproximate, &text).is_consistent(),
        None
    );
    insta::assert_snapshot!(packed(Solver::KasperApproximate, &text));
}

#[test]
fn only_step_3_refutes_boettchers_figure_9() {
    let text = example("boettcher-figure-9");
    assert_eq!(
        solve(Solver::KasperApproximate, &text).is_consistent(),
        None
    );
    assert_eq!(solve(Solver::Kasper, &text).is_consistent(), Some(false));
}

#[test]
fn eisele_and_doerre_keep_the_disjunctions_of_koffer_local() {
    let text = example("eisele-doerre-koffer");
    assert_eq!(
        packed(Solver::Enf, &text),
        "[morph: {[agr: [num: sg  pers: 3]  case: {nom | dat | acc}  gend: masc] | \
         [agr: [num: pl  pers: 3]  case: {nom | gen | acc}  gend: masc]}  sem: [arg: []  pred: koffer]]"
    );
}

#[test]
fn eisele_and_doerre_lift_figure_3_one_level() {
    assert_eq!(
        packed(Solver::Enf, &example("eisele-doerre-lifting")),
        "{[a: [b: plus  c: minus]  d: plus] | [a: [b: minus  c: plus]  d: minus]}"
    );
    let embedded = "[top: [a: {[b: plus] | [b: minus]}  <a b> = <d>]  other: {x | y}].";
    assert_eq!(
        packed(Solver::Enf, embedded),
        "[other: {x | y}  top: {[a: [b: plus]  d: plus] | [a: [b: minus]  d: minus]}]"
    );
}

#[test]
fn eisele_and_doerre_invert_the_negative_one_of_two_cyclic_pointers() {
    let text = example("eisele-doerre-cyclic-pointers");
    assert_eq!(
        steps(Solver::Enf, &text, &["move_formula"]),
        ["move_formula: at <a>, the pointer is negative, and is inverted: <a> goes to <b>"]
    );
    assert_eq!(packed(Solver::Enf, &text), "[a: [c: d]  b: <a>]");
}

#[test]
fn eisele_and_doerre_point_two_pointers_at_the_smallest_location() {
    assert_eq!(
        packed(Solver::Enf, "[c: <b>] & [c: <a>]."),
        "[b: <a>  c: <a>]"
    );
    assert_eq!(
        packed(Solver::Enf, "[a: <b>] & [a: <c>]."),
        "[a: []  b: <a>  c: <a>]"
    );
}

#[test]
fn eisele_and_doerre_see_a_pointer_that_an_atom_blocks() {
    assert_eq!(packed(Solver::Enf, "[a: <b c>  b: d]."), "TOP");
}

#[test]
fn doerre_and_eisele_tie_the_case_of_in_to_its_meaning() {
    let text = example("doerre-eisele-in");
    let formula_1 = "{[syn: [arg: [case: dat]]  sem: [rel: stat_in]]
                     | [syn: [arg: [case: acc]]  sem: [rel: dir_in]]}.";
    let [named, general] = [&text, formula_1].map(|text| models_of(&solve(Solver::Contexts, text)));
    assert_eq!(named, general);
    insta::assert_snapshot!(packed(Solver::Contexts, &text));
}

#[test]
fn doerre_and_eisele_duplicate_nothing_under_g_or_i() {
    let result = packed(Solver::Contexts, &example("doerre-eisele-sharing"));
    for once in [
        "num:", "sg", "agr:", "pers:", "third", "tense:", "past", "aspect:", "perfect:",
    ] {
        assert_eq!(result.matches(once).count(), 1, "{once} in\n{result}");
    }
    insta::assert_snapshot!(result);
}

#[test]
fn doerre_and_eisele_use_every_rule_of_figure_2() {
    let terms = [
        "sort s > a b. [f: a & ~%x & ~c  g: %x & ~a & ~s & []].",
        "[f: {a | b | c} & ~a & ~b & [g: d]].",
        "[f: %x & {#d a | b} & {#d a | c} & {a | d}  g: {%x | ~%x | %x & %x}].",
        "%x & [f: %y & [g: %y]  h: {%y & %z & %y | a}].",
        "[f: %y & [g: %x]  h: %x  k: {%y & [g: %x] | a}] & [f: {[g: %x] | b}].",
        "[f: %x  g: %x] & {[f: [h: %y]] | a} & [g: [h: %y]].",
        "[f: [g: %x] & {a | b} & [g: %x]].",
    ];
    let trace = terms
        .map(|term| steps(Solver::Contexts, term, &[""]))
        .concat();
    let single = "1a 1b 1c 1d 1e 2 3a 3b 3c 4a 4b 5 6 7"
        .split(' ')
        .map(|n| format!("Scu{n}:"));
    let pairs = "1 2 3a 3b 4a 4b 5 6 7 8a 8b 8c"
        .split(' ')
        .map(|n| format!("Mcu{n}:"));
    let is_unused = |rule: &String| !trace.iter().any(|line| line.starts_with(rule));
    assert_eq!(
        Vec::from_iter(single.chain(pairs).filter(is_unused)),
        [""; 0]
    );
}

#[test]
fn boettchers_die_needs_no_search() {
    let solution = solve(Solver::Cfs, &example("boettcher-die"));
    let die = solution.goal_type().unwrap().as_type();
    assert_eq!((die.arities(), die.nogood_count()), (&[2, 2][..], 0));
}

#[test]
fn boettchers_spielen_inherits_trans_as_a_virtual_copy() {
    let text = example("boettcher-spielen");
    let result = packed(Solver::Cfs, &text);
    assert_eq!(result.matches("= durch").count(), 1, "{result}");
    let passive = "@L_spielen & [syn: [slots: [trans: [dom: [syn: [categ: [gvb: passiv]]]]]]].";
    let passive = text.replace("\n@L_spielen.", passive);
    assert_eq!(readings(&solve(Solver::Cfs, &passive)).len(), 2);
    assert_eq!(
        steps(Solver::Cfs, &passive, &["step 4a"]),
        ["step 4a: d1 is irrelevant", "step 4a: d2 is irrelevant"]
    );
}

#[test]
fn boettchers_figure_9_has_six_nogoods_and_no_reading() {
    let text = example("boettcher-figure-9");
    assert_eq!(
        steps(Solver::Cfs, &text, &["nogood", "cluster", "validity"]),
        [
            "nogood: (d1→1, d2→1)",
            "nogood: (d1→1, d3→1)",
            "nogood: (d1→2, d2→2)",
            "nogood: (d1→2, d3→2)",
            "nogood: (d2→1, d3→1)",
            "nogood: (d2→2, d3→2)",
            "cluster: d1 d2 d3",
            "validity: the term is bad",
        ]
    );
}
