//! The built-in grammars on the project's own suites, and on outside suites.

use std::fs::{self, File};
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

/// A debug build on a busy machine must not turn a result into a timeout.
const PATIENCE: [&str; 2] = ["--timeout", "3600"];

fn zweig() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_zweig"));
    command.current_dir(env!("CARGO_MANIFEST_DIR"));
    command
}

fn assert_succeeds(command: &mut Command) {
    let output = command.args(PATIENCE).output().unwrap();
    assert!(
        output.status.success(),
        "{command:?}\n{}{}",
        String::from_utf8_lossy(&output.stdout),
        String::from_utf8_lossy(&output.stderr)
    );
}

/// The suites directly in `corpora/LANGUAGE`.
fn own_suites(language: &str) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpora");
    let mut suites: Vec<_> = (fs::read_dir(folder.join(language)).unwrap())
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "txt"))
        .collect();
    suites.sort();
    assert!(!suites.is_empty(), "no suites for {language}");
    suites
}

#[test]
fn english_passes_its_suites() {
    assert_succeeds(
        zweig()
            .args(["test", "english"])
            .args(own_suites("english")),
    );
}

/// The forests of `corpora/LANGUAGE/reviewed.txt`, as `--snapshots` writes them.
fn reviewed_forests(language: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let suite = format!("corpora/{language}/reviewed.txt");
    assert_succeeds(
        (zweig().args(["test", language, &suite, "--update", "--snapshots"])).arg(folder.path()),
    );
    let mut forests: Vec<_> = (fs::read_dir(folder.path()).unwrap())
        .map(|entry| fs::read_to_string(entry.unwrap().path()).unwrap())
        .collect();
    forests.sort();
    forests.join("\n")
}

#[test]
fn english_keeps_its_reviewed_forests() {
    insta::assert_snapshot!(reviewed_forests("english"));
}

#[test]
fn formal_english_passes_its_suite() {
    let (variant, suite) = (
        "grammars/english/formal.lfg",
        "corpora/english/variants/formal.txt",
    );
    assert_succeeds(zweig().args(["test", variant, suite]));
}

#[test]
fn german_passes_its_suites() {
    assert_succeeds(zweig().args(["test", "german"]).args(own_suites("german")));
}

#[test]
#[ignore = "slow in a debug build"]
fn german_passes_its_broad_suites() {
    let suites = own_suites("german/broad");
    assert_succeeds(zweig().args(["test", "german"]).args(suites));
}

#[test]
fn german_keeps_its_reviewed_forests() {
    insta::assert_snapshot!(reviewed_forests("german"));
}

#[test]
fn german_without_scrambling_passes_its_suite() {
    let (variant, suite) = (
        "grammars/german/no-scrambling.lfg",
        "corpora/german/variants/no-scrambling.txt",
    );
    assert_succeeds(zweig().args(["test", variant, suite]));
}

/// The readings of each sentence, suboptimal ones included, or `None` where it hit a limit.
fn readings(language: &str, sentences: &[&str]) -> Vec<Option<u64>> {
    let mut input: File = tempfile::tempfile().unwrap();
    for sentence in sentences {
        writeln!(input, "{sentence}").unwrap();
    }
    input.rewind().unwrap();
    let output = (zweig().args(["parse", language, "--count"]).stdin(input))
        .args(PATIENCE)
        .output()
        .unwrap();
    let counts: Vec<_> = (String::from_utf8(output.stdout).unwrap().lines())
        .map(|line| line.split('+').map(|part| part.parse::<u64>().ok()).sum())
        .collect();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert_eq!(counts.len(), sentences.len(), "{errors}");
    counts
}

/// Holds a suite under `ZWEIG_DATA` to a least share of parsed good items, a greatest share of
/// parsed starred ones, and a median of at most two readings.
fn assert_coverage(language: &str, suite: &str, least_good: f64, most_starred: f64) {
    let data = std::env::var_os("ZWEIG_DATA").expect("ZWEIG_DATA names the data folder");
    let text = fs::read_to_string(Path::new(&data).join("suites").join(suite)).unwrap();
    let items = text
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'));
    let (starred, good): (Vec<_>, Vec<_>) = items.partition(|line| line.starts_with('*'));
    let starred: Vec<_> = starred.iter().map(|line| &line[1..]).collect();

    // An item that hits a limit counts against the grammar, whether it is good or starred.
    let mut covered: Vec<_> = (readings(language, &good).into_iter().flatten())
        .filter(|&count| count > 0)
        .collect();
    covered.sort_unstable();
    let overgenerated = (readings(language, &starred).into_iter())
        .filter(|&count| count != Some(0))
        .count();
    let median = covered.get(covered.len() / 2).expect("some item parses");
    println!(
        "{suite}: {} of {} good, {overgenerated} of {} starred, median {median}",
        covered.len(),
        good.len(),
        starred.len()
    );
    assert!(covered.len() as f64 >= least_good * good.len() as f64);
    assert!(overgenerated as f64 <= most_starred * starred.len() as f64);
    assert!(*median <= 2);
}

#[test]
#[ignore = "needs ZWEIG_DATA"]
fn english_covers_the_csli_suite() {
    assert_coverage("english", "english-csli.txt", 0.90, 0.06);
}

#[test]
#[ignore = "needs ZWEIG_DATA"]
fn german_covers_the_clams_suite() {
    assert_coverage("german", "german-clams.txt", 0.99, 0.01);
}

#[test]
#[ignore = "needs ZWEIG_DATA"]
fn german_covers_the_mrs_suite() {
    assert_coverage("german", "german-mrs.txt", 0.90, 0.0);
}
