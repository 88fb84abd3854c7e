//! The trees of a `.pcfg` grammar, the likeliest first.
//!
//! This is Huang and Chiang's lazy k-best algorithm. One pass finds the best tree of each edge, as
//! Viterbi's algorithm does. An edge's next tree either has another alternative, or differs from an
//! earlier one in that one part has its next tree. So a part is asked for more only when needed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};
use zweig_grammar::nltk::{Probabilities, Productions};
use zweig_grammar::{Grammar, StateId};
use zweig_lexicon::Lattice;
use zweig_unify::{Budget, LimitHit, Scope};

use crate::trees::{Constituent, derivation_by};
use crate::{Alternative, EdgeId, Forest, Label, Parse, Probability};

/// A forest in which each alternative has a probability.
pub(crate) struct WeightedForest<'a> {
    forest: &'a Forest,
    grammar: &'a Grammar,
    lattice: &'a Lattice,
    productions: &'a Productions,
    probabilities: &'a Probabilities,
    bans: &'a [(usize, Scope)],
}

impl<'a> WeightedForest<'a> {
    pub fn of(parse: &'a Parse) -> Option<Self> {
        let productions = parse.grammar.productions.as_deref()?;
        Some(Self {
            forest: &parse.forest,
            grammar: &parse.grammar,
            lattice: &parse.lattice,
            productions,
            probabilities: productions.probabilities.as_ref()?,
            bans: &parse.bans,
        })
    }

    /// The probability of the production that an alternative of `edge` completes, or else 1.
    fn weight(&self, edge: EdgeId, alternative: Alternative) -> Probability {
        let label = |edge: EdgeId| self.forest.edges[edge.0 as usize].label;
        let category = || label(edge).category(self.grammar);
        let of_rule = |end: Option<StateId>| end.map_or(1.0, |end| self.probabilities.of_rule(end));
        Probability::new(match alternative {
            Alternative::Word(word) => {
                let word = &self.lattice.words[word as usize].text;
                (self.probabilities).of_word(word, category(), self.productions)
            }
            Alternative::Empty => of_rule(self.grammar.categories[category().0 as usize].start),
            Alternative::Rule(partial) => of_rule(match label(partial) {
                Label::Partial(state) => Some(state),
                Label::Complete(_) => None,
            }),
            Alternative::Daughter { .. } => 1.0,
        })
    }

    fn parts(&self, alternative: u32) -> impl Iterator<Item = EdgeId> + use<> {
        self.forest.alternatives[alternative as usize].parts()
    }
}

/// One tree of an edge. The order is that of the ranking, with ties in the order of the forest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Tree {
    probability: Reverse<Probability>,
    alternative: u32,
    /// Which tree each part has, from 0.
    ranks: [usize; 2],
}

/// An edge that was asked for more than its best tree.
struct Frontier {
    /// In their order, from the best.
    trees: Vec<Tree>,
    /// The next tree is one of these, or a successor of the last one.
    candidates: BinaryHeap<Reverse<Tree>>,
    is_exhausted: bool,
}

impl Frontier {
    fn bytes(&self) -> usize {
        let trees = self.trees.capacity() + self.candidates.capacity();
        2 * size_of::<Self>() + trees * size_of::<Tree>()
    }
}

/// The trees found so far. A limit leaves it whole, so that a later call can go on.
#[derive(Default)]
pub(crate) struct Ranking {
    /// By edge. Bans can leave one without a tree.
    best: Vec<Option<Tree>>,
    frontiers: FxHashMap<EdgeId, Frontier>,
    banned: FxHashSet<usize>,
    bytes: usize,
}

impl Ranking {
    /// The constituents of the tree of this rank, from 0, and its probability.
    pub fn derivation(
        &mut self,
        weighted: &WeightedForest,
        rank: usize,
        budget: &Budget,
    ) -> Result<Option<(Vec<Constituent>, Probability)>, LimitHit> {
        let roots = &weighted.forest.roots;
        debug_assert!(roots.len() <= 1, "only features tell roots apart");
        let Some(&root) = roots.first() else {
            return Ok(None);
        };
        // The root alone keeps this much, so a hopeless rank fails at once.
        budget.check(rank.saturating_mul(size_of::<Tree>()))?;
        self.find_best(weighted, budget)?;
        self.reach(weighted, root, rank, budget)?;
        let Some(whole) = self.tree(root, rank) else {
            return Ok(None);
        };
        // The trees of the edges that are still to be entered.
        let mut open = vec![whole];
        let choose = |_| {
            let tree = open.pop().unwrap_or(whole);
            let parts = weighted.parts(tree.alternative).zip(tree.ranks);
            open.extend(parts.filter_map(|(part, rank)| self.tree(part, rank)));
            tree.alternative as usize
        };
        let constituents = derivation_by(weighted.forest, root, budget, choose)?;
        Ok(Some((constituents, whole.probability.0)))
    }

