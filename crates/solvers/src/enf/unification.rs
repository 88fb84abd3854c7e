//! The unification procedure of Figures 6, 9 and 10, with the four improvements of section 6.

use std::cmp::Ordering;
use std::collections::{BTreeSet, VecDeque};
use std::fmt::Display;
use std::rc::Rc;

use zweig_unify::{LimitHit, Symbol};

use super::formula::{Formula, Formulas, NIL, Shape, compare_locations};
use crate::meter::Meter;
use crate::term::Path;
use crate::text;

/// The global result: formulas for the locations on the way to the actual one, by their depth.
pub(super) type Stack = BTreeSet<(usize, Formula)>;

pub(super) struct Unified {
    pub local: Formula,
    pub global: Stack,
}

/// `None` is TOP.
pub(super) type Outcome = Result<Option<Unified>, LimitHit>;

pub(super) fn local(local: Formula) -> Outcome {
    let global = Stack::new();
    Ok(Some(Unified { local, global }))
}

pub(super) struct Unifier<'a, 'm> {
    pub formulas: Formulas,
    /// The actual location, Pa in the paper.
    pub location: Path,
    pub meter: &'a Meter<'m>,
}

impl<'a, 'm> Unifier<'a, 'm> {
    pub fn new(meter: &'a Meter<'m>) -> Self {
        Self {
            formulas: Formulas::new(),
            location: Path::new(),
            meter,
        }
    }

    pub fn add(&mut self, shape: Shape) -> Formula {
        self.formulas.add(shape, self.meter)
    }

    fn trace(&self, name: &str, detail: impl Display) {
        let location = text::path(&self.location);
        self.meter
            .trace(name, format_args!("at {location}, {detail}"));
    }

    /// The repeat-loop of `unify`: the operands, and all that the stack holds for this location.
    /// Disjunctions wait until the rest is one formula, so that they meet all that can prune them.
    pub fn unify(&mut self, mut operands: Vec<Formula>, mut global: Stack) -> Outcome {
        let (mut plain, mut disjunctions) = (VecDeque::new(), VecDeque::new());
        let mut local = NIL;
        loop {
            let popped = global.split_off(&(self.location.len(), NIL));
            for operand in operands.drain(..).chain(popped.iter().map(|entry| entry.1)) {
                match self.formulas[operand] {
                    Shape::Disjunction(..) => disjunctions.push_back(operand),
                    _ => plain.push_back(operand),
                }
            }
            let Some(next) = plain.pop_front().or_else(|| disjunctions.pop_front()) else {
                return Ok(Some(Unified { local, global }));
            };
            let partner = plain.pop_front();
            let Some(unified) = self.unify_aux(partner.unwrap_or(local), next)? else {
                return Ok(None);
            };
            global.extend(unified.global);
            match partner {
                Some(_) => operands.push(unified.local),
                None => local = unified.local,
            }
        }
    }

    /// `unify_aux`, after which the stack holds nothing for this location.
    fn unify_pair(&mut self, left: Formula, right: Formula) -> Outcome {
        let depth = self.location.len();
        match self.unify_aux(left, right)? {
            Some(unified) if unified.global.last().is_some_and(|top| top.0 == depth) => {
                self.unify(vec![unified.local], unified.global)
            }
            outcome => Ok(outcome),
        }
    }

    fn unify_aux(&mut self, left: Formula, right: Formula) -> Outcome {
        let shapes = (self.formulas[left].clone(), self.formulas[right].clone());
        self.meter.descend(|| match shapes {
            _ if left == right => local(left),
            (Shape::Nil, _) => local(right),
            (_, Shape::Nil) => local(left),
            (Shape::Pointer(first), Shape::Pointer(second)) => self.unify_pointers(first, second),
            (Shape::Pointer(to), _) => self.move_formula(right, (left, &to)),
            (_, Shape::Pointer(to)) => self.move_formula(left, (right, &to)),
            (Shape::Conjunction(left), Shape::Conjunction(right)) => {
                self.unify_complex(&left, &right)
            }
            (Shape::Disjunction(b, c), _) => self.unify_disj(right, b, c),
            (_, Shape::Disjunction(b, c)) => self.unify_disj(left, b, c),
            _ => {
                let (left, right) = (self.formulas.show(left), self.formulas.show(right));
                self.trace("unify_aux", format_args!("{left} and {right} give TOP"));
                Ok(None)
            }
        })
    }

