//! `@(CAT ...)`: the f-structure of a node records the node's category in a hidden feature.
//!
//! Only categories that some call may ask about are recorded. Entries are compiled later, so the
//! calls are found in the syntax trees.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};
use zweig_syntax::lfg::{self, Body, Class, Definition, Expr, ExprKind, Row};
use zweig_syntax::{Name, SourceMap, Span};
use zweig_unify::Symbol;

use crate::complex::{self, Slot, spelling};
use crate::definitions::descendants;
use crate::rule::METARULE;
use crate::{CompileLimits, Declarations};

/// The feature that says that a node of this category has this f-structure.
pub(crate) fn label_feature(category: Symbol) -> Symbol {
    Symbol::hidden(&format!("CAT {category}"))
}

/// A call in a template, macro, rule or inflection class.
struct Call<'a> {
    caller: &'a str,
    parameters: Vec<String>,
    callee: &'a str,
    arguments: &'a [Expr],
}

/// The names, without parameters, that can end up as categories in a call of `CAT`. `None` is all.
pub(crate) struct Queried(Option<FxHashSet<String>>);

impl Queried {
    pub(crate) fn contains(&self, category: Symbol) -> bool {
        let (base, _) = complex::split(category.as_str());
        self.0.as_ref().is_none_or(|names| names.contains(base))
    }
}

pub(crate) fn queried_categories<'a>(
    declarations: &Declarations,
    classes: impl Iterator<Item = &'a Class>,
    lexical: impl Iterator<Item = Span>,
    sources: &SourceMap,
    limits: CompileLimits,
) -> Queried {
    let definitions = declarations.rules.iter().chain(&declarations.templates);
    let mut calls: Vec<_> = definitions.clone().flat_map(calls_of_definition).collect();
    for class in classes {
        calls.extend(calls_of_class(class));
    }
    let (askers, mut names) = follow_parameters(&calls);
    if askers.contains(METARULE) {
        return Queried(None);
    }
    let may_ask = |span: &Span| {
        askers
            .iter()
            .any(|one| sources.excerpt(*span).contains(one))
    };
    for span in lexical.filter(may_ask) {
        let schemata = lfg::parse_schemata(sources, span, limits.nesting);
        let calls = schemata.iter().flat_map(calls_in);
        for (callee, arguments) in calls.filter(|call| askers.contains(call.0)) {
            names.extend(words_of(callee, arguments));
        }
    }
    // A set of categories may have a name of its own.
    let bodies: FxHashMap<_, _> = definitions.map(|one| (&one.name.text, &one.body)).collect();
    let mut next = 0;
    while let Some(name) = names.get_index(next) {
        if let Some(Ok(Body::Macro(body))) = bodies.get(name) {
            names.extend(words_of("", std::slice::from_ref(body)));
        }
        next += 1;
    }
    Queried(Some(names.into_iter().collect()))
}

/// `CAT` and all that pass a parameter on to it; and the words that they are called with.
fn follow_parameters<'a>(calls: &[Call<'a>]) -> (IndexSet<&'a str>, IndexSet<String>) {
    let (mut askers, mut names) = (IndexSet::from(["CAT"]), IndexSet::new());
    let mut next = 0;
    while let Some(&asker) = askers.get_index(next) {
        for call in calls.iter().filter(|call| call.callee == asker) {
            let words = words_of(asker, call.arguments);
            if words.iter().any(|word| call.parameters.contains(word)) {
                askers.insert(call.caller);
            }
            names.extend(words);
        }
        next += 1;
    }
    (askers, names)
}

fn words_of(callee: &str, arguments: &[Expr]) -> Vec<String> {
    let arguments = arguments.iter().skip(usize::from(callee == "CAT"));
    let word = |expression: &Expr| match &expression.kind {
        ExprKind::Complex(name, _) | ExprKind::Call(name, _) => Some(name.text.clone()),
        _ => spelling(expression).map(String::from),
    };
    arguments.flat_map(descendants).filter_map(word).collect()
}

fn calls_in(body: &Expr) -> impl Iterator<Item = (&str, &[Expr])> {
    descendants(body).filter_map(|expression| match &expression.kind {
        ExprKind::Call(name, arguments) | ExprKind::Complex(name, arguments) => {
            Some((name.text.as_str(), arguments.as_slice()))
        }
        _ => None,
    })
}

fn calls_of_definition(definition: &Definition) -> Vec<Call<'_>> {
    let Ok(Body::Rule(body) | Body::Macro(body)) = &definition.body else {
        return Vec::new();
    };
    let mut parameters = texts(&definition.parameters);
    for argument in &definition.arguments {
        if let Slot::Parameter(name, _) = Slot::new(argument) {
            parameters.push(name.into_owned());
        }
    }
    calls_by(&definition.name, &parameters, calls_in(body))
}

fn calls_of_class(class: &Class) -> Vec<Call<'_>> {
    let mut calls = Vec::new();
    for row in class.rows.iter().flatten() {
        match row {
            Row::Form { schemata, .. } => calls.extend(calls_in(schemata)),
            Row::Call(name, arguments) => {
                calls.push((name.text.as_str(), arguments.as_slice()));
                calls.extend(arguments.iter().flat_map(calls_in));
            }
        }
    }
    calls_by(&class.name, &texts(&class.parameters), calls.into_iter())
}

fn calls_by<'a>(
    caller: &'a Name,
    parameters: &[String],
    calls: impl Iterator<Item = (&'a str, &'a [Expr])>,
) -> Vec<Call<'a>> {
    let call = |(callee, arguments)| Call {
        caller: &caller.text,
        parameters: parameters.to_vec(),
        callee,
        arguments,
    };
    calls.map(call).collect()
}

fn texts(names: &[Name]) -> Vec<String> {
    names.iter().map(|name| name.text.clone()).collect()
}
