//! Lookup agrees with foma's `flookup`, through each format that foma and HFST write.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use fastrand::Rng;

use crate::load;
use crate::random::RandomTransducer;

const SYMBOLS: &[&str] = &[
    "a", "a", "b", "b", "é", "ab", "+N", "+Num", "0", "?", " ", "\"", "\\", "%",
];

fn run(folder: &Path, program: &str, arguments: &[&str]) -> String {
    let output = Command::new(program)
        .args(arguments)
        .current_dir(folder)
        .stdin(File::open(folder.join("input")).unwrap())
        .output()
        .unwrap_or_else(|error| panic!("{program} cannot run; install foma and hfst: {error}"));
    assert!(output.status.success(), "{program}: {output:?}");
    String::from_utf8(output.stdout).unwrap()
}

/// The names of the files that were written.
fn export(folder: &Path, transducer: &RandomTransducer) -> Vec<&'static str> {
    let att = transducer.att();
    fs::write(folder.join("input"), "").unwrap();
    fs::write(folder.join("source"), &att).unwrap();
    fs::write(folder.join("source.hfst"), att.replace(' ', "@_SPACE_@")).unwrap();
    let script = "read att source\nsave stack foma\nwrite att foma.att\nwrite prolog foma.pl\n";
    fs::write(folder.join("script"), script).unwrap();
    run(folder, "foma", &["-q", "-f", "script"]);
    run(folder, "hfst-txt2fst", &["source.hfst", "-o", "hfst"]);
    run(folder, "hfst-fst2txt", &["hfst", "-o", "hfst.att"]);
    run(
        folder,
        "hfst-fst2txt",
        &["hfst", "-f", "prolog", "-o", "hfst.pl"],
    );
    run(
        folder,
        "hfst-fst2fst",
        &["hfst", "-F", "-b", "-o", "hfst.foma"],
    );

    let mut files = vec![
        "source",
        "foma",
        "foma.att",
        "hfst.att",
        "hfst.pl",
        "hfst.foma",
    ];
    // foma's Prolog form is wrong where it confuses a lower `?` with the unknown symbol, and where
    // `read att` has made it take `?:?` for the arc of an acceptor.
    let is_acceptor = transducer.arcs.iter().all(|arc| arc.2[0] == arc.2[1]);
    let is_confused = |[upper, lower]: &[String; 2]| match lower.as_str() {
        "@_UNKNOWN_SYMBOL_@" => is_acceptor || !["@0@", lower].contains(&upper.as_str()),
        "?" => ["@0@", "@_UNKNOWN_SYMBOL_@"].contains(&upper.as_str()),
        _ => false,
    };
    if !transducer.arcs.iter().any(|arc| is_confused(&arc.2)) {
        files.push("foma.pl");
    }
    files
}

fn flookup(folder: &Path, options: &[&str], inputs: &[String]) -> Vec<BTreeSet<String>> {
    fs::write(folder.join("input"), inputs.join("\n") + "\n").unwrap();
    let printed = run(folder, "flookup", &[options, &["foma"]].concat());
    let results = |block: &str| {
        let outputs = block.lines().map(|line| line.split_once('\t').unwrap().1);
        outputs.filter(|&it| it != "+?").map(String::from).collect()
    };
    printed.split_terminator("\n\n").map(results).collect()
}

#[test]
#[ignore = "needs foma and hfst"]
fn random_transducers_agree_with_flookup() {
    let (mut lookups, mut accepted) = (0, 0);
    for seed in 0..400 {
        let folder = tempfile::tempdir().unwrap();
        let (folder, rng) = (folder.path(), &mut Rng::with_seed(seed));
        let transducer = RandomTransducer::new(rng, SYMBOLS);
        let files = export(folder, &transducer);
        for (side, options) in [(0, &["-i"][..]), (1, &[])] {
            let inputs: Vec<_> = (0..25).map(|_| transducer.input(rng, side)).collect();
            let expected = flookup(folder, options, &inputs);
            assert_eq!(expected.len(), inputs.len());
            lookups += inputs.len();
            accepted += expected.iter().filter(|it| !it.is_empty()).count();
            for file in &files {
                let cascade = load(fs::read(folder.join(file)).unwrap());
                for (input, expected) in inputs.iter().zip(&expected) {
                    let found = if side == 0 {
                        cascade.down(input)
                    } else {
                        cascade.up(input)
                    };
                    assert_eq!(
                        found.unwrap(),
                        Vec::from_iter(expected.iter().cloned()),
                        "seed {seed}, {file}, {options:?} {input:?}\n{}",
                        transducer.att()
                    );
                }
            }
        }
    }
    println!("{lookups} inputs, of which {accepted} are accepted");
    assert!(accepted * 3 > lookups);
}
