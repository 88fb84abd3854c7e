//! `parse --packed`. Its JSON is unpacked as docs/json.md says, and compared with the readings.

use std::path::Path;

use serde_json::{Value, json};

use crate::folder::{Folder, attachments};

fn list(json: &Value) -> &[Value] {
    json.as_array().map_or(&[], Vec::as_slice)
}

fn index(json: &Value) -> usize {
    json.as_u64().unwrap() as usize
}

/// For each way through the choices, the truth of each context.
fn ways(packed: &Value) -> Vec<Vec<bool>> {
    let mut ways = vec![Vec::new()];
    let contexts = list(&packed["contexts"]);
    while let Some(context) = contexts.get(ways[0].len()) {
        let continued = |way: Vec<bool>| {
            let holds = |part: &Value| way[index(part)];
            let next = match context.as_object().unwrap().iter().next().unwrap() {
                (key, parts) if key == "and" => vec![vec![list(parts).iter().all(holds)]],
                (key, parts) if key == "or" => vec![vec![list(parts).iter().any(holds)]],
                (key, part) if key == "not" => vec![vec![!holds(part)]],
                (_, choice) => {
                    let choice = &packed["choices"][index(choice)];
                    let branches = 0..index(&choice["branches"]);
                    let taking = |taken| branches.clone().map(|it| Some(it) == taken).collect();
                    match holds(&choice["context"]) {
                        true => branches.clone().map(Some).map(taking).collect(),
                        false => vec![taking(None)],
                    }
                }
            };
            next.into_iter().map(move |next| [&way[..], &next].concat())
        };
        ways = ways.into_iter().flat_map(continued).collect();
    }
    ways
}

fn holding<'a>(entries: &'a Value, way: &'a [bool]) -> impl Iterator<Item = &'a Value> {
    (list(entries).iter()).filter(|entry| way[index(&entry["context"])])
}

#[track_caller]
fn only<'a>(entries: &'a Value, way: &'a [bool]) -> &'a Value {
    let found = Vec::from_iter(holding(entries, way));
    assert_eq!(found.len(), 1, "{entries}");
    found[0]
}

/// One reading, in the form of an element of `analyses`.
fn unpack(packed: &Value, way: &[bool]) -> Value {
    let value = |facts: &Value| {
        let mut value = json!({"members": [], "excluded": []});
        for fact in holding(facts, way) {
            let (key, content) = fact.as_object().unwrap().iter().nth(1).unwrap();
            match key.as_str() {
                "feature" => value["features"][content.as_str().unwrap()] = fact["value"].clone(),
                "member" => value["members"]
                    .as_array_mut()
                    .unwrap()
                    .push(content.clone()),
                "excluded" => value[key].as_array_mut().unwrap().push(content.clone()),
                _ => value[key] = content.clone(),
            }
        }
        value
    };
    let mut tree = Vec::new();
    add_node(&only(&packed["roots"], way)["node"], packed, way, &mut tree);
    json!({
        "tree": tree,
        "values": Value::from_iter(list(&packed["values"]).iter().map(value)),
        "marks": Value::from_iter(holding(&packed["marks"], way).map(|it| it["mark"].clone())),
    })
}

/// Returns the places in the tree of the node, or of its daughters if it is partial.
fn add_node(id: &Value, packed: &Value, way: &[bool], tree: &mut Vec<Value>) -> Vec<usize> {
    if id.is_null() {
        return Vec::new();
    }
    let (node, place) = (&packed["nodes"][index(id)], tree.len());
    let is_partial = node.get("partial").is_some();
    tree.extend((!is_partial).then(|| node.clone()));
    if node.get("word").is_none() {
        let subtree = only(&node["subtrees"], way);
        let parts = ["before", "last"].map(|part| add_node(&subtree[part], packed, way, tree));
        if is_partial {
            return parts.concat();
        }
        tree[place]["children"] = json!(parts.concat());
        tree[place]["value"] = json!(holding(&node["phi"], way).next().map(|it| &it["value"]));
    }
    vec![place]
}

/// Writes a reading with its values numbered as they are met, the nodes' own first.
struct Canon<'a> {
    reading: &'a Value,
    met: Vec<usize>,
}

impl Canon<'_> {
    fn text(reading: &Value) -> String {
        let mut canon = Canon {
            reading,
            met: Vec::new(),
        };
        let mut lines = Vec::new();
        for node in list(&reading["tree"]) {
            let fields = ["category", "word", "start", "end", "children"].map(|it| &node[it]);
            lines.push(format!(
                "{} {}",
                json!(fields),
                canon.reference(&node["value"])
            ));
        }
        for number in 0.. {
            let Some(&id) = canon.met.get(number) else {
                break;
            };
            lines.push(canon.value(&reading["values"][id]));
        }
        lines.push(sorted(list(&reading["marks"]).iter().map(Value::to_string)));
        lines.join("\n")
    }

    /// A bare atom has no identity.
    fn reference(&mut self, id: &Value) -> String {
        let Some(id) = id.as_u64().map(|id| id as usize) else {
            return "null".into();
        };
        let value = &self.reading["values"][id];
        let is_empty = |field| value[field].is_null() || value[field] == json!([]);
        if !is_empty("atom")
            && ["form", "features", "members", "excluded"]
                .into_iter()
                .all(is_empty)
        {
            return value["atom"].to_string();
        }
        if !self.met.contains(&id) {
            self.met.push(id);
        }
        format!("#{}", self.met.iter().position(|&it| it == id).unwrap())
    }

    fn value(&mut self, value: &Value) -> String {
        let mut features = Vec::from_iter(value["features"].as_object().into_iter().flatten());
        features.sort_by_key(|feature| feature.0);
        let features = features
            .iter()
            .map(|(name, id)| format!("{name}={}", self.reference(id)));
        let features = sorted(features);
        let members = sorted(list(&value["members"]).iter().map(|id| self.reference(id)));
        let arguments = ["thematic", "non_thematic"]
            .map(|it| Vec::from_iter(list(&value["form"][it]).iter().map(|id| self.reference(id))));
        let excluded = sorted(list(&value["excluded"]).iter().map(Value::to_string));
        let (atom, function) = (&value["atom"], &value["form"]["function"]);
        format!("{atom} {function}{arguments:?} [{features}] {{{members}}} ~{excluded}")
    }
}

