//! FML, the formulas of Figure 3.

use std::collections::BTreeSet;
use std::fmt::{self, Display};
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use zweig_unify::Symbol;

use crate::meter::{Meter, with_stack};
use crate::text;

pub(super) type Path = Vec<Symbol>;

/// Equal formulas have equal ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Formula(u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Nil,
    Top,
    Atom(Symbol),
    /// An equivalence class of paths, E in the paper.
    Class(Rc<BTreeSet<Path>>),
    Label(Symbol, Formula),
    And(Formula, Formula),
    Or(Formula, Formula),
}

pub(super) struct Formulas<'a> {
    shapes: IndexSet<Shape, FxBuildHasher>,
    meter: &'a Meter<'a>,
}

impl<'a> Formulas<'a> {
    pub fn new(meter: &'a Meter<'a>) -> Self {
        let shapes = IndexSet::default();
        Self { shapes, meter }
    }

    pub fn add(&mut self, shape: Shape) -> Formula {
        let (index, is_new) = self.shapes.insert_full(shape);
        if is_new {
            self.meter.allocate(4 * size_of::<Shape>());
        }
        Formula(index as u32)
    }

    pub fn shape(&self, formula: Formula) -> Shape {
        self.shapes[formula.0 as usize].clone()
    }

    pub fn class(&mut self, paths: impl IntoIterator<Item = Path>) -> Formula {
        let paths: BTreeSet<Path> = paths.into_iter().collect();
        let labels: usize = paths.iter().map(Vec::len).sum();
        self.meter
            .allocate(size_of::<[Path; 12]>() + labels * size_of::<Symbol>());
        self.add(Shape::Class(Rc::new(paths)))
    }

    /// `l1 : … : ln : formula`.
    pub fn under(&mut self, path: &[Symbol], formula: Formula) -> Formula {
        let labels = path.iter().rev();
        labels.fold(formula, |value, &label| {
            self.add(Shape::Label(label, value))
        })
    }

    /// Joins `operands` in a balanced tree, as laws 12 and 13 allow. None at all give NIL.
    pub fn join(&mut self, operands: &[Formula], by: fn(Formula, Formula) -> Shape) -> Formula {
        match operands {
            [] => self.add(Shape::Nil),
            [only] => *only,
            _ => {
                let (left, right) = operands.split_at(operands.len() / 2);
                let shape = by(self.join(left, by), self.join(right, by));
                self.add(shape)
            }
        }
    }

    pub fn show(&self, formula: Formula) -> impl Display {
        fmt::from_fn(move |formatter| self.write(formatter, formula, None))
    }

    /// `around` is the operator that holds the formula; a different one needs parentheses.
    fn write(
        &self,
        formatter: &mut fmt::Formatter,
        formula: Formula,
        around: Option<char>,
    ) -> fmt::Result {
        let (left, operator, right) = match self.shape(formula) {
            Shape::Nil => return write!(formatter, "NIL"),
            Shape::Top => return write!(formatter, "TOP"),
            Shape::Atom(atom) => return write!(formatter, "{atom}"),
            Shape::Class(paths) => {
                let paths = paths.iter().map(|path| text::path(path));
                return write!(formatter, "[{}]", text::joined(paths, ", "));
            }
            Shape::Label(label, value) => {
                write!(formatter, "{label}: ")?;
                return with_stack(|| self.write(formatter, value, Some(':')));
            }
            Shape::And(left, right) => (left, '∧', right),
            Shape::Or(left, right) => (left, '∨', right),
        };
        let bare = around.is_none_or(|around| around == operator);
        formatter.write_str(if bare { "" } else { "(" })?;
        with_stack(|| self.write(formatter, left, Some(operator)))?;
        write!(formatter, " {operator} ")?;
        with_stack(|| self.write(formatter, right, Some(operator)))?;
        formatter.write_str(if bare { "" } else { ")" })
    }
}
