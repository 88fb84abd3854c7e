//! States and transitions, indexed by the symbol that is read.

use std::sync::OnceLock;

use index_vec::{IndexVec, index_vec};

use crate::alphabet::{Alphabet, Symbol, SymbolId};

index_vec::define_index_type! {
    pub(crate) struct StateId = u32;
}

impl StateId {
    pub(crate) const START: Self = Self::from_raw_unchecked(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Up,
    Down,
}

/// An arc as it is followed in one direction. The identity reads `UNKNOWN` and writes `IDENTITY`.
#[derive(Clone, Copy)]
pub(crate) struct Transition {
    pub(crate) reads: SymbolId,
    pub(crate) writes: SymbolId,
    pub(crate) target: StateId,
}

impl Transition {
    fn inverse(mut self) -> Self {
        if self.writes != SymbolId::IDENTITY {
            std::mem::swap(&mut self.reads, &mut self.writes);
        }
        self
    }
}

/// Where the transitions of a state start: first the silent ones, then the others by their symbol.
#[derive(Clone, Copy, Default)]
struct Offsets {
    silent: u32,
    reading: u32,
}

/// The transitions of one direction.
pub(crate) struct Table {
    /// One more than there are states.
    offsets: IndexVec<StateId, Offsets>,
    transitions: Vec<Transition>,
}

impl Table {
    fn new(arcs: &[(StateId, Transition)], states: usize, alphabet: &Alphabet) -> Self {
        let mut offsets = index_vec![Offsets::default(); states + 1];
        for &(source, _) in arcs {
            offsets[source].silent += 1;
        }
        let mut end = 0;
        for offset in &mut offsets {
            end += offset.silent;
            offset.silent = end;
        }
        let mut transitions: Vec<_> = arcs.iter().map(|arc| arc.1).collect();
        for &(source, transition) in arcs {
            offsets[source].silent -= 1;
            transitions[offsets[source].silent as usize] = transition;
        }
        for state in (0..states).map(StateId::new) {
            let (start, end) = (offsets[state].silent, offsets[state + 1].silent);
            let own = &mut transitions[start as usize..end as usize];
            own.sort_unstable_by_key(|it| (!alphabet.is_silent(it.reads), it.reads));
            let silent = own.iter().take_while(|it| alphabet.is_silent(it.reads));
            offsets[state].reading = start + silent.count() as u32;
        }
        Self {
            offsets,
            transitions,
        }
    }

    /// The transitions that read epsilon or a flag.
    pub(crate) fn silent(&self, state: StateId) -> &[Transition] {
        let Offsets { silent, reading } = self.offsets[state];
        &self.transitions[silent as usize..reading as usize]
    }

    pub(crate) fn reading(
        &self,
        state: StateId,
        symbol: SymbolId,
    ) -> impl Iterator<Item = &Transition> {
        let (start, end) = (self.offsets[state].reading, self.offsets[state + 1].silent);
        let own = &self.transitions[start as usize..end as usize];
        let first = own.partition_point(|it| it.reads < symbol);
        own[first..].iter().take_while(move |it| it.reads == symbol)
    }

    fn of(&self, state: StateId) -> &[Transition] {
        let (start, end) = (self.offsets[state].silent, self.offsets[state + 1].silent);
        &self.transitions[start as usize..end as usize]
    }
}

pub(crate) struct Network {
    pub(crate) alphabet: Alphabet,
    pub(crate) is_final: IndexVec<StateId, bool>,
    /// Whether some arc stands for the symbols outside the alphabet.
    pub(crate) has_any_other: bool,
    /// False for a text transducer, whose tag `Pl` must not be found in the word `Plato`.
    pub(crate) has_lower_tags: bool,
    up: Table,
    down: OnceLock<Table>,
}

impl Network {
    pub(crate) fn table(&self, direction: Direction) -> &Table {
        match direction {
            Direction::Up => &self.up,
            Direction::Down => self.down.get_or_init(|| {
                let inverses = |state| {
                    self.up
                        .of(state)
                        .iter()
                        .map(move |it| (state, it.inverse()))
                };
                let arcs: Vec<_> = self.is_final.indices().flat_map(inverses).collect();
                Table::new(&arcs, self.is_final.len(), &self.alphabet)
            }),
        }
    }

    /// The tags on the upper side of some arc.
    pub(crate) fn upper_tags(&self) -> Vec<&str> {
        let mut written = Vec::from_iter(
            self.table(Direction::Up)
                .transitions
                .iter()
                .map(|it| it.writes),
        );
        written.sort_unstable();
        written.dedup();
        written.retain(|&id| id > SymbolId::IDENTITY && !self.alphabet.is_silent(id));
        let symbols = written.into_iter().map(|id| self.alphabet.symbol(id));
        symbols
            .filter_map(|it| it.is_tag.then_some(it.text))
            .collect()
    }

    pub(crate) fn arcs(&self) -> usize {
        self.up.transitions.len()
    }

    /// What a transition adds to the output. As in foma, a flag on this side is not checked.
    pub(crate) fn written<'a>(
        &'a self,
        transition: &Transition,
        read: Option<Symbol<'a>>,
    ) -> Option<Symbol<'a>> {
        match transition.writes {
            SymbolId::IDENTITY => read,
            id if self.alphabet.is_silent(id) => None,
            id => Some(self.alphabet.symbol(id)),
        }
    }
}

/// Collects a network. A state exists once it is mentioned, so the reader must bound the numbers.
pub(crate) struct NetworkBuilder {
    pub(crate) alphabet: Alphabet,
    arcs: Vec<(StateId, Transition)>,
    finals: Vec<StateId>,
    last_state: StateId,
}

impl NetworkBuilder {
    pub(crate) fn new() -> Self {
        Self {
            alphabet: Alphabet::new(),
            arcs: Vec::new(),
            finals: Vec::new(),
            last_state: StateId::START,
        }
    }

    pub(crate) fn add_arc(
        &mut self,
        source: StateId,
        target: StateId,
        (upper, lower): (SymbolId, SymbolId),
    ) {
        let (reads, writes) = match (lower, upper) {
            (SymbolId::IDENTITY, SymbolId::IDENTITY) => (SymbolId::UNKNOWN, SymbolId::IDENTITY),
            (SymbolId::IDENTITY, _) => (SymbolId::UNKNOWN, upper),
            (_, SymbolId::IDENTITY) => (lower, SymbolId::UNKNOWN),
            pair => pair,
        };
        let transition = Transition {
            reads,
            writes,
            target,
        };
        self.last_state = self.last_state.max(source).max(target);
        self.arcs.push((source, transition));
    }

    pub(crate) fn add_final(&mut self, state: StateId) {
        self.last_state = self.last_state.max(state);
        self.finals.push(state);
    }

    pub(crate) fn arcs(&self) -> usize {
        self.arcs.len()
    }

    pub(crate) fn finish(self) -> Network {
        let mut is_final = index_vec![false; self.last_state.index() + 1];
        for state in self.finals {
            is_final[state] = true;
        }
        let is_any_other = |it: Transition| [it.reads, it.writes].contains(&SymbolId::UNKNOWN);
        Network {
            up: Table::new(&self.arcs, is_final.len(), &self.alphabet),
            down: OnceLock::new(),
            has_any_other: self.arcs.iter().any(|arc| is_any_other(arc.1)),
            has_lower_tags: true,
            alphabet: self.alphabet,
            is_final,
        }
    }
}
