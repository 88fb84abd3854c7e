//! Sorts, types and the term to solve.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use zweig_lfg::{Constraint, Signature};
use zweig_syntax::lfg::Body;
use zweig_syntax::term::{Member, SortDeclaration, Term, TermFile, TermKind};
use zweig_syntax::{Diagnostic, Name, Span};
use zweig_unify::{Budget, Description, Limits, SortError, Sorts, Symbol, Type};

use crate::CompileLimits;
use crate::definitions::Definitions;
use crate::expand::Expander;
use crate::fault::Place;
use crate::lower::{Lowering, TypeLookup};
use crate::schema::Root;

/// The message for a recursive type lists no more of its cycle.
const CYCLE_SHOWN: usize = 12;

/// A `.fs` file in which [`check_terms`] found no fault.
#[derive(Clone)]
pub struct CheckedTerms {
    /// Its sorts.
    pub sorts: Sorts,
    /// Its types, as indices into [`TermFile::types`]. Each comes after those that it inherits.
    pub order: Vec<usize>,
}

/// Finds all that is wrong with the sorts, types and goal of a `.fs` file. It unifies nothing.
pub fn check_terms(
    file: &TermFile,
    limits: CompileLimits,
) -> Result<CheckedTerms, Vec<Diagnostic>> {
    let mut errors = Vec::new();
    let sorts = sort_hierarchy(&file.sorts, &mut errors);
    let mut spans = FxHashMap::default();
    for Name { text, span } in file.types.iter().map(|definition| &definition.name) {
        if let Some(first) = spans.insert(text.as_str(), *span) {
            let error = Diagnostic::error(format!("the type `{text}` is defined twice"));
            errors.push(error.at(*span).with_label(first, "first defined here"));
        }
    }
    let types: Vec<_> = file
        .types
        .iter()
        .map(|one| (&one.name, &one.body))
        .collect();
    let order = dependency_order(&types, &mut errors);
    let definitions = Definitions::default();
    for term in types.iter().map(|one| one.1).chain(&file.goal) {
        let undefined = inherited_types(term).into_iter();
        let undefined = undefined.filter(|(name, _)| !spans.contains_key(name));
        errors.extend(undefined.map(|(name, span)| Diagnostic::error(no_type(name)).at(span)));
        let expanded = limits.run(term.span, |allowance| {
            let mut expander = Expander::new(&definitions, allowance);
            expander.whole_term(term).map(drop)
        });
        errors.extend(expanded.err());
    }
    if !errors.is_empty() {
        errors.sort_by_key(Diagnostic::span);
        return Err(errors);
    }
    Ok(CheckedTerms { sorts, order })
}

/// The description of a term, whose one parameter is its root; and where each of its disjunctions
/// is first written. `inherited` gives the type for each `@name`.
pub fn describe_term(
    term: &Term,
    inherited: impl Fn(&str) -> Option<Arc<Type>>,
    limits: CompileLimits,
) -> Result<(Description, Vec<Span>), Diagnostic> {
    let types = |name: Symbol| inherited(name.as_str()).ok_or_else(|| no_type(name.as_str()));
    describe(term, &Definitions::default(), &types, limits)
}

/// The types of an LFG grammar. A broken one is `None`.
#[derive(Default)]
pub(crate) struct Types(FxHashMap<Symbol, Option<Arc<Type>>>);

impl Types {
    pub(crate) fn new(
        definitions: &Definitions,
        signature: &Signature,
        limits: CompileLimits,
        errors: &mut Vec<Diagnostic>,
    ) -> Self {
        let (mut table, mut types) = (Self::default(), Vec::new());
        for definition in definitions.templates.values() {
            match &definition.body {
                Ok(Body::Type(term)) => types.push((&definition.name, term)),
                Ok(_) => continue,
                Err(_) => {}
            }
            table.0.insert(Symbol::new(&definition.name.text), None);
        }
        types.sort_by_key(|(name, _)| name.span);
        let budget = Budget::start(Limits::default());
        for index in dependency_order(&types, errors) {
            let (name, term) = types[index];
            let described = describe(term, definitions, &|name| table.get(name), limits);
            let unified = described.and_then(|(description, _)| {
                let unified = Type::for_heirs(&description, &signature.sorts, &budget);
                unified.map_err(|limit| Diagnostic::error(limit.to_string()).at(name.span))
            });
            match unified {
                Ok(unified) => {
                    _ = table
                        .0
                        .insert(Symbol::new(&name.text), Some(unified.into()))
                }
                Err(error) => errors.push(error),
            }
        }
        table
    }

    pub(crate) fn get(&self, name: Symbol) -> Result<Arc<Type>, String> {
        let known = self.0.get(&name).ok_or_else(|| no_type(name.as_str()))?;
        let broken = || format!("the definition of `{name}` has an error");
        known.clone().ok_or_else(broken)
    }
}

