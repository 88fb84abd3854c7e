//! Lowering: from schemata to the constraints of a description.

mod facts;
mod walks;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use zweig_lfg::{Constraint, Description, MOTHER, Plain};
use zweig_syntax::Span;
use zweig_unify::{Disjunction, Mode, Scope, Symbol, Type, Var};

use crate::fault::{Fault, Place};
use crate::limits::Allowance;
use crate::schema::{Mark, Root, Schema};

/// Finds the type that `@name` inherits, or says why there is none.
pub(crate) type TypeLookup<'a> = &'a dyn Fn(Symbol) -> Result<Arc<Type>, String>;

/// How a schema is to be read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Force {
    Define,
    /// Define nothing, and require that it turn out true, or false. The two exclude each other,
    /// and so do the branches of their disjunctions: a test adds no readings.
    Test(bool),
}

impl Force {
    fn mode(self) -> Mode {
        match self {
            Self::Define => Mode::Defining,
            Self::Test(_) => Mode::Probing,
        }
    }
}

/// Builds one description.
pub(crate) struct Lowering<'a> {
    description: Description,
    types: TypeLookup<'a>,
    allowance: &'a mut Allowance,
    roots: FxHashMap<Root, Var>,
    /// The values of the features that a scope has defined.
    followed: FxHashMap<(Scope, Var, Symbol), Var>,
    named: FxHashMap<Symbol, Disjunction>,
    /// The named disjunctions that other daughters of the rule share.
    spanning: &'a [Symbol],
    disjunction_spans: Vec<Span>,
    reached: u32,
    /// Set while a negation stands for the failure of its test.
    refutes: bool,
}

impl<'a> Lowering<'a> {
    /// For an annotation or an entry.
    pub(crate) const ANNOTATION: [Root; 4] = [Root::Up, Root::Mother, Root::Down, Root::Daughter];

    pub(crate) fn new(
        parameters: &[Root],
        types: TypeLookup<'a>,
        allowance: &'a mut Allowance,
    ) -> Self {
        Self {
            description: Description::new(parameters.len() as u32),
            types,
            allowance,
            roots: parameters.iter().copied().zip((0..).map(Var)).collect(),
            followed: FxHashMap::default(),
            named: FxHashMap::default(),
            spanning: &[],
            disjunction_spans: Vec::new(),
            reached: 0,
            refutes: false,
        }
    }

    pub(crate) fn with_spanning(self, spanning: &'a [Symbol]) -> Self {
        Self { spanning, ..self }
    }

    /// The description of one of the `alternatives`, each with its own local names; and where each
    /// of its disjunctions is first written.
    pub(crate) fn describe(
        mut self,
        alternatives: &[Schema],
        place: &Place,
    ) -> Result<(Description, Vec<Span>), Fault> {
        let parameters = self.roots.clone();
        let scopes = self.choice(Scope::TOP, alternatives.len(), place);
        for (schema, scope) in alternatives.iter().zip(scopes) {
            check_local_names(schema)?;
            self.roots.clone_from(&parameters);
            self.named.clear();
            self.schema(schema, Force::Define, scope)?;
        }
        Ok((self.description, self.disjunction_spans))
    }

    fn schema(&mut self, schema: &Schema, force: Force, scope: Scope) -> Result<(), Fault> {
        self.allowance.spend(1)?;
        match (schema, force) {
            (Schema::Fact(fact), _) => self.fact(fact, force, scope)?,
            (Schema::Test(expected, inner), _) => {
                let expected = *expected == (force != Force::Test(false));
                self.schema(inner, Force::Test(expected), scope)?;
            }
            (Schema::All(parts), Force::Define | Force::Test(true))
            | (Schema::Any(_, parts, _), Force::Test(false)) => {
                for part in parts {
                    self.schema(part, force, scope)?;
                }
            }
            (Schema::All(parts), Force::Test(expected))
            | (Schema::Any(_, parts, _), Force::Test(expected)) => {
                self.first_that(true, expected, parts, scope, &place_of(schema))?;
            }
            (Schema::Any(name, branches, place), Force::Define) => {
                let scopes = match name {
                    Some(name) => self.named_choice(*name, scope, branches.len(), place),
                    None => self.choice(scope, branches.len(), place),
                };
                for (branch, scope) in branches.iter().zip(scopes) {
                    self.schema(branch, force, scope)?;
                }
            }
            (Schema::Mark(Mark { name, rank, cost }, place), _) => {
                let (name, rank, cost) = (*name, *rank, *cost);
                self.add(
                    scope,
                    Constraint::Mark(zweig_unify::Mark { name, rank, cost }),
                    place,
                );
            }
            (Schema::False(_), Force::Test(false)) => {}
            (Schema::False(place), _) => self.add(scope, Constraint::Plain(Plain::Fail), place),
            (Schema::Rewrite(rewrite), _) => {
                return Err(rewrite.place.error("this rewrite has nothing to apply to"));
            }
        }
        Ok(())
    }

