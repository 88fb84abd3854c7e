//! The Alvey and ATIS grammars, from the folder that `ZWEIG_DATA` names.

use std::path::PathBuf;

use zweig_syntax::nltk::Notation;

use crate::load;

fn read(name: &str) -> String {
    let data = std::env::var_os("ZWEIG_DATA").expect("ZWEIG_DATA should name the data folder");
    let bytes = std::fs::read(PathBuf::from(data).join("nltk").join(name)).unwrap();
    zweig_syntax::decode(&bytes, None).unwrap().text
}

/// Checks every count, and gives the number of sentences, edges, unifications and own nodes.
fn reproduce(grammar: &str, notation: Notation, sentences: &str) -> [usize; 4] {
    let mut grammar = load(&read(grammar), notation).unwrap();
    let mut totals = [0; 4];
    for line in read(sentences)
        .lines()
        .filter(|line| !line.starts_with('#'))
    {
        let Some((count, sentence)) = line.split_once(':') else {
            continue;
        };
        let parse = grammar.parse(sentence).unwrap();
        assert_eq!(parse.count().to_string(), count.trim(), "{sentence}");
        let has_reading = parse.reading(&0u32.into()).unwrap().is_some();
        assert_eq!(has_reading, count.trim() != "0");
        totals[0] += 1;
        totals[1] += parse.stats().edges;
        totals[2] += parse.stats().unifications;
        totals[3] += parse.stats().own_nodes;
    }
    totals
}

#[test]
#[ignore = "needs ZWEIG_DATA"]
fn alvey_has_its_counts_within_a_bound_on_work() {
    let [sentences, edges, unifications, nodes] =
        reproduce("alvey.fcfg", Notation::Fcfg, "alvey_sentences.txt");
    assert_eq!(sentences, 229);
    assert!(
        edges <= 350_000 && unifications <= 260_000 && nodes <= 2_500_000,
        "{edges} edges, {unifications} unifications, {nodes} nodes"
    );
}

#[test]
#[ignore = "needs ZWEIG_DATA"]
fn atis_has_its_counts_within_a_bound_on_work() {
    let [sentences, edges, ..] = reproduce("atis.cfg", Notation::Cfg, "atis_sentences.txt");
    assert_eq!(sentences, 98);
    assert!(edges <= 50_000, "{edges} edges");
}
