//! The border: the most general contexts that hold no reading.

use super::{Cluster, Literal};
use crate::budget::with_stack;
use crate::context::{Choice, Context, Contexts};

/// The border of a cluster of nogoods. `reached[choice]` is where a choice is made at all.
pub(crate) fn border(
    contexts: &mut Contexts,
    reached: &[Context],
    cluster: &Cluster,
) -> Vec<Vec<Literal>> {
    let valid = (cluster.items.iter()).fold(Context::ALWAYS, |v, item| contexts.minus(v, item.1));
    let mut walk = BorderWalk {
        contexts,
        reached,
        valid,
        taken: Vec::new(),
        found: Vec::new(),
    };
    walk.extend(valid, &cluster.choices);
    walk.found
}

struct BorderWalk<'a> {
    contexts: &'a mut Contexts,
    reached: &'a [Context],
    valid: Context,
    taken: Vec<Literal>,
    found: Vec<Vec<Literal>>,
}

impl BorderWalk<'_> {
    fn extend(&mut self, valid_here: Context, choices: &[Choice]) {
        self.contexts.work(64);
        if valid_here == Context::ALWAYS || self.contexts.status().is_err() {
            return;
        }
        if valid_here.is_never() {
            return self.report_if_most_general();
        }
        for (position, &choice) in choices.iter().enumerate() {
            let reached = self.reached[choice.index()];
            if under(self.contexts, reached, &self.taken).is_never() {
                continue;
            }
            for branch in 0..self.contexts.arity(choice) {
                let narrower = self.contexts.restrict(valid_here, choice, branch);
                self.taken.push((choice, branch));
                with_stack(|| self.extend(narrower, &choices[position + 1..]));
                self.taken.pop();
            }
        }
    }

    fn report_if_most_general(&mut self) {
        let taken = self.taken.clone();
        let has_more_general = (0..taken.len()).any(|dropped| {
            let shorter = [&taken[..dropped], &taken[dropped + 1..]].concat();
            self.is_context(&shorter) && under(self.contexts, self.valid, &shorter).is_never()
        });
        if !has_more_general && self.is_context(&taken) {
            self.contexts.spend(32 + 8 * taken.len());
            self.found.push(taken);
        }
    }

    /// A context names the branches that lead to each of its disjunctions.
    fn is_context(&mut self, literals: &[Literal]) -> bool {
        literals.iter().all(|&(choice, _)| {
            under(self.contexts, self.reached[choice.index()], literals) == Context::ALWAYS
        })
    }
}

fn under(contexts: &mut Contexts, context: Context, literals: &[Literal]) -> Context {
    let restrict = |rest, &(choice, branch): &Literal| contexts.restrict(rest, choice, branch);
    literals.iter().fold(context, restrict)
}
