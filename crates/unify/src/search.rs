//! The clustering search, which decides whether any reading avoids all nogoods, and counts them.
//!
//! The paper's four refinements are:
//! - (a) only relevant nogoods: after each choice, those that can no longer apply are dropped;
//! - (b) only their disjunctions: nogoods are split into clusters, again after each choice;
//! - (c) ordered selection: forced disjunctions go first, then those that split a large cluster,
//!   then the one in the most and shortest nogoods;
//! - (d) no second visit: a residual cluster is solved once and then looked up.

mod border;
mod circuit;
mod cover;
mod order;
mod plan;

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(crate) use border::border;
pub(crate) use circuit::{Circuit, GateId, Gates};
pub(crate) use cover::{Literal, cubes};

use crate::budget::with_stack;
use crate::context::{Choice, Context, Contexts};
use crate::weight::Weight;

/// A cluster with more distinct answers than this is not tabulated.
const MAX_ROWS: usize = 96;
/// A cluster of at most this many choices is quick to search in any order.
const SMALL_CLUSTER: usize = 12;

/// What it means that a reading lies in an item's context.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Role {
    /// It is no reading.
    Nogood,
    /// Its weight is multiplied by this one of the search's factors.
    Factor(u32),
    /// It answers yes to this question. Readings are counted per set of answers.
    Question(u32),
}

pub(crate) type Item = (Role, Context);

/// Items that share choices, and share none with any other cluster.
#[derive(Default)]
pub(crate) struct Cluster {
    pub items: Vec<Item>,
    pub choices: Vec<Choice>,
}

/// The readings that give one set of answers.
#[derive(Clone)]
pub(crate) struct Row {
    /// The questions answered yes, in order.
    pub answers: SmallVec<[u32; 8]>,
    pub gate: GateId,
}

/// A cluster has too many distinct answers.
#[derive(Clone, Copy)]
pub(crate) struct TooWide;

pub(crate) struct Search<'a> {
    pub contexts: &'a mut Contexts,
    pub circuit: Circuit,
    factors: Vec<Weight>,
    solved: FxHashMap<Vec<Item>, Result<Rc<[Row]>, TooWide>>,
    /// Scratch space, one number per choice.
    slots: Vec<u32>,
    /// Empty unless [`Search::carry_out`] has ordered the choices.
    ranks: Vec<u32>,
}

impl<'a> Search<'a> {
    pub fn new(contexts: &'a mut Contexts, factors: Vec<Weight>) -> Self {
        Self {
            slots: vec![0; contexts.arities.len()],
            ranks: Vec::new(),
            contexts,
            circuit: Circuit::default(),
            factors,
            solved: FxHashMap::default(),
        }
    }

    pub fn all_choices(&self) -> Vec<Choice> {
        (0..self.slots.len() as Choice).collect()
    }

    /// The gate of all readings over `choices`, or `None` if the nogoods leave none.
    pub fn count(&mut self, items: &[Item], choices: &[Choice]) -> Option<GateId> {
        let is_question = |item: &Item| matches!(item.0, Role::Question(_));
        let items: Vec<_> = items.iter().copied().filter(|i| !is_question(i)).collect();
        let rows = self.tabulate(&items, choices).ok()?;
        rows.first().map(|row| row.gate)
    }

    /// Splits the items that are not constant. A choice in no item is a cluster of its own.
    pub fn clusters(&mut self, items: &[Item], choices: &[Choice]) -> Vec<Cluster> {
        let leaders = &mut self.slots;
        choices.iter().for_each(|&c| leaders[c as usize] = c);
        for &(_, context) in items {
            for pair in self.contexts.support(context).windows(2) {
                let (left, right) = (leader(leaders, pair[0]), leader(leaders, pair[1]));
                leaders[left.max(right) as usize] = left.min(right);
            }
        }
        // A leader comes before its followers, so its slot can turn into its cluster's number.
        let mut clusters: Vec<Cluster> = Vec::new();
        for &choice in choices {
            let earlier = leaders[choice as usize];
            leaders[choice as usize] = if earlier == choice {
                clusters.push(Cluster::default());
                clusters.len() as u32 - 1
            } else {
                leaders[earlier as usize]
            };
            clusters[leaders[choice as usize] as usize]
                .choices
                .push(choice);
        }
        for &item in items {
            if let Some(&choice) = self.contexts.support(item.1).first() {
                clusters[leaders[choice as usize] as usize].items.push(item);
            }
        }
        clusters
    }

