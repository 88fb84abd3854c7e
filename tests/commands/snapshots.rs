use crate::folder::{Folder, Run, attachments};

/// pp.lfg with its rules, entries and disjuncts in another order.
pub const REORDERED: [(&str, &str); 5] = [
    (
        "{ (^ CASE)=nom | (^ CASE)=acc }",
        "{ (^ CASE)=acc | (^ CASE)=nom }",
    ),
    (
        "{ (^ PRED)='see<(^ SUBJ)(^ OBJ)>' | (^ PRED)='see<(^ SUBJ)>' }",
        "{ (^ PRED)='see<(^ SUBJ)>' | (^ PRED)='see<(^ SUBJ)(^ OBJ)>' }",
    ),
    ("  S  --> NP: (^ SUBJ)=! (! CASE)=nom;\n         VP.\n", ""),
    (
        "  PP --> P\n",
        "  S --> NP: (! CASE)=nom (^ SUBJ)=!; VP.\n  PP --> P\n",
    ),
    (
        "  the   D * (^ DEF)=+.\n  girl",
        "  a D *.\n  the D * (^ DEF)=+.\n  girl",
    ),
];

fn with_snapshots(folder: &Folder, grammar: &str, flags: &[&str]) -> Run {
    folder.run(
        &[
            &["test", grammar, "pp.txt", "--snapshots", "forests"],
            flags,
        ]
        .concat(),
    )
}

/// Writes the snapshot of one sentence, and gives the file's name.
fn record(folder: &Folder, sentence: &str) -> String {
    folder.write("pp.txt", sentence);
    with_snapshots(folder, "pp.lfg", &["--update"])
        .exits(0)
        .complains("snapshots written: 1");
    let files: Vec<_> = std::fs::read_dir(folder.path("forests")).unwrap().collect();
    assert_eq!(files.len(), 1);
    format!(
        "forests/{}",
        files[0].as_ref().unwrap().file_name().display()
    )
}

#[test]
fn few_readings_are_written_resolved() {
    let folder = Folder::new();
    insta::assert_snapshot!(folder.read(&record(&folder, &attachments(1))));
}

#[test]
fn many_readings_are_written_as_their_forest() {
    let folder = Folder::new();
    let ambiguous = ("'dog'  (^ NUM)=sg", "'dog' { (^ NUM)=sg | (^ NUM)=pl }");
    folder.edit("pp.lfg", "pp.lfg", &[ambiguous]);
    insta::assert_snapshot!(folder.read(&record(&folder, &attachments(2))));
}

#[test]
fn a_snapshot_grows_with_the_forest() {
    let [small, large] = [8, 16].map(|n| {
        let folder = Folder::new();
        folder.read(&record(&folder, &attachments(n))).len()
    });
    assert!(large < 8 * small, "{small} and {large} bytes");
}

#[test]
fn a_changed_value_is_noticed_and_a_changed_order_is_not() {
    for n in [1, 15] {
        let folder = Folder::new();
        let file = record(&folder, &attachments(n));
        let saved = folder.read(&file);
        folder.edit("pp.lfg", "reordered.lfg", &REORDERED);
        with_snapshots(&folder, "reordered.lfg", &[]).exits(0);
        folder.edit(
            "pp.lfg",
            "changed.lfg",
            &[("'dog'  (^ NUM)=sg", "'dog' (^ NUM)=pl")],
        );
        with_snapshots(&folder, "changed.lfg", &[])
            .exits(1)
            .prints("=pl");
        assert_eq!(folder.read(&file), saved);
        with_snapshots(&folder, "changed.lfg", &["--update"]).exits(0);
        with_snapshots(&folder, "changed.lfg", &[]).exits(0);
    }
}

#[test]
fn a_limit_leaves_the_snapshot_alone() {
    let folder = Folder::new();
    let file = record(&folder, &attachments(1));
    let saved = folder.read(&file);
    with_snapshots(&folder, "pp.lfg", &["--update", "--max-words", "2"]).exits(2);
    assert_eq!(folder.read(&file), saved);
}

#[test]
fn line_ends_do_not_matter_but_the_version_does() {
    let folder = Folder::new();
    let file = record(&folder, &attachments(1));
    folder.edit(&file, &file, &[("\n", "\r\n")]);
    with_snapshots(&folder, "pp.lfg", &[]).exits(0);
    folder.edit(&file, &file, &[("snapshot 1", "snapshot 99")]);
    with_snapshots(&folder, "pp.lfg", &[])
        .exits(1)
        .prints("`zweig snapshot 1`");
    std::fs::remove_file(folder.path(&file)).unwrap();
    with_snapshots(&folder, "pp.lfg", &[])
        .exits(1)
        .prints("no snapshot");
}
