//! Textbook analyses stay polynomial as their sentences grow. Work is counted, never timed.

use std::time::Duration;

use zweig::{BigUint, Grammar, Parse, ParseOptions};

/// Twice the length may cost what the fourth power allows.
const MAX_GROWTH: usize = 16;

fn parse(grammar: &Grammar, sentence: &str) -> Parse {
    let mut options = ParseOptions::default();
    options.limits.time = Duration::from_secs(3600);
    options.limits.memory = 1024;
    grammar.parse_with(sentence, &options).unwrap()
}

#[track_caller]
fn check(grammar: &Grammar, size: usize, sentence: impl Fn(usize) -> String, readings: BigUint) {
    let [half, full] = [size / 2, size].map(|n| parse(grammar, &sentence(n)));
    assert_eq!(full.count().optimal, readings);
    let [half, full] = [half.stats(), full.stats()];
    assert!(full.steps <= MAX_GROWTH * half.steps, "{half:?} {full:?}");
    assert!(full.own_nodes <= MAX_GROWTH * half.own_nodes);
}

#[track_caller]
fn family(name: &str, sentence: impl Fn(usize) -> String, readings: impl Into<BigUint>) {
    let path = format!(
        "{}/tests/cases/growth/{name}.lfg",
        env!("CARGO_MANIFEST_DIR")
    );
    check(&Grammar::load(path).unwrap(), 32, sentence, readings.into());
}

fn in_turn(phrases: &[&str], n: usize) -> String {
    Vec::from_iter(phrases.iter().copied().cycle().take(n)).join(" ")
}

fn catalan(n: usize) -> BigUint {
    (0..n).fold(BigUint::from(1u32), |c, k| c * (4 * k + 2) / (k + 2))
}

/// The ways to bracket 32 conjuncts into groups of two or more.
const BRACKETINGS: u128 = 1_220_631_504_623_087_926_239;

#[test]
fn constructive_case() {
    let adjectives = ["nom-a", "acc-a", "dat-a", "gen-a"];
    let sentence = |n| format!("gen acc give nom dat {}", in_turn(&adjectives, n));
    family("constructive-case", sentence, 1u32);
}

#[test]
fn constrained_case() {
    let sentence = |n| format!("acc {}gen nom dat give", "dat nom say that ".repeat(n));
    family("constrained-case", sentence, 1u32);
}

#[test]
fn a_topic_across_clauses() {
    let sentence = |n| format!("n {}n sleep p", "n say p n that ".repeat(n));
    family("topic", sentence, 1u32);
}

#[test]
fn a_topic_across_attachments() {
    let sentence = |n| format!("n n sleep{} p", " p n".repeat(n));
    family("topic", sentence, catalan(32));
}

#[test]
fn an_extraposed_clause() {
    let sentence = |n| format!("n sleep{} who sleep", " p n".repeat(n));
    family("extraposed", sentence, catalan(33));
}

#[test]
fn reflexives() {
    let sentence = |n| format!("{}n sleep", "n say p self that ".repeat(n));
    family("reflexive", sentence, (1..=32).product::<u128>());
}

#[test]
fn a_middle_field() {
    let sentence = |n| format!("nom acc dat gen give{}", " want".repeat(n));
    family("middle-field", sentence, 1u32);
}

#[test]
fn conjoined_nouns() {
    let sentence = |n| format!("n see {}", vec!["n"; n].join(" and "));
    family("coordination", sentence, BRACKETINGS);
}

#[test]
fn extraction_across_the_board() {
    let sentence = |n| format!("n n {}", vec!["see"; n].join(" and "));
    family("coordination", sentence, BRACKETINGS);
}

#[test]
fn fragments() {
    let sentence = |n| format!("zzz n see n{}", " p n".repeat(n));
    family("fragments", sentence, catalan(33));
}

#[test]
fn an_extraposed_clause_in_german() {
    let places = ["im Garten", "mit dem Lehrer", "in der Stadt", "am See"];
    let sentence = |n| {
        format!(
            "Der Mann hat den Hund {} gesehen, der bellt.",
            in_turn(&places, n)
        )
    };
    let grammar = Grammar::load("german").unwrap();
    check(&grammar, 20, sentence, 82_145_419_804u64.into());
}

#[test]
fn conjoined_clauses_in_an_english_relative_clause() {
    let clauses = [
        "and the girl washed in the kitchen",
        "and the boy sold in the city",
        "and the man bought in the morning",
    ];
    let sentence = |n| {
        format!(
            "The teacher saw the dog that the student found in the garden {}.",
            in_turn(&clauses, n)
        )
    };
    let grammar = Grammar::load("english").unwrap();
    let count = parse(&grammar, &sentence(2)).count();
    assert_eq!(
        [count.optimal, count.suboptimal],
        [180u32, 103].map(BigUint::from)
    );
    check(&grammar, 6, sentence, 488_241u32.into());
}

/// Elements with cells of their own would seem to be equal in readings that do not exist.
#[test]
fn cyclic_conjuncts_with_few_readings_take_few_steps() {
    let path = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/cases/cyclic-conjuncts.lfg"
    );
    let parse = parse(&Grammar::load(path).unwrap(), "n a e w c v");
    assert_eq!(parse.count().to_string(), "14+42");
    assert!(parse.stats().steps < 100_000, "{:?}", parse.stats());
}
