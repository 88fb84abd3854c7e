//! NLTK's grammars on the command line.

use std::path::Path;

use crate::folder::{Folder, Run};

fn run(grammar: &str, command: &str, arguments: &[&str]) -> Run {
    let folder = Folder::new();
    folder.write("grammar.fcfg", grammar);
    folder.run(&[&[command, "grammar.fcfg"], arguments].concat())
}

#[test]
fn every_node_of_a_tree_shows_its_resolved_features() {
    let grammar = "S -> N[A=?a] V[A=?a] \n N[A=sg] -> 'n' \n V -> 'v'";
    run(grammar, "parse", &["n v"]).exits(0).prints("V[A=sg]");
}

#[test]
fn types_and_slashes_are_printed_as_they_are_written() {
    let grammar = "S[F=t[G=a]]/?x -> V/?x \n V/NP[+WH] -> 'v' | 'w'";
    let parsed = run(grammar, "parse", &["v"]).exits(0);
    parsed.prints("S[F=t[G=a]]/NP\n").prints("V/NP[+WH]\n");
}

#[test]
fn a_repeated_feature_is_a_conjunction() {
    let grammar = "S[A=?x] -> NP[A=?x, A=[P=3]] \n NP[A=[N=sg]] -> 'a' \n NP[A=[P=1]] -> 'b'";
    let parsed = run(grammar, "parse", &["a"]);
    parsed.exits(0).prints("S[A=[N=sg, P=3]]");
    run(grammar, "parse", &["b"]).exits(1);
}

#[test]
fn rules_that_become_equal_give_one_reading() {
    let grammar = "NP[NUM=?n] -> N[NUM=?n] \n NP[NUM=pl] -> N[NUM=pl] \n N[NUM=pl] -> 'dogs'";
    assert_eq!(run(grammar, "parse", &["--count", "dogs"]).output, "1\n");
}

#[test]
fn known_words_without_a_reading_are_told_from_unknown_ones() {
    let grammar = "S -> 'a' 'b'";
    let known = run(grammar, "parse", &["b a"]).exits(1);
    known.prints("no reading").complains("zweig why");
    run(grammar, "parse", &["a c"]).exits(1).complains("`c`");
}

#[test]
fn a_lexical_rule_placed_first_is_the_root_and_check_says_so() {
    let grammar = "N -> 'dogs' \n S -> N 'bark'";
    let counts = run(grammar, "parse", &["--count", "dogs", "dogs bark"]);
    assert_eq!(counts.output, "1\n0\n");
    run(grammar, "parse", &["--root", "S", "dogs bark"]).exits(0);
    let checked = run(grammar, "check", &[]).exits(1);
    checked.prints("the rules for S are unreachable");
}

#[test]
fn the_last_tree_of_sixty_words_is_printed_without_the_others() {
    let (sentence, catalan) = ("a ".repeat(60), "405944995127576985730643443367112");
    let arguments = ["--format", "json", "--reading", catalan, &sentence];
    let parsed = run("S -> S S | 'a'", "parse", &arguments).exits(0);
    let object = &parsed.objects()[0];
    assert_eq!(object["readings"], catalan);
    assert_eq!(object["analyses"][0]["tree"].as_array().unwrap().len(), 179);
}

#[test]
fn a_rule_that_feeds_itself_is_named() {
    let plain = run("S -> A \nA -> A | 'w'", "parse", &["w"]).exits(0);
    plain.complains("the rule for A feeds itself");
    let growing = "S -> A[F=a] \nA[F=[G=?x]] -> A[F=?x] \nA[F=a] -> 'w'";
    let parsed = run(growing, "parse", &["--count", "w"]).exits(2);
    let parsed = parsed.prints("?").complains("grammar.fcfg:2:1");
    parsed.complains("a rule for A feeds itself");
}

#[test]
fn a_misspelt_feature_gets_a_suggestion() {
    let grammar = "S[SYNSEM=?s] -> N[SYNSEM=?s] \n N[SYSNEM=a] -> 'n'";
    let checked = run(grammar, "check", &[]).exits(1);
    checked.prints("did you mean SYNSEM?");
}

