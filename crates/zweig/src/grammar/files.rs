//! A grammar's files: those on disk, and those built into the binary.

use std::io;
use std::path::{Path, PathBuf};

use zweig_lexicon::lfg::{Disk, Files, Memory};

const BUILT_IN: Memory = Memory(include!(concat!(env!("OUT_DIR"), "/built_in.rs")));
/// The folder that the built-in files appear to be in.
const BUILT_IN_FOLDER: &str = "<built-in>";

/// Reads both kinds of file.
#[derive(Default)]
pub(crate) struct GrammarFiles {
    /// The files that were looked for on disk, found or not, each as it was just before.
    pub visited: Vec<(PathBuf, Stamp)>,
    /// A file that was read to tell its notation. A pipe would not give its content again.
    pub(super) unread: Option<(PathBuf, io::Result<Vec<u8>>)>,
}

/// Changes when a file is saved, created or removed.
#[derive(PartialEq)]
pub(crate) struct Stamp(Option<(std::time::SystemTime, u64)>);

impl Stamp {
    pub fn of(path: &Path) -> Self {
        let metadata = std::fs::metadata(path).ok();
        Self(metadata.and_then(|it| Some((it.modified().ok()?, it.len()))))
    }
}

/// The main file of the built-in grammar with this name.
pub(super) fn built_in(name: &Path) -> Option<PathBuf> {
    let name = name
        .to_str()
        .filter(|name| ["german", "english"].contains(name))?;
    Some(format!("{BUILT_IN_FOLDER}/grammars/{name}/{name}.lfg").into())
}

impl Files for GrammarFiles {
    fn resolve(&self, folder: &Path, name: &str) -> PathBuf {
        if folder.starts_with(BUILT_IN_FOLDER) {
            return BUILT_IN.resolve(folder, name);
        }
        built_in(Path::new(name)).unwrap_or_else(|| Disk.resolve(folder, name))
    }

    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        let mut built_in = BUILT_IN;
        if let Ok(inner) = path.strip_prefix(BUILT_IN_FOLDER) {
            return built_in.read(inner);
        }
        if let Some((_, content)) = self.unread.take_if(|unread| unread.0 == path) {
            return content;
        }
        self.visited.push((path.into(), Stamp::of(path)));
        Disk.read(path)
    }
}
