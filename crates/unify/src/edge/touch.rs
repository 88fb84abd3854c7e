//! Finds out whether a combination has reached for something that a daughter kept hidden.

use smallvec::SmallVec;

use super::outlook::{Grant, Questioner};
use crate::context::Context;
use crate::graph::{Entry, Fact, Graph, NodeId};

/// What would have had to be shown. Readings with a clash want nothing: more would not save them.
pub(super) fn touches(graph: &mut Graph<'_>, questioner: &mut Questioner<'_>) -> Vec<Grant> {
    let mut wanted = Vec::new();
    let mut impossible = SmallVec::<[Context; 8]>::new();
    for node in graph.node_ids() {
        let count = graph.nodes[node.index()].entries.len();
        for seal in 0..count {
            let seal = graph.nodes[node.index()].entries[seal];
            for other in 0..if is_seal(seal.fact) { count } else { 0 } {
                let other = graph.nodes[node.index()].entries[other];
                let Some(grant) = missed(graph, questioner, seal.fact, other.fact) else {
                    continue;
                };
                let context = where_they_meet(graph, node, seal, other);
                if wanted.contains(&grant) || impossible.contains(&context) {
                    continue;
                }
                if graph.is_possible(context) {
                    wanted.push(grant);
                } else {
                    impossible.push(context);
                }
            }
        }
    }
    wanted
}

fn is_seal(fact: Fact) -> bool {
    use Fact::{Distributed, Hidden, MembersSealed, Sealed};
    matches!(
        fact,
        Sealed(..) | Hidden(..) | MembersSealed(..) | Distributed(..)
    )
}

/// What must be shown for `other` to meet all that lies behind `seal`.
fn missed(
    graph: &Graph<'_>,
    questioner: &mut Questioner<'_>,
    seal: Fact,
    other: Fact,
) -> Option<Grant> {
    use Fact::{Conjunct, Distributed, Flows, Hidden, MembersSealed, Restricted, Sealed};
    let named = match other {
        Fact::Feature(name, _) | Fact::Governs(name) | Hidden(name, _) => Some(name),
        _ => None,
    };
    let passes_on = matches!(other, Flows(..) | Restricted(..));
    let has_elements = matches!(other, Conjunct(_) | MembersSealed(..));
    match (seal, other) {
        (Sealed(position, own), Sealed(_, token)) => {
            (own != token).then_some(Grant::Everything(position))
        }
        (Sealed(position, _), _) if passes_on || has_elements => Some(Grant::Everything(position)),
        (Sealed(position, _), _) => {
            let name = named.filter(|&name| !questioner.shows(position, name))?;
            Some(Grant::Feature(position, name))
        }
        (Hidden(feature, _), _) if other != seal => {
            let distributes = has_elements && graph.distributes(feature);
            (named == Some(feature) || passes_on || distributes).then_some(Grant::Bare(feature))
        }
        (MembersSealed(position, _), _) => {
            let distributes = named.is_some_and(|name| graph.distributes(name));
            (distributes || other == Fact::MembersWanted).then_some(Grant::Members(position))
        }
        (Distributed(position, own), MembersSealed(_, token)) => {
            (own != token).then_some(Grant::Members(position))
        }
        (Distributed(position, _), _) => {
            (passes_on || matches!(other, Conjunct(_))).then_some(Grant::Members(position))
        }
        _ => None,
    }
}

fn where_they_meet(graph: &mut Graph<'_>, node: NodeId, seal: Entry, other: Entry) -> Context {
    let both = graph.contexts.and(seal.context, other.context);
    let (Fact::Flows(_, target) | Fact::Restricted(_, target)) = other.fact else {
        return both;
    };
    let equal = graph.where_equal(node, target);
    graph.contexts.minus(both, equal)
}
