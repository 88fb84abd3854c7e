//! Grammars with a MORPHOLOGY section.

use crate::folder::Folder;

const NOUNS: &str =
    "mice : /mouse/ +Noun +Pl\nsheep : /sheep/ +Noun +Sg\nsheep : /sheep/ +Noun +Pl\n";

fn sample(name: &str) -> Vec<u8> {
    let folder = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/readers/samples/transducers"
    );
    std::fs::read(format!("{folder}/{name}")).unwrap()
}

/// `g.lfg` takes any row of nouns. The file `nouns` is an analyser.
fn grammar(section: &str, entries: &str) -> Folder {
    let folder = Folder::new();
    folder.write("nouns", NOUNS);
    folder.write(
        "g.lfg",
        format!(
            "A B CONFIG (1.0) ROOTCAT S. ----
A B MORPHOLOGY (1.0)
{section}
----
A B RULES (1.0)
S --> N+: ! $ (^ ITEMS); (PERIOD).
N --> N_BASE N_SFX_BASE+.
----
A B LEXICON (1.0)
-unknown N XLE (^ PRED)='%stem'.
+Noun N_SFX XLE.
+Sg N_SFX XLE (^ NUM)=sg.
+Pl N_SFX XLE (^ NUM)=pl.
. PERIOD *.
{entries}
----"
        ),
    );
    folder
}

fn counts(folder: &Folder, sentences: &[&str]) -> String {
    let run = folder.feed(&["parse", "g.lfg", "--count"], sentences.join("\n"));
    Vec::from_iter(run.output.lines()).join(" ")
}

/// The trees with their stems and tags, sorted.
fn trees(folder: &Folder, sentence: &str) -> Vec<String> {
    let options = ["--sublexical", "-f", "brackets", "-n", "all"];
    let run = folder.run(&[&["parse", "g.lfg", sentence], &options[..]].concat());
    let mut trees = Vec::from_iter(run.exits(0).output.lines().map(str::to_owned));
    trees.sort();
    trees
}

#[test]
fn each_format_is_told_by_its_content() {
    for name in ["att", "foma", "forms", "hfst.att", "pl", "xerox"] {
        let folder = grammar("ANALYZE:\nnouns", "");
        folder.write("nouns", sample(&format!("nouns.{name}")));
        let sentences = ["mice", "sheep mouse sheep.", "café", "mouses"];
        assert_eq!(counts(&folder, &sentences), "1 4 1 0", "{name}");
    }
}

#[test]
fn trees_hide_stems_and_tags_unless_asked() {
    let folder = grammar("ANALYZE:\nnouns", "");
    let run = folder.run(&["parse", "g.lfg", "mice", "-f", "brackets"]);
    assert_eq!(run.output, "(S (N mice))\n");
    let shown = "(S (N (N_BASE mouse) (N_SFX_BASE +Noun) (N_SFX_BASE +Pl)))";
    assert_eq!(trees(&folder, "mice"), [shown]);
    folder.run(&["parse", "g.lfg", "mice"]).prints("'mouse'");
}

#[test]
fn the_stems_and_tags_of_a_token_share_its_surface_form_in_prolog() {
    let run = grammar("ANALYZE:\nnouns", "").run(&["parse", "g.lfg", "sheep mice", "-f", "prolog"]);
    let run = run.prints("'sheep',1,6)").prints("'mice',7,11)");
    assert_eq!(run.output.matches("surfaceform(").count(), 2);
    assert_eq!(run.output.matches("terminal(").count(), 7);
}

#[test]
fn usefirst_takes_one_line_and_useall_each() {
    for (section, expected) in [
        ("ANALYZE:\nown\nnouns", "1 1"),
        ("ANALYZE USEFIRST:\nnouns\nown", "2 1"),
        ("ANALYZE USEALL:\nown\nnouns", "3 1"),
        ("ANALYZE USEFIRST:\nown\nANALYZE USEALL:\nnouns", "3 1"),
        ("ANALYZE USEALL:\nnouns\nnouns", "2 1"),
        ("ANALYZE:\nG!own\n# own\nP!nouns G!missing", "2 1"),
    ] {
        let folder = grammar(section, "");
        folder.write("own", "sheep : /ewe/ +Noun +Pl\n");
        assert_eq!(counts(&folder, &["sheep", "mice"]), expected, "{section}");
    }
}

#[test]
fn a_cascade_and_a_normalizer_feed_the_analyser() {
    for (section, expected) in [
        ("ANALYZE:\nspelling nouns", "1 0"),
        ("ANALYZE:\nnouns spelling", "0 0"),
        ("NORMALIZE:\nspelling\nANALYZE:\nnouns", "1 1"),
    ] {
        let folder = grammar(section, "");
        folder.write(
            "spelling",
            "0\t1\tm\tm\n1\t2\ti\ty\n2\t3\tc\tc\n3\t4\te\te\n4\n",
        );
        assert_eq!(counts(&folder, &["myce", "mice"]), expected, "{section}");
    }
}

#[test]
fn a_full_form_counts_beside_an_analysis_and_a_stem_s_entry_hides_unknown() {
    let count = |entries| counts(&grammar("ANALYZE:\nnouns", entries), &["mice", "mouse"]);
    assert_eq!(count("mice N * (^ PRED)='pest'."), "2 0");
    assert_eq!(count("mouse V XLE."), "0 0");
    assert_eq!(count("mouse +V XLE; ETC."), "1 0");
    assert_eq!(count("+Token N_SFX XLE."), "1 1");
    assert_eq!(count("-unknown +N * (^ PRED)='guess'; ETC."), "2 1");
}

