//! Constraints that wait for the structure: functional uncertainty, indirect labels and CONCAT.
//!
//! A *walk* is one use of a regular path. It goes as far as the structure allows, and then waits on
//! its node. Whichever type adds what it waits for takes it further.

pub(crate) mod concatenation;
mod neighbours;
mod order;
mod records;
mod waiting;

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use smallvec::SmallVec;
use zweig_unify::{Anchor, Context, Mode, NodeId, OriginId, Site, Ways, with_stack};

pub(crate) use neighbours::rule_out_repetitions;
pub(crate) use records::{WaitId, store};
pub(crate) use waiting::{Walks, guess_shapes, unfinished, wake};

use crate::describe::describe;
use crate::fact::{Fact, LfgFact, kind};
use crate::theory::Graph;
use crate::{Description, Movement, Path, Quantifier, Step, checks};
use waiting::{Standing, WaitsFor, wait};

/// A state of a path, compared by the identity of the path.
#[derive(Clone, Debug)]
struct Place {
    path: Arc<Path>,
    state: usize,
    /// That of the path, unless a fault is being explained.
    quantifier: Quantifier,
    /// The walk has forked, once for each conjunct of a set.
    has_forked: bool,
}

impl PartialEq for Place {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.path, &other.path)
            && (self.state, self.has_forked) == (other.state, other.has_forked)
    }
}

impl Eq for Place {}

impl Hash for Place {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (Arc::as_ptr(&self.path), self.state, self.has_forked).hash(hasher);
    }
}

impl Place {
    fn steps(&self) -> &[Step] {
        &self.path.states[self.state].steps
    }

    fn is_on_cycle(&self, step: &Step) -> bool {
        self.path.is_on_cycle(self.state, step)
    }

    /// Whether a walk takes all ways, and need not arrive anywhere.
    fn is_universal(&self) -> bool {
        !matches!(self.quantifier, Quantifier::Some(_))
    }
}

/// The nodes that a constraint has captured.
pub(crate) type Held = SmallVec<[NodeId; 4]>;

#[derive(Clone, Debug)]
struct Walk {
    node: NodeId,
    /// Under [`Quantifier::Any`], one more follows, which records whether the test was met.
    held: Held,
    context: Context,
    origin: OriginId,
    /// Where it set out.
    anchor: Anchor,
    /// Where it has stood in this type, so that it never goes round a cyclic structure.
    trail: Vec<(NodeId, usize)>,
}

impl Walk {
    fn new(graph: &Graph, node: NodeId, held: Held, site: Site) -> Self {
        Self {
            node,
            held,
            context: site.context,
            origin: site.origin,
            anchor: graph.anchor,
            trail: Vec::new(),
        }
    }

    fn at(&self, node: NodeId, context: Context) -> Self {
        Self {
            node,
            context,
            ..self.clone()
        }
    }

    fn site(&self) -> Site {
        Site {
            context: self.context,
            origin: self.origin,
        }
    }

    /// Where its choices about `node` belong. Going down, they interact with what is there. Many
    /// walks may go up through one node, and each keeps to itself.
    fn anchor_at(&self, graph: &Graph, place: &Place, node: NodeId) -> Anchor {
        match place.path.is_inside_out() {
            true => self.anchor,
            false => graph.anchor_of(node),
        }
    }

    /// Requires `schemata` of these nodes and then the held ones.
    fn describe(&self, graph: &mut Graph, place: &Place, schemata: &Description, nodes: &[NodeId]) {
        let context = graph.prune(self.context);
        if context.is_never() {
            return;
        }
        let arguments = nodes.iter().chain(&self.held).copied().map(Some);
        let arguments: SmallVec<[_; 8]> = arguments.collect();
        graph.theory.speaker = graph.theory.origins[self.origin].constituent;
        let anchor = self.anchor_at(graph, place, self.node);
        let outer = std::mem::replace(&mut graph.anchor, anchor);
        with_stack(|| describe(graph, schemata, &arguments, context));
        graph.anchor = outer;
    }
}

/// One way for a walk to go on from where it stands.
#[derive(Clone, Copy)]
enum Way {
    Stop,
    /// Stop, unless this is a set, which has the feature just climbed only for its elements.
    StopOutsideSets,
    Step(usize),
    /// One of the steps that distribute over a set.
    Down,
}

