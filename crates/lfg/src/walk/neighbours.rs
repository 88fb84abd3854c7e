//! Steps to an element or a parent. A mother may always add one, so the walk deals with each as it
//! comes, and goes on waiting for the next.

use zweig_unify::{Context, Extension, NodeId, OriginId};

use super::waiting::{Standing, WaitsFor, release, resumed, wait};
use super::{Place, Walk, Way, choose_way, cross, order};
use crate::fact::{LfgFact, kind};
use crate::theory::Graph;
use crate::{Movement, Step};

/// The conjuncts, elements or parents that a walk waits for, as far as this very node has them.
pub(super) fn of(graph: &mut Graph, node: NodeId, waits_for: &WaitsFor) -> Vec<(NodeId, Context)> {
    let wanted = match waits_for {
        WaitsFor::Conjuncts(_) => LfgFact::Conjunct(node),
        WaitsFor::Neighbours(place, step) => match place.steps()[*step].movement {
            Movement::Up(feature) => LfgFact::Parent(Some(feature), node),
            Movement::OutOfSet => LfgFact::Parent(None, node),
            _ => LfgFact::Member(node),
        },
        _ => return Vec::new(),
    };
    graph.fetch(node, wanted.kind());
    let entries = graph.entries(node).iter();
    let entries = entries
        .filter(|entry| entry.is(wanted.kind()) && entry.fact.with_target(node) == wanted.into());
    let mut found: Vec<_> = entries
        .filter_map(|entry| Some((entry.fact.target()?, entry.context)))
        .collect();
    graph.contexts.work(graph.entries(node).len() / 8);
    if matches!(wanted, LfgFact::Parent(Some(_), _)) && !found.is_empty() {
        let defined = graph.where_left_with(node, kind::DEFINED);
        found
            .iter_mut()
            .for_each(|own| own.1 = graph.contexts.and(own.1, defined));
    }
    found
}

/// A neighbour as the walk first sees it.
struct Sighting {
    context: Context,
    /// The earlier neighbours that may yet turn out to be the same node, with where.
    rivals: Vec<(NodeId, Context)>,
}

/// Notes that the walk has seen `node`, unless it had.
fn sight(graph: &mut Graph, index: usize, node: NodeId, present: Context) -> Option<Sighting> {
    let waiting = &mut graph.theory.walks.waiting[index];
    let (whole, mut visited) = (waiting.walk.context, std::mem::take(&mut waiting.visited));
    let is_universal = waiting.waits_for.place().is_some_and(Place::is_universal);
    let (node, mut context) = (graph.find(node), graph.contexts.and(whole, present));
    graph.contexts.work(visited.len() / 4);
    for &(earlier, there) in &visited {
        if graph.find(earlier) == node {
            context = graph.minus(context, there);
        }
    }
    let mut rivals = Vec::new();
    if !graph.prune(context).is_never() {
        let before = visited.len();
        visited.push((node, context));
        for &(earlier, there) in visited[..before].iter().filter(|_| !is_universal) {
            let same = graph.where_same(earlier, node);
            let repeated = graph.contexts.and(same, there);
            context = graph.minus(context, repeated);
            let [own, other] = [node, earlier].map(|own| graph.where_kind(own, kind::PREDICATED));
            let distinct = graph.contexts.and(own, other);
            let open = graph.minus(there, distinct);
            rivals.extend((!open.is_never() && same != Context::ALWAYS).then_some((earlier, open)));
        }
    }
    graph.theory.walks.waiting[index].visited = visited;
    let context = graph.prune(context);
    (!context.is_never()).then_some(Sighting { context, rivals })
}

fn keep_apart(graph: &mut Graph, [left, right]: [NodeId; 2], context: Context) {
    graph.add(
        left,
        LfgFact::Apart(right).into(),
        context,
        OriginId::UNKNOWN,
    );
    graph.add(
        right,
        LfgFact::Apart(left).into(),
        context,
        OriginId::UNKNOWN,
    );
}

/// Rules out the readings in which a walk has taken one neighbour for two.
pub(crate) fn rule_out_repetitions(graph: &mut Graph) {
    let mut next = 0;
    while let Some(node) = graph.own_node_with(kind::APART, &mut next) {
        for entry in graph.entries_of(node, kind::APART) {
            let same = graph.where_same(node, entry.fact.target().unwrap_or(node));
            let both = graph.contexts.and(entry.context, same);
            graph.nogood(both);
        }
    }
}

/// Takes the walk to each new neighbour. Tells whether there was one.
pub(super) fn visit(graph: &mut Graph, index: usize) -> bool {
    let waiting = &graph.theory.walks.waiting[index];
    let (node, waits_for) = (waiting.walk.node, waiting.waits_for.clone());
    let (node, mut new) = (graph.open(node), Vec::new());
    for (neighbour, mut present) in of(graph, node, &waits_for) {
        if matches!(&waits_for, WaitsFor::Neighbours(place, step) if avoids_sets(graph, place, *step))
        {
            let is_set = graph.where_kind(neighbour, kind::SET);
            present = graph.contexts.minus(present, is_set);
        }
        new.extend(sight(graph, index, neighbour, present).map(|own| (neighbour, own)));
    }
    match waits_for {
        _ if new.is_empty() => return false,
        WaitsFor::Neighbours(place, step) if place.is_universal() => {
            for (node, sighting) in new {
                pass_by(graph, index, (node, sighting.context), &place, step);
            }
        }
        WaitsFor::Neighbours(place, step) => offer(graph, index, new, &place, step),
        WaitsFor::Conjuncts(place) => go_down_in_each(graph, index, new, &place),
        _ => {}
    }
    true
}

