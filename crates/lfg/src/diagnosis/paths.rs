//! Names the nodes of one reading by their shortest paths.

use std::collections::VecDeque;

use super::{Fault, FaultKind, Finding, Source};
use zweig_unify::{Branches, NodeId, OriginId, Symbol};

use crate::fact::{FUNCTION, Fact, LfgFact, PRED, is_form_feature};
use crate::theory::Graph;

/// How a node was first reached.
#[derive(Clone, Copy)]
enum Way {
    Root,
    From(NodeId, Symbol),
}

pub(super) struct Paths<'g> {
    graph: &'g Graph,
    branches: &'g Branches,
    ways: Vec<Option<Way>>,
}

impl<'g> Paths<'g> {
    /// A later root counts only if no earlier one leads to it.
    pub fn new(graph: &'g Graph, branches: &'g Branches, roots: &[NodeId]) -> Self {
        let ways = vec![None; graph.node_count()];
        let mut paths = Self {
            graph,
            branches,
            ways,
        };
        roots
            .iter()
            .for_each(|&root| paths.search(graph.merged_into(root)));
        paths
    }

    fn facts(&self, node: NodeId) -> impl Iterator<Item = Fact> + use<'g> {
        let (graph, branches) = (self.graph, self.branches);
        let entries = graph.entries(graph.merged_into(node)).iter();
        entries
            .filter(|e| graph.contexts.holds(e.context, branches))
            .map(|entry| entry.fact)
    }

    /// Where it is written that `node` has `fact`.
    fn origin(&self, node: NodeId, fact: Fact) -> OriginId {
        let mut entries = self.graph.entries(self.graph.merged_into(node)).iter();
        let found = entries.find(|entry| {
            entry.fact == fact && self.graph.contexts.holds(entry.context, self.branches)
        });
        found.map_or(OriginId::UNKNOWN, |entry| entry.origin)
    }

    fn search(&mut self, root: NodeId) {
        let mut open = VecDeque::from([(root, Way::Root)]);
        while let Some((node, way)) = open.pop_front() {
            let node = self.graph.merged_into(node);
            if self.ways[node.index()].is_some() {
                continue;
            }
            self.ways[node.index()] = Some(way);
            let mut onward = Vec::new();
            for fact in self.facts(node) {
                match fact {
                    Fact::Equal(other) => open.push_front((other, way)),
                    Fact::Feature(name, value) if !is_form_feature(name) || name == *FUNCTION => {
                        onward.push((name, value));
                    }
                    Fact::Extension(LfgFact::Member(element)) => {
                        onward.push((Symbol::new("$"), element))
                    }
                    _ => {}
                }
            }
            // SUBJ says more than TOPIC.
            onward.sort_by_key(|&(name, _)| !self.graph.theory.is_governable(name));
            open.extend(
                onward
                    .into_iter()
                    .map(|(name, to)| (to, Way::From(node, name))),
            );
        }
    }

    fn value(&self, node: NodeId, feature: Symbol) -> Option<NodeId> {
        let mut arcs = self
            .facts(node)
            .filter(|f| matches!(f, Fact::Feature(n, _) if *n == feature));
        arcs.next()?.target()
    }

    fn predicate(&self, node: NodeId) -> Option<Symbol> {
        let name = self.value(self.value(node, *PRED)?, *FUNCTION)?;
        self.facts(name).find_map(|fact| match fact {
            Fact::Value(name) => Some(name),
            _ => None,
        })
    }

    pub fn fault(&self, kind: FaultKind, finding: &Finding) -> Fault {
        let (mut path, mut predicate, mut node) = (Vec::new(), None, finding.node);
        if let FaultKind::Incoherent(function) = kind {
            path.push(function);
            predicate = self.predicate(node);
        }
        if let (FaultKind::NoForm, Some(Way::From(argument, _))) = (kind, self.ways[node.index()]) {
            node = argument;
        }
        while let Some(Way::From(above, feature)) = self.ways[node.index()] {
            path.push(feature);
            predicate = predicate.or_else(|| self.predicate(above));
            node = above;
        }
        path.reverse();
        let [first, second] = finding.entries.map(|entry| entry.origin);
        let origins = match kind {
            FaultKind::Clash(..) => vec![first, second],
            FaultKind::Incoherent(_) => {
                vec![first, self.origin(finding.node, LfgFact::Predicated.into())]
            }
            _ => vec![first],
        };
        let origins = origins
            .into_iter()
            .take_while(|&own| own != OriginId::UNKNOWN);
        let sources = origins.map(|origin| self.graph.theory.origins[origin].clone());
        Fault {
            kind,
            path,
            predicate,
            sources: sources.collect::<Vec<Source>>(),
        }
    }
}