#[test]
fn one_long_sentence_does_not_end_the_batch() {
    let long = "a ".repeat(400);
    let arguments = ["--count", "--max-memory", "4", "a a a", &long, "a a"];
    let parsed = run("S -> S S | 'a'", "parse", &arguments).exits(2);
    assert_eq!(parsed.complains("--max-memory").output, "2\n?\n1\n");
}

#[test]
fn a_broken_line_refuses_the_grammar() {
    let parsed = run("S -> 'a'\nS -> A[F=", "parse", &["a"]).exits(2);
    parsed.complains("grammar.fcfg:2:10");
    let noise = run(&"S\n".repeat(500), "parse", &["a"]).exits(2);
    assert!(noise.complains("all 500 errors").errors.len() < 5_000);
}

#[test]
fn a_file_is_read_as_it_was_saved() {
    let text = "S -> 'l' N | \\\r\n \"n'a\"\r\nN -> 'été'\r\n";
    let latin: Vec<u8> = text.chars().map(|letter| letter as u8).collect();
    let units = "\u{feff}".encode_utf16().chain(text.encode_utf16());
    let utf16: Vec<u8> = units.flat_map(u16::to_le_bytes).collect();
    let decomposed = text.replace('é', "e\u{301}").replace("\r\n", "\r");
    let folder = Folder::new();
    for bytes in [latin, utf16, decomposed.into()] {
        folder.write("GRAMMAR.CFG", bytes);
        let arguments = ["parse", "--count", "GRAMMAR.CFG", "l\u{a0}été", "n’a"];
        assert_eq!(folder.run(&arguments).exits(0).output, "1\n1\n");
    }
}

#[test]
fn every_case_passes_its_suite() {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/nltk");
    let paths = cases.read_dir().unwrap().map(|file| file.unwrap().path());
    let grammars = Vec::from_iter(paths.filter(|path| path.extension().unwrap() != "txt"));
    assert!(!grammars.is_empty());
    let folder = Folder::new();
    for grammar in grammars {
        let suite = grammar.with_extension("txt");
        folder.write("renamed.txt", std::fs::read(&grammar).unwrap());
        for grammar in [grammar.to_str().unwrap(), "renamed.txt"] {
            let arguments = ["test", grammar, suite.to_str().unwrap()];
            folder.run(&arguments).exits(0);
        }
    }
}

#[test]
fn a_grammar_without_an_extension_is_read_once() {
    let folder = Folder::new();
    let xle = "A B CONFIG (1.0) ROOTCAT S. RULES (A B). LEXENTRIES (A B). ----
        A B RULES (1.0) S --> N. ----
        A B LEXICON (1.0) a N * . ----";
    for text in ["S -> 'a'", xle] {
        let parsed = folder.feed(&["parse", "--count", "/dev/stdin", "a"], text);
        assert_eq!(parsed.exits(0).output, "1\n");
    }
    folder.write("rules", "S -> 'a'\nS 'b'");
    folder.run(&["check", "rules"]).prints("expected `->`");
}

#[test]
fn a_word_with_a_colon_is_no_root_prefix() {
    let grammar = "S -> 'A:' A | 'B:x' | 'C' ':' A | 'D: said' A
        A -> 'a' \n B -> 'b' \n C -> 'c' \n D -> 'd'";
    let items = ["A: a", "B:x", "B: b", "C : a", "C: c", "D: said a", "D: d"];
    run(grammar, "parse", &items).exits(0);
}

#[test]
fn a_part_of_a_terminal_is_unknown_on_its_own() {
    let parsed = run("S -> 'to' 'Bad Ems'", "parse", &["to Ems"]);
    parsed.exits(1).complains("unknown word `Ems`");
}

#[test]
fn a_reading_shows_its_probability() {
    let grammar = "S -> A [0.25] | 'a' [0.75] | 'b' \n A -> 'a' [1.0]";
    let text = run(grammar, "parse", &["a"]).exits(0);
    let text = text.prints("reading 1 (probability: 0.75)");
    text.prints("reading 2 (probability: 0.25)");
    let objects = run(grammar, "parse", &["--format", "json", "a", "b"]).objects();
    let (unlikely, impossible) = (&objects[0]["analyses"][1], &objects[1]["analyses"][0]);
    assert_eq!(unlikely["probability"], 0.25);
    assert_eq!(unlikely["log2_probability"], -2.0);
    assert_eq!(impossible["probability"], 0.0);
    assert!(impossible["log2_probability"].is_null());
}