#[test]
fn several_tokens_can_be_one_word() {
    let entry = "ice cream : /ice cream/ +Noun +Sg\n";
    for (section, expected) in [("", "0"), ("BuildMultiwordsFromMorphology:", "1")] {
        let folder = grammar(&format!("ANALYZE:\nnouns\n{section}"), "");
        folder.write("nouns", format!("{NOUNS}{entry}"));
        assert_eq!(counts(&folder, &["mice ice cream"]), expected);
    }
    let folder = grammar("ANALYZE:\nnouns\nMULTIWORD:\njoin", "");
    folder.write("join", "sheep@mouse+Noun+Pl : /flock/ +Noun +Pl\n");
    assert_eq!(counts(&folder, &["sheep mice", "mice sheep"]), "3 2");
}

#[test]
fn all_cuts_of_a_tokenizer_are_parsed() {
    let entries = "Kim N * (^ PRED)='Kim'. kim N * (^ PRED)='kim'. Kim` Lee N * (^ PRED)='Lee'.";
    let folder = grammar("TOKENIZE:\ncut\nANALYZE:\nnouns", entries);
    folder.write("cut", sample("tokenizer.pl"));
    let sentences = ["Kim sheep.", "mice Kim Lee.", "Mice."];
    assert_eq!(counts(&folder, &sentences), "4 1 0");
}

#[test]
fn a_missing_or_scrambled_file_has_a_stand_in() {
    let mut scrambled = sample("nouns.xerox");
    scrambled[0x10] = 1;
    for (content, reason) in [
        (None, "is missing"),
        (Some(scrambled), "has scrambled strings"),
    ] {
        let folder = grammar("TOKENIZE:\ncut.fst\nANALYZE:\nnouns.fst", "");
        for (name, content) in ["cut.fst", "nouns.fst"]
            .into_iter()
            .zip(content.iter().cycle())
        {
            folder.write(name, content);
        }
        (folder.run(&["parse", "g.lfg", "mice"]).exits(1))
            .complains(&format!(
                "built-in tokenizer is used in place of `cut.fst`, which {reason}"
            ))
            .complains(&format!("`nouns.fst` {reason}"))
            .complains("write att nouns.att");
        folder.write("nouns.pl", sample("nouns.pl"));
        (folder.run(&["parse", "g.lfg", "mice."]).exits(0))
            .complains("`nouns.pl` is used in place");
    }
}

#[test]
fn a_binary_of_hfst_is_an_error_unless_it_has_a_stand_in() {
    let folder = grammar("ANALYZE:\nnouns.hfst", "");
    folder.write("nouns.hfst", b"HFST\0");
    (folder.run(&["parse", "g.lfg", "mice"]).exits(2)).complains("hfst-fst2txt");
    folder.write("nouns.att", sample("nouns.hfst.att"));
    folder.run(&["parse", "g.lfg", "mice"]).exits(0);
}

#[test]
fn a_damaged_file_is_an_error_with_its_place() {
    let folder = grammar("ANALYZE:\nnouns", "");
    folder.write("nouns", "0\t1\ta\ta\n1\tx\tb\tb\n1\n");
    (folder.run(&["parse", "g.lfg", "mice"]).exits(2))
        .complains("nouns: line 2")
        .complains("g.lfg:4");
}

#[test]
fn endless_analyses_are_an_error_for_their_sentence_alone() {
    let folder = grammar("ANALYZE:\nloop\nnouns", "");
    folder.write("loop", "0\t1\ta\ta\n1\t1\t+Noun\t@0@\n1\n");
    let run = folder
        .feed(&["parse", "g.lfg", "--count"], "a\nmice")
        .exits(2);
    assert_eq!(
        run.complains("`a` cannot be looked up")
            .complains("epsilon cycle")
            .output,
        "?\n1\n"
    );
}

#[test]
fn why_and_check_name_a_tag_without_an_entry() {
    let folder = grammar("ANALYZE:\nnouns", "");
    folder.write("nouns", "mousie : /mouse/ +Noun +Dim +Sg\n");
    (folder.run(&["why", "g.lfg", "mousie"])).prints("the tag `+Dim` has no entry");
    (folder.run(&["check", "g.lfg"]).exits(1)).prints("the tag `+Dim` has no entry");
}

#[test]
fn why_and_check_name_a_stem_that_no_rule_takes() {
    let folder = grammar("ANALYZE:\nnouns", "mouse V XLE.");
    (folder.run(&["why", "g.lfg", "sheep mice"])).prints("V_BASE “mouse”");
    (folder.run(&["check", "g.lfg"]).exits(1))
        .prints("takes the stems and tags of category `V_BASE`");
}

#[test]
fn a_snapshot_does_not_depend_on_unused_analyses() {
    let folder = grammar("ANALYZE:\nnouns", "ewe V XLE.");
    folder.write("suite", format!("sheep mice\n{}", ["sheep"; 12].join(" ")));
    let test = ["test", "g.lfg", "suite", "--snapshots", "kept"];
    folder.run(&[&test[..], &["--update"]].concat()).exits(0);
    folder.write("nouns", format!("{NOUNS}sheep : /ewe/ +Noun +Sg\n"));
    folder.run(&test).exits(0);
    folder.write("nouns", NOUNS.replace("/sheep/", "/lamb/"));
    folder.run(&test).exits(1).prints("0 passed, 2 failed");
}
