//! The search against the paper's definitions, worked out by brute force.

use std::collections::BTreeSet;
use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use super::{Term, budget, differing};
use crate::{Cube, Scope, Sorts, Type};

/// A branch of a disjunction.
type Branch = (usize, usize);

/// Nested disjunctions, whose branches give atoms to features.
#[derive(Debug)]
struct Puzzle {
    /// The arity of each, and the branch of an earlier one that it stands in.
    disjunctions: Vec<(usize, Option<Branch>)>,
    values: Vec<(Branch, usize, usize)>,
}

fn puzzle(disjunctions: std::ops::Range<usize>, features: usize) -> impl Strategy<Value = Puzzle> {
    let values = vec((any::<Index>(), 0..features, 0..2usize), 0..5 * features);
    let place = prop::option::weighted(0.35, any::<Index>());
    (vec((2..4usize, place), disjunctions), values).prop_map(|(shapes, values)| {
        let (mut branches, mut disjunctions) = (Vec::new(), Vec::new());
        for (number, (arity, place)) in shapes.into_iter().enumerate() {
            let place = place.filter(|_| number > 0);
            disjunctions.push((arity, place.map(|place| *place.get(&branches))));
            branches.extend((0..arity).map(|branch| (number, branch)));
        }
        let placed = |(at, feature, atom): (Index, _, _)| (*at.get(&branches), feature, atom);
        Puzzle {
            disjunctions,
            values: values.into_iter().map(placed).collect(),
        }
    })
}

impl Puzzle {
    fn solve(&self) -> Arc<Type> {
        let (mut term, mut scopes) = (Term::new(), Vec::<Vec<Scope>>::new());
        for &(arity, place) in &self.disjunctions {
            let scope = place.map_or(Scope::TOP, |(outer, branch)| scopes[outer][branch]);
            let disjunction = term.0.disjunction(arity as u32);
            scopes.push(term.0.place(scope, disjunction));
        }
        for &((disjunction, branch), feature, atom) in &self.values {
            let (feature, atom) = (format!("f{feature}"), ["a", "b"][atom]);
            term.atom(scopes[disjunction][branch], &[&feature], atom);
        }
        term.solve()
    }

    /// The contexts of Figure 7, or only those that decide all that they reach.
    fn contexts(&self, are_complete: bool) -> Vec<Cube> {
        let mut contexts = vec![Cube::new()];
        for (number, &(arity, place)) in self.disjunctions.iter().enumerate() {
            for context in std::mem::take(&mut contexts) {
                let is_reached = place.is_none_or(|place| context.contains(&place));
                let branches = (0..arity).filter(|_| is_reached);
                contexts
                    .extend(branches.map(|branch| [&context[..], &[(number, branch)]].concat()));
                contexts.extend((!is_reached || !are_complete).then_some(context));
            }
        }
        contexts
    }

    fn clashes(&self, context: &Cube) -> bool {
        let required = self.values.iter().filter(|v| context.contains(&v.0));
        let values: BTreeSet<_> = required.map(|value| (value.1, value.2)).collect();
        values
            .iter()
            .any(|&(f, atom)| values.contains(&(f, 1 - atom)))
    }

    fn readings(&self) -> Vec<Cube> {
        let mut readings = self.contexts(true);
        readings.retain(|reading| !self.clashes(reading));
        readings
    }

    fn border(&self) -> Vec<Cube> {
        let (readings, mut bad) = (self.readings(), self.contexts(false));
        bad.retain(|context| !readings.iter().any(|reading| lies_in(reading, context)));
        let is_most_general = |one: &&Cube| !bad.iter().any(|b| b != *one && lies_in(one, b));
        let border: BTreeSet<_> = bad.iter().filter(is_most_general).cloned().collect();
        border.into_iter().collect()
    }
}

fn lies_in(specific: &Cube, general: &Cube) -> bool {
    general.iter().all(|branch| specific.contains(branch))
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(9),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_border_is_the_most_general_contexts_without_a_reading(puzzle in puzzle(1..6, 3)) {
        prop_assert_eq!(puzzle.solve().border(&budget())?, puzzle.border());
    }

    #[test]
    fn the_nogoods_are_contexts_and_cover_exactly_the_clashes(puzzle in puzzle(1..6, 3)) {
        let (nogoods, contexts) = (puzzle.solve().nogoods(&budget())?, puzzle.contexts(false));
        prop_assert!(nogoods.iter().all(|nogood| contexts.contains(nogood)), "{:?}", nogoods);
        for choice in puzzle.contexts(true) {
            let is_covered = nogoods.iter().any(|nogood| lies_in(&choice, nogood));
            prop_assert_eq!(is_covered, puzzle.clashes(&choice));
        }
    }

    #[test]
    fn step_4a_finds_the_disjunctions_with_one_branch_left(puzzle in puzzle(1..8, 4)) {
        let (solved, readings) = (puzzle.solve(), puzzle.readings());
        prop_assert_eq!(solved.count().unwrap(), readings.len().into());
        for disjunction in 0..puzzle.disjunctions.len() {
            // Where a disjunction is not reached, it counts as taking its first branch.
            let taken = |r: &Cube| r.iter().find(|b| b.0 == disjunction).map_or(0, |b| b.1);
            let taken: BTreeSet<_> = readings.iter().map(taken).collect();
            prop_assert_eq!(solved.only_branch(disjunction).is_some(), taken.len() < 2);
        }
        let mut heir = Term::new();
        heir.inherit(&["x"], &solved);
        let heir = heir.solve();
        prop_assert_eq!(heir.count().unwrap(), solved.count().unwrap());
        prop_assert_eq!(heir.arities().len(), solved.relevant_disjunctions());
    }
}

/// Refinements (a) and (b): the work for 20 clusters is not the product of the work for each.
#[test]
fn clusters_are_searched_one_by_one() {
    let pairs = |count: usize| {
        let links: Vec<_> = (0..count).map(|pair| (2 * pair, 2 * pair + 1)).collect();
        differing(2 * count, &links)
    };
    assert_eq!(pairs(20).count().unwrap(), (1u32 << 20).into());
    assert!(pairs(20).work() < 5 * pairs(10).work());
}

#[test]
fn a_large_cluster_is_left_to_the_heirs() {
    let links: Vec<_> = (0..39).map(|link| (link, link + 1)).collect();
    let chain = differing(45, &links);
    let parent = Type::for_heirs(chain.description(), &Sorts::default(), &budget());
    let parent = Arc::new(parent.unwrap());
    assert_eq!((parent.count(), parent.relevant_disjunctions()), (None, 45));
    let mut heir = Term::new();
    heir.inherit(&[], &parent);
    assert_eq!(heir.solve().count(), Some(64u8.into()));
    heir.atom(Scope::TOP, &["f0-1-0"], "a");
    assert_eq!(heir.solve().relevant_disjunctions(), 5);
}
