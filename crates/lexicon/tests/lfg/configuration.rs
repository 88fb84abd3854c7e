//! CONFIG: files, bases, and the precedence of sections.

use crate::{load_files, messages, senses, with_sections};

const RULES: &str = "X Y RULES (1.0) S --> N. ----";

fn lexicon(version: &str, value: &str) -> String {
    format!("{version} Y LEXICON (1.0) dog N * (^ F)={value}. ----")
}

fn grammar(fields: &str) -> String {
    format!("MAIN OTHER CONFIG (1.0) ROOTCAT S. {fields} ---- {RULES}")
}

fn failure(files: &[(&str, &str)]) -> String {
    load_files(files).err().expect("loading fails").to_string()
}

#[test]
fn the_section_listed_last_wins() {
    let sections = lexicon("ONE", "one") + &lexicon("TWO", "two");
    for (list, value) in [
        ("LEXENTRIES (ONE Y) (TWO Y).", "N:two"),
        ("LEXENTRIES (TWO Y) (ONE Y).", "N:one"),
        ("LEXENTRIES (ONE Y).", "N:one"),
        ("LEXENTRIES (all all) (ONE Y).", "N:one"),
        ("LEXENTRIES .", ""),
        ("", "N:two"),
    ] {
        let loaded = load_files(&[("g.lfg", &(grammar(list) + &sections))]).unwrap();
        assert_eq!(senses(&loaded, "dog"), value, "{list}");
    }
}

#[test]
fn files_are_found_from_the_file_that_names_them() {
    let loaded = load_files(&[
        ("grammar/g.lfg", &grammar("FILES ../words/index.lfg.")),
        (
            "words/index.lfg",
            "W Y CONFIG (1.0) FILES ./nouns.lfg. ----",
        ),
        ("words/nouns.lfg", &lexicon("W", "found")),
    ]);
    assert_eq!(senses(&loaded.unwrap(), "dog"), "N:found");
}

#[test]
fn every_missing_file_is_named_with_its_place() {
    let text = failure(&[("g.lfg", &grammar("FILES a.lfg\nb.lfg."))]);
    for part in ["cannot read a.lfg", "cannot read b.lfg", "g.lfg:2:1"] {
        assert!(text.contains(part), "{text}");
    }
}

#[test]
fn a_file_without_config_is_no_grammar() {
    assert!(failure(&[("g.lfg", RULES)]).contains("g.lfg has no CONFIG section"));
}

#[test]
fn a_cycle_of_files_is_named_and_read_once() {
    let loaded = load_files(&[
        ("g.lfg", &grammar("FILES a.lfg a.lfg.")),
        (
            "a.lfg",
            "A Y CONFIG (1.0) FILES sub/../g.lfg. ---- A Y LEXICON (1.0) dog +N * (^ F)=a; ETC.",
        ),
    ])
    .unwrap();
    assert_eq!(
        messages(&loaded.diagnostics),
        ["FILES form a cycle, and each is read once: g.lfg -> a.lfg -> g.lfg"]
    );
    assert_eq!(senses(&loaded, "dog"), "N:a");
}

#[test]
fn a_cycle_of_bases_is_an_error() {
    let text = failure(&[
        ("a.lfg", &grammar("BASECONFIGFILE b.lfg.")),
        ("b.lfg", &grammar("BASECONFIGFILE a.lfg.")),
    ]);
    assert!(
        text.contains("BASECONFIGFILE forms a cycle: a.lfg -> b.lfg -> a.lfg"),
        "{text}"
    );
}

#[test]
fn a_variant_edits_or_replaces_the_lists_of_its_base() {
    for (fields, sections, value) in [
        ("", String::new(), "N:two"),
        ("", lexicon("TWO", "own"), "N:own"),
        ("", lexicon("NEW", "new"), "N:two"),
        ("LEXENTRIES +(NEW Y).", lexicon("NEW", "new"), "N:new"),
        ("LEXENTRIES -(TWO Y).", String::new(), "N:one"),
        ("LEXENTRIES (ONE Y).", String::new(), "N:one"),
        ("FILES +mine.lfg.", String::new(), "N:mine"),
        ("FILES -base/two.lfg.", String::new(), "N:one"),
        ("FILES base/one.lfg.", String::new(), "N:one"),
    ] {
        let loaded = load_files(&[
            (
                "v.lfg",
                &format!("V Y CONFIG (1.0) BASECONFIGFILE base/g.lfg. {fields} ---- {sections}"),
            ),
            (
                "base/g.lfg",
                &grammar("FILES one.lfg two.lfg. LEXENTRIES (ONE Y) (TWO Y)."),
            ),
            ("base/one.lfg", &lexicon("ONE", "one")),
            ("base/two.lfg", &lexicon("TWO", "two")),
            ("mine.lfg", &lexicon("TWO", "mine")),
        ]);
        assert_eq!(
            senses(&loaded.unwrap(), "dog"),
            value,
            "{fields} {sections}"
        );
    }
}

#[test]
fn a_variant_edits_a_list_of_attributes() {
    let loaded = load_files(&[
        (
            "v.lfg",
            "V Y CONFIG (1.0) BASECONFIGFILE g.lfg. GOVERNABLERELATIONS +COMP -OBJ. ----",
        ),
        ("g.lfg", &grammar("GOVERNABLERELATIONS SUBJ OBJ.")),
    ])
    .unwrap();
    let is_governable =
        |name| (loaded.grammar.signature.governable)(zweig_unify::Symbol::new(name));
    assert_eq!(
        ["SUBJ", "OBJ", "COMP"].map(is_governable),
        [true, false, true]
    );
}

#[test]
fn mistyped_fields_and_sections_get_the_likely_name() {
    let loaded = load_files(&[(
        "g.lfg",
        &(grammar("LEXENTRIES (ONF Y). EPSILOM e.") + &lexicon("ONE", "a")),
    )])
    .unwrap();
    let notes: Vec<_> = loaded
        .diagnostics
        .iter()
        .flat_map(|warning| &warning.notes)
        .collect();
    assert_eq!(notes, ["did you mean `EPSILON`?", "did you mean `ONE Y`?"]);
}

#[test]
fn each_line_with_a_missing_transducer_is_mentioned() {
    let loaded = with_sections(
        "A B MORPHOLOGY (1.0)\nTOKENIZE:\nG!gen.fst P!a.fst b.fst\nANALYZE USEFIRST:\nc.fst\nANALYZE USEALL:\nd.fst\n----",
    );
    assert_eq!(
        messages(&loaded.diagnostics),
        [
            "the built-in tokenizer is used in place of `a.fst`, which is missing",
            "the transducer `c.fst` is missing, so no word is analysed by it",
            "the transducer `d.fst` is missing, so no word is analysed by it",
        ]
    );
}
