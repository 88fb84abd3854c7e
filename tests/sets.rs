//! Paths, names and labels around sets: each grammar in `cases/sets` against its suite.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use zweig::{Grammar, ParseError, ParseOptions};

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/sets")
}

#[test]
fn each_grammar_passes_its_suite() {
    let files = fs::read_dir(folder()).unwrap();
    let suites: Vec<_> = (files.map(|file| file.unwrap().path()))
        .filter(|path| path.extension().is_some_and(|extension| extension == "txt"))
        .collect();
    assert!(!suites.is_empty());
    let mut failures = String::new();
    for suite in suites {
        let mut command = Command::new(env!("CARGO_BIN_EXE_zweig"));
        let output = (command
            .arg("test")
            .arg(suite.with_extension("lfg"))
            .arg(&suite))
        .output()
        .unwrap();
        if !output.status.success() {
            let report = [output.stdout, output.stderr].concat();
            failures += &format!("{}\n{}", suite.display(), String::from_utf8_lossy(&report));
        }
    }
    assert!(failures.is_empty(), "\n{failures}");
}

#[test]
fn cyclic_subsumption_ends_with_a_count_or_names_its_schema() {
    let path = folder().join("cyclic-subsumption.lfg");
    let text = fs::read_to_string(&path).unwrap();
    let line = 1 + text.lines().position(|line| line.contains("<<")).unwrap();
    let mut options = ParseOptions::default();
    options.limits.time = Duration::from_secs(5);
    if let Err(error) = Grammar::load(&path).unwrap().parse_with("x x", &options) {
        assert!(!matches!(error, ParseError::Limit(_)), "{error}");
        let place = format!("cyclic-subsumption.lfg:{line}");
        assert!(error.to_string().contains(&place), "{error}");
    }
}

#[test]
fn an_infinite_branch_is_an_error_only_if_it_has_a_reading() {
    let path = folder().join("infinite-branch.lfg");
    let grammar = Grammar::load(path).unwrap();
    assert_eq!(grammar.parse("x").unwrap().count().optimal, 1u32.into());
    let error = grammar.parse("y").map(|parse| parse.count()).unwrap_err();
    assert!(
        error.to_string().contains("infinite-branch.lfg:6"),
        "{error}"
    );
}
