//! Minimal deterministic automata, and the regular operations on them.
//!
//! Right-hand sides and regular paths both compile to these. Being deterministic, an automaton
//! has one path for each of its strings, so only distinct labels add readings.

mod minimize;
mod network;
#[cfg(test)]
mod tests;

use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

pub(crate) use self::network::Network;
use crate::fault::Fault;
use crate::limits::Allowance;

/// A symbol. Its bits are few and dense, so that labels sort quickly and can index tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Label(usize);

impl Label {
    pub(crate) fn new(index: usize, is_silent: bool) -> Self {
        Self(index << 1 | usize::from(is_silent))
    }

    /// The caller's number for the symbol.
    pub(crate) fn index(self) -> usize {
        self.0 >> 1
    }

    /// It takes no room in the input. Intersection and subtraction pass over it, and no operation
    /// makes strings that differ only in where it stands.
    pub(crate) fn is_silent(self) -> bool {
        self.0 & 1 == 1
    }
}

/// Which of two interleaved automata may move. A silent label holds the turn for its side.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Turn {
    Either,
    Left,
    Right,
    /// The left is done, and the right has only silent labels to go.
    Closing,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct State {
    pub(crate) accepting: bool,
    /// Labels with their target states, sorted by label.
    pub(crate) arcs: Vec<(Label, usize)>,
}

impl State {
    fn target(&self, label: Label) -> Option<usize> {
        let index = self.arcs.binary_search_by_key(&label, |arc| arc.0).ok()?;
        Some(self.arcs[index].1)
    }
}

/// State 0 is the start. Equal languages give equal automata.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Automaton {
    states: Vec<State>,
}

type Built = Result<Automaton, Fault>;

impl Automaton {
    pub(crate) fn states(&self) -> &[State] {
        &self.states
    }

    /// The labels in use, in order.
    pub(crate) fn alphabet(&self) -> Vec<Label> {
        let mut is_used = vec![false; label_bound(&self.states)];
        for state in &self.states {
            state.arcs.iter().for_each(|arc| is_used[arc.0.0] = true);
        }
        let used = (0..is_used.len()).filter(|&bits| is_used[bits]);
        used.map(Label).collect()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.states[0] == State::default()
    }

    /// All its strings, unless they and their prefixes are more than `limit`.
    pub(crate) fn strings(&self, limit: usize) -> Option<Vec<Vec<Label>>> {
        // Each prefix has its state, and the shorter prefix and the label that it is made of.
        let mut prefixes: Vec<(usize, Option<(usize, Label)>)> = vec![(0, None)];
        let mut next = 0;
        while let Some(&(state, _)) = prefixes.get(next) {
            let arcs = self.states[state].arcs.iter().take(limit);
            prefixes.extend(arcs.map(|&(label, to)| (to, Some((next, label)))));
            if prefixes.len() > limit {
                return None;
            }
            next += 1;
        }
        let spelled = |&(_, last): &(usize, Option<(usize, Label)>)| {
            let backwards = std::iter::successors(last, |link| prefixes[link.0].1);
            let mut string: Vec<_> = backwards.map(|link| link.1).collect();
            string.reverse();
            string
        };
        let whole = prefixes
            .iter()
            .filter(|prefix| self.states[prefix.0].accepting);
        Some(whole.map(spelled).collect())
    }

    /// Whether some string has two labels that are `wanted`.
    pub(crate) fn has_twice(&self, wanted: impl Fn(Label) -> bool) -> bool {
        let arcs = self.states.iter().flat_map(|state| &state.arcs);
        let mut open: Vec<_> = arcs.filter(|arc| wanted(arc.0)).map(|arc| arc.1).collect();
        let mut seen = vec![false; self.states.len()];
        while let Some(state) = open.pop() {
            if std::mem::replace(&mut seen[state], true) {
                continue;
            }
            let arcs = &self.states[state].arcs;
            if arcs.iter().any(|arc| wanted(arc.0)) {
                return true;
            }
            open.extend(arcs.iter().map(|arc| arc.1));
        }
        false
    }

