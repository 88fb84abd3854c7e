use proptest::prelude::*;

use zweig_render::{Flaws, Status};

use super::*;

fn summary(name: &str, text: &str) -> Vec<String> {
    let items = Suite::from_text(name, text).unwrap().items;
    let line = |item: &Item| format!("{} => {}", item.sentence, item.expectation);
    items.iter().map(line).collect()
}

fn sections(text: &str) -> Vec<String> {
    let items = Suite::from_text("s", text).unwrap().items;
    items.iter().map(|item| item.section.to_string()).collect()
}

#[test]
fn every_form_of_item_is_read() {
    for (line, expected) in [
        ("Kinder spielen.", "Kinder spielen. => a reading"),
        ("* Kinder spielt.", "Kinder spielt. => no reading"),
        ("2: he helped", "he helped => 2 readings"),
        ("2085 : i need", "i need => 2085 readings"),
        ("1:he helped", "he helped => 1 reading"),
        ("1+2: he helped", "he helped => 1+2 readings"),
        ("10:30 is late", "10:30 is late => a reading"),
        ("la fée . (1 0.01 16)", "la fée . => 1 reading"),
        ("la fée (1+2 0.01 16)", "la fée => 1+2 readings"),
        ("a spy yawn(0! 0 0 0)", "a spy yawn => no reading"),
        ("la fée (*1+3 0.01 16)", "la fée => *1+3 readings"),
        ("*la fée (*1! 0 0)", "la fée => *1 reading"),
        ("la fée (~*2+1 0.01 16)", "la fée => a reading"),
        ("la fée (~0 0.01 16)", "la fée => any count"),
        ("he left (1984)", "he left (1984) => a reading"),
        ("he left (2 days ago)", "he left (2 days ago) => a reading"),
        ("1: NP: the dog", "NP: the dog => 1 reading"),
        ("*NP: dog the", "NP: dog the => no reading"),
        ("NP: *dog the", "NP: dog the => no reading"),
    ] {
        assert_eq!(summary("s", line), [expected]);
    }
}

#[test]
fn quoted_lines_are_comments_only_in_testfiles() {
    let text = "ta lai\n\n\"he comes\"\n";
    assert_eq!(summary("testsuite.lfg", text).len(), 1);
    assert_eq!(summary("suite.txt", text).len(), 2);
}

#[test]
fn a_testfile_item_runs_up_to_a_blank_line() {
    let counted = "a\n  b (1 0 0)\n\nc\nd\n(2 0 0)\n";
    for name in ["s.lfg", "s.lfg.new", "s.txt"] {
        assert_eq!(
            summary(name, counted),
            ["a b => 1 reading", "c d => 2 readings"]
        );
    }
    assert_eq!(summary("s.lfg", "a.\nb. (1 0 0)"), ["a. b. => 1 reading"]);
    let bare = "*a\nb\n\nc";
    assert_eq!(
        summary("s.lfg", bare),
        ["a b => no reading", "c => a reading"]
    );
    assert_eq!(Suite::from_text("s.lfg", bare).unwrap().items[1].line, 4);
}

#[test]
fn a_list_keeps_one_item_a_line() {
    for (name, text) in [
        ("s.txt", "a\nb\n\nc"),
        ("s.txt", "a\nb\nc (1 0 0)"),
        ("s.lfg", "a\nb\nc"),
        ("s.lfg", "a.\nb.\n\nc."),
        ("s.lfg", "a\n*b\n\nc"),
        ("s.lfg", "a\n2: b\n\nc"),
        ("s.lfg", "NP: a\nNP: b\n\nc"),
        ("s.lfg", "a (1 0 0)\nb (1 0 0)\n\nc"),
        ("s.lfg", "a\n# Next\nb\n\nc"),
    ] {
        assert_eq!(summary(name, text).len(), 3, "{name}: {text}");
    }
}

