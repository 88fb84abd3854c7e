//! Entries: overriding, editing, defaults, and broken ones.

use std::sync::Arc;

use crate::{messages, senses, with_entries, with_sections};

const EARLIER: &str = "saw N * (^ F)=tool; V * (^ F)=cut.";

#[test]
fn a_later_section_replaces_or_edits_an_entry() {
    for (later, expected) in [
        ("V * (^ F)=see", "V:see"),
        ("V * (^ F)=see; ETC", "N:tool V:see"),
        ("+V * (^ F)=see; ETC", "N:tool V:cut:see"),
        ("+V * (^ F)=see", "N:tool V:cut:see"),
        ("+V * (^ F)=see; ONLY", "V:cut:see"),
        ("!V * (^ F)=see; ETC", "N:tool V:see"),
        ("-V; ETC", "N:tool"),
        ("=N; +A *; ONLY", "N:tool A"),
    ] {
        let loaded = with_sections(&format!(
            "A B LEXICON (1.0) {EARLIER} ---- C D LEXICON (1.0) saw {later}."
        ));
        assert_eq!(senses(&loaded, "saw"), expected, "{later}");
    }
}

#[test]
fn within_a_section_only_the_same_category_is_replaced() {
    let loaded = with_entries(&format!("{EARLIER} saw V * (^ F)=see."));
    assert_eq!(senses(&loaded, "saw"), "N:tool V:see");
}

#[test]
fn unknown_covers_the_words_without_an_entry() {
    let loaded = with_entries(
        "-unknown N * (^ PRED)='%stem'. the D *. 's POSS *. walk +V *; ETC. , COMMA *.",
    );
    assert_eq!(
        senses(&loaded, "The gro-bble's walk,"),
        "D N:gro-bble POSS N:walk V COMMA"
    );
    assert_eq!(senses(&loaded, "the"), "D");
}

#[test]
fn token_covers_every_token() {
    let loaded = with_entries("-token TOKEN * (^ TOKEN)=%stem. the D *.");
    assert_eq!(senses(&loaded, "the end"), "D TOKEN:the TOKEN:end");
    assert!(loaded.lexicon.tokenize("the end").unknown.is_empty());
    assert_eq!(loaded.lexicon.spellings().collect::<Vec<_>>(), ["the"]);
}

#[test]
fn entries_for_an_analyser_match_nothing() {
    let loaded = with_entries("-unknown N XLE. walk V XLE; N *. run V XLE.");
    assert_eq!(senses(&loaded, "walk"), "N");
    assert_eq!(loaded.lexicon.tokenize("run far").unknown, ["run", "far"]);
}

#[test]
fn a_broken_entry_concerns_only_the_sentences_that_use_it() {
    let loaded = with_entries("a N * { (^ F=x }.\nb N * @MISSING.\nc N * (^ F)=c.");
    assert_eq!(
        messages(&loaded.broken_entries),
        [
            "this `(` is never closed",
            "the template `MISSING` is not defined"
        ]
    );
    assert_eq!(loaded.lexicon.tokenize("c").diagnostics, []);
    for (word, place) in [("a", "test.lfg:2:"), ("b", "test.lfg:3:")] {
        let tokenized = loaded.lexicon.tokenize(&format!("{word} c {word}"));
        assert!(tokenized.unknown.is_empty());
        assert_eq!(tokenized.diagnostics.len(), 1);
        let text = tokenized.diagnostics[0].render(&loaded.sources);
        assert!(
            text.contains(place) && text.contains(&format!("{word} N *")),
            "{text}"
        );
    }
}

#[test]
fn an_entry_is_compiled_once() {
    let loaded = with_entries(EARLIER);
    let entry = || {
        loaded.lexicon.tokenize("saw").lattice.words[0]
            .entry
            .clone()
            .unwrap()
    };
    assert!(Arc::ptr_eq(&entry(), &entry()));
}
