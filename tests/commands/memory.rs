//! `--max-memory` against the memory that the process really takes.

use std::fs::File;
use std::process::Stdio;
use std::time::Duration;

use crate::folder::{Folder, attachments};

const LIMIT_MIB: usize = 32;

/// The peak resident size in MiB, as last seen before the command ended, and all that it printed.
fn measure(folder: &Folder, arguments: &[&str]) -> (usize, String) {
    let output = File::create(folder.path("output")).unwrap();
    let mut command = folder.command(arguments);
    command.args([
        "--timeout",
        "3600",
        "--jobs",
        "1",
        "--max-memory",
        &LIMIT_MIB.to_string(),
    ]);
    command
        .stdin(Stdio::null())
        .stderr(output.try_clone().unwrap());
    let (mut child, mut peak) = (command.stdout(output).spawn().unwrap(), 0);
    while child.try_wait().unwrap().is_none() {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id()));
        let kibibytes = status.ok().and_then(|status| {
            let line = status.lines().find(|line| line.starts_with("VmHWM:"))?;
            line.split_whitespace().nth(1)?.parse::<usize>().ok()
        });
        peak = peak.max(kibibytes.unwrap_or(0) >> 10);
        std::thread::sleep(Duration::from_millis(2));
    }
    (peak, folder.read("output"))
}

/// Returns what the command printed.
#[track_caller]
fn assert_within_a_half(folder: &Folder, arguments: &[&str]) -> String {
    // The program itself and its grammar belong to no sentence.
    let (idle, _) = measure(folder, &["parse", "pp.lfg", "--count", &attachments(20)]);
    let (peak, output) = measure(folder, arguments);
    assert!(
        peak <= idle + LIMIT_MIB * 3 / 2,
        "{arguments:?}: {peak} MiB, of which {idle} idle"
    );
    output
}

/// With `other.lfg`, whose forests differ in nearly every line, and a suite of one sentence.
fn with_variant(pps: usize) -> Folder {
    let folder = Folder::new();
    folder.edit("pp.lfg", "other.lfg", &[("ADJUNCT", "MOD")]);
    folder.write("pp.txt", attachments(pps));
    folder
}

#[test]
fn a_comparison_of_forests_keeps_to_the_limit() {
    let command = ["diff", "pp.lfg", "other.lfg", "pp.txt", "-f", "json"];
    let output = assert_within_a_half(&with_variant(50), &command);
    assert!(output.contains(r#""change":"readings""#), "{output:.300}");
    let output = assert_within_a_half(&with_variant(75), &command);
    assert!(output.contains("--max-memory"), "{output:.300}");
}

#[test]
fn a_comparison_of_readings_keeps_to_the_limit() {
    let command = [
        "diff",
        "pp.lfg",
        "other.lfg",
        "pp.txt",
        "--max-readings",
        "5000",
    ];
    let output = assert_within_a_half(&with_variant(7), &command);
    assert!(output.contains("--max-memory"), "{output:.300}");
}

#[test]
fn snapshots_keep_to_the_limit() {
    let folder = with_variant(55);
    let update = [
        "test",
        "pp.lfg",
        "pp.txt",
        "--snapshots",
        "forests",
        "--update",
    ];
    assert!(assert_within_a_half(&folder, &update).contains("snapshots written: 1"));
    let check = ["test", "other.lfg", "pp.txt", "--snapshots", "forests"];
    let output = assert_within_a_half(&folder, &check);
    assert!(
        output.contains("more lines") || output.contains("--max-memory"),
        "{output:.300}"
    );
}

#[test]
fn a_huge_file_in_place_of_a_snapshot_is_not_read() {
    let folder = with_variant(0);
    let check = ["test", "pp.lfg", "pp.txt", "--snapshots", "forests"];
    folder.run(&[&check[..], &["--update"]].concat()).exits(0);
    for file in std::fs::read_dir(folder.path("forests")).unwrap() {
        File::create(file.unwrap().path())
            .unwrap()
            .set_len(200 << 20)
            .unwrap();
    }
    assert!(assert_within_a_half(&folder, &check).contains("--max-memory"));
}

#[test]
fn output_keeps_to_the_limit() {
    let (folder, sentence) = (Folder::new(), attachments(30));
    for format in ["text", "json", "svg", "prolog"] {
        let command = ["parse", "pp.lfg", "--show", "120", "-f", format, &sentence];
        let output = assert_within_a_half(&folder, &command);
        assert!(
            format != "svg" || output.contains("while writing"),
            "{output:.300}"
        );
    }
}
