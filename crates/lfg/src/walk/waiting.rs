//! The constraints that wait while one type is made, and what wakes them.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use zweig_unify::{Anchor, Context, Kinds, Mode, NodeId, OriginId, Site, Symbol};

use super::concatenation::{self, Texts};
use super::records::{self, Record};
use super::{Place, Walk, apply_label, arrive, go_down, neighbours, stand};
use crate::Path;
use crate::fact::{LfgFact, PRED, kind};
use crate::theory::Graph;

/// The facts that say whether a node is a set.
const SHAPES: Kinds = kind::SET | kind::MUST_BE_SET | kind::PREDICATED | kind::SINGLE;

/// Why a walk wants to know whether its node is a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Standing {
    /// If so, each conjunct takes its own way down.
    Whole,
    /// It is a conjunct. If it is a set too, its own conjuncts are seen to.
    Conjunct,
    /// It has the last held node by this step of the state. A set has a feature only for its
    /// elements, which are parents too.
    Parent(usize),
    /// It is such a parent, and the walk ends on it.
    Host,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum WaitsFor {
    /// An atom on the node, which names the feature between the two held nodes.
    Label(Mode),
    /// An atom on the node, to join it with these.
    Part(Texts),
    /// The node to exist, so that the walk may stand on it.
    Existence(Place),
    /// To know whether the node is a set.
    Shape(Place, Standing),
    /// The node to exist. It is the PRED of the last held node, whose shape is wanted then.
    Form(Place, Standing),
    /// More conjuncts, each of which takes its own way down.
    Conjuncts(Place),
    /// More elements or parents, so as to take this step of the state.
    Neighbours(Place, usize),
}

impl WaitsFor {
    pub fn place(&self) -> Option<&Place> {
        match self {
            Self::Label(_) | Self::Part(_) => None,
            Self::Existence(place)
            | Self::Shape(place, _)
            | Self::Form(place, _)
            | Self::Conjuncts(place)
            | Self::Neighbours(place, _) => Some(place),
        }
    }

    /// The kinds of fact that end the wait.
    pub fn woken_by(&self) -> Kinds {
        match self {
            Self::Label(_) | Self::Part(_) => kind::VALUE,
            // A walk that ends on an argument may be what fills it.
            Self::Existence(place) if place.path.states[place.state].accepting => {
                kind::DEFINED | kind::ARGUMENT
            }
            Self::Existence(_) => kind::DEFINED,
            Self::Shape(..) => SHAPES,
            Self::Form(..) => kind::DEFINED | kind::FLOWS,
            Self::Conjuncts(_) | Self::Neighbours(..) => 0,
        }
    }

    /// Whether it is a failure if what it waits for never comes.
    pub fn must_go_on(&self) -> bool {
        match self {
            Self::Label(mode) => *mode == Mode::Defining,
            Self::Part(_) => true,
            Self::Existence(place) | Self::Neighbours(place, _) => !place.is_universal(),
            Self::Shape(..) | Self::Form(..) | Self::Conjuncts(_) => false,
        }
    }
}

/// A constraint that cannot go on yet. Its walk's context is where it still waits.
pub(super) struct Waiting {
    pub walk: Walk,
    pub waits_for: WaitsFor,
    /// The elements or parents that it has seen.
    pub visited: Vec<(NodeId, Context)>,
    /// Set if it began to wait in a part.
    pub record: Option<Record>,
}

#[derive(Default)]
pub(crate) struct Walks {
    pub(super) waiting: Vec<Waiting>,
    /// The last anchor of the type under construction.
    pub last_anchor: Anchor,
    /// Where the first few walks that end in no equation have set out.
    pub(super) starts: Vec<Anchor>,
    /// By record, where it has been read back in the type under construction.
    pub(super) loaded: FxHashMap<NodeId, Context>,
    /// How many of that type's copies have been looked at for records.
    pub(super) copies_seen: usize,
    /// What records wait for, each with the number of nodes that they hold.
    pub(super) kinds: IndexSet<(WaitsFor, usize), FxBuildHasher>,
    /// The paths with a `?`, each with its form for this sentence.
    wildcard_paths: Vec<[Arc<Path>; 2]>,
}

