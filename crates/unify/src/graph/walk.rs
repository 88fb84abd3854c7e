//! Constraints that wait for the structure: functional uncertainty and indirect labels.

mod haste;
mod neighbours;

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use smallvec::SmallVec;

use super::{Fact, Graph, NodeId, OriginId};
use crate::budget::with_stack;
use crate::context::Context;
use crate::{Mode, Movement, Path, Quantifier, Step};

/// A state of a path, compared by the identity of the path.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    path: Arc<Path>,
    state: usize,
}

impl PartialEq for Place {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.path, &other.path) && self.state == other.state
    }
}

impl Eq for Place {}

impl Hash for Place {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (Arc::as_ptr(&self.path), self.state).hash(hasher);
    }
}

impl Place {
    fn steps(&self) -> &[Step] {
        &self.path.states[self.state].steps
    }

    /// Whether some string leads from state `from` to state `to`.
    fn leads(&self, from: usize, to: usize) -> bool {
        let (mut seen, mut open) = (vec![false; self.path.states.len()], vec![from]);
        while let Some(state) = open.pop() {
            if !std::mem::replace(&mut seen[state], true) {
                open.extend(self.path.states[state].steps.iter().map(|step| step.next));
            }
        }
        seen[to]
    }

    fn is_on_cycle(&self, step: &Step) -> bool {
        self.leads(step.next, self.state)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum WaitsFor {
    /// An atom on the node, which names the feature between the two held nodes.
    Label(Mode),
    /// The node to exist, so that the walk may stand on it.
    Existence(Place),
    /// To know whether the node is a set, whose elements each take their own way down.
    Shape(Place),
    /// To know all elements or parents of the node, so as to take this step of the state.
    Neighbours(Place, usize),
}

/// A constraint that cannot go on yet.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Waiting {
    pub node: NodeId,
    pub waits_for: WaitsFor,
    pub held: SmallVec<[NodeId; 4]>,
    pub context: Context,
    pub origin: OriginId,
    /// Where the walk has stood in this graph, so that it never goes round a cyclic structure.
    pub trail: Vec<(NodeId, usize)>,
}

impl Waiting {
    pub fn new(
        node: NodeId,
        waits_for: WaitsFor,
        held: &[NodeId],
        context: Context,
        origin: OriginId,
    ) -> Self {
        Self {
            node,
            waits_for,
            held: held.into(),
            context,
            origin,
            trail: Vec::new(),
        }
    }

    pub fn nodes_mut(&mut self) -> impl Iterator<Item = &mut NodeId> {
        std::iter::once(&mut self.node).chain(&mut self.held)
    }

    /// Whether it is a failure if what it waits for never comes.
    pub fn must_finish(&self) -> bool {
        match &self.waits_for {
            WaitsFor::Label(mode) => *mode == Mode::Defining,
            WaitsFor::Existence(place) | WaitsFor::Shape(place) => !is_universal(place),
            WaitsFor::Neighbours(place, _) => !is_universal(place),
        }
    }

    fn at(&self, node: NodeId, context: Context) -> Self {
        Self {
            node,
            context,
            ..self.clone()
        }
    }
}

fn is_universal(place: &Place) -> bool {
    place.path.quantifier == Quantifier::Every
}

/// One way for a walk to go on from where it stands.
enum Way {
    Stop,
    Step(usize),
    /// One of the steps that distribute over a set.
    Down,
}

impl Graph<'_> {
    pub(super) fn start_walk(
        &mut self,
        from: NodeId,
        path: &Arc<Path>,
        captured: &[NodeId],
        context: Context,
        origin: OriginId,
    ) {
        let path = Arc::clone(path);
        let place = Place { path, state: 0 };
        let waits_for = WaitsFor::Existence(place.clone());
        self.stand(
            Waiting::new(from, waits_for, captured, context, origin),
            &place,
        );
    }

    /// Splits the walk's context among `count` ways, or gives it to all if it is universal.
    fn share(&mut self, walk: &Waiting, place: &Place, count: usize) -> Vec<Context> {
        if is_universal(place) {
            return vec![walk.context; count];
        }
        if count == 0 {
            self.fail(walk.node, walk.context, walk.origin);
        }
        self.alternatives(count, walk.context)
    }

