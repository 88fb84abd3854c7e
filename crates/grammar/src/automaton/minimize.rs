//! Hopcroft's minimisation.

use super::{Label, State};

/// For each state, the labels and sources of the arcs into it.
type Incoming = Vec<Vec<(Label, usize)>>;

/// Drops dead ends, merges equivalent states, and numbers the rest breadth first.
pub(super) fn minimize(mut states: Vec<State>) -> Vec<State> {
    let mut incoming: Incoming = vec![Vec::new(); states.len()];
    for (source, state) in states.iter().enumerate() {
        for &(label, target) in &state.arcs {
            incoming[target].push((label, source));
        }
    }
    let live = live_states(&states, &incoming);
    for state in &mut states {
        state.arcs.retain(|arc| live[arc.1]);
    }
    for dead in (0..states.len()).filter(|&state| !live[state]) {
        incoming[dead].clear();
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
        for &(_, source) in &incoming[state] {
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
    let mut arcs = Vec::new();
    while let Some(block) = partition.blocks.get(splitter) {
        arcs.clear();
        for &state in &partition.members[block.start..block.end] {
            arcs.extend_from_slice(&incoming[state]);
        }
        arcs.sort_unstable();
        for group in arcs.chunk_by(|left, right| left.0 == right.0) {
            partition.split(group.iter().map(|arc| arc.1));
        }
        splitter += 1;
    }
    partition.block_of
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