pub(crate) fn start(graph: &mut Graph, from: NodeId, path: &Arc<Path>, mut held: Held, site: Site) {
    let quantifier = match path.quantifier {
        // An explanation wants the host that comes nearest, and counts nothing.
        Quantifier::Any if graph.clashes.is_some() => Quantifier::Some(Mode::Probing),
        Quantifier::Any => {
            let record = graph.node();
            graph.add(record, LfgFact::MustGoOn.into(), site.context, site.origin);
            held.push(record);
            Quantifier::Any
        }
        own => own,
    };
    let place = Place {
        path: graph
            .theory
            .walks
            .spelled_out(path, &graph.theory.needs.attributes),
        state: 0,
        has_forked: false,
        quantifier,
    };
    stand(graph, Walk::new(graph, from, held, site), &place);
}

/// `(from label) = to`, once `label` has an atom. The elements of a set share that atom, so that
/// the set has it too.
pub(crate) fn start_label(
    graph: &mut Graph,
    label: NodeId,
    ends: [NodeId; 2],
    mode: Mode,
    site: Site,
) {
    if !graph.is_void(label) {
        graph.add(label, Fact::Shared, site.context, site.origin);
        let walk = Walk::new(graph, label, Held::from_slice(&ends), site);
        wait(graph, walk, WaitsFor::Label(mode));
    }
}

fn apply_label(graph: &mut Graph, label: &Walk, mode: Mode) {
    for entry in graph.entries_of(label.node, kind::VALUE) {
        let context = graph.contexts.and(label.context, entry.context);
        if let (Fact::Value(name), false) = (entry.fact, context.is_never()) {
            let site = Site {
                context,
                ..label.site()
            };
            let value = checks::step(graph, label.held[0], name, mode, site);
            graph.equate(value, label.held[1], context);
        }
    }
}

/// Splits the walk's context among `count` ways, or gives it to all if it is universal.
fn share(graph: &mut Graph, walk: &Walk, place: &Place, count: usize) -> Ways {
    if place.is_universal() {
        return Ways::from_elem(walk.context, count);
    }
    if count == 0 {
        graph.fail(walk.node, walk.site());
    }
    order::split(graph, walk, place, count, &[walk.node])
}

fn stand(graph: &mut Graph, walk: Walk, place: &Place) {
    choose_way(graph, walk, place, Way::Stop);
}

/// `stop` is the way in which the walk may end here.
fn choose_way(graph: &mut Graph, mut walk: Walk, place: &Place, stop: Way) {
    for &(node, _) in walk.trail.iter().filter(|own| own.1 == place.state) {
        let equal = graph.where_equal(node, walk.node);
        let again = graph.contexts.and(walk.context, equal);
        walk.context = graph.contexts.minus(walk.context, again);
        if !place.is_universal() {
            graph.nogood(again);
        }
    }
    graph.contexts.work(16 + walk.trail.len());
    walk.context = graph.prune(walk.context);
    if walk.context.is_never() || graph.is_void(walk.node) || graph.contexts.status().is_err() {
        return;
    }
    walk.trail.push((walk.node, place.state));
    let ways = ways(graph, place, stop);
    for (&way, context) in ways.iter().zip(share(graph, &walk, place, ways.len())) {
        let walk = walk.at(walk.node, context);
        match way {
            Way::Stop => arrive(graph, walk, place),
            Way::StopOutsideSets if place.is_universal() => {
                wait(graph, walk, WaitsFor::Shape(place.clone(), Standing::Host));
            }
            Way::StopOutsideSets => {
                neighbours::require_single(graph, &walk, walk.node);
                arrive(graph, walk, place);
            }
            Way::Step(step) => with_stack(|| take(graph, walk, place, step)),
            Way::Down => wait(graph, walk, WaitsFor::Shape(place.clone(), Standing::Whole)),
        }
    }
}

