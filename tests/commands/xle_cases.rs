//! XLE's counts: each grammar in `cases/xle` against its suite.

use crate::folder::Folder;

const CASES: &[&str] = &[
    "capital-twins",
    "empty-node",
    "reparse",
    "rule-paths",
    "spellings",
    "stoppoint",
];

fn path(file: &str) -> String {
    format!("{}/tests/cases/xle/{file}", env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn each_grammar_passes_its_suite() {
    let folder = Folder::new();
    for case in CASES {
        let [grammar, suite] = ["lfg", "txt"].map(|kind| path(&format!("{case}.{kind}")));
        folder.run(&["test", &grammar, &suite]).exits(0);
    }
}

#[test]
fn check_names_empty_rules_and_twin_daughters() {
    let check = |file| Folder::new().run(&["check", &path(file)]);
    (check("empty-node.lfg").exits(1))
        .prints("the rule for `ADVP` can be empty")
        .prints("the rule for `SUFFIXES` can be empty");
    check("rule-paths.lfg").exits(0).prints("count twice");
    check("reparse.lfg").exits(0);
}
