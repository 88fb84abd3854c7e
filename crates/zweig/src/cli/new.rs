//! `zweig new`.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{Answer, Failure, streams};

const EXAMPLES: &str = "\
Examples:
  zweig new demo
  zweig test demo/grammar.lfg demo/suite.txt";

const FILES: [(&str, &str); 2] = [
    ("grammar.lfg", include_str!("../../starter/grammar.lfg")),
    ("suite.txt", include_str!("../../starter/suite.txt")),
];

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The folder to write grammar.lfg and suite.txt into
    #[arg(default_value = ".", value_hint = clap::ValueHint::DirPath)]
    folder: PathBuf,
}

pub fn run(Arguments { folder }: Arguments) -> Result<Answer, Failure> {
    let paths = FILES.map(|(name, _)| folder.join(name));
    if let Some(taken) = paths.iter().find(|path| path.symlink_metadata().is_ok()) {
        let taken = taken.display();
        return Err(Failure::new(format!(
            "{taken} exists already, so nothing was written"
        )));
    }
    let failure =
        |path: &Path, cause| Failure::new(format!("cannot create {}: {cause}", path.display()));
    fs::create_dir_all(&folder).map_err(|cause| failure(&folder, cause))?;
    for (path, (_, text)) in paths.iter().zip(FILES) {
        create(path, text).map_err(|cause| failure(path, cause))?;
    }
    let [grammar, suite] = paths
        .each_ref()
        .map(|path| path.strip_prefix(".").unwrap_or(path).display());
    streams::print(&format!(
        "Wrote {grammar} and {suite}. Try:\n  \
         zweig parse {grammar} \"The girl sees a dog.\"\n  \
         zweig test {grammar} {suite}\n"
    ))?;
    Ok(Answer::Yes)
}

fn create(path: &Path, text: &str) -> io::Result<()> {
    File::create_new(path)?.write_all(text.as_bytes())
}
