//! The named things that rules and entries refer to.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use zweig_syntax::lfg::{Anchor, Body, Definition, Expr, ExprKind};
use zweig_unify::Symbol;

use crate::assembly::Rules;
use crate::optimality::OptimalityOrder;

/// Templates, macros and the settings that expansion consults.
#[derive(Debug, Default)]
pub(crate) struct Definitions {
    /// From TEMPLATES sections, with the types.
    pub(crate) templates: FxHashMap<String, Definition>,
    /// From RULES sections. A complex metacategory may have several.
    pub(crate) macros: Rules,
    /// The categories that have rules or words, without their parameters.
    pub(crate) categories: FxHashSet<String>,
    /// The values that occur in each position of a complex category.
    pub(crate) parameter_values: FxHashMap<(String, usize), BTreeSet<Symbol>>,
    pub(crate) epsilon: Option<String>,
    pub(crate) marks: OptimalityOrder,
}

impl Definitions {
    pub(crate) fn plain_macro(&self, name: &str) -> Option<&Definition> {
        let mut all = self.macros.get(name)?.iter();
        all.rfind(|definition| definition.arguments.is_empty())
    }

    /// What the bare `name` stands for in a path, if it abbreviates one. A metacategory or a
    /// template may well share its name with an attribute, so the definition's shape decides.
    pub(crate) fn path_abbreviation(&self, name: &str) -> Option<&Definition> {
        let candidates = [self.plain_macro(name), self.templates.get(name)];
        candidates.into_iter().flatten().find(|definition| {
            let Ok(Body::Macro(body)) = &definition.body else {
                return false;
            };
            definition.parameters.is_empty() && self.is_path(body)
        })
    }

    fn is_path(&self, body: &Expr) -> bool {
        let mut has_attribute = false;
        let mut open = vec![body];
        while let Some(expression) = open.pop() {
            match &expression.kind {
                ExprKind::Word(word) if matches!(word.as_str(), "TRUE" | "FALSE") => return false,
                ExprKind::Word(word) => {
                    let is_metacategory = self.macros.contains_key(word) && self.is_daughter(word);
                    has_attribute |= !self.categories.contains(word) && !is_metacategory;
                }
                ExprKind::Element => has_attribute = true,
                ExprKind::Call(..) => {}
                ExprKind::Annotated(_, schemata) if mentions_down(schemata) => return false,
                ExprKind::Annotated(step, _) => open.push(step),
                ExprKind::Anchor(_)
                | ExprKind::Local(_)
                | ExprKind::Relation(..)
                | ExprKind::Complex(..) => return false,
                _ => open.extend(expression.children()),
            }
        }
        has_attribute
    }

    fn is_daughter(&self, name: &str) -> bool {
        let body = self.plain_macro(name).map(|definition| &definition.body);
        matches!(body, Some(Ok(Body::Macro(body))) if mentions_down(body))
    }
}

fn mentions_down(expression: &Expr) -> bool {
    descendants(expression).any(|inner| matches!(inner.kind, ExprKind::Anchor(Anchor::Down)))
}

/// The expression and all inside it.
pub(crate) fn descendants(expression: &Expr) -> impl Iterator<Item = &Expr> {
    let mut open = vec![expression];
    std::iter::from_fn(move || {
        let next = open.pop()?;
        open.extend(next.children());
        Some(next)
    })
}
