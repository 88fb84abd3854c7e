//! Counting the trees of a forest, and finding the k-th without the others.

use num_bigint::BigUint;
use zweig_grammar::Grammar;
use zweig_lexicon::Lattice;
use zweig_unify::{Budget, LimitHit};

use crate::{Alternative, EdgeId, Forest, Label, TreeNode};

/// The number of trees of each edge.
#[derive(Debug)]
pub(crate) enum TreeCounts {
    Small(Vec<u64>),
    Large(Vec<BigUint>),
}

/// A constituent of one tree.
pub(crate) struct Constituent {
    pub edge: EdgeId,
    /// The edge's alternative that was chosen, as an index into [`Forest::alternatives`].
    pub alternative: usize,
    /// Indices into the same list, in which a mother comes before her daughters.
    pub daughters: Vec<usize>,
}

impl TreeCounts {
    pub fn new(forest: &Forest, budget: &Budget) -> Result<Self, LimitHit> {
        match small_counts(forest) {
            Some(counts) => Ok(Self::Small(counts)),
            None => large_counts(forest, budget).map(Self::Large),
        }
    }

    fn of(&self, edge: EdgeId) -> BigUint {
        match self {
            Self::Small(counts) => counts[edge.0 as usize].into(),
            Self::Large(counts) => counts[edge.0 as usize].clone(),
        }
    }

    pub fn total(&self, forest: &Forest) -> BigUint {
        forest.roots.iter().map(|&root| self.of(root)).sum()
    }

    /// The constituents of the tree with this index, the root first.
    pub fn derivation(
        &self,
        forest: &Forest,
        index: &BigUint,
        budget: &Budget,
    ) -> Result<Option<Vec<Constituent>>, LimitHit> {
        let roots = forest.roots.iter().map(|&root| (root, self.of(root)));
        let Some((root, index)) = locate(roots, index.clone()) else {
            return Ok(None);
        };
        // The indices of the trees of the edges that are still to be entered.
        let mut indices = vec![index];
        let choose = |edge: EdgeId| {
            let choices = forest.edges[edge.0 as usize]
                .alternatives
                .clone()
                .map(|at| {
                    let parts = forest.alternatives[at as usize].parts();
                    (at as usize, parts.map(|part| self.of(part)).product())
                });
            let found = indices.pop().and_then(|index| locate(choices, index));
            let (alternative, mut index) = found.unwrap_or_default();
            for part in forest.alternatives[alternative].parts() {
                let count = self.of(part);
                indices.push(&index % &count);
                index /= count;
            }
            alternative
        };
        derivation_by(forest, root, budget, choose).map(Some)
    }
}

/// The tree under a complete edge in which `choose` picks each edge's alternative.
/// The edges are entered from the top down, and from left to right.
pub(crate) fn derivation_by(
    forest: &Forest,
    root: EdgeId,
    budget: &Budget,
    mut choose: impl FnMut(EdgeId) -> usize,
) -> Result<Vec<Constituent>, LimitHit> {
    /// Empty rules can double a tree at each level. This much is taken by a node that is shown.
    const BYTES_PER_NODE: usize = 512;
    let mut constituents: Vec<Constituent> = Vec::new();
    // Each entry is an edge and the constituent that it belongs to.
    let mut open = vec![(root, None::<usize>)];
    while let Some((edge, mut owner)) = open.pop() {
        let alternative = choose(edge);
        if let Label::Complete(_) = forest.edges[edge.0 as usize].label {
            let place = constituents.len();
            if let Some(mother) = owner.replace(place) {
                constituents[mother].daughters.push(place);
            }
            constituents.push(Constituent {
                edge,
                alternative,
                daughters: Vec::new(),
            });
            if place.is_multiple_of(1 << 10) {
                budget.check(place * BYTES_PER_NODE)?;
            }
        }
        open.extend(
            forest.alternatives[alternative]
                .parts()
                .map(|part| (part, owner)),
        );
    }
    Ok(constituents)
}

