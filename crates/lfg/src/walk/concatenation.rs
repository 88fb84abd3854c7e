//! CONCAT of values that are known only in parsing. It waits for each of them in turn.

use std::sync::Arc;

use zweig_unify::{NodeId, Site, Symbol};

use super::waiting::{WaitsFor, wait};
use super::{Held, Walk};
use crate::fact::{Fact, kind};
use crate::theory::Graph;

/// What is joined so far, and what stands after each value that is still to come.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Texts {
    joined: Symbol,
    between: Arc<[Symbol]>,
}

/// Makes `result` the atom that has the atoms of `parts` between the `texts`.
pub(crate) fn start(
    graph: &mut Graph,
    texts: &[Symbol],
    parts: &[NodeId],
    result: NodeId,
    site: Site,
) {
    let held = Held::from_iter(parts.iter().copied().chain([result]));
    if let Some((&joined, between)) = texts.split_first() {
        let between = between.into();
        next(
            graph,
            Walk::new(graph, result, held, site),
            Texts { joined, between },
        );
    }
}

/// Goes on to the first held node, which is the result if no other follows.
fn next(graph: &mut Graph, mut walk: Walk, texts: Texts) {
    walk.node = walk.held.remove(0);
    if walk.held.is_empty() {
        graph.add(
            walk.node,
            Fact::Value(texts.joined),
            walk.context,
            walk.origin,
        );
    } else if !graph.is_void(walk.node) {
        // The elements of a set share the atom, as they do that of an indirect label.
        graph.add(walk.node, Fact::Shared, walk.context, walk.origin);
        wait(graph, walk, WaitsFor::Part(texts));
    }
}

/// Appends the atom that the walk has waited for.
pub(super) fn append(graph: &mut Graph, walk: &Walk, texts: &Texts) {
    for entry in graph.entries_of(walk.node, kind::VALUE) {
        let context = graph.contexts.and(walk.context, entry.context);
        if let Fact::Value(name) = entry.fact
            && graph.theory.signature.sorts.is_atom(name)
            && !context.is_never()
            && graph.contexts.status().is_ok()
        {
            let joined = format!("{}{name}{}", texts.joined, texts.between[0]);
            graph.contexts.spend(2 * joined.len());
            let texts = Texts {
                joined: Symbol::new(&joined),
                between: texts.between[1..].into(),
            };
            next(graph, walk.at(walk.node, context), texts);
        }
    }
}
