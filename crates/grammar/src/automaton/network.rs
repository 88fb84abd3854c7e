//! A nondeterministic machine, so that sequences, choices and stars are determinised only once.

use super::{Automaton, Built, Label, State, determinize};
use crate::limits::Allowance;

/// For each node, its links with their targets. One without a label takes no input.
pub(crate) struct Network(Vec<Vec<(Option<Label>, usize)>>);

impl Network {
    /// The nodes where its strings start and end.
    pub(crate) const ENDS: [usize; 2] = [0, 1];

    pub(crate) fn new() -> Self {
        Self(vec![Vec::new(); 2])
    }

    pub(crate) fn node(&mut self) -> usize {
        self.0.push(Vec::new());
        self.0.len() - 1
    }

    pub(crate) fn link(&mut self, from: usize, label: Option<Label>, to: usize) {
        self.0[from].push((label, to));
    }

    /// Two new nodes. What is put between them leads from `from` to `to` one or more times.
    pub(crate) fn cycle(&mut self, [from, to]: [usize; 2]) -> [usize; 2] {
        let (first, last) = (self.node(), self.node());
        for (source, target) in [(from, first), (last, first), (last, to)] {
            self.link(source, None, target);
        }
        [first, last]
    }

    pub(crate) fn embed(&mut self, automaton: &Automaton, [from, to]: [usize; 2]) {
        let start = self.0.len();
        self.link(from, None, start);
        self.0.extend(automaton.states.iter().map(|state| {
            let arcs = state.arcs.iter().map(|arc| (Some(arc.0), start + arc.1));
            arcs.chain(state.accepting.then_some((None, to))).collect()
        }));
    }

    pub(crate) fn automaton(&self, allowance: &mut Allowance) -> Built {
        let [start, end] = Self::ENDS;
        // Each node that a label leads to takes over the labelled links that it reaches freely.
        let mut states: Vec<Option<State>> = vec![None; self.0.len()];
        let mut reached_from = vec![usize::MAX; self.0.len()];
        let (mut entrances, mut open) = (vec![start], Vec::new());
        while let Some(entrance) = entrances.pop() {
            let slot @ None = &mut states[entrance] else {
                continue;
            };
            let state = slot.insert(State::default());
            open.push(entrance);
            while let Some(node) = open.pop() {
                if std::mem::replace(&mut reached_from[node], entrance) == entrance {
                    continue;
                }
                allowance.spend(self.0[node].len())?;
                state.accepting |= node == end;
                for &(label, target) in &self.0[node] {
                    match label {
                        Some(label) => state.arcs.push((label, target)),
                        None => open.push(target),
                    }
                }
            }
            state.arcs.sort_unstable();
            entrances.extend(state.arcs.iter().map(|arc| arc.1));
        }
        determinize(vec![start], allowance, |node, arcs| {
            states[node].as_ref().is_some_and(|state| {
                arcs.extend_from_slice(&state.arcs);
                state.accepting
            })
        })
    }
}
