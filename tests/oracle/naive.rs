//! The oracle: all trees, then all branches of their disjunctions, then all resolutions of their
//! uncertainties. Each such conjunction gets its least model, on which the checks are made.

mod candidate;
mod checks;
mod constructs;
mod definitions;
mod model;
mod resolution;
mod structure;
mod trees;
mod walk;

use crate::grammar::{Construct, Grammar, MARKS, NULLABLE, Name, Schema};
use crate::outline::outline;
use candidate::Candidate;
use trees::Tree;

/// Beyond this many partial conjunctions for a sentence the oracle gives no answer.
const MAX_CANDIDATES: usize = 300;

/// The case is too large for the oracle, or has no finite answer that the theory agrees on.
pub struct Undecided;

#[derive(Clone)]
pub struct Reading {
    /// The cost for each mark.
    pub costs: Vec<i32>,
    pub outline: String,
    /// The constructs that it rests on, and whether each met a coordination.
    pub constructs: Vec<(Construct, bool)>,
}

/// The readings, the optimal ones first.
pub fn readings(grammar: &Grammar, words: &[Name]) -> Result<Vec<Reading>, Undecided> {
    let (mut found, mut allowance) = (Vec::new(), MAX_CANDIDATES);
    // A structure that subsumes its own part is infinite, whether or not it has a clash too.
    let stops_at_clash = !grammar.to_string().contains("<<");
    let trees = trees::all(grammar, "S", words)?;
    for tree in &trees {
        let mut open = vec![Candidate::new(grammar, tree)];
        while let Some(mut candidate) = open.pop() {
            allowance = allowance.checked_sub(1).ok_or(Undecided)?;
            candidate.satisfy(stops_at_clash)?;
            let has_clash = candidate.model.has_clash;
            if has_clash && (stops_at_clash || candidate.disjunctions.is_empty()) {
                continue;
            }
            if let Some(branches) = candidate.branches() {
                open.extend(branches);
            } else if let Some(resolutions) = candidate.resolve_further()? {
                open.extend(resolutions);
            } else if let ways @ 1.. = candidate.ways_to_pass_checks()? {
                found.extend(vec![reading(tree, &trees, &candidate); ways]);
            }
        }
    }
    found.sort_by(|left, right| left.costs.cmp(&right.costs));
    Ok(found)
}

fn reading(tree: &Tree, trees: &[Tree], candidate: &Candidate) -> Reading {
    let count = |rank| {
        let is_mark = |schema: &&Schema| matches!(schema, Schema::Mark(other) if *other == rank);
        candidate.schemata().filter(is_mark).count() as i32
    };
    let mut constructs = candidate.constructs();
    if tree.preorder().iter().any(|node| node.label == NULLABLE) {
        constructs.push((Construct::EmptyRules, false));
    }
    if trees.iter().filter(|other| tree.looks_like(other)).count() > 1 {
        constructs.push((Construct::TwinDaughters, false));
    }
    let nodes = tree.preorder().into_iter().enumerate();
    let nodes = nodes
        .filter(|(_, node)| !node.is_epsilon)
        .map(|(at, node)| {
            let daughters = node.children.iter().filter(|it| !it.is_epsilon).count();
            let value = (daughters > 0).then(|| candidate.value_id(at));
            (node.label, daughters, value)
        });
    Reading {
        costs: (0..MARKS.len())
            .map(|rank| MARKS[rank].1 * count(rank))
            .collect(),
        outline: outline(nodes.collect(), &candidate.structure()),
        constructs,
    }
}
