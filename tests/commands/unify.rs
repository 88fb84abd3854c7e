//! `zweig unify`, and the grammar that goes with the papers' examples.

use serde_json::{Value, json};

use crate::folder::{Folder, Run};

const SOLVERS: [&str; 5] = ["dnf", "kasper", "enf", "contexts", "cfs"];

fn shipped(name: &str) -> String {
    format!("{}/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn unify(arguments: &[&str]) -> Run {
    Folder::new().run(&[&["unify"], arguments].concat())
}

#[test]
fn every_solver_counts_a_file_a_term_and_a_formula() {
    let koffer = shipped("examples/eisele-doerre-koffer.fs");
    let formula = shipped("examples/exactly-one.cnf");
    for solver in SOLVERS {
        let count = |input: &[&str]| unify(&[input, &["--count", "--solver", solver]].concat());
        assert_eq!(count(&[&koffer]).exits(0).output, "6\n");
        assert_eq!(count(&[&formula]).exits(0).output, "3\n");
        assert_eq!(count(&["-e", "[f: a] & [f: b]"]).exits(1).output, "0\n");
    }
}

#[test]
fn standard_input_may_be_a_term_or_a_formula() {
    for (input, count) in [
        ("{a | b}.", "2\n"),
        ("c or\r\np cnf 2 1\r\n1 2 0\r\n", "3\n"),
    ] {
        let run = Folder::new().feed(&["unify", "-", "--count"], input);
        assert_eq!(run.exits(0).output, count);
    }
}

#[test]
fn json_has_the_readings_and_the_contexts() {
    let term = "[f: {a | b}] & {[f: a] | [g: c]}";
    let options = ["--nogoods", "--clusters", "--border", "--reading", "3"];
    let run = unify(&[&["-e", term, "--format", "json"], &options[..]].concat());
    let object = &run.exits(0).objects()[0];
    assert_eq!(object["readings"], "3");
    assert_eq!(object["analyses"][0]["number"], "3");
    assert_eq!(object["nogoods"], json!([{"d1": 2, "d2": 1}]));
    assert_eq!(object["border"], object["nogoods"]);
    assert_eq!(object["clusters"], json!([["d1", "d2"]]));
}

#[test]
fn a_trace_speaks_as_the_paper_does() {
    let term = "[f: {a | b}  g: <f>] & [g: a]";
    let names = ["law", "CHECK-DISJ", "move_formula", "Mcu", "nogood"];
    for (solver, name) in SOLVERS.into_iter().zip(names) {
        let run = unify(&["-e", term, "--trace", "--solver", solver]);
        run.exits(0).prints(name).prints("consistent: 1 reading");
    }
}

#[test]
fn an_approximation_may_give_no_verdict() {
    let figure_9 = shipped("examples/boettcher-figure-9.fs");
    let run = unify(&[&figure_9, "--solver", "kasper", "--approximate"]);
    run.exits(2).prints("undecided");
    unify(&[&figure_9, "--solver", "kasper"]).exits(1);
    let run = unify(&[&figure_9, "--approximate"]);
    run.exits(2).complains("needs --solver kasper");
}

#[test]
fn a_comparison_has_a_row_for_each_solver() {
    let arguments = ["-e", "{a | b} & ~a", "--compare"];
    unify(&arguments).exits(0).prints("the term has negation");
    let run = unify(&[&arguments[..], &["--format", "json"]].concat());
    let rows = run.exits(0).objects();
    let column = |name: &str| Value::from_iter(rows.iter().map(|row| row[name].clone()));
    assert_eq!(column("solver"), json!(SOLVERS));
    assert_eq!(column("readings"), json!([null, null, null, "1", "1"]));
}

#[test]
fn bad_input_is_named_with_its_place() {
    for (term, solver, message, place) in [
        ("[f: a", "cfs", "never closed", "<term>:1:1"),
        ("[f: @t]", "cfs", "`t` is not defined", "<term>:1:5"),
        ("t := [f: @t]. @t", "enf", "t → t", "<term>:1:10"),
        ("[f: ~a]", "dnf", "negation is outside", "<term>:1:5"),
        ("p cnf 1 1\n2 0", "cfs", "only 1 variable", "<term>:2:1"),
    ] {
        let run = unify(&["-e", term, "--solver", solver]).exits(2);
        assert_eq!(run.complains(message).complains(place).output, "");
    }
    let run = unify(&["-e", "{a | b}", "--reading", "3"]);
    run.exits(2).complains("there is no reading 3, only 2");
}

#[test]
fn a_limit_names_its_flag() {
    let deep = "[f: ".repeat(1500) + "a" + &"]".repeat(1500);
    unify(&["-e", &deep]).exits(2).complains("--max-nesting");
    unify(&["-e", &deep, "--count", "--max-nesting", "5000"]).exits(0);
    let wide: String = (0..40).map(|i| format!("[f{i}: {{a | b}}] & ")).collect();
    let options = ["--count", "--solver", "dnf", "--max-memory", "2"];
    let run = unify(&[&["-e", &(wide + "[]")], &options[..]].concat());
    assert_eq!(run.exits(2).complains("--max-memory").output, "?\n");
}

#[test]
fn slots_and_fillers_give_the_two_analyses_of_boettchers_figure_4() {
    let grammar = shipped("grammars/slot-and-filler.lfg");
    let sentence = "Kinder spielen eine Rolle im Theater.";
    let run = Folder::new().run(&["parse", &grammar, sentence, "--format", "json"]);
    let object = &run.exits(0).objects()[0];
    assert_eq!(object["readings"], "2");
    let analyses = object["analyses"].as_array().unwrap().iter();
    let mut found: Vec<_> = analyses.map(|one| fillers(&one["values"], 0)).collect();
    found.sort();
    assert_eq!(
        found,
        [
            "praed spielen(caspp in(caspn theater()) subje kind() trans rolle(refer indefinit()))",
            "praed spielen(subje kind() trans rolle(caspp in(caspn theater()) refer indefinit()))",
        ]
    );
}

/// The dependency tree under a functor: each slot with its filler's lexeme and own fillers.
fn fillers(values: &Value, functor: usize) -> String {
    let follow = |from: usize, name: &str| Some(values[from]["features"][name].as_u64()? as usize);
    let Some(slots) = follow(functor, "slots") else {
        return String::new();
    };
    let names = values[slots]["features"].as_object().unwrap().keys();
    let mut filled = Vec::from_iter(names.map(|name| {
        let filler = follow(follow(slots, name).unwrap(), "filler").unwrap();
        let meaning = follow(filler, "sem").unwrap();
        let lexeme = values[follow(meaning, "lexem").unwrap_or(meaning)]["atom"].as_str();
        format!("{name} {}({})", lexeme.unwrap(), fillers(values, filler))
    }));
    filled.sort();
    filled.join(" ")
}

#[test]
fn the_slot_and_filler_grammar_passes_its_suite() {
    let grammar = shipped("grammars/slot-and-filler.lfg");
    let suite = shipped("corpora/slot-and-filler.txt");
    let run = Folder::new().run(&["test", &grammar, &suite, "--timeout", "600"]);
    run.exits(0).prints("20 passed");
}