    /// From `least` to `most` strings in a row.
    pub(crate) fn repeat(&self, least: u32, most: Option<u32>, allowance: &mut Allowance) -> Built {
        let least = if self.states[0].accepting { 0 } else { least };
        // A state counts the copies begun; without an upper bound, counting stops at `least`.
        let ceiling = most.unwrap_or(least.max(1));
        determinize(vec![(0, 0)], allowance, |(begun, state), arcs| {
            let between = begun == 0 || self.follow(state, arcs, |target| (begun, target));
            if between && most.is_none_or(|most| begun < most) {
                self.follow(0, arcs, |target| (ceiling.min(begun + 1), target));
            }
            between && begun >= least
        })
    }

    /// Every interleaving of a string of each.
    pub(crate) fn shuffle(&self, other: &Self, allowance: &mut Allowance) -> Built {
        let start = (0, 0, Turn::Either);
        determinize(vec![start], allowance, |(left, right, turn), arcs| {
            let after = |label: Label, held| {
                if label.is_silent() {
                    held
                } else {
                    Turn::Either
                }
            };
            if matches!(turn, Turn::Either | Turn::Left) {
                for &(label, target) in &self.states[left].arcs {
                    arcs.push((label, (target, right, after(label, Turn::Left))));
                }
            }
            let left_accepts = self.states[left].accepting;
            for &(label, target) in &other.states[right].arcs {
                if matches!(turn, Turn::Either | Turn::Right) {
                    arcs.push((label, (left, target, after(label, Turn::Right))));
                } else if label.is_silent() && left_accepts {
                    arcs.push((label, (left, target, Turn::Closing)));
                }
            }
            left_accepts && other.states[right].accepting
        })
    }

    /// With any number of whole strings of `other` put in anywhere.
    pub(crate) fn ignoring(&self, other: &Self, allowance: &mut Allowance) -> Built {
        let start = (0, None, false);
        determinize(vec![start], allowance, |(outer, inner, held), arcs| {
            let inside = |target| (outer, Some(target), false);
            if inner.is_some_and(|inner| !other.follow(inner, arcs, inside)) {
                return false;
            }
            if !held {
                other.follow(0, arcs, inside);
            }
            let outer: &State = &self.states[outer];
            let own = outer.arcs.iter();
            arcs.extend(own.map(|&(label, target)| (label, (target, None, label.is_silent()))));
            outer.accepting
        })
    }

    /// The strings that both have, where `partners` gives the labels of `other` that one of its
    /// own meets, each with the label that the two make together.
    pub(crate) fn intersect<Partners: IntoIterator<Item = (Label, Label)>>(
        &self,
        other: &Self,
        partners: impl Fn(Label) -> Partners,
        allowance: &mut Allowance,
    ) -> Built {
        let start = (0, 0, Turn::Either);
        determinize(vec![start], allowance, |(left, right, turn), arcs| {
            let right_arcs = &other.states[right].arcs;
            for &(first, left) in &self.states[left].arcs {
                if !first.is_silent() {
                    arcs.extend(partners(first).into_iter().filter_map(|(second, both)| {
                        let right = other.states[right].target(second)?;
                        Some((both, (left, right, Turn::Either)))
                    }));
                } else if turn == Turn::Either {
                    arcs.push((first, (left, right, turn)));
                }
            }
            let silent = right_arcs.iter().filter(|arc| arc.0.is_silent());
            arcs.extend(silent.map(|&(label, right)| (label, (left, right, Turn::Right))));
            self.states[left].accepting && other.states[right].accepting
        })
    }

    /// The strings that `other`, which has no silent labels, does not have.
    pub(crate) fn without(&self, other: &Self, allowance: &mut Allowance) -> Built {
        determinize(vec![(0, Some(0))], allowance, |(left, right), arcs| {
            let left: &State = &self.states[left];
            let after = |label: Label| match right {
                Some(right) if !label.is_silent() => other.states[right].target(label),
                _ => right,
            };
            arcs.extend(left.arcs.iter().map(|arc| (arc.0, (arc.1, after(arc.0)))));
            left.accepting && !right.is_some_and(|right| other.states[right].accepting)
        })
    }

