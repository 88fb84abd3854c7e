use crate::folder::{Folder, attachments};

#[test]
fn each_kind_of_failure_is_named() {
    let folder = Folder::new();
    let constraining = ("barks      V *", "barks      V * (^ SUBJ DEF) =c +");
    folder.edit("grammar.lfg", "grammar.lfg", &[constraining]);
    let sentences = [
        "The gril barks.",
        "The dog the barks.",
        "Dogs see the",
        "Her sees dogs.",
        "Dog sees her.",
        "A dog barks.",
        "She barks.",
        "She sees.",
        "Dogs bark her.",
        "Her see her.",
    ];
    let run = folder.run(&[&["why", "grammar.lfg"], &sentences[..]].concat());
    insta::assert_snapshot!(run.exits(1).output);
}

#[test]
fn ambiguity_is_traced_to_its_sources() {
    let folder = Folder::new();
    let number = ("'dog'  (^ NUM)=sg", "'dog' { (^ NUM)=sg | (^ NUM)=pl }");
    folder.edit("pp.lfg", "pp.lfg", &[number]);
    insta::assert_snapshot!(
        folder
            .run(&["why", "pp.lfg", &attachments(2)])
            .exits(0)
            .output
    );
    folder
        .run(&["why", "grammar.lfg", "Dogs bark."])
        .exits(0)
        .prints("1 reading\n");
}

#[test]
fn a_fault_is_found_under_millions_of_trees() {
    let folder = Folder::new();
    folder.edit(
        "pp.lfg",
        "pp.lfg",
        &[("'girl' (^ NUM)=sg", "'girl' (^ NUM)=pl")],
    );
    let run = folder
        .run(&["why", "pp.lfg", &attachments(15), "--format", "json"])
        .exits(1);
    let cause = &run.objects()[0]["causes"][0];
    assert_eq!(cause["kind"], "constraint");
    assert_eq!(cause["path"], serde_json::json!(["SUBJ", "NUM"]));
}

#[test]
fn a_limit_is_not_explained_as_a_failure() {
    let run = Folder::new().run(&["why", "grammar.lfg", "Dogs bark.", "--max-words", "1"]);
    assert_eq!(run.exits(2).complains("--max-words").output, "");
}

/// Each item of these suites follows a comment such as `# fault: clash NUM`.
#[test]
fn planted_faults_are_named_first() {
    let folder = Folder::new();
    let (mut items, mut misses) = (0, Vec::new());
    for (grammar, suite) in [
        ("german", include_str!("../../corpora/german/faults.txt")),
        ("english", include_str!("../../corpora/english/faults.txt")),
    ] {
        let (faults, sentences): (Vec<_>, Vec<_>) = (suite.split("# fault: ").skip(1))
            .map(|item| item.split_once("\n*").unwrap())
            .map(|(fault, rest)| (fault, rest.lines().next().unwrap()))
            .unzip();
        let flags = ["why", grammar, "--format", "json", "--timeout", "600"];
        let answers = folder
            .run(&[&flags[..], &sentences].concat())
            .exits(1)
            .objects();
        assert_eq!(answers.len(), faults.len());
        items += faults.len();
        for (fault, answer) in faults.iter().zip(answers) {
            let cause = &answer["causes"][0];
            if !names(cause, fault) {
                misses.push(format!(
                    "{} ({fault}): {}",
                    answer["sentence"], cause["message"]
                ));
            }
        }
    }
    let report = format!("{} of {items} missed\n{}", misses.len(), misses.join("\n"));
    println!("{report}");
    assert!(items >= 40 && 10 * misses.len() <= items, "{report}");
}

fn names(cause: &serde_json::Value, fault: &str) -> bool {
    let (kind, subject) = fault.split_once(' ').unwrap();
    let last = cause["path"].as_array().and_then(|path| path.last());
    let is_at_path = last.is_some_and(|last| last == subject);
    let quotes = |quoted: String| cause["message"].as_str().unwrap().contains(&quoted);
    match (kind, cause["kind"].as_str().unwrap_or("")) {
        ("unknown", "unknown-word") => quotes(format!("word `{subject}`")),
        // The parse stops at a word that is out of place, or after one that lacks its sequel.
        ("no-tree", "no-tree") => {
            quotes(format!("with “{subject}”")) || quotes(format!(" {subject}”, "))
        }
        ("missing", "incomplete") | ("ungoverned", "incoherent") => is_at_path,
        // An `=c` that meets another value is both.
        ("clash" | "constraint", "clash" | "constraint") => is_at_path,
        _ => false,
    }
}

#[test]
fn a_condition_that_fails_at_the_root_is_named() {
    let folder = Folder::new();
    let question = (
        "ROOT --> S (PERIOD).",
        "ROOT --> S: ^=! (! MOOD) =c int; (PERIOD).",
    );
    folder.edit("grammar.lfg", "grammar.lfg", &[question]);
    let run = folder.run(&["why", "grammar.lfg", "Dogs bark."]).exits(1);
    run.prints("(MOOD) =c int, but nothing defines that")
        .prints("grammar.lfg:16");
}

#[test]
fn a_branch_that_contradicts_its_own_entry_is_not_blamed() {
    let folder = Folder::new();
    let passive =
        "sees V * { @(TRANSITIVE see) | @(INTRANSITIVE see) (^ PASSIVE)=+ } (^ PASSIVE)=-";
    folder.edit(
        "grammar.lfg",
        "grammar.lfg",
        &[("sees       V * @(TRANSITIVE see)", passive)],
    );
    let run = folder.run(&["why", "grammar.lfg", "She sees.", "-f", "json"]);
    assert_eq!(run.exits(1).objects()[0]["causes"][0]["kind"], "incomplete");
}

#[test]
fn the_failures_of_an_nltk_grammar_are_named() {
    let folder = Folder::new();
    folder.write(
        "agreement.fcfg",
        "% start S[+FIN]
S[FIN=?f] -> NP[AGR=?a] VP[AGR=?a, FIN=?f]
S[FIN=?f]/NP -> NP[AGR=?a] TV[AGR=?a, FIN=?f]
NP[AGR=[NUM=sg]] -> 'Kim'
VP[AGR=[NUM=pl], +FIN] -> 'walk'
VP[-FIN] -> 'walking'
TV[+FIN] -> 'saw'
",
    );
    let sentences = ["Kim walk", "Kim walking", "Kim saw", "Kim Kim", "Kim wakl"];
    let run = folder.run(&[&["why", "agreement.fcfg"], &sentences[..]].concat());
    insta::assert_snapshot!(run.exits(1).output);
}

#[test]
fn a_value_from_a_type_is_traced_to_its_entry() {
    let folder = Folder::new();
    let edits = [(
        "  PLURAL(P) = (^ PRED)='P' (^ NUM)=pl.",
        "  many := [NUM: pl].\n  noun := @many.\n  PLURAL(P) = (^ PRED)='P' ^=@noun.",
    )];
    folder.edit("grammar.lfg", "grammar.lfg", &edits);
    let run = folder.run(&["why", "grammar.lfg", "Dogs barks.", "-f", "json"]);
    let evidence = run.exits(1).objects()[0]["causes"][0]["evidence"].take();
    let places = evidence[0]["places"].as_array().unwrap();
    assert_eq!(
        Vec::from_iter(places.iter().map(|place| &place["line"])),
        [35, 36, 37, 49]
    );
    assert_eq!(places[0]["excerpt"], "many := [NUM: pl].");
}
