//! No damaged file makes a reader or a lookup panic or hang.

use std::sync::Arc;

use fastrand::Rng;
use zweig_morphology::{Cascade, Place, Transducer};

use crate::formats::unpacked_foma;
use crate::samples;

const MARKS: &[&str] = &[
    "\t",
    "\n",
    "\r",
    " ",
    "\"",
    "\\",
    "`",
    "/",
    ":",
    "0",
    "-1",
    "?",
    "@0@",
    "--\n",
    "é",
    "\u{301}",
    "\0",
    "99999999999",
    "@_IDENTITY_SYMBOL_@",
    "@E.F.G@",
    "##",
    "\\u",
];

fn mutate(rng: &mut Rng, file: &mut Vec<u8>) {
    let start = rng.usize(..=file.len());
    let end = file.len().min(start + rng.usize(..12));
    match rng.usize(..8) {
        0 => file.truncate(start),
        1 => drop(file.drain(start..end)),
        2 | 3 => drop(file.splice(start..start, rng.choice(MARKS).unwrap().bytes())),
        4 => {
            let (copy, at) = (file[start..end].to_vec(), rng.usize(..=file.len()));
            file.splice(at..at, copy);
        }
        _ if start == file.len() => {}
        5 => file[start] = rng.u8(..),
        _ => file[start] ^= 1 << rng.u8(..3),
    }
}

fn exercise(transducer: Transducer) {
    let cascade = Cascade::new([Arc::new(transducer)]);
    for text in ["", "mice", "ice cream", "Kim läuft.", "café"] {
        for analysis in cascade.analyze(text).unwrap_or_default().iter().take(3) {
            assert!(cascade.accepts_prefix(text));
            assert!(cascade.generate(analysis).unwrap_or_default().is_sorted());
        }
        for edge in cascade.tokenize(text).unwrap_or_default().edges {
            assert!(edge.from < edge.to && !edge.text.is_empty() && text.get(edge.span).is_some());
        }
    }
}

#[test]
fn mutated_samples_are_read_or_refused() {
    let mut paths: Vec<_> = (samples().read_dir().unwrap().map(|it| it.unwrap().path())).collect();
    paths.sort();
    let files = paths.iter().map(|path| std::fs::read(path).unwrap());
    let rounds = std::env::var("ZWEIG_MUTATIONS").map_or(600, |it| it.parse().unwrap());
    let (mut read, mut refused) = (0, 0);
    for original in files.chain([unpacked_foma()]) {
        for seed in 0..rounds {
            let (rng, mut file) = (&mut Rng::with_seed(seed), original.clone());
            for _ in 0..rng.usize(1..4) {
                mutate(rng, &mut file);
            }
            match Transducer::read(&file) {
                Ok(transducer) => {
                    read += 1;
                    exercise(transducer);
                }
                Err(error) => {
                    refused += 1;
                    if let Some(Place::Line(at) | Place::Byte(at)) = error.place {
                        assert!(
                            file.starts_with(b"\x1f\x8b") || at <= file.len() + 1,
                            "{error}"
                        );
                    }
                }
            }
        }
    }
    assert!(read > rounds / 2 && refused > rounds, "{read}, {refused}");
}
