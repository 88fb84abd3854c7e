//! NLTK's grammars on the command line.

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
