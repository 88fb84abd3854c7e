//! Descriptions: constraints as a grammar states them, each under the branch that requires it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::{Symbol, Type};

/// Where a constraint was written.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Origin {
    /// The caller's number for the source file.
    pub file: u32,
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
    /// The template call that brought the constraint in.
    pub called_from: Option<Arc<Origin>>,
}

/// A node that a description talks about. The first ones are its parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(pub u32);

impl Var {
    /// The first parameter: the root of a term.
    pub const ROOT: Var = Var(0);
}

/// A disjunction of a description.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Disjunction(pub u32);

/// The top level of a description, or one branch of a disjunction in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Scope(pub u32);

impl Scope {
    /// Outside every disjunction.
    pub const TOP: Scope = Scope(0);
}

/// What a scope other than the top one stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Branch {
    /// The scope that holds the disjunction.
    pub parent: Scope,
    /// The disjunction. A named one occurs under several parents.
    pub disjunction: Disjunction,
    /// Which of its branches this is.
    pub index: u32,
}

/// Whether following a feature brings it into being.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    /// The feature exists from now on, as in a defining equation.
    Defining,
    /// The value is only looked at, as in `=c`, a negation or an existential.
    Probing,
}

/// One primitive constraint.
#[derive(Clone, Debug)]
pub enum Constraint {
    /// `(from feature) = to`. Under [`Mode::Probing`], `to` must be a variable of its own.
    Feature(Var, Symbol, Var, Mode),
    /// The two are one node.
    Equal(Var, Var),
    /// The node is this atom, or of this sort.
    Value(Var, Symbol),
    /// The node unifies with no other such node.
    Unique(Var),
    /// The node is a virtual copy of the type.
    Inherit(Var, Arc<Type>),
    /// The node is not this atom, nor of this sort.
    Excludes(Var, Symbol),
    /// The two are neither one node nor the same atom.
    Distinct(Var, Var),
    /// Nothing defines the node.
    Absent(Var),
    /// Never holds.
    Fail,
}

impl Constraint {
    /// The variables that it speaks of.
    pub fn variables(&self) -> [Option<Var>; 2] {
        match *self {
            Self::Value(at, _)
            | Self::Unique(at)
            | Self::Inherit(at, _)
            | Self::Excludes(at, _)
            | Self::Absent(at) => [Some(at), None],
            Self::Feature(left, _, right, _)
            | Self::Equal(left, right)
            | Self::Distinct(left, right) => [Some(left), Some(right)],
            Self::Fail => [None; 2],
        }
    }
}

/// A constraint with its scope and source.
#[derive(Clone, Debug)]
pub struct Statement<C = Constraint> {
    /// The branch that requires it.
    pub scope: Scope,
    /// What is required.
    pub constraint: C,
    /// Where it was written.
    pub origin: Origin,
}

/// A number that no other description has. A copy gets its own, since it may be added to.
#[derive(Debug)]
struct Identity(u64);

impl Identity {
    fn fresh() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

impl Clone for Identity {
    fn clone(&self) -> Self {
        Self::fresh()
    }
}

/// A conjunction of constraints with nested and named disjunctions, never multiplied out.
#[derive(Clone, Debug)]
pub struct Description<C = Constraint> {
    id: Identity,
    parameters: u32,
    variables: u32,
    /// In order.
    named: Vec<Var>,
    arities: Vec<u32>,
    branches: Vec<Branch>,
    statements: Vec<Statement<C>>,
}

impl<C> Description<C> {
    /// An empty description whose first `parameters` variables are given by its user.
    pub fn new(parameters: u32) -> Self {
        Self {
            id: Identity::fresh(),
            parameters,
            variables: parameters,
            named: Vec::new(),
            arities: Vec::new(),
            branches: Vec::new(),
            statements: Vec::new(),
        }
    }

    /// A fresh variable.
    pub fn variable(&mut self) -> Var {
        self.variables += 1;
        Var(self.variables - 1)
    }

    /// A fresh variable for a name that the writer chose. A feature that leads to it is an
    /// equation, even where the name occurs for the first time.
    pub fn named_variable(&mut self) -> Var {
        let variable = self.variable();
        self.named.push(variable);
        variable
    }

    pub(crate) fn is_named(&self, variable: Var) -> bool {
        self.named.binary_search(&variable).is_ok()
    }

    /// A fresh disjunction of `arity` branches, at least one.
    pub fn disjunction(&mut self, arity: u32) -> Disjunction {
        self.arities.push(arity.max(1));
        Disjunction(self.arities.len() as u32 - 1)
    }

    /// Places the disjunction in `parent` and gives the scope of each branch.
    /// Placing one disjunction several times makes it a named disjunction.
    pub fn place(&mut self, parent: Scope, disjunction: Disjunction) -> Vec<Scope> {
        (0..self.arities[disjunction.0 as usize])
            .map(|index| {
                self.branches.push(Branch {
                    parent,
                    disjunction,
                    index,
                });
                Scope(self.branches.len() as u32)
            })
            .collect()
    }

    /// Requires `constraint` in `scope`.
    pub fn add(&mut self, scope: Scope, constraint: C, origin: Origin) {
        self.statements.push(Statement {
            scope,
            constraint,
            origin,
        });
    }

    /// The same variables and disjunctions, with what `convert` makes of each statement.
    pub fn filter_map<D>(
        &self,
        mut convert: impl FnMut(&Statement<C>) -> Option<D>,
    ) -> Description<D> {
        let statements = self.statements.iter().filter_map(|statement| {
            Some(Statement {
                constraint: convert(statement)?,
                scope: statement.scope,
                origin: statement.origin.clone(),
            })
        });
        Description {
            id: Identity::fresh(),
            parameters: self.parameters,
            variables: self.variables,
            named: self.named.clone(),
            arities: self.arities.clone(),
            branches: self.branches.clone(),
            statements: statements.collect(),
        }
    }

    /// Tells this description from all others, for memoising.
    pub fn id(&self) -> u64 {
        self.id.0
    }

    /// How many variables are parameters.
    pub fn parameters(&self) -> u32 {
        self.parameters
    }

    /// How many variables there are, with the parameters.
    pub fn variables(&self) -> u32 {
        self.variables
    }

    /// The number of branches of each disjunction.
    pub fn arities(&self) -> &[u32] {
        &self.arities
    }

    /// Entry `i` explains `Scope(i + 1)`.
    pub fn branches(&self) -> &[Branch] {
        &self.branches
    }

    /// The constraints, in the order they were added.
    pub fn statements(&self) -> &[Statement<C>] {
        &self.statements
    }
}
