//! Immutable types: own nodes, instantiations of other types, choices and nogoods.

mod body;
mod listing;
mod solution;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::Zero;
use rustc_hash::FxHashMap;

pub(crate) use body::Body;
pub use listing::OwnConstraint;
use solution::Solution;

use crate::context::Mapped;
use crate::graph::{Instances, Original, Terms};
use crate::search::{self, Literal};
use crate::{
    Bindings, Budget, Context, Description, Forest, Graph, LimitHit, NodeId, OriginId, Rank,
    Search, Site, Sorts, Structure, with_stack,
};

/// [`Type::for_heirs`] searches no cluster with more choices.
const MAX_SEARCHED_FOR_HEIRS: usize = 32;

/// An immutable feature structure with its disjunctions and nogoods.
///
/// Other types inherit it through [`Constraint::Inherit`](crate::Constraint::Inherit). They copy
/// only the nodes that they touch.
#[derive(Debug)]
pub struct Type {
    pub(crate) body: Body,
    pub(crate) root: NodeId,
    pub(crate) instances: Instances,
    /// The nodes that are still virtual copies.
    pub(crate) virtual_nodes: FxHashMap<NodeId, Original>,
    description: Description,
    solution: Solution,
    work: usize,
}

/// Some disjunctions, each with one of its branches. Both are numbered from 0: a description's
/// own disjunctions come first, then the relevant ones of each type that it inherits.
pub type Cube = Vec<(usize, usize)>;

impl Type {
    /// Unifies the description, whose one parameter is the root, and searches its nogoods.
    pub fn new(
        description: &Description,
        sorts: &Sorts,
        budget: &Budget,
    ) -> Result<Self, LimitHit> {
        Self::unify(description, sorts, budget, usize::MAX)
    }

    /// The same for a type that is only inherited. Its large clusters are left unsearched: a
    /// grammar can be hard to count, and yet easy once an heir adds a sentence.
    pub fn for_heirs(
        description: &Description,
        sorts: &Sorts,
        budget: &Budget,
    ) -> Result<Self, LimitHit> {
        Self::unify(description, sorts, budget, MAX_SEARCHED_FOR_HEIRS)
    }

    fn unify(
        description: &Description,
        sorts: &Sorts,
        budget: &Budget,
        largest_cluster: usize,
    ) -> Result<Self, LimitHit> {
        let mut graph = Graph::new(Terms(sorts), *budget);
        let (root, scopes) = (
            graph.node(),
            graph.scopes(description, None, Context::ALWAYS),
        );
        let mut bindings = Bindings::new(description, &[Some(root)], Context::ALWAYS);
        for statement in description.statements() {
            let (context, origin) = (scopes.context(statement.scope), OriginId::UNKNOWN);
            graph.contexts.status()?;
            if !context.is_never() {
                graph.require(
                    &statement.constraint,
                    &mut bindings,
                    Site { context, origin },
                );
            }
        }
        graph.propagate()?;
        graph.check_inequalities();
        let solution = Solution::find(&mut graph, largest_cluster);
        graph.contexts.status()?;
        Ok(Self::freeze(graph, root, description, solution))
    }

    fn freeze(
        mut graph: Graph<Terms<'_>>,
        root: NodeId,
        description: &Description,
        solution: Solution,
    ) -> Self {
        let mut instances = std::mem::take(&mut graph.instances);
        (instances.nodes.values_mut()).for_each(|node| *node = graph.find(*node));
        let nodes = graph.nodes.indices();
        let virtual_nodes = nodes
            .filter_map(|id| Some((id, graph.original(id)?)))
            .collect();
        let (root, work) = (graph.find(root), graph.contexts.steps());
        let body = Body::of_graph(graph);
        Self {
            body,
            root,
            instances,
            virtual_nodes,
            description: description.clone(),
            solution,
            work,
        }
    }

    /// The branch that all readings take in this disjunction, which makes it irrelevant.
    pub fn only_branch(&self, choice: usize) -> Option<u32> {
        self.solution.only_branches.get(choice).copied().flatten()
    }

    /// What it was made from.
    pub fn description(&self) -> &Description {
        &self.description
    }

    /// The exact number of readings. `None` if [`Type::for_heirs`] left a cluster unsearched.
    pub fn count(&self) -> Option<BigUint> {
        let Solution {
            circuit, readings, ..
        } = &self.solution;
        let count =
            readings.map_or_else(BigUint::zero, |gate| circuit.weight(gate).total().clone());
        (!self.solution.is_partial).then_some(count)
    }

