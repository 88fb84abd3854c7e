//! The input that all solvers share.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use zweig_grammar::{CompileLimits, check_terms, describe_term};
use zweig_syntax::term::{self, Term};
use zweig_syntax::{Diagnostic, SourceMap, Span};
use zweig_unify::{Description, Sorts, Type};

/// A `.fs` file that has been read and checked: sorts, types, and the term to solve.
pub struct Problem {
    pub(crate) sorts: Sorts,
    /// The name of each type, after those that it inherits.
    pub(crate) order: Vec<String>,
    pub(crate) bodies: FxHashMap<String, Term>,
    pub(crate) goal: Term,
    limits: CompileLimits,
}

impl Problem {
    /// Reads `file`, or gives all of its errors.
    pub fn parse(
        sources: &SourceMap,
        file: u32,
        limits: CompileLimits,
    ) -> Result<Self, Vec<Diagnostic>> {
        let (file, errors) = term::parse(sources, file, limits.nesting);
        if !errors.is_empty() {
            return Err(errors);
        }
        let checked = check_terms(&file, limits)?;
        let name = |&index: &usize| file.types[index].name.text.clone();
        Ok(Self {
            sorts: checked.sorts,
            order: checked.order.iter().map(name).collect(),
            bodies: (file.types.into_iter().map(|one| (one.name.text, one.body))).collect(),
            goal: file.goal.ok_or(errors)?,
            limits,
        })
    }

    /// One of its terms as the engine takes it, and the place of each disjunction.
    pub(crate) fn describe(
        &self,
        term: &Term,
        types: &FxHashMap<&str, Arc<Type>>,
    ) -> Result<(Description, Vec<Span>), Diagnostic> {
        describe_term(term, |name| types.get(name).cloned(), self.limits)
    }
}
