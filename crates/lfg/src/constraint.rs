//! Schemata, as the constraints of a description.

use std::collections::BTreeSet;
use std::sync::Arc;

pub use zweig_unify::Constraint as Plain;
use zweig_unify::{Mark, Mode, Symbol, Var, with_stack};

use crate::fact::FAILURE;
use crate::{Movement, Path};

/// `^` in an annotation or lexical entry.
pub const UP: Var = Var(0);
/// The mother's tree node, `M*`. It carries projections and names that span a rule.
pub const MOTHER: Var = Var(1);
/// `!` in an annotation.
pub const DOWN: Var = Var(2);
/// The daughter's tree node, `*`.
pub const DAUGHTER: Var = Var(3);

/// The schemata of an annotation or entry.
pub type Description = zweig_unify::Description<Constraint>;

/// An argument of a semantic form.
#[derive(Clone, Debug)]
pub struct Argument {
    /// The node that the designator starts from, and its path. `None` is `NULL`.
    pub designator: Option<(Var, Vec<Symbol>)>,
    /// Inside the angle brackets, so that completeness asks for a PRED.
    pub thematic: bool,
}

/// One primitive constraint.
#[derive(Clone, Debug)]
pub enum Constraint {
    /// One that a term could state too.
    Plain(Plain),
    /// `(from label) = to`, where the atom at `label` names the feature: (from, label, to).
    Indirect(Var, Var, Var, Mode),
    /// `value` is a semantic form. It gets the features FN, ARG1… and NOTARG1….
    Form {
        /// The structure whose PRED this is, where the form is the value of a PRED.
        owner: Option<Var>,
        /// The form's node.
        value: Var,
        /// The name before the brackets, unless a [`Constraint::Joins`] gives it.
        function: Option<Symbol>,
        /// What it governs.
        arguments: Vec<Argument>,
    },
    /// `element $ set`: (element, set).
    Member(Var, Var),
    /// All that holds of the first node holds of the second.
    Subsumes(Var, Var),
    /// The two nodes agree on every feature but these.
    Restricted(Var, Var, Arc<[Symbol]>),
    /// Something must define the node.
    Exists(Var),
    /// Something must define the node as this atom, or as of this sort.
    RequireValue(Var, Symbol),
    /// Something must make the two one node, or the same atom.
    RequireEqual(Var, Var),
    /// The test of which this is the negation must fail. Below a set, it is enough if it fails in
    /// one element.
    Refutes(Box<Constraint>),
    /// Whether the word with the first semantic form precedes the word with the second.
    Precedes(Var, Var, bool),
    /// The node is the atom that has the atoms of the other nodes between the texts.
    Joins(Var, Vec<Symbol>, Vec<Var>),
    /// Walks the path from the node. The list holds the captured nodes.
    Walk(Var, Arc<Path>, Vec<Var>),
    /// An optimality mark.
    Mark(Mark),
}

impl From<Plain> for Constraint {
    fn from(plain: Plain) -> Self {
        Self::Plain(plain)
    }
}

impl Constraint {
    /// Tells each variable that it speaks of.
    pub(crate) fn each_variable(&self, mut tell: impl FnMut(Var)) {
        match *self {
            Self::Plain(ref plain) => plain.variables().into_iter().flatten().for_each(tell),
            Self::Exists(at) | Self::RequireValue(at, _) => tell(at),
            Self::Refutes(ref negation) => negation.each_variable(tell),
            Self::Member(left, right)
            | Self::Subsumes(left, right)
            | Self::Restricted(left, right, _)
            | Self::Precedes(left, right, _)
            | Self::RequireEqual(left, right) => [left, right].into_iter().for_each(tell),
            Self::Indirect(from, label, to, _) => [from, label, to].into_iter().for_each(tell),
            Self::Walk(from, _, ref captured) | Self::Joins(from, _, ref captured) => {
                captured.iter().copied().chain([from]).for_each(tell)
            }
            Self::Form {
                owner,
                value,
                ref arguments,
                ..
            } => {
                let designators = arguments.iter().flat_map(|each| &each.designator);
                let starts = designators.map(|designator| designator.0);
                starts.chain(owner).chain([value]).for_each(tell);
            }
            Self::Mark(_) => {}
        }
    }
}

/// The description of a term, as schemata.
pub fn schemata_of(term: &zweig_unify::Description) -> Description {
    term.filter_map(|statement| Some(statement.constraint.clone().into()))
}

/// The features that the schemata name. A hidden one stands for [`Plain::Fail`].
pub fn features_of(schemata: &Description) -> BTreeSet<Symbol> {
    let mut features = BTreeSet::new();
    collect_features(schemata, &mut features, &mut BTreeSet::new());
    features
}

fn collect_features(
    schemata: &Description,
    features: &mut BTreeSet<Symbol>,
    seen: &mut BTreeSet<u64>,
) {
    for statement in schemata.statements() {
        match &statement.constraint {
            Constraint::Plain(Plain::Feature(_, name, ..)) => features.extend([name]),
            Constraint::Plain(Plain::Fail) => features.extend([*FAILURE]),
            Constraint::Plain(Plain::Inherit(_, parent))
                if seen.insert(parent.description().id()) =>
            {
                with_stack(|| collect_features(&schemata_of(parent.description()), features, seen));
            }
            Constraint::Form { arguments, .. } => {
                let designators = arguments.iter().flat_map(|own| &own.designator);
                features.extend(designators.flat_map(|own| &own.1));
            }
            Constraint::Walk(_, path, _) => {
                for step in path.steps() {
                    if let Movement::Down(name) = step.movement {
                        features.insert(name);
                    }
                }
                let off_path = path.steps().filter_map(|step| step.off_path.as_ref());
                for inner in off_path.chain([&path.then]) {
                    if seen.insert(inner.id()) {
                        with_stack(|| collect_features(inner, features, seen));
                    }
                }
            }
            _ => {}
        }
    }
}
