//! Inflection classes.

use zweig_lexicon::lfg::Loaded;

use crate::{messages, senses, with_sections};

fn with_classes(classes: &str, entries: &str) -> Loaded {
    with_sections(&format!(
        "A B PARADIGMS (1.0) {classes} ---- A B LEXICON (1.0) {entries} ----"
    ))
}

const VERBS: &str = "
    PRESENT(_root _kind) = <_root e> V[_kind] * (^ PRED)='%stem' (^ ROOT)=_root; <_root t> V[_kind] *.
    WEAK(_frame) = @(PRESENT <%stem -en> fin); <ge %stem -en t> Vpart * _frame.
    EXTRA(_form _category) = <_form> _category *.";

#[test]
fn a_lemma_has_every_form_of_its_class() {
    let loaded = with_classes(VERBS, "spielen @(WEAK [(^ F)=a (^ G)=b]).");
    assert_eq!(
        loaded.lexicon.spellings().collect::<Vec<_>>(),
        ["spiele", "spielt", "gespielt"]
    );
    assert_eq!(
        senses(&loaded, "spiele gespielt"),
        "V[fin]:spielen:spiel Vpart:a:b"
    );
}

#[test]
fn a_category_may_be_an_argument_and_an_empty_form_is_a_gap() {
    let loaded = with_classes(VERBS, "sein @(EXTRA bin V[aux]) @(EXTRA <> V); Vinf *.");
    assert_eq!(
        loaded.lexicon.spellings().collect::<Vec<_>>(),
        ["bin", "sein"]
    );
    assert_eq!(senses(&loaded, "bin sein"), "V[aux] Vinf");
}

#[test]
fn generated_forms_add_to_other_entries_unless_they_are_edited() {
    let classes = "NOUN(_v) = <%stem> N * (^ F)=_v; <%stem s> N * (^ F)=plural.";
    let entries = "new @(NOUN a). news N * (^ F)=b. new @(NOUN c).";
    assert_eq!(
        senses(&with_classes(classes, entries), "new news"),
        "N:a:c N:plural:b:plural"
    );
    let edited = format!("{entries} news !N * (^ F)=d; ETC.");
    assert_eq!(senses(&with_classes(classes, &edited), "news"), "N:d");
}

#[test]
fn a_faulty_call_is_a_broken_entry() {
    let classes = format!("{VERBS} ONE = @TWO. TWO = @ONE.");
    for (entry, message) in [
        ("tun @(WEAK [])", "`tun` does not end in `en`"),
        ("gehen @WEAK", "`WEAK` takes 1 argument, but has 0"),
        (
            "gehen @(WEEK [])",
            "the inflection class `WEEK` is not defined",
        ),
        ("gehen @(WEAK @NONE)", "the template `NONE` is not defined"),
        (
            "gehen @(EXTRA [a] V)",
            "the argument for `_form` is not a word",
        ),
        (
            "gehen @ONE",
            "the inflection class `ONE` calls itself: ONE -> TWO -> ONE",
        ),
    ] {
        let loaded = with_classes(&classes, &format!("{entry}. spielen @(WEAK [])."));
        assert_eq!(messages(&loaded.broken_entries), [message]);
        assert_eq!(senses(&loaded, "gespielt"), "Vpart");
    }
}

#[test]
fn classes_that_double_their_rows_or_their_words_meet_the_limit() {
    for step in ["@(NEXT _x); @(NEXT _x)", "@(NEXT <_x _x>)"] {
        let level = |n: usize| {
            format!(
                "C{n}(_x) = {}. ",
                step.replace("NEXT", &format!("C{}", n + 1))
            )
        };
        let classes = (0..60).map(level).collect::<String>() + "C60(_x) = <_x> N *.";
        let loaded = with_classes(&classes, "a @(C0 a).");
        assert!(
            loaded.broken_entries[0]
                .message
                .ends_with("--max-expansion")
        );
    }
}
