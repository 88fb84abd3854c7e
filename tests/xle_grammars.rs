//! Grammars that other people wrote for XLE, from their unchanged files under `ZWEIG_DATA`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use zweig_grammar::CompileLimits;
use zweig_lexicon::lfg::{self, Disk, Loaded};
use zweig_syntax::Diagnostic;

fn data(path: &str) -> PathBuf {
    let folder = std::env::var_os("ZWEIG_DATA").expect("ZWEIG_DATA names the test data's folder");
    PathBuf::from(folder).join("xle").join(path)
}

/// How many items the suites have, and those that fail, each as `readings: sentence`.
fn run(folder: &str, grammar: &str, suites: &[&str]) -> (usize, Vec<String>) {
    let files = [grammar].into_iter().chain(suites.iter().copied());
    let output = Command::new(env!("CARGO_BIN_EXE_zweig"))
        .args(["test", "--format", "json"])
        .args(files.map(|file| data(folder).join(file)))
        .output()
        .unwrap();
    let report = String::from_utf8(output.stdout).unwrap();
    let records = report
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap());
    let items: Vec<_> = records.filter(|record| record["type"] == "item").collect();
    let failed = items.iter().filter(|item| item["passed"] != true);
    let line = |item: &Value| {
        ["readings", "sentence"]
            .map(|key| item[key].as_str().unwrap())
            .join(": ")
    };
    (items.len(), failed.map(line).collect())
}

#[test]
#[ignore = "needs ZWEIG_DATA"]
fn french_counts_are_those_of_xle() {
    for (lesson, items) in [(3, 36), (4, 38), (6, 31)] {
        let suites = ["testfile.lfg.new", "negative-test.lfg.new"];
        let outcome = run(
            &format!("french-lesson{lesson}"),
            "basic-french.lfg",
            &suites,
        );
        assert_eq!(outcome, (items, Vec::new()), "lesson {lesson}");
    }
}

#[test]
#[ignore = "needs ZWEIG_DATA"]
fn mandarin_rejects_only_the_last_two_sentences() {
    let (items, failed) = run("mandarin", "restructuring.lfg", &["testsuite.lfg"]);
    // Only a comment in the suite says that these should not parse.
    let rejected = [
        "0: xiaoming shefa zhexiang gongzuo mingtian wancheng",
        "0: xiaoming zhexiang gongzuo xiangxin mingtian wancheng",
    ];
    assert_eq!((items, failed), (13, rejected.map(String::from).into()));
}

#[test]
#[ignore = "needs ZWEIG_DATA"]
fn english_lab_differs_only_where_its_grammar_does() {
    let (items, failed) = run(
        "english-lab",
        "LAB03-1_2-grammar.lfg",
        &["LAB03-1_2-test.txt"],
    );
    let against_the_marks = [
        // The entry of `yawn` says nothing of its subject's number.
        // The rule for VP writes a bare verb four times, and each is an arc of its own.
        "4: the spy yawn",
        "4: a spy yawn",
        // These verbs govern an OBJ, and the rule for a clause gives them only a COMP.
        "0: the cook says that the pirate sings",
        "0: the cook sees that the cook shouts",
        "0: the pirate tells the cook that the spy shouts",
        // A noun phrase is `DET ADV* ADJ* N`: no adverb follows an adjective, and none needs one.
        "0: the very old very nasty pirate sings",
        "4: the angrily pirate shouts",
    ];
    assert_eq!(
        (items, failed),
        (34, against_the_marks.map(String::from).into())
    );
}

fn load(path: &Path) -> Loaded {
    lfg::load(path, &mut Disk, CompileLimits::default()).unwrap()
}

fn errors(loaded: &Loaded, diagnostics: &[Diagnostic]) -> Vec<String> {
    let line = |error: &Diagnostic| {
        let place = loaded.sources.location(error.span().unwrap());
        let file = Path::new(place.file).file_name().unwrap().display();
        format!("{file}:{}", place.line)
    };
    diagnostics
        .iter()
        .filter(|one| one.is_error())
        .map(line)
        .collect()
}

#[test]
#[ignore = "needs ZWEIG_DATA"]
fn all_rules_and_all_sound_entries_compile() {
    for (grammar, broken) in [
        ("brgram/config.lfg", &["nouns.lfg:520"][..]),
        ("english-lab/LAB03-1_2-grammar.lfg", &[]),
        ("french-lesson3/basic-french.lfg", &[]),
        ("french-lesson4/basic-french.lfg", &["basic-french.lfg:665"]),
        (
            "french-lesson6/basic-french.lfg",
            &["adjectives.lfg:4", "adjectives.lfg:6", "adjectives.lfg:68"],
        ),
        ("mandarin/restructuring.lfg", &[]),
    ] {
        let loaded = load(&data(grammar));
        assert_eq!(errors(&loaded, &loaded.diagnostics), [""; 0], "{grammar}");
        let words = loaded.lexicon.spellings();
        let used = words.flat_map(|word| loaded.lexicon.tokenize(word).diagnostics);
        let mut found = errors(
            &loaded,
            &Vec::from_iter(used.chain(loaded.broken_entries.clone())),
        );
        found.sort();
        found.dedup();
        assert_eq!(found, broken, "{grammar}");
    }
}

/// A call of the template, with arguments of the kinds that its parameters' names suggest.
fn sample_call(template: &zweig_syntax::lfg::Definition) -> String {
    let arguments = template
        .parameters
        .iter()
        .map(|name| match name.text.as_str() {
            "P" | "Q" | "SCHEMATA" => " (^ NUM)=sg",
            path if path == "D" || path.starts_with("_path") => " (^ SUBJ)",
            _ => " word",
        });
    format!(
        "A: @({}{})",
        template.name.text,
        String::from_iter(arguments)
    )
}

#[test]
#[ignore = "needs ZWEIG_DATA"]
fn every_common_template_of_pargram_compiles() {
    let folder = tempfile::tempdir().unwrap();
    let mut sources = zweig_syntax::SourceMap::new();
    let common = fs::read_to_string(data("pargram-common/common.templates.lfg")).unwrap();
    let file = sources.add("common", &common);
    let parsed = zweig_syntax::lfg::parse(&sources, file, Default::default());
    let zweig_syntax::lfg::Content::Templates(templates) = &parsed.sections[0].content else {
        panic!("the file opens with its templates");
    };
    let calls = Vec::from_iter(templates.iter().map(sample_call)).join(" | ");
    let features = fs::read_to_string(data("pargram-common/common.features.lfg")).unwrap();
    let path = folder.path().join("grammar.lfg");
    let own =
        format!("T G CONFIG (1.0) ROOTCAT S.\n----\nT G RULES (1.0)\nS --> {{ {calls} }}.\n----");
    fs::write(&path, [own, common, features].join("\n")).unwrap();
    let loaded = load(&path);
    assert_eq!(errors(&loaded, &loaded.diagnostics), [""; 0]);
    assert!(loaded.grammar.transitions.len() > 200);
}
