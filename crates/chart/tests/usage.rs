//! The readings that use a part of a forest are those that are lost without it, in whatever order
//! the plan unifies the parts.

use std::path::Path;

use num_bigint::BigUint;
use zweig_chart::{Parse, Parser};
use zweig_lexicon::lfg::{Memory, load};
use zweig_unify::{Budget, Limits, Scope};

/// The field `M` has no head, and the verb may stand on either side of it.
const FREE_ORDER: &str = "
A B CONFIG (1.0) ROOTCAT S. GOVERNABLERELATIONS SUBJ OBJ XCOMP. ----
A B RULES (1.0)
  S --> { M V | V M: ^=! (^ ORDER)=first; (V: (^ XCOMP)=!) }.
  M --> NP: @FUNCTION; ({ M | NP: @FUNCTION }).
  NP --> N (NP: (^ POSS)=! (! CASE)=gen).
----
A B TEMPLATES (1.0)
  FUNCTION = { (^ SUBJ)=! (! CASE)=nom | (^ XCOMP* OBJ)=! (! CASE)=acc | ! $ (^ ADJUNCT) }.
----
A B LEXICON (1.0)
  n N * (^ PRED)='n' { (^ CASE)=nom | (^ CASE)=acc | (^ CASE)=gen }.
  v V * { (^ PRED)='v<(^ SUBJ)>' | (^ PRED)='v<(^ SUBJ)(^ OBJ)>' }.
  aux V * (^ PRED)='aux<(^ XCOMP)>(^ SUBJ)' (^ XCOMP SUBJ)=(^ SUBJ).
----";

fn parse(sentence: &str, budget: &Budget) -> Parse {
    let mut files = Memory(&[("free.lfg", FREE_ORDER.as_bytes())]);
    let loaded = load(Path::new("free.lfg"), &mut files, Default::default()).unwrap();
    let (lattice, root) = (
        loaded.lexicon.tokenize(sentence).lattice,
        loaded.grammar.root,
    );
    (Parser::new(loaded.grammar).parse(&lattice.into(), root, budget)).unwrap()
}

#[test]
fn a_part_is_used_by_the_readings_that_are_lost_without_it() {
    let budget = Budget::start(Limits::default());
    for sentence in ["n n n v", "v n n n", "aux n n n v"] {
        let parse = parse(sentence, &budget);
        let (all, usage) = (parse.count().optimal, parse.usage(&budget).unwrap());
        assert!(all > BigUint::from(20u32), "{sentence}");
        for alternative in 0..parse.forest().alternatives.len() {
            for scope in (0..4).map(Scope) {
                let rest = parse.without(&[(alternative, scope)], &budget).unwrap();
                let lost = &all - rest.count().optimal;
                let used = usage.readings(alternative, scope);
                assert_eq!(used, lost, "{sentence}: {alternative} {scope:?}");
            }
        }
    }
}

#[test]
fn the_place_of_the_verb_changes_neither_the_count_nor_the_order_of_words() {
    let budget = Budget::start(Limits::default());
    let [last, first] = ["n n n v", "v n n n"].map(|sentence| parse(sentence, &budget));
    assert_eq!(last.count(), first.count());
    for index in 0..u32::try_from(last.count().optimal).unwrap() {
        let tree = last.reading(&index.into()).unwrap().unwrap().tree;
        let words = tree.iter().filter(|node| node.is_word);
        let starts: Vec<_> = words.map(|node| node.tokens.start).collect();
        assert_eq!(starts, [0, 1, 2, 3]);
        assert_eq!(tree[tree[0].children[0]].label, "M");
    }
}
