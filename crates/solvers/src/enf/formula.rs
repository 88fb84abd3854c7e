//! The restricted syntax of ENF (Figure 4), and the order on locations (Figure 8).

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::fmt::{self, Display};
use std::ops::Index;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use zweig_unify::Symbol;

use crate::meter::{Meter, with_stack};
use crate::text;

/// Equal formulas have equal ids, and a formula's parts have smaller ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Formula(u32);

pub(super) const NIL: Formula = Formula(0);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Nil,
    Atom(Symbol),
    /// The labels differ, and are sorted (section 6).
    Conjunction(Rc<[(Symbol, Formula)]>),
    Disjunction(Formula, Formula),
    Pointer(Rc<[Symbol]>),
}

impl Shape {
    pub fn operands(&self) -> impl Iterator<Item = Formula> {
        let (pairs, disjuncts) = match self {
            Self::Conjunction(pairs) => (&pairs[..], None),
            Self::Disjunction(left, right) => (&[][..], Some([*left, *right])),
            _ => (&[][..], None),
        };
        let values = pairs.iter().map(|pair| pair.1);
        values.chain(disjuncts.into_iter().flatten())
    }
}

/// Shorter paths come first. Subformulae only move to smaller locations, and so never in a circle.
pub(super) fn compare_locations(left: &[Symbol], right: &[Symbol]) -> Ordering {
    (left.len(), left).cmp(&(right.len(), right))
}

pub(super) struct Formulas(IndexSet<Shape, FxBuildHasher>);

impl Index<Formula> for Formulas {
    type Output = Shape;

    fn index(&self, formula: Formula) -> &Shape {
        &self.0[formula.0 as usize]
    }
}

impl Formulas {
    pub fn new() -> Self {
        Self(IndexSet::from_iter([Shape::Nil]))
    }

    pub fn add(&mut self, shape: Shape, meter: &Meter) -> Formula {
        let contents = match &shape {
            Shape::Conjunction(pairs) => size_of_val(&**pairs),
            Shape::Pointer(path) => size_of_val(&**path),
            _ => 0,
        };
        let (index, is_new) = self.0.insert_full(shape);
        if is_new {
            meter.allocate(4 * size_of::<Shape>() + contents);
        }
        Formula(index as u32)
    }

    /// `path : formula`.
    pub fn under(&mut self, path: &[Symbol], formula: Formula, meter: &Meter) -> Formula {
        path.iter().rev().fold(formula, |value, &label| {
            self.add(Shape::Conjunction([(label, value)].into()), meter)
        })
    }

    /// `root` and its subformulae, each once, from the leaves up.
    pub fn parts(&self, root: Formula) -> BTreeSet<Formula> {
        let mut parts = BTreeSet::from([root]);
        let mut open = vec![root];
        while let Some(next) = open.pop() {
            open.extend(self[next].operands().filter(|&part| parts.insert(part)));
        }
        parts
    }

    /// The formula as a term that `zweig unify` reads.
    pub fn show(&self, formula: Formula) -> impl Display {
        fmt::from_fn(move |formatter| self.write(formatter, formula, false))
    }

    fn write(
        &self,
        formatter: &mut fmt::Formatter,
        formula: Formula,
        in_braces: bool,
    ) -> fmt::Result {
        with_stack(|| match &self[formula] {
            Shape::Nil => write!(formatter, "[]"),
            Shape::Atom(atom) => write!(formatter, "{atom}"),
            Shape::Pointer(path) => write!(formatter, "{}", text::path(path)),
            Shape::Conjunction(pairs) => {
                for (index, &(label, value)) in pairs.iter().enumerate() {
                    write!(
                        formatter,
                        "{}{label}: ",
                        if index == 0 { "[" } else { "  " }
                    )?;
                    self.write(formatter, value, false)?;
                }
                write!(formatter, "]")
            }
            &Shape::Disjunction(left, right) => {
                formatter.write_str(if in_braces { "" } else { "{" })?;
                self.write(formatter, left, true)?;
                formatter.write_str(" | ")?;
                self.write(formatter, right, true)?;
                formatter.write_str(if in_braces { "" } else { "}" })
            }
        })
    }
}
