//! The parts of a description that can matter, given what the sentence defines.

use zweig_unify::{Mode, Scope, Symbol, Var};

use super::Inventory;
use crate::{Constraint, Description, Movement, Path, Plain, Quantifier};

pub(crate) struct Relevance {
    /// The outermost scopes that ask for something which cannot be had.
    pub hopeless: Vec<Scope>,
    /// By statement, whether it lies in such a scope, or holds whatever is defined.
    skipped: Vec<bool>,
}

/// What becomes of a constraint.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Fails,
    Holds,
    Open,
}

/// How a test has come to a variable.
#[derive(Clone, Copy)]
enum Probe {
    /// It has not: the variable is given, or defined.
    None,
    Feature(Symbol),
    /// Through a feature that nothing defines.
    Missing,
}

impl Relevance {
    pub(super) fn of(description: &Description, inventory: &mut Inventory) -> Self {
        let statements = description.statements();
        let mut probes = vec![Probe::None; description.variables() as usize];
        let mut is_hopeless = vec![false; description.branches().len() + 1];
        let mut skipped = Vec::with_capacity(statements.len());
        for statement in statements {
            let verdict = verdict(&statement.constraint, &mut probes, inventory);
            is_hopeless[statement.scope.0 as usize] |= verdict == Verdict::Fails;
            skipped.push(verdict == Verdict::Holds);
        }
        let hopeless = spread(description, &mut is_hopeless);
        // A path that leads to no test is not followed.
        let mut is_used = vec![false; probes.len()];
        for (statement, skipped) in statements.iter().zip(&mut skipped).rev() {
            *skipped |= is_hopeless[statement.scope.0 as usize];
            if let Constraint::Plain(Plain::Feature(_, _, to, Mode::Probing)) = statement.constraint
            {
                *skipped |= !is_used[to.0 as usize];
            }
            if !*skipped {
                (statement.constraint).each_variable(|own| is_used[own.0 as usize] = true);
            }
        }
        Self { hopeless, skipped }
    }

    pub fn is_hopeless(&self) -> bool {
        self.hopeless.first() == Some(&Scope::TOP)
    }

    #[inline]
    pub fn skips(&self, statement: usize) -> bool {
        self.skipped[statement]
    }

    fn is_idle(&self) -> bool {
        !self.is_hopeless() && self.skipped.iter().all(|&own| own)
    }
}

/// A scope is hopeless with all branches of a disjunction in it, and so is all that lies in one.
/// Gives the outermost.
fn spread(description: &Description, is_hopeless: &mut [bool]) -> Vec<Scope> {
    let (branches, mut all) = (description.branches(), true);
    for (index, branch) in branches.iter().enumerate().rev() {
        all &= is_hopeless[index + 1];
        if branch.index == 0 {
            is_hopeless[branch.parent.0 as usize] |= std::mem::replace(&mut all, true);
        }
    }
    let mut outermost = Vec::from_iter(is_hopeless[0].then_some(Scope::TOP));
    for (scope, branch) in (1..).zip(branches) {
        match is_hopeless[branch.parent.0 as usize] {
            true => is_hopeless[scope as usize] = true,
            false => outermost.extend(is_hopeless[scope as usize].then_some(Scope(scope))),
        }
    }
    outermost
}

fn verdict(constraint: &Constraint, probes: &mut [Probe], inventory: &mut Inventory) -> Verdict {
    let is_missing = |at: Var| matches!(probes[at.0 as usize], Probe::Missing);
    let (verdict, applies) = match *constraint {
        Constraint::Plain(Plain::Feature(from, name, to, Mode::Probing)) => {
            probes[to.0 as usize] = match !is_missing(from) && inventory.has_feature(name) {
                true => Probe::Feature(name),
                false => Probe::Missing,
            };
            return Verdict::Open;
        }
        Constraint::Plain(Plain::Feature(_, name, ..)) => (Verdict::Fails, !inventory.allows(name)),
        Constraint::Plain(Plain::Fail) => return Verdict::Fails,
        Constraint::Exists(at) => (Verdict::Fails, is_missing(at)),
        Constraint::RequireValue(at, name) => {
            (Verdict::Fails, is_missing(at) || !inventory.has_atom(name))
        }
        Constraint::Plain(Plain::Absent(at)) => (Verdict::Holds, is_missing(at)),
        Constraint::Plain(Plain::Excludes(at, name)) => {
            let holds = match probes[at.0 as usize] {
                Probe::None => false,
                // A value without an atom shows what it must not be.
                Probe::Feature(own) => {
                    !inventory.has_atom(name) && !inventory.has_open_feature(own)
                }
                Probe::Missing => true,
            };
            (Verdict::Holds, holds)
        }
        Constraint::Refutes(ref negation) => return verdict(negation, probes, inventory),
        Constraint::Form { ref arguments, .. } => {
            let designators = arguments.iter().flat_map(|own| &own.designator);
            let mut functions = designators.flat_map(|own| &own.1);
            (
                Verdict::Fails,
                functions.any(|&own| !inventory.has_feature(own)),
            )
        }
        Constraint::Walk(_, ref path, _) => return verdict_of_walk(path, inventory),
        _ => return Verdict::Open,
    };
    if applies { verdict } else { Verdict::Open }
}

fn verdict_of_walk(path: &Path, inventory: &mut Inventory) -> Verdict {
    let Some(then) = inventory.relevance(&path.then) else {
        return Verdict::Open;
    };
    match path.quantifier {
        Quantifier::Every if then.is_idle() || !may_arrive(path, inventory) => Verdict::Holds,
        Quantifier::Any if !may_arrive(path, inventory) => Verdict::Fails,
        Quantifier::Any | Quantifier::Some(_) if then.is_hopeless() => Verdict::Fails,
        _ => Verdict::Open,
    }
}

/// Whether some string of the path has only features that may exist.
fn may_arrive(path: &Path, inventory: &Inventory) -> bool {
    let (mut is_reached, mut open) = (vec![false; path.states.len()], vec![0]);
    while let Some(state) = open.pop() {
        if std::mem::replace(&mut is_reached[state], true) {
            continue;
        } else if path.states[state].accepting {
            return true;
        }
        let steps = path.states[state].steps.iter();
        let possible = steps.filter(|step| match step.movement {
            Movement::Down(name) | Movement::Up(name) => inventory.has_feature(name),
            _ => true,
        });
        open.extend(possible.map(|step| step.next));
    }
    false
}
