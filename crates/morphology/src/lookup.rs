//! Applies one network to one string.

use rustc_hash::FxHashSet;

use crate::LookupError;
use crate::alphabet::{Input, Symbol};
use crate::automaton::{Automaton, NodeId};
use crate::budget::{Budget, allow_results};
use crate::composition::compose;
use crate::network::{Direction, Network, StateId, Transition};

/// Beyond these steps, paths probably run in a cycle or repeat each other's work.
const BACKTRACKING_STEPS: usize = 2000;
const BACKTRACKING_STEPS_PER_SYMBOL: usize = 16;

/// Adds every output to `results`, as `spell` makes it. One may be added several times.
pub(crate) fn lookup<'a, T>(
    network: &'a Network,
    direction: Direction,
    input: &[Input<'a>],
    spell: impl Fn(&[Symbol]) -> T,
    results: &mut Vec<T>,
    budget: &mut Budget,
) -> Result<(), LookupError> {
    let earlier = results.len();
    let limit = BACKTRACKING_STEPS + BACKTRACKING_STEPS_PER_SYMBOL * input.len();
    let steps = backtrack(network, direction, input, limit, |output| {
        results.push(spell(output));
    });
    budget.spend(input.len() + steps.unwrap_or(limit))?;
    if steps.is_none() {
        results.truncate(earlier);
        let input = Automaton::of_string(input.iter().map(|&(_, symbol)| symbol));
        let outputs = compose(&input, network, direction, budget)?.determinize(budget)?;
        allow_results(outputs.strings())?;
        let paths = outputs.paths(NodeId::START, |_| false, |_, node| node.is_final, budget)?;
        for (output, _) in paths {
            budget.spend(weight(&output))?;
            results.push(spell(&output));
        }
    }
    Ok(())
}

/// The steps that it takes to keep an output, however long its symbols are.
fn weight(output: &[Symbol]) -> usize {
    output.iter().map(|symbol| symbol.text.len()).sum::<usize>() / 4
}

/// A transition still to be tried, and how far the path had come before it.
struct Choice<'a> {
    transition: &'a Transition,
    is_silent: bool,
    read: usize,
    written: usize,
    flags_passed: usize,
}

/// Follows every path, depth first. Gives the steps taken, or `None` if `limit` was not enough.
fn backtrack<'a>(
    network: &'a Network,
    direction: Direction,
    input: &[Input<'a>],
    limit: usize,
    mut found: impl FnMut(&[Symbol]),
) -> Option<usize> {
    let (table, alphabet) = (network.table(direction), &network.alphabet);
    let mut settings = alphabet.features.neutral();
    let mut overwritten = Vec::new();
    let mut output = Vec::with_capacity(32);
    let mut choices = Vec::with_capacity(16);
    let (mut state, mut read, mut steps) = (StateId::START, 0, settings.len() / 8);
    loop {
        let choice = |is_silent| {
            let (written, flags_passed) = (output.len(), overwritten.len());
            move |transition| Choice {
                transition,
                is_silent,
                read,
                written,
                flags_passed,
            }
        };
        let earlier = choices.len();
        choices.extend(table.silent(state).iter().map(choice(true)));
        if let Some(&(id, _)) = input.get(read) {
            choices.extend(table.reading(state, id).map(choice(false)));
        } else if network.is_final[state] {
            steps += weight(&output);
            found(&output);
        }
        steps += choices.len() - earlier;
        if steps > limit {
            return None;
        }
        loop {
            let Some(choice) = choices.pop() else {
                return Some(steps);
            };
            while overwritten.len() > choice.flags_passed
                && let Some((feature, setting)) = overwritten.pop()
            {
                settings[feature] = setting;
            }
            if choice.is_silent
                && let Some(flag) = alphabet.flag(choice.transition.reads)
            {
                let Some(setting) = flag.apply(&settings) else {
                    continue;
                };
                let feature = flag.feature.index();
                overwritten.push((feature, std::mem::replace(&mut settings[feature], setting)));
            }
            let symbol = (!choice.is_silent).then(|| input[choice.read].1);
            output.truncate(choice.written);
            output.extend(network.written(choice.transition, symbol));
            state = choice.transition.target;
            read = choice.read + usize::from(!choice.is_silent);
            break;
        }
    }
}

/// Whether some path may read, upwards, a string that starts with `text`. Flags are not checked.
pub(crate) fn reads_prefix(
    network: &Network,
    text: &str,
    budget: &mut Budget,
) -> Result<bool, LookupError> {
    let (table, alphabet) = (network.table(Direction::Up), &network.alphabet);
    let (mut states, mut next) = (vec![StateId::START], Vec::new());
    let mut seen = FxHashSet::default();
    let mut rest = text;
    for (id, symbol) in alphabet.cut(text, |_| network.has_lower_tags) {
        // What follows could make the cut another.
        if network.has_lower_tags && alphabet.begins_longer_symbol(rest) {
            return Ok(true);
        }
        while let Some(state) = states.pop() {
            budget.spend(1)?;
            if seen.insert(state) {
                states.extend(table.silent(state).iter().map(|it| it.target));
                next.extend(table.reading(state, id).map(|it| it.target));
            }
        }
        if next.is_empty() {
            return Ok(false);
        }
        seen.clear();
        std::mem::swap(&mut states, &mut next);
        rest = &rest[symbol.text.len()..];
    }
    Ok(true)
}