    /// The strings that end in `last`, without it; and the other strings.
    pub(crate) fn split_last(
        &self,
        last: Label,
        allowance: &mut Allowance,
    ) -> Result<(Self, Self), Fault> {
        let stems = determinize(vec![0], allowance, |state, arcs| {
            self.follow(state, arcs, |target| target);
            let after = self.states[state].target(last);
            after.is_some_and(|after| self.states[after].accepting)
        })?;
        let others = determinize(vec![(0, false)], allowance, |(state, after_last), arcs| {
            let state: &State = &self.states[state];
            arcs.extend(state.arcs.iter().map(|arc| (arc.0, (arc.1, arc.0 == last))));
            state.accepting && !after_last
        })?;
        Ok((stems, others))
    }

    /// With each label replaced by any one of its `substitutes`.
    pub(crate) fn relabel<Labels: IntoIterator<Item = Label>>(
        &self,
        substitutes: impl Fn(Label) -> Labels,
        allowance: &mut Allowance,
    ) -> Built {
        determinize(vec![0], allowance, |state, arcs| {
            let state: &State = &self.states[state];
            for &(label, target) in &state.arcs {
                arcs.extend(substitutes(label).into_iter().map(|label| (label, target)));
            }
            state.accepting
        })
    }

    /// With each label that is not silent replaced by what `placed` gives for it, and for whether
    /// such a label comes before it and after it.
    pub(crate) fn relabel_by_position(
        &self,
        placed: impl Fn(Label, [bool; 2]) -> Label,
        allowance: &mut Allowance,
    ) -> Built {
        // After the first label, a place knows whether that one has promised another.
        determinize(vec![(0, None)], allowance, |(state, promised), arcs| {
            let state: &State = &self.states[state];
            for &(label, target) in &state.arcs {
                if label.is_silent() {
                    arcs.push((label, (target, promised)));
                } else if promised != Some(false) {
                    let arc = |more| {
                        (
                            placed(label, [promised.is_some(), more]),
                            (target, Some(more)),
                        )
                    };
                    arcs.extend([false, true].map(arc));
                }
            }
            state.accepting && promised != Some(true)
        })
    }

    /// Adds the arcs of `state` to `arcs`, and says whether it accepts.
    fn follow<Place>(
        &self,
        state: usize,
        arcs: &mut Vec<(Label, Place)>,
        place: impl Fn(usize) -> Place,
    ) -> bool {
        let state = &self.states[state];
        arcs.extend(state.arcs.iter().map(|arc| (arc.0, place(arc.1))));
        state.accepting
    }
}

/// A number above the bits of every label.
fn label_bound(states: &[State]) -> usize {
    let greatest = states.iter().filter_map(|state| state.arcs.last());
    greatest.map(|arc| arc.0.0 + 1).max().unwrap_or(0)
}

/// The subset construction, on a machine that `expand` reveals one place at a time: it adds the
/// place's arcs to the list, and says whether the place accepts.
fn determinize<Place: Copy + Ord + Hash>(
    starts: Vec<Place>,
    allowance: &mut Allowance,
    mut expand: impl FnMut(Place, &mut Vec<(Label, Place)>) -> bool,
) -> Built {
    let mut subsets = IndexSet::with_hasher(FxBuildHasher);
    subsets.insert(starts);
    let mut states = Vec::new();
    let (mut arcs, mut places) = (Vec::new(), Vec::new());
    while let Some(subset) = subsets.get_index(states.len()) {
        let mut state = State::default();
        arcs.clear();
        for &place in subset {
            let before = arcs.len();
            state.accepting |= expand(place, &mut arcs);
            allowance.spend(1 + arcs.len() - before)?;
        }
        // They come in sorted runs, which a stable sort only merges.
        arcs.sort();
        arcs.dedup();
        state.arcs.reserve(arcs.len());
        // Neighbouring labels mostly lead to the same places.
        let mut target = 0;
        places.clear();
        for group in arcs.chunk_by(|left, right| left.0 == right.0) {
            if !group.iter().map(|arc| &arc.1).eq(&places) {
                places.clear();
                places.extend(group.iter().map(|arc| arc.1));
                let known = subsets.get_index_of(&places);
                target = known.unwrap_or_else(|| subsets.insert_full(places.clone()).0);
            }
            state.arcs.push((group[0].0, target));
        }
        states.push(state);
    }
    Ok(Automaton {
        states: minimize::minimize(states),
    })
}