fn arrive(graph: &mut Graph, mut walk: Walk, place: &Place) {
    if place.path.is_inside_out() && !place.is_universal() && graph.clashes.is_none() {
        let predicated = graph.where_kind(walk.node, kind::PREDICATED);
        let open = graph.contexts.minus(walk.context, predicated);
        graph.add(walk.node, LfgFact::MustBeHost.into(), open, walk.origin);
    }
    if let (Quantifier::Any, Some(&record)) = (place.quantifier, walk.held.last()) {
        if let Some(otherwise) = &place.path.otherwise {
            let ways = graph.split(2, walk.context, walk.anchor);
            (walk.at(walk.node, ways[1])).describe(graph, place, otherwise, &[walk.node]);
            walk.context = ways[0];
        }
        graph.add(record, LfgFact::WentOn.into(), walk.context, walk.origin);
    }
    walk.describe(graph, place, &place.path.then, &[walk.node]);
}

fn ways(graph: &Graph, place: &Place, stop: Way) -> SmallVec<[Way; 8]> {
    let later = distributing_steps(graph, place);
    let now = (0..place.steps().len()).filter(|step| !later.contains(step));
    let stop = place.path.states[place.state].accepting.then_some(stop);
    let down = (!later.is_empty()).then_some(Way::Down);
    (stop.into_iter().chain(now.map(Way::Step)).chain(down)).collect()
}

/// The steps that each element of a set chooses among on its own. A finite rest of a path is
/// a plain disjunction, which is chosen once for the whole set.
fn distributing_steps(graph: &Graph, place: &Place) -> SmallVec<[usize; 8]> {
    let steps = place.steps();
    if !steps.iter().any(|step| place.is_on_cycle(step)) {
        return SmallVec::new();
    }
    let distributes = |&index: &usize| matches!(steps[index].movement, Movement::Down(name) if graph.theory.distributes(name));
    (0..steps.len()).filter(distributes).collect()
}

fn go_down(graph: &mut Graph, walk: &Walk, place: &Place) {
    let steps = distributing_steps(graph, place);
    for (&step, context) in steps.iter().zip(share(graph, walk, place, steps.len())) {
        take(graph, walk.at(walk.node, context), place, step);
    }
}

fn take(graph: &mut Graph, mut walk: Walk, place: &Place, index: usize) {
    let step = &place.steps()[index];
    let Movement::Down(feature) = step.movement else {
        return wait(graph, walk, WaitsFor::Neighbours(place.clone(), index));
    };
    let (mode, waits) = match place.quantifier {
        Quantifier::Some(mode) if !step.is_wildcard && !place.is_on_cycle(step) => (mode, false),
        _ => (Mode::Probing, true),
    };
    let (outer, inventory) = (walk.node, &graph.theory.inventory);
    if (waits && !inventory.has_feature(feature))
        || ((waits || mode == Mode::Defining) && !inventory.allows(feature))
    {
        if !place.is_universal() {
            graph.nogood(walk.context);
        }
        return;
    }
    if !place.is_universal()
        && (waits || mode == Mode::Defining)
        && !graph.theory.needs.ignored.contains(&feature)
    {
        walk.context = checks::rule_out_ungoverned(graph, outer, feature, walk.context);
    }
    if graph.prune(walk.context).is_never() {
        return;
    }
    walk.node = checks::step(graph, outer, feature, mode, walk.site());
    let ends = [outer, walk.node];
    let next = cross(graph, &mut walk, place, step, ends);
    if waits && !graph.is_void(walk.node) {
        wait(graph, walk, WaitsFor::Existence(next));
    } else {
        stand(graph, walk, &next);
    }
}

/// Imposes the step's off-path constraints on its outer and inner node.
fn cross(
    graph: &mut Graph,
    walk: &mut Walk,
    place: &Place,
    step: &Step,
    ends: [NodeId; 2],
) -> Place {
    if let Some(barred) = step.barred.as_ref().filter(|_| place.is_universal()) {
        let ways = graph.split(2, walk.context, walk.anchor_at(graph, place, walk.node));
        (walk.at(walk.node, ways[1])).describe(graph, place, barred, &ends);
        walk.context = ways[0];
    }
    if let Some(off_path) = &step.off_path {
        walk.describe(graph, place, off_path, &ends);
    }
    Place {
        state: step.next,
        ..place.clone()
    }
}
