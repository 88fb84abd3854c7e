//! Constraining equations, existentials, completeness and coherence.
//!
//! Each is a fact on one node, and whether it is met can be read off that node. So it need only be
//! judged again by a type that takes the node over.

use zweig_unify::{Context, Mode, NodeId, OriginId, Site, Symbol, Theory};

use crate::fact::{Entry, Fact, Flow, LfgFact, PRED, kind};
use crate::precedence;
use crate::theory::Graph;

/// Sees to it that `node` learns when its governable function comes to exist.
pub(crate) fn watch_function(
    graph: &mut Graph,
    [node, value]: [NodeId; 2],
    name: Symbol,
    context: Context,
) {
    let governed = graph.where_has(node, LfgFact::Governs(name).into());
    let mut open = graph.minus(context, governed);
    if open.is_never() {
        return;
    }
    for defined in graph.entries_of(value, kind::DEFINED) {
        let both = graph.contexts.and(open, defined.context);
        graph.add(node, LfgFact::Filled(name).into(), both, defined.origin);
        open = graph.contexts.minus(open, both);
    }
    graph.add(
        value,
        LfgFact::Parent(Some(name), node).into(),
        open,
        OriginId::UNKNOWN,
    );
}

/// Requires a PRED of `node`, or of each element if it is a set.
pub(crate) fn require_form(graph: &mut Graph, node: NodeId, site: Site) {
    let given = graph.where_kind(node, kind::PREDICATED | kind::INHERITS_FORM);
    let open = graph.minus(site.context, given);
    if !open.is_never() {
        let form = graph.follow(node, *PRED, open);
        graph.add(form, LfgFact::ArgumentForm.into(), open, site.origin);
    }
}

/// Follows a feature as [`Graph::step`] does. A semantic function that is defined needs a PRED.
pub(crate) fn step(
    graph: &mut Graph,
    from: NodeId,
    feature: Symbol,
    mode: Mode,
    site: Site,
) -> NodeId {
    let value = graph.step(from, feature, mode, site);
    if mode == Mode::Defining && graph.theory.is_semantic(feature) {
        require_form(graph, value, site);
    }
    value
}

/// Notes that `node` has the governable function.
pub(crate) fn fill(
    graph: &mut Graph,
    node: NodeId,
    name: Symbol,
    context: Context,
    origin: OriginId,
) {
    let governed = graph.where_has(node, LfgFact::Governs(name).into());
    let open = graph.contexts.minus(context, governed);
    graph.add(node, LfgFact::Filled(name).into(), open, origin);
}

/// Where `fact` is a check on `node` that is met.
pub(crate) fn where_met(graph: &mut Graph, node: NodeId, fact: LfgFact) -> Context {
    match fact {
        LfgFact::MustExist | LfgFact::Argument | LfgFact::ArgumentForm => {
            graph.where_kind(node, kind::DEFINED)
        }
        LfgFact::MustBe(sort) => graph.where_any(node, kind::VALUE, |theory, known| {
            matches!(known, Fact::Value(name) if theory.sorts().subsumes(sort, name))
        }),
        LfgFact::MustEqual(other) => graph.where_same(node, other),
        LfgFact::MustBeSet => graph.where_kind(node, kind::SET),
        LfgFact::MustFail(test) => graph.where_has(node, LfgFact::CopyFails(test).into()),
        LfgFact::Precedes(false, _) | LfgFact::Follows(false, _) => Context::ALWAYS,
        LfgFact::Precedes(true, _) => graph.where_kind(node, kind::POSITION),
        LfgFact::Follows(true, first) => precedence::where_later(graph, node, first),
        LfgFact::MustGoOn => graph.where_kind(node, kind::WENT_ON),
        LfgFact::Filled(name) => where_coherent(graph, node, name),
        _ => Context::NEVER,
    }
}

