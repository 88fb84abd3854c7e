//! The flat form of a named type's own part.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::context::{Mapped, Test};
use crate::graph::{Nothing, Terms};
use crate::{Anchor, Choice, Context, Fact, Graph, NodeId};

/// Choices, nogoods and own nodes. Its contexts refer to its own tests.
#[derive(Debug, Default)]
pub(crate) struct Body {
    pub arities: IndexVec<Choice, u32>,
    pub reached: IndexVec<Choice, Context>,
    pub tests: Vec<Test>,
    pub nogoods: Vec<Context>,
    /// Where each node's facts end.
    ends: Vec<u32>,
    pub facts: Vec<(Fact<Nothing>, Context)>,
    pub tokens: u32,
}

impl Body {
    pub fn of_graph(mut graph: Graph<Terms<'_>>) -> Self {
        let mut body = Self::default();
        for node in graph.nodes.indices() {
            let entries = std::mem::take(&mut graph.nodes[node].entries);
            if graph.find(node) == node {
                body.facts.extend(entries.iter().map(|entry| {
                    let target = entry.fact.target().map_or(node, |own| graph.find(own));
                    (entry.fact.with_target(target), entry.context)
                }));
            }
            body.ends.push(body.facts.len() as u32);
        }
        let own = &graph.types[graph.current()];
        let choices = || own.choices.iter().copied();
        body.nogoods.clone_from(&own.nogoods);
        body.nogoods.sort_unstable();
        body.nogoods.dedup();
        Self {
            tokens: graph.tokens,
            arities: choices().map(|own| graph.contexts.arity(own)).collect(),
            reached: choices().map(|own| graph.reached(own)).collect(),
            tests: graph.contexts.tests,
            ..body
        }
    }

    pub fn node_count(&self) -> usize {
        self.ends.len()
    }

    pub fn facts_of(&self, node: NodeId) -> &[(Fact<Nothing>, Context)] {
        let before = node.index().checked_sub(1);
        let start = before.map_or(0, |before| self.ends[before]);
        &self.facts[start as usize..self.ends[node.index()] as usize]
    }

    /// Gives an empty graph these choices and nogoods, under the same numbers. Also gives where
    /// each choice is reached.
    pub fn restore_choices(
        &self,
        graph: &mut Graph<Terms<'_>>,
    ) -> (IndexVec<Choice, Mapped>, Vec<Context>) {
        let choose =
            |&arity| Mapped::Choice(graph.choice(arity, Context::ALWAYS, Anchor::default()));
        let mapping = self.arities.iter().map(choose).collect();
        let mut known = FxHashMap::default();
        let mut import = |&own| (graph.contexts).import(&self.tests, own, &mapping, &mut known);
        let reached: Vec<_> = self.reached.iter().map(&mut import).collect();
        let nogoods: Vec<_> = self.nogoods.iter().map(&mut import).collect();
        nogoods.into_iter().for_each(|own| graph.nogood(own));
        for (choice, &own) in self.arities.indices().zip(&reached) {
            graph.set_reached(choice, own);
        }
        (mapping, reached)
    }
}
