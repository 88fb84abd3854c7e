//! Ambiguity stays packed through LFG's checks. Work is measured in counts, never in time.

use std::collections::BTreeSet;
use std::time::Duration;

use zweig::{BigUint, Grammar, Parse, ParseOptions, Reading};

fn case(name: &str) -> Grammar {
    Grammar::load(format!("{}/tests/cases/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn with_pps(grammar: &Grammar, start: &str, count: usize) -> Parse {
    let sentence = format!("{start}{}", " with the dog".repeat(count));
    grammar.parse(&sentence).unwrap()
}

fn catalan(n: usize) -> BigUint {
    (0..n).fold(BigUint::from(1u32), |c, k| c * (4 * k + 2) / (k + 2))
}

const SEES: &str = "the girl sees the dog";

#[test]
fn attachments_are_counted_by_the_catalan_numbers() {
    let grammar = case("pp.lfg");
    for n in 0..=40 {
        let count = with_pps(&grammar, SEES, n).count();
        assert_eq!(count.optimal, catalan(n + 1), "{n} PPs");
    }
    assert_eq!(catalan(41).to_string(), "10113918591637898134020");
}

#[test]
fn the_last_of_all_readings_is_built_alone() {
    let grammar = case("pp.lfg");
    let parse = with_pps(&grammar, SEES, 40);
    let reading = |index: BigUint| parse.reading(&index).unwrap();
    let first = reading(BigUint::ZERO).unwrap();
    let last = reading(catalan(41) - 1u32).unwrap();
    assert_ne!(grammar.display(&first), grammar.display(&last));
    for reading in [first, last] {
        let forms = reading.structure.values.iter().filter(|v| v.form.is_some());
        assert_eq!(forms.count(), 3 + 2 * 40);
    }
    assert!(reading(catalan(41)).is_none());
}

fn oblique_start(reading: &Reading) -> Option<u32> {
    let clause = &reading.structure[reading.tree[0].value?];
    let oblique = clause.features.iter().find(|arc| arc.0.as_str() == "OBL")?;
    let mut nodes = reading.tree.iter();
    Some(
        nodes
            .find(|node| node.value == Some(oblique.1))?
            .tokens
            .start,
    )
}

#[test]
fn obliques_and_open_numbers_stay_packed() {
    let grammar = case("pp-oblique.lfg");
    for n in [0, 1, 2, 3, 10, 20, 40] {
        // A tree has one reading without an oblique, and one more for each PP of its verb.
        let expected = (catalan(n + 2) - catalan(n + 1)) << (n + 1);
        assert_eq!(with_pps(&grammar, SEES, n).count().optimal, expected);
    }
    let parse = with_pps(&grammar, SEES, 3);
    let shown: BTreeSet<_> = (parse.readings())
        .map(|reading| reading.unwrap())
        .map(|reading| (grammar.display(&reading), oblique_start(&reading)))
        .collect();
    assert_eq!(shown.len(), (42 - 14) << 4);
}

#[test]
fn unifications_grow_with_the_words_if_no_constraint_looks_at_adjuncts() {
    let grammar = case("pp.lfg");
    let [short, long] = [10, 40].map(|n| with_pps(&grammar, SEES, n).stats());
    assert!(long.edges > 10 * short.edges);
    assert!(long.unifications <= 4 * short.unifications, "{long:?}");
    assert!(long.own_nodes <= 4 * short.own_nodes, "{long:?}");
}

#[test]
fn obliques_take_fewer_unifications_than_there_are_edges() {
    let stats = with_pps(&case("pp-oblique.lfg"), SEES, 40).stats();
    assert!(2 * stats.unifications < stats.edges, "{stats:?}");
}

#[test]
fn extraction_across_twelve_clauses_costs_little_more_than_none() {
    let grammar = case("extraction.lfg");
    let plain = format!("{}the girl sees", "the girl thinks ".repeat(12));
    let topicalised = format!("the dog {plain}");
    let [plain, topicalised] = [plain, topicalised].map(|start| with_pps(&grammar, &start, 25));
    // The PPs form a forest of 25 nodes, whose trees are dealt out to 13 clauses.
    let factorial = |n: u32| (1..=n).map(BigUint::from).product::<BigUint>();
    let expected = factorial(62) * 13u32 / (factorial(25) * factorial(38));
    assert_eq!(plain.count().optimal, expected);
    assert_eq!(topicalised.count().optimal, expected);
    assert!(topicalised.stats().own_nodes <= 4 * plain.stats().own_nodes);
}

fn mothers_of(reading: &Reading, label: &str) -> Vec<String> {
    let has_it = |children: &[usize]| {
        let mut labels = children.iter().map(|&at| reading.tree[at].label.as_str());
        labels.any(|own| own.starts_with(label))
    };
    let mothers = reading.tree.iter().filter(|node| has_it(&node.children));
    mothers.map(|node| node.label.to_string()).collect()
}

#[test]
fn the_first_sentence_of_the_readme_has_both_attachments() {
    let grammar = Grammar::load("german").unwrap();
    let parse = (grammar.parse("Kinder spielen eine Rolle im Theater.")).unwrap();
    let optimal = usize::try_from(parse.count().optimal).unwrap();
    let readings = parse.readings().take(optimal);
    let is_nominal: BTreeSet<_> = readings
        .flat_map(|reading| mothers_of(&reading.unwrap(), "PP"))
        .map(|mother| mother.starts_with('N'))
        .collect();
    assert_eq!(is_nominal, BTreeSet::from([false, true]));
}

#[test]
fn long_german_sentences_need_few_unifications() {
    let grammar = Grammar::load("german").unwrap();
    let lines = include_str!("../corpora/german/long.txt").lines();
    for sentence in lines.filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let mut options = ParseOptions::default();
        options.limits.time = Duration::from_secs(3600);
        let stats = grammar.parse_with(sentence, &options).unwrap().stats();
        assert!(stats.edges <= 5_000, "{stats:?}: {sentence}");
        assert!(stats.unifications <= 1_000, "{stats:?}: {sentence}");
        assert!(stats.own_nodes <= 40_000, "{stats:?}: {sentence}");
    }
}
