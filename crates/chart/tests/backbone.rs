//! Earley's algorithm on automata built by hand.

use std::sync::Arc;

use num_bigint::BigUint;
use zweig_chart::{Parse, ParseError, Parser, Reading};
use zweig_grammar::{Category, CategoryId, Grammar, State, StateId, Transition};
use zweig_lexicon::{Lattice, Word};
use zweig_lfg::Signature;
use zweig_unify::{Budget, LimitHit, Limits, Origin, Symbol};

fn id(letter: char) -> CategoryId {
    CategoryId(letter as u32 - 'A' as u32)
}

/// A state: its category, whether it accepts, and its daughters with their target states.
type Row<'a> = (char, bool, &'a [(char, u32)]);

/// The categories are the capitals, and a category starts in its first row. The root is `S`.
fn parser(rows: &[Row]) -> Parser {
    let categories = ('A'..='Z').map(|letter| Category {
        name: Symbol::new(&letter.to_string()),
        start: (rows.iter().position(|row| row.0 == letter)).map(|at| StateId(at as u32)),
        origin: Origin::default(),
        is_epsilon: false,
    });
    let (mut states, mut transitions) = (Vec::new(), Vec::new());
    for &(letter, accepting, steps) in rows {
        let first = transitions.len() as u32;
        transitions.extend(steps.iter().map(|&(daughter, target)| Transition {
            daughter: id(daughter),
            target: StateId(target),
            annotation: None,
        }));
        states.push(State {
            category: id(letter),
            accepting,
            transitions: first..transitions.len() as u32,
        });
    }
    Parser::new(Arc::new(Grammar {
        reparse: None,
        marks: Default::default(),
        has_empty_nodes: true,
        categories: categories.collect(),
        states,
        transitions,
        root: id('S'),
        signature: Signature::default(),
        productions: None,
    }))
}

/// Each letter is a word, and its capital is its category.
fn lattice(letters: &str) -> Lattice {
    let words = (0..).zip(letters.chars()).map(|(start, letter)| Word {
        analysed: None,
        start,
        end: start + 1,
        text: letter.to_string().into(),
        category: id(letter.to_ascii_uppercase()),
        entry: None,
    });
    Lattice {
        positions: Vec::new(),
        tokens: letters.chars().map(String::from).collect(),
        words: words.collect(),
    }
}

fn parse(rows: &[Row], letters: &str, limits: Limits) -> Result<Parse, ParseError> {
    parser(rows).parse(&lattice(letters).into(), id('S'), &Budget::start(limits))
}

fn brackets(reading: &Reading, node: usize) -> String {
    let node = &reading.tree[node];
    let daughters = node.children.iter().map(|&at| brackets(reading, at));
    match node.is_word {
        true => node.label.clone(),
        false => format!("{}({})", node.label, daughters.collect::<String>()),
    }
}

fn trees(rows: &[Row], letters: &str) -> Vec<String> {
    let parse = parse(rows, letters, Limits::default()).unwrap();
    let readings = (0u32..).map_while(|index| parse.reading(&index.into()).unwrap());
    let mut trees: Vec<_> = readings.map(|reading| brackets(&reading, 0)).collect();
    assert_eq!(parse.count().optimal, trees.len().into());
    trees.sort();
    trees
}

const BINARY: &[Row] = &[
    ('S', false, &[('S', 1)]),
    ('S', false, &[('S', 2)]),
    ('S', true, &[]),
];

#[test]
fn every_tree_is_found_once() {
    let expected = ["S(S(S(s)S(s))S(s))", "S(S(s)S(S(s)S(s)))"];
    assert_eq!(trees(BINARY, "sss"), expected);
}

#[test]
fn the_last_tree_of_sixty_words_is_built_alone() {
    let parse = parse(BINARY, &"s".repeat(60), Limits::default()).unwrap();
    let catalan = (1..=59u32).fold(BigUint::from(1u32), |c, n| c * (4 * n - 2) / (n + 1));
    assert_eq!(parse.count().optimal, catalan);
    assert_eq!(
        parse
            .reading(&(&catalan - 1u32))
            .unwrap()
            .unwrap()
            .tree
            .len(),
        179
    );
    assert_eq!(parse.reading(&catalan), Ok(None));
}

#[test]
fn a_starred_daughter_gives_a_flat_tree() {
    let star: &[Row] = &[('S', true, &[('A', 0)])];
    assert_eq!(trees(star, "aaa"), ["S(A(a)A(a)A(a))"]);
    assert_eq!(trees(star, ""), ["S()"]);
    assert!(trees(star, "ab").is_empty());
}

#[test]
fn an_empty_constituent_serves_rules_that_ask_for_it_later() {
    let rows: &[Row] = &[
        ('S', false, &[('A', 1)]),
        ('S', false, &[('A', 2)]),
        ('S', true, &[]),
        ('A', true, &[]),
    ];
    assert_eq!(trees(rows, ""), ["S(A()A())"]);
    assert_eq!(trees(rows, "a"), ["S(A()A(a))", "S(A(a)A())"]);
}

#[test]
fn a_cycle_is_cut_and_named() {
    let rows: &[Row] = &[('S', false, &[('S', 1), ('A', 1)]), ('S', true, &[])];
    assert_eq!(trees(rows, "a"), ["S(A(a))"]);
    let parse = parse(rows, "a", Limits::default()).unwrap();
    assert_eq!(parse.cycles(), [id('S')]);
}

#[test]
fn a_limit_is_an_error_and_not_a_count() {
    let limits = Limits {
        edges: 100,
        ..Limits::default()
    };
    let error = parse(BINARY, &"s".repeat(60), limits).unwrap_err();
    assert_eq!(error, ParseError::Limit(LimitHit::Edges(100)));
}

#[test]
fn a_survey_tells_where_the_parse_stopped() {
    let budget = Budget::start(Limits::default());
    let survey = parser(BINARY).survey(&lattice("ssas"), id('S'), &budget);
    let survey = survey.unwrap();
    assert_eq!((survey.furthest, survey.expected), (2, vec![id('S')]));
    let largest = [(id('S'), 0..2), (id('A'), 2..3), (id('S'), 3..4)];
    assert_eq!(survey.constituents, largest);
}
