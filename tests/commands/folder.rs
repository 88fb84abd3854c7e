//! A scratch folder with the starter grammar and pp.lfg, in which commands run.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

pub struct Folder(tempfile::TempDir);

/// How a command ended.
#[derive(Debug, PartialEq)]
pub struct Run {
    pub status: i32,
    pub output: String,
    pub errors: String,
}

impl Folder {
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.run(&["new"]).exits(0);
        folder.write("pp.lfg", include_str!("../cases/pp.lfg"));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    /// Writes `from` as `to`, with each old text replaced by the new.
    pub fn edit(&self, from: &str, to: &str, replacements: &[(&str, &str)]) {
        let mut text = self.read(from);
        for (old, new) in replacements {
            assert!(text.contains(old), "{from} lacks {old}");
            text = text.replace(old, new);
        }
        self.write(to, text);
    }

    /// The command, with all its streams piped.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_zweig"));
        command.args(arguments).current_dir(self.0.path());
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.feed(arguments, "")
    }

    pub fn feed(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
        let mut child = self.command(arguments).spawn().unwrap();
        let (mut pipe, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
        std::thread::spawn(move || pipe.write_all(&input));
        let ended = child.wait_with_output().unwrap();
        Run {
            status: ended.status.code().unwrap(),
            output: String::from_utf8(ended.stdout).unwrap(),
            errors: String::from_utf8(ended.stderr).unwrap(),
        }
    }
}

impl Run {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.output, self.errors);
        self
    }

    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(
            self.output.contains(text),
            "no {text:?} in\n{}",
            self.output
        );
        self
    }

    #[track_caller]
    pub fn complains(self, text: &str) -> Self {
        assert!(
            self.errors.contains(text),
            "no {text:?} in\n{}",
            self.errors
        );
        self
    }

    pub fn objects(&self) -> Vec<serde_json::Value> {
        let lines = self.output.lines();
        lines
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }
}

/// A sentence of pp.lfg with Catalan(n + 1) readings.
pub fn attachments(n: usize) -> String {
    "the girl sees the dog".to_owned() + &" with the dog".repeat(n)
}
