//! Descriptions: constraints as a grammar states them, each under the branch that requires it.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::budget::with_stack;
use crate::graph::FAILURE;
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
    /// `^` in an annotation or lexical entry; the root of a term.
    pub const UP: Var = Var(0);
    /// The mother's tree node, `M*`. It carries projections and names that span a rule.
    pub const MOTHER: Var = Var(1);
    /// `!` in an annotation.
    pub const DOWN: Var = Var(2);
    /// The daughter's tree node, `*`.
    pub const DAUGHTER: Var = Var(3);
    /// The number of parameters of an annotation or lexical entry.
    pub const ANNOTATION_PARAMETERS: u32 = 4;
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

/// An argument of a semantic form.
#[derive(Clone, Debug)]
pub struct Argument {
    /// The node that the designator starts from, and its path. `None` is `NULL`.
    pub designator: Option<(Var, Vec<Symbol>)>,
    /// Inside the angle brackets, so that completeness asks for a PRED.
    pub thematic: bool,
}

/// One step of a regular path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Movement {
    /// To the value of a feature.
    Down(Symbol),
    /// To a structure that has this node as its value of the feature.
    Up(Symbol),
    /// To an element of this set.
    IntoSet,
    /// To a set that has this element.
    OutOfSet,
}

/// A transition of a [`Path`].
#[derive(Clone, Debug)]
pub struct Step {
    /// Where it leads in the structure.
    pub movement: Movement,
    /// Its parameters are `<-` (the outer node), `->` (the inner), then the walk's captured nodes.
    pub off_path: Option<Arc<Description>>,
    /// The negation of `off_path`, under [`Quantifier::Every`]. Where it holds, the walk ends.
    pub barred: Option<Arc<Description>>,
    /// The index of the next state.
    pub next: usize,
}

/// A state of a [`Path`].
#[derive(Clone, Debug, Default)]
pub struct PathState {
    /// Whether a walk may end here.
    pub accepting: bool,
    /// The ways on.
    pub steps: Vec<Step>,
}

/// Which of a path's strings a walk takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    /// One, and each is a reading. Steps on a cycle only follow what exists for other reasons.
    Some(Mode),
    /// All that exist, as under negation. Off-path constraints select among them.
    Every,
}

/// A functional uncertainty: a deterministic automaton, and what holds where it ends.
#[derive(Clone, Debug)]
pub struct Path {
    /// State 0 is the start.
    pub states: Vec<PathState>,
    /// Which strings count.
    pub quantifier: Quantifier,
    /// Its parameters are the node reached, then the walk's captured nodes.
    pub then: Arc<Description>,
}

/// One primitive constraint.
#[derive(Clone, Debug)]
pub enum Constraint {
    /// `(from feature) = to`. Under [`Mode::Probing`], `to` must be a variable of its own.
    Feature(Var, Symbol, Var, Mode),
    /// `(from label) = to`, where the atom at `label` names the feature: (from, label, to).
    Indirect(Var, Var, Var, Mode),
    /// The two are one node.
    Equal(Var, Var),
    /// The node is this atom, or of this sort.
    Value(Var, Symbol),
    /// The node is an instantiated symbol: it unifies with no other such node.
    Unique(Var),
    /// `value` is a semantic form. It gets the features FN, ARG1… and NOTARG1….
    Form {
        /// The structure whose PRED this is, where the form is the value of a PRED.
        owner: Option<Var>,
        /// The form's node.
        value: Var,
        /// The name before the brackets.
        function: Symbol,
        /// What it governs.
        arguments: Vec<Argument>,
    },
    /// `element $ set`: (element, set).
    Member(Var, Var),
    /// All that holds of the first node holds of the second.
    Subsumes(Var, Var),
    /// The two nodes agree on every feature but these.
    Restricted(Var, Var, Arc<[Symbol]>),
    /// The node is a virtual copy of the type.
    Inherit(Var, Arc<Type>),
    /// The node is not this atom, nor of this sort.
    Excludes(Var, Symbol),
    /// The two are neither one node nor the same atom.
    Distinct(Var, Var),
    /// Nothing defines the node.
    Absent(Var),
    /// Something must define the node.
    Exists(Var),
    /// Something must define the node as this atom, or as of this sort.
    RequireValue(Var, Symbol),
    /// Something must make the two one node, or the same atom.
    RequireEqual(Var, Var),
    /// Walks the path from the node. The list holds the captured nodes.
    Walk(Var, Arc<Path>, Vec<Var>),
    /// An optimality mark. Rank 0 decides first; a lower sum of costs wins.
    Mark {
        /// The mark's name.
        name: Symbol,
        /// Its place in the optimality order.
        rank: u32,
        /// 1 for a dispreference mark, -1 for a preference mark.
        cost: i32,
    },
    /// Never holds.
    Fail,
}

