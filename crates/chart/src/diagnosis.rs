//! Why a forest has trees but no reading.
//!
//! The forest is packed again with one feature left out. If it then has readings, their trees
//! fail on that feature alone, and unifying such a tree in full names the constraints at fault.
//! Only the branches that those readings take are unified, which keeps it small.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use num_bigint::BigUint;
use rustc_hash::FxHashSet;
use zweig_lfg::{Annotation, Diagnosis, Fault, Packing, Profiles, Purpose, features_of};
use zweig_unify::{Budget, LimitHit, Scope, Symbol};

use crate::packing::{Derivation, Schemata, Usage, pack};
use crate::{Alternative, Parse};

/// How many readings are looked at for each feature, and how many of their trees are unified.
const SAMPLES: u32 = 48;
const TREES: usize = 12;
const MAX_FAILURES: usize = 3;
/// Most features are blameless, so they are first left out in groups of this size.
const GROUP: usize = 5;
/// Without some features, everything combines with everything. Those that take more than this
/// multiple of the sentence's own memory are put off until the others have explained nothing.
const ALLOWANCE: usize = 8;
const MIN_ALLOWANCE_MIB: usize = 16;
/// After so many unifications, a fault of the likeliest kind ends the search for its equals.
const PATIENCE: usize = 4_000;

/// An analysis that comes near to being a reading.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// All that is wrong with it, the most telling first.
    pub faults: Vec<Fault>,
    /// The category and tokens of each constituent, as the faults' sources number them.
    pub constituents: Vec<(Symbol, Range<u32>)>,
}

struct Inquiry<'a> {
    schemata: Schemata<'a>,
    profiles: Profiles,
    budget: Budget,
    found: Vec<(Vec<i32>, Failure)>,
    has_likeliest: bool,
    effort: usize,
}

impl Parse {
    /// The analyses that fail the least, the most likely first, if there are trees of an `.lfg`
    /// grammar but no reading.
    pub fn failures(&self, budget: &Budget) -> Result<Vec<Failure>, LimitHit> {
        if self.count().optimal != BigUint::ZERO || self.forest.roots.is_empty() {
            return Ok(Vec::new());
        }
        let mut inquiry = Inquiry {
            schemata: self.schemata(),
            profiles: Profiles::default(),
            budget: *budget,
            found: Vec::new(),
            has_likeliest: false,
            effort: 0,
        };
        match inquiry.run() {
            Err(limit) if inquiry.found.is_empty() => Err(limit),
            _ => Ok(inquiry.best()),
        }
    }
}

