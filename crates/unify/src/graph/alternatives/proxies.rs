//! How the contexts of the alternatives look to an heir: as contexts over the selector and proxies.
//!
//! An heir that could not tell which contexts exclude each other would unify all facts with all.
//! So the valid readings of an alternative are kept in *cells*, which no context so far cuts
//! through. A context that does gets a new proxy, which matters only in the cells that it splits.
//! However the proxies fall, they then name a cell with readings in it.
//!
//! The cells of independent parts would multiply. So an edge has several *partitions*: one for its
//! roots and what is near them, and one for each element, or node that found no room there. An edge
//! with few readings needs only the first.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Meanings, Share};
use crate::context::Signature;
use crate::graph::{Graph, Theory, TypeId};
use crate::{Anchor, Choice, Context};

/// A node gets a partition of its own once its parent's has so many cells in some alternative.
const CROWDED: usize = 128;
/// Past so many, each context gets a proxy that heirs know nothing about.
pub(super) const MAX_CELLS: usize = 256;

index_vec::define_index_type! {
    pub(in crate::graph) struct PartitionId = u32;
}

pub(in crate::graph) type Partitions = IndexVec<PartitionId, Partition>;

pub(in crate::graph) struct Partition {
    of: TypeId,
    anchor: Anchor,
    /// The readings that its cells divide. In others, its contexts mean nothing.
    pub(super) domain: Context,
    /// The same in the alternatives' own choices. `None` stands for all readings.
    inside: Option<Meanings>,
    /// Alternatives share the proxies, so that those which are alike give the same contexts.
    proxies: Vec<Choice>,
    /// The choice that names its cells first: the selector for the roots, and else its first proxy.
    first: Option<Choice>,
    /// By branch, where that has more than one cell.
    cells: FxHashMap<u32, Cells>,
    /// The most cells in any branch.
    most: usize,
}

/// Some readings of an alternative, in its own choices. A cell that was split keeps its place.
#[derive(Clone, Copy)]
struct Cell {
    inside: Context,
    /// The proxy that has split it, and the place of its half without the proxy. The other follows.
    halves: Option<(Choice, u32)>,
}

struct Cells {
    /// The first has all readings.
    all: SmallVec<[Cell; 3]>,
    signature: Signature,
    /// How many of the partition's proxies they use.
    proxies: usize,
    known: FxHashMap<Context, Context>,
}

/// A context that is being sorted into the cells of one alternative.
struct Refinement {
    partition: PartitionId,
    branch: u32,
    context: Context,
    /// The valid readings in it, and those outside it.
    sides: [Context; 2],
    may_split: bool,
    /// Set once it cuts through a cell.
    proxy: Option<Choice>,
}

impl<T: Theory> Graph<T> {
    /// From now on, each context gets a proxy of its own. Cells only help heirs that unify, and
    /// cost much where a type is expanded in full.
    pub fn stop_refining_cells(&mut self) {
        self.refines_cells = false;
    }

    /// A new partition of all readings of a type. The first is for its roots.
    pub(super) fn partition(
        &mut self,
        of: TypeId,
        anchor: Anchor,
        first: Option<Choice>,
    ) -> PartitionId {
        self.contexts.spend(2 * size_of::<Partition>());
        self.partitions.push(Partition {
            of,
            anchor,
            domain: Context::ALWAYS,
            inside: None,
            proxies: Vec::new(),
            first,
            cells: FxHashMap::default(),
            most: 1,
        })
    }

    /// The same for the readings in `domain`, which means `inside`.
    pub(super) fn partition_within(
        &mut self,
        of: TypeId,
        anchor: Anchor,
        domain: Context,
        inside: Meanings,
    ) -> PartitionId {
        let id = self.partition(of, anchor, None);
        self.contexts.spend(size_of_val(&inside[..]));
        self.partitions[id].domain = domain;
        self.partitions[id].inside = Some(inside);
        id
    }

    pub(super) fn is_crowded(&self, id: PartitionId) -> bool {
        let partition = &self.partitions[id];
        !self.alternatives(partition.of).is_small && partition.most >= CROWDED
    }

