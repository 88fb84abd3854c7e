//! Regular paths, the stuff of functional uncertainty.

use std::sync::{Arc, OnceLock};

use zweig_unify::{Mode, Symbol};

use crate::Description;

/// One step of a regular path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Movement {
    /// To the value of a feature.
    Down(Symbol),
    /// To a structure that has this node as its value of the feature.
    Up(Symbol),
    /// Down by any attribute but those that the path mentions.
    DownOther,
    /// Up by such an attribute.
    UpOther,
    /// To an element of this set.
    IntoSet,
    /// To a set that has this element.
    OutOfSet,
}

/// A transition of a [`Path`].
#[derive(Clone, Debug)]
pub struct Step {
    /// Where it leads in the structure.
    pub movement: Movement,
    /// It comes from a `?`, and so follows only what exists for other reasons.
    pub is_wildcard: bool,
    /// Its parameters are `<-` (the outer node), `->` (the inner), then the walk's captured nodes.
    pub off_path: Option<Arc<Description>>,
    /// The negation of `off_path`, unless the quantifier is [`Quantifier::Some`]. Where it holds, the walk ends.
    pub barred: Option<Arc<Description>>,
    /// The index of the next state.
    pub next: usize,
}

/// A state of a [`Path`].
#[derive(Clone, Debug, Default)]
pub struct PathState {
    /// Whether a walk may end here.
    pub accepting: bool,
    /// The ways on.
    pub steps: Vec<Step>,
}

/// Which of a path's strings a walk takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    /// One, and each is a reading. Steps on a cycle only follow what exists for other reasons.
    Some(Mode),
    /// All that exist, as under negation. Off-path constraints select among them.
    Every,
    /// All that exist, and the test at the end must hold for at least one. That is one reading.
    Any,
}

/// A functional uncertainty: a deterministic automaton, and what holds where it ends.
#[derive(Clone, Debug)]
pub struct Path {
    /// State 0 is the start.
    pub states: Vec<PathState>,
    /// Which strings count.
    pub quantifier: Quantifier,
    /// Its parameters are the node reached, then the walk's captured nodes.
    pub then: Arc<Description>,
    /// The negation of `then`, under [`Quantifier::Any`].
    pub otherwise: Option<Arc<Description>>,
    /// The attributes that [`Movement::DownOther`] and [`Movement::UpOther`] leave out.
    pub mentioned: Vec<Symbol>,
    /// By state, a number that it shares with the states on a cycle with it.
    components: OnceLock<Vec<usize>>,
}

impl Path {
    /// The path with these states.
    pub fn new(states: Vec<PathState>, quantifier: Quantifier, then: Arc<Description>) -> Self {
        Self {
            states,
            quantifier,
            then,
            otherwise: None,
            mentioned: Vec::new(),
            components: OnceLock::new(),
        }
    }

    /// All its transitions.
    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.states.iter().flat_map(|state| &state.steps)
    }

    /// Its off-path constraints, and what holds or fails at its end.
    pub(crate) fn descriptions(&self) -> impl Iterator<Item = &Arc<Description>> {
        let off_path = self.steps().flat_map(|step| [&step.off_path, &step.barred]);
        let others = off_path.chain([&self.otherwise]).flatten();
        others.chain([&self.then])
    }

    pub(crate) fn has_other(&self) -> bool {
        let is_other =
            |step: &Step| matches!(step.movement, Movement::DownOther | Movement::UpOther);
        self.steps().any(is_other)
    }

    /// The same path where these are all the attributes that there are.
    pub(crate) fn spelled_out(&self, attributes: &[Symbol]) -> Self {
        let others = || {
            attributes
                .iter()
                .copied()
                .filter(|name| !self.mentioned.contains(name))
        };
        let steps_for = |step: &Step| {
            let movements: Vec<_> = match step.movement {
                Movement::DownOther => others().map(Movement::Down).collect(),
                Movement::UpOther => others().map(Movement::Up).collect(),
                own => vec![own],
            };
            Vec::from_iter(movements.into_iter().map(|movement| Step {
                movement,
                ..step.clone()
            }))
        };
        let states = self.states.iter().map(|state| PathState {
            accepting: state.accepting,
            steps: state.steps.iter().flat_map(steps_for).collect(),
        });
        Self {
            states: states.collect(),
            components: OnceLock::new(),
            ..self.clone()
        }
    }

    pub(crate) fn is_inside_out(&self) -> bool {
        let first = self.steps().next();
        first.is_some_and(|step| matches!(step.movement, Movement::Up(_) | Movement::OutOfSet))
    }

    pub(crate) fn is_on_cycle(&self, from: usize, step: &Step) -> bool {
        let components = self.components.get_or_init(|| self.find_components());
        components[from] == components[step.next]
    }

    /// Kosaraju's algorithm.
    fn find_components(&self) -> Vec<usize> {
        let mut sources = vec![Vec::new(); self.states.len()];
        let (mut finished, mut open) = (Vec::new(), vec![(0, 0)]);
        while let Some((state, index)) = open.pop() {
            let Some(step) = self.states[state].steps.get(index) else {
                finished.push(state);
                continue;
            };
            open.push((state, index + 1));
            if step.next != 0 && sources[step.next].is_empty() {
                open.push((step.next, 0));
            }
            sources[step.next].push(state);
        }
        let mut components = vec![None; self.states.len()];
        for first in finished.into_iter().rev() {
            let mut open = vec![first];
            while let Some(state) = open.pop() {
                if components[state].is_none() {
                    components[state] = Some(first);
                    open.extend(&sources[state]);
                }
            }
        }
        components
            .into_iter()
            .map(Option::unwrap_or_default)
            .collect()
    }
}
