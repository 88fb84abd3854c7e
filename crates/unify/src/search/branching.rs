//! Divides a cluster by the branches of one open choice.

use smallvec::SmallVec;

use super::{Cluster, GateId, Item, Role, Search, Term};
use crate::forest::EdgeId;
use crate::{Choice, Context};

/// A cluster of at most this many choices is quick to search in any order.
const SMALL_CLUSTER: usize = 12;
/// A branch is compared with so many earlier ones, to see whether it leaves the same.
const MAX_COMPARED: usize = 64;

/// Branches that leave the same of the items that mention their choice.
struct Alike {
    branches: SmallVec<[u32; 4]>,
    items: Vec<Item>,
}

impl Search<'_> {
    pub(super) fn branch(
        &mut self,
        cluster: &Cluster,
        choice: Choice,
        edges: &[EdgeId],
    ) -> Option<GateId> {
        let is_affected = |item: &Item| self.contexts.signature(item.1).may_have(choice);
        let (affected, others): (Vec<_>, Vec<_>) =
            cluster.items.iter().copied().partition(is_affected);
        let open = cluster.choices.iter().copied().filter(|&own| own != choice);
        let mut terms = Vec::new();
        for Alike {
            branches,
            mut items,
        } in self.alike_branches(choice, &affected)
        {
            items.extend_from_slice(&others);
            if let Some(mut factors) = self.factors(items, open.clone().collect(), edges) {
                let taken = self.circuit.branches(choice, &branches);
                factors.push(self.charge(taken));
                terms.push(Term::new(None, factors));
            }
        }
        self.sum(terms)
    }

    fn alike_branches(&mut self, choice: Choice, items: &[Item]) -> Vec<Alike> {
        let (mut all, mut left) = (Vec::<Alike>::new(), Vec::new());
        'branches: for branch in 0..self.contexts.arity(choice) {
            left.clear();
            self.contexts.work(items.len());
            for &(role, context) in items {
                match (role, self.contexts.restrict(context, choice, branch)) {
                    (Role::Nogood, Context::ALWAYS) => continue 'branches,
                    (_, Context::NEVER) => {}
                    item => left.push(item),
                }
            }
            let mut recent = all.iter_mut().rev().take(MAX_COMPARED);
            match recent.find(|known| known.items == left) {
                Some(known) => known.branches.push(branch),
                None => all.push(Alike {
                    branches: SmallVec::from_slice(&[branch]),
                    items: left.clone(),
                }),
            }
        }
        all
    }

    pub(super) fn best_choice(&mut self, cluster: &Cluster) -> Choice {
        if let [only] = cluster.choices[..] {
            return only;
        }
        self.scratch.number(&cluster.choices);
        let mut scores = SmallVec::<[u32; 16]>::from_elem(0, cluster.choices.len());
        for &(role, context) in &cluster.items {
            let support = self.contexts.support(context);
            let score = match (role, support.len()) {
                (Role::Nogood, 1 | 2) => 8,
                (Role::Nogood, _) => 2,
                _ => 1,
            };
            for position in support.iter().filter_map(|&own| self.scratch.position(own)) {
                scores[position] = scores[position].saturating_add(score);
            }
        }
        let is_large = cluster.choices.len() > SMALL_CLUSTER;
        let rank = |choice: Choice| self.ranks.get(choice.index()).filter(|_| is_large);
        let candidates = cluster.choices.iter().zip(scores).rev();
        let best = candidates.max_by_key(|&(&choice, score)| (rank(choice), score));
        best.map_or(cluster.choices[0], |best| *best.0)
    }
}
