//! Two structures with different semantic forms do not unify. That is how most attempts fail, so it
//! pays to look before they exchange their facts.

use smallvec::SmallVec;
use zweig_unify::{Context, NodeId};

use crate::fact::{Fact, PRED, kind};
use crate::theory::Graph;

/// Where a node has each semantic form, by its token. `None` stands for a set that can have none.
type Forms = SmallVec<[(Option<Fact>, Context); 4]>;

/// Where, within a context, the two nodes are seen to clash in their PRED.
pub(crate) fn where_incompatible(
    graph: &mut Graph,
    nodes: [NodeId; 2],
    within: Context,
) -> Context {
    let telling = kind::PREDICATED | kind::FORMLESS | kind::EQUAL;
    if !nodes.into_iter().all(|node| graph.may_have(node, telling)) {
        return Context::NEVER;
    }
    let [left, right] = nodes.map(|node| forms(graph, node, within));
    let mut incompatible = Context::NEVER;
    for (form, own) in left {
        let others = right.iter().filter(|other| other.0 != form);
        let others = others.fold(Context::NEVER, |all, other| graph.contexts.or(all, other.1));
        let both = graph.contexts.and(own, others);
        incompatible = graph.contexts.or(incompatible, both);
    }
    incompatible
}

/// A node that stands for several others may not have their facts yet.
fn forms(graph: &mut Graph, node: NodeId, within: Context) -> Forms {
    let mut forms = Forms::new();
    let rest = own_forms(graph, node, within, &mut forms);
    if !rest.is_never() && graph.may_have(node, kind::EQUAL) {
        for link in graph.entries_of(node, kind::EQUAL) {
            let both = graph.contexts.and(rest, link.context);
            own_forms(graph, link.fact.target().unwrap_or(node), both, &mut forms);
        }
    }
    forms
}

/// Gives the part of `within` of which the node says nothing.
fn own_forms(graph: &mut Graph, node: NodeId, within: Context, forms: &mut Forms) -> Context {
    let node = graph.open(node);
    let [formless, predicated] = [kind::FORMLESS, kind::PREDICATED].map(|kind| {
        let there = graph.where_kind(node, kind);
        graph.contexts.and(within, there)
    });
    forms.extend((!formless.is_never()).then_some((None, formless)));
    let mut rest = graph.contexts.minus(within, formless);
    if predicated.is_never() {
        return rest;
    }
    for (form, there) in graph.values_of(node, *PRED) {
        let here = graph.contexts.and(predicated, there);
        if here.is_never() {
            continue;
        }
        let form = graph.open(form);
        let tokens = graph.entries_of(form, kind::UNIQUE);
        // In a finished type a PRED that is given has its token, whatever the proxies seem to say.
        let is_certain = tokens.len() == 1 && !graph.is_own(node) && !graph.is_own(form);
        for token in tokens {
            let own = if is_certain {
                here
            } else {
                graph.contexts.and(here, token.context)
            };
            forms.push((Some(token.fact), own));
            rest = graph.contexts.minus(rest, own);
        }
    }
    rest
}
