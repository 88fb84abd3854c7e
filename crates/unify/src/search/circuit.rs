//! The record of a search: sums over branches and products over clusters.
//! It gives counts, the k-th reading and the use of each branch without enumerating.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use num_traits::Zero;
use smallvec::SmallVec;

use super::Literal;
use crate::context::Choice;
use crate::weight::{Rank, Weight};

pub(crate) type GateId = u32;
pub(crate) type Gates = SmallVec<[GateId; 4]>;

/// Longer products are nested, since multiplying and dividing one by one takes quadratic time.
const MAX_FACTORS: usize = 64;

#[derive(Debug)]
enum Gate {
    /// These branches are taken, and the rest is as the gate says.
    Take(SmallVec<[Literal; 2]>, GateId),
    /// No nogood is left that mentions the choice.
    Free(Choice, u32),
    Constant,
    Sum(Gates),
    Product(Gates),
}

/// A gate only refers to gates before it.
#[derive(Debug, Default)]
pub(crate) struct Circuit {
    gates: Vec<(Gate, Weight)>,
}

impl Circuit {
    pub fn weight(&self, gate: GateId) -> &Weight {
        &self.gates[gate as usize].1
    }

    fn push(&mut self, gate: Gate, weight: Weight) -> GateId {
        self.gates.push((gate, weight));
        self.gates.len() as GateId - 1
    }

    pub fn take(&mut self, taken: &[Literal], rest: GateId) -> GateId {
        if taken.is_empty() {
            return rest;
        }
        self.push(Gate::Take(taken.into(), rest), self.weight(rest).clone())
    }

    pub fn free(&mut self, choice: Choice, arity: u32) -> GateId {
        self.push(Gate::Free(choice, arity), Weight::new(arity))
    }

    pub fn constant(&mut self, weight: Weight) -> GateId {
        self.push(Gate::Constant, weight)
    }

    pub fn sum(&mut self, terms: Gates) -> GateId {
        if let [only] = terms[..] {
            return only;
        }
        let mut weight = Weight::default();
        terms.iter().for_each(|&term| weight.add(self.weight(term)));
        self.push(Gate::Sum(terms), weight)
    }

    pub fn product(&mut self, factors: Gates) -> GateId {
        if let [only] = factors[..] {
            return only;
        }
        if factors.len() > MAX_FACTORS {
            let groups = factors.chunks(MAX_FACTORS);
            let groups = groups.map(|group| self.product(group.into())).collect();
            return self.product(groups);
        }
        let weight = Weight::product(factors.iter().map(|&factor| self.weight(factor)));
        self.push(Gate::Product(factors), weight)
    }

    /// Writes the branches that reading `rank` of `gate` takes.
    pub fn select(&self, gate: GateId, rank: Rank, branches: &mut [u32]) {
        let mut open = vec![(gate, rank)];
        while let Some((gate, mut rank)) = open.pop() {
            let (gate, weight) = &self.gates[gate as usize];
            match gate {
                Gate::Take(taken, rest) => {
                    taken
                        .iter()
                        .for_each(|&(c, branch)| branches[c as usize] = branch);
                    open.push((*rest, rank));
                }
                Gate::Free(choice, _) => branches[*choice as usize] = rank.as_branch(),
                Gate::Constant => {}
                Gate::Sum(terms) => {
                    let mut terms = terms.iter().copied();
                    let term = terms.find(|&term| rank.enter(weight, self.weight(term)));
                    open.extend(term.map(|term| (term, rank)));
                }
                Gate::Product(factors) => {
                    let weights: Vec<_> = factors.iter().map(|&id| self.weight(id)).collect();
                    open.extend(factors.iter().copied().zip(rank.split_all(&weights)));
                }
            }
        }
    }

    /// Tells each branch that some reading of `gate` takes, perhaps several times.
    pub fn used_branches(&self, gate: GateId, mut tell: impl FnMut(Choice, u32)) {
        let (mut open, mut is_seen) = (vec![gate], vec![false; self.gates.len()]);
        while let Some(id) = open.pop() {
            let (gate, weight) = &self.gates[id as usize];
            if weight.is_zero() || std::mem::replace(&mut is_seen[id as usize], true) {
                continue;
            }
            match gate {
                Gate::Take(taken, rest) => {
                    taken
                        .iter()
                        .for_each(|&(choice, branch)| tell(choice, branch));
                    open.push(*rest);
                }
                Gate::Free(choice, arity) => (0..*arity).for_each(|branch| tell(*choice, branch)),
                Gate::Constant => {}
                Gate::Sum(parts) | Gate::Product(parts) => open.extend(parts),
            }
        }
    }

    /// Tells how many readings of `gate` take each branch. A branch may be told several times.
    pub fn tally(&self, gate: GateId, mut tell: impl FnMut(Choice, u32, &BigUint)) {
        let mut flows = BTreeMap::from([(gate, self.weight(gate).total().clone())]);
        while let Some((gate, flow)) = flows.pop_last() {
            if flow.is_zero() {
                continue;
            }
            let (gate, weight) = &self.gates[gate as usize];
            let mut pass = |to: GateId, flow: &BigUint| *flows.entry(to).or_default() += flow;
            match gate {
                Gate::Take(taken, rest) => {
                    taken
                        .iter()
                        .for_each(|&(choice, branch)| tell(choice, branch, &flow));
                    pass(*rest, &flow);
                }
                Gate::Free(choice, arity) => {
                    let share = flow / *arity;
                    (0..*arity).for_each(|branch| tell(*choice, branch, &share));
                }
                Gate::Constant => {}
                Gate::Sum(terms) => {
                    let each = flow / weight.total();
                    for &term in terms {
                        pass(term, &(&each * self.weight(term).total()));
                    }
                }
                Gate::Product(factors) => factors.iter().for_each(|&id| pass(id, &flow)),
            }
        }
    }
}
