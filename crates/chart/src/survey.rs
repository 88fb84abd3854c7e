//! What can be found in a sentence that has no tree.

use std::cmp::Reverse;
use std::ops::Range;

use indexmap::IndexSet;
use zweig_grammar::CategoryId;

use crate::earley::Job;
use crate::{Clash, Forest, Label};

/// A sentence's constituents, and where the parse stopped. Only the clashes depend on features.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Survey {
    /// The constituents that lie within no longer one, from left to right, with their positions.
    /// Of the categories over one span, a mother comes before her daughter.
    pub constituents: Vec<(CategoryId, Range<u32>)>,
    /// The last position up to which the beginning of a sentence can be read.
    pub furthest: u32,
    /// The categories that a rule in progress could take next at that position.
    pub expected: Vec<CategoryId>,
    /// Where an `.fcfg` grammar's categories give a tree but its features do not, the clashes
    /// in the tree that comes nearest, from left to right.
    pub clashes: Vec<Clash>,
}

impl Survey {
    pub(crate) fn new(job: &Job, predicted: &Forest, all: &Forest) -> Self {
        let furthest = predicted.edges.last().map_or(0, |edge| edge.end);
        let mut expected = IndexSet::new();
        if furthest == 0 {
            expected.insert(job.root);
        }
        for edge in predicted.edges.iter().filter(|edge| edge.end == furthest) {
            if let Label::Partial(state) = edge.label {
                let transitions = job.grammar.states[state.0 as usize].transitions.clone();
                expected
                    .extend(transitions.map(|at| job.grammar.transitions[at as usize].daughter));
            }
        }
        Self {
            constituents: largest_constituents(all),
            furthest,
            expected: expected.into_iter().collect(),
            clashes: Vec::new(),
        }
    }
}

fn largest_constituents(chart: &Forest) -> Vec<(CategoryId, Range<u32>)> {
    let mut found: Vec<_> = (chart.edges.iter().rev())
        .filter_map(|edge| match edge.label {
            Label::Complete(category) if edge.start < edge.end => {
                Some((category, edge.start..edge.end))
            }
            _ => None,
        })
        .collect();
    found.sort_by_key(|(_, tokens)| (tokens.start, Reverse(tokens.end)));
    let mut last = 0..0;
    found.retain(|(_, tokens)| {
        if tokens.end > last.end {
            last = tokens.clone();
        }
        *tokens == last
    });
    found
}
