//! Each kind of mistake, planted in a clean grammar.

use zweig_lexicon::lfg::{Memory, check};

const CLEAN: &str = "\
A B CONFIG (1.0) ROOTCAT S. GOVERNABLERELATIONS SUBJ OBJ. EPSILON e. RULES (A B). ----
A B RULES (1.0)
  S --> NP: (^ SUBJ)=! (! CASE)=nom; VP.
  NP --> (DET) NOUN.
  VP --> VERB (OBJECT).
  OBJECT = NP: (^ OBJ)=! (! CASE)=acc.
  \"rules\"
----
A B TEMPLATES (1.0)
  NUMBER(_n) = (^ NUMBER)=_n.
  \"templates\"
----
A B PARADIGMS (1.0)
  COUNT = <%stem> NOUN * (^ PRED)='%stem' @(NUMBER singular);
          <%stem s> NOUN * (^ PRED)='%stem' @(NUMBER plural) \"rows\".
----
A B LEXICON (1.0)
  a DET * @(NUMBER singular).
  many DET * (^ NUMBER)=plural.
  dog @COUNT.
  sees VERB * (^ PRED)='see<(^ SUBJ)(^ OBJ)>' (^ SUBJ NUMBER)=c singular.
  \"words\"
----
\"sections\"";

/// The findings for the first file, each with its lines and notes.
fn findings(files: &[(&str, &str)]) -> Vec<String> {
    let files: Vec<_> = files
        .iter()
        .map(|(name, text)| (*name, text.as_bytes()))
        .collect();
    let found = check(files[0].0.as_ref(), &mut Memory(&files), Default::default()).unwrap();
    let worded = found.diagnostics.iter().map(|finding| {
        let lines: Vec<_> = finding
            .labels
            .iter()
            .map(|label| found.sources.location(label.span).line)
            .collect();
        let suggestions = finding
            .notes
            .iter()
            .filter(|note| note.starts_with("did you mean"));
        format!(
            "{:?} {lines:?} {finding}{}",
            finding.severity,
            suggestions
                .map(|note| format!("; {note}"))
                .collect::<String>()
        )
    });
    worded.collect()
}

fn planted(changes: &[(&str, &str)]) -> Vec<String> {
    let change = |text: String, (old, new): &(&str, &str)| {
        assert!(text.contains(old), "{old}");
        text.replacen(old, new, 1)
    };
    findings(&[("g.lfg", &changes.iter().fold(CLEAN.to_owned(), change))])
}

const RULES: &str = "\"rules\"";
const TEMPLATES: &str = "\"templates\"";
const WORDS: &str = "\"words\"";
const SECTIONS: &str = "\"sections\"";

#[test]
fn the_clean_grammar_has_no_findings() {
    assert_eq!(planted(&[]), [""; 0]);
}

#[test]
fn all_errors_come_at_once_and_cause_no_warnings() {
    assert_eq!(
        planted(&[
            ("(DET) NOUN", "(DET NOUN"),
            (TEMPLATES, "IDLE = @GONE."),
            (WORDS, "cat NOUN * @NONE. cow NOUN * (^ A)=b=c.")
        ]),
        [
            "Error [4] this `(` is never closed",
            "Error [11] the template `GONE` is not defined",
            "Error [22] the template `NONE` is not defined",
            "Error [22] unexpected `=`",
            "Warning [11] the template `IDLE` is unused",
        ]
    );
}

#[test]
fn recursion_is_found_whether_it_is_used_or_not() {
    let recursive = (TEMPLATES, "ONE = @TWO. TWO = @ONE.");
    for words in ["", "cat NOUN * @ONE. cow NOUN * @ONE."] {
        let mut found = planted(&[recursive, (WORDS, words)]);
        found.retain(|finding| finding.starts_with("Error"));
        assert!(
            matches!(&found[..], [only] if only.contains("`ONE` is recursive")),
            "{found:?}"
        );
    }
}

#[test]
fn undefined_and_unreachable_categories() {
    assert_eq!(
        planted(&[
            ("(DET) NOUN", "(DTE) NOUN"),
            (RULES, "PP --> NP NP. XP[_f] --> NP.")
        ]),
        [
            "Warning [4] the category `DTE` is undefined: it has no rule and no word; did you mean `DET`?",
            "Warning [7] the rule for `PP` is unreachable from the root category `S`",
            "Warning [7] the rule for `XP` is unreachable from the root category `S`",
            "Warning [18] the words of category `DET` are unreachable from the root category `S`; did you mean `DTE`?",
        ]
    );
}

#[test]
fn unproductive_categories() {
    assert_eq!(
        planted(&[("(DET) NOUN", "(DET) NOUN (PP)"), (RULES, "PP --> DET PP.")]),
        ["Warning [7] the category `PP` is unproductive: its rule never ends in words alone"]
    );
}

#[test]
fn cycles_through_optional_and_empty_daughters() {
    assert_eq!(
        planted(&[
            ("(DET) NOUN", "{ NOUN | (DET) e XP }"),
            (RULES, "XP --> NP (GAP) e*: (^ NUM)=sg. GAP --> (DET).")
        ]),
        [
            "Warning [4] the rule for `NP` can feed itself without taking a word, in the cycle NP -> XP -> NP",
            "Warning [7] the rule for `XP` repeats daughters that can be empty, which is a cycle",
            "Warning [7] the rule for `GAP` can be empty, but no node is built over zero words",
        ]
    );
}