    fn stand(&mut self, mut walk: Waiting, place: &Place) {
        for &(node, state) in &walk.trail {
            if state == place.state {
                let equal = self.where_equal(node, walk.node);
                let again = self.contexts.and(walk.context, equal);
                walk.context = self.contexts.minus(walk.context, again);
                if !is_universal(place) {
                    self.nogood(again);
                }
            }
        }
        self.contexts.spend(128 + 32 * walk.trail.len());
        if walk.context.is_never() || self.is_void(walk.node) || self.contexts.status().is_err() {
            return;
        }
        self.speak_for(&walk);
        walk.trail.push((walk.node, place.state));
        let ways = self.ways(place);
        for (way, context) in ways.iter().zip(self.share(&walk, place, ways.len())) {
            let mut walk = walk.at(walk.node, context);
            match way {
                Way::Stop => {
                    let arguments = [&[walk.node], &walk.held[..]].concat();
                    with_stack(|| self.describe(&place.path.then, &arguments, context));
                }
                Way::Step(step) => with_stack(|| self.take(walk, place, *step)),
                Way::Down => {
                    walk.waits_for = WaitsFor::Shape(place.clone());
                    self.waiting.push(walk);
                }
            }
        }
    }

    fn speak_for(&mut self, walk: &Waiting) {
        if let Some(source) = self.origins.get((walk.origin as usize).wrapping_sub(1)) {
            self.speaker = source.constituent;
        }
    }

    fn ways(&self, place: &Place) -> Vec<Way> {
        let later = self.distributing_steps(place);
        let now = (0..place.steps().len()).filter(|step| !later.contains(step));
        let stop = place.path.states[place.state]
            .accepting
            .then_some(Way::Stop);
        let down = (!later.is_empty()).then_some(Way::Down);
        stop.into_iter()
            .chain(now.map(Way::Step))
            .chain(down)
            .collect()
    }

    /// The steps that each element of a set chooses among on its own. A finite rest of a path is
    /// a plain disjunction, which is chosen once for the whole set.
    fn distributing_steps(&self, place: &Place) -> Vec<usize> {
        let steps = place.steps();
        if !steps.iter().any(|step| place.is_on_cycle(step)) {
            return Vec::new();
        }
        let distributes =
            |step: &Step| matches!(step.movement, Movement::Down(name) if self.distributes(name));
        (0..steps.len())
            .filter(|&index| distributes(&steps[index]))
            .collect()
    }

    fn take(&mut self, mut walk: Waiting, place: &Place, index: usize) {
        let step = &place.steps()[index];
        let Movement::Down(feature) = step.movement else {
            walk.waits_for = WaitsFor::Neighbours(place.clone(), index);
            return self.waiting.push(walk);
        };
        let (outer, context) = (walk.node, walk.context);
        let (mode, waits) = match place.path.quantifier {
            Quantifier::Some(mode) if !place.is_on_cycle(step) => (mode, false),
            _ => (Mode::Probing, true),
        };
        walk.node = self.step(outer, feature, mode, context, walk.origin);
        if waits && !is_universal(place) {
            self.forbid_ungoverned(outer, feature, context);
        }
        let ends = [outer, walk.node];
        let next = self.cross(&mut walk, place, step, ends);
        if waits && !self.is_void(walk.node) {
            walk.waits_for = WaitsFor::Existence(next);
            self.waiting.push(walk);
        } else {
            self.stand(walk, &next);
        }
    }

    /// Imposes the step's off-path constraints on its outer and inner node.
    fn cross(
        &mut self,
        walk: &mut Waiting,
        place: &Place,
        step: &Step,
        ends: [NodeId; 2],
    ) -> Place {
        if let Some(barred) = &step.barred {
            self.speak_for(walk);
            let ways = self.alternatives(2, walk.context);
            self.describe(barred, &[&ends, &walk.held[..]].concat(), ways[1]);
            walk.context = ways[0];
        }
        if let Some(off_path) = &step.off_path {
            self.speak_for(walk);
            self.describe(off_path, &[&ends, &walk.held[..]].concat(), walk.context);
        }
        Place {
            path: Arc::clone(&place.path),
            state: step.next,
        }
    }

