//! From FML' to ENF, by unifying the conjuncts (section 4).

use zweig_unify::Symbol;

use super::formula::{NIL, Shape, compare_locations};
use super::unification::{Outcome, Stack, Unified, Unifier, local};
use crate::term::{PathNode, PathTerm, TermId};

impl Unifier<'_, '_> {
    pub(super) fn translate(&mut self, term: &PathTerm, id: TermId) -> Outcome {
        self.meter.descend(|| match &term[id] {
            PathNode::Nil => local(NIL),
            PathNode::Atom(atom) => local(self.add(Shape::Atom(*atom))),
            PathNode::Pointer(to) => self.pointer(to),
            PathNode::Equation(left, right) => self.equation([left, right]),
            PathNode::Or(branches) => self.translate_branches(term, branches),
            PathNode::Feature(label, value) => {
                self.location.push(*label);
                let value = self.translate(term, *value)?;
                self.location.pop();
                value.map_or(Ok(None), |value| self.climb(*label, value))
            }
            PathNode::And(conjuncts) => {
                let (mut operands, mut stack) = (Vec::new(), Stack::new());
                for &conjunct in conjuncts {
                    let Some(Unified { local, global }) = self.translate(term, conjunct)? else {
                        return Ok(None);
                    };
                    operands.push(local);
                    stack.extend(global);
                }
                self.unify(operands, stack)
            }
        })
    }

    fn translate_branches(&mut self, term: &PathTerm, branches: &[TermId]) -> Outcome {
        if let [only] = branches {
            return self.translate(term, *only);
        }
        let (left, right) = branches.split_at(branches.len() / 2);
        let left = self.translate_branches(term, left)?;
        let right = self.translate_branches(term, right)?;
        self.disjoin((left, right))
    }

    /// Condition C_ENF: no atom may block the way to the destination. NIL is put there, unless
    /// all but its last label lie on the way to the pointer itself (Figure 5).
    fn pointer(&mut self, to: &[Symbol]) -> Outcome {
        self.meter.tick(to.len())?;
        let pointer = self.add(Shape::Pointer(to.into()));
        let is_realized = to.split_last().is_none_or(|(_, parent)| {
            parent.len() < self.location.len() && self.location.starts_with(parent)
        });
        let destination = (!is_realized).then(|| self.send(to, NIL));
        self.unify(vec![pointer], Stack::from_iter(destination))
    }

    /// An equation is a positive pointer.
    fn equation(&mut self, mut paths: [&[Symbol]; 2]) -> Outcome {
        paths.sort_by(|left, right| compare_locations(left, right));
        let [to, from] = paths;
        let destination = [&self.location[..], to].concat();
        self.meter.tick(destination.len() + from.len())?;
        let pointer = self.add(Shape::Pointer(destination.into()));
        let operands = [(to, NIL), (from, if from == to { NIL } else { pointer })];
        let operands = operands.map(|(path, value)| self.formulas.under(path, value, self.meter));
        self.unify(operands.into(), Stack::new())
    }
}