impl Walks {
    /// The path, with a step for each of these attributes in place of any `?`.
    pub(super) fn spelled_out(&mut self, path: &Arc<Path>, attributes: &[Symbol]) -> Arc<Path> {
        if !path.has_other() {
            return Arc::clone(path);
        }
        let known = (self.wildcard_paths.iter()).position(|own| Arc::ptr_eq(&own[0], path));
        let place = known.unwrap_or_else(|| {
            let spelled_out = Arc::new(path.spelled_out(attributes));
            self.wildcard_paths.push([Arc::clone(path), spelled_out]);
            self.wildcard_paths.len() - 1
        });
        Arc::clone(&self.wildcard_paths[place][1])
    }
}

pub(super) fn wait(graph: &mut Graph, walk: Walk, waits_for: WaitsFor) {
    if !graph.prune(walk.context).is_never() {
        graph.contexts.spend(32);
        graph.theory.walks.waiting.push(Waiting {
            walk,
            waits_for,
            visited: Vec::new(),
            record: None,
        });
    }
}

/// The constraint with this number, to go on with it in `context`.
pub(super) fn resumed(graph: &mut Graph, index: usize, context: Context) -> Walk {
    let waiting = &graph.theory.walks.waiting[index];
    let (mut walk, record) = (waiting.walk.at(waiting.walk.node, context), waiting.record);
    if let Some(record) = record {
        walk.held = record.held(graph, context);
    }
    walk
}

/// Takes `part` out of the constraint with this number.
pub(super) fn release(graph: &mut Graph, index: usize, part: Context) -> Option<Walk> {
    let whole = graph.theory.walks.waiting[index].walk.context;
    let part = graph.contexts.and(whole, part);
    let part = Some(graph.prune(part)).filter(|part| !part.is_never())?;
    graph.theory.walks.waiting[index].walk.context = graph.minus(whole, part);
    Some(resumed(graph, index, part))
}

/// Goes on with the constraints whose wait is over. Tells whether there were any.
pub(crate) fn wake(graph: &mut Graph) -> bool {
    records::load(graph);
    let (count, mut woke) = (graph.theory.walks.waiting.len(), false);
    graph.contexts.work(count);
    for index in 0..count {
        let waiting = &graph.theory.walks.waiting[index];
        let node = waiting.walk.node;
        if waiting.walk.context.is_never() || graph.is_dead() || graph.contexts.status().is_err() {
            continue;
        }
        woke |= match &waiting.waits_for {
            WaitsFor::Conjuncts(_) | WaitsFor::Neighbours(..) => neighbours::visit(graph, index),
            waits_for => {
                let ready = match waits_for {
                    WaitsFor::Part(_) => graph.where_atomic(node),
                    _ => graph.where_kind(node, waits_for.woken_by()),
                };
                release(graph, index, ready)
                    .map(|walk| go_on(graph, walk, index))
                    .is_some()
            }
        };
    }
    woke
}

fn go_on(graph: &mut Graph, mut walk: Walk, index: usize) {
    match graph.theory.walks.waiting[index].waits_for.clone() {
        WaitsFor::Label(mode) => apply_label(graph, &walk, mode),
        WaitsFor::Part(texts) => concatenation::append(graph, &walk, &texts),
        WaitsFor::Existence(place) => stand(graph, walk, &place),
        WaitsFor::Shape(place, standing) => go_by_shape(graph, walk, &place, standing),
        WaitsFor::Form(place, standing) => {
            walk.node = walk.held.pop().unwrap_or(walk.node);
            wait(graph, walk, WaitsFor::Shape(place, standing));
        }
        WaitsFor::Conjuncts(_) | WaitsFor::Neighbours(..) => {}
    }
}

