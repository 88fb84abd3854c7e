//! Daughters that are written twice, and so give each of their readings twice.

use rustc_hash::{FxHashMap, FxHashSet};
use zweig_syntax::Span;

use crate::automaton::Label;
use crate::regular::Machine;

/// The search only serves a note, so it gives up after looking at this many arcs.
const MAX_STEPS: usize = 200_000;

/// The places where two paths part that have the same categories and schemata throughout.
pub(crate) fn twin_daughters(machine: &Machine) -> Vec<[Span; 2]> {
    let alphabet = machine.automaton.alphabet();
    let (mut numbers, mut kinds) = (FxHashMap::default(), vec![0; machine.letters.len()]);
    for &label in &alphabet {
        let letter = machine.letter(label);
        let (kind, fresh) = (
            (letter.class, letter.annotation.fingerprint()),
            numbers.len(),
        );
        kinds[label.index()] = *numbers.entry(kind).or_insert(fresh);
    }
    if numbers.len() == alphabet.len() {
        return Vec::new();
    }
    let states = machine.automaton.states();
    let by_kind = |arcs: &[(Label, usize)]| {
        let mut arcs = Vec::from_iter(arcs.iter().map(|arc| (kinds[arc.0.index()], arc.0, arc.1)));
        arcs.sort_unstable();
        arcs
    };
    let arcs: Vec<_> = states.iter().map(|state| by_kind(&state.arcs)).collect();
    let of_kind = |state: usize, kind: usize| {
        let later = &arcs[state][arcs[state].partition_point(|arc| arc.0 < kind)..];
        later.iter().take_while(move |arc| arc.0 == kind)
    };

    // Two paths in step, each in its state, with the labels at which they parted.
    let mut open = Vec::new();
    for (state, own) in arcs.iter().enumerate() {
        for first in own {
            let rivals = of_kind(state, first.0).filter(|second| first.1 < second.1);
            let room = MAX_STEPS - open.len();
            let parted = rivals.map(|second| ([first.2, second.2], [first.1, second.1]));
            open.extend(parted.take(room));
        }
    }
    let (mut seen, mut twins, mut steps) = (FxHashSet::default(), Vec::new(), 0);
    while let Some(([left, right], labels)) = open.pop().filter(|_| steps < MAX_STEPS) {
        if !seen.insert(([left, right], labels)) {
            continue;
        }
        if left == right || (states[left].accepting && states[right].accepting) {
            twins.push(places(machine, labels));
            continue;
        }
        for first in &arcs[left] {
            let before = open.len();
            open.extend(of_kind(right, first.0).map(|second| ([first.2, second.2], labels)));
            steps += 1 + open.len() - before;
        }
    }
    twins.sort_unstable();
    twins.dedup();
    twins
}

/// For each daughter, schemata that the other is not written with, or else its category.
fn places(machine: &Machine, labels: [Label; 2]) -> [Span; 2] {
    let [first, second] = labels.map(|label| machine.letter(label));
    let mut places = [(first, second), (second, first)].map(|(own, other)| {
        let mut written = own.annotation.written.iter().copied();
        let apart = written.find(|span| !other.annotation.written.contains(span));
        apart.unwrap_or(own.place.span())
    });
    places.sort_unstable();
    places
}
