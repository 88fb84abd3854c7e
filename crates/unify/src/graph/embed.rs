//! Brings in what an edge shows of itself. All that it does not show stays shared.

use std::ops::Range;

use super::{Entry, Fact, Graph, NodeId, Task};
use crate::context::{Choice, Context};
use crate::types::Body;

/// Where the nodes and choices of an interface lie in a graph.
#[derive(Clone, Debug)]
pub(crate) struct Embedded {
    pub nodes: Range<u32>,
    pub choices: Range<Choice>,
}

impl Embedded {
    /// The f-structure and the tree node.
    pub fn roots(&self) -> [NodeId; 2] {
        [NodeId(self.nodes.start), NodeId(self.nodes.start + 1)]
    }
}

impl Graph<'_> {
    /// The facts of `body` were closed when it was made, so they do not meet again.
    pub fn embed(&mut self, body: &Body) -> Embedded {
        let (first_node, first_choice) = (self.nodes.len() as u32, self.reached.len() as Choice);
        for &arity in &body.arities {
            self.choice(arity, Context::ALWAYS);
        }
        let shift = self.contexts.append(&body.tests, first_choice);
        let first_token = self.tokens(body.tokens).start;
        self.contexts.spend(body.facts.len() * size_of::<Entry>());
        self.nodes.reserve(body.node_count() + 16);
        let mut walked = Vec::new();
        for source in 0..body.node_count() as u32 {
            let (node, facts) = (self.node(), body.facts_of(NodeId(source)));
            self.nodes[node.index()].entries.reserve(facts.len() + 2);
            for &(mut fact, context) in facts {
                fact.target_mut()
                    .into_iter()
                    .for_each(|to| to.0 += first_node);
                fact.token_mut()
                    .into_iter()
                    .for_each(|token| *token += first_token);
                let entry = Entry {
                    fact,
                    context: context.shifted(shift),
                    origin: 0,
                };
                self.nodes[node.index()].entries.push(entry);
                // An interface does not keep the links that can be derived from these.
                match fact {
                    Fact::Conjunct(_) => self.agenda.push(Task::Spread(node, entry)),
                    Fact::Walked(kind, _) => walked.push((node, kind, entry.context)),
                    _ => {}
                }
            }
        }
        for (set, kind, context) in walked {
            self.note_visited(set, kind, context);
        }
        self.nogoods
            .extend(body.nogoods.iter().map(|nogood| nogood.shifted(shift)));
        let penalties = body.penalties.iter();
        self.penalties
            .extend(penalties.map(|&(context, cost)| (context.shifted(shift), cost)));
        for mut waiting in body.waiting.iter().cloned() {
            waiting.context = waiting.context.shifted(shift);
            waiting.nodes_mut().for_each(|node| node.0 += first_node);
            self.waiting.push(waiting);
        }
        Embedded {
            nodes: first_node..self.nodes.len() as u32,
            choices: first_choice..self.reached.len() as Choice,
        }
    }
}
