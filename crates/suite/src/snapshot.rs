//! Snapshots: the readings of each sentence, kept in a file of its own.

mod difference;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use zweig_chart::Parse;
use zweig_grammar::Grammar;
use zweig_render::{digest, escape_terminal};
use zweig_syntax::{clean, decode};
use zweig_unify::{Budget, LimitHit};

use crate::{Analysis, SnapshotCheck};
use difference::difference;

/// The first line. Its number rises whenever the same forest would be written differently.
const HEADER: &str = "zweig snapshot 1";
/// Up to this many readings are written resolved.
const MAX_RESOLVED: usize = 16;
/// So many copies of a file are held while it is decoded.
const DECODING_COPIES: usize = 3;
/// The characters of the sentence in a file's name.
const MAX_STEM: usize = 48;

/// The canonical text of a sentence's forest.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Snapshot {
    file_name: String,
    text: String,
}

impl Snapshot {
    /// The snapshot of `sentence`. `parse` is `None` if it has an unknown word.
    pub fn new(
        sentence: &str,
        parse: Option<&Parse>,
        grammar: &Grammar,
        budget: &Budget,
    ) -> Result<Self, LimitHit> {
        let analysis = parse.map(|parse| Analysis::new(parse, grammar, MAX_RESOLVED, budget));
        let analysis = analysis.transpose()?.unwrap_or_default();
        let size = analysis.bytes();
        let count = parse.map(Parse::count).unwrap_or_default();
        let sentence = Vec::from_iter(sentence.split_whitespace()).join(" ");
        let head = format!("{HEADER}\nsentence: {sentence}\nreadings: {count}\n");
        budget.check(2 * size)?;
        // The text is no larger than the analysis, so it is not copied as it grows.
        let mut text = String::with_capacity(head.len() + size);
        for part in std::iter::once(head).chain(analysis.text()) {
            let lines = part
                .lines()
                .map(|line| escape_terminal(line.trim_end()) + "\n");
            text.extend(lines.map(|line| clean(&line)));
            budget.check(size + text.len())?;
        }
        Ok(Self {
            file_name: file_name(&sentence),
            text,
        })
    }

    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Its file in `folder`.
    pub fn path(&self, folder: &Path) -> PathBuf {
        folder.join(&self.file_name)
    }

    /// Compares it with its file in `folder`, unless that exceeds the budget.
    pub fn check(
        &self,
        folder: &Path,
        budget: &Budget,
    ) -> io::Result<Result<SnapshotCheck, LimitHit>> {
        let (path, budget) = (self.path(folder), budget.holding(self.text.len()));
        let size = match std::fs::metadata(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                return Ok(Ok(SnapshotCheck::Missing));
            }
            other => other?.len(),
        };
        if let Err(limit) = budget.check(usize::try_from(size).unwrap_or(usize::MAX)) {
            return Ok(Err(limit));
        }
        Ok(self.compare(std::fs::read(&path)?, &path, &budget))
    }

    fn compare(
        &self,
        file: Vec<u8>,
        path: &Path,
        budget: &Budget,
    ) -> Result<SnapshotCheck, LimitHit> {
        if file == self.text.as_bytes() {
            return Ok(SnapshotCheck::Same);
        }
        let budget = budget.holding(DECODING_COPIES * file.len());
        budget.check(0)?;
        let (saved, path) = (normalised(file), path.display());
        Ok(if saved == self.text {
            SnapshotCheck::Same
        } else if saved.lines().next() != Some(HEADER) {
            SnapshotCheck::Changed(format!(
                "{path} does not start with `{HEADER}`; --update rewrites it in that format\n"
            ))
        } else {
            let difference = difference(&saved, &self.text, &budget)?;
            SnapshotCheck::Changed(format!("--- {path}\n{difference}"))
        })
    }

    /// Replaces its file in `folder`, which then holds either the old text or the new.
    pub fn save(&self, folder: &Path) -> io::Result<()> {
        let mut builder = tempfile::Builder::new();
        // The umask applies, as to any other new file.
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let mut file = builder.tempfile_in(folder)?;
        file.write_all(self.text.as_bytes())?;
        file.as_file().sync_data()?;
        file.persist(self.path(folder))?;
        Ok(())
    }
}

/// The sentence's words for the reader, and a digest that tells similar sentences apart.
fn file_name(sentence: &str) -> String {
    let words = sentence.split(|character: char| !character.is_alphanumeric());
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    let stem: String = words
        .join("-")
        .to_lowercase()
        .chars()
        .take(MAX_STEM)
        .collect();
    let name = format!("{stem}-{}.snap", &digest(sentence)[..10]);
    name.trim_start_matches('-').replace("--", "-")
}

/// The file's text without what an editor may have added.
fn normalised(file: Vec<u8>) -> String {
    let decoded = decode(&file, None)
        .map(|decoded| decoded.text)
        .unwrap_or_default();
    drop(file);
    let mut text = String::with_capacity(decoded.len() + 1);
    text.extend(
        decoded
            .trim()
            .lines()
            .flat_map(|line| [line.trim_end(), "\n"]),
    );
    text
}
