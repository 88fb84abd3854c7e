//! The formats, lookup and tokenizing, through the public interface.

mod against_foma;
mod formats;
mod lookup;
mod mutation;
mod random;
mod real_files;
mod tokenizing;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use zweig_morphology::{Cascade, Morpheme, Transducer};

fn samples() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/readers/samples/transducers")
}

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(samples().join(name)).unwrap()
}

fn cascade(files: &[&str]) -> Cascade {
    let read = |file: &&str| Arc::new(Transducer::read(file.as_bytes()).unwrap());
    Cascade::new(files.iter().map(read))
}

fn load(file: impl AsRef<[u8]>) -> Cascade {
    Cascade::new([Arc::new(Transducer::read(file.as_ref()).unwrap())])
}

/// The analyses, written as in a text transducer.
fn analyses(cascade: &Cascade, token: &str) -> Vec<String> {
    let show = |morpheme: &Morpheme| match morpheme {
        Morpheme::Stem(stem) => format!("/{stem}/"),
        Morpheme::Tag(tag) => tag.clone(),
    };
    let analyses = cascade.analyze(token).unwrap().into_iter();
    analyses
        .map(|it| it.iter().map(show).collect::<Vec<_>>().join(" "))
        .collect()
}

const NONE: [&str; 0] = [];
