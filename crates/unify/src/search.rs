//! The clustering search, which decides whether any reading avoids all nogoods, and counts them.
//!
//! The paper's four refinements are:
//! - (a) only relevant nogoods: after each choice, those that can no longer apply are dropped;
//! - (b) only their disjunctions: nogoods are split into clusters, again after each choice;
//! - (c) ordered selection: forced disjunctions go first, then those that split a large cluster,
//!   then the one in the most and shortest nogoods;
//! - (d) no second visit: a residual cluster is solved once and then looked up.
//!
//! In a sentence, an edge that has not been entered yet is one more member of a cluster. Entering
//! it is a choice among its links, which brings in their nogoods and their parts. So demand flows
//! down: an edge is counted under what its mothers' nogoods still require of it, once for each such
//! demand, and never for all the ways in which its proxies could fall.

mod border;
mod branching;
mod circuit;
mod clusters;
mod cover;
mod descent;
mod order;
mod plan;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

pub(crate) use border::border;
pub(crate) use circuit::Gates;
pub use circuit::{Circuit, Gate, GateId, Selection, Tally, Term};
pub(crate) use cover::{Literal, cubes};

use crate::forest::{EdgeId, FactorId, Forest, JoinId};
use crate::{Choice, Context, Contexts, with_stack};
use clusters::{Scratch, Split};

/// What it means that a reading lies in an item's context.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Role {
    /// It is no reading.
    Nogood,
    /// Its weight is multiplied by this factor.
    Factor(FactorId),
}

/// A nogood or a factor, with its context.
pub type Item = (Role, Context);

/// Items that share choices, and share none with any other cluster.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Cluster {
    /// In order.
    pub items: SmallVec<[Item; 4]>,
    /// The choices that are open, in order. The items' others belong to edges not yet entered.
    pub choices: SmallVec<[Choice; 4]>,
}

index_vec::define_index_type! {
    struct ClusterId = u32;
}

/// The cluster without items, which asks nothing of an edge.
const NO_DEMAND: ClusterId = ClusterId::from_raw_unchecked(0);

/// The edges of a cluster, from left to right.
type Edges = SmallVec<[EdgeId; 4]>;

/// One search, which remembers each cluster that it has solved.
pub struct Search<'a> {
    pub(crate) contexts: &'a mut Contexts,
    forest: &'a Forest,
    /// The record of the search.
    pub circuit: Circuit,
    clusters: IndexSet<Cluster, FxBuildHasher>,
    solved: FxHashMap<(ClusterId, Edges), Option<GateId>>,
    /// By edge, the same for [`NO_DEMAND`], which is what most edges of a large forest get.
    undemanded: Vec<Option<Option<GateId>>>,
    /// What becomes of a cluster on one edge in the links with this join.
    entered: FxHashMap<(ClusterId, JoinId), Option<std::rc::Rc<Split>>>,
    scratch: Scratch,
    /// Empty unless [`Search::carry_out`] has ordered the choices.
    ranks: Vec<u32>,
}

impl<'a> Search<'a> {
    /// A search over these choices and edges.
    pub fn new(contexts: &'a mut Contexts, forest: &'a Forest) -> Self {
        contexts.spend(16 * contexts.choice_count() + 8 * forest.edges.len());
        Self {
            scratch: Scratch::new(contexts.choice_count()),
            contexts,
            forest,
            circuit: Circuit::default(),
            clusters: IndexSet::from_iter([Cluster::default()]),
            solved: FxHashMap::default(),
            undemanded: vec![None; forest.edges.len()],
            entered: FxHashMap::default(),
            ranks: Vec::new(),
        }
    }

    /// The gate of all readings over `choices`, or `None` if the nogoods leave none.
    pub fn count(&mut self, items: &[Item], choices: &[Choice]) -> Option<GateId> {
        let factors = self.factors(items.to_vec(), choices.to_vec(), &[])?;
        Some(self.product(factors))
    }

    /// The gate of all readings of the edge.
    pub fn count_edge(&mut self, edge: EdgeId) -> Option<GateId> {
        self.solve(NO_DEMAND, &[edge])
    }

    /// How many clusters with nogoods or marks it has met.
    pub fn cluster_count(&self) -> usize {
        self.clusters.len() - 1
    }

    /// The gates whose product has the readings of these items, choices and edges.
    fn factors(
        &mut self,
        items: Vec<Item>,
        choices: Vec<Choice>,
        edges: &[EdgeId],
    ) -> Option<Gates> {
        let split = self.split(items, choices, edges)?;
        self.solve_each(&split, edges)
    }

    #[inline]
    fn solve_each(&mut self, split: &Split, edges: &[EdgeId]) -> Option<Gates> {
        let mut factors = split.settled.clone();
        for (cluster, members) in &split.clusters {
            let members: Edges = members.iter().map(|&at| edges[at as usize]).collect();
            factors.push(self.solve(*cluster, &members)?);
        }
        Some(factors)
    }

    #[inline]
    fn solve(&mut self, cluster: ClusterId, edges: &[EdgeId]) -> Option<GateId> {
        if let (NO_DEMAND, &[edge]) = (cluster, edges) {
            if let Some(known) = self.undemanded[edge.index()] {
                return known;
            }
            let gate = with_stack(|| self.enter(cluster, edges, 0));
            self.undemanded[edge.index()] = Some(gate);
            return gate;
        }
        let key = (cluster, Edges::from_slice(edges));
        if let Some(&known) = self.solved.get(&key) {
            return known;
        }
        let gate = with_stack(|| self.divide(cluster, edges));
        self.contexts.spend(96);
        self.solved.insert(key, gate);
        gate
    }

    fn product(&mut self, factors: Gates) -> GateId {
        let gate = self.circuit.product(factors);
        self.charge(gate)
    }

    fn sum(&mut self, terms: Vec<Term>) -> Option<GateId> {
        if terms.is_empty() || self.contexts.status().is_err() {
            return None;
        }
        self.contexts.spend(terms.len() * size_of::<Term>());
        let gate = self.circuit.sum(terms);
        Some(self.charge(gate))
    }

    fn charge(&mut self, gate: GateId) -> GateId {
        let bytes = self.circuit.weight(gate).bytes();
        // Empty rules can square a count at each level, so leave room for the next product.
        let room = if bytes > 1 << 14 { bytes << 8 } else { 0 };
        self.contexts.spend(96 + 2 * bytes + room);
        gate
    }
}
