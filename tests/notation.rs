//! XLE's notation, construct by construct.
//!
//! Each grammar in `notation/` opens with a comment: a title, a blank line, and expectations.
//! `2: a b` is a count, and `1: a b => SUBJ NUM = sg, ...` adds values of the first reading.
//! `warning: ...` is one of the grammar's diagnostics, which must all be listed.

use std::fs;
use std::path::Path;

use proptest::prelude::*;
use zweig::{Grammar, LoadOptions, Reading};

#[test]
fn each_construct_accepts_and_rejects() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/notation");
    let mut failures = Vec::new();
    for file in fs::read_dir(folder).unwrap() {
        let path = file.unwrap().path();
        let name = path.file_name().unwrap().display();
        failures.extend(
            unmet_expectations(&path)
                .iter()
                .map(|unmet| format!("{name}: {unmet}")),
        );
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

fn unmet_expectations(path: &Path) -> Vec<String> {
    let text = fs::read_to_string(path).unwrap();
    let lines = text.split('"').nth(1).unwrap().lines().skip(2);
    let (warnings, items): (Vec<_>, Vec<_>) = lines.partition(|line| line.starts_with("warning"));
    assert!(items.iter().any(|item| item.starts_with("0:")), "{path:?}");
    assert!(items.iter().any(|item| !item.starts_with("0:")), "{path:?}");
    let grammar = match Grammar::load(path) {
        Ok(grammar) => grammar,
        Err(error) => return vec![error.to_string()],
    };
    let mut unmet: Vec<_> = grammar.diagnostics().collect();
    for warning in warnings {
        match unmet.iter().position(|found| found.contains(warning)) {
            Some(index) => _ = unmet.remove(index),
            None => unmet.push(format!("no {warning}")),
        }
    }
    let failure = |item| Some(format!("{item}, but {}", check_item(&grammar, item).err()?));
    unmet.extend(items.into_iter().filter_map(failure));
    unmet
}

fn check_item(grammar: &Grammar, item: &str) -> Result<(), String> {
    let (count, rest) = item.split_once(": ").unwrap();
    let (sentence, values) = rest.split_once(" => ").unwrap_or((rest, ""));
    let parse = grammar.parse(sentence).map_err(|error| error.to_string())?;
    if parse.count().to_string() != count {
        return Err(format!("it has {}", parse.count()));
    }
    for equation in values.split_terminator(", ") {
        let (path, expected) = equation.split_once(" = ").unwrap();
        let reading = parse.readings().next().unwrap().unwrap();
        if atom_at(&reading, path) != Some(expected) {
            return Err(format!("it reads\n{}", grammar.display(&reading)));
        }
    }
    Ok(())
}

fn atom_at(reading: &Reading, path: &str) -> Option<&'static str> {
    let features: Vec<_> = path.trim_end_matches(" FN").split(' ').collect();
    let value = &reading.structure[reading.structure.get(reading.tree[0].value?, &features)?];
    let function = value.form.as_ref().map(|form| form.function);
    Some(function.or(value.atom)?.as_str())
}

fn load(right_side: &str, templates: &str, options: LoadOptions) -> Result<Grammar, String> {
    let text = format!(
        "T G CONFIG (1.0) ROOTCAT S.\n----\nT G RULES (1.0)\nS --> {right_side}.\n----\n\
         T G TEMPLATES (1.0)\n{templates}\n----\nT G LEXICON (1.0)\na A *.\nb B *.\n----\n"
    );
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("grammar.lfg");
    fs::write(&path, text).unwrap();
    let grammar = Grammar::load_with(path, options).map_err(|error| error.to_string())?;
    let diagnostics: String = grammar.diagnostics().collect();
    diagnostics.is_empty().then_some(grammar).ok_or(diagnostics)
}

#[track_caller]
fn assert_error(right_side: &str, templates: &str, message: &str) {
    let errors = load(right_side, templates, LoadOptions::default())
        .err()
        .unwrap_or_default();
    let is_placed = errors.contains("grammar.lfg:");
    assert!(
        errors.contains(message) && is_placed,
        "wanted {message}, got:\n{errors}"
    );
}

#[test]
fn the_manual_names_what_is_unsupported() {
    let manual = include_str!("../docs/notation.md");
    let (_, table) = manual
        .split_once("| construct | example |\n| --- | --- |\n")
        .unwrap();
    for row in table.lines().take_while(|line| !line.is_empty()) {
        let (construct, example) = row[2..].split_once(" | `").unwrap();
        let example = example.trim_end_matches("` |").replace("\\|", "|");
        assert_error(&example, "article := [].", construct);
        assert_error(&example, "article := [].", "is not supported");
    }
}

