//! Finds out whether a combination has reached for something that a daughter kept hidden.

use smallvec::SmallVec;

use super::outlook::{Grant, Question, Side};
use super::questioner::Questioner;
use crate::context::Context;
use crate::graph::{Entry, Fact, Graph, NodeId, Token};

/// What which part would have had to show. `tokens` are the first of the daughter and the graph.
/// Readings with a clash want nothing: more would not save them.
pub(super) fn touches(
    graph: &mut Graph<'_>,
    [daughter, own]: [Token; 2],
    questioner: &mut Questioner<'_>,
) -> Vec<Question> {
    let mut wanted = Vec::new();
    let mut impossible = SmallVec::<[Context; 8]>::new();
    for node in graph.node_ids() {
        let count = graph.nodes[node.index()].entries.len();
        for seal in 0..count {
            let mut seal = graph.nodes[node.index()].entries[seal];
            let side = match (seal.fact.is_seal(), seal.fact.token_mut()) {
                (true, Some(token)) if *token < daughter => Side::Before,
                (true, Some(token)) if *token < own => Side::Daughter,
                (true, _) => Side::Own,
                (false, _) => continue,
            };
            for other in 0..count {
                let other = graph.nodes[node.index()].entries[other];
                let Some(grant) = missed(graph, questioner, side, seal.fact, other.fact) else {
                    continue;
                };
                let context = where_they_meet(graph, node, seal, other);
                if wanted.contains(&(side, grant)) || impossible.contains(&context) {
                    continue;
                }
                if graph.is_possible(context) {
                    wanted.push((side, grant));
                } else {
                    impossible.push(context);
                }
            }
        }
    }
    wanted
}

/// What must be shown for `other` to meet all that lies behind `seal`.
fn missed(
    graph: &Graph<'_>,
    questioner: &mut Questioner<'_>,
    side: Side,
    seal: Fact,
    other: Fact,
) -> Option<Grant> {
    use Fact::{Conjunct, Distributed, Flows, Hidden, MembersSealed, Restricted, Sealed, Walked};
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
            let name = named.filter(|&name| !questioner.shows(side, position, name))?;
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
        (Walked(kind, own), Walked(other, token)) => {
            (kind == other && own != token).then_some(Grant::Walks(kind))
        }
        // A walk of this graph has asked for the members themselves.
        (Walked(kind, own), MembersSealed(_, token)) => {
            (side != Side::Own && own != token).then_some(Grant::Walks(kind))
        }
        (Walked(kind, _), _) => other.element(kind).map(|_| Grant::Walks(kind)),
        _ => None,
    }
}

fn where_they_meet(graph: &mut Graph<'_>, node: NodeId, seal: Entry, other: Entry) -> Context {
    let both = graph.contexts.and(seal.context, other.context);
    if let Fact::Walked(kind, _) = seal.fact
        && let Some(element) = other.fact.element(kind)
    {
        let visited = graph.where_visited(node, kind, element);
        return graph.contexts.minus(both, visited);
    }
    let (Fact::Flows(_, target) | Fact::Restricted(_, target)) = other.fact else {
        return both;
    };
    let equal = graph.where_equal(node, target);
    graph.contexts.minus(both, equal)
}
