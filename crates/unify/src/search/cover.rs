//! A context in the paper's form: as lists of branches, none of which can be left out.

use crate::budget::with_stack;
use crate::context::{Choice, Context, Contexts};

/// A choice with the branch it takes.
pub(crate) type Literal = (Choice, u32);

/// Spells `context` out, each list with the branches that lead to its disjunctions.
/// `reached[choice]` is where a choice is made at all.
pub(crate) fn cubes(
    contexts: &mut Contexts,
    reached: &[Context],
    context: Context,
) -> Vec<Vec<Literal>> {
    Cover::of(contexts, reached, context, usize::MAX).unwrap_or_default()
}

/// Contexts of one branch per choice whose union is `context`, if `most` of them are enough.
pub(super) fn parts(
    contexts: &mut Contexts,
    context: Context,
    most: usize,
) -> Option<Vec<Context>> {
    let cubes = Cover::of(contexts, &[], context, most)?;
    let part = |cube: &Vec<Literal>| {
        cube.iter().fold(Context::ALWAYS, |all, &(choice, branch)| {
            let taken = contexts.branch(choice, branch);
            contexts.and(all, taken)
        })
    };
    Some(cubes.iter().map(part).collect())
}

/// Minato and Morreale's irredundant sum of products, for choices of any arity.
struct Cover<'a> {
    contexts: &'a mut Contexts,
    reached: &'a [Context],
    most: usize,
    taken: Vec<Literal>,
    found: Vec<Vec<Literal>>,
}

impl<'a> Cover<'a> {
    fn of(
        contexts: &'a mut Contexts,
        reached: &'a [Context],
        context: Context,
        most: usize,
    ) -> Option<Vec<Vec<Literal>>> {
        let mut cover = Self {
            contexts,
            reached,
            most,
            taken: Vec::new(),
            found: Vec::new(),
        };
        cover.between(context, context)?;
        cover.found.sort_unstable();
        Some(cover.found)
    }

    /// Covers all of `needed` within `allowed`, and gives what it covered.
    fn between(&mut self, needed: Context, allowed: Context) -> Option<Context> {
        if needed.is_never() {
            return Some(needed);
        }
        self.contexts.status().ok()?;
        if allowed == Context::ALWAYS {
            self.contexts.spend(32 + 8 * self.taken.len());
            self.found.push(self.taken.iter().rev().copied().collect());
            return (self.found.len() <= self.most).then_some(allowed);
        }
        let choice = self.last_choice(needed).max(self.last_choice(allowed))?;
        with_stack(|| self.split(needed, allowed, choice))
    }

    /// First what needs a branch of `choice`, and then what does not.
    fn split(&mut self, needed: Context, allowed: Context, choice: Choice) -> Option<Context> {
        let arity = self.contexts.arity(choice);
        self.contexts.work(arity as usize);
        let anywhere = (0..arity).fold(Context::ALWAYS, |all, branch| {
            let allowed = self.contexts.restrict(allowed, choice, branch);
            self.contexts.and(all, allowed)
        });
        let reached = self.reached.get(choice.index()).copied();
        let reached = reached.filter(|&reached| self.last_choice(reached) < Some(choice));
        let (mut covered, mut left) = (Context::NEVER, Context::NEVER);
        for branch in (0..arity).rev() {
            let needed = self.contexts.restrict(needed, choice, branch);
            let only_here = self.contexts.minus(needed, anywhere);
            let nested = (self.contexts).or(reached.unwrap_or(Context::ALWAYS), only_here);
            let allowed = self.contexts.restrict(allowed, choice, branch);
            let allowed = self.contexts.and(allowed, nested);
            self.taken.push((choice, branch));
            let here = self.between(only_here, allowed)?;
            self.taken.pop();
            let missed = self.contexts.minus(needed, here);
            left = self.contexts.or(left, missed);
            let taken = self.contexts.branch(choice, branch);
            let here = self.contexts.and(taken, here);
            covered = self.contexts.or(covered, here);
        }
        let rest = self.between(left, anywhere)?;
        Some(self.contexts.or(covered, rest))
    }

    fn last_choice(&mut self, context: Context) -> Option<Choice> {
        self.contexts.support(context).last().copied()
    }
}
