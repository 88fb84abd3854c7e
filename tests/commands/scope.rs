//! Scope among adjuncts, in readings and in the Prolog export.

use serde_json::Value;

use crate::folder::Folder;

fn grammar(membership: &str) -> Folder {
    let folder = Folder::new();
    folder.write(
        "g.lfg",
        format!(
            "A B CONFIG (1.0) ROOTCAT S. ----
             A B RULES (1.0) S --> A*: {membership}; N. ----
             A B LEXICON (1.0)
             dog N * (^ PRED)='%stem'. old A * (^ PRED)='%stem'.
             big A * (^ PRED)='%stem'. red A * (^ PRED)='%stem'. ----"
        ),
    );
    folder
}

/// Each pair of a wider and a narrower word, sorted.
fn scopes(membership: &str) -> Vec<String> {
    let run = grammar(membership).run(&["parse", "g.lfg", "-f", "json", "big old red dog"]);
    let parse = run.exits(0).objects().remove(0);
    assert_eq!(parse["readings"], "1");
    let values = &parse["analyses"][0]["values"];
    let at = |id: &Value| &values[id.as_u64().unwrap() as usize];
    let name = |value: &Value| at(&value["features"]["PRED"])["form"]["function"].to_string();
    let mut pairs = Vec::new();
    for wide in values.as_array().unwrap() {
        if let Some(set) = wide["features"].get(">s") {
            let narrow = at(set)["members"].as_array().unwrap().iter();
            pairs.extend(
                narrow.map(|id| format!("{} {}", name(wide), name(at(id))).replace('"', "")),
            );
        }
    }
    pairs.sort();
    pairs
}

#[test]
fn scope_follows_the_order_of_the_words() {
    assert_eq!(scopes("! $<h>s (^ ADJUNCT)"), ["big old", "old red"]);
    assert_eq!(scopes("! $<h<s (^ ADJUNCT)"), ["old big", "red old"]);
    assert_eq!(scopes("! $ (^ ADJUNCT)"), [""; 0]);
}

#[test]
fn scope_can_be_stated() {
    assert_eq!(
        scopes("! $ (^ ADJUNCT) ! >s ^"),
        ["big dog", "old dog", "red dog"]
    );
    assert_eq!(
        scopes("! $ (^ ADJUNCT) ! <s ^"),
        ["dog big", "dog old", "dog red"]
    );
}

#[test]
fn prolog_has_a_fact_for_each_pair() {
    let run =
        grammar("! $<h>s (^ ADJUNCT)").run(&["parse", "g.lfg", "-f", "prolog", "big old red dog"]);
    let export = run.exits(0).output;
    assert_eq!(export.matches("scopes(").count(), 2, "{export}");
    assert!(!export.contains(">s"), "{export}");
}
