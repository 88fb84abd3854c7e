//! No damaged file makes a reader panic, or point outside the file.

mod exercise;

use std::path::Path;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};

const MARKS: &[&str] = &[
    "",
    " ",
    "\n",
    "\r",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "<",
    ">",
    "|",
    ";",
    ":",
    ".",
    ",",
    "=",
    "=c",
    "~",
    "^",
    "!",
    "$",
    "@",
    "%",
    "&",
    "*",
    "+",
    "-",
    "/",
    "\\",
    "#",
    "?",
    "'",
    "\"",
    "`",
    "_",
    "->",
    "-->",
    "----",
    "0",
    "-1",
    "4294967296",
    "é",
    "’",
    "\0",
    "\u{feff}",
];

/// Replaces some bytes by a mark, by a stray byte, or by a stretch from elsewhere in the file.
fn mutated(samples: Vec<Vec<u8>>) -> impl Strategy<Value = Vec<u8>> {
    let edit = (
        any::<[Index; 2]>(),
        0..4usize,
        0..8,
        select(MARKS),
        any::<u8>(),
    );
    (select(samples), prop::collection::vec(edit, 1..4)).prop_map(|(mut bytes, edits)| {
        for (places, length, kind, mark, byte) in edits {
            let [start, source] = places.map(|place| place.index(bytes.len() + 1));
            let inserted = match kind {
                0 => vec![byte],
                1..=3 => bytes[source..]
                    .iter()
                    .take(usize::from(byte % 32))
                    .copied()
                    .collect(),
                _ => mark.into(),
            };
            bytes.splice(start..bytes.len().min(start + length), inserted);
        }
        bytes
    })
}

fn damage(name: &str, more_samples: &[&str]) {
    let (_, read) = exercise::READERS
        .into_iter()
        .find(|reader| reader.0 == name)
        .unwrap();
    let own = format!("tests/readers/samples/{name}");
    let folders = more_samples.iter().copied().chain([own.as_str()]);
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let files = folders.flat_map(|folder| root.join(folder).read_dir().unwrap());
    let mut paths: Vec<_> = files.map(|file| file.unwrap().path()).collect();
    paths.sort();
    let samples: Vec<_> = paths
        .iter()
        .map(|path| std::fs::read(path).unwrap())
        .collect();
    for (path, sample) in paths.iter().zip(&samples) {
        assert!(read(sample), "the undamaged {path:?} is not read");
    }
    let config = Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&mutated(samples), |bytes| {
        read(&bytes);
        Ok(())
    });
    if let Err(proptest::test_runner::TestError::Fail(cause, bytes)) = &outcome {
        panic!("{cause}, on:\n{}", String::from_utf8_lossy(bytes));
    }
    outcome.unwrap();
}

#[test]
fn lfg_grammars() {
    damage("lfg", &["tests/notation"]);
}

#[test]
fn nltk_grammars() {
    damage("cfg", &[]);
    damage("fcfg", &[]);
    damage("pcfg", &[]);
}

#[test]
fn terms() {
    damage("terms", &[]);
}

#[test]
fn dimacs() {
    damage("dimacs", &[]);
}

#[test]
fn suites() {
    damage("suites", &[]);
}

#[test]
fn snapshots() {
    damage("snapshots", &[]);
}

#[test]
fn sentences() {
    damage("sentences", &[]);
}

#[test]
fn transducers() {
    damage("transducers", &[]);
}
