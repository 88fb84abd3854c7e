//! Turns the disjunctions of a description into choices, and its scopes into contexts.

use std::ops::Range;

use num_bigint::BigUint;

use super::{Graph, Theory};
use crate::{Anchor, Choice, Context, Description, Scope};

/// A table has at most so many rows.
const MAX_ROWS: usize = u64::BITS as usize;

/// The small nests of disjunctions in a description, each with its readings as rows.
///
/// One choice among the rows stands for a whole nest. Its contexts are then sets of bits, and a
/// nogood inside a nested branch rules out rows at once.
#[derive(Debug, Default)]
pub struct Tables {
    /// The number of rows in each.
    arities: Vec<u32>,
    /// By branch of the description, its table and the rows that have it.
    rows: Vec<Option<(usize, u64)>>,
}

/// One reading of a nest.
#[derive(Clone, Default)]
struct Row {
    scopes: Vec<Scope>,
    /// Each disjunction that it reaches, with its branch.
    taken: Vec<(u32, u32)>,
}

impl Tables {
    /// The tables of all nests that are small enough.
    pub fn of<C>(description: &Description<C>) -> Self {
        let mut tables = Self {
            arities: Vec::new(),
            rows: vec![None; description.branches().len()],
        };
        for nest in nests(description) {
            let Some(rows) = rows_of(description, &nest) else {
                continue;
            };
            let table = tables.arities.len();
            for branch in nest.into_iter().flatten() {
                tables.rows[branch] = Some((table, 0));
            }
            for (number, row) in rows.iter().enumerate() {
                for scope in &row.scopes {
                    if let Some(own) = &mut tables.rows[scope.0 as usize - 1] {
                        own.1 |= 1 << number;
                    }
                }
            }
            tables.arities.push(rows.len() as u32);
        }
        tables
    }
}

/// The placements of disjunctions, as ranges of branches, grouped where one lies inside another or
/// has the same name.
fn nests<C>(description: &Description<C>) -> Vec<Vec<Range<usize>>> {
    fn leader(leaders: &mut [usize], mut at: usize) -> usize {
        while leaders[at] != at {
            leaders[at] = leaders[leaders[at]];
            at = leaders[at];
        }
        at
    }
    let (branches, arities) = (description.branches(), description.arities());
    let mut leaders: Vec<_> = (0..arities.len()).collect();
    let firsts = || branches.iter().enumerate().filter(|own| own.1.index == 0);
    for (_, branch) in firsts().filter(|own| own.1.parent != Scope::TOP) {
        let outer = branches[branch.parent.0 as usize - 1].disjunction;
        let outer = leader(&mut leaders, outer.0 as usize);
        let own = leader(&mut leaders, branch.disjunction.0 as usize);
        leaders[own.max(outer)] = own.min(outer);
    }
    let mut nests = vec![Vec::new(); arities.len()];
    for (first, branch) in firsts() {
        let own = branch.disjunction.0 as usize;
        nests[leader(&mut leaders, own)].push(first..first + arities[own] as usize);
    }
    nests.retain(|nest| !nest.is_empty());
    nests
}

fn rows_of<C>(description: &Description<C>, nest: &[Range<usize>]) -> Option<Vec<Row>> {
    let mut rows = vec![Row::default()];
    for placement in nest {
        let first = description.branches()[placement.start];
        for row in std::mem::take(&mut rows) {
            if first.parent != Scope::TOP && !row.scopes.contains(&first.parent) {
                rows.push(row);
                continue;
            }
            let known = row.taken.iter().find(|own| own.0 == first.disjunction.0);
            let open = known.map_or(0..placement.len() as u32, |own| own.1..own.1 + 1);
            if rows.len() + open.len() > MAX_ROWS || row.scopes.len() > MAX_ROWS {
                return None;
            }
            rows.extend(open.map(|branch| {
                let mut longer = row.clone();
                longer
                    .scopes
                    .push(Scope(placement.start as u32 + branch + 1));
                longer.taken.push((first.disjunction.0, branch));
                longer
            }));
        }
    }
    (rows.len() <= MAX_ROWS).then_some(rows)
}