    fn go_down(&mut self, walk: &Waiting, place: &Place) {
        let steps = self.distributing_steps(place);
        for (&step, context) in steps.iter().zip(self.share(walk, place, steps.len())) {
            self.take(walk.at(walk.node, context), place, step);
        }
    }

    /// Takes `part` out of waiting constraint `index`, to go on with it.
    fn release(&mut self, index: usize, part: Context) -> Option<Waiting> {
        let waiting = &mut self.waiting[index];
        let part = self.contexts.and(waiting.context, part);
        waiting.context = self.contexts.minus(waiting.context, part);
        (!part.is_never()).then(|| waiting.at(waiting.node, part))
    }

    /// Goes on with the constraints whose wait is over. Tells whether there were any.
    pub fn wake_ready(&mut self) -> bool {
        self.waiting.retain(|waiting| !waiting.context.is_never());
        let mut woke = false;
        for index in 0..self.waiting.len() {
            let node = self.waiting[index].node;
            let ready = match self.waiting[index].waits_for {
                WaitsFor::Label(_) => self.where_any(node, |f| matches!(f, Fact::Value(_))),
                WaitsFor::Existence(_) => {
                    self.where_any(node, |f| matches!(f, Fact::Defined | Fact::Argument))
                }
                WaitsFor::Shape(_) => {
                    let is_set = self.where_has(node, Fact::Set);
                    let predicated = self.where_has(node, Fact::Predicated);
                    self.contexts.minus(predicated, is_set)
                }
                WaitsFor::Neighbours(..) => continue,
            };
            let Some(ready) = self.release(index, ready) else {
                continue;
            };
            woke = true;
            match ready.waits_for.clone() {
                WaitsFor::Label(mode) => self.apply_label(&ready, mode),
                WaitsFor::Existence(place) => self.stand(ready, &place),
                WaitsFor::Shape(place) => self.go_down(&ready, &place),
                WaitsFor::Neighbours(..) => {}
            }
        }
        woke
    }

    fn apply_label(&mut self, label: &Waiting, mode: Mode) {
        for entry in self.entries(label.node) {
            let context = self.contexts.and(label.context, entry.context);
            if let (Fact::Value(name), false) = (entry.fact, context.is_never()) {
                let value = self.step(label.held[0], name, mode, context, label.origin);
                self.equate(value, label.held[1], context);
            }
        }
    }

    /// Goes on with the walks on nodes that nothing can add to any more: those outside
    /// `open(node)`. Walks down go first, since they may add the parents that others look for.
    pub fn wake_closed(&mut self, open: impl Fn(NodeId) -> Context) -> bool {
        for wants_neighbours in [false, true] {
            let mut released = Vec::new();
            for index in 0..self.waiting.len() {
                match self.waiting[index].waits_for {
                    WaitsFor::Shape(_) if !wants_neighbours => {}
                    WaitsFor::Neighbours(..) if wants_neighbours => {}
                    _ => continue,
                }
                let open = open(self.find(self.waiting[index].node));
                let closed = self.contexts.minus(Context::ALWAYS, open);
                released.extend(self.release(index, closed));
            }
            released.iter().for_each(|walk| self.go_on_closed(walk));
            if !released.is_empty() {
                return true;
            }
        }
        false
    }

    fn go_on_closed(&mut self, walk: &Waiting) {
        match &walk.waits_for {
            WaitsFor::Shape(place) => self.go_down_in_each_conjunct(walk, place),
            WaitsFor::Neighbours(place, step) => self.go_to_neighbour(walk, place, *step),
            _ => {}
        }
    }

    fn go_down_in_each_conjunct(&mut self, walk: &Waiting, place: &Place) {
        self.note_members_wanted(walk);
        let mut starts = self.neighbours(walk, |fact| matches!(fact, Fact::Conjunct(_)));
        starts.push((walk.node, walk.context));
        for (node, context) in starts {
            let is_set = self.where_has(node, Fact::Set);
            let context = self.contexts.minus(context, is_set);
            if !context.is_never() {
                self.go_down(&walk.at(node, context), place);
            }
        }
    }

    fn note_members_wanted(&mut self, walk: &Waiting) {
        self.add(walk.node, Fact::MembersWanted, walk.context, walk.origin);
    }
}