    /// The readings over `choices`, one row for each set of answers that occurs.
    fn tabulate(&mut self, items: &[Item], choices: &[Choice]) -> Result<Vec<Row>, TooWide> {
        let (mut items, mut choices) = (Cow::from(items), Cow::from(choices));
        let Some(taken) = self.take_forced(&mut items, &mut choices) else {
            return Ok(Vec::new());
        };
        let mut rows = self.multiply_clusters(&items, &choices)?;
        for row in &mut rows {
            self.contexts.spend(8 * taken.len());
            row.gate = self.circuit.take(&taken, row.gate);
        }
        Ok(rows)
    }

    /// Takes branches for as long as some are forced. `None` if that leads to a nogood.
    fn take_forced(
        &mut self,
        items: &mut Cow<[Item]>,
        choices: &mut Cow<[Choice]>,
    ) -> Option<Vec<Literal>> {
        let mut taken = Vec::new();
        loop {
            self.contexts.work(items.len() + choices.len());
            if items.contains(&(Role::Nogood, Context::ALWAYS)) || self.contexts.status().is_err() {
                return None;
            }
            let forced = self.forced(items);
            if forced.is_empty() {
                return Some(taken);
            }
            self.restrict(items.to_mut(), &forced);
            (choices.to_mut()).retain(|&choice| branch_of(&forced, choice).is_none());
            taken.extend(forced);
        }
    }

    /// The choices that have at most one branch left, in order. If none is, any branch will clash.
    fn forced(&mut self, items: &[Item]) -> Vec<Literal> {
        let mut units = Vec::new();
        for &(role, context) in items {
            if let (Role::Nogood, &[choice]) = (role, self.contexts.support(context)) {
                units.push((choice, context));
            }
        }
        units.sort_unstable();
        let contexts = &mut *self.contexts;
        let only_branch = |units: &[(Choice, Context)]| {
            let choice = units[0].0;
            let bad = (units.iter().rev()).fold(Context::NEVER, |all, u| contexts.or(all, u.1));
            let branches = 0..contexts.arities[choice as usize];
            let mut left = branches.filter(|&b| contexts.restrict(bad, choice, b).is_never());
            let first = left.next().unwrap_or(0);
            left.next().is_none().then_some((choice, first))
        };
        let groups = units.chunk_by(|left, right| left.0 == right.0);
        groups.filter_map(only_branch).collect()
    }

    /// Keeps what is left of the items once these branches, in order, are taken.
    fn restrict(&mut self, items: &mut Vec<Item>, taken: &[Literal]) {
        items.retain_mut(|(_, context)| {
            let support = self.contexts.support(*context);
            if let &[(choice, branch)] = taken {
                if support.contains(&choice) {
                    *context = self.contexts.restrict(*context, choice, branch);
                }
                return !context.is_never();
            }
            let support = support.iter().rev();
            let literal = |&choice: &Choice| Some((choice, branch_of(taken, choice)?));
            for (choice, branch) in SmallVec::<[Literal; 4]>::from_iter(support.filter_map(literal))
            {
                *context = self.contexts.restrict(*context, choice, branch);
            }
            !context.is_never()
        });
    }

    fn multiply_clusters(
        &mut self,
        items: &[Item],
        choices: &[Choice],
    ) -> Result<Vec<Row>, TooWide> {
        let (mut answers, mut gates) = (SmallVec::<[u32; 8]>::new(), Gates::new());
        for &(role, _) in items.iter().filter(|item| item.1 == Context::ALWAYS) {
            match role {
                Role::Question(question) => answers.push(question),
                Role::Factor(factor) => {
                    gates.push(self.circuit.constant(self.factors[factor as usize].clone()));
                }
                Role::Nogood => {}
            }
        }
        let mut partial = vec![(answers, gates)];
        for cluster in self.clusters(items, choices) {
            let rows = self.solve(&cluster)?;
            if partial.len() * rows.len() > MAX_ROWS {
                return Err(TooWide);
            }
            match &rows[..] {
                [] => return Ok(Vec::new()),
                [row] => partial.iter_mut().for_each(|so_far| extend(so_far, row)),
                _ => partial = cross(&partial, &rows),
            }
        }
        let rows = partial.into_iter().map(|(mut answers, gates)| {
            answers.sort_unstable();
            let size = 96 + 4 * gates.len();
            let gate = self.circuit.product(gates);
            self.contexts
                .spend(size + 3 * self.circuit.weight(gate).bytes());
            Row { answers, gate }
        });
        Ok(rows.collect())
    }

