//! Names for a description's variables that do not depend on their numbers.

use std::collections::BTreeSet;

use zweig_lfg::{Constraint, Description, Plain, ScopeOrder};
use zweig_unify::{Mode, Var};

#[derive(Clone)]
enum Name {
    /// A parameter, or a variable that no single path leads to.
    Root(String),
    /// The features that lead to it from a root.
    Path {
        root: Var,
        features: String,
        is_bookkeeping: bool,
    },
    /// It is only looked at.
    Probe,
}

pub(super) struct Names(Vec<Name>);

impl Names {
    /// `print` gives the description's constraints under some names. A variable without a path
    /// is numbered by what they say of it.
    pub fn new(
        description: &Description,
        parameters: &[String],
        mut print: impl FnMut(&Names) -> BTreeSet<String>,
    ) -> Self {
        let mut names = Self::with_paths(description, parameters);
        let variables = parameters.len()..names.0.len();
        let locals = variables.filter(|&local| matches!(names.0[local], Name::Root(_)));
        let locals: Vec<_> = locals.collect();
        let mut roles = Vec::new();
        for &local in &locals {
            names.0[local] = Name::Root("%?".into());
            let mut role = print(&names);
            role.retain(|text| text.contains("%?"));
            names.0[local] = Name::Root("%".into());
            roles.push(role);
        }
        let ranks: BTreeSet<_> = roles.iter().filter(|role| !role.is_empty()).collect();
        for (&local, role) in locals.iter().zip(&roles) {
            let rank = ranks.range::<&BTreeSet<String>, _>(..=role).count();
            names.0[local] = Name::Root(format!("%{rank}"));
        }
        names
    }

    fn with_paths(description: &Description, parameters: &[String]) -> Self {
        let mut names: Vec<_> = parameters.iter().cloned().map(Name::Root).collect();
        let variables = parameters.len().max(description.variables() as usize);
        names.resize(variables, Name::Root("%".into()));
        let mut names = Self(names);
        let constraints = description.statements().iter().map(|it| &it.constraint);
        let mut arcs_into = vec![0; variables];
        for constraint in constraints.clone() {
            if let Constraint::Plain(Plain::Feature(_, _, to, _))
            | Constraint::Indirect(_, _, to, _) = constraint
            {
                arcs_into[to.0 as usize] += 1;
            }
        }
        for constraint in constraints {
            let (from, label, is_hidden, to, mode) = match *constraint {
                Constraint::Plain(Plain::Feature(from, feature, to, mode)) => (
                    from,
                    Some(feature.to_string()),
                    feature.is_hidden() || ScopeOrder::of_feature(feature).is_some(),
                    to,
                    mode,
                ),
                Constraint::Indirect(from, label, to, mode) => {
                    (from, names.of(label).or(Some("%".into())), false, to, mode)
                }
                _ => continue,
            };
            if to.0 as usize >= parameters.len() && arcs_into[to.0 as usize] == 1 && to != from {
                let label = label.filter(|_| mode == Mode::Defining);
                names.0[to.0 as usize] = names.extended(from, label, is_hidden);
            }
        }
        names
    }

    fn extended(&self, from: Var, label: Option<String>, is_bookkeeping: bool) -> Name {
        let (root, features) = match (&self.0[from.0 as usize], label) {
            (Name::Root(_), Some(label)) => (from, label),
            (Name::Path { root, features, .. }, Some(label)) => {
                (*root, format!("{features} {label}"))
            }
            _ => return Name::Probe,
        };
        Name::Path {
            root,
            features,
            is_bookkeeping,
        }
    }

    /// The name, unless the variable is only looked at.
    pub fn of(&self, variable: Var) -> Option<String> {
        self.below(variable, "")
    }

    /// The name of the node that `path` leads to from the variable.
    pub fn below(&self, mut variable: Var, path: &str) -> Option<String> {
        let mut path = path.to_owned();
        // A root that got its path later is followed too. Only a cycle exhausts the range.
        for _ in 0..=self.0.len() {
            match &self.0[variable.0 as usize] {
                Name::Root(name) if path.is_empty() => return Some(name.clone()),
                Name::Root(name) => return Some(format!("({name} {})", path.trim_end())),
                Name::Path { root, features, .. } => {
                    path = format!("{features} {path}");
                    variable = *root;
                }
                Name::Probe => return None,
            }
        }
        Some("%".into())
    }

    /// Whether its name already says how it is reached.
    pub fn is_path(&self, variable: Var) -> bool {
        matches!(self.0[variable.0 as usize], Name::Path { .. })
    }

    /// Whether it is the value of a hidden feature, such as the number of a named branch, or
    /// the second list of some members.
    pub fn is_bookkeeping(&self, variable: Var) -> bool {
        matches!(
            self.0[variable.0 as usize],
            Name::Path {
                is_bookkeeping: true,
                ..
            }
        )
    }
}
