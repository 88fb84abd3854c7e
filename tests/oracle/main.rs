//! The packed engine agrees with a naive parser on seeded random grammars, in counts and in
//! structures. `ZWEIG_SEEDS=1000..5000` tries other grammars.

mod grammar;
mod model;
mod naive;
mod outline;
mod random;

use std::ops::Range;

use grammar::Name;
use outline::outline_of;
use random::{Generator, Profile, WORDS};

const SENTENCES: usize = 12;
/// Structures are compared for the sentences with at most so many readings.
const MAX_UNPACKED: usize = 60;

fn seeds() -> Range<u64> {
    let given = std::env::var("ZWEIG_SEEDS").unwrap_or("0..40".into());
    let (first, end) = given.split_once("..").expect("ZWEIG_SEEDS is a range");
    first.parse().unwrap()..end.parse().unwrap()
}

fn agree(profile: Profile) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("random.lfg");
    let mut with_readings = 0;
    for seed in seeds() {
        let mut generator = Generator::new(seed, profile);
        let grammar = generator.grammar();
        std::fs::write(&path, grammar.to_string()).unwrap();
        let loaded = zweig::Grammar::load(&path).unwrap_or_else(|error| panic!("{grammar}{error}"));
        for number in 0..SENTENCES {
            let words: Vec<Name> = (0..=number / 3).map(|_| generator.pick(&WORDS)).collect();
            let Ok(mut expected) = naive::readings(&grammar, &words) else {
                continue;
            };
            expected.sort();
            with_readings += usize::from(words.len() > 1 && !expected.is_empty());
            let sentence = words.join(" ");
            compare(
                &loaded,
                &sentence,
                &expected,
                &format!("seed {seed}, `{sentence}`\n{grammar}"),
            );
        }
    }
    assert!(
        with_readings >= seeds().count() / 2,
        "only {with_readings} sentences had readings"
    );
}

fn compare(grammar: &zweig::Grammar, sentence: &str, expected: &[(Vec<i32>, String)], case: &str) {
    let parse = grammar
        .parse(sentence)
        .unwrap_or_else(|error| panic!("{case}{error}"));
    let optimal = expected
        .iter()
        .filter(|reading| reading.0 == expected[0].0)
        .count();
    let count = parse.count();
    let counts = (optimal.into(), (expected.len() - optimal).into());
    assert_eq!((count.optimal, count.suboptimal), counts, "{case}");
    if expected.len() > MAX_UNPACKED {
        return;
    }
    let mut found: Vec<_> = parse
        .readings()
        .map(|reading| outline_of(&reading.unwrap()))
        .collect();
    let mut expected: Vec<_> = expected.iter().map(|reading| reading.1.clone()).collect();
    for readings in [&mut found, &mut expected] {
        readings[..optimal].sort();
        readings[optimal..].sort();
    }
    for (found, expected) in found.iter().zip(&expected) {
        assert!(
            found == expected,
            "{case}found {found}\nexpected {expected}"
        );
    }
    assert_eq!(found.len(), expected.len(), "{case}");
}

const PLAIN: Profile = Profile {
    forms: false,
    coordination: false,
    uncertainty: false,
    subsumption: false,
    member_tests: false,
};

#[test]
fn equations_and_constraints() {
    agree(PLAIN);
}

#[test]
fn completeness_and_coherence() {
    agree(Profile {
        forms: true,
        ..PLAIN
    });
}

#[test]
fn distribution_over_sets() {
    agree(Profile {
        coordination: true,
        ..PLAIN
    });
}

#[test]
fn distribution_with_semantic_forms() {
    agree(Profile {
        coordination: true,
        forms: true,
        ..PLAIN
    });
}

#[test]
fn functional_uncertainty() {
    agree(Profile {
        uncertainty: true,
        ..PLAIN
    });
}

#[test]
fn uncertainty_with_semantic_forms() {
    agree(Profile {
        uncertainty: true,
        forms: true,
        ..PLAIN
    });
}

#[test]
fn subsumption() {
    agree(Profile {
        subsumption: true,
        ..PLAIN
    });
}

#[test]
fn tests_of_members() {
    for (forms, coordination) in [(false, false), (true, false), (false, true)] {
        agree(Profile {
            member_tests: true,
            forms,
            coordination,
            ..PLAIN
        });
    }
}