    /// Whether `meanings` hold wherever their node is `present`. Where that is so in one branch,
    /// they are widened to all of it.
    pub(super) fn widen(
        &mut self,
        of: TypeId,
        meanings: &mut Meanings,
        present: &Meanings,
    ) -> bool {
        let mut others = present.iter();
        for (branch, context) in meanings.iter_mut() {
            if let Some(own) = others.find(|own| own.0 == *branch) {
                let lacking = self.contexts.minus(own.1, *context);
                let part = self.alternatives(of).branches[*branch as usize].of;
                if self.pruned_in(part, lacking).is_never() {
                    *context = Context::ALWAYS;
                }
            }
        }
        meanings.len() == present.len() && meanings.iter().all(|own| own.1 == Context::ALWAYS)
    }

    /// Within the partition's domain, the readings that take one of these branches and lie in its
    /// context.
    pub(super) fn merged_context(&mut self, id: PartitionId, mut meanings: Meanings) -> Context {
        for (branch, context) in meanings.iter_mut().filter(|own| !own.1.is_constant()) {
            *context = self.exported(id, *branch, *context);
        }
        self.by_branch(id, &meanings)
    }

    /// The same for contexts that are exported already.
    fn by_branch(&mut self, id: PartitionId, meanings: &Meanings) -> Context {
        let selector = self.selector(self.partitions[id].of);
        let Some(&(_, first)) = meanings.first() else {
            return Context::NEVER;
        };
        self.contexts.work(meanings.len());
        let all = self.partitions[id].inside.as_ref();
        let all = all.map_or(self.contexts.arity(selector) as usize, |inside| {
            inside.len()
        });
        if meanings.len() == all && meanings.iter().all(|own| own.1 == first) {
            return first;
        }
        self.contexts.selected(selector, meanings)
    }

    /// The cells that have readings in any of these shares, which are in the order of their
    /// branches. It splits none.
    pub(super) fn cells_around(
        &mut self,
        id: PartitionId,
        shares: impl Iterator<Item = Share>,
    ) -> Context {
        let mut meanings = Meanings::new();
        for share in shares {
            let cells = self.cells_around_one(id, share);
            self.include(&mut meanings, share.branch, cells);
        }
        let context = self.by_branch(id, &meanings);
        self.contexts.and(context, self.partitions[id].domain)
    }

    fn cells_around_one(
        &mut self,
        id: PartitionId,
        Share {
            branch, context, ..
        }: Share,
    ) -> Context {
        let Some(cells) = self.partitions[id].cells.remove(&branch) else {
            return Context::ALWAYS;
        };
        let part = self.alternatives(self.partitions[id].of).branches[branch as usize].of;
        let signature = cells.signature | self.contexts.signature(context);
        let valid = self.within(part, |graph| graph.valid_within(signature));
        let context = self.contexts.and(valid, context);
        let around = self.cover(&cells, 0, context);
        self.partitions[id].cells.insert(branch, cells);
        around
    }

    fn cover(&mut self, cells: &Cells, place: u32, context: Context) -> Context {
        let Cell { inside, halves } = cells.all[place as usize];
        match halves {
            _ if !self.contexts.overlap(inside, context) => Context::NEVER,
            None => Context::ALWAYS,
            Some((proxy, first)) => {
                let sides = [first, first + 1].map(|half| self.cover(cells, half, context));
                self.contexts.by_proxy(proxy, sides)
            }
        }
    }

    fn exported(&mut self, id: PartitionId, branch: u32, context: Context) -> Context {
        let partition = &mut self.partitions[id];
        if let Some(&known) = partition
            .cells
            .get(&branch)
            .and_then(|own| own.known.get(&context))
        {
            return known;
        }
        let (of, mut cells) = (partition.of, partition.take_cells(branch, &self.contexts));
        let part = self.alternatives(of).branches[branch as usize].of;
        let outside = self.within(part, |graph| {
            graph.refine(&mut cells, context, (id, branch))
        });
        cells.known.insert(context, outside);
        self.contexts.spend(64);
        let partition = &mut self.partitions[id];
        partition.most = partition.most.max(cells.count());
        partition.cells.insert(branch, cells);
        outside
    }

