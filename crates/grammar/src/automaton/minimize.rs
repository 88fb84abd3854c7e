//! Hopcroft's minimisation.

use super::{Label, State, label_bound};

/// The labels and sources of all arcs, by their targets.
struct Incoming {
    arcs: Vec<(Label, usize)>,
    /// Where those of each state start, and lastly where they all end.
    starts: Vec<usize>,
}

impl Incoming {
    fn new(states: &[State]) -> Self {
        let mut starts = vec![0; states.len() + 1];
        for state in states {
            state.arcs.iter().for_each(|arc| starts[arc.1] += 1);
        }
        for state in 0..states.len() {
            starts[state + 1] += starts[state];
        }
        let mut arcs = vec![(Label(0), 0); starts[states.len()]];
        for (source, state) in states.iter().enumerate() {
            for &(label, target) in &state.arcs {
                starts[target] -= 1;
                arcs[starts[target]] = (label, source);
            }
        }
        Self { arcs, starts }
    }

    fn of(&self, state: usize) -> &[(Label, usize)] {
        &self.arcs[self.starts[state]..self.starts[state + 1]]
    }
}

/// Drops dead ends, merges equivalent states, and numbers the rest breadth first.
pub(super) fn minimize(mut states: Vec<State>) -> Vec<State> {
    let mut incoming = Incoming::new(&states);
    let live = live_states(&states, &incoming);
    if live.contains(&false) {
        for state in &mut states {
            state.arcs.retain(|arc| live[arc.1]);
        }
        incoming = Incoming::new(&states);
    }
    let block_of = equivalence_classes(&states, &incoming);

    let mut numbers = vec![None; states.len()];
    numbers[block_of[0]] = Some(0);
    let mut representatives = vec![0];
    let mut minimal = Vec::new();
    while let Some(&representative) = representatives.get(minimal.len()) {
        let mut state = std::mem::take(&mut states[representative]);
        for (_, target) in &mut state.arcs {
            *target = *numbers[block_of[*target]].get_or_insert_with(|| {
                representatives.push(*target);
                representatives.len() - 1
            });
        }
        minimal.push(state);
    }
    minimal
}

fn live_states(states: &[State], incoming: &Incoming) -> Vec<bool> {
    let mut live: Vec<_> = states.iter().map(|state| state.accepting).collect();
    let mut open: Vec<_> = (0..states.len()).filter(|&state| live[state]).collect();
    while let Some(state) = open.pop() {
        for &(_, source) in incoming.of(state) {
            if !std::mem::replace(&mut live[source], true) {
                open.push(source);
            }
        }
    }
    live
}

fn equivalence_classes(states: &[State], incoming: &Incoming) -> Vec<usize> {
    let mut partition = Partition::new(states.len());
    partition.split((0..states.len()).filter(|&state| states[state].accepting));
    // A split keeps the larger half in place, so each block need only be a splitter once.
    let mut splitter = 0;
    let mut sources = Sources::new(label_bound(states));
    while let Some(block) = partition.blocks.get(splitter)
        && partition.blocks.len() < states.len()
    {
        for &state in &partition.members[block.start..block.end] {
            sources.add(incoming.of(state));
        }
        while let Some(group) = sources.next_group() {
            partition.split(group);
        }
        splitter += 1;
    }
    partition.block_of
}

/// The sources of some arcs, in one linked list for each label.
struct Sources {
    /// The bits of the labels that have a list.
    labels: Vec<usize>,
    /// Per label, the last of its `links`.
    lasts: Vec<Option<usize>>,
    /// A source, and the link before it.
    links: Vec<(usize, Option<usize>)>,
}

impl Sources {
    fn new(label_bound: usize) -> Self {
        Self {
            labels: Vec::new(),
            lasts: vec![None; label_bound],
            links: Vec::new(),
        }
    }

    fn add(&mut self, arcs: &[(Label, usize)]) {
        if self.labels.is_empty() {
            self.links.clear();
        }
        for &(Label(bits), source) in arcs {
            let before = self.lasts[bits].replace(self.links.len());
            self.links.push((source, before));
            if before.is_none() {
                self.labels.push(bits);
            }
        }
    }

    /// Takes out the sources of one label.
    fn next_group(&mut self) -> Option<impl Iterator<Item = usize>> {
        let last = self.lasts[self.labels.pop()?].take();
        let links = &self.links;
        Some(std::iter::successors(last, |&link| links[link].1).map(|link| links[link].0))
    }
}

/// A range of [`Partition::members`], whose first `marked` members are about to be split off.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    end: usize,
    marked: usize,
}

struct Partition {
    members: Vec<usize>,
    position_of: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Block>,
    touched: Vec<usize>,
}

impl Partition {
    fn new(size: usize) -> Self {
        let whole = Block {
            start: 0,
            end: size,
            marked: 0,
        };
        Self {
            members: (0..size).collect(),
            position_of: (0..size).collect(),
            block_of: vec![0; size],
            blocks: vec![whole],
            touched: Vec::new(),
        }
    }

    /// Parts `states`, which are all different, from the other members of their blocks.
    fn split(&mut self, states: impl Iterator<Item = usize>) {
        let mut touched = std::mem::take(&mut self.touched);
        for state in states {
            let block = &mut self.blocks[self.block_of[state]];
            if block.end - block.start == 1 {
                continue;
            }
            if block.marked == 0 {
                touched.push(self.block_of[state]);
            }
            let (from, to) = (self.position_of[state], block.start + block.marked);
            block.marked += 1;
            self.position_of.swap(state, self.members[to]);
            self.members.swap(from, to);
        }
        for index in touched.drain(..) {
            self.split_off_smaller_half(index);
        }
        self.touched = touched;
    }

    fn split_off_smaller_half(&mut self, index: usize) {
        let block = &mut self.blocks[index];
        let middle = block.start + std::mem::take(&mut block.marked);
        if middle == block.end {
            return;
        }
        let mut half = *block;
        if middle - block.start <= block.end - middle {
            (half.end, block.start) = (middle, middle);
        } else {
            (half.start, block.end) = (middle, middle);
        }
        for &state in &self.members[half.start..half.end] {
            self.block_of[state] = self.blocks.len();
        }
        self.blocks.push(half);
    }
}
