//! Each law preserves meaning: both of its sides are satisfied by the same automata.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use zweig_unify::{Budget, Limits, Symbol};

use super::automaton::{Automaton, START};
use super::formula::Shape::{And, Atom, Label, Nil, Or, Top};
use super::formula::{Formula, Formulas, Path};
use super::laws::Law;
use super::normal_form::Multiplier;
use crate::meter::Meter;

/// A formula outside any arena, so that proptest can make and shrink it.
#[derive(Clone, Debug)]
enum Tree {
    Nil,
    Top,
    Atom(&'static str),
    Class(Vec<Path>),
    Under(Path, Box<Tree>),
    And(Box<Tree>, Box<Tree>),
    Or(Box<Tree>, Box<Tree>),
}

impl Tree {
    fn add_to(&self, all: &mut Formulas) -> Formula {
        let shape = match self {
            Self::Nil => Nil,
            Self::Top => Top,
            Self::Atom(atom) => Atom(Symbol::new(atom)),
            Self::Class(paths) => return all.class(paths.clone()),
            Self::Under(path, value) => {
                let value = value.add_to(all);
                return all.under(path, value);
            }
            Self::And(left, right) => And(left.add_to(all), right.add_to(all)),
            Self::Or(left, right) => Or(left.add_to(all), right.add_to(all)),
        };
        all.add(shape)
    }
}

fn path(lengths: std::ops::Range<usize>) -> impl Strategy<Value = Path> {
    vec(
        prop::sample::select(&["f", "g", "h"]).prop_map(Symbol::new),
        lengths,
    )
}

fn tree() -> impl Strategy<Value = Tree> {
    let leaf = prop_oneof![
        3 => Just(Tree::Nil),
        1 => Just(Tree::Top),
        6 => prop::sample::select(&["a", "b"]).prop_map(Tree::Atom),
        4 => vec(path(1..3), 1..3).prop_map(Tree::Class),
    ];
    leaf.prop_recursive(3, 8, 2, |inner| {
        prop_oneof![
            3 => (path(1..3), inner.clone()).prop_map(|(p, t)| Tree::Under(p, t.into())),
            1 => (inner.clone(), inner.clone()).prop_map(|(l, r)| Tree::And(l.into(), r.into())),
            2 => (inner.clone(), inner).prop_map(|(l, r)| Tree::Or(l.into(), r.into())),
        ]
    })
}

/// The left side of a law, with the formulas for φ, ψ and χ, and the paths for x, y and z.
fn left_side(law: u8, all: &mut Formulas, parts: [Formula; 3], [x, y, z]: &[Path; 3]) -> Formula {
    let [phi, psi, chi] = parts;
    let [a, b, l] = ["a", "b", "f"].map(Symbol::new);
    let xy = [&x[..], y].concat();
    let class = all.class([x.clone(), z.clone()]);
    let shape = match law {
        1 => Label(l, all.add(Top)),
        2 => And(phi, all.add(Top)),
        3 => And(phi, all.add(Nil)),
        4 => And(all.add(Atom(a)), all.add(Atom(b))),
        5 => And(all.add(Atom(a)), all.add(Label(l, phi))),
        6 => And(all.add(Label(l, phi)), all.add(Label(l, psi))),
        7 => Or(phi, all.add(Nil)),
        8 => Or(phi, all.add(Top)),
        9 => Or(all.add(Label(l, phi)), all.add(Label(l, psi))),
        10 => And(phi, psi),
        11 => Or(phi, psi),
        12 => And(all.add(And(phi, psi)), chi),
        13 => Or(all.add(Or(phi, psi)), chi),
        14 => And(phi, phi),
        15 => Or(phi, phi),
        16 => And(all.add(Or(phi, psi)), chi),
        17 => Or(all.add(And(phi, psi)), chi),
        18 => Or(all.add(And(phi, psi)), phi),
        19 => And(all.add(Or(phi, psi)), phi),
        20 => And(class, all.class([x, y, z].map(Path::clone))),
        21 => And(class, all.class([xy, y.clone()])),
        22 => And(class, all.under(x, phi)),
        23 => return class,
        24 => Label(l, class),
        25 => return all.class([Path::new()]),
        _ => return all.class([x.clone(), xy, z.clone()]),
    };
    all.add(shape)
}

/// Whatever satisfies a formula extends one of its disjuncts, so these are the automata to try.
fn acyclic_disjuncts<'a>(
    formulas: &Formulas<'a>,
    formula: Formula,
    meter: &'a Meter<'a>,
) -> Vec<Automaton> {
    let multiplier = Multiplier { formulas, meter };
    let disjuncts = multiplier.normal_form(formula).unwrap().into_keys();
    disjuncts.filter(|d| d.information().is_some()).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(26),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn each_of_the_26_laws_preserves_meaning(
        trees in [tree(), tree(), tree()],
        paths in [path(1..3), path(1..3), path(1..3)],
    ) {
        let meter = Meter::new(&Budget::start(Limits::default()), None);
        let mut all = Formulas::new(&meter);
        let parts = trees.map(|tree| tree.add_to(&mut all));
        for law in (1..=26).map(Law) {
            let left = left_side(law.0, &mut all, parts, &paths);
            let right = law.apply(&mut all, left).expect("a law matches its left side");
            for source in [left, right].into_iter().chain(parts) {
                for automaton in acyclic_disjuncts(&all, source, &meter) {
                    let holds = |formula| automaton.satisfies(START, (&all, formula), &meter);
                    prop_assert_eq!(holds(source), Ok(true));
                    prop_assert_eq!(
                        holds(left), holds(right),
                        "{}: {} = {} in {}", law, all.show(left), all.show(right), automaton.show()
                    );
                }
            }
        }
    }
}
