//! Complex categories, such as `NP[sg,nom]`, and the definitions that they match.

use std::borrow::Cow;

use zweig_syntax::lfg::{Definition, Expr, ExprKind, Relation};
use zweig_unify::Symbol;

use crate::definitions::descendants;

/// An argument on the left of a rule or metacategory.
pub(crate) enum Slot<'a> {
    Value(Cow<'a, str>),
    /// `_x`, with the values of `_x $ {a b}`.
    Parameter(Cow<'a, str>, Option<Vec<Symbol>>),
}

impl<'a> Slot<'a> {
    pub(crate) fn new(argument: &'a Expr) -> Self {
        if let ExprKind::Relation(name, Relation::Member | Relation::ConstrainMember, set) =
            &argument.kind
        {
            let words = descendants(set).filter_map(spelling);
            let mut values: Vec<_> = words.map(|word| Symbol::new(&word)).collect();
            values.reverse();
            return Self::Parameter(spelling(name).unwrap_or_default(), Some(values));
        }
        match spelling(argument).unwrap_or_default() {
            name if name.starts_with('_') => Self::Parameter(name, None),
            value => Self::Value(value),
        }
    }

    pub(crate) fn values(&self) -> Vec<Symbol> {
        match self {
            Self::Value(value) => vec![Symbol::new(value)],
            Self::Parameter(_, values) => values.clone().unwrap_or_default(),
        }
    }
}

/// A word as it was written.
pub(crate) fn spelling(expression: &Expr) -> Option<Cow<'_, str>> {
    match &expression.kind {
        ExprKind::Word(word) => Some(Cow::Borrowed(word)),
        ExprKind::Instantiated(word) => Some(Cow::Owned(format!("{word}_"))),
        _ => None,
    }
}

pub(crate) fn join(base: &str, arguments: &[Symbol]) -> Symbol {
    if arguments.is_empty() {
        return Symbol::new(base);
    }
    let mut name = String::with_capacity(64) + base;
    for (position, argument) in arguments.iter().enumerate() {
        name.push(if position == 0 { '[' } else { ',' });
        name.push_str(argument.as_str());
    }
    Symbol::new(&(name + "]"))
}

/// The inverse of [`join`].
pub(crate) fn split(category: &str) -> (&str, Vec<Symbol>) {
    let parts = category.strip_suffix(']');
    let Some((base, arguments)) = parts.and_then(|rest| rest.split_once('[')) else {
        return (category, Vec::new());
    };
    let mut depth = 0;
    let arguments = arguments.split(|character| {
        depth += i32::from(character == '[') - i32::from(character == ']');
        character == ',' && depth == 0
    });
    (base, arguments.map(Symbol::new).collect())
}

/// Of the definitions that fit the arguments, the last with the fewest parameters.
pub(crate) fn best_match<'a>(
    definitions: &'a [Definition],
    arguments: &[Symbol],
) -> Option<&'a Definition> {
    let scored = |definition| Some((matched_values(definition, arguments)?, definition));
    let best = definitions
        .iter()
        .filter_map(scored)
        .max_by_key(|one| one.0);
    best.map(|(_, definition)| definition)
}

fn matched_values(definition: &Definition, arguments: &[Symbol]) -> Option<usize> {
    let mut bound = Vec::new();
    let slots = definition.arguments.iter().map(Slot::new);
    let fits = slots.zip(arguments).all(|(slot, argument)| match slot {
        Slot::Value(value) => value == argument.as_str(),
        Slot::Parameter(name, values) => {
            let agrees = |(other, value): &(_, _)| *other != name || value == argument;
            let fits = bound.iter().all(agrees);
            bound.push((name, *argument));
            fits && values.is_none_or(|values| values.contains(argument))
        }
    });
    (fits && definition.arguments.len() == arguments.len()).then(|| arguments.len() - bound.len())
}