fn go_down_in_each(
    graph: &mut Graph,
    index: usize,
    conjuncts: Vec<(NodeId, Sighting)>,
    place: &Place,
) {
    for (
        conjunct,
        Sighting {
            mut context,
            rivals,
        },
    ) in conjuncts
    {
        // An element that is there twice takes one way.
        for (rival, open) in rivals {
            let both = graph.contexts.and(context, open);
            let ways = graph.split(2, both, graph.anchor_of(conjunct));
            keep_apart(graph, [conjunct, rival], ways[0]);
            for (own, other) in [(conjunct, rival), (rival, conjunct)] {
                graph.add(
                    own,
                    LfgFact::MustEqual(other).into(),
                    ways[1],
                    OriginId::UNKNOWN,
                );
            }
            context = graph.minus(context, ways[1]);
        }
        let mut walk = resumed(graph, index, context);
        walk.node = conjunct;
        let place = Place {
            has_forked: true,
            ..place.clone()
        };
        wait(graph, walk, WaitsFor::Shape(place, Standing::Conjunct));
    }
}

fn is_to_distributing_parent(graph: &Graph, step: &Step) -> bool {
    matches!(step.movement, Movement::Up(name) if graph.theory.distributes(name))
}

/// A set is no host by a distributive feature, but it is the way to the structures that hold it.
/// Off-path constraints are left to its elements, in which they may differ.
fn avoids_sets(graph: &Graph, place: &Place, step: usize) -> bool {
    let step = &place.steps()[step];
    let is_last = place.path.states[step.next].steps.is_empty();
    is_to_distributing_parent(graph, step) && (is_last || step.off_path.is_some())
}

pub(super) fn require_single(graph: &mut Graph, walk: &Walk, node: NodeId) {
    let predicated = graph.where_kind(node, kind::PREDICATED);
    let open = graph.contexts.minus(walk.context, predicated);
    graph.add(node, LfgFact::Single.into(), open, walk.origin);
}

/// A universal walk goes on to the neighbour, and stays for the others too.
fn pass_by(
    graph: &mut Graph,
    index: usize,
    (node, context): (NodeId, Context),
    place: &Place,
    step: usize,
) {
    let mut walk = resumed(graph, index, context);
    if !avoids_sets(graph, place, step) {
        return go_to(graph, walk, node, place, step);
    }
    walk.held.push(std::mem::replace(&mut walk.node, node));
    wait(
        graph,
        walk,
        WaitsFor::Shape(place.clone(), Standing::Parent(step)),
    );
}

/// Goes on from a parent that has turned out to be no set.
pub(super) fn reach_parent(graph: &mut Graph, mut walk: Walk, place: &Place, step: usize) {
    let child = walk.held.pop().unwrap_or(walk.node);
    let parent = std::mem::replace(&mut walk.node, child);
    go_to(graph, walk, parent, place, step);
}

/// Any other walk takes one of the new neighbours, or waits for a later one.
fn offer(
    graph: &mut Graph,
    index: usize,
    new: Vec<(NodeId, Sighting)>,
    place: &Place,
    step: usize,
) {
    let walk = graph.theory.walks.waiting[index].walk.clone();
    let nodes = Vec::from_iter(new.iter().map(|own| own.0));
    let ways = order::split(graph, &walk, place, new.len() + 1, &nodes);
    for ((node, sighting), way) in new.into_iter().zip(ways) {
        let absent = graph.contexts.minus(way, sighting.context);
        graph.nogood(absent);
        if let Some(mut walk) = release(graph, index, way) {
            // Later neighbours are told from this one even if pruning has forgotten that nogood.
            if place.path.is_inside_out() {
                walk.context = graph.contexts.and(walk.context, sighting.context);
            }
            accept(graph, walk, (node, sighting), place, step);
        }
    }
}

fn accept(
    graph: &mut Graph,
    walk: Walk,
    (node, sighting): (NodeId, Sighting),
    place: &Place,
    step: usize,
) {
    // If it is a neighbour that the walk has declined, this reading has been counted there.
    for (rival, open) in sighting.rivals {
        let both = graph.contexts.and(walk.context, open);
        keep_apart(graph, [node, rival], both);
    }
    if avoids_sets(graph, place, step) {
        require_single(graph, &walk, node);
    }
    go_to(graph, walk, node, place, step);
}

fn go_to(graph: &mut Graph, mut walk: Walk, neighbour: NodeId, place: &Place, step: usize) {
    let may_be_set =
        is_to_distributing_parent(graph, &place.steps()[step]) && !avoids_sets(graph, place, step);
    let stop = if may_be_set {
        Way::StopOutsideSets
    } else {
        Way::Stop
    };
    let (step, from) = (
        &place.steps()[step],
        std::mem::replace(&mut walk.node, neighbour),
    );
    let ends = match step.movement {
        Movement::IntoSet => [from, neighbour],
        _ => [neighbour, from],
    };
    let next = cross(graph, &mut walk, place, step, ends);
    choose_way(graph, walk, &next, stop);
}
