//! Builds one reading from the root down, by doing each of its combinations again.

use super::join::Join;
use super::projection::{Layout, Projection, Selection};
use super::{Combination, Outlook};
use crate::context::Context;
use crate::graph::{Embedded, Fact, Flow, Graph, NodeId, Penalty};
use crate::{Budget, LimitHit, Rank, Structure, Symbol, ValueId};

/// One reading of an interface, with its nodes in the [`Assembly`]. The default is the root's.
#[derive(Clone, Debug, Default)]
pub struct Pick {
    branches: Vec<u32>,
    nodes: Vec<NodeId>,
}

/// The feature structure of one reading, while it is put together.
pub struct Assembly<'a> {
    outlook: &'a Outlook,
    graph: Graph<'a>,
    marks: Vec<Symbol>,
}

impl<'a> Assembly<'a> {
    /// An empty assembly, for combinations that were made with this outlook.
    pub fn new(outlook: &'a Outlook, budget: &Budget) -> Self {
        Self {
            outlook,
            graph: Graph::new(&outlook.signature, &outlook.needs, *budget),
            marks: Vec::new(),
        }
    }

    /// Adds the way number `rank` in which `pick` of an outcome arises.
    /// Gives the picks of the rule so far and of the daughter.
    pub fn add(
        &mut self,
        combination: &Combination,
        outcome: usize,
        pick: &Pick,
        rank: Rank,
    ) -> Result<[Pick; 2], LimitHit> {
        let budget = self.graph.contexts.budget();
        let mut join = Join::again(combination, self.outlook, &budget)?;
        let projection = Projection::new(&mut join)?;
        let selection = &projection.selections[outcome];
        let (_, layout) = projection.body(&join, selection)?;
        let mut branches = vec![0; join.graph.reached.len()];
        choose(&projection, selection, &layout, pick, rank, &mut branches);
        let nodes = self.copy(&mut join, &branches)?;
        for (node, number) in join.view.nodes.iter().zip(&layout.nodes) {
            for &(source, context) in &node.sources {
                if let (Some(number), true) =
                    (number, join.graph.contexts.holds(context, &branches))
                {
                    let (below, above) = (nodes[source.index()], pick.nodes[number.index()]);
                    self.graph.equate(below, above, Context::ALWAYS);
                }
            }
        }
        let part = |part: &Embedded| Pick {
            branches: branches[part.choices.start as usize..part.choices.end as usize].to_vec(),
            nodes: nodes[part.nodes.start as usize..part.nodes.end as usize].to_vec(),
        };
        Ok([part(&join.before), part(&join.daughter)])
    }

    /// Copies what holds in one reading of the join. Gives the copy of each of its nodes.
    fn copy(&mut self, join: &mut Join<'_>, branches: &[u32]) -> Result<Vec<NodeId>, LimitHit> {
        let from = &mut join.graph;
        from.expand_all(|_| true);
        from.contexts.status()?;
        let fresh: Vec<_> = from.node_ids().map(|_| self.graph.node()).collect();
        let nodes: Vec<_> = from
            .node_ids()
            .map(|node| fresh[from.find(node).index()])
            .collect();
        for (node, &copy) in from.nodes.iter().zip(&nodes) {
            for entry in node
                .entries
                .iter()
                .filter(|e| from.contexts.holds(e.context, branches))
            {
                let target = entry
                    .fact
                    .target()
                    .map_or(copy, |target| nodes[target.index()]);
                match entry.fact.with_target(target) {
                    Fact::Equal(other) => self.graph.equate(copy, other, Context::ALWAYS),
                    // Each combination numbers its own tokens, and all clashes are behind us.
                    Fact::Unique(_) => self.graph.add(copy, Fact::Unique(0), Context::ALWAYS, 0),
                    fact if shapes_the_result(fact) => {
                        self.graph.add(copy, fact, Context::ALWAYS, 0)
                    }
                    _ => {}
                }
            }
        }
        for &(context, penalty) in &from.penalties {
            if let (Penalty::Mark { name, .. }, true) =
                (penalty, from.contexts.holds(context, branches))
            {
                self.marks.extend(name);
            }
        }
        Ok(nodes)
    }

    /// The structure, the f-structure of each pick in it, and the sorted optimality marks.
    pub fn finish(
        mut self,
        picks: &[Pick],
    ) -> Result<(Structure, Vec<ValueId>, Vec<Symbol>), LimitHit> {
        self.graph.propagate()?;
        debug_assert!(!self.graph.is_dead(), "a counted reading has no clash");
        let roots: Vec<_> = picks.iter().map(|pick| pick.nodes[0]).collect();
        let (structure, values) = self.graph.extract(&roots)?;
        self.marks.sort_unstable();
        Ok((structure, values, self.marks))
    }
}

fn shapes_the_result(fact: Fact) -> bool {
    matches!(
        fact,
        Fact::Feature(..)
            | Fact::Defined
            | Fact::Complex
            | Fact::Value(_)
            | Fact::Shared
            | Fact::Form
            | Fact::Excludes(_)
            | Fact::Member(_)
            | Fact::Flows(Flow::Subsumption, _)
            | Fact::Restricted(..)
    )
}

/// Writes the branches of the join's choices that lie behind a pick.
fn choose(
    projection: &Projection,
    selection: &Selection,
    layout: &Layout,
    pick: &Pick,
    rank: Rank,
    branches: &mut [u32],
) {
    let mut gates = Vec::new();
    for (index, group) in projection.groups.iter().enumerate() {
        let picked =
            layout.choices[index].map_or(&[0][..], |first| &pick.branches[first as usize..]);
        if group.rows.is_some() {
            gates.extend(projection.gates(selection, index).nth(picked[0] as usize));
        } else {
            for (&choice, &branch) in group.cluster.choices.iter().zip(picked) {
                branches[choice as usize] = branch;
            }
        }
    }
    let weights: Vec<_> = gates
        .iter()
        .map(|&gate| projection.circuit.weight(gate))
        .collect();
    for (&gate, rank) in gates.iter().zip(rank.split_all(&weights)) {
        projection.circuit.select(gate, rank, branches);
    }
}
