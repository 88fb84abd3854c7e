//! The record of a search: sums over branches and links, and products over clusters.
//! It gives counts, the k-th reading and the use of each branch without enumerating.

use index_vec::IndexVec;
use num_bigint::BigUint;
use num_traits::Zero;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::forest::{FactorId, LinkId};
use crate::{Budget, Choice, LimitHit, Rank, Weight};

index_vec::define_index_type! {
    /// A set of partial readings. A gate only refers to gates before it.
    pub struct GateId = u32;
}

pub(crate) type Gates = SmallVec<[GateId; 4]>;

/// Longer products are nested, since multiplying and dividing one by one takes quadratic time.
const MAX_FACTORS: usize = 64;

/// A step of the search.
#[derive(Debug)]
pub enum Gate {
    /// The choice takes any of these branches.
    Branches(Choice, SmallVec<[u32; 4]>),
    /// The reading bears this weight.
    Factor(FactorId),
    /// Each reading lies in one of the terms.
    Sum(Box<[Term]>),
}

/// The readings that take one from each factor.
#[derive(Debug)]
pub struct Term {
    /// The way to build an edge that they use, if the sum is over those.
    pub link: Option<LinkId>,
    factors: Gates,
}

impl Term {
    pub(crate) fn new(link: Option<LinkId>, factors: Gates) -> Self {
        Self { link, factors }
    }

    /// The gates that it multiplies.
    pub fn factors(&self) -> &[GateId] {
        &self.factors
    }
}

/// One reading.
#[derive(Debug, Default)]
pub struct Selection {
    /// The branch of each choice that it makes.
    pub branches: Vec<(Choice, u32)>,
    /// The links that it uses.
    pub links: Vec<LinkId>,
}

/// How many readings take each branch and use each link.
#[derive(Debug, Default)]
pub struct Tally {
    /// By choice and branch.
    pub branches: FxHashMap<(Choice, u32), BigUint>,
    /// By link, up to the last that is used.
    pub links: IndexVec<LinkId, BigUint>,
}

/// The gates of one search, each with the weight of its readings.
#[derive(Debug, Default)]
pub struct Circuit {
    gates: IndexVec<GateId, (Gate, Weight)>,
}

impl Circuit {
    /// The gate's readings.
    pub fn weight(&self, gate: GateId) -> &Weight {
        &self.gates[gate].1
    }

    /// What the gate is.
    pub fn gate(&self, gate: GateId) -> &Gate {
        &self.gates[gate].0
    }

    /// The term's readings.
    pub fn weight_of(&self, term: &Term) -> Weight {
        Weight::product(term.factors.iter().map(|&factor| self.weight(factor)))
    }

    pub(crate) fn branches(&mut self, choice: Choice, branches: &[u32]) -> GateId {
        let weight = Weight::new(branches.len() as u32);
        (self.gates).push((Gate::Branches(choice, branches.into()), weight))
    }

    pub(crate) fn factor(&mut self, factor: FactorId, weight: &Weight) -> GateId {
        self.gates.push((Gate::Factor(factor), weight.clone()))
    }

    pub(crate) fn sum(&mut self, mut terms: Vec<Term>) -> GateId {
        let mut weight = Weight::default();
        for term in &mut terms {
            while term.factors.len() > MAX_FACTORS {
                let groups = term.factors.chunks(MAX_FACTORS);
                term.factors = groups.map(|group| self.product(group.into())).collect();
            }
            match self.weight_of(term) {
                own if weight.is_zero() => weight = own,
                own => weight.add(&own),
            }
        }
        self.gates.push((Gate::Sum(terms.into()), weight))
    }

    pub(crate) fn product(&mut self, factors: Gates) -> GateId {
        match factors[..] {
            [only] => only,
            _ => self.sum(vec![Term::new(None, factors)]),
        }
    }

    /// Reading `rank` of `gate`.
    pub fn select(&self, gate: GateId, rank: Rank) -> Selection {
        let (mut selection, mut open) = (Selection::default(), vec![(gate, rank)]);
        while let Some((gate, mut rank)) = open.pop() {
            match &self.gates[gate] {
                (Gate::Branches(choice, branches), _) => {
                    let branch = branches.get(rank.as_index());
                    (selection.branches).extend(branch.map(|&branch| (*choice, branch)));
                }
                (Gate::Factor(_), _) => {}
                (Gate::Sum(terms), weight) => {
                    let holds = |term: &&Term| rank.enter(weight, &self.weight_of(term));
                    let Some(term) = terms.iter().find(holds) else {
                        continue;
                    };
                    selection.links.extend(term.link);
                    let weights: Vec<_> = term.factors.iter().map(|&id| self.weight(id)).collect();
                    open.extend(term.factors.iter().copied().zip(rank.split_all(&weights)));
                }
            }
        }
        selection
    }

    /// Tells each branch that some reading of `gate` takes, perhaps several times.
    pub(crate) fn used_branches(&self, gate: GateId, mut tell: impl FnMut(Choice, u32)) {
        let (mut open, mut is_seen) = (vec![gate], vec![false; self.gates.len()]);
        while let Some(id) = open.pop() {
            match self.gate(id) {
                _ if std::mem::replace(&mut is_seen[id.index()], true) => {}
                Gate::Branches(choice, all) => all.iter().for_each(|&own| tell(*choice, own)),
                Gate::Factor(_) => {}
                Gate::Sum(terms) => open.extend(terms.iter().flat_map(|term| &term.factors)),
            }
        }
    }

    /// Passes the readings of `gate` down to its branches and links. A gate's *outside count* is
    /// the number of ways to complete one of its readings.
    pub fn tally(&self, gate: GateId, budget: &Budget) -> Result<Tally, LimitHit> {
        let (mut tally, mut bytes) = (Tally::default(), 0);
        let mut flows = vec![BigUint::ZERO; gate.index() + 1];
        flows[gate.index()] = self.weight(gate).total().clone();
        while let Some(flow) = flows.pop() {
            let (gate, weight) = &self.gates[GateId::new(flows.len())];
            if flow.is_zero() {
                continue;
            }
            let (outside, size) = (&flow / weight.total(), 48 + flow.bits() as usize / 8);
            match gate {
                Gate::Branches(choice, branches) => {
                    for &branch in branches {
                        *tally.branches.entry((*choice, branch)).or_default() += &outside;
                    }
                }
                Gate::Factor(_) => {}
                Gate::Sum(terms) => {
                    for term in terms {
                        let own = &outside * self.weight_of(term).total();
                        (term.factors.iter()).for_each(|factor| flows[factor.index()] += &own);
                        tally.add_link(term.link, own);
                    }
                    bytes += size * terms.len();
                    budget.check(bytes + size_of_val(&flows[..]))?;
                }
            }
        }
        Ok(tally)
    }
}

impl Tally {
    fn add_link(&mut self, link: Option<LinkId>, readings: BigUint) {
        let Some(link) = link else { return };
        if self.links.len() <= link.index() {
            self.links.resize(link.index() + 1, BigUint::ZERO);
        }
        self.links[link] += readings;
    }
}
