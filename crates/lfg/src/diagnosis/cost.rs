//! How unlikely each fault is as the one that the writer of a sentence made.
//!
//! Costs add up, and any one slip is likelier than two.

use super::{Demand, FaultKey, FaultKind, Finding};
use zweig_unify::{NodeId, OriginId, Symbol};

use crate::fact::{Fact, LfgFact};
use crate::theory::Graph;

/// A branch that contradicts its own entry fails in every sentence, so it explains none.
const SELF_CONTRADICTION: i32 = 60;
/// Two values for a predicate's own feature. No fault costs less.
pub(super) const PLAIN_CLASH: i32 = 20;
/// For each step down from a predicate's own features. Agreement is near the top, and further
/// down are the lexical classes that license rarer constructions.
const PER_LEVEL: i32 = 2;
const MAX_LEVELS: usize = 2;

pub(super) struct Costs<'g> {
    graph: &'g Graph,
    /// For each node, one that has it as a value, with the feature.
    owners: Vec<Option<(NodeId, Symbol)>>,
}

impl<'g> Costs<'g> {
    pub fn new(graph: &'g Graph) -> Self {
        let mut owners = vec![None; graph.node_count()];
        let nodes = (0..graph.node_count()).map(NodeId::new);
        for owner in nodes.filter(|&node| graph.merged_into(node) == node) {
            for entry in graph.entries(owner) {
                if let Fact::Feature(name, value) = entry.fact {
                    owners[graph.merged_into(value).index()].get_or_insert((owner, name));
                }
            }
        }
        Self { graph, owners }
    }

    pub fn of(&self, (kind, origin): FaultKey, finding: &Finding) -> i32 {
        let base = match kind {
            FaultKind::Clash(..) if origin != OriginId::UNKNOWN => SELF_CONTRADICTION,
            FaultKind::Clash(Demand::Value(_), Demand::Value(_) | Demand::Required(_)) => {
                PLAIN_CLASH
            }
            FaultKind::Clash(Demand::Value(_), _) => 21,
            // Another frame takes the function, so what keeps that frame out says more.
            FaultKind::Incoherent(name) if self.may_have(finding.node, LfgFact::Governs(name)) => {
                28
            }
            FaultKind::Incomplete | FaultKind::Incoherent(_) | FaultKind::NoForm => 23,
            FaultKind::Unmet(_) | FaultKind::Clash(Demand::Exists, _) => 24,
            FaultKind::Clash(..) => 27,
            FaultKind::NoPath | FaultKind::Forbidden => 31,
        };
        match kind {
            FaultKind::Clash(..) | FaultKind::Unmet(_) => base + self.obscurity(finding.node),
            _ => base,
        }
    }

    fn may_have(&self, node: NodeId, fact: LfgFact) -> bool {
        let entries = self.graph.entries(node);
        entries.iter().any(|entry| entry.fact == fact.into())
    }

    fn obscurity(&self, node: NodeId) -> i32 {
        let owner = |node: NodeId| self.owners[node.index()];
        // By ParGram's convention, such features only steer the grammar.
        let is_bookkeeping = |name: Symbol| name.is_hidden() || name.as_str().starts_with('_');
        if owner(node).is_some_and(|(_, name)| is_bookkeeping(name)) {
            return PER_LEVEL * MAX_LEVELS as i32;
        }
        let above = std::iter::successors(owner(node), |&(node, _)| owner(node));
        let levels = above.take_while(|&(node, _)| !self.may_have(node, LfgFact::Predicated));
        PER_LEVEL * levels.take(MAX_LEVELS).count() as i32
    }
}