impl Inquiry<'_> {
    fn run(&mut self) -> Result<(), LimitHit> {
        let features = self.features();
        let whole = self.budget;
        let usual = (ALLOWANCE * self.pack(&[])?.bytes()) >> 20;
        self.budget.limits.memory = whole.limits.memory.min(MIN_ALLOWANCE_MIB + usual);
        let costly = self.try_each(&features)?;
        self.budget = whole;
        for feature in costly {
            if !self.found.iter().any(|found| found.1.faults.len() == 1) {
                self.try_one(feature)?;
            }
        }
        if self.found.is_empty() {
            let packing = self.pack_with_few_left_out(features)?;
            self.examine(&packing)?;
        }
        Ok(())
    }

    /// Gives the features that need more memory than the budget now has.
    fn try_each(&mut self, features: &[Symbol]) -> Result<Vec<Symbol>, LimitHit> {
        let (usual, others) = features.split_at(features.len().min(GROUP));
        let mut costly = Vec::new();
        for group in usual.chunks(1).chain(others.chunks(GROUP)) {
            if group.len() > 1 && !self.is_satisfied() {
                match self.pack(group) {
                    Ok(packing) if packing.total().is_zero() => continue,
                    Ok(_) | Err(LimitHit::Memory(_)) => {}
                    Err(limit) => return Err(limit),
                }
            }
            for &feature in group {
                match self.try_one(feature) {
                    Err(LimitHit::Memory(_)) => costly.push(feature),
                    other => other?,
                }
            }
        }
        Ok(costly)
    }

    fn try_one(&mut self, feature: Symbol) -> Result<(), LimitHit> {
        if self.is_satisfied() {
            return Ok(());
        }
        let packing = self.pack(&[feature])?;
        self.examine(&packing)
    }

    fn is_satisfied(&self) -> bool {
        self.has_likeliest && self.effort > PATIENCE
    }

    /// Those that many words mention come first, as agreement does.
    fn features(&self) -> Vec<Symbol> {
        let Schemata { forest, .. } = self.schemata;
        let (mut seen, mut words) = (FxHashSet::default(), BTreeMap::<Symbol, usize>::new());
        for (index, alternative) in forest.alternatives.iter().enumerate() {
            let description = self
                .schemata
                .of(index)
                .filter(|each| seen.insert(each.id()));
            for feature in description.iter().flat_map(|each| features_of(each)) {
                *words.entry(feature).or_default() +=
                    usize::from(matches!(alternative, Alternative::Word(_)));
            }
        }
        let mut features: Vec<_> = words.keys().copied().collect();
        features.sort_by_key(|name| (name.as_str() == "PRED", Reverse(words[name])));
        features
    }

    fn pack(&mut self, ignored: &[Symbol]) -> Result<Packing, LimitHit> {
        let packing = pack(
            &self.schemata,
            Purpose::Readings(ignored),
            &mut self.profiles,
            &self.budget,
        )?;
        tracing::debug!(?ignored, readings = %packing.total().total(), "left out");
        self.effort += packing.work().unifications;
        Ok(packing)
    }

    /// For several faults: leaves all features out, and takes back each that keeps a reading.
    fn pack_with_few_left_out(&mut self, mut ignored: Vec<Symbol>) -> Result<Packing, LimitHit> {
        let mut best = self.pack(&ignored)?;
        for feature in ignored.clone() {
            let fewer: Vec<_> = ignored
                .iter()
                .copied()
                .filter(|&name| name != feature)
                .collect();
            let packing = self.pack(&fewer)?;
            if !packing.total().is_zero() {
                (best, ignored) = (packing, fewer);
            }
        }
        Ok(best)
    }

    fn examine(&mut self, packing: &Packing) -> Result<(), LimitHit> {
        if packing.total().is_zero() {
            return Ok(());
        }
        let (optimal, total) = (packing.total().optimal(), packing.total().total());
        let spread = |count: &BigUint, at: u32| count * at / SAMPLES;
        let indices = [optimal, total].map(|count| (0..SAMPLES).map(move |at| spread(count, at)));
        let scopes = packing.usage(self.schemata.forest.alternatives.len(), &self.budget)?;
        let usage = Usage { scopes };
        let mut seen = FxHashSet::default();
        for index in indices.into_iter().flatten().collect::<BTreeSet<_>>() {
            if let Some(tree) = Derivation::new(packing, self.schemata.forest, &index)
                && seen.insert(tree.steps.clone())
            {
                self.diagnose(&tree, &usage)?;
            }
            if seen.len() == TREES || self.is_satisfied() {
                break;
            }
        }
        Ok(())
    }

    fn diagnose(&mut self, tree: &Derivation, usage: &Usage) -> Result<(), LimitHit> {
        let Schemata {
            forest, grammar, ..
        } = self.schemata;
        let mut unvisited: Vec<_> = tree
            .constituents
            .iter()
            .map(|c| c.daughters.clone())
            .collect();
        let annotations = tree.steps.iter().filter_map(|&(alternative, mother)| {
            // A rule's daughters are derived from right to left.
            let is_daughter = matches!(
                forest.alternatives[alternative],
                Alternative::Daughter { .. }
            );
            let daughter = is_daughter.then(|| unvisited[mother].pop()).flatten();
            let schemata = self.schemata.of(alternative)?.clone();
            let scopes = (0..=schemata.branches().len() as u32).map(Scope);
            let unused =
                scopes.filter(|&scope| usage.readings(alternative, scope) == BigUint::ZERO);
            Some(Annotation {
                ruled_out: unused.collect(),
                schemata,
                mother,
                daughter,
            })
        });
        let mut annotations: Vec<_> = annotations.collect();
        annotations.sort_by_key(|each| each.daughter.unwrap_or(each.mother));
        let constituents = tree.constituents.iter().map(|constituent| {
            let edge = &forest.edges[constituent.edge.0 as usize];
            let category = &grammar.categories[edge.label.category(grammar).0 as usize];
            (
                category.name,
                self.schemata.lattice.tokens_of(edge.start..edge.end),
            )
        });
        let diagnosis = Diagnosis::of_tree(&annotations, &grammar.signature, &self.budget)?;
        tracing::debug!(costs = ?diagnosis.as_ref().map(|it| &it.costs), "diagnosed");
        self.effort += tree.steps.len();
        self.has_likeliest |= diagnosis.as_ref().is_some_and(Diagnosis::is_likeliest);
        if let Some(Diagnosis { faults, costs }) = diagnosis.filter(|d| !d.faults.is_empty()) {
            let constituents = constituents.collect();
            self.found.push((
                costs,
                Failure {
                    faults,
                    constituents,
                },
            ));
        }
        Ok(())
    }

    /// The cheapest failures that differ in their first fault, and have no more faults than the best.
    fn best(mut self) -> Vec<Failure> {
        let ranks = self
            .found
            .iter()
            .map(|found| found.0.len())
            .max()
            .unwrap_or(0);
        self.found
            .iter_mut()
            .for_each(|found| found.0.resize(ranks, 0));
        self.found
            .sort_by_key(|found| (found.0.clone(), found.1.constituents.len()));
        let fewest = self.found.first().map_or(0, |found| found.1.faults.len());
        let mut named = FxHashSet::default();
        let failures = self
            .found
            .into_iter()
            .map(|found| found.1)
            .filter(|failure| {
                let first = &failure.faults[0];
                failure.faults.len() <= fewest
                    && named.insert((first.kind, first.path.last().copied()))
            });
        failures.take(MAX_FAILURES).collect()
    }
}
