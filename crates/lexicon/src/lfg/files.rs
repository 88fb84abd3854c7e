//! Where a grammar's files come from.

use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

/// A source of grammar files. The loader reaches the file system through nothing else.
pub trait Files {
    /// The path of the file that a file in `folder` calls `name`. Equal paths are one file.
    fn resolve(&self, folder: &Path, name: &str) -> PathBuf {
        without_detours(&folder.join(name))
    }

    /// The content of a file.
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>>;
}

/// The file system.
#[derive(Clone, Copy, Debug)]
pub struct Disk;

impl Files for Disk {
    fn resolve(&self, folder: &Path, name: &str) -> PathBuf {
        let written = folder.join(name.replace('\\', "/"));
        let short = without_detours(&written);
        // After a symbolic link, `..` does not lead back.
        match (short != written).then(|| written.canonicalize()) {
            Some(Ok(real)) if short.canonicalize().ok().as_ref() != Some(&real) => real,
            _ => short,
        }
    }

    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        /// Decoding refuses this much, so an endless device need not be read further.
        const TOO_LARGE: u64 = 1 << 30;
        let file = std::fs::File::open(path)?;
        let mut bytes = Vec::with_capacity(file.metadata()?.len().min(TOO_LARGE) as usize);
        file.take(TOO_LARGE).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

/// Files in memory: each a path and its content.
#[derive(Clone, Copy, Debug)]
pub struct Memory<'a>(pub &'a [(&'a str, &'a [u8])]);

impl Files for Memory<'_> {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        let file = self.0.iter().find(|(name, _)| Path::new(name) == path);
        file.map(|(_, bytes)| bytes.to_vec())
            .ok_or_else(|| io::ErrorKind::NotFound.into())
    }
}

pub(super) fn without_detours(path: &Path) -> PathBuf {
    let mut direct = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if direct.file_name().is_some() => drop(direct.pop()),
            other => direct.push(other),
        }
    }
    direct
}