    /// Reading `index`, from 0, with its root at `ValueId(0)`. `None` past the last, or if the
    /// readings are not counted.
    pub fn reading(
        self: &Arc<Self>,
        index: &BigUint,
        sorts: &Sorts,
        budget: &Budget,
    ) -> Result<Option<Structure>, LimitHit> {
        let Solution {
            circuit, readings, ..
        } = &self.solution;
        let ranked =
            readings.and_then(|gate| Some((gate, Rank::new(circuit.weight(gate), index)?)));
        let Some((gate, rank)) = ranked.filter(|_| !self.solution.is_partial) else {
            return Ok(None);
        };
        let mut mapping = index_vec::index_vec![Mapped::Fixed(0); self.body.arities.len()];
        for (choice, branch) in circuit.select(gate, rank).branches {
            mapping[choice] = Mapped::Fixed(branch);
        }
        let mut graph = Graph::new(Terms(sorts), *budget);
        let (_, root) = graph.instantiate(self, mapping, Context::ALWAYS);
        graph.extract(root).map(Some)
    }

    /// The nodes that it holds itself. All others are shared with the types it inherits.
    pub fn own_nodes(&self) -> usize {
        self.body.node_count()
    }

    /// Its own nodes, facts, context tests and nogoods together.
    pub fn size(&self) -> usize {
        let Body {
            facts,
            tests,
            nogoods,
            ..
        } = &self.body;
        self.own_nodes() + facts.len() + tests.len() + nogoods.len()
    }

    /// The steps that unification and search took to make it. They are the same in every run.
    pub fn work(&self) -> usize {
        self.work
    }

    /// The number of branches of each disjunction.
    pub fn arities(&self) -> &[u32] {
        &self.body.arities.raw
    }

    /// How many disjunctions heirs inherit: those on which its readings differ.
    pub fn relevant_disjunctions(&self) -> usize {
        let only_branches = self.solution.only_branches.iter();
        only_branches.filter(|only| only.is_none()).count()
    }

    /// How many nogoods it has found or inherited. One may cover several [`Cube`].
    pub fn nogood_count(&self) -> usize {
        self.body.nogoods.len()
    }

    /// The groups of disjunctions that nogoods or nesting tie together, once the forced
    /// branches are taken.
    pub fn clusters(&self) -> &[Vec<usize>] {
        &self.solution.clusters
    }

    /// The contexts in which unification met a clash.
    pub fn nogoods(&self, budget: &Budget) -> Result<Vec<Cube>, LimitHit> {
        self.list(budget, |graph, reached| {
            let nogoods = graph.types[graph.current()].nogoods.iter();
            let cubes = |&nogood| search::cubes(&mut graph.contexts, reached, nogood);
            nogoods.flat_map(cubes).collect()
        })
    }

    /// The most general contexts that hold no reading. There may be exponentially many.
    pub fn border(&self, budget: &Budget) -> Result<Vec<Cube>, LimitHit> {
        if self.solution.readings.is_none() {
            return Ok(vec![Vec::new()]);
        }
        self.list(budget, |graph, reached| {
            let (items, forest) = (graph.nogood_items(graph.current()), Forest::default());
            let mut search = Search::new(&mut graph.contexts, &forest);
            let (items, choices) = (search.in_parts(&items), self.body.arities.indices());
            let clusters = search.clusters(&items, &Vec::from_iter(choices), &[]);
            let border = |own: (_, _)| search::border(&mut graph.contexts, reached, &own.0);
            clusters.into_iter().flatten().flat_map(border).collect()
        })
    }

    fn list(
        &self,
        budget: &Budget,
        find: impl FnOnce(&mut Graph<Terms<'_>>, &[Context]) -> Vec<Vec<Literal>>,
    ) -> Result<Vec<Cube>, LimitHit> {
        let sorts = Sorts::default();
        let mut graph = Graph::new(Terms(&sorts), *budget);
        let (_, reached) = self.body.restore_choices(&mut graph);
        let mut found = find(&mut graph, &reached);
        graph.contexts.status()?;
        found.sort_unstable();
        found.dedup();
        let widen = |(choice, branch): Literal| (choice.index(), branch as usize);
        Ok((found
            .into_iter()
            .map(|c| c.into_iter().map(widen).collect()))
        .collect())
    }
}

impl Drop for Type {
    fn drop(&mut self) {
        // A line of inheritance can be longer than the stack is deep.
        with_stack(|| {
            self.instances = Instances::default();
            self.description = Description::new(0);
        });
    }
}
