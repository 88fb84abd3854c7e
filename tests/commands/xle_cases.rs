//! XLE's counts: each grammar in `cases/xle` against its suite.

use crate::folder::Folder;

fn path(file: &str) -> String {
    format!("{}/tests/cases/xle/{file}", env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn each_grammar_passes_its_suite() {
    let folder = Folder::new();
    let files = std::fs::read_dir(path("")).unwrap();
    let names = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    let cases =
        Vec::from_iter(names.filter_map(|name| Some(name.strip_suffix(".txt")?.to_owned())));
    assert!(cases.len() >= 10, "{cases:?}");
    for case in cases {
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
