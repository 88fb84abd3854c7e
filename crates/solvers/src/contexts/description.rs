//! Context-unique feature descriptions (Definition 8).
//!
//! In a constraint `X | t`, every variable of `t` stands for its variant in the context of `X`.
//! So the k of a contexted variable `x/k` is never stored: it is what that context adds to Con(x).

use std::collections::BTreeMap;

use zweig_unify::Symbol;

use super::context::{Context, Contexts, Name};
use crate::meter::Meter;

/// An index into [`Description::variables`].
pub(super) type Var = usize;

pub(super) const ROOT: Var = 0;

/// An index into [`Description::subterms`].
pub(super) type Subterm = usize;

#[derive(Clone, Copy)]
pub(super) enum Term {
    Top,
    Variable(Var),
    Selection(Symbol, Subterm),
    Conjunction([Subterm; 2]),
    Disjunction(Name, [Subterm; 2]),
    Normal(Normal),
}

/// The right sides that condition A allows.
#[derive(Clone, Copy)]
pub(super) enum Normal {
    Sort(Symbol),
    NotSort(Symbol),
    NotVariable(Var),
    Feature(Symbol, Var),
    Bifurcation(Name, [Var; 2]),
}

/// `subject/k | term`, where `context` is Con(subject) ∧ k.
#[derive(Clone, Copy)]
pub(super) struct Constraint {
    pub subject: Var,
    pub context: Context,
    pub term: Term,
}

/// The normal constraints on one variable. A bifurcation stands alone (condition B8).
#[derive(Default)]
pub(super) struct Known {
    pub bifurcation: Option<(Name, [Var; 2])>,
    pub sort: Option<Symbol>,
    pub not_sorts: Vec<Symbol>,
    pub not_variables: Vec<Var>,
    pub features: BTreeMap<Symbol, Var>,
}

impl Known {
    pub fn iter(&self) -> impl Iterator<Item = Normal> {
        let bifurcation = self
            .bifurcation
            .map(|(d, both)| Normal::Bifurcation(d, both));
        (bifurcation.into_iter())
            .chain(self.sort.map(Normal::Sort))
            .chain(self.not_sorts.iter().copied().map(Normal::NotSort))
            .chain(self.not_variables.iter().copied().map(Normal::NotVariable))
            .chain(self.features.iter().map(|(&f, &y)| Normal::Feature(f, y)))
    }
}

pub(super) struct Variable {
    /// Con(x).
    pub context: Context,
    /// Substitution is by union/find, as 4.4 suggests.
    pub replaced_by: Option<Var>,
    /// How many variables it stands for.
    pub class_size: usize,
    pub known: Known,
}

pub(super) struct Description {
    pub variables: Vec<Variable>,
    pub subterms: Vec<Term>,
    pub contexts: Contexts,
}

impl Description {
    pub fn variable(&mut self, context: Context, meter: &Meter) -> Var {
        meter.allocate(3 * size_of::<Variable>());
        self.variables.push(Variable {
            context,
            replaced_by: None,
            class_size: 1,
            known: Known::default(),
        });
        self.variables.len() - 1
    }

    pub fn find(&self, mut variable: Var) -> Var {
        while let Some(next) = self.variables[variable].replaced_by {
            variable = next;
        }
        variable
    }

    /// `variable | term`, on the pure variable.
    pub fn on(&self, subject: Var, term: Term) -> Constraint {
        let context = self.variables[subject].context;
        Constraint {
            subject,
            context,
            term,
        }
    }

    pub fn constraints(&self) -> impl Iterator<Item = Constraint> {
        self.variables
            .iter()
            .enumerate()
            .flat_map(move |(x, variable)| {
                let known = variable.known.iter();
                known.map(move |normal| self.on(x, Term::Normal(normal)))
            })
    }
}
