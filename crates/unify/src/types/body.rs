//! The flat form of a type's own part.

use rustc_hash::FxHashMap;

use crate::context::{Context, Mapped, Test};
use crate::graph::{Fact, Graph, NodeId, Penalty, Waiting};

/// Choices, nogoods and own nodes. Its contexts refer to its own tests.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Body {
    pub arities: Vec<u32>,
    pub reached: Vec<Context>,
    pub tests: Vec<Test>,
    pub nogoods: Vec<Context>,
    pub penalties: Vec<(Context, Penalty)>,
    /// Where each node's facts end.
    pub ends: Vec<u32>,
    pub facts: Vec<(Fact, Context)>,
    pub waiting: Vec<Waiting>,
    pub tokens: u32,
}

impl Body {
    pub fn of_graph(mut graph: Graph<'_>) -> Self {
        let mut body = Self::default();
        for node in &graph.nodes {
            body.facts.extend(node.entries.iter().map(|entry| {
                let target = entry.fact.target().map(|target| graph.find(target));
                let fact = target.map_or(entry.fact, |target| entry.fact.with_target(target));
                (fact, entry.context)
            }));
            body.ends.push(body.facts.len() as u32);
        }
        graph.nogoods.sort_unstable();
        graph.nogoods.dedup();
        Self {
            tokens: graph.tokens(0).end,
            arities: graph.contexts.arities,
            reached: graph.reached,
            tests: graph.contexts.tests,
            nogoods: graph.nogoods,
            ..body
        }
    }

    pub fn node_count(&self) -> usize {
        self.ends.len()
    }

    pub fn facts_of(&self, node: NodeId) -> &[(Fact, Context)] {
        let start = node
            .index()
            .checked_sub(1)
            .map_or(0, |before| self.ends[before]);
        &self.facts[start as usize..self.ends[node.index()] as usize]
    }

    /// Roughly the memory that it holds.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.facts[..]) + size_of_val(&self.tests[..])
    }

    /// Gives an empty graph these choices and nogoods, under the same numbers.
    pub fn restore_choices(&self, graph: &mut Graph<'_>) -> Vec<Mapped> {
        let choose = |&arity| Mapped::Choice(graph.contexts.choice(arity));
        let mapping: Vec<_> = self.arities.iter().map(choose).collect();
        let mut known = FxHashMap::default();
        let mut import = |&own| {
            graph
                .contexts
                .import(&self.tests, own, &mapping, &mut known)
        };
        graph.reached = self.reached.iter().map(&mut import).collect();
        graph.nogoods = self.nogoods.iter().map(&mut import).collect();
        mapping
    }
}
