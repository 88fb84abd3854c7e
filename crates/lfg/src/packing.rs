//! All readings of a forest: its types, and the search through them.

mod assembly;
mod export;
mod extract;

use index_vec::IndexVec;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use zweig_unify::{
    Budget, Circuit, EdgeId, FactorId, Forest, GateId, Item, Join, JoinId, LimitHit, LinkId,
    Origin, OriginId, Role, Search, Symbol, TypeId, Weight,
};

pub use assembly::{Derivation, Use};

use crate::Packer;
use crate::packer::{Combination, CombinationId, Index, Recipe};
use crate::theory::Graph;

/// All work that went into a packing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Work {
    /// How often schemata were unified with their parts.
    pub unifications: usize,
    /// The nodes of all types.
    pub own_nodes: usize,
    /// The nodes of parts that were read where they are, without a copy.
    pub shared_nodes: usize,
    /// The nogoods of all types.
    pub nogoods: usize,
    /// The distinct clusters that the search solved.
    pub clusters: usize,
    /// The steps of unification and search.
    pub steps: usize,
}

/// The readings of a forest, packed.
pub struct Packing {
    graph: Graph,
    forest: Forest,
    combinations: IndexVec<CombinationId, Combination>,
    recipes: IndexVec<JoinId, Recipe>,
    numbers: IndexVec<LinkId, Option<u32>>,
    index: Option<Index>,
    /// By factor, the mark's name.
    marks: IndexVec<FactorId, Symbol>,
    circuit: Circuit,
    /// The edge of the whole sentence, its type, and the gate of its readings.
    root: Option<(EdgeId, TypeId, GateId)>,
    total: Weight,
    infinite: Option<Origin>,
    work: Work,
}

impl Packing {
    pub(crate) fn new(packer: Packer, root: Option<EdgeId>) -> Result<Self, LimitHit> {
        let root = root.map(|edge| (edge, packer.edge_types[edge]));
        let mut packing = Self {
            graph: packer.graph,
            forest: packer.forest,
            combinations: packer.combinations,
            recipes: packer.recipes,
            numbers: packer.numbers,
            index: packer.index,
            marks: IndexVec::new(),
            circuit: Circuit::default(),
            root: None,
            total: Weight::default(),
            infinite: None,
            work: Work::default(),
        };
        if let Some((edge, of)) = root {
            packing.graph.settle();
            packing.fill_joins();
            let gate;
            (packing.circuit, gate) = packing.search(edge)?;
            packing.root = gate.map(|gate| (edge, of, gate));
            packing.total = gate
                .map(|own| packing.circuit.weight(own).clone())
                .unwrap_or_default();
            packing.infinite = packing.find_infinity(edge)?;
        }
        packing.measure(packer.unifications);
        Ok(packing)
    }

    fn own_type(&self, recipe: Recipe) -> Option<TypeId> {
        self.combinations[recipe.combination?].own
    }

    fn fill_joins(&mut self) {
        let mut known = FxHashMap::<TypeId, Vec<Item>>::default();
        for id in self.recipes.indices() {
            let (recipe, mut join) = (self.recipes[id], Join::default());
            if let Some(own) = self.own_type(recipe) {
                join.choices.clone_from(&self.graph.types()[own].choices);
                join.items
                    .clone_from(known.entry(own).or_insert_with(|| self.items_of(own)));
            }
            if let Some((of, branch)) = recipe.selected {
                join.selected = Some((self.graph.selector(of), branch));
                let settled = self.graph.nogoods_of_branch(of, branch).iter();
                join.items.extend(settled.map(|&own| (Role::Nogood, own)));
            }
            self.graph.contexts.spend(2 * size_of_val(&join.items[..]));
            self.forest.joins.push(join);
        }
    }

    fn items_of(&mut self, of: TypeId) -> Vec<Item> {
        let mut items = self.graph.nogood_items(of);
        for &(context, mark) in &self.graph.types()[of].marks {
            self.marks.push(mark.name);
            let factor = self.forest.factors.push(Weight::mark(mark.rank, mark.cost));
            items.push((Role::Factor(factor), context));
        }
        items
    }

    fn search(&mut self, root: EdgeId) -> Result<(Circuit, Option<GateId>), LimitHit> {
        let mut search = Search::new(&mut self.graph.contexts, &self.forest);
        let gate = search.count_edge(root);
        self.work.clusters += search.cluster_count();
        let circuit = search.circuit;
        self.graph.contexts.status().map(|()| (circuit, gate))
    }

