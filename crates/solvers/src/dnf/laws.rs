//! The 26 laws of equivalence of Figure 4, each read from left to right.

use std::collections::BTreeSet;
use std::fmt;

use super::formula::Shape::{And, Atom, Class, Label, Nil, Or, Top};
use super::formula::{Formula, Formulas, Path, Shape};

/// A law, by its number in the figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Law(pub u8);

impl fmt::Display for Law {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "law {}", self.0)
    }
}

impl Law {
    /// The law's right side, if `formula` as a whole matches its left side.
    pub fn apply(self, formulas: &mut Formulas, formula: Formula) -> Option<Formula> {
        match formulas.shape(formula) {
            And(left, right) => self.on_conjunction(formulas, left, right),
            Or(left, right) => self.on_disjunction(formulas, left, right),
            Class(paths) => self.on_class(formulas, formula, &paths),
            Label(label, value) => match (self.0, formulas.shape(value)) {
                (1, Top) => Some(value),
                (24, Class(paths)) => {
                    Some(formulas.class(paths.iter().map(|path| [&[label], &path[..]].concat())))
                }
                _ => None,
            },
            Nil | Top | Atom(_) => None,
        }
    }

    fn on_conjunction(self, all: &mut Formulas, left: Formula, right: Formula) -> Option<Formula> {
        let shape = match (self.0, all.shape(left), all.shape(right)) {
            (2, _, Top) | (5, Atom(_), Label(..)) => Top,
            (3, kept, Nil) => kept,
            (4, Atom(a), Atom(b)) if a != b => Top,
            (6, Label(l, phi), Label(m, psi)) if l == m => Label(l, all.add(And(phi, psi))),
            (10, _, _) => And(right, left),
            (12, And(phi, psi), _) => And(phi, all.add(And(psi, right))),
            (14, kept, _) if left == right => kept,
            (16, Or(phi, psi), _) => Or(all.add(And(phi, right)), all.add(And(psi, right))),
            (19, Or(phi, _), kept) if phi == right => kept,
            (20, Class(first), Class(second)) if first.is_subset(&second) => Class(second),
            (21, Class(first), Class(second)) => And(left, all.class(extended(&first, &second)?)),
            (22, Class(paths), _) => {
                let value = paths.iter().find_map(|path| value_at(all, right, path))?;
                let copies: Vec<_> = paths.iter().map(|path| all.under(path, value)).collect();
                And(left, all.join(&copies, And))
            }
            _ => return None,
        };
        Some(all.add(shape))
    }

    fn on_disjunction(self, all: &mut Formulas, left: Formula, right: Formula) -> Option<Formula> {
        let shape = match (self.0, all.shape(left), all.shape(right)) {
            (7, _, Nil) => Nil,
            (8, kept, Top) => kept,
            (9, Label(l, phi), Label(m, psi)) if l == m => Label(l, all.add(Or(phi, psi))),
            (11, _, _) => Or(right, left),
            (13, Or(phi, psi), _) => Or(phi, all.add(Or(psi, right))),
            (15, kept, _) if left == right => kept,
            (17, And(phi, psi), _) => And(all.add(Or(phi, right)), all.add(Or(psi, right))),
            (18, And(phi, _), kept) if phi == right => kept,
            _ => return None,
        };
        Some(all.add(shape))
    }

    fn on_class(self, all: &mut Formulas, class: Formula, paths: &Paths) -> Option<Formula> {
        let extends = |short: &Path| {
            let mut others = paths.iter().filter(|long| *long != short);
            others.any(|long| long.starts_with(short))
        };
        let shape: Shape = match self.0 {
            23 => {
                let (_, prefix) = paths.last()?.split_last()?;
                And(class, all.class([prefix.to_vec()]))
            }
            25 if paths.iter().all(Vec::is_empty) => Nil,
            26 if paths.iter().any(extends) => Top,
            _ => return None,
        };
        Some(all.add(shape))
    }
}

type Paths = BTreeSet<Path>;

/// `second ∪ {zy | z ∈ first}`, for a `y` such that `x ∈ first` and `xy ∈ second`.
fn extended(first: &Paths, second: &Paths) -> Option<Vec<Path>> {
    let suffix = first
        .iter()
        .find_map(|x| second.iter().find_map(|xy| xy.strip_prefix(&x[..])))?;
    let added = first.iter().map(|z| [z, suffix].concat());
    Some(second.iter().cloned().chain(added).collect())
}

/// The `c` for which `formula` is `path : c`.
fn value_at(all: &Formulas, formula: Formula, path: &Path) -> Option<Formula> {
    path.iter()
        .try_fold(formula, |at, wanted| match all.shape(at) {
            Label(label, value) if label == *wanted => Some(value),
            _ => None,
        })
}