    /// The cells within `context`, once those that it cuts through are split.
    fn refine(
        &mut self,
        cells: &mut Cells,
        context: Context,
        (partition, branch): (PartitionId, u32),
    ) -> Context {
        let context = self.prune(context);
        if !self.refines_cells && !context.is_constant() {
            let (of, anchor) = (
                self.partitions[partition].of,
                self.partitions[partition].anchor,
            );
            let proxy = self.contexts.proxy(self.selector(of), None, anchor);
            self.contexts.define(proxy, branch, context);
            return self.contexts.branch(proxy, 1);
        }
        let signature = cells.signature | self.contexts.signature(context);
        let valid = self.valid_within(signature);
        let mut refinement = Refinement {
            partition,
            branch,
            context,
            sides: [
                self.contexts.and(valid, context),
                self.contexts.minus(valid, context),
            ],
            may_split: cells.count() < MAX_CELLS,
            proxy: None,
        };
        let outside = self.sort_into(cells, 0, &mut refinement);
        if refinement.may_split && refinement.proxy.is_some() {
            (cells.signature, cells.proxies) = (signature, cells.proxies + 1);
        }
        outside
    }

    fn sort_into(&mut self, cells: &mut Cells, place: u32, refinement: &mut Refinement) -> Context {
        let Cell { inside, halves } = cells.all[place as usize];
        if !self.contexts.overlap(inside, refinement.sides[0]) {
            return Context::NEVER;
        } else if !self.contexts.overlap(inside, refinement.sides[1]) {
            return Context::ALWAYS;
        }
        if let Some((proxy, first)) = halves {
            let sides = [first, first + 1].map(|half| self.sort_into(cells, half, refinement));
            return self.contexts.by_proxy(proxy, sides);
        }
        let proxy = self.proxy_for(refinement, cells.proxies);
        if refinement.may_split {
            cells.all[place as usize].halves = Some((proxy, cells.all.len() as u32));
            let context = refinement.context;
            let halves = [
                self.contexts.minus(inside, context),
                self.contexts.and(inside, context),
            ];
            cells.all.extend(halves.map(|inside| Cell {
                inside,
                halves: None,
            }));
            self.contexts.spend(3 * size_of::<Cell>());
        }
        self.contexts.branch(proxy, 1)
    }

    /// The proxy that stands for the context. If the cells are split by it, it is the partition's
    /// one with this number.
    fn proxy_for(&mut self, refinement: &mut Refinement, number: usize) -> Choice {
        if let Some(known) = refinement.proxy {
            return known;
        }
        let selector = self.selector(self.partitions[refinement.partition].of);
        let partition = &mut self.partitions[refinement.partition];
        if refinement.may_split && number == partition.proxies.len() {
            let proxy = self
                .contexts
                .proxy(selector, partition.first, partition.anchor);
            partition.first = partition.first.or(Some(proxy));
            partition.proxies.push(proxy);
        }
        let proxy = match refinement.may_split {
            true => partition.proxies[number],
            false => self.contexts.proxy(selector, None, partition.anchor),
        };
        self.contexts
            .define(proxy, refinement.branch, refinement.context);
        *refinement.proxy.insert(proxy)
    }
}

impl Cells {
    fn count(&self) -> usize {
        self.all.len().div_ceil(2)
    }
}

impl Partition {
    fn take_cells(&mut self, branch: u32, contexts: &crate::Contexts) -> Cells {
        self.cells.remove(&branch).unwrap_or_else(|| {
            let mut meanings = self.inside.iter().flatten();
            let inside = meanings
                .find(|own| own.0 == branch)
                .map_or(Context::ALWAYS, |own| own.1);
            Cells {
                all: SmallVec::from_slice(&[Cell {
                    inside,
                    halves: None,
                }]),
                signature: contexts.signature(inside),
                proxies: 0,
                known: FxHashMap::default(),
            }
        })
    }
}
