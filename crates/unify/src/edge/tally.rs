//! How many readings of the whole sentence take each branch, passed from the root down.

use std::ops::Range;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::join::Join;
use super::projection::Projection;
use super::{Combination, Outlook};
use crate::context::Choice;
use crate::search::Literal;
use crate::{Branch, Budget, LimitHit};

/// The readings of a sentence that pass through an interface, in all and by its branches.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    total: BigUint,
    branches: FxHashMap<Literal, BigUint>,
}

impl Tally {
    /// The tally of the root, which has no choices left.
    pub fn new(total: BigUint) -> Self {
        let branches = FxHashMap::default();
        Self { total, branches }
    }

    /// All its readings.
    pub fn total(&self) -> &BigUint {
        &self.total
    }

    /// The readings that use `part` of the `whole` ways to build the interface.
    pub fn share(&self, part: &BigUint, whole: &BigUint) -> Self {
        let scale = |count: &BigUint| count / whole * part;
        Self {
            total: scale(&self.total),
            branches: self
                .branches
                .iter()
                .map(|(&at, count)| (at, scale(count)))
                .collect(),
        }
    }

    /// Adds the readings that come through another mother.
    pub fn add(&mut self, other: &Self) {
        self.total += &other.total;
        for (&literal, count) in &other.branches {
            *self.branches.entry(literal).or_default() += count;
        }
    }

    fn of(&self, literal: Option<Literal>) -> Option<&BigUint> {
        literal.map_or(Some(&self.total), |literal| self.branches.get(&literal))
    }

    fn within(&self, choices: &Range<Choice>) -> Self {
        let inside = self
            .branches
            .iter()
            .filter(|entry| choices.contains(&entry.0.0));
        let renumbered = inside.map(|(at, count)| ((at.0 - choices.start, at.1), count.clone()));
        Self {
            total: self.total.clone(),
            branches: renumbered.collect(),
        }
    }
}

/// Of every `whole` readings that take the interface's branch, so many take each of the join's.
struct Split {
    /// `None` stands for all readings.
    from: Option<Literal>,
    whole: BigUint,
    parts: Vec<(Literal, BigUint)>,
}

/// How the tally of one outcome becomes those of its parts.
pub struct Transfer {
    splits: Vec<Split>,
    before: Range<Choice>,
    daughter: Range<Choice>,
    scopes: Vec<(Branch, Literal)>,
}

impl Transfer {
    /// The transfer for an outcome of a combination that was made with this outlook.
    pub fn new(
        combination: &Combination,
        outcome: usize,
        outlook: &Outlook,
        budget: &Budget,
    ) -> Result<Self, LimitHit> {
        let mut join = Join::again(combination, outlook, budget)?;
        let projection = Projection::new(&mut join)?;
        let selection = &projection.selections[outcome];
        let (_, layout) = projection.body(&join, selection)?;
        let mut splits = Vec::new();
        for (index, group) in projection.groups.iter().enumerate() {
            let first = layout.choices[index];
            for (branch, gate) in (0..).zip(projection.gates(selection, index)) {
                let mut parts = Vec::new();
                (projection.circuit).tally(gate, |c, b, count| parts.push(((c, b), count.clone())));
                splits.push(Split {
                    from: first.map(|proxy| (proxy, branch)),
                    whole: projection.circuit.weight(gate).total().clone(),
                    parts,
                });
            }
            let inherited = group
                .cluster
                .choices
                .iter()
                .filter(|_| group.rows.is_none());
            for (own, &choice) in (first.unwrap_or(0)..).zip(inherited) {
                splits.extend(
                    (0..join.graph.contexts.arities[choice as usize]).map(|branch| Split {
                        from: Some((own, branch)),
                        whole: 1u32.into(),
                        parts: vec![((choice, branch), 1u32.into())],
                    }),
                );
            }
        }
        let branches = combination
            .parts
            .schemata
            .iter()
            .flat_map(|own| own.branches());
        Ok(Self {
            splits,
            before: join.before.choices,
            daughter: join.daughter.choices,
            scopes: branches.copied().zip(join.scope_branches).collect(),
        })
    }

    /// The tallies of the rule so far and of the daughter, and the readings in each scope.
    pub fn apply(&self, outcome: &Tally) -> ([Tally; 2], Vec<BigUint>) {
        let mut own = Tally::new(outcome.total.clone());
        for split in &self.splits {
            let each = outcome
                .of(split.from)
                .map_or(BigUint::ZERO, |count| count / &split.whole);
            for (literal, part) in &split.parts {
                *own.branches.entry(*literal).or_default() += &each * part;
            }
        }
        let mut scopes = vec![own.total.clone()];
        for &(branch, literal) in &self.scopes {
            let taken = own.branches.get(&literal).cloned().unwrap_or_default();
            let unreached = &own.total - &scopes[branch.parent.0 as usize];
            scopes.push(if literal.1 == 0 {
                taken - unreached
            } else {
                taken
            });
        }
        (
            [own.within(&self.before), own.within(&self.daughter)],
            scopes,
        )
    }
}