/// A set's function is coherent if it is so in each element.
fn where_coherent(graph: &mut Graph, node: NodeId, function: Symbol) -> Context {
    let governed = graph.where_has(node, LfgFact::Governs(function).into());
    let is_set = graph.where_kind(node, kind::SET);
    match !is_set.is_never() && graph.theory.distributes(function) {
        true => graph.contexts.or(governed, is_set),
        false => governed,
    }
}

/// Where `node` has passed its checks on to copies in a set's elements.
fn where_distributed(graph: &mut Graph, node: NodeId) -> Context {
    let mut distributed = Context::NEVER;
    for entry in graph.entries_of(node, kind::FLOWS) {
        if let Fact::Extension(LfgFact::Flows(Flow::Distribution, copy)) = entry.fact {
            let equal = graph.where_equal(node, copy);
            let copied = graph.contexts.minus(entry.context, equal);
            distributed = graph.contexts.or(distributed, copied);
        }
    }
    distributed
}

/// Where one check fails unless more is added.
pub(crate) fn where_violated(graph: &mut Graph, node: NodeId, check: &Entry) -> Context {
    let Fact::Extension(fact) = check.fact else {
        return Context::NEVER;
    };
    let met = where_met(graph, node, fact);
    let unmet = graph.minus(check.context, met);
    if unmet.is_never() || check.is(kind::MUST_BE_SET | kind::MUST_GO_ON) {
        return unmet;
    }
    let distributed = where_distributed(graph, node);
    match fact {
        LfgFact::MustBeHost => graph.contexts.and(unmet, distributed),
        LfgFact::MustFail(test) => {
            let passed = test.where_passed(graph, node, unmet);
            let passed_on = graph.contexts.and(unmet, distributed);
            graph.contexts.or(passed, passed_on)
        }
        _ => graph.minus(unmet, distributed),
    }
}

/// Where any check on the node does.
pub(crate) fn where_unmet(graph: &mut Graph, node: NodeId) -> Context {
    let checks = graph.entries_of(node, kind::CHECKS);
    checks.iter().fold(Context::NEVER, |all, check| {
        let own = where_violated(graph, node, check);
        graph.contexts.or(all, own)
    })
}

/// Where it is certain what `node` governs, since it has its semantic form.
fn where_government_is_known(graph: &mut Graph, node: NodeId) -> Context {
    match graph.theory.needs.governs_from_afar || graph.clashes.is_some() {
        true => Context::NEVER,
        false => graph.where_kind(node, kind::PREDICATED | kind::INHERITS_FORM),
    }
}

/// Rules out the readings in `context` in which `feature` can no longer be coherent on `node`.
/// Gives the rest.
pub(crate) fn rule_out_ungoverned(
    graph: &mut Graph,
    node: NodeId,
    feature: Symbol,
    context: Context,
) -> Context {
    let known = where_government_is_known(graph, node);
    if known.is_never() || !graph.theory.is_governable(feature) {
        return context;
    }
    let coherent = where_coherent(graph, node, feature);
    let incoherent = graph.contexts.minus(known, coherent);
    let bad = graph.contexts.and(context, incoherent);
    graph.nogood(bad);
    graph.minus(context, bad)
}

/// Settles coherence at once where no mother can repair it.
pub(crate) fn rule_out_incoherence(graph: &mut Graph) {
    let mut next = 0;
    while let Some(node) = graph.own_node_with(kind::FILLED, &mut next) {
        let known = where_government_is_known(graph, node);
        if known.is_never() {
            continue;
        }
        for check in graph.entries_of(node, kind::FILLED) {
            let unmet = where_violated(graph, node, &check);
            let incoherent = graph.contexts.and(unmet, known);
            graph.nogood(incoherent);
        }
    }
}

/// A test of equality stands on both nodes, and what is added to either may meet it on both.
pub(crate) fn take_over_partners(graph: &mut Graph) {
    let mut next = 0;
    while let Some(node) = graph.own_node_with(kind::MUST_EQUAL, &mut next) {
        for check in graph.entries_of(node, kind::MUST_EQUAL) {
            graph.take_over(check.fact.target().unwrap_or(node));
        }
    }
}