impl Constraint {
    fn mentions(&self, variable: Var) -> bool {
        let among = |variables: &[Var]| variables.contains(&variable);
        match *self {
            Self::Value(at, _)
            | Self::Unique(at)
            | Self::Inherit(at, _)
            | Self::Excludes(at, _)
            | Self::Absent(at)
            | Self::Exists(at)
            | Self::RequireValue(at, _) => at == variable,
            Self::Feature(left, _, right, _)
            | Self::Equal(left, right)
            | Self::Member(left, right)
            | Self::Subsumes(left, right)
            | Self::Restricted(left, right, _)
            | Self::Distinct(left, right)
            | Self::RequireEqual(left, right) => among(&[left, right]),
            Self::Indirect(from, label, to, _) => among(&[from, label, to]),
            Self::Walk(from, _, ref captured) => from == variable || among(captured),
            Self::Form {
                owner,
                value,
                ref arguments,
                ..
            } => {
                let designators = arguments.iter().flat_map(|each| &each.designator);
                let starts = designators.map(|designator| designator.0);
                starts.chain(owner).chain([value]).any(|at| at == variable)
            }
            Self::Mark { .. } | Self::Fail => false,
        }
    }
}

/// A constraint with its scope and source.
#[derive(Clone, Debug)]
pub struct Statement {
    /// The branch that requires it.
    pub scope: Scope,
    /// What is required.
    pub constraint: Constraint,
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
pub struct Description {
    id: Identity,
    parameters: u32,
    variables: u32,
    arities: Vec<u32>,
    branches: Vec<Branch>,
    statements: Vec<Statement>,
}

impl Description {
    /// An empty description whose first `parameters` variables are given by its user.
    pub fn new(parameters: u32) -> Self {
        Self {
            id: Identity::fresh(),
            parameters,
            variables: parameters,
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
    pub fn add(&mut self, scope: Scope, constraint: Constraint, origin: Origin) {
        self.statements.push(Statement {
            scope,
            constraint,
            origin,
        });
    }

    /// A copy in which the other scopes require nothing.
    pub(crate) fn only(&self, is_kept: impl Fn(Scope) -> bool) -> Self {
        let mut copy = self.clone();
        copy.statements.retain(|statement| is_kept(statement.scope));
        copy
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

    /// The features that its constraints name. A hidden one stands for [`Constraint::Fail`].
    pub fn features(&self) -> BTreeSet<Symbol> {
        let mut features = BTreeSet::new();
        self.collect_features(&mut features, &mut BTreeSet::new());
        features
    }

    fn collect_features(&self, features: &mut BTreeSet<Symbol>, seen: &mut BTreeSet<u64>) {
        if !seen.insert(self.id()) {
            return;
        }
        let mut inner: Vec<&Description> = Vec::new();
        for statement in &self.statements {
            match &statement.constraint {
                Constraint::Feature(_, name, ..) => features.extend([name]),
                Constraint::Fail => features.extend([*FAILURE]),
                Constraint::Inherit(_, parent) => inner.push(parent.description()),
                Constraint::Form { arguments, .. } => {
                    features.extend(
                        arguments
                            .iter()
                            .flat_map(|a| &a.designator)
                            .flat_map(|d| &d.1),
                    );
                }
                Constraint::Walk(_, path, _) => {
                    inner.push(&path.then);
                    for step in path.states.iter().flat_map(|state| &state.steps) {
                        inner.extend(step.off_path.as_deref());
                        if let Movement::Down(name) = step.movement {
                            features.insert(name);
                        }
                    }
                }
                _ => {}
            }
        }
        with_stack(|| {
            inner
                .iter()
                .for_each(|each| each.collect_features(features, seen))
        });
    }

    /// Whether some constraint speaks of `variable`.
    pub fn mentions(&self, variable: Var) -> bool {
        (self.statements.iter()).any(|statement| statement.constraint.mentions(variable))
    }

    /// The constraints, in the order they were added.
    pub fn statements(&self) -> &[Statement] {
        &self.statements
    }
}
