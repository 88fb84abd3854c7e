//! Why a forest has trees but no reading.
//!
//! The forest is packed again with one feature left out. If it then has readings, their trees
//! fail on that feature alone, and unifying such a tree in full names the constraints at fault.

use std::collections::BTreeSet;
use std::ops::Range;

use num_bigint::BigUint;
use rustc_hash::FxHashSet;
use zweig_unify::{Annotation, Budget, Combiner, Diagnosis, Fault, LimitHit, Symbol};

use crate::packing::{Derivation, Packing, Schemata};
use crate::{Alternative, Parse};

/// How many readings are looked at for each feature, and how many of their trees are unified.
const SAMPLES: u32 = 48;
const TREES: usize = 12;
const MAX_FAILURES: usize = 3;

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
    combiner: Combiner,
    budget: &'a Budget,
    seen: FxHashSet<Vec<(usize, usize)>>,
    found: Vec<(Vec<i32>, Failure)>,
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
            combiner: Combiner::new(self.grammar.signature.clone()),
            budget,
            seen: FxHashSet::default(),
            found: Vec::new(),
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
        for &feature in &features {
            let packing = self.pack(&[feature])?;
            self.examine(&packing)?;
        }
        if self.found.is_empty() {
            let packing = self.pack_with_few_left_out(features)?;
            self.examine(&packing)?;
        }
        Ok(())
    }

    /// The grammatical functions come first.
    fn features(&self) -> Vec<Symbol> {
        let (mut seen, mut features) = (FxHashSet::default(), BTreeSet::new());
        for description in self.schemata.all().filter(|each| seen.insert(each.id())) {
            features.extend(description.features());
        }
        let mut features: Vec<_> = features.into_iter().collect();
        features.sort_by_key(|&name| !(self.schemata.grammar.signature.governable)(name));
        features
    }

    fn pack(&mut self, ignored: &[Symbol]) -> Result<Packing, LimitHit> {
        Packing::new(&self.schemata, ignored, &mut self.combiner, self.budget)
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
        let (optimal, total) = (packing.total().optimal(), packing.total().total());
        let spread = |count: &BigUint, at: u32| count * at / SAMPLES;
        let indices = [optimal, total].map(|count| (0..SAMPLES).map(move |at| spread(count, at)));
        let mut examined = 0;
        for index in indices.into_iter().flatten().collect::<BTreeSet<_>>() {
            if let Some(tree) = packing.derivation(self.schemata.forest, &index, None)?
                && self.seen.insert(tree.steps.clone())
            {
                self.diagnose(&tree)?;
                examined += 1;
            }
            if examined == TREES {
                break;
            }
        }
        Ok(())
    }

    fn diagnose(&mut self, tree: &Derivation) -> Result<(), LimitHit> {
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
            Some(Annotation {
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
            (category.name, edge.start..edge.end)
        });
        let diagnosis = Diagnosis::of_tree(&annotations, &grammar.signature, self.budget)?;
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
