//! Many readings are guarded and not listed. These sentences have few, so they can be compared.

use std::collections::BTreeSet;
use std::path::Path;

use zweig_lexicon::lfg::{Memory, load};
use zweig_lfg::packed::{NodeId, NodeKind, PackedFact};
use zweig_unify::{Limits, ValueId};

use super::*;
use crate::Parser;

const PP: &str = include_str!("../../../../tests/cases/pp.lfg");

/// Epsilons in each position, a word of two categories, and a cycle.
const GAPS: &str = "
A B CONFIG (1.0) ROOTCAT S. GOVERNABLERELATIONS SUBJ OBJ. EPSILON e. ----
A B RULES (1.0)
  S --> { e: (^ TOPIC)=none | e: (^ TOPIC)=(^ SUBJ) | e: (^ TOPIC EMPTY)=+ | e: (^ TOPIC)=[] }
        NP: (^ SUBJ)=!; (e: (^ MOOD)=+) V (NP: (^ OBJ)=!) (e: (^ END)=^).
  NP --> N* : ! $ (^ MOD); N.
  TWICE --> (e: (^ ONE)=+) (e: (^ TWO)=+) N.
----
A B LEXICON (1.0)
  n N * (^ PRED)='n' { (^ CASE)=nom | (^ CASE)=~nom }.
  v V * { (^ PRED)='v<(^ SUBJ)>' | (^ PRED)='v<(^ SUBJ)(^ OBJ)>' }; N * (^ PRED)='v'.
----";

fn budget() -> Budget {
    Budget::start(Limits {
        time: std::time::Duration::MAX,
        ..Limits::default()
    })
}

fn parse(grammar: &str, sentence: &str) -> Parse {
    let mut files = Memory(&[("test.lfg", grammar.as_bytes())]);
    let loaded = load(Path::new("test.lfg"), &mut files, Default::default()).unwrap();
    let (lattice, root) = (
        loaded.lexicon.tokenize(sentence).lattice,
        loaded.grammar.root,
    );
    (Parser::new(loaded.grammar).parse(&lattice.into(), root, &budget())).unwrap()
}

/// Each reading as the nodes and values that it has when it is packed alone.
fn canonical(readings: impl Iterator<Item = Reading>) -> Vec<String> {
    let text = |mut reading: Reading| {
        let values = &mut reading.structure.values;
        values
            .iter_mut()
            .for_each(|value| value.excluded.sort_unstable());
        let alone = pack_readings([Ok(reading)], &budget()).unwrap().unwrap();
        format!("{:?} {:?} {:?}", alone.nodes, alone.values, alone.marks)
    };
    let mut texts = Vec::from_iter(readings.map(text));
    texts.sort();
    texts
}

fn unpacked(analysis: &PackedAnalysis) -> Vec<String> {
    let listing = Listing::new(&analysis.space, &budget()).unwrap();
    canonical(unpacking::readings(analysis, &listing))
}

fn guarded(parse: &Parse) -> PackedAnalysis {
    let mut analysis = parse.raw_analysis(&budget()).unwrap().unwrap();
    analysis.guard(&budget()).unwrap();
    analysis
}

fn cases() -> [Parse; 3] {
    [
        parse(
            PP,
            "the girl sees the dog with the dog with the dog with the dog",
        ),
        parse(GAPS, "n v"),
        parse(GAPS, "n v v n"),
    ]
}

#[test]
fn every_way_of_packing_keeps_the_readings() {
    for parse in cases() {
        let plain = || (0u32..).map_while(|index| parse.reading(&index.into()).transpose());
        let expected = canonical(plain().map(Result::unwrap));
        assert!(expected.len() > 10);
        let flat = pack_readings(plain(), &budget()).unwrap().unwrap();
        let listed = parse.packed_analysis(&budget()).unwrap().unwrap();
        for analysis in [flat, listed, guarded(&parse)] {
            assert_eq!(analysis.readings, expected.len().into());
            assert!(unpacked(&analysis) == expected);
        }
    }
}

/// Prolog programs take the node without a mother for the root.
#[test]
fn the_nodes_that_hold_in_a_reading_are_one_tree() {
    for analysis in cases().iter().map(guarded) {
        let listing = Listing::new(&analysis.space, &budget()).unwrap();
        for truth in listing.truths() {
            for reading in truth.readings.clone() {
                let holds = |context| truth.holds(context, reading);
                let roots = analysis.roots.iter().filter(|it| holds(it.0));
                let (mut used, mut present) = (Vec::from_iter(roots.map(|it| it.1)), Vec::new());
                for (id, node) in (0..).map(NodeId).zip(&analysis.nodes) {
                    let subtrees = Vec::from_iter(node.subtrees.iter().filter(|it| holds(it.0)));
                    let (is_there, is_word) = (holds(node.context), node.kind == NodeKind::Word);
                    assert_eq!(subtrees.len(), usize::from(is_there && !is_word));
                    let phi = node.phi.iter().filter(|it| holds(it.0));
                    assert_eq!(phi.count(), usize::from(is_there));
                    used.extend(subtrees.iter().flat_map(|it| it.1.parts()));
                    present.extend(is_there.then_some(id));
                }
                used.sort_unstable();
                assert_eq!(used, present);
            }
        }
    }
}

#[test]
fn a_reading_has_no_fact_that_it_does_not_reach() {
    let [parse, ..] = cases();
    let analysis = guarded(&parse);
    let mut words = analysis.nodes.iter().filter(|it| it.kind == NodeKind::Word);
    assert!(words.all(|word| word.context == FormulaId::ALWAYS));
    let listing = Listing::new(&analysis.space, &budget()).unwrap();
    let truth = listing.truths().next().unwrap();
    for reading in truth.readings.clone() {
        let is_form =
            |it: &(_, _)| truth.holds(it.0, reading) && matches!(it.1, PackedFact::Form(_));
        let values = (0..).map(ValueId).zip(&analysis.values);
        let forms = values.filter(|(_, value)| value.facts.iter().any(is_form));
        assert_eq!(BTreeSet::from_iter(forms.map(|it| it.0)).len(), 3 + 2 * 3);
    }
}

#[test]
fn epsilons_at_one_position_are_packed() {
    let parse = parse(&GAPS.replace("ROOTCAT S", "ROOTCAT TWICE"), "n");
    assert_eq!(parse.count().optimal, 8u8.into());
    let packed = parse.packed_analysis(&budget()).unwrap().unwrap();
    assert_eq!(packed.readings, 8u8.into());
}
