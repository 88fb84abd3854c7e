//! `zweig check`.

use crate::folder::Folder;

#[test]
fn the_bundled_grammars_are_clean() {
    let folder = Folder::new();
    let slots = concat!(env!("CARGO_MANIFEST_DIR"), "/grammars/slot-and-filler.lfg");
    for grammar in ["grammar.lfg", slots, "german", "english"] {
        let run = folder.run(&["check", grammar]);
        run.exits(0).prints("no errors, no warnings");
    }
}

#[test]
#[ignore = "compiles both lexicons once more"]
fn the_bundled_variants_are_clean() {
    for variant in ["english/formal", "german/no-scrambling"] {
        let path = format!("{}/grammars/{variant}.lfg", env!("CARGO_MANIFEST_DIR"));
        Folder::new().run(&["check", &path]).exits(0);
    }
}

#[test]
fn the_manual_shows_a_real_report() {
    let folder = Folder::new();
    folder.edit(
        "grammar.lfg",
        "grammar.lfg",
        &[("(^ NUM)=sg (^ CASE)=acc", "(^ NUM)=sg (^ CSAE)=acc")],
    );
    let report = folder.run(&["check", "grammar.lfg"]).exits(1).output;
    assert!(
        include_str!("../../docs/check.md").contains(&report),
        "{report}"
    );
}

#[test]
fn all_errors_come_at_once_in_both_notations() {
    let folder = Folder::new();
    folder.edit(
        "grammar.lfg",
        "broken.lfg",
        &[
            ("S (PERIOD)", "S (PERIOD"),
            ("@(PLURAL dog)", "@(PLURL dog)"),
        ],
    );
    folder.write("broken.fcfg", "S -> NP[NUM=?n\nNP -> 'a'\nVP -> 'b\n");
    for (grammar, lines) in [("broken.lfg", [16, 47]), ("broken.fcfg", [1, 3])] {
        let findings = folder
            .run(&["check", grammar, "--format", "json"])
            .exits(2)
            .objects();
        let errors = findings
            .iter()
            .filter(|finding| finding["severity"] == "error");
        let places = errors.map(|error| error["places"][0]["line"].as_u64().unwrap());
        assert_eq!(Vec::from_iter(places), lines);
        assert_eq!(findings[0]["places"][0]["file"], grammar);
        assert!(findings[0]["version"].is_u64());
    }
    folder
        .run(&["check", "missing.lfg"])
        .exits(2)
        .complains("cannot read missing.lfg");
}

#[test]
fn an_nltk_grammar_gets_its_warnings() {
    let folder = Folder::new();
    folder.write("g.cfg", "S -> Noun Verb | S | Loop\nNoun -> 'a'\nNoun -> 'a'\nLoop -> 'a' Loop\nVerbs -> 'b'\nS -> Noun\n");
    (folder.run(&["check", "g.cfg"]).exits(1))
        .prints("Verb has no rule; did you mean Verbs?")
        .prints("the rules for Verbs are unreachable")
        .prints("no rule for Loop ever leads to words alone")
        .prints("this rule for S can feed itself")
        .prints("this rule for Noun is stated twice");
}
