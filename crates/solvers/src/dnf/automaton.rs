//! The automata of 4.1: the models of formulas. Unification merges their states.

use std::fmt::{self, Display};

use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use zweig_unify::{LimitHit, Structure, Symbol, Value, ValueId};

use super::formula::{Formula, Formulas, Path, Shape};
use crate::meter::Meter;
use crate::text;

/// The initial state.
pub(super) const START: usize = 0;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct State {
    atom: Option<Symbol>,
    /// Sorted by label.
    transitions: Vec<(Symbol, usize)>,
    merged_into: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Automaton {
    states: Vec<State>,
}

/// Why no automaton satisfies a conjunction.
pub(super) enum Clash {
    /// Law 4.
    Atoms(Symbol, Symbol),
    /// Law 5.
    AtomAndLabel(Symbol, Symbol),
}

impl Automaton {
    /// The least automaton, which satisfies little more than NIL.
    pub fn new() -> Self {
        let states = vec![State::default()];
        Self { states }
    }

    pub fn states(&self) -> usize {
        self.states.len()
    }

    pub fn bytes(&self) -> usize {
        self.states.len() * 2 * size_of::<State>()
    }

    /// States and transitions together.
    pub fn size(&self) -> usize {
        let sizes = self.states.iter().map(|state| 1 + state.transitions.len());
        sizes.sum()
    }

    fn find(&self, mut state: usize) -> usize {
        while let Some(next) = self.states[state].merged_into {
            state = next;
        }
        state
    }

    fn position(&self, state: usize, label: Symbol) -> Result<usize, usize> {
        let transitions = &self.states[state].transitions;
        transitions.binary_search_by_key(&label, |transition| transition.0)
    }

    /// δ(state, path), where it is defined.
    pub fn run(&self, state: usize, path: &[Symbol]) -> Option<usize> {
        path.iter().try_fold(self.find(state), |at, &label| {
            let position = self.position(at, label).ok()?;
            Some(self.find(self.states[at].transitions[position].1))
        })
    }

    pub fn is_blank(&self, state: usize) -> bool {
        self.states[self.find(state)] == State::default()
    }

    /// δ(state, path), after adding the transitions that it lacks.
    pub fn extend(&mut self, state: usize, path: &[Symbol]) -> Result<usize, Clash> {
        path.iter().try_fold(self.find(state), |at, &label| {
            if let Some(next) = self.run(at, &[label]) {
                return Ok(next);
            }
            self.states.push(State::default());
            let next = self.states.len() - 1;
            self.connect(at, label, next).map(|_| next)
        })
    }

    /// Adds a transition, or gives the target of the one that is there.
    fn connect(&mut self, from: usize, label: Symbol, to: usize) -> Result<Option<usize>, Clash> {
        match (self.states[from].atom, self.position(from, label)) {
            (Some(atom), _) => Err(Clash::AtomAndLabel(atom, label)),
            (None, Ok(position)) => Ok(Some(self.states[from].transitions[position].1)),
            (None, Err(position)) => {
                self.states[from].transitions.insert(position, (label, to));
                Ok(None)
            }
        }
    }

    pub fn set_atom(&mut self, state: usize, atom: Symbol) -> Result<(), Clash> {
        let state = self.find(state);
        let state = &mut self.states[state];
        match (state.atom.replace(atom), state.transitions.first()) {
            (Some(other), _) if other != atom => Err(Clash::Atoms(other, atom)),
            (_, Some(&(label, _))) => Err(Clash::AtomAndLabel(atom, label)),
            _ => Ok(()),
        }
    }

    /// Merges two states, then their successors (law 21) and their values (law 22).
    pub fn merge(&mut self, left: usize, right: usize) -> Result<(), Clash> {
        let mut pairs = vec![(left, right)];
        while let Some((left, right)) = pairs.pop() {
            let (left, right) = (self.find(left), self.find(right));
            let (kept, given_up) = (left.min(right), left.max(right));
            if kept == given_up {
                continue;
            }
            let state = std::mem::take(&mut self.states[given_up]);
            self.states[given_up].merged_into = Some(kept);
            if let Some(atom) = state.atom {
                self.set_atom(kept, atom)?;
            }
            for (label, target) in state.transitions {
                let other = self.connect(kept, label, target)?;
                pairs.extend(other.map(|other| (other, target)));
            }
        }
        Ok(())
    }

    /// The same automaton, numbered breadth first and with one final state for each atom.
    /// Automata that satisfy the same formulas are equal in this form.
    pub fn canonical(&self) -> Self {
        let mut order = vec![self.find(START)];
        let mut numbers = vec![None; self.states.len()];
        numbers[order[0]] = Some(START);
        let mut atoms = FxHashMap::default();
        let mut states = Vec::with_capacity(self.states.len());
        while let Some(&next) = order.get(states.len()) {
            let mut state = self.states[next].clone();
            for (_, target) in &mut state.transitions {
                let mut old = self.find(*target);
                if let Some(atom) = self.states[old].atom {
                    old = *atoms.entry(atom).or_insert(old);
                }
                *target = *numbers[old].get_or_insert_with(|| {
                    order.push(old);
                    order.len() - 1
                });
            }
            states.push(state);
        }
        Self { states }
    }

    /// The satisfaction relation of 4.3, for the part of the automaton that starts at `state`.
    pub fn satisfies(
        &self,
        state: usize,
        (formulas, formula): (&Formulas, Formula),
        meter: &Meter,
    ) -> Result<bool, LimitHit> {
        let holds = |at, part| meter.descend(|| self.satisfies(at, (formulas, part), meter));
        Ok(match formulas.shape(formula) {
            Shape::Nil => true,
            Shape::Top => false,
            Shape::Atom(atom) => self.states[self.find(state)].atom == Some(atom),
            Shape::Class(paths) => {
                let identity = |end: usize| self.states[end].atom.ok_or(end);
                let mut ends = paths.iter().map(|path| self.run(state, path).map(identity));
                let first = ends.next().flatten();
                first.is_some() && ends.all(|end| end == first)
            }
            Shape::Label(label, value) => match self.run(state, &[label]) {
                Some(next) => holds(next, value)?,
                None => false,
            },
            Shape::And(left, right) => holds(state, left)? && holds(state, right)?,
            Shape::Or(left, right) => holds(state, left)? || holds(state, right)?,
        })
    }
}

/// These need the canonical form.
impl Automaton {
    /// Whether `other` has all of this one's paths, atoms and equivalences.
    pub fn subsumes(&self, other: &Self) -> bool {
        let mut images = vec![START];
        self.states.iter().enumerate().all(|(index, state)| {
            let image = images[index];
            (state.atom.is_none() || state.atom == other.states[image].atom)
                && state.transitions.iter().all(|&(label, target)| {
                    let Some(end) = other.run(image, &[label]) else {
                        return false;
                    };
                    if target == images.len() {
                        images.push(end);
                    }
                    images[target] == end
                })
        })
    }

    /// A measure that grows with each added path, atom or equivalence. A cyclic automaton has none.
    pub fn information(&self) -> Option<BigUint> {
        let mut waiting = vec![0; self.states.len()];
        for (_, target) in self.states.iter().flat_map(|state| &state.transitions) {
            waiting[*target] += 1;
        }
        let mut paths = vec![BigUint::ZERO; self.states.len()];
        paths[START] = 1u8.into();
        let mut ready = Vec::from_iter((waiting[START] == 0).then_some(START));
        let mut measure = BigUint::ZERO;
        while let Some(index) = ready.pop() {
            let (state, count) = (&self.states[index], std::mem::take(&mut paths[index]));
            measure += &count * if state.atom.is_some() { 3u8 } else { 2 } - 1u8;
            for &(_, target) in &state.transitions {
                paths[target] += &count;
                waiting[target] -= 1;
                ready.extend((waiting[target] == 0).then_some(target));
            }
        }
        waiting.iter().all(|&count| count == 0).then_some(measure)
    }

    pub fn structure(&self) -> Structure {
        let values = self.states.iter().map(|state| {
            let transitions = state.transitions.iter();
            let features = transitions.map(|&(label, target)| (label, ValueId(target as u32)));
            Value {
                atom: state.atom,
                features: features.collect(),
                ..Value::default()
            }
        });
        let values = values.collect();
        Structure { values }
    }

    /// The disjunct of 5.2 whose minimal model this is.
    pub fn show(&self) -> impl Display {
        fmt::from_fn(move |formatter| {
            let mut entries = vec![Vec::new(); self.states.len()];
            entries[START].push(None);
            for (from, state) in self.states.iter().enumerate() {
                for &(label, target) in &state.transitions {
                    entries[target].push(Some((from, label)));
                }
            }
            let mut separator = "";
            for (state, own) in self.states.iter().zip(&entries) {
                let paths = own.iter().map(|&entry| shortest_path(&entries, entry));
                if state.atom.is_none() && own.len() > 1 {
                    let paths = paths.map(|path| text::path(&path).to_string());
                    write!(formatter, "{separator}[{}]", text::joined(paths, ", "))?;
                    separator = " ∧ ";
                } else if state.transitions.is_empty() {
                    for mut path in paths {
                        path.push(state.atom.unwrap_or(Symbol::new("NIL")));
                        write!(formatter, "{separator}{}", text::joined(&path, ": "))?;
                        separator = " ∧ ";
                    }
                }
            }
            Ok(())
        })
    }
}

/// A way into a state: from another by a label, or by being the initial state.
type Entry = Option<(usize, Symbol)>;

fn shortest_path(entries: &[Vec<Entry>], last: Entry) -> Path {
    let steps = std::iter::successors(last, |&(from, _)| entries[from][0]);
    let mut path: Path = steps.map(|(_, label)| label).collect();
    path.reverse();
    path
}
