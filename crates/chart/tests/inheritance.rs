//! A mother inherits her daughter's type, and holds only the nodes that she adds to.

use std::path::Path;

use num_bigint::BigUint;
use zweig_chart::{Edge, Parse, Parser};
use zweig_lexicon::lfg::{Memory, load};
use zweig_unify::{Budget, Limits};

/// `X` has one alternative for each place where it can be cut. `S` reads it and adds to it.
const BRACKETS: &str = "
A B CONFIG (1.0) ROOTCAT S. GOVERNABLERELATIONS OBJ. ----
A B RULES (1.0)
  S --> V X: (^ OBJ)=! (! CASE)=acc (! LEFT NUM)=c sg (! RIGHT GEND)=fem.
  X --> { N | X: (^ LEFT)=!; X: (^ RIGHT)=! (^ NUM)=(! NUM) (^ PRED)='x' }.
----
A B LEXICON (1.0)
  n N * (^ PRED)='n' { (^ NUM)=sg | (^ NUM)=pl }.
  v V * (^ PRED)='v<(^ OBJ)>'.
----";

fn parse(grammar: &str, sentence: &str) -> Parse {
    let mut files = Memory(&[("brackets.lfg", grammar.as_bytes())]);
    let loaded = load(Path::new("brackets.lfg"), &mut files, Default::default()).unwrap();
    let lattice = loaded.lexicon.tokenize(sentence).lattice.into();
    let (root, budget) = (loaded.grammar.root, Budget::start(Limits::default()));
    (Parser::new(loaded.grammar).parse(&lattice, root, &budget)).unwrap()
}

#[test]
fn a_mother_holds_no_more_nodes_when_her_daughter_grows() {
    let measure = |nouns: usize| {
        let parse = parse(BRACKETS, &format!("v{}", " n".repeat(nouns)));
        let forest = parse.forest();
        let whole = |edge: &&Edge| (edge.start, edge.end as usize) == (0, nouns + 1);
        let mothers = Vec::from_iter(forest.edges.iter().filter(whole));
        let own = parse.own_nodes().into_iter();
        let own = own.filter(|own| {
            mothers
                .iter()
                .any(|edge| edge.alternatives.contains(&(own.0 as u32)))
        });
        let mother: usize = own.map(|own| own.1).sum();
        (mother, parse.stats(), parse.count().optimal)
    };
    let [small, large] = [4, 16].map(measure);
    assert!(large.2 > BigUint::from(1_000_000u32) * small.2);
    assert!(large.1.own_nodes > 10 * small.1.own_nodes);
    assert!(large.1.shared_nodes > small.1.shared_nodes);
    assert!(small.0 > 0);
    assert_eq!(small.0, large.0);
}