/// How to tell from the branches of one choice whether a reading lies in a scope.
#[derive(Clone, Copy, Debug)]
enum Witness {
    Rows(Choice, u64),
    /// Branch 0 is also taken outside the parent.
    Branch(Choice, u32, Scope),
}

/// The scopes of one use of a description.
#[derive(Clone, Debug, Default)]
pub struct Scopes {
    contexts: Vec<Context>,
    witnesses: Vec<Witness>,
}

impl Scopes {
    /// The readings in the scope.
    #[inline]
    pub fn context(&self, scope: Scope) -> Context {
        self.contexts[scope.0 as usize]
    }

    /// The number of readings in each scope, given that in all and that in each branch of a choice.
    pub fn tally(&self, all: BigUint, taken: impl Fn(Choice, u32) -> BigUint) -> Vec<BigUint> {
        let mut counts = vec![all];
        for witness in &self.witnesses {
            counts.push(match *witness {
                Witness::Rows(choice, rows) => {
                    let rows = (0..u64::BITS).filter(|row| rows >> row & 1 == 1);
                    rows.map(|row| taken(choice, row)).sum()
                }
                Witness::Branch(choice, 0, parent) => {
                    taken(choice, 0) + &counts[parent.0 as usize] - &counts[0]
                }
                Witness::Branch(choice, branch, _) => taken(choice, branch),
            });
        }
        counts
    }
}

impl<T: Theory> Graph<T> {
    /// Makes the choices for a use of `description` in `guard`. Without tables, each disjunction
    /// becomes one choice, in order.
    pub fn scopes<C>(
        &mut self,
        description: &Description<C>,
        tables: Option<&Tables>,
        guard: Context,
    ) -> Scopes {
        let anchor = self.anchor;
        let rows_of = |branch: usize| tables.and_then(|own| own.rows[branch]);
        let arities = tables.iter().flat_map(|own| &own.arities);
        let nests: Vec<_> = arities.map(|&n| self.choice(n, guard, anchor)).collect();
        let mut choices = vec![None; description.arities().len()];
        if tables.is_none() {
            let arities = description.arities().iter();
            choices =
                Vec::from_iter(arities.map(|&n| Some(self.choice(n, Context::NEVER, anchor))));
        }
        let mut scopes = Scopes::default();
        scopes.contexts.push(guard);
        for (number, branch) in description.branches().iter().enumerate() {
            let (taken, within, witness) = if let Some((table, rows)) = rows_of(number) {
                let taken = (self.contexts).branches(nests[table], |row| rows >> row & 1 == 1);
                (taken, guard, Witness::Rows(nests[table], rows))
            } else {
                let (own, parent) = (branch.disjunction.0 as usize, scopes.context(branch.parent));
                let fresh = || self.choice(description.arities()[own], Context::NEVER, anchor);
                let choice = *choices[own].get_or_insert_with(fresh);
                let reached = self.contexts.or(self.reached(choice), parent);
                self.set_reached(choice, reached);
                let witness = Witness::Branch(choice, branch.index, branch.parent);
                (self.contexts.branch(choice, branch.index), parent, witness)
            };
            scopes.contexts.push(self.contexts.and(within, taken));
            scopes.witnesses.push(witness);
        }
        self.contexts.spend(32 * scopes.witnesses.len());
        if tables.is_some() {
            self.witness_names(&mut scopes, anchor);
        }
        scopes
    }

    /// A branch of a named disjunction does not tell whether one of its places was reached. Each
    /// such scope gets a choice that takes branch 1 exactly there.
    fn witness_names(&mut self, scopes: &mut Scopes, anchor: Anchor) {
        for (witness, &context) in scopes.witnesses.iter_mut().zip(&scopes.contexts[1..]) {
            if let Witness::Branch(choice, _, parent) = *witness
                && self.reached(choice) != scopes.contexts[parent.0 as usize]
            {
                let own = self.choice(2, context, anchor);
                let denied = self.contexts.branch(own, 0);
                let wrong = self.contexts.and(denied, context);
                self.nogood(wrong);
                *witness = Witness::Branch(own, 1, parent);
            }
        }
    }
}