fn describe(
    term: &Term,
    definitions: &Definitions,
    types: TypeLookup<'_>,
    limits: CompileLimits,
) -> Result<(Description, Vec<Span>), Diagnostic> {
    limits.run(term.span, |allowance| {
        let schema = Expander::new(definitions, allowance).whole_term(term)?;
        let place = Place::at(term.span);
        let (schemata, spans) =
            Lowering::new(&[Root::Up], types, allowance).describe(&[schema], &place)?;
        let description = schemata.filter_map(|statement| match &statement.constraint {
            Constraint::Plain(plain) => Some(plain.clone()),
            _ => None,
        });
        match description.statements().len() == schemata.statements().len() {
            true => Ok((description, spans)),
            false => Err(place.unsupported("a test, a set or a semantic form in a type")),
        }
    })
}

fn no_type(name: &str) -> String {
    format!("the type `{name}` is not defined")
}

/// The hierarchy, or else an empty one and an error.
pub(crate) fn sort_hierarchy(sorts: &[SortDeclaration], errors: &mut Vec<Diagnostic>) -> Sorts {
    let symbol = |name: &Name| Symbol::new(&name.text);
    let declared = |sort: &SortDeclaration| {
        let below = sort.below.iter().map(symbol).collect();
        (symbol(&sort.name), below)
    };
    Sorts::new(&Vec::from_iter(sorts.iter().map(declared))).unwrap_or_else(|error| {
        let (message, culprit) = match error {
            SortError::Cycle(name) => (
                format!("the sort `{name}` is below itself"),
                sorts.iter().find(|sort| symbol(&sort.name) == name),
            ),
            SortError::TooLarge => (
                "the sort hierarchy is too large: too many sorts lie above too many names".into(),
                sorts.first(),
            ),
            SortError::TooManyMeets(limit) => (
                format!("the sorts have more than {limit} common subsorts without a name"),
                sorts.first(),
            ),
        };
        let span = culprit.map(|sort| sort.name.span).unwrap_or_default();
        errors.push(Diagnostic::error(message).at(span));
        Sorts::default()
    })
}

/// Each type after those that it inherits, and an error for each cycle.
fn dependency_order(types: &[(&Name, &Term)], errors: &mut Vec<Diagnostic>) -> Vec<usize> {
    let names = types.iter().map(|one| one.0.text.as_str());
    let indices: FxHashMap<_, _> = names.zip(0..).collect();
    let visit = |index: usize| (index, inherited_types(types[index].1).into_iter());
    let mut order = Vec::new();
    let mut seen = vec![false; types.len()];
    let mut position_in_trail = vec![None; types.len()];
    for first in 0..types.len() {
        if std::mem::replace(&mut seen[first], true) {
            continue;
        }
        position_in_trail[first] = Some(0);
        let mut trail = vec![visit(first)];
        while let Some((current, inherited)) = trail.last_mut() {
            let Some((name, span)) = inherited.next() else {
                position_in_trail[*current] = None;
                order.extend(trail.pop().map(|done| done.0));
                continue;
            };
            let Some(&next) = indices.get(name) else {
                continue;
            };
            if let Some(start) = position_in_trail[next] {
                let cycle = trail[start..]
                    .iter()
                    .map(|one| types[one.0].0.text.as_str());
                errors.push(recursive_type(name, cycle).at(span));
            } else if !std::mem::replace(&mut seen[next], true) {
                position_in_trail[next] = Some(trail.len());
                trail.push(visit(next));
            }
        }
    }
    order
}

fn recursive_type<'a>(name: &str, mut cycle: impl Iterator<Item = &'a str>) -> Diagnostic {
    let mut shown: Vec<_> = cycle.by_ref().take(CYCLE_SHOWN).collect();
    shown.extend(cycle.next().map(|_| "…"));
    let cycle = shown.join(" → ");
    Diagnostic::error(format!("the type `{name}` is recursive: {cycle} → {name}"))
}

fn inherited_types(term: &Term) -> Vec<(&str, Span)> {
    let (mut open, mut found) = (vec![term], Vec::new());
    while let Some(term) = open.pop() {
        match &term.kind {
            TermKind::Inherit(name) => found.push((name.as_str(), term.span)),
            TermKind::And(terms) | TermKind::Or(_, terms) => open.extend(terms.iter().rev()),
            TermKind::Not(inner) => open.push(inner),
            TermKind::Matrix(members) => {
                open.extend(members.iter().rev().filter_map(|member| match member {
                    Member::Feature(_, value) => Some(value),
                    Member::Equation(..) => None,
                }));
            }
            TermKind::Atom(_) | TermKind::Variable(_) | TermKind::Path(_) => {}
        }
    }
    found
}
