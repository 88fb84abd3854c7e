//! Snapshots: the readings of each sentence, kept in a file of its own.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use similar::TextDiff;
use zweig_chart::Parse;
use zweig_grammar::Grammar;
use zweig_render::{digest, escape_terminal};
use zweig_syntax::{clean, decode};
use zweig_unify::{Budget, LimitHit};

use crate::{Analysis, SnapshotCheck};

/// The first line. Its number rises whenever the same forest would be written differently.
const HEADER: &str = "zweig snapshot 1";
/// Up to this many readings are written resolved.
const MAX_RESOLVED: usize = 16;
/// The lines of a difference that are shown.
const MAX_SHOWN: usize = 40;
/// After this time a difference is no longer the shortest, but it is still true.
const DIFF_PATIENCE: Duration = Duration::from_secs(2);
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
        let body = analysis.transpose()?.unwrap_or_default().text();
        let count = parse.map(Parse::count).unwrap_or_default();
        let sentence = Vec::from_iter(sentence.split_whitespace()).join(" ");
        let text = format!("{HEADER}\nsentence: {sentence}\nreadings: {count}\n{body}");
        let lines = text
            .lines()
            .map(|line| escape_terminal(line.trim_end()) + "\n");
        Ok(Self {
            file_name: file_name(&sentence),
            text: clean(&lines.collect::<String>()),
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

    /// Compares it with its file in `folder`.
    pub fn check(&self, folder: &Path) -> io::Result<SnapshotCheck> {
        let path = self.path(folder);
        let bytes = match std::fs::read(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                return Ok(SnapshotCheck::Missing);
            }
            other => other?,
        };
        let saved = decode(&bytes, None)
            .map(|decoded| decoded.text)
            .unwrap_or_default();
        let lines = saved
            .trim()
            .lines()
            .map(|line| line.trim_end().to_owned() + "\n");
        let saved: String = lines.collect();
        let path = path.display();
        Ok(if saved == self.text {
            SnapshotCheck::Same
        } else if saved.lines().next() != Some(HEADER) {
            SnapshotCheck::Changed(format!(
                "{path} does not start with `{HEADER}`; --update rewrites it in that format\n"
            ))
        } else {
            SnapshotCheck::Changed(format!("--- {path}\n{}", difference(&saved, &self.text)))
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

fn difference(old: &str, new: &str) -> String {
    let lines = TextDiff::configure()
        .timeout(DIFF_PATIENCE)
        .diff_lines(old, new);
    let text = lines.unified_diff().context_radius(1).to_string();
    let shown = text.lines().take(MAX_SHOWN).map(|line| format!("{line}\n"));
    let hidden = text.lines().count().saturating_sub(MAX_SHOWN);
    let rest = (hidden > 0).then(|| format!("… and {hidden} more lines\n"));
    shown.chain(rest).collect()
}
