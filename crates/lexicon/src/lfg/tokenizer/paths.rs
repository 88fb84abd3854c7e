//! Ways through a sentence, over stretches between its numbered cuts.

use std::ops::Range;

/// For each cut from 0 to `end`, whether a chain of stretches from 0 to `end` touches it.
/// The stretches are sorted by their start.
pub(super) fn cuts_on_paths(stretches: &[Range<usize>], end: usize) -> Vec<bool> {
    let (mut reached, mut leads_on) = (vec![false; end + 1], vec![false; end + 1]);
    (reached[0], leads_on[end]) = (true, true);
    for stretch in stretches {
        reached[stretch.end] |= reached[stretch.start];
    }
    for stretch in stretches.iter().rev() {
        leads_on[stretch.start] |= leads_on[stretch.end];
    }
    reached
        .iter()
        .zip(leads_on)
        .map(|(&reached, leads_on)| reached && leads_on)
        .collect()
}

/// The guesses that a chain from 0 to `end` needs beside the known stretches, such that they take
/// as few cuts as possible. The guesses alone make such a chain.
pub(super) fn needed_guesses(
    known: &[Range<usize>],
    guesses: &[Range<usize>],
    end: usize,
) -> Vec<Range<usize>> {
    let free = known.iter().map(|stretch| (stretch, 0));
    let mut steps: Vec<_> = free
        .chain(guesses.iter().map(|guess| (guess, guess.len())))
        .collect();
    steps.sort_by_key(|(stretch, _)| stretch.start);
    let mut totals = vec![usize::MAX; end + 1];
    let mut last_steps = vec![None; end + 1];
    totals[0] = 0;
    for (stretch, cost) in steps {
        let total = totals[stretch.start].saturating_add(cost);
        if total < totals[stretch.end] {
            totals[stretch.end] = total;
            last_steps[stretch.end] = Some((stretch, cost));
        }
    }
    let backwards =
        std::iter::successors(last_steps[end], |(stretch, _)| last_steps[stretch.start]);
    let mut needed: Vec<_> = backwards
        .filter(|&(_, cost)| cost > 0)
        .map(|(guess, _)| guess.clone())
        .collect();
    needed.reverse();
    needed
}
