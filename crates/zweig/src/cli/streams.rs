//! Standard output and standard error.

use std::collections::HashSet;
use std::io::{self, IsTerminal, Write};

use super::Failure;

/// Writes a finished report. If its reader has left, the command's answer still stands.
pub(super) fn print(text: &str) -> Result<(), Failure> {
    print_parts([text])
}

/// The same for a report that is made as it is written.
pub(super) fn print_parts(parts: impl IntoIterator<Item = impl AsRef<str>>) -> Result<(), Failure> {
    let mut output = io::BufWriter::new(io::stdout().lock());
    let written =
        (parts.into_iter()).try_for_each(|part| output.write_all(part.as_ref().as_bytes()));
    match written.and_then(|()| output.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub(super) fn complain(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Whether standard output may have ANSI styles.
pub(super) fn is_styled() -> bool {
    let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    !is_refused && !is_dumb && io::stdout().is_terminal()
}

/// Reports each fault of the grammar once, however many sentences meet it.
#[derive(Default)]
pub(super) struct Complaints(HashSet<String>);

impl Complaints {
    pub fn report(&mut self, diagnostics: Vec<String>) {
        for text in diagnostics {
            if !self.0.contains(&text) {
                complain(&text);
                self.0.insert(text);
            }
        }
    }
}