/// The tree that was found first. It is finite even where the chart has cycles.
pub(crate) fn first_derivation(
    forest: &Forest,
    root: EdgeId,
    budget: &Budget,
) -> Result<Vec<Constituent>, LimitHit> {
    let first = |edge: EdgeId| forest.edges[edge.0 as usize].alternatives.start as usize;
    derivation_by(forest, root, budget, first)
}

/// The choice that holds the index, and the index within it.
fn locate<T>(
    choices: impl Iterator<Item = (T, BigUint)>,
    mut index: BigUint,
) -> Option<(T, BigUint)> {
    for (choice, count) in choices {
        if index < count {
            return Some((choice, index));
        }
        index -= count;
    }
    None
}

fn small_counts(forest: &Forest) -> Option<Vec<u64>> {
    let mut counts: Vec<u64> = Vec::with_capacity(forest.edges.len());
    for edge in 0..forest.edges.len() as u32 {
        let mut sum = 0u64;
        for alternative in forest.alternatives_of(EdgeId(edge)) {
            let mut factors = alternative.parts().map(|part| counts[part.0 as usize]);
            sum = sum.checked_add(factors.try_fold(1, u64::checked_mul)?)?;
        }
        counts.push(sum);
    }
    Some(counts)
}

fn large_counts(forest: &Forest, budget: &Budget) -> Result<Vec<BigUint>, LimitHit> {
    let mut counts: Vec<BigUint> = Vec::with_capacity(forest.edges.len());
    let mut bytes = 0;
    for edge in 0..forest.edges.len() as u32 {
        let mut sum = BigUint::ZERO;
        for alternative in forest.alternatives_of(EdgeId(edge)) {
            let mut factors = alternative.parts().map(|part| &counts[part.0 as usize]);
            match (factors.next(), factors.next()) {
                (Some(left), Some(right)) => sum += left * right,
                (Some(only), None) => sum += only,
                (None, _) => sum += 1u32,
            }
        }
        let size = sum.bits() as usize / 8;
        bytes += size;
        if edge % 64 == 0 || size > 1 << 10 {
            // Empty rules can square a count at each level, so leave room for the next product.
            budget.check(bytes + (size << 10))?;
        }
        counts.push(sum);
    }
    Ok(counts)
}

/// The tree as it is shown, and for each constituent its node, if it has one.
pub(crate) fn tree_nodes(
    derivation: &[Constituent],
    forest: &Forest,
    grammar: &Grammar,
    lattice: &Lattice,
) -> (Vec<TreeNode>, Vec<Option<usize>>) {
    let mut tree: Vec<TreeNode> = Vec::new();
    let mut nodes = vec![None; derivation.len()];
    let mut open = vec![(0, None::<usize>)];
    while let Some((index, mut mother)) = open.pop() {
        let constituent = &derivation[index];
        let edge = &forest.edges[constituent.edge.0 as usize];
        let category = &grammar.categories[edge.label.category(grammar).0 as usize];
        let mut add = |label: &str, is_word, mother: Option<usize>| {
            let place = tree.len();
            if let Some(mother) = mother {
                tree[mother].children.push(place);
            }
            tree.push(TreeNode {
                label: label.to_owned(),
                is_word,
                tokens: edge.start..edge.end,
                value: None,
                children: Vec::new(),
            });
            Some(place)
        };
        // A hidden category stands for a word that a rule names among its daughters.
        if mother.is_none() || !(category.is_epsilon || category.name.is_hidden()) {
            mother = add(category.name.as_str(), false, mother);
            nodes[index] = mother;
        }
        if let Alternative::Word(word) = forest.alternatives[constituent.alternative] {
            add(&lattice.words[word as usize].text, true, mother);
        }
        open.extend(constituent.daughters.iter().rev().map(|&at| (at, mother)));
    }
    (tree, nodes)
}
