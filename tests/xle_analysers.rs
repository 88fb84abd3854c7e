//! Other people's XLE grammars that need an analyser, from their unchanged files under `ZWEIG_DATA`.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

fn data(path: &str) -> PathBuf {
    let folder = std::env::var_os("ZWEIG_DATA").expect("ZWEIG_DATA names the test data's folder");
    PathBuf::from(folder).join("xle").join(path)
}

/// The report of `zweig test` on each item.
fn items(folder: &Path, files: &[&str]) -> Vec<Value> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_zweig"));
    command.args(["test", "--format", "json"]).args(files);
    let report = String::from_utf8(command.current_dir(folder).output().unwrap().stdout).unwrap();
    let records = report
        .lines()
        .map(|line| serde_json::from_str(line).unwrap());
    records
        .filter(|record: &Value| record["type"] == "item")
        .collect()
}

fn failed(items: &[Value]) -> Vec<&str> {
    let failed = items.iter().filter(|item| item["passed"] != true);
    failed
        .map(|item| item["sentence"].as_str().unwrap())
        .collect()
}

/// Lines of a form and its analysis, in which each `+TAG` is one symbol.
fn lexc(pairs: &str) -> String {
    let pairs = Vec::from_iter(pairs.lines().map(|line| line.split_once('\t').unwrap()));
    let tags = BTreeSet::from_iter(pairs.iter().flat_map(|pair| pair.1.split('+').skip(1)));
    let tags = String::from_iter(tags.iter().map(|tag| format!(" +{tag}")));
    let entries = pairs
        .iter()
        .map(|(form, analysis)| format!("{analysis}:{form} # ;\n"));
    format!(
        "Multichar_Symbols{tags}\nLEXICON Root\n{}",
        String::from_iter(entries)
    )
}

#[test]
#[ignore = "needs ZWEIG_DATA, foma and HFST"]
fn frgramm_gives_the_counts_of_xle_in_each_format() {
    let pairs = fs::read_to_string(data("frgramm/fst/group-1.pairs.tsv")).unwrap();
    for recipe in [
        "foma -e 'read lexc verbs.lexc' -e 'save stack group-1.fst' -s",
        "foma -e 'read lexc verbs.lexc' -e 'write att group-1.fst' -s",
        "foma -e 'read lexc verbs.lexc' -e 'write prolog group-1.pl' -s",
        "hfst-lexc verbs.lexc | hfst-fst2txt -o group-1.att",
        "hfst-lexc verbs.lexc | hfst-fst2txt -f prolog -o group-1.fst",
    ] {
        let folder = tempfile::tempdir().unwrap();
        let files = fs::read_dir(data("frgramm")).unwrap().map(Result::unwrap);
        for file in files.filter(|file| file.path().is_file()) {
            fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
        }
        let fst = folder.path().join("fst");
        fs::create_dir(&fst).unwrap();
        fs::write(fst.join("verbs.lexc"), lexc(&pairs)).unwrap();
        let compiled = Command::new("sh")
            .args(["-c", recipe])
            .current_dir(fst)
            .output()
            .unwrap();
        assert!(compiled.status.success(), "{recipe}: {compiled:?}");
        let files = [
            "basic-french.lfg",
            "testfile-big.lfg.new",
            "negative-test-big.lfg.new",
        ];
        let items = items(folder.path(), &files);
        assert_eq!((items.len(), failed(&items)), (236, Vec::new()), "{recipe}");
    }
}

#[test]
#[ignore = "needs ZWEIG_DATA"]
fn wh_english_gives_the_counts_in_its_comments() {
    let rejected = [
        11, 12, 18, 26, 27, 31, 32, 38, 40, 41, 47, 49, 50, 51, 52, 53, 54, 55, 56, 57, 58, 59,
    ];
    let expected = (1..=59).map(|number| match number {
        _ if rejected.contains(&number) => "0",
        14 | 28 | 46 => "2",
        16 | 22 => "3",
        _ => "1",
    });
    let items = items(&data("wh-english"), &["wh_english.lfg", "wh_testsuite.lfg"]);
    let counts = items.iter().map(|item| item["readings"].as_str().unwrap());
    assert_eq!(Vec::from_iter(counts), Vec::from_iter(expected));
}

#[test]
#[ignore = "needs ZWEIG_DATA"]
fn brgram_parses_all_but_its_comparative() {
    let items = items(&data("brgram"), &["config.lfg", "testfile.lfg"]);
    assert_eq!(items.len(), 102);
    // The adjective sets DEGREE to an atom, and the adverb `mais` to a set of atoms.
    assert!(matches!(failed(&items)[..], [sentence] if sentence.contains("mais rápido que")));
}
