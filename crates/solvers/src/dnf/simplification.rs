//! What can be done without multiplying out: path expansion (5.4) and simplification (5.3).

use rustc_hash::FxHashMap;
use zweig_unify::LimitHit;

use super::formula::{Formula, Formulas, Path, Shape};
use super::laws::Law;
use crate::meter::Meter;
use crate::term::{PathNode, PathTerm, TermId};
use crate::text;

/// The laws that make a formula smaller.
const SHRINKING_LAWS: [u8; 14] = [1, 2, 3, 4, 5, 7, 8, 14, 15, 18, 19, 20, 25, 6];

/// The formula for the term at `prefix`, with every string of labels starting from the root.
pub(super) fn expand_paths(
    formulas: &mut Formulas,
    (term, id): (&PathTerm, TermId),
    prefix: &mut Path,
    meter: &Meter,
) -> Result<Formula, LimitHit> {
    meter.tick(prefix.len())?;
    let (operands, law, connective): (_, _, fn(_, _) -> _) = match &term[id] {
        PathNode::And(operands) => (operands, Law(6), Shape::And),
        PathNode::Or(operands) => (operands, Law(9), Shape::Or),
        PathNode::Feature(label, value) => {
            prefix.push(*label);
            let expanded = meter.descend(|| expand_paths(formulas, (term, *value), prefix, meter));
            prefix.pop();
            return expanded;
        }
        leaf => return Ok(expand_leaf(formulas, leaf, prefix, meter)),
    };
    if !prefix.is_empty() {
        let (path, count) = (text::path(prefix), operands.len());
        meter.trace(
            law,
            format_args!("{path} goes before each of {count} operands"),
        );
    }
    let mut expanded = Vec::new();
    for &operand in operands {
        expanded.push(meter.descend(|| expand_paths(formulas, (term, operand), prefix, meter))?);
    }
    Ok(formulas.join(&expanded, connective))
}

fn expand_leaf(formulas: &mut Formulas, leaf: &PathNode, prefix: &Path, meter: &Meter) -> Formula {
    let value = match leaf {
        PathNode::Equation(left, right) => {
            let class = formulas.class([left, right].map(|path| [&prefix[..], path].concat()));
            if !prefix.is_empty() {
                meter.trace(Law(24), formulas.show(class));
            }
            return class;
        }
        PathNode::Pointer(target) => {
            let class = formulas.class([prefix.clone(), target.clone()]);
            meter.trace("non-local path", formulas.show(class));
            return class;
        }
        PathNode::Atom(atom) => formulas.add(Shape::Atom(*atom)),
        _ => formulas.add(Shape::Nil),
    };
    formulas.under(prefix, value)
}

/// Applies the shrinking laws from the leaves up, until none matches.
pub(super) struct Simplifier<'f, 'a> {
    formulas: &'f mut Formulas<'a>,
    simplest: FxHashMap<Formula, Formula>,
    meter: &'a Meter<'a>,
}

impl<'f, 'a> Simplifier<'f, 'a> {
    pub fn new(formulas: &'f mut Formulas<'a>, meter: &'a Meter<'a>) -> Self {
        Self {
            formulas,
            simplest: FxHashMap::default(),
            meter,
        }
    }

    pub fn simplify(&mut self, formula: Formula) -> Result<Formula, LimitHit> {
        if let Some(&known) = self.simplest.get(&formula) {
            return Ok(known);
        }
        let meter = self.meter;
        let simplest = meter.descend(|| {
            let shape = match self.formulas.shape(formula) {
                Shape::Label(label, value) => Shape::Label(label, self.simplify(value)?),
                Shape::And(left, right) => Shape::And(self.simplify(left)?, self.simplify(right)?),
                Shape::Or(left, right) => Shape::Or(self.simplify(left)?, self.simplify(right)?),
                leaf => leaf,
            };
            let formula = self.formulas.add(shape);
            match self.shrink(formula) {
                Some(smaller) => self.simplify(smaller),
                None => Ok(formula),
            }
        })?;
        self.simplest.insert(formula, simplest);
        Ok(simplest)
    }

    fn shrink(&mut self, formula: Formula) -> Option<Formula> {
        let formulas = &mut *self.formulas;
        let commuted = [Law(10), Law(11)].map(|law| law.apply(formulas, formula));
        let variants = [Some(formula), commuted[0], commuted[1]];
        for law in SHRINKING_LAWS.map(Law) {
            let mut variants = variants.iter().flatten();
            if let Some(smaller) = variants.find_map(|&variant| law.apply(formulas, variant)) {
                let (before, after) = (formulas.show(formula), formulas.show(smaller));
                self.meter.trace(law, format_args!("{before} = {after}"));
                return Some(smaller);
            }
        }
        None
    }
}
