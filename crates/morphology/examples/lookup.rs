//! Looks up the lines of standard input, and prints what foma's `flookup` prints.
//!
//! `lookup [-i | --analyze | --tokenize] FILE...` applies the files as a cascade. `-i` applies them
//! downwards, `--analyze` shows stems and tags apart, and `--tokenize` shows the lattice's edges.

use std::error::Error;
use std::io::{self, BufRead, BufWriter, Write};
use std::process::ExitCode;
use std::sync::Arc;

use zweig_morphology::{Cascade, LookupError, Morpheme, Transducer};

type Lookup = fn(&Cascade, &str) -> Result<Vec<String>, LookupError>;

fn analyze(cascade: &Cascade, token: &str) -> Result<Vec<String>, LookupError> {
    let show = |morpheme: &Morpheme| match morpheme {
        Morpheme::Stem(stem) => format!("/{stem}/"),
        Morpheme::Tag(tag) => tag.clone(),
    };
    let analyses = cascade.analyze(token)?.into_iter();
    Ok(analyses
        .map(|it| it.iter().map(show).collect::<Vec<_>>().join(" "))
        .collect())
}

fn tokenize(cascade: &Cascade, sentence: &str) -> Result<Vec<String>, LookupError> {
    let edges = cascade.tokenize(sentence)?.edges.into_iter();
    Ok(edges
        .map(|it| {
            format!(
                "{}\t{}\t{}\t{}",
                it.from, it.to, it.text, &sentence[it.span]
            )
        })
        .collect())
}

fn run() -> Result<(), Box<dyn Error>> {
    let mut lookup: Lookup = Cascade::up;
    let mut transducers = Vec::new();
    for argument in std::env::args().skip(1) {
        match argument.as_str() {
            "-i" => lookup = Cascade::down,
            "--analyze" => lookup = analyze,
            "--tokenize" => lookup = tokenize,
            path => {
                let bytes = std::fs::read(path).map_err(|error| format!("{path}: {error}"))?;
                let read = Transducer::read(&bytes).map_err(|error| format!("{path}: {error}"))?;
                for warning in read.warnings() {
                    eprintln!("warning: {path}: {warning}");
                }
                transducers.push(Arc::new(read));
            }
        }
    }
    if transducers.is_empty() {
        return Err("usage: lookup [-i | --analyze | --tokenize] FILE...".into());
    }
    let cascade = Cascade::new(transducers);
    let mut output = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    for line in io::stdin().lock().lines() {
        let line = line?;
        let mut results = lookup(&cascade, &line).map_err(|error| format!("{line}: {error}"))?;
        if results.is_empty() {
            results.push("+?".into());
        }
        for result in results {
            for part in [&line, "\t", &result, "\n"] {
                output.write_all(part.as_bytes())?;
            }
        }
        output.write_all(b"\n")?;
    }
    Ok(output.flush()?)
}

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
