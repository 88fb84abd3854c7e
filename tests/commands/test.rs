use crate::folder::Folder;

const MIXED: &str = "## Good & <bad>\nDogs bark.\nDogs barks.\n*Dogs bark.\n\
                     ## Counts\n2: Dogs bark.\nNP: the dog (1 0.01 3)\n*Cats bark.\nCats bark.\n";

fn report(format: &str) -> String {
    let folder = Folder::new();
    folder.write("mixed.txt", MIXED);
    let run = folder.run(&["test", "grammar.lfg", "mixed.txt", "--format", format]);
    run.exits(1).output
}

#[test]
fn the_starter_grammar_passes_its_suite() {
    let run = Folder::new().run(&["test", "grammar.lfg", "suite.txt"]);
    assert_eq!(run.exits(0).prints("11 passed, 0 failed").errors, "");
}

#[test]
fn failures_come_with_their_lines_and_sections_with_their_figures() {
    insta::assert_snapshot!(report("text"));
}

#[test]
fn the_report_as_json() {
    insta::assert_snapshot!(report("json"));
}

#[test]
fn the_report_as_junit() {
    insta::assert_snapshot!(report("junit"));
}

#[test]
fn a_starred_item_does_not_pass_by_reaching_a_limit() {
    let folder = Folder::new();
    folder.write("long.txt", "*The dogs barks.\nDogs bark.\n");
    let run = folder.run(&["test", "grammar.lfg", "long.txt", "--max-words", "3"]);
    run.exits(2)
        .prints("--max-words")
        .prints("1 passed, 0 failed, 1 undecided");
}

#[test]
fn a_bad_suite_stops_the_run() {
    let folder = Folder::new();
    folder.write("bad.txt", "Dogs bark.\n3:\n");
    for (suite, cause) in [
        ("bad.txt", "bad.txt:2: "),
        ("none.txt", "none.txt: cannot read"),
    ] {
        let run = folder.run(&["test", "grammar.lfg", "suite.txt", suite]);
        assert_eq!(run.exits(2).complains(cause).output, "");
    }
}
