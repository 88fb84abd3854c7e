//! Faults that users hit in other parsers, with `.lfg` grammars; and the limits on loading.

use crate::folder::Folder;

/// A folder whose `g.lfg` has these rules, templates and entries, and the word `a`.
fn grammar(rules: &str, templates: &str, entries: &str) -> Folder {
    let folder = Folder::new();
    let text = format!(
        "T G CONFIG (1.0) ROOTCAT S. GOVERNABLERELATIONS SUBJ. ----\n\
         T G RULES (1.0) {rules} ----\nT G TEMPLATES (1.0) {templates} ----\n\
         T G LEXICON (1.0) a A *. {entries} ----\n"
    );
    folder.write("g.lfg", text);
    folder
}

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(text)).join(" ")
}

const COUNT: [&str; 3] = ["parse", "g.lfg", "--count"];

#[test]
fn a_repeated_feature_is_a_conjunction() {
    let folder = grammar(
        "S --> W+.",
        "",
        "w W * (^ A)=%x (^ A)=[P: 3] (^ B)=%x. v W * (^ B P)=1.",
    );
    assert_eq!(folder.feed(&COUNT, "w\nw v").output, "1\n0\n");
}

#[test]
fn sixty_words_give_a_count_and_any_tree() {
    let folder = grammar("S --> { S S | A }.", "", "");
    let (sentence, last) = ("a ".repeat(60), "405944995127576985730643443367112");
    assert_eq!(folder.feed(&COUNT, &sentence).output.trim(), last);
    let run = folder.feed(
        &["parse", "g.lfg", "--reading", last, "--format", "brackets"],
        sentence,
    );
    assert_eq!(run.exits(0).output.matches("(A a)").count(), 60);
}

#[test]
fn fourteen_optional_daughters_are_one_automaton() {
    let daughters = each(14, |n| format!("(X{n}: (^ F{n})=!)"));
    let folder = grammar(
        &format!("S --> {daughters}."),
        "",
        &each(14, |n| format!("x{n} X{n} *.")),
    );
    let arguments = [&COUNT[..], &["--max-expansion", "2000"]].concat();
    assert_eq!(
        folder.feed(&arguments, "x0 x5 x13\nx5 x0").exits(1).output,
        "1\n0\n"
    );
}

#[test]
fn a_rule_that_feeds_itself_is_named() {
    for rule in ["S --> { A | S }.", "S --> { A | S: (^ F)=! }."] {
        let folder = grammar(rule, "", "");
        let run = folder
            .feed(&COUNT, "a")
            .exits(0)
            .complains("the rule for S feeds itself");
        assert_eq!(run.complains("g.lfg:2:17").output, "1\n");
        folder
            .run(&["check", "g.lfg"])
            .exits(1)
            .prints("`S` can feed itself");
    }
}

#[test]
fn a_mistyped_feature_gets_the_likely_name() {
    let folder = grammar(
        "S --> A: (^ SYNSEM F)=+; B.",
        "",
        "b B * (^ SYNSEM G)=+. c B * (^ SYSNEM G)=-.",
    );
    folder
        .run(&["check", "g.lfg"])
        .exits(1)
        .prints("`SYSNEM` is written only once; did you mean `SYNSEM`?");
}

#[test]
fn a_failure_at_the_root_is_said_and_explained() {
    let folder = grammar("S --> A: (^ TENSE)=c past.", "", "");
    let run = folder.run(&["parse", "g.lfg", "a"]).exits(1);
    assert!((run.output + &run.errors).contains("zweig why"));
    folder
        .run(&["why", "g.lfg", "a"])
        .prints("TENSE")
        .prints("g.lfg:2");
}

#[test]
fn the_later_definition_counts_and_check_names_both() {
    let folder = grammar(
        "S --> A: (^ F)=c new; B.",
        "T = (^ F)=old. T = (^ F)=new.",
        "b B * (^ F)=old. b B * @T.",
    );
    assert_eq!(folder.feed(&COUNT, "a b").output, "1\n");
    let findings = folder
        .run(&["check", "g.lfg", "--format", "json"])
        .exits(1)
        .objects();
    for (name, columns) in [("template `T`", [36, 21]), ("word `b`", [43, 26])] {
        let message = format!("the {name} is defined twice");
        let finding = findings
            .iter()
            .find(|one| one["message"] == message)
            .unwrap();
        assert_eq!(
            [0, 1].map(|n| finding["places"][n]["column"].clone()),
            columns
        );
    }
}

#[test]
fn a_broken_rule_is_never_reported_as_no_parse() {
    let folder = grammar("S --> { A | X }. X --> A A: ~[^ << !].", "", "");
    let run = folder
        .feed(&COUNT, "a a\na")
        .exits(2)
        .complains("subsumption under negation");
    assert_eq!(run.output, "?\n1\n");
}

#[test]
fn a_long_line_without_spaces_reaches_the_limit_on_words() {
    let folder = grammar("S --> A+.", "", ". A *.");
    let run = folder.feed(&COUNT, format!("a\n{}\na a", ".".repeat(1 << 20)));
    assert_eq!(run.exits(2).complains("--max-words").output, "1\n?\n1\n");
}

#[test]
fn rules_within_the_limit_share_a_total() {
    let many = each(200, |n| format!("X{n} --> A#100."));
    let wide = each(300, |n| format!("x{n} X{n} *."));
    for folder in [
        grammar(&format!("S --> X199. {many}"), "", ""),
        grammar("S --> ?#100.", "", &wide),
    ] {
        let sentence = "a ".repeat(100);
        let run = folder.feed(
            &[&COUNT[..], &["--max-expansion", "2000"]].concat(),
            &sentence,
        );
        assert_eq!(
            run.exits(2).complains("for all rules together").output,
            "?\n"
        );
        assert_eq!(folder.feed(&COUNT, sentence).exits(0).output, "1\n");
    }
}

#[test]
fn compiling_large_entries_is_bounded() {
    let doubling = each(40, |n| format!("T{} = @T{n} @T{n}.", n + 1)) + " T0 = (^ F)=+.";
    let folder = grammar(
        "S --> A+.",
        &doubling,
        &each(1000, |n| format!("w{n} A * @T40.")),
    );
    let sentence = each(1000, |n| format!("w{n}"));
    let run = folder.feed(&[&COUNT[..], &["--timeout", "0.01"]].concat(), sentence);
    assert_eq!(run.exits(2).complains("--timeout").output, "?\n");
    let run = folder
        .run(&["check", "g.lfg", "--max-expansion", "100000"])
        .exits(2);
    run.prints("the later entries are not checked");
}

#[test]
fn a_sort_hierarchy_is_bounded() {
    let folder = Folder::new();
    let names = each(3000, |n| format!("a{n}"));
    let sorts = each(3000, |n| format!("sort s{n} > all."));
    folder.write("t.fs", format!("sort all > {names}. {sorts} s0."));
    folder
        .run(&["unify", "t.fs"])
        .exits(2)
        .complains("the sort hierarchy is too large");
}