    /// The rows of one cluster.
    pub fn solve(&mut self, cluster: &Cluster) -> Result<Rc<[Row]>, TooWide> {
        if let ([], &[choice]) = (&cluster.items[..], &cluster.choices[..]) {
            let arity = self.contexts.arities[choice as usize];
            let (answers, gate) = (SmallVec::new(), self.circuit.free(choice, arity));
            self.contexts.spend(96);
            return Ok(Rc::new([Row { answers, gate }]));
        }
        let mut items = cluster.items.clone();
        items.sort_unstable();
        items.dedup();
        if let Some(known) = self.solved.get(&items) {
            return known.clone();
        }
        let rows = with_stack(|| self.branch_on_best(&items, &cluster.choices));
        self.contexts.spend(128 + items.len() * size_of::<Item>());
        self.solved.insert(items, rows.clone());
        rows
    }

    fn branch_on_best(&mut self, items: &[Item], choices: &[Choice]) -> Result<Rc<[Row]>, TooWide> {
        let choice = self.best_choice(items, choices);
        let others: Vec<_> = choices.iter().copied().filter(|&c| c != choice).collect();
        let mut merged: Vec<PartialRow> = Vec::new();
        let mut residual = Vec::with_capacity(items.len());
        for branch in 0..self.contexts.arities[choice as usize] {
            residual.clear();
            residual.extend_from_slice(items);
            self.contexts.work(items.len());
            self.restrict(&mut residual, &[(choice, branch)]);
            for row in self.tabulate(&residual, &others)? {
                let gate = self.circuit.take(&[(choice, branch)], row.gate);
                match merged.iter_mut().find(|known| known.0 == row.answers) {
                    Some(known) => known.1.push(gate),
                    None => merged.push((row.answers, Gates::from_slice(&[gate]))),
                }
            }
            if merged.len() > MAX_ROWS {
                return Err(TooWide);
            }
            if self.contexts.status().is_err() {
                break;
            }
        }
        let rows = merged.into_iter().map(|(answers, gates)| Row {
            answers,
            gate: self.circuit.sum(gates),
        });
        Ok(rows.collect())
    }

    fn best_choice(&mut self, items: &[Item], choices: &[Choice]) -> Choice {
        if let [only] = choices {
            return *only;
        }
        let scores = &mut self.slots;
        choices.iter().for_each(|&c| scores[c as usize] = 0);
        for &(role, context) in items {
            let support = self.contexts.support(context);
            let score = match (role, support.len()) {
                (Role::Nogood, 1) => 1 << 20,
                (Role::Nogood, 2) => 8,
                (Role::Nogood, _) => 2,
                _ => 1,
            };
            for &choice in support {
                scores[choice as usize] = scores[choice as usize].saturating_add(score);
            }
        }
        let candidates = choices.iter().rev().copied();
        let is_large = choices.len() > SMALL_CLUSTER;
        let rank = |choice: Choice| self.ranks.get(choice as usize).filter(|_| is_large);
        let best = candidates.max_by_key(|&c| (rank(c), scores[c as usize]));
        best.unwrap_or(0)
    }
}

type PartialRow = (SmallVec<[u32; 8]>, Gates);

fn branch_of(taken: &[Literal], choice: Choice) -> Option<u32> {
    let index = taken.binary_search_by_key(&choice, |literal| literal.0);
    index.ok().map(|index| taken[index].1)
}

fn extend(so_far: &mut PartialRow, row: &Row) {
    so_far.0.extend_from_slice(&row.answers);
    so_far.1.push(row.gate);
}

fn cross(partial: &[PartialRow], rows: &[Row]) -> Vec<PartialRow> {
    let pairs = partial.iter().flat_map(|so_far| {
        rows.iter().map(move |row| {
            let mut longer = so_far.clone();
            extend(&mut longer, row);
            longer
        })
    });
    pairs.collect()
}

fn leader(leaders: &mut [Choice], mut choice: Choice) -> Choice {
    while leaders[choice as usize] != choice {
        leaders[choice as usize] = leaders[leaders[choice as usize] as usize];
        choice = leaders[choice as usize];
    }
    choice
}
