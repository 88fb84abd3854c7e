//! The type that one annotation or entry makes of its parts.

use zweig_unify::{Anchor, LimitHit, NodeId, Roots, TypeId};

use crate::fact::kind;
use crate::theory::Graph;
use crate::{checks, walk};

/// The place of the f-structure among a type's roots.
pub(crate) const STRUCTURE: usize = 0;
/// That of the tree node.
pub(crate) const TREE_NODE: usize = 1;
/// That of a node which leads to the f-structures of all constituents, for the packed output.
pub(crate) const INDEX: usize = 2;

/// Draws all consequences, and takes the waiting constraints as far as they go.
/// `root` is the f-structure that a mother will go on with.
pub(crate) fn close(graph: &mut Graph, root: Option<NodeId>) -> Result<(), LimitHit> {
    loop {
        graph.propagate()?;
        checks::rule_out_incoherence(graph);
        if graph.is_dead() || !(walk::wake(graph) || walk::guess_shapes(graph, root)) {
            graph.check_inequalities();
            walk::rule_out_repetitions(graph);
            return graph.contexts.status();
        }
    }
}

/// What is known of a finished type.
#[derive(Clone, Copy, Default)]
pub(crate) struct Summary {
    /// The last anchor of its nodes and choices. It lies within every edge that has the type.
    pub anchor: Anchor,
    /// A walk waits to know whether its f-structure is a set, so a mother has to look.
    pub waits_for_shape: bool,
}

/// Finishes the type under construction. `None` if it has no reading.
pub(crate) fn finish(
    graph: &mut Graph,
    roots: Roots,
) -> Result<Option<(TypeId, Summary)>, LimitHit> {
    close(graph, roots[STRUCTURE])?;
    let summary = Summary {
        anchor: graph.theory.walks.last_anchor,
        waits_for_shape: walk::store(graph),
    };
    graph.propagate()?;
    if graph.is_dead() {
        return Ok(None);
    }
    checks::take_over_partners(graph);
    graph.finish(roots, kind::CHECKS, checks::where_unmet);
    Ok(Some((graph.current(), summary)))
}
