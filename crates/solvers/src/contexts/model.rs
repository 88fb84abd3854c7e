//! Models of a normal description (4.2): choose a context that `⊥[k]` spares, and project.

use indexmap::IndexSet;
use num_bigint::BigUint;
use zweig_unify::{LimitHit, Structure, Value, ValueId};

use super::context::Contexts;
use super::description::{Description, ROOT, Var};
use super::diagram::{ALL, Diagram, Diagrams, NONE, Test};
use crate::meter::Meter;

/// The contexts that are readings. A context decides every name, even one that its other choices
/// do not reach; of the contexts that differ only in such names, the one that says `l` counts.
pub(super) struct Readings {
    diagrams: Diagrams,
    rejected: Diagram,
    levels: usize,
    /// For each diagram, the choices for its level and those below that it does not reject.
    counts: Vec<BigUint>,
}

impl Readings {
    pub fn of(contexts: &Contexts, meter: &Meter) -> Result<Self, LimitHit> {
        let mut diagrams = contexts.diagrams.clone();
        let mut names: Vec<_> = contexts.names.iter().collect();
        names.sort_by_key(|name| name.level);
        let mut repeats = NONE;
        for name in names {
            let mut unreached = diagrams.conjunction(&[(name.level, 1)], meter);
            for &place in &name.places {
                let reached = diagrams.conjunction(&contexts.tests(place), meter);
                unreached = diagrams.choose([reached, NONE, unreached], meter)?;
            }
            repeats = diagrams.choose([unreached, ALL, repeats], meter)?;
        }
        let mut readings = Self {
            rejected: diagrams.choose([repeats, ALL, contexts.inconsistent], meter)?,
            diagrams,
            levels: contexts.names.len(),
            counts: vec![1u8.into(), BigUint::ZERO],
        };
        for node in readings.diagrams.0.iter().skip(2) {
            let each = node
                .branches
                .map(|branch| readings.count_from(branch, node.level - 1));
            let count: BigUint = each.into_iter().sum();
            meter.allocate(2 * size_of::<BigUint>() + count.bits() as usize / 8);
            meter.tick(1)?;
            readings.counts.push(count);
        }
        Ok(readings)
    }

    fn count_from(&self, diagram: Diagram, level: usize) -> BigUint {
        &self.counts[diagram] << (level - self.diagrams.0[diagram].level)
    }

    pub fn count(&self) -> BigUint {
        self.count_from(self.rejected, self.levels)
    }

    /// The context of reading `index`, from the top level down.
    pub fn select(&self, index: &BigUint) -> Option<Vec<Test>> {
        if *index >= self.count() {
            return None;
        }
        let (mut diagram, mut index) = (self.rejected, index.clone());
        let tests = (1..=self.levels).rev().map(|level| {
            let on_the_left = self.count_from(self.diagrams.branch(diagram, (level, 0)), level - 1);
            let side = usize::from(index >= on_the_left);
            index -= on_the_left * side;
            diagram = self.diagrams.branch(diagram, (level, side));
            (level, side)
        });
        Some(tests.collect())
    }
}

/// The structure in one context, where each bifurcation is a plain binding.
pub(super) fn project(
    description: &Description,
    context: &[Test],
    meter: &Meter,
) -> Result<Structure, LimitHit> {
    let known = |x: Var| &description.variables[x].known;
    let variant = |x: Var| {
        let mut x = description.find(x);
        while let Some((name, variants)) = known(x).bifurcation {
            let (_, side) = context[context.len() - description.contexts.names[name].level];
            x = description.find(variants[side]);
        }
        x
    };
    let mut order = IndexSet::from([variant(ROOT)]);
    let mut values = Vec::new();
    while let Some(&x) = order.get_index(values.len()) {
        meter.tick(1)?;
        let features = known(x).features.iter();
        let features =
            features.map(|(&f, &y)| (f, ValueId(order.insert_full(variant(y)).0 as u32)));
        values.push(Value {
            atom: known(x).sort,
            features: features.collect(),
            excluded: known(x).not_sorts.clone(),
            ..Value::default()
        });
    }
    for (&x, value) in order.iter().zip(&mut values) {
        let others = known(x).not_variables.iter();
        let shown = others.filter_map(|&y| order.get_index_of(&variant(y)));
        value.distinct.extend(shown.map(|y| ValueId(y as u32)));
        value.distinct.sort_unstable();
        value.distinct.dedup();
        value.excluded.sort_unstable();
    }
    Ok(Structure { values })
}