#[test]
fn stars_and_fragments_meet_only_some_items() {
    let suite = Suite::from_text("s", "a\n*a\n1: a\n0: a\na (*1 0 0)\na (~3 0 0)").unwrap();
    let met = |is_starred, is_fragments, is_ungrammatical| {
        let status = Status::Counted {
            optimal: 1u32.into(),
            suboptimal: 0u32.into(),
            flaws: Flaws {
                is_starred,
                is_fragments,
                is_ungrammatical,
            },
        };
        let items = suite.items.iter();
        Vec::from_iter(items.map(|item| u8::from(item.expectation.is_met_by(&status))))
    };
    assert_eq!(met(false, false, false), [1, 0, 1, 0, 0, 1]);
    assert_eq!(met(true, false, false), [1, 0, 1, 0, 1, 1]);
    assert_eq!(met(true, false, true), [1, 1, 1, 0, 1, 1]);
    assert_eq!(met(false, true, true), [0, 1, 1, 0, 0, 1]);
}

#[test]
fn comments_open_sections() {
    let plain = "a\n#####\n# Case\n# More on it.\nb\n# SENTENCE_ID: 3\nc\n# Number\nd";
    assert_eq!(sections(plain), ["", "Case", "Case", "Number"]);
    let headed = "# About\n## Case\na\n# A remark\nb";
    assert_eq!(sections(headed), ["Case", "Case"]);
}

#[test]
fn bad_items_are_named_by_line() {
    for (text, expected) in [
        ("a\n*", "s:2: the item has no sentence"),
        ("2: *a", "s:1: the item is starred, but its count is not 0"),
        ("# nothing", "s: the suite has no items"),
        (
            "1@@@@@@a@7@@@@",
            "s:1: `i-wf` is `7`, but must be 0, 1 or 2",
        ),
    ] {
        let error = Suite::from_text("s", text).unwrap_err();
        assert_eq!(error.to_string(), expected);
    }
}

#[test]
fn tsdb_items_are_read_in_both_usual_schemata() {
    let text = "1@csli@formal@none@1@S@Mail a\\sb.@1@2@@me@\n\
                2@@@@1@S@*Him works.@@@@0@2@@me@\n\
                3@@@@1@S@Ignored.@2@2@@me@\n";
    let expected = ["Mail a@b. => a reading", "Him works. => no reading"];
    assert_eq!(summary("item", text), expected);
}

#[test]
fn a_profile_is_read_by_its_own_schema() {
    let folder = tempfile::tempdir().unwrap();
    let relations = "item:\n  i-id :integer :key\n  i-wf :integer\n  i-input :string\n\nrun:\n";
    std::fs::write(folder.path().join("relations"), relations).unwrap();
    std::fs::write(folder.path().join("item"), b"1@0@Caf\xe9 the\r\n").unwrap();
    let item = &Suite::read(folder.path(), None).unwrap().items[0];
    assert_eq!(item.sentence, "Café the");
    assert_eq!(item.expectation, Expectation::NoReading);
}

#[test]
fn only_testfiles_count_unstated_suboptimal_readings() {
    let status = Status::Counted {
        optimal: 1u32.into(),
        suboptimal: 2u32.into(),
        flaws: Flaws::default(),
    };
    let suite = Suite::from_text("s", "1: a\na (1 0 0)\na (1+2 0 0)\n*a").unwrap();
    let met = |status| {
        let items = suite.items.iter();
        Vec::from_iter(items.map(|item| item.expectation.is_met_by(&status)))
    };
    assert_eq!(met(status), [true, false, true, false]);
    assert_eq!(met(Status::Limit("time".into())), [false; 4]);
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_gives_items_on_its_lines_or_an_error(text in "[0-9a*:()+!#@\"é \\\\\n]{0,60}") {
        match Suite::from_text("s.lfg", &text) {
            Ok(suite) => prop_assert!(suite.items.iter().all(|i| i.line <= text.lines().count())),
            Err(error) => prop_assert!(error.to_string().starts_with("s.lfg:")),
        }
    }
}