#[test]
fn both_places_of_a_double_definition_are_named() {
    assert_eq!(
        planted(&[
            (RULES, "NP --> DET NOUN."),
            (TEMPLATES, "NUMBER(_n) = (^ NUMBER)=_n."),
            (WORDS, "a NOUN *. dog @COUNT. many +NOUN *; ETC.")
        ]),
        [
            "Warning [7, 4] the rule `NP` is defined twice",
            "Warning [11, 10] the template `NUMBER` is defined twice",
            "Warning [22, 18] the word `a` is defined twice",
            "Warning [22, 20] the word `dog` is defined twice",
        ]
    );
}

#[test]
fn unused_definitions_and_sections() {
    assert_eq!(
        planted(&[
            (RULES, "XP = NP."),
            (TEMPLATES, "SUBJ = @INNER. INNER = (^ SUBJ)=!."),
            (SECTIONS, "C D RULES (1.0) ----")
        ]),
        [
            "Warning [7] the macro `XP` is unused",
            "Warning [11] the template `SUBJ` is unused",
            "Warning [11] the template `INNER` is unused",
            "Warning [24] this section is not used: RULES does not list (C D)",
        ]
    );
}

#[test]
fn schemata_that_can_never_be_consistent() {
    for (schemata, cause) in [
        ("(^ NUMBER)=plural @(NUMBER singular)", "NUMBER is both"),
        ("(^ NUMBER)=plural (^ NUMBER)=c singular", "NUMBER is both"),
        (
            "(^ NUMBER)=plural { (^ NUMBER)~=plural | ~(^ NUMBER) }",
            "NUMBER is both",
        ),
        ("(^ PRED)='a' (^ PRED)='a'", "PRED gets two semantic forms"),
    ] {
        let found = planted(&[(WORDS, &format!("odd NOUN * {schemata}."))]);
        let expected = format!("the entry for `odd` can never be consistent: {cause}");
        assert!(
            matches!(&found[..], [only] if only.contains(&expected)),
            "{found:?}"
        );
    }
    let found = planted(&[
        ("(! CASE)=nom", "(! CASE)=nom (^ SUBJ CASE)=acc"),
        ("\"rows\"", "@(NUMBER singular)"),
    ]);
    assert_eq!(found.len(), 2);
    assert!(
        found[0].contains("this annotation can never be consistent: SUBJ CASE is both"),
        "{found:?}"
    );
    assert!(
        found[1].contains("this row can never be consistent"),
        "{found:?}"
    );
}

#[test]
fn what_the_sentence_can_still_satisfy_is_consistent() {
    let entry = "odd NOUN * (^ CASE)=c nom (^ OBJ) (^ NUMBER)=plural { (^ NUMBER)=singular | (^ SUBJ CASE)~=nom }.";
    assert_eq!(planted(&[(WORDS, entry)]), [""; 0]);
}

#[test]
fn mistyped_features_and_values() {
    for (schemata, expected) in [
        (
            "(^ NUMEBR)=plural",
            "the feature `NUMEBR` is written only once; did you mean `NUMBER`?",
        ),
        (
            "(^ case)=nom",
            "the feature `case` is written only once; did you mean `CASE`?",
        ),
        (
            "@(NUMBER plurall)",
            "the value `plurall` of NUMBER is written only once; did you mean `plural`?",
        ),
        (
            "(^ CASE)=c dat",
            "the value `dat` of CASE is required, but nothing ever gives it",
        ),
        (
            "(^ TENSE)",
            "the feature `TENSE` is required, but nothing ever gives it",
        ),
    ] {
        assert_eq!(
            planted(&[(WORDS, &format!("odd NOUN * {schemata}."))]),
            [format!("Warning [22] {expected}")]
        );
    }
    assert_eq!(
        planted(&[(WORDS, "odd NOUN * (^ OBJ2 NUMBER)=dual (^ BASE)=a.")]),
        [""; 0]
    );
}

#[test]
fn similar_names_that_are_both_meant() {
    let persons = "i NOUN * (^ PERS)=1. you NOUN * (^ PERS)=2. it NOUN * (^ PERS)=3.";
    let with = |more: &str| planted(&[(WORDS, &format!("{persons} {more}"))]);
    assert_eq!(with("has VERB * (^ PERF)=+."), [""; 0]);
    assert_eq!(with("has VERB * (^ PERF)=3.").len(), 1);
    let kinds = ["rel", "rel", "rel", "pers", "int", "dem", "poss"]
        .iter()
        .enumerate();
    let kinds = String::from_iter(kinds.map(|(n, kind)| format!("p{n} NOUN * (^ KIND)={kind}. ")));
    assert_eq!(
        with(&format!("{kinds} self NOUN * (^ KIND)=refl.")),
        [""; 0]
    );
    assert_eq!(with(&format!("{kinds} who NOUN * (^ KIND)=rell.")).len(), 1);
}

#[test]
fn violated_feature_declarations() {
    let declarations = "A B FEATURES (1.0) NUMBER: -> $ {singular plural}. CASE: -> $ {nom}. ----";
    assert_eq!(
        planted(&[(SECTIONS, declarations)]),
        ["Warning [6] `CASE` is not declared to have the value `acc`"]
    );
}

#[test]
fn a_variant_may_override_its_base_and_leave_parts_unused() {
    let variant = "V B CONFIG (1.0) BASECONFIGFILE g.lfg. ---- A B RULES (1.0) VP --> VERB. NP --> NOUN. ----";
    assert_eq!(findings(&[("v.lfg", variant), ("g.lfg", CLEAN)]), [""; 0]);
}