    /// Some part passes its test, or else some part fails it. Choosing the first that does keeps it
    /// to one reading.
    fn first_that(
        &mut self,
        passes: bool,
        expected: bool,
        parts: &[Schema],
        mut scope: Scope,
        place: &Place,
    ) -> Result<(), Fault> {
        let Some((last, earlier)) = parts.split_last() else {
            self.add(scope, Constraint::Plain(Plain::Fail), place);
            return Ok(());
        };
        let require = |lowering: &mut Self, part, passes, scope| match passes {
            true => lowering.schema(part, Force::Test(expected), scope),
            false => lowering.refute(part, expected, scope),
        };
        for part in earlier {
            let branches = self.choice(scope, 2, place);
            require(self, part, passes, branches[0])?;
            require(self, part, !passes, branches[1])?;
            scope = branches[1];
        }
        require(self, last, passes, scope)
    }

    /// The exact opposite of `Force::Test(expected)`. Below a set, the opposite test is narrower.
    fn refute(&mut self, schema: &Schema, expected: bool, scope: Scope) -> Result<(), Fault> {
        self.allowance.spend(1)?;
        match (schema, expected) {
            (Schema::Test(own, inner), _) => self.refute(inner, *own == expected, scope),
            (Schema::All(parts), true) | (Schema::Any(_, parts, _), false) if !parts.is_empty() => {
                self.first_that(false, expected, parts, scope, &place_of(schema))
            }
            (Schema::All(parts), false) | (Schema::Any(_, parts, _), true) => {
                (parts.iter()).try_for_each(|part| self.refute(part, expected, scope))
            }
            _ => {
                self.refutes = true;
                let outcome = self.schema(schema, Force::Test(!expected), scope);
                self.refutes = false;
                outcome
            }
        }
    }

    fn choice(&mut self, scope: Scope, arity: usize, place: &Place) -> Vec<Scope> {
        if arity == 1 {
            return vec![scope];
        }
        let disjunction = self.disjunction(arity, place);
        self.description.place(scope, disjunction)
    }

    fn named_choice(
        &mut self,
        name: Symbol,
        scope: Scope,
        arity: usize,
        place: &Place,
    ) -> Vec<Scope> {
        let known = self.named.get(&name).copied();
        let disjunction = known.unwrap_or_else(|| self.disjunction(arity, place));
        self.named.insert(name, disjunction);
        let scopes = self.description.place(scope, disjunction);
        if self.spanning.contains(&name) {
            let feature = Symbol::hidden(&format!("#{name}"));
            let taken = self.follow(MOTHER, feature, Mode::Defining, scope, place);
            for (number, &branch) in (1..).zip(&scopes) {
                let number = Symbol::new(&format!("branch {number}"));
                self.add(
                    branch,
                    Constraint::Plain(Plain::Value(taken, number)),
                    place,
                );
            }
        }
        scopes
    }

    fn disjunction(&mut self, arity: usize, place: &Place) -> Disjunction {
        self.disjunction_spans.push(place.span());
        self.description.disjunction(arity as u32)
    }

    fn add(&mut self, scope: Scope, constraint: Constraint, place: &Place) {
        let constraint = match constraint {
            Constraint::Exists(_)
            | Constraint::RequireValue(..)
            | Constraint::Plain(Plain::Absent(_) | Plain::Excludes(..))
                if self.refutes =>
            {
                Constraint::Refutes(Box::new(constraint))
            }
            other => other,
        };
        self.description.add(scope, constraint, place.0.clone());
    }
}

/// Where the first thing in the schema is written.
pub(crate) fn place_of(schema: &Schema) -> Place {
    match schema {
        Schema::Fact(fact) => fact.place.clone(),
        Schema::Rewrite(rewrite) => rewrite.place.clone(),
        Schema::Any(_, _, place) | Schema::Mark(_, place) | Schema::False(place) => place.clone(),
        Schema::Test(_, inner) => place_of(inner),
        Schema::All(parts) => parts.first().map(place_of).unwrap_or_default(),
    }
}

/// A test binds no name, so one that occurs only in tests would make them vacuous.
fn check_local_names(schema: &Schema) -> Result<(), Fault> {
    let (mut defined, mut tested) = (FxHashSet::default(), Vec::new());
    let (mut open, mut roots) = (vec![(schema, false)], Vec::new());
    while let Some((schema, testing)) = open.pop() {
        match schema {
            Schema::All(parts) | Schema::Any(_, parts, _) => {
                open.extend(parts.iter().map(|part| (part, testing)));
            }
            Schema::Test(_, inner) => open.push((inner, true)),
            Schema::Fact(fact) => {
                schema.collect_roots(&mut roots);
                for root in roots.drain(..) {
                    match root {
                        Root::Local(name) if testing => tested.push((name, &fact.place)),
                        Root::Local(name) => _ = defined.insert(name),
                        _ => {}
                    }
                }
            }
            _ => {}
        }
    }
    match tested.iter().rfind(|test| !defined.contains(&test.0)) {
        Some((name, place)) => Err(place.error(format!(
            "the local name `%{name}` is only tested; a defining equation must say what it names"
        ))),
        None => Ok(()),
    }
}
