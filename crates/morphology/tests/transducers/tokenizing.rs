//! The lattice of tokens.

use std::collections::BTreeSet;

use fastrand::Rng;
use zweig_morphology::{Cascade, TokenLattice};

use crate::random::RandomTransducer;
use crate::{cascade, load, sample};

/// Each edge as `FROM-TO TEXT<SOURCE>`.
pub fn edges(tokenizer: &Cascade, sentence: &str) -> Vec<String> {
    let edges = tokenizer.tokenize(sentence).unwrap().edges.into_iter();
    edges
        .map(|it| format!("{}-{} {}<{}>", it.from, it.to, it.text, &sentence[it.span]))
        .collect()
}

/// Checks that the lattice spells just what `up` lists, each sequence once, and that it is minimal.
pub fn assert_spells_the_outputs(tokenizer: &Cascade, sentence: &str) -> TokenLattice {
    let lattice = tokenizer.tokenize(sentence).unwrap();
    let mut continuations = vec![Vec::<Vec<&str>>::new(); lattice.vertices];
    if let Some(last) = continuations.last_mut() {
        last.push(Vec::new());
    }
    for edge in lattice.edges.iter().rev() {
        assert!(edge.from < edge.to && !continuations[edge.to].is_empty());
        assert!(edge.from == 0 || lattice.edges.iter().any(|it| it.to == edge.from));
        assert_eq!(sentence[edge.span.clone()].trim().len(), edge.span.len());
        let alike = |it: &&zweig_morphology::TokenEdge| {
            (it.from, &it.text) == (edge.from, &edge.text) && it.to + 1 < lattice.vertices
        };
        assert!(lattice.edges.iter().filter(alike).count() <= 1);
        for rest in continuations[edge.to].clone() {
            continuations[edge.from].push([vec![&*edge.text], rest].concat());
        }
    }
    continuations.iter_mut().for_each(|it| it.sort());
    assert_eq!(BTreeSet::from_iter(&continuations).len(), lattice.vertices);

    let outputs = tokenizer.up(sentence).unwrap();
    let expected: BTreeSet<Vec<&str>> = (outputs.iter())
        .map(|output| output.split('@').filter(|it| !it.is_empty()).collect())
        .filter(|tokens: &Vec<_>| !tokens.is_empty())
        .collect();
    let spelled = continuations.first().cloned().unwrap_or_default();
    assert_eq!(spelled, Vec::from_iter(expected), "{sentence:?}");
    lattice
}

#[test]
fn alternatives_share_their_vertices() {
    assert_eq!(
        edges(&load(sample("tokenizer.pl")), "Kim  läuft."),
        [
            "0-1 Kim<Kim>",
            "0-1 kim<Kim>",
            "1-2 läuft<läuft>",
            "2-3 .<.>"
        ]
    );
}

#[test]
fn a_rejected_sentence_has_no_lattice() {
    let lattice = load(sample("tokenizer.pl")).tokenize("a @").unwrap();
    assert!(lattice.is_empty());
    assert_eq!(lattice.vertices, 0);
}

#[test]
fn exponentially_many_results_are_not_listed() {
    let lattice = load(sample("tokenizer.pl"))
        .tokenize(&["Kim"; 2000].join(" "))
        .unwrap();
    assert_eq!((lattice.vertices, lattice.edges.len()), (2001, 4000));
}

#[test]
fn tb_is_the_boundary_if_the_alphabet_has_it() {
    let tokenizer = load("0 0 @_IDENTITY_SYMBOL_@\n0 0 @\n0 0 TB @_SPACE_@\n0\n");
    assert_eq!(tokenizer.token_boundary(), "TB");
    assert_eq!(
        edges(&tokenizer, " a@b  TB"),
        ["0-1 a@b<a@b>", "1-2 TB<TB>"]
    );
    assert_eq!(load(sample("tokenizer.pl")).token_boundary(), "@");
}

#[test]
fn a_sequence_may_end_where_another_goes_on() {
    let optional_period = load("0 1 a\n1 2 @ @0@\n2 3 . @0@\n3 4 @ @0@\n2\n4\n");
    assert_eq!(
        edges(&optional_period, "a"),
        ["0-1 a<a>", "0-2 a<a>", "1-2 .<a>"]
    );
}

#[test]
fn a_cascade_keeps_the_spans_of_the_sentence() {
    let expand = "0 0 @_IDENTITY_SYMBOL_@\n0 1 s ß\n1 0 s @0@\n0\n";
    let split = "0 0 @_IDENTITY_SYMBOL_@\n0 0 @ @_SPACE_@\n0\n";
    assert_eq!(
        edges(&cascade(&[expand, split]), "daß er"),
        ["0-1 dass<daß>", "1-2 er<er>"]
    );
}

#[test]
fn random_lattices_spell_what_lookup_lists() {
    let mut branching = 0;
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let transducer = RandomTransducer::new(rng, &["a", "b", "ab", "é", " ", "@", "@"]);
        // The unreachable arc puts the boundary into the alphabet.
        let tokenizer = load(transducer.att() + "99\t99\t@\t@\n");
        for _ in 0..10 {
            let sentence = transducer.input(rng, 1);
            let lattice = assert_spells_the_outputs(&tokenizer, &sentence);
            branching += usize::from(lattice.edges.len() > lattice.vertices);
            if !lattice.is_empty() {
                let mut ends = sentence.char_indices().filter(|it| it.1 != '\u{301}');
                assert!(ends.all(|(end, _)| tokenizer.accepts_prefix(&sentence[..end])));
            }
        }
    }
    assert!(branching > 200, "{branching}");
}
