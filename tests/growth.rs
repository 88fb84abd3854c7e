//! Textbook analyses stay polynomial as their sentences grow. Work is counted, never timed.

use std::time::Duration;

use zweig::{BigUint, Grammar, Parse, ParseOptions};

/// Twice the length may cost what the fourth power allows.
const MAX_GROWTH: usize = 16;

/// The item may name its root, as in a suite.
fn parse(grammar: &Grammar, item: &str) -> Parse {
    let (mut options, mut sentence) = (ParseOptions::default(), item);
    if let Some((root, rest)) = item.split_once(": ") {
        (options.root, sentence) = (Some(root.to_owned()), rest);
    }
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

fn load(name: &str) -> Grammar {
    let folder = env!("CARGO_MANIFEST_DIR");
    Grammar::load(format!("{folder}/tests/cases/growth/{name}.lfg")).unwrap()
}

#[track_caller]
fn family(name: &str, sentence: impl Fn(usize) -> String, readings: impl Into<BigUint>) {
    check(&load(name), 32, sentence, readings.into());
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
    let parse = parse(&load("cyclic-conjuncts"), "n a e w c v");
    assert_eq!(parse.count().to_string(), "14+42");
    assert!(parse.stats().steps < 100_000, "{:?}", parse.stats());
}

#[test]
fn a_topic_across_ambiguous_frames() {
    let sentence = |n| format!("TOPICAL: n {}n eat", "sheep know p n that ".repeat(n));
    family("variations", sentence, 33u64 << 32);
}

#[test]
fn many_extraposed_clauses() {
    let sentence = |n| format!("EXTRAPOSED: n see n p n{}", " who sleep".repeat(n));
    family("variations", sentence, 2u64.pow(32) + 3u64.pow(32));
}

#[test]
fn adverbs_of_a_growing_cluster() {
    let sentence = |n| format!("FLAT: n{} sleep{}", " adv".repeat(n), " want".repeat(n));
    family("variations", sentence, BigUint::from(33u32).pow(32));
}

#[test]
fn adverbs_that_are_adjoined_one_by_one() {
    let sentence = |n| format!("BINARY: {}n sleep want want", "adv ".repeat(n));
    family("variations", sentence, 3u64.pow(32));
}

#[test]
fn attachments_before_a_cluster() {
    // By the number of PPs, the readings in which each topmost one modifies one of three verbs.
    let mut free = vec![BigUint::from(1u32)];
    let after_a_noun = |free: &[BigUint]| -> BigUint {
        let splits = free.iter().rev().enumerate();
        splits.map(|(below, rest)| catalan(below) * rest).sum()
    };
    (0..32).for_each(|_| free.push(after_a_noun(&free) * 3u32));
    let sentence = |n| format!("FLAT: n{} sleep want want", " p n".repeat(n));
    family("variations", sentence, after_a_noun(&free));
}

#[test]
fn constructive_case_in_a_binary_tree() {
    let adjectives = |n| in_turn(&["acc-a", "dat-a"], n);
    let sentence = |n| format!("BRANCHING: gen acc {} nom dat give", adjectives(n));
    family("variations", sentence, 1u32);
}

#[test]
fn adjectives_that_define_the_case_of_their_host() {
    let sentence = |n| format!("FREE: gen acc{} give nom dat", " nom-a".repeat(n));
    family("variations", sentence, 1u32);
}

#[test]
fn reflexives_that_agree_with_their_binder() {
    let clauses = ["n say p itself that", "ns say p itself that"];
    let sentence = |n| format!("{} n sleep", in_turn(&clauses, n));
    family("variations", sentence, (1..=16).product::<u128>().pow(2));
}

#[test]
fn reflexives_before_their_verbs() {
    let sentence = |n| {
        format!(
            "FINAL: {}n sleep{}",
            "n ".repeat(n),
            " that self p say".repeat(n)
        )
    };
    check(
        &load("variations"),
        20,
        sentence,
        (1..=20).product::<u64>().into(),
    );
}

/// Each walk could pass a parent over and wait for another, which never comes.
#[test]
fn reflexives_in_attachments_ask_few_questions() {
    let parse = parse(
        &load("variations"),
        &format!("n see n{}", " p self".repeat(8)),
    );
    assert_eq!(parse.count().optimal, catalan(9));
    assert!(parse.stats().steps < 3_000_000, "{:?}", parse.stats());
}

/// A conjunct that came back along an equality would get all features of its set once more.
#[test]
fn a_question_across_clauses_with_conjoined_verbs() {
    let sentence = "Wen glaubt der Mann, dass der Lehrer sagt, dass die Frau glaubt, \
                    dass das Kind sucht und findet und wäscht und verkauft?";
    let parse = parse(&Grammar::load("german").unwrap(), sentence);
    assert_eq!(parse.count().to_string(), "5");
    assert!(parse.stats().steps < 10_000_000, "{:?}", parse.stats());
}

/// This one is exponential, so only its count is checked.
#[test]
fn a_topic_at_any_depth_of_attachment() {
    let sentence = format!("DEEP: n n see n{} p", " p n".repeat(4));
    assert_eq!(
        parse(&load("variations"), &sentence).count().optimal,
        catalan(6)
    );
}
