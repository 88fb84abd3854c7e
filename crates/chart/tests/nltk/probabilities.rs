//! The probabilities of trees, and their order.

use std::collections::BTreeSet;

use zweig_chart::{Alternative, Parse, Probability, Reading};
use zweig_syntax::nltk::Notation;
use zweig_unify::{Budget, LimitHit, Scope};

use crate::{Loaded, catalan, load};

const ATTACHMENT: &str = "
    S -> NP VP [1.0]
    VP -> 'saw' NP [0.6] | VP PP [0.4]
    NP -> NP PP [0.2] | 'kim' [0.5] | 'it' [0.3]
    PP -> 'with' NP [1.0]";

fn pcfg(text: &str) -> Loaded {
    load(text, Notation::Pcfg).unwrap()
}

fn readings(parse: &Parse) -> impl Iterator<Item = Reading> {
    (0u32..).map_while(|index| parse.reading(&index.into()).unwrap())
}

fn probabilities(parse: &Parse) -> Vec<Probability> {
    (readings(parse).map(|reading| reading.probability.unwrap())).collect()
}

fn shown(text: &str, sentence: &str) -> String {
    format!("{:?}", probabilities(&pcfg(text).parse(sentence).unwrap()))
}

#[test]
fn a_tree_has_the_product_of_its_productions() {
    assert_eq!(shown(ATTACHMENT, "kim saw it with it"), "[0.0108, 0.0054]");
    assert_eq!(crate::cfg("S -> 'a'").reading("a").probability, None);
}

#[test]
fn every_tree_comes_once_and_in_order() {
    let sentence = "kim saw it".to_owned() + &" with it".repeat(6);
    let parse = pcfg(ATTACHMENT).parse(&sentence).unwrap();
    let middle = parse.reading(&200u32.into()).unwrap();
    assert!(probabilities(&parse).is_sorted_by(|one, next| one >= next));
    let trees = BTreeSet::from_iter(readings(&parse).map(|it| format!("{:?}", it.tree)));
    assert_eq!([trees.len(), readings(&parse).count()], [429, 429]);
    let fresh = pcfg(ATTACHMENT).parse(&sentence).unwrap();
    assert_eq!(readings(&fresh).nth(200), middle);
}

#[test]
fn probabilities_are_spelt_and_placed_as_in_nltk() {
    let rules = [
        "S -> 'a' 'b' [.25] | [0.75]",
        "S->'a''b'[00.250]|[.75]",
        "S -> [0.25] 'a' 'b' \n S -> 'c' [0.75]",
        "S -> 'a' [0.9] 'b' \\\n [0.25] | 'c' [0.759] | 'd'",
        "S -> 'a' B[ 2.5e-1 ] | B [0.741] \n B -> 'b' [1.]",
    ];
    for text in rules {
        assert_eq!(shown(text, "a b"), "[0.25]", "{text}");
    }
}

#[test]
fn repeated_empty_and_cyclic_productions_have_their_probabilities() {
    let cases = [
        ("S -> 'a' [0.2] | 'a' [0.5] | 'a' [0.3]", "[0.5]"),
        ("S -> A [0.7] | A [0.3] \n A -> 'a' [1]", "[0.7]"),
        ("S -> A [1] | 'a' \n A -> 'a' [1]", "[1, 0]"),
        ("S -> S [0.4] | 'a' [0.6]", "[0.6, 0.24]"),
        ("S -> A A [1] \n A -> [0.1] | 'a' [0.9]", "[0.09, 0.09]"),
    ];
    for (text, expected) in cases {
        assert_eq!(shown(text, "a"), expected, "{text}");
    }
}

#[test]
fn trees_too_unlikely_for_a_float_keep_their_order() {
    let text = "S -> A [0.5] | B [0.5]
        A -> 'a' A [1e-20] | [1]
        B -> 'a' B [2e-20] | [1]";
    let parse = pcfg(text).parse(&"a ".repeat(20)).unwrap();
    let found = probabilities(&parse);
    assert_eq!(format!("{found:?}"), "[5.24288e-395, 5e-401]");
    assert_eq!(found[0].to_f64(), 0.0);
    assert!((found[0].log2() - found[1].log2() - 20.0).abs() < 1e-9);
    let subnormal = pcfg("S -> 'a' [1e-320] | [1]").reading("a").probability;
    assert_eq!(subnormal.unwrap().to_f64(), 1e-320);
}

#[test]
fn the_best_of_countless_trees_are_found_without_the_others() {
    let mut grammar = pcfg("S -> S S [0.5] | 'a' [0.5]");
    let parse = grammar.parse(&"a ".repeat(40)).unwrap();
    assert_eq!(parse.count().optimal, catalan(39));
    let last = parse.reading(&(catalan(39) - 1u32));
    assert!(matches!(last, Err(LimitHit::Memory(_))));
    assert_eq!(parse.reading(&catalan(39)), Ok(None));
    let reading = parse.reading(&1_000u32.into()).unwrap().unwrap();
    assert_eq!(reading.probability.unwrap().log2(), -79.0);
}

#[test]
fn the_readings_that_a_ban_leaves_are_ranked() {
    let mut grammar = pcfg(ATTACHMENT);
    let parse = grammar.parse("kim saw it with it with it").unwrap();
    let (all, mut sizes) = (Vec::from_iter(readings(&parse)), BTreeSet::new());
    for (index, alternative) in parse.forest().alternatives.iter().enumerate() {
        let rest = parse.without(&[(index, Scope::TOP)], &Budget::start(grammar.limits));
        let (rest, mut all) = (rest.unwrap(), all.iter());
        let left = Vec::from_iter(readings(&rest));
        assert_eq!(rest.count().optimal, left.len().into());
        assert!(left.iter().all(|one| all.any(|other| one == other)));
        assert!(left.is_empty() || !matches!(alternative, Alternative::Word(_)));
        sizes.insert(left.len());
    }
    assert!(sizes.len() > 2);
}
