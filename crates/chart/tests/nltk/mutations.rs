//! No damaged grammar makes the loader, the checker or the parser panic.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use zweig_syntax::nltk::Notation;
use zweig_syntax::{MaxNesting, SourceMap};
use zweig_unify::Budget;

use crate::load;

const CFG: &str = "% start S\n# größer\nS -> NP VP/NP | S 'and' S \\\n | \nNP -> \"a\" | NP^<S>\nVP/NP -> 'b' NP\n";

const FCFG: &str = r#"%start S
S[-INV, SEM=<?s(?v)>, T=(?a + x + {?a + {1, 'é\n'}})] -> NP[A=?a, SEM=?s] VP[A=?a, SEM=?v]/NP
VP[A=(1)[N=sg, L=[a, ->(1)]], B->(1), SEM=<\x.exists y.(see(x,y) & -(x = y))>]/?g -> 'b' NP/?g
NP[A=?x, A=[P=3], SEM=<\P.(DRS([x],[kim(x)]) + P(@x))>] -> 'a' | NP[A=?x] \
    'and' NP
NP/NP ->
"#;

const PIECES: &[&str] = &[
    "", " ", "\n", "\\", "\\\n", "[", "]", "(", ")", "{", "}", "<", ">", "->", "-", "+", "/", "|",
    ",", ".", "=", "'", "\"", "?a", "(1)", "%", "#", "é", "→", "S", "NP", "*slash*", "*type*", "0",
    "DRS", "all", "(P)", "\0",
];

/// Replaces up to a few characters at each of some places.
fn mutated(text: &'static str) -> impl Strategy<Value = String> {
    let edit = (any::<Index>(), 0..4usize, select(PIECES));
    prop::collection::vec(edit, 1..4).prop_map(move |edits| {
        let mut characters: Vec<char> = text.chars().collect();
        for (place, length, piece) in edits {
            let start = place.index(characters.len());
            characters.splice(start..characters.len().min(start + length), piece.chars());
        }
        characters.into_iter().collect()
    })
}

fn exercise(text: &str, notation: Notation) {
    let mut sources = SourceMap::new();
    let file = sources.add("test", text);
    let findings = zweig_lexicon::nltk::check(&sources, file, notation, MaxNesting::default());
    for finding in &findings {
        assert!(text.get(finding.span().unwrap().range()).is_some());
        assert!(finding.render(&sources).contains(&finding.message));
    }
    let loaded = load(text, notation);
    assert_eq!(loaded.is_err(), findings.iter().any(|each| each.is_error()));
    let Ok(mut grammar) = loaded else { return };
    for sentence in ["", "a b", "a b a", "a and a b"] {
        let Ok(parse) = grammar.parse(sentence) else {
            continue;
        };
        let has_reading = parse.reading(&0u32.into()).unwrap().is_some();
        assert_eq!(has_reading, parse.count().optimal > 0u32.into());
        let (root, budget) = (
            grammar.lexicon.grammar().root,
            Budget::start(grammar.limits),
        );
        if let Ok(survey) = grammar.parser.survey(parse.lattice(), root, &budget) {
            assert!(!has_reading || survey.clashes.is_empty());
        }
    }
}

#[test]
fn the_undamaged_grammars_parse() {
    assert_eq!(load(CFG, Notation::Cfg).unwrap().count("a b a"), 1);
    assert_eq!(load(FCFG, Notation::Fcfg).unwrap().count("a b"), 1);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: std::env::var("PROPTEST_CASES").map_or(1_000, |cases| cases.parse().unwrap()),
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_cfg_is_handled(text in mutated(CFG)) {
        exercise(&text, Notation::Cfg);
    }

    #[test]
    fn a_damaged_fcfg_is_handled(text in mutated(FCFG)) {
        exercise(&text, Notation::Fcfg);
    }
}