    fn find_best(&mut self, weighted: &WeightedForest, budget: &Budget) -> Result<(), LimitHit> {
        let edges = weighted.forest.edges.len();
        if self.best.is_empty() {
            let bans = weighted.bans.iter().filter(|ban| ban.1 == Scope::TOP);
            self.banned = bans.map(|ban| ban.0).collect();
            self.bytes = weighted.forest.bytes() + edges * size_of::<Option<Tree>>();
        }
        for edge in self.best.len()..edges {
            if edge.is_multiple_of(1 << 8) {
                budget.check(self.bytes)?;
            }
            let best = self.first_trees(weighted, EdgeId(edge as u32)).min();
            self.best.push(best);
        }
        Ok(())
    }

    /// The best tree of each alternative.
    fn first_trees(&self, weighted: &WeightedForest, edge: EdgeId) -> impl Iterator<Item = Tree> {
        let alternatives = weighted.forest.edges[edge.0 as usize].alternatives.clone();
        let allowed = alternatives.filter(|&at| !self.banned.contains(&(at as usize)));
        allowed.filter_map(move |alternative| self.combine(weighted, edge, alternative, [0, 0]))
    }

    /// `None` if a part has no tree of that rank.
    fn combine(
        &self,
        weighted: &WeightedForest,
        edge: EdgeId,
        alternative: u32,
        ranks: [usize; 2],
    ) -> Option<Tree> {
        let mut product = weighted.weight(edge, weighted.forest.alternatives[alternative as usize]);
        for (part, rank) in weighted.parts(alternative).zip(ranks) {
            product = product.times(self.tree(part, rank)?.probability.0);
        }
        Some(Tree {
            probability: Reverse(product),
            alternative,
            ranks,
        })
    }

    fn tree(&self, edge: EdgeId, rank: usize) -> Option<Tree> {
        match rank {
            0 => self.best[edge.0 as usize],
            _ => self.frontiers.get(&edge)?.trees.get(rank).copied(),
        }
    }

    /// The last tree of an edge that has yet to find out whether it has one of this rank.
    fn last_short_of(&self, edge: EdgeId, rank: usize) -> Option<Tree> {
        match self.frontiers.get(&edge) {
            Some(frontier) if frontier.is_exhausted || rank < frontier.trees.len() => None,
            Some(frontier) => frontier.trees.last().copied(),
            None => self.best[edge.0 as usize].filter(|_| rank > 0),
        }
    }

    /// Finds the trees of `root` up to this rank, or all that it has.
    fn reach(
        &mut self,
        weighted: &WeightedForest,
        root: EdgeId,
        rank: usize,
        budget: &Budget,
    ) -> Result<(), LimitHit> {
        let (mut wanted, mut steps) = (vec![(root, rank)], 0usize);
        while let Some(&(edge, rank)) = wanted.last() {
            let Some(last) = self.last_short_of(edge, rank) else {
                wanted.pop();
                continue;
            };
            let parts = |ranks| weighted.parts(last.alternative).zip(ranks);
            let mut needed = successors(weighted, last).flat_map(parts);
            match needed.find(|&(part, rank)| self.last_short_of(part, rank).is_some()) {
                Some(part) => wanted.push(part),
                None => self.advance(weighted, edge, last),
            }
            if steps.is_multiple_of(1 << 8) {
                budget.check(self.bytes)?;
            }
            steps += 1;
        }
        Ok(())
    }

    /// Finds the tree after `last`. The parts have found those that its successors need.
    fn advance(&mut self, weighted: &WeightedForest, edge: EdgeId, last: Tree) {
        let known = self.frontiers.remove(&edge);
        self.bytes -= known.as_ref().map_or(0, Frontier::bytes);
        let mut frontier = known.unwrap_or_else(|| Frontier {
            trees: vec![last],
            candidates: (self.first_trees(weighted, edge))
                .filter(|&tree| tree != last)
                .map(Reverse)
                .collect(),
            is_exhausted: false,
        });
        let combine = |ranks| self.combine(weighted, edge, last.alternative, ranks);
        (frontier.candidates).extend(successors(weighted, last).filter_map(combine).map(Reverse));
        match frontier.candidates.pop() {
            Some(Reverse(next)) => frontier.trees.push(next),
            None => frontier.is_exhausted = true,
        }
        self.bytes += frontier.bytes();
        self.frontiers.insert(edge, frontier);
    }
}

/// The ranks that become candidates once `tree` is taken. The first rises only while the second
/// is 0, so that each pair is reached in one way.
fn successors(weighted: &WeightedForest, tree: Tree) -> impl Iterator<Item = [usize; 2]> + use<> {
    let ([first, second], parts) = (tree.ranks, weighted.parts(tree.alternative).count());
    let of_first = (parts > 0 && second == 0).then_some([first + 1, 0]);
    (of_first.into_iter()).chain((parts > 1).then_some([first, second + 1]))
}