    fn unify_complex(
        &mut self,
        left: &[(Symbol, Formula)],
        right: &[(Symbol, Formula)],
    ) -> Outcome {
        self.meter.tick(left.len() + right.len())?;
        let labels = |pairs| text::joined(<[_]>::iter(pairs).map(|&(label, _)| label), " ");
        let detail = format_args!("labels {} meet labels {}", labels(left), labels(right));
        self.trace("unify_complex", detail);
        let mut pairs = Vec::with_capacity(left.len() + right.len());
        let mut global = Stack::new();
        let mut others = right.iter().copied().peekable();
        for &(label, mut value) in left {
            pairs.extend(std::iter::from_fn(|| {
                others.next_if(|other| other.0 < label)
            }));
            if let Some((_, other)) = others.next_if(|other| other.0 == label) {
                self.location.push(label);
                let outcome = self.unify_pair(value, other)?;
                self.location.pop();
                let Some(unified) = outcome else {
                    return Ok(None);
                };
                value = unified.local;
                global.extend(unified.global);
            }
            pairs.push((label, value));
        }
        pairs.extend(others);
        let local = self.add(Shape::Conjunction(pairs.into()));
        Ok(Some(Unified { local, global }))
    }

    /// `to : formula` as an entry of the stack, without the prefix that `to` shares with Pa.
    pub fn send(&mut self, to: &[Symbol], formula: Formula) -> (usize, Formula) {
        let pairs = to.iter().zip(&self.location);
        let depth = pairs.take_while(|(left, right)| left == right).count();
        (
            depth,
            self.formulas.under(&to[depth..], formula, self.meter),
        )
    }

    fn move_formula(&mut self, formula: Formula, (pointer, to): (Formula, &[Symbol])) -> Outcome {
        self.meter.tick(to.len())?;
        let is_atom = matches!(self.formulas[formula], Shape::Atom(_));
        let (stays, goes, reason) = match compare_locations(to, &self.location) {
            Ordering::Equal => return local(formula),
            _ if is_atom => (formula, formula, "an atom replaces the pointer"),
            Ordering::Less => (pointer, formula, "the pointer is positive"),
            Ordering::Greater => {
                let inverted = self.add(Shape::Pointer(self.location[..].into()));
                (
                    formula,
                    inverted,
                    "the pointer is negative, and is inverted",
                )
            }
        };
        let global = Stack::from([self.send(to, goes)]);
        let (goes, to) = (self.formulas.show(goes), text::path(to));
        self.trace(
            "move_formula",
            format_args!("{reason}: {goes} goes to {to}"),
        );
        Ok(Some(Unified {
            local: stays,
            global,
        }))
    }

    /// Of the two destinations and the actual location, the smallest stands for all.
    fn unify_pointers(&mut self, first: Rc<[Symbol]>, second: Rc<[Symbol]>) -> Outcome {
        self.meter.tick(first.len() + second.len())?;
        let mut locations = [first, second, self.location[..].into()];
        locations.sort_by(|left, right| compare_locations(left, right));
        let [smallest, others @ ..] = locations;
        let detail = format_args!("{} is the smallest location", text::path(&smallest));
        self.trace("two pointers", detail);
        let pointer = self.add(Shape::Pointer(Rc::clone(&smallest)));
        let (mut local, mut global) = (NIL, Stack::new());
        for other in others.iter().filter(|&other| *other != smallest) {
            if **other == self.location[..] {
                local = pointer;
            } else {
                global.insert(self.send(other, pointer));
            }
        }
        Ok(Some(Unified { local, global }))
    }

    fn unify_disj(&mut self, a: Formula, b: Formula, c: Formula) -> Outcome {
        {
            let [a, b, c] = [a, b, c].map(|formula| self.formulas.show(formula));
            self.trace("unify_disj", format_args!("{a} meets {b} and {c}"));
        }
        let disjuncts = (self.unify_pair(a, b)?, self.unify_pair(a, c)?);
        self.disjoin(disjuncts)
    }

    /// The disjunction of two results. It climbs both stacks until their rests are identical.
    pub fn disjoin(&mut self, mut disjuncts: (Option<Unified>, Option<Unified>)) -> Outcome {
        let mut climbed = Path::new();
        let mut result = loop {
            match disjuncts {
                (None, only) | (only, None) => break only,
                (Some(left), Some(right)) if left.global == right.global => {
                    let local = self.add(Shape::Disjunction(left.local, right.local));
                    break Some(Unified { local, ..left });
                }
                (Some(left), Some(right)) => {
                    let label = self.location.pop().expect("the root's stack is empty");
                    climbed.push(label);
                    disjuncts = (self.climb(label, left)?, self.climb(label, right)?);
                }
            }
        };
        let depth = self.location.len();
        self.location.extend(climbed.iter().rev());
        if let Some(unified) = result.as_mut().filter(|_| !climbed.is_empty()) {
            let lifted = std::mem::replace(&mut unified.local, NIL);
            unified.global.insert((depth, lifted));
            let (lifted, to) = (
                self.formulas.show(lifted),
                text::path(&self.location[..depth]),
            );
            self.trace(
                "lifting",
                format_args!("the disjunction goes up to {to}: {lifted}"),
            );
        }
        Ok(result)
    }

    /// The result for the actual location, from that for its value of `label`.
    pub fn climb(&mut self, label: Symbol, value: Unified) -> Outcome {
        let embedded = self.formulas.under(&[label], value.local, self.meter);
        self.unify(vec![embedded], value.global)
    }
}