    /// Where copying was given up, the count is only right if no reading lies there.
    fn find_infinity(&mut self, root: EdgeId) -> Result<Option<Origin>, LimitHit> {
        let mut endless = std::mem::take(&mut self.graph.theory.copies.endless);
        let origins = &self.graph.theory.origins;
        let place = |origin: OriginId| (origins[origin].origin.file, origins[origin].origin.start);
        endless.sort_by_key(|own| place(own.2));
        let groups: Vec<_> = endless
            .chunk_by(|left, right| place(left.2) == place(right.2))
            .collect();
        for group in groups {
            let mut contexts = FxHashMap::<TypeId, Vec<Item>>::default();
            for &(of, context, _) in group {
                contexts
                    .entry(of)
                    .or_default()
                    .push((Role::Nogood, context));
            }
            for id in self.recipes.indices() {
                let own = self
                    .own_type(self.recipes[id])
                    .and_then(|own| contexts.get(&own));
                self.forest.joins[id]
                    .items
                    .extend(own.into_iter().flatten());
            }
            let (circuit, gate) = self.search(root)?;
            let left = gate.map_or(&BigUint::ZERO, |own| circuit.weight(own).total());
            if left != self.total.total() {
                let source = &self.graph.theory.origins[group[0].2];
                return Ok(Some(source.origin.clone()));
            }
        }
        Ok(None)
    }

    fn measure(&mut self, unifications: usize) {
        let (graph, work) = (&self.graph, self.graph.work());
        self.work = Work {
            unifications,
            own_nodes: graph.node_count(),
            shared_nodes: work.nodes_shared.saturating_sub(work.nodes_copied),
            nogoods: graph.types().iter().map(|own| own.nogoods.len()).sum(),
            steps: graph.contexts.steps(),
            ..self.work
        };
    }

    /// All readings of the sentence.
    pub fn total(&self) -> &Weight {
        &self.total
    }

    /// A subsumption or membership that makes an infinite structure in some reading. Such readings
    /// were cut short, so the total may be too high.
    pub fn infinite(&self) -> Option<&Origin> {
        self.infinite.as_ref()
    }

    /// The work that it took.
    pub fn work(&self) -> Work {
        self.work
    }

    /// Roughly the memory that it took.
    pub fn bytes(&self) -> usize {
        self.graph.contexts.bytes()
    }

    /// The caller's number for each alternative that was unified, with the nodes that the
    /// resulting type holds itself.
    pub fn own_nodes(&self) -> impl Iterator<Item = (usize, usize)> {
        let links = self.forest.links.iter().zip(&self.numbers);
        links.filter_map(|(link, number)| {
            let own = self.own_type(self.recipes[link.join])?;
            Some(((*number)? as usize, self.graph.types()[own].nodes.len()))
        })
    }

    /// For each of the caller's `alternatives`, the readings in each of its scopes. One that no
    /// reading uses has none.
    pub fn usage(
        &self,
        alternatives: usize,
        budget: &Budget,
    ) -> Result<Vec<Vec<BigUint>>, LimitHit> {
        let mut usage = vec![Vec::new(); alternatives];
        let Some((.., gate)) = self.root else {
            return Ok(usage);
        };
        let mut bytes = size_of_val(&usage[..]);
        let tally = self.circuit.tally(gate, &budget.holding(bytes))?;
        let taken = |choice, branch| {
            tally
                .branches
                .get(&(choice, branch))
                .cloned()
                .unwrap_or_default()
        };
        for (link, readings) in tally.links.into_iter_enumerated() {
            let Some(number) = self.numbers[link].filter(|_| readings != BigUint::ZERO) else {
                continue;
            };
            let size = 64 + readings.bits() as usize / 4;
            let counts = match self.recipes[self.forest.links[link].join].combination {
                Some(own) => self.combinations[own].scopes.tally(readings, taken),
                None => vec![readings],
            };
            bytes += size * counts.len();
            budget.check(bytes)?;
            let sums: &mut Vec<BigUint> = &mut usage[number as usize];
            sums.resize(counts.len(), BigUint::ZERO);
            sums.iter_mut()
                .zip(counts)
                .for_each(|(sum, count)| *sum += count);
        }
        Ok(usage)
    }
}
