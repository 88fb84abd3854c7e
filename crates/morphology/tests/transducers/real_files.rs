//! The transducers of other people's grammars, in the folder that `ZWEIG_DATA` names.

use std::path::Path;

use zweig_morphology::{ReadErrorKind, Transducer};

use crate::tokenizing::{assert_spells_the_outputs, edges};
use crate::{analyses, load};

fn file(name: &str) -> Vec<u8> {
    let data = std::env::var_os("ZWEIG_DATA").expect("ZWEIG_DATA names the folder of test data");
    let path = Path::new(&data).join("xle").join(name);
    std::fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

#[test]
#[ignore = "needs ZWEIG_DATA"]
fn the_english_xerox_analyser_is_read() {
    let bytes = file("wh-english/english.infl.patch.full.fst");
    let transducer = Transducer::read(&bytes).unwrap();
    assert_eq!((transducer.states(), transducer.arcs()), (145_681, 264_886));
    let english = load(bytes);
    assert!(
        english
            .up("saw")
            .unwrap()
            .contains(&"see+Verb+PastTense+123SP".into())
    );
    assert_eq!(english.down("see+Verb+PastTense+123SP").unwrap(), ["saw"]);
    assert_eq!(analyses(&english, "mice"), ["/mouse/ +Noun +Pl"]);
    assert!(english.accepts_prefix("New ") && !english.accepts_prefix("mice "));
}

#[test]
#[ignore = "needs ZWEIG_DATA"]
fn the_scrambled_tokenizer_is_reported() {
    let error = Transducer::read(&file("wh-english/basic-parse-tok.fst")).unwrap_err();
    assert_eq!(error.kind, ReadErrorKind::Scrambled);
}

#[test]
#[ignore = "needs ZWEIG_DATA"]
fn the_portuguese_analyser_works_both_ways() {
    let analyser = load(file("brgram/fst/brlex02.pl"));
    assert_eq!(
        analyses(&analyser, "mangas"),
        ["/manga/ +N +F +Pl", "/mangar/ +V +PrsInd +2 +Sg"]
    );
    let superlative = analyser.down("aborrecido+Adj+Super+F+Pl").unwrap();
    assert_eq!(superlative, ["aborrecidíssimas"]);
}

#[test]
#[ignore = "needs ZWEIG_DATA"]
fn the_portuguese_tokenizer_cuts_its_test_file() {
    let tokenizer = load(file("brgram/fst/tokenizer.pl"));
    assert_eq!(
        edges(&tokenizer, "Maria no mangue."),
        [
            "0-1 maria<Maria>",
            "1-2 em<no>",
            "2-3 o<no>",
            "3-4 mangue<mangue>",
            "4-5 .<.>"
        ]
    );
    let suite = String::from_utf8(file("brgram/testfile.lfg")).unwrap();
    let sentences: Vec<_> = (suite.lines())
        .filter(|line| !line.trim().is_empty() && !line.starts_with('#'))
        .collect();
    println!("{} sentences", sentences.len());
    assert!(sentences.len() > 50);
    for sentence in sentences {
        assert!(
            !assert_spells_the_outputs(&tokenizer, sentence).is_empty(),
            "{sentence}"
        );
    }
    let lattice = tokenizer.tokenize(&["Maria"; 200].join(" ")).unwrap();
    assert_eq!(lattice.vertices, 201);
}