#[test]
fn mistakes_are_named() {
    for (right_side, templates, message) in [
        ("A: @MISSING", "", "the template `MISSING` is not defined"),
        ("@MISSING", "", "the template `MISSING` is not defined"),
        (
            "A: @(T a b)",
            "T(X) = TRUE.",
            "`T` takes 1 argument, but is given 2",
        ),
        ("A: @(CAT !)", "", "`CAT` takes 2 arguments, but is given 1"),
        ("A: @T", "T = @U. U = {@T}.", "`T` is recursive: T → U → T"),
        ("@M. M = A (M)", "", "`M` is recursive: M → M"),
        ("A", "t := [F: @u]. u := @t.", "`t` is recursive: t → u → t"),
        ("A: ^ = [F: @t]", "", "the type `t` is not defined"),
        ("A: ^ = [F: @T]", "T = TRUE.", "`T` is a template"),
        ("A: (^ F)=! B", "", "is a `;` missing"),
        ("A: (-> F)", "", "belong in an off-path constraint"),
        ("A: ~[(^ F)=%x (%x G)]", "", "`%x` is only tested"),
        (
            "A: (^ F)={#d a | b} (^ G)={#d a | b | c}",
            "",
            "3 branches here and 2 before",
        ),
        (
            "A: (^ F) --> (^ G) (^ F) --> NULL",
            "",
            "rewritten in two ways",
        ),
        ("A[_x]", "", "the values of `_x` are unknown"),
        ("A < B > A", "", "`<` and `>` are mixed"),
    ] {
        assert_error(right_side, templates, message);
    }
}

/// `T0` to `T{length}`, each defined by `link` from the name of the one before.
fn chain(length: usize, link: impl Fn(String) -> String) -> String {
    let links =
        (0..length).map(|index| format!("T{} = {}.\n", index + 1, link(format!("@T{index}"))));
    links.chain(["T0 = (^ F)=+.".into()]).collect()
}

#[test]
fn growth_without_bound_reaches_a_limit() {
    let expansion = "raise it with --max-expansion";
    assert_error(
        "A: @T60",
        &chain(60, |call| format!("{call} {call}")),
        expansion,
    );
    assert_error(
        "A: @T60",
        &chain(60, |call| format!("~[{call} (^ G)]")),
        expansion,
    );
    assert_error("A#4000000000", "", expansion);
    assert_error("{A | B}* A {A | B}#40", "", expansion);
    assert_error("X[a]. X[_x] --> A (X[f[_x]])", "", expansion);
    assert_error(
        "A: @T2000",
        &chain(2000, |call| call),
        "raise it with --max-nesting",
    );
}

#[test]
fn deep_nesting_needs_only_a_higher_limit() {
    let mut options = LoadOptions::default();
    options.max_nesting = 20_000;
    let templates = chain(3_000, |call| format!("{{ {call} (^ G)=+ | (^ H) }}"));
    let grammar = load("{ A | B: @T3000 }", &templates, options).unwrap();
    assert_eq!(grammar.parse("a").unwrap().count().to_string(), "1");
}

/// A schema of existentials, and its truth in each of the eight worlds that F, G and H make.
fn formula() -> impl Strategy<Value = (String, u8)> {
    let leaves = [
        ("(^ F)", 0xAA),
        ("(^ G)=+", 0xCC),
        ("(^ H) ~= +", 0x0F),
        ("FALSE", 0),
    ];
    let leaf =
        prop::sample::select(leaves.to_vec()).prop_map(|(text, worlds)| (text.to_owned(), worlds));
    leaf.prop_recursive(4, 16, 2, |inner| {
        (0..4, inner.clone(), inner).prop_map(|(connective, (a, in_a), (b, in_b))| match connective
        {
            0 => (format!("[{a} {b}]"), in_a & in_b),
            1 => (format!("{{{a} | {b}}}"), in_a | in_b),
            2 => (format!("@(IF [{a}] [{b}])"), !in_a | in_b),
            _ => (format!("~[{a}]"), !in_a),
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_negation_has_one_reading_in_each_world_where_it_holds((schema, worlds) in formula()) {
        let right_side = format!("A: {{(^ F)=+}} {{(^ G)=+}} {{(^ H)=+}}; B: ~[{schema}]");
        let grammar = load(&right_side, "", LoadOptions::default()).unwrap();
        let count = grammar.parse("a b").unwrap().count().to_string();
        prop_assert_eq!(count, worlds.count_zeros().to_string());
    }
}
