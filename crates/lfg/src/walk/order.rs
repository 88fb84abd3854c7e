//! Where a walk's choices stand in the order in which contexts test them. That changes the cost,
//! never the result.
//!
//! A walk that goes down takes one path, so its choices form a tree. If contexts test that tree
//! first and in one piece, each way adds only its own conditions, and many walks do not multiply.
//! Once a walk has forked at a set, or where it climbs, each part keeps to its own words.

use zweig_unify::{NodeId, Ways};

use super::{Place, Walk};
use crate::Constraint;
use crate::theory::Graph;

/// So many walks in a sentence make unions that are too wide, unless each is tested in one piece.
const MANY_WALKS: usize = 4;

/// Splits the walk's context among `count` ways, which lead to these nodes.
pub(super) fn split(
    graph: &mut Graph,
    walk: &Walk,
    place: &Place,
    count: usize,
    nodes: &[NodeId],
) -> Ways {
    if place.has_forked || place.path.is_inside_out() {
        // Contexts stay small if they test this choice before those of the nodes.
        let anchors = nodes.iter().map(|&own| walk.anchor_at(graph, place, own));
        return graph.split(count, walk.context, anchors.max().unwrap_or_default());
    }
    let (last, mut context) = (graph.theory.walks.last_anchor, graph.prune(walk.context));
    // The choices that it made in a part stand elsewhere in the order.
    if count > 1
        && is_one_of_many(graph, walk, place)
        && graph.contexts.depends_before(context, last)
    {
        context = graph.abbreviate(context, last, walk.anchor);
    }
    graph.split_in_series(count, context, last, Some(walk.anchor))
}

/// A walk that ends in an equation is never one of many. With its context abbreviated, its ways
/// would seem to overlap, and all the nodes that it can reach would seem to be equal.
fn is_one_of_many(graph: &mut Graph, walk: &Walk, place: &Place) -> bool {
    let mut end = place.path.then.statements().iter();
    if !walk.held.is_empty() && !end.any(|own| matches!(own.constraint, Constraint::Member(..))) {
        return false;
    }
    let starts = &mut graph.theory.walks.starts;
    if starts.len() < MANY_WALKS && !starts.contains(&walk.anchor) {
        starts.push(walk.anchor);
    }
    starts.len() == MANY_WALKS
}
