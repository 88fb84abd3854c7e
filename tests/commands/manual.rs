//! Runs the sessions that the manual shows, each page in a folder of its own.
//!
//! A `console` block holds commands after `$ ` with their output, in which a line `...` stands for
//! any lines. A block such as `lfg mine.lfg` is written to that file, and `diff mine.lfg` edits it.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

fn follow(page: &str) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(root.join("grammars"), folder.path().join("grammars")).unwrap();
    let text = fs::read_to_string(root.join("docs").join(page)).unwrap();
    let mut commands = 0;
    for block in text.split("\n```").skip(1).step_by(2) {
        let (head, body) = block.split_once('\n').unwrap();
        match head.split_once(' ') {
            Some(("diff", name)) => edit(&folder.path().join(name), body),
            Some((_, name)) => fs::write(folder.path().join(name), format!("{body}\n")).unwrap(),
            None if head == "console" => {
                for exchange in format!("\n{body}").split("\n$ ").skip(1) {
                    let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
                    let printed = run(command, folder.path());
                    let [shown, lines] =
                        [shown, &printed].map(|it| Vec::from_iter(it.trim_end().lines()));
                    assert!(fits(&shown, &lines), "{page}: $ {command}\n{printed}");
                    commands += 1;
                }
            }
            None => {}
        }
    }
    assert!(commands > 0, "{page} shows no command");
}

fn edit(file: &Path, difference: &str) {
    let [old, new] = ['+', '-'].map(|other| {
        let lines = difference.lines().filter(|line| !line.starts_with(other));
        Vec::from_iter(lines.map(|line| &line[1..])).join("\n")
    });
    let text = fs::read_to_string(file).unwrap();
    assert!(text.contains(&old), "{} lacks\n{old}", file.display());
    fs::write(file, text.replacen(&old, &new, 1)).unwrap();
}

/// Both streams as a terminal would mix them, without the progress of a slow run.
fn run(command: &str, folder: &Path) -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_zweig")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), env::var("PATH").unwrap());
    let ended = Command::new("sh")
        .args(["-c", &format!("exec 2>&1; {command}")])
        .env("PATH", path)
        .current_dir(folder)
        .output()
        .unwrap();
    let printed = String::from_utf8(ended.stdout).unwrap();
    let is_progress = |line: &&str| {
        line.starts_with(char::is_numeric) && line.ends_with(" items") && line.contains(" of ")
    };
    Vec::from_iter(printed.lines().filter(|line| !is_progress(line))).join("\n")
}

fn fits(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        (["...", rest @ ..], _) => (0..=printed.len()).any(|at| fits(rest, &printed[at..])),
        ([first, rest @ ..], [line, others @ ..]) => {
            *first == line.trim_end() && fits(rest, others)
        }
        _ => shown.is_empty() && printed.is_empty(),
    }
}

#[test]
fn the_tutorial() {
    follow("tutorial.md");
}

#[test]
fn the_reference_pages() {
    for page in ["parse.md", "why.md", "testing.md", "json.md", "nltk.md"] {
        follow(page);
    }
}

#[test]
#[ignore = "needs foma"]
fn the_page_on_morphology() {
    follow("morphology.md");
}

#[test]
fn the_bundled_variants() {
    follow("variants.md");
}