fn sorted(texts: impl Iterator<Item = String>) -> String {
    let mut texts = Vec::from_iter(texts);
    texts.sort();
    texts.join("\n")
}

/// Returns the greatest number of readings.
fn compare(folder: &Folder, grammar: &str, sentences: &[&str], options: &[&str]) -> usize {
    let run = |more: &[&str]| {
        let command = ["parse", grammar, "-f", "json", "--timeout", "3600"];
        let run = folder.feed(&[&command, more].concat(), sentences.join("\n"));
        run.exits(0).objects()
    };
    let packed = run(&[&["--packed"], options].concat());
    let mut most = 0;
    for (packed, plain) in packed.iter().zip(run(&["--show", "all"])) {
        let (packed, count) = (&packed["packed"], &plain["readings"]);
        assert_eq!(&packed["readings"], count);
        let optimal = &list(&plain["analyses"])[..count.as_str().unwrap().parse().unwrap()];
        let unpacked = ways(packed)
            .into_iter()
            .map(|way| Canon::text(&unpack(packed, &way)));
        let expected = sorted(optimal.iter().map(Canon::text));
        assert_eq!(
            sorted(unpacked),
            expected,
            "{grammar}: {}",
            plain["sentence"]
        );
        most = most.max(optimal.len());
    }
    most
}

#[test]
fn the_bundled_grammars_unpack_to_their_readings() {
    let english = [
        "She saw the man with the telescope in the garden.",
        "Old men and women sleep.",
        "The teacher saw the dog that the student found in the garden and the girl washed.",
    ];
    let german = [
        "Kinder spielen eine Rolle im Theater.",
        "Die Frau sieht die Katze.",
        "Der Mann hat den Hund im Garten mit dem Lehrer gesehen, der bellt.",
        "Alte Männer und Frauen schlafen und träumen.",
    ];
    assert!(compare(&Folder::new(), "english", &english, &[]) > 3);
    assert!(compare(&Folder::new(), "german", &german, &[]) > 3);
}

#[test]
fn each_construct_of_the_notation_unpacks_to_its_readings() {
    let (folder, notation) = (
        Folder::new(),
        Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/notation"),
    );
    for file in std::fs::read_dir(notation).unwrap() {
        let path = file.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        let lines = text.split('"').nth(1).unwrap().lines().skip(2);
        let items = lines.filter(|line| line.starts_with(|first| ('1'..='9').contains(&first)));
        let sentences = items.filter_map(|item| item.split_once(": ")?.1.split(" => ").next());
        compare(
            &folder,
            path.to_str().unwrap(),
            &Vec::from_iter(sentences),
            &[],
        );
    }
}

#[test]
fn attachments_unpack_from_the_forest_and_from_a_list() {
    for options in [&[][..], &["--show", "all"]] {
        assert_eq!(
            compare(&Folder::new(), "pp.lfg", &[&attachments(4)], options),
            42
        );
    }
}

#[test]
fn an_nltk_grammar_is_packed_from_a_list_of_bounded_length() {
    let folder = Folder::new();
    folder.write(
        "pairs.fcfg",
        "S[N=?n] -> S[N=?n] S\nS[N=one] -> 'a'\nS[N=[M=two]] -> 'a' 'a'",
    );
    assert!(compare(&folder, "pairs.fcfg", &["a a a a"], &[]) > 5);
    folder.write("pairs.cfg", "S -> S S | 'a'");
    let run = folder.run(&["parse", "pairs.cfg", "-f", "prolog", "a a a a a a a a a"]);
    (run.exits(0).prints("'exported_solutions'('1000')")).complains("1000 of 1430 readings");
}

#[test]
fn the_text_labels_what_varies() {
    let run = Folder::new().run(&[
        "parse",
        "pp.lfg",
        "--packed",
        "--show",
        "all",
        &attachments(2),
    ]);
    insta::assert_snapshot!(run.exits(0).output);
}

#[test]
fn a_sentence_without_a_reading_has_nothing_packed() {
    let run = Folder::new().run(&["parse", "pp.lfg", "--packed", "-f", "json", "the girl"]);
    assert!(run.exits(1).objects()[0].get("packed").is_none());
}

#[test]
fn formats_that_cannot_show_choices_are_refused() {
    let run = |option| Folder::new().run(&["parse", "pp.lfg", "--packed", option, "the girl sees"]);
    run("-fsvg").exits(2).complains("--packed prints only");
    run("--count").exits(2).complains("--packed");
}
