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
    let explain = |sentence| {
        folder
            .run(&["why", "grammar.lfg", sentence])
            .exits(1)
            .output
    };
    insta::assert_snapshot!(sentences.map(explain).join("\n\n"));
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
