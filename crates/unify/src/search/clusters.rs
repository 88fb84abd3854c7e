//! Takes the forced branches, and splits what is left into clusters.

use smallvec::SmallVec;

use super::{Cluster, ClusterId, Gates, Item, Literal, Role, Search};
use crate::forest::EdgeId;
use crate::{Choice, Context};

/// Positions in a list of edges.
pub(super) type Members = SmallVec<[u32; 2]>;

/// A problem as a product.
pub(super) struct Split {
    /// The factors that needed no search.
    pub settled: Gates,
    pub clusters: SmallVec<[(ClusterId, Members); 2]>,
}

/// A number for each choice of the problem at hand.
pub(super) struct Scratch {
    slots: Vec<(u32, u32)>,
    round: u32,
}

impl Scratch {
    pub fn new(choices: usize) -> Self {
        let slots = vec![(0, 0); choices];
        Self { slots, round: 0 }
    }

    /// Gives each of these choices its position, and the others none.
    pub fn number(&mut self, choices: &[Choice]) {
        self.round += 1;
        for (position, choice) in (0..).zip(choices) {
            self.slots[choice.index()] = (self.round, position);
        }
    }

    #[inline]
    pub fn position(&self, choice: Choice) -> Option<usize> {
        let (round, position) = self.slots[choice.index()];
        (round == self.round).then_some(position as usize)
    }
}

/// A partition of the open choices and then the edges, by their positions.
struct Partition(SmallVec<[u32; 32]>);

impl Partition {
    fn leader(&mut self, mut at: usize) -> usize {
        while self.0[at] as usize != at {
            self.0[at] = self.0[self.0[at] as usize];
            at = self.0[at] as usize;
        }
        at
    }

    /// The first member leads.
    fn tie(&mut self, first: &mut Option<usize>, other: usize) {
        let other = self.leader(other);
        let own = first.map_or(other, |first| self.leader(first));
        self.0[own.max(other)] = own.min(other) as u32;
        *first = Some(own.min(other));
    }
}

