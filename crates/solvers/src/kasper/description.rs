//! Feature-descriptions, the AND/OR graphs of section 2.

use std::fmt::{self, Display};
use std::rc::Rc;

use zweig_unify::{LimitHit, Symbol};

use super::graph::{Draft, Graph};
use crate::meter::{Meter, with_stack};
use crate::term::{PathNode, PathTerm, TermId};
use crate::text;

pub(super) type Disjunction = Rc<[Description]>;

#[derive(Clone)]
pub(super) struct Description {
    pub definite: Rc<Graph>,
    pub indefinite: Vec<Disjunction>,
}

impl Drop for Description {
    fn drop(&mut self) {
        // Inheritance can nest disjunctions deeper than the stack.
        if !self.indefinite.is_empty() {
            with_stack(|| self.indefinite.clear());
        }
    }
}

impl Description {
    /// The description of the term at `path`. `None` if its unconditional conjuncts clash.
    pub fn of_term(
        (term, id): (&PathTerm, TermId),
        path: &mut Vec<Symbol>,
        meter: &Meter,
    ) -> Result<Option<Self>, LimitHit> {
        let mut conversion = Conversion {
            term,
            meter,
            definite: Draft::new(),
            indefinite: Vec::new(),
        };
        conversion.add(id, path)?;
        let indefinite = conversion.indefinite;
        Ok(conversion.definite.finish(meter)?.map(|graph| Self {
            definite: Rc::new(graph),
            indefinite,
        }))
    }

    pub fn size(&self) -> usize {
        let disjuncts = self.indefinite.iter().flat_map(|all| all.iter());
        self.definite.size() + with_stack(|| disjuncts.map(Self::size).sum::<usize>())
    }

    /// The description on one line.
    pub fn show(&self) -> impl Display {
        fmt::from_fn(|formatter| {
            write!(formatter, "{}", self.definite.show())?;
            let mut disjunctions = self.indefinite.iter();
            with_stack(|| disjunctions.try_for_each(|d| write!(formatter, " ∧ {}", show(d))))
        })
    }
}

pub(super) fn show(disjunction: &Disjunction) -> impl Display {
    fmt::from_fn(|formatter| {
        let disjuncts = disjunction.iter().map(Description::show);
        write!(formatter, "({})", text::joined(disjuncts, " ∨ "))
    })
}

/// The most disjunctions, embedded ones included, that one reading has to decide.
pub(super) fn decisions(indefinite: &[Disjunction]) -> usize {
    let embedded = |disjunct: &Description| with_stack(|| decisions(&disjunct.indefinite));
    let deepest = |disjunction: &Disjunction| disjunction.iter().map(embedded).max();
    let each = indefinite.iter().map(|d| 1 + deepest(d).unwrap_or(0));
    each.sum()
}

/// Sorts the conjuncts of a term into the two parts, and expands their paths.
struct Conversion<'a, 'm> {
    term: &'a PathTerm,
    meter: &'a Meter<'m>,
    definite: Draft,
    indefinite: Vec<Disjunction>,
}

impl Conversion<'_, '_> {
    fn add(&mut self, id: TermId, path: &mut Vec<Symbol>) -> Result<(), LimitHit> {
        let (term, meter) = (self.term, self.meter);
        meter.tick(path.len())?;
        match &term[id] {
            PathNode::Nil => drop(self.definite.node(path)),
            PathNode::Atom(atom) => self.definite.set_atom(path, *atom),
            PathNode::Pointer(target) => self.definite.equate(path, target),
            PathNode::Equation(left, right) => {
                let [left, right] = [left, right].map(|suffix| [&path[..], suffix].concat());
                self.definite.equate(&left, &right);
            }
            PathNode::Feature(label, value) => {
                path.push(*label);
                meter.descend(|| self.add(*value, path))?;
                path.pop();
            }
            PathNode::And(conjuncts) => {
                for &conjunct in conjuncts {
                    meter.descend(|| self.add(conjunct, path))?;
                }
            }
            PathNode::Or(branches) => {
                let mut disjuncts = Vec::new();
                for &branch in branches {
                    let convert = || Description::of_term((term, branch), path, meter);
                    disjuncts.extend(meter.descend(convert)?);
                }
                self.indefinite.push(disjuncts.into());
            }
        }
        Ok(())
    }
}
