use crate::folder::{Folder, attachments};
use crate::snapshots::REORDERED;

fn report(format: &str) -> String {
    let folder = Folder::new();
    let changes = [
        ("(^ NUM)=sg (^ CASE)=acc.", "(^ NUM)=sg."),
        ("(^ DEF)=- ", "(^ DEF)=no "),
        ("(D) N PP*: ! $ (^ ADJUNCT)", "(D) N"),
    ];
    folder.edit("grammar.lfg", "new.lfg", &changes);
    folder.write("more.txt", "Her sees her.\n");
    let run = folder.run(&[
        "diff",
        "grammar.lfg",
        "new.lfg",
        "suite.txt",
        "more.txt",
        "-f",
        format,
    ]);
    // The cost belongs to the engine's own tests.
    let output = run.exits(1).output;
    let is_cost = |line: &&str| line.contains("edges") || line.contains("unifications");
    Vec::from_iter(output.lines().filter(|line| !is_cost(line))).join("\n")
}

#[test]
fn each_kind_of_change_is_reported() {
    insta::assert_snapshot!(report("text"));
}

#[test]
fn the_changes_as_json() {
    insta::assert_snapshot!(report("json"));
}

#[test]
fn very_many_readings_are_compared_by_fingerprint() {
    let folder = Folder::new();
    folder.write("pp.txt", attachments(2) + "\n" + &attachments(15));
    folder.edit("pp.lfg", "reordered.lfg", &REORDERED);
    let same = folder
        .run(&["diff", "pp.lfg", "reordered.lfg", "pp.txt"])
        .exits(0);
    same.prints("2 same")
        .prints("1 with more than 200 readings")
        .prints("unifications");
    folder.edit("pp.lfg", "changed.lfg", &[("(! CASE)=nom", "(! CASE)=acc")]);
    let changed = folder
        .run(&["diff", "pp.lfg", "changed.lfg", "pp.txt"])
        .exits(1);
    changed
        .prints("(^ SUBJ CASE): nom -> acc")
        .prints("with the fingerprint");
}

#[test]
fn a_limit_is_neither_a_difference_nor_none() {
    let run = Folder::new().run(&[
        "diff",
        "grammar.lfg",
        "grammar.lfg",
        "suite.txt",
        "--max-words",
        "7",
    ]);
    run.exits(2).prints("10 same").prints("1 undecided");
}
