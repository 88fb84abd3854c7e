//! Instances: each choice of disjuncts denotes one feature structure, and none is inconsistent.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use zweig_unify::{LimitHit, Structure, Symbol, Value, ValueId};

use super::formula::{Formula, Formulas, Shape};
use crate::meter::Meter;

const ROOT: usize = 0;

/// The number of instances of each subformula.
pub(super) type Counts = FxHashMap<Formula, BigUint>;

pub(super) fn count(formulas: &Formulas, root: Formula, meter: &Meter) -> Result<Counts, LimitHit> {
    let mut counts = Counts::default();
    for part in formulas.parts(root) {
        let operands = formulas[part].operands().map(|operand| &counts[&operand]);
        let count: BigUint = match formulas[part] {
            Shape::Disjunction(..) => operands.sum(),
            _ => operands.product(),
        };
        meter.allocate(2 * size_of::<BigUint>() + count.bits() as usize / 8);
        meter.tick(1)?;
        counts.insert(part, count);
    }
    Ok(counts)
}

#[derive(Default)]
struct Location<'f> {
    atom: Option<Symbol>,
    values: BTreeMap<Symbol, usize>,
    pointer: Option<&'f [Symbol]>,
    destination: Option<usize>,
}

struct Instance<'f>(Vec<Location<'f>>);

/// The structure of instance `index` of `root`.
pub(super) fn structure(
    formulas: &Formulas,
    counts: &Counts,
    (root, index): (Formula, &BigUint),
    meter: &Meter,
) -> Result<Structure, LimitHit> {
    let mut instance = Instance(vec![Location::default()]);
    let mut open = vec![(ROOT, root, index.clone())];
    while let Some((at, formula, mut index)) = open.pop() {
        meter.allocate(4 * size_of::<Location>());
        meter.tick(1)?;
        match &formulas[formula] {
            Shape::Nil => {}
            Shape::Atom(atom) => instance.0[at].atom = Some(*atom),
            Shape::Pointer(path) => instance.0[at].pointer = Some(path),
            Shape::Disjunction(left, _) if index < counts[left] => open.push((at, *left, index)),
            Shape::Disjunction(left, right) => open.push((at, *right, index - &counts[left])),
            Shape::Conjunction(pairs) => {
                for &(label, value) in pairs.iter().rev() {
                    open.push((instance.value(at, label), value, &index % &counts[&value]));
                    index /= &counts[&value];
                }
            }
        }
    }
    instance.into_structure(meter)
}

impl Instance<'_> {
    /// A pointer's last label need not occur in the formula, so this may add it.
    fn value(&mut self, at: usize, label: Symbol) -> usize {
        let fresh = self.0.len();
        let value = *self.0[at].values.entry(label).or_insert(fresh);
        if value == fresh {
            self.0.push(Location::default());
        }
        value
    }

    /// Where the pointers from `at` end. A cycle of pointers ends where it was entered.
    fn follow(&mut self, mut at: usize, meter: &Meter) -> Result<usize, LimitHit> {
        if let Some(path) = self.0[at].pointer.take() {
            let mut end = ROOT;
            for &label in path {
                let next = self.value(end, label);
                end = meter.descend(|| self.follow(next, meter))?;
            }
            self.0[at].destination = Some(end).filter(|&end| end != at);
        }
        while let Some(destination) = self.0[at].destination {
            at = destination;
        }
        Ok(at)
    }

    fn into_structure(mut self, meter: &Meter) -> Result<Structure, LimitHit> {
        for at in 0..self.0.len() {
            self.follow(at, meter)?;
        }
        let mut order = IndexSet::from([ROOT]);
        let mut values = Vec::new();
        while let Some(&at) = order.get_index(values.len()) {
            let mut value = Value {
                atom: self.0[at].atom,
                ..Value::default()
            };
            for (label, target) in std::mem::take(&mut self.0[at].values) {
                let (number, _) = order.insert_full(self.follow(target, meter)?);
                value.features.push((label, ValueId(number as u32)));
            }
            values.push(value);
        }
        Ok(Structure { values })
    }
}