/// A node with a semantic form of its own is taken to be no set, unless it already is one.
fn go_by_shape(graph: &mut Graph, mut walk: Walk, place: &Place, standing: Standing) {
    let mut set = graph.where_kind(walk.node, kind::SET | kind::MUST_BE_SET);
    match standing {
        Standing::Whole => {
            let on_set = graph.contexts.and(walk.context, set);
            wait(
                graph,
                walk.at(walk.node, on_set),
                WaitsFor::Conjuncts(place.clone()),
            );
        }
        Standing::Conjunct => {
            let predicated = graph.where_kind(walk.node, kind::PREDICATED);
            set = graph.contexts.minus(set, predicated);
        }
        Standing::Parent(_) | Standing::Host => {}
    }
    walk.context = graph.minus(walk.context, set);
    match standing {
        _ if walk.context.is_never() => {}
        Standing::Parent(step) => neighbours::reach_parent(graph, walk, place, step),
        Standing::Host => arrive(graph, walk, place),
        _ => go_down(graph, &walk, place),
    }
}

/// Guesses whether a node is a set, where a walk waits to know, and leaves a check on the guess.
/// A walk on `root` may wait for the mother, who will look. Tells whether there was a guess.
pub(crate) fn guess_shapes(graph: &mut Graph, root: Option<NodeId>) -> bool {
    let (root, mut guessed) = (root.map(|root| graph.find(root)), false);
    for index in 0..graph.theory.walks.waiting.len() {
        let waiting = &graph.theory.walks.waiting[index];
        let (node, context) = (waiting.walk.node, waiting.walk.context);
        if !matches!(waiting.waits_for, WaitsFor::Shape(..)) || Some(graph.find(node)) == root {
            continue;
        }
        let known = graph.where_kind(node, SHAPES);
        let unknown = graph.minus(context, known);
        guessed |= !unknown.is_never();
        let unknown = wait_for_form(graph, index, unknown);
        if !unknown.is_never() {
            let ways = graph.split(2, unknown, graph.anchor_of(node));
            graph.add(node, LfgFact::Single.into(), ways[0], OriginId::UNKNOWN);
            graph.add(node, LfgFact::MustBeSet.into(), ways[1], OriginId::UNKNOWN);
        }
    }
    guessed
}

/// An argument whose PRED is still to come needs no guess yet: without one it is incomplete anyway.
/// Gives the rest of `unknown`.
fn wait_for_form(graph: &mut Graph, index: usize, mut unknown: Context) -> Context {
    let waiting = &graph.theory.walks.waiting[index];
    let (node, WaitsFor::Shape(place, standing)) = (waiting.walk.node, waiting.waits_for.clone())
    else {
        return unknown;
    };
    for (form, there) in graph.values_of(node, *PRED) {
        let required = graph.where_has(form, LfgFact::ArgumentForm.into());
        let given = graph.where_kind(form, kind::DEFINED | kind::FLOWS);
        let lacking = graph.contexts.minus(required, given);
        let lacking = graph.contexts.and(lacking, there);
        let lacking = graph.contexts.and(lacking, unknown);
        if let Some(mut walk) = release(graph, index, lacking) {
            unknown = graph.minus(unknown, lacking);
            walk.held.push(std::mem::replace(&mut walk.node, form));
            wait(graph, walk, WaitsFor::Form(place.clone(), standing));
        }
    }
    unknown
}

/// The node and site of each constraint that has to go on, and has not.
pub(crate) fn unfinished(graph: &Graph) -> Vec<(NodeId, Site)> {
    let waiting = graph.theory.walks.waiting.iter();
    let stuck = waiting.filter(|own| own.waits_for.must_go_on() && !own.walk.context.is_never());
    stuck.map(|own| (own.walk.node, own.walk.site())).collect()
}