impl Search<'_> {
    /// `None` if the forced branches lead to a nogood.
    pub(super) fn split(
        &mut self,
        mut items: Vec<Item>,
        mut choices: Vec<Choice>,
        edges: &[EdgeId],
    ) -> Option<Split> {
        let mut split = Split {
            settled: Gates::new(),
            clusters: SmallVec::new(),
        };
        let groups = loop {
            for (choice, branch) in self.take_forced(&mut items, &mut choices)? {
                let gate = self.circuit.branches(choice, &[branch]);
                split.settled.push(self.charge(gate));
            }
            if !edges.is_empty() && !self.unite(&mut items) {
                return None;
            }
            match self.clusters(&items, &choices, edges) {
                Ok(groups) => break groups,
                Err(absent) => self.restrict(&mut items, &[(absent, 0)]),
            }
        };
        for &(role, context) in &items {
            if let (Role::Factor(factor), Context::ALWAYS) = (role, context) {
                let gate = self.circuit.factor(factor, &self.forest.factors[factor]);
                split.settled.push(self.charge(gate));
            }
        }
        for (mut cluster, members) in groups {
            if let ([], &[choice], []) = (&cluster.items[..], &cluster.choices[..], &members[..]) {
                let all = SmallVec::<[u32; 8]>::from_iter(0..self.contexts.arity(choice));
                let gate = self.circuit.branches(choice, &all);
                split.settled.push(self.charge(gate));
                continue;
            }
            cluster.items.sort_unstable();
            cluster.items.dedup();
            let bytes = 128 + size_of_val(&cluster.items[..]) + size_of_val(&cluster.choices[..]);
            let (index, is_new) = self.clusters.insert_full(cluster);
            self.contexts.spend(usize::from(is_new) * bytes);
            split.clusters.push((ClusterId::new(index), members));
        }
        Some(split)
    }

    /// Unites the nogoods about the same cells of an edge. Equal demands then have one form, and a
    /// demand that no cell meets is seen at once. Tells whether any reading is left.
    fn unite(&mut self, items: &mut Vec<Item>) -> bool {
        let mut unions = SmallVec::<[(Choice, Context); 4]>::new();
        items.retain(|&(role, context)| {
            let cells = (role == Role::Nogood)
                .then(|| self.contexts.cells_of(context))
                .flatten();
            match cells.map(|cells| (cells, unions.iter().position(|own| own.0 == cells))) {
                Some((_, Some(place))) => {
                    unions[place].1 = self.contexts.or(unions[place].1, context)
                }
                Some((cells, None)) => unions.push((cells, context)),
                None => {}
            }
            cells.is_none()
        });
        items.extend(unions.iter().map(|own| (Role::Nogood, own.1)));
        unions.iter().all(|own| own.1 != Context::ALWAYS)
    }

    /// Splits the items that are not constant. A choice or edge in no item is a cluster of its own.
    ///
    /// A choice that is neither open nor within an edge is one of an alternative that the reading
    /// does not use. It is given back, to be held at branch 0.
    pub(crate) fn clusters(
        &mut self,
        items: &[Item],
        choices: &[Choice],
        edges: &[EdgeId],
    ) -> Result<SmallVec<[(Cluster, Members); 3]>, Choice> {
        self.scratch.number(choices);
        let size = choices.len() + edges.len();
        let mut partition = Partition((0..size as u32).collect());
        let mut homes = SmallVec::<[Option<usize>; 32]>::new();
        for &(_, context) in items {
            homes.push(self.tie(context, choices.len(), edges, &mut partition)?);
        }
        let mut groups = SmallVec::<[(Cluster, Members); 3]>::new();
        let mut numbers = SmallVec::<[usize; 32]>::from_elem(0, size);
        for position in 0..size {
            let leader = partition.leader(position);
            if leader == position {
                numbers[position] = groups.len();
                groups.push(Default::default());
            }
            let group = &mut groups[numbers[leader]];
            match choices.get(position) {
                Some(&choice) => group.0.choices.push(choice),
                None => group.1.push((position - choices.len()) as u32),
            }
        }
        for (&item, home) in items.iter().zip(homes) {
            if let Some(home) = home {
                groups[numbers[partition.leader(home)]].0.items.push(item);
            }
        }
        Ok(groups)
    }

    /// How many groups of open choices hang together only through the edges.
    pub(super) fn groups(&mut self, cluster: &Cluster) -> usize {
        self.scratch.number(&cluster.choices);
        let mut partition = Partition((0..cluster.choices.len() as u32).collect());
        for &(_, context) in &cluster.items {
            let (support, mut first) = (self.contexts.support(context).iter(), None);
            for position in support.filter_map(|&own| self.scratch.position(own)) {
                partition.tie(&mut first, position);
            }
        }
        (0..cluster.choices.len())
            .filter(|&own| partition.leader(own) == own)
            .count()
    }

    /// Ties together the open choices and the edges that `context` depends on. Gives one of them.
    #[inline]
    fn tie(
        &mut self,
        context: Context,
        open: usize,
        edges: &[EdgeId],
        partition: &mut Partition,
    ) -> Result<Option<usize>, Choice> {
        let (mut first, width) = (None, self.contexts.support(context).len());
        self.contexts.work(width);
        for &choice in self.contexts.known_support(context) {
            if let Some(position) = self.scratch.position(choice) {
                partition.tie(&mut first, position);
                continue;
            }
            let (anchor, mut is_covered) = (self.contexts.anchor(choice), false);
            for (position, &edge) in (open..).zip(edges) {
                if self.forest.edges[edge].span.contains(&anchor) {
                    partition.tie(&mut first, position);
                    is_covered = true;
                }
            }
            if !is_covered {
                return Err(choice);
            }
        }
        Ok(first)
    }

    /// Takes branches for as long as some are forced. `None` if that leads to a nogood.
    pub(super) fn take_forced(
        &mut self,
        items: &mut Vec<Item>,
        choices: &mut Vec<Choice>,
    ) -> Option<SmallVec<[Literal; 4]>> {
        let mut taken = SmallVec::new();
        loop {
            self.contexts.work(items.len() + choices.len());
            if items.contains(&(Role::Nogood, Context::ALWAYS)) || self.contexts.status().is_err() {
                return None;
            }
            let nogoods = items.iter().filter(|own| own.0 == Role::Nogood);
            let mut forced = self.contexts.forced_by_units(nogoods.map(|own| own.1))?;
            forced.retain(|own| choices.binary_search(&own.0).is_ok());
            if forced.is_empty() {
                return Some(taken);
            }
            self.restrict(items, &forced);
            choices.retain(|choice| forced.binary_search_by_key(choice, |own| own.0).is_err());
            taken.extend(forced);
        }
    }

    /// Keeps what is left of the items once these branches, in order, are taken.
    pub(super) fn restrict(&mut self, items: &mut Vec<Item>, taken: &[Literal]) {
        items.retain_mut(|(_, context)| {
            *context = self.contexts.restrict_all(*context, taken);
            !context.is_never()
        });
    }
}
