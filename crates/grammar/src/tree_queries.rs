//! What schemata ask about the tree: categories, by `@(CAT ...)`, and whether a node has sisters.
//!
//! Rules record the answers in hidden features, but only those that may be asked for. Entries are
//! compiled later, so the questions are looked for in the syntax trees.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};
use zweig_syntax::lfg::{self, Anchor, Body, Class, Definition, Expr, ExprKind, Row};
use zweig_syntax::{Name, SourceMap, Span};
use zweig_unify::Symbol;

use crate::complex::{self, Slot, spelling};
use crate::definitions::descendants;
use crate::rule::METARULE;
use crate::{CompileLimits, Declarations};

pub(crate) const LEFT_SISTER: &str = "LEFT_SISTER";
pub(crate) const RIGHT_SISTER: &str = "RIGHT_SISTER";
pub(crate) const MOTHER: &str = "MOTHER";
/// A tree node has a hidden feature of each name for which it has such a relative.
pub(crate) const RELATIVES: [&str; 3] = [LEFT_SISTER, RIGHT_SISTER, MOTHER];

/// The feature that says that a node of this category has this f-structure.
pub(crate) fn category_feature(category: Symbol) -> Symbol {
    Symbol::hidden(&format!("CAT {category}"))
}

pub(crate) struct TreeQueries {
    /// The categories that `CAT` may be given, without their parameters. `None` is all.
    categories: Option<FxHashSet<String>>,
    pub(crate) asks_for_relatives: bool,
}

impl TreeQueries {
    pub(crate) fn new<'a>(
        declarations: &Declarations,
        classes: impl Iterator<Item = &'a Class>,
        lexical: impl Iterator<Item = Span>,
        sources: &SourceMap,
        limits: CompileLimits,
    ) -> Self {
        let definitions = declarations.rules.iter().chain(&declarations.templates);
        let mut callers: Vec<_> = definitions.clone().map(Caller::of_definition).collect();
        for class in classes {
            callers.push(Caller::of_class(class));
        }
        let (askers, mut names) = category_askers(&callers);
        let seekers = relative_seekers(&callers);
        let mut rules = declarations
            .rules
            .iter()
            .map(|rule| rule.name.text.as_str());
        let mut asks_for_relatives =
            seekers.contains(METARULE) || rules.any(|rule| seekers.contains(rule));

        let clues = askers
            .iter()
            .chain(&seekers)
            .chain(&["_SISTER", MOTHER, "S*"]);
        let may_ask = |span: &Span| {
            clues
                .clone()
                .any(|clue| sources.excerpt(*span).contains(clue))
        };
        let parsed = |span| lfg::parse_schemata(sources, span, limits.nesting).ok();
        for schemata in lexical.filter(may_ask).filter_map(parsed) {
            asks_for_relatives |= descendants(&schemata).any(is_relative);
            for (callee, arguments) in descendants(&schemata).filter_map(call) {
                asks_for_relatives |= seekers.contains(callee);
                if askers.contains(callee) {
                    names.extend(category_words(callee, arguments));
                }
            }
        }
        Self {
            categories: (!askers.contains(METARULE)).then(|| with_named_sets(names, definitions)),
            asks_for_relatives,
        }
    }

    pub(crate) fn asks_for(&self, category: Symbol) -> bool {
        let (base, _) = complex::split(category.as_str());
        (self.categories.as_ref()).is_none_or(|names| names.contains(base))
    }
}

/// A template, macro, rule or inflection class.
struct Caller<'a> {
    name: &'a str,
    parameters: Vec<String>,
    calls: Vec<(&'a str, &'a [Expr])>,
    names_relative: bool,
}

impl<'a> Caller<'a> {
    fn new(name: &'a Name, parameters: &[Name]) -> Self {
        Self {
            name: &name.text,
            parameters: parameters.iter().map(|one| one.text.clone()).collect(),
            calls: Vec::new(),
            names_relative: false,
        }
    }

    fn read(&mut self, body: &'a Expr) {
        for inner in descendants(body) {
            self.calls.extend(call(inner));
            self.names_relative |= is_relative(inner);
        }
    }

    fn of_definition(definition: &'a Definition) -> Self {
        let mut caller = Self::new(&definition.name, &definition.parameters);
        for argument in &definition.arguments {
            if let Slot::Parameter(name, _) = Slot::new(argument) {
                caller.parameters.push(name.into_owned());
            }
        }
        if let Ok(Body::Rule(body) | Body::Macro(body)) = &definition.body {
            caller.read(body);
        }
        caller
    }

    fn of_class(class: &'a Class) -> Self {
        let mut caller = Self::new(&class.name, &class.parameters);
        for row in class.rows.iter().flatten() {
            match row {
                Row::Form { schemata, .. } => caller.read(schemata),
                Row::Call(name, arguments) => {
                    caller.calls.push((&name.text, arguments));
                    arguments.iter().for_each(|argument| caller.read(argument));
                }
            }
        }
        caller
    }
}

/// Goes from the `reached` names up to their callers, as far as `passes` lets a call through.
fn callers_of<'a>(
    mut reached: IndexSet<&'a str>,
    callers: &[Caller<'a>],
    mut passes: impl FnMut(&Caller<'a>, &str, &[Expr]) -> bool,
) -> IndexSet<&'a str> {
    let mut calls: FxHashMap<&str, Vec<_>> = FxHashMap::default();
    for caller in callers {
        for &(callee, arguments) in &caller.calls {
            calls.entry(callee).or_default().push((caller, arguments));
        }
    }
    let mut next = 0;
    while let Some(&callee) = reached.get_index(next) {
        for &(caller, arguments) in calls.get(callee).into_iter().flatten() {
            if passes(caller, callee, arguments) {
                reached.insert(caller.name);
            }
        }
        next += 1;
    }
    reached
}

/// `CAT` and all that pass a parameter on to it; and the words that they are called with.
fn category_askers<'a>(callers: &[Caller<'a>]) -> (IndexSet<&'a str>, IndexSet<String>) {
    let mut names = IndexSet::new();
    let askers = callers_of(["CAT"].into(), callers, |caller, callee, arguments| {
        let words = category_words(callee, arguments);
        let passes_on = words.iter().any(|word| caller.parameters.contains(word));
        names.extend(words);
        passes_on
    });
    (askers, names)
}

fn relative_seekers<'a>(callers: &[Caller<'a>]) -> IndexSet<&'a str> {
    let direct = callers.iter().filter(|caller| caller.names_relative);
    callers_of(direct.map(|one| one.name).collect(), callers, |_, _, _| {
        true
    })
}

/// Adds the members of the sets of categories that have a name of their own.
fn with_named_sets<'a>(
    mut names: IndexSet<String>,
    definitions: impl Iterator<Item = &'a Definition>,
) -> FxHashSet<String> {
    let bodies: FxHashMap<_, _> = definitions.map(|one| (&one.name.text, &one.body)).collect();
    let mut next = 0;
    while let Some(name) = names.get_index(next) {
        if let Some(Ok(Body::Macro(body))) = bodies.get(name) {
            names.extend(words(body));
        }
        next += 1;
    }
    names.into_iter().collect()
}

fn category_words(callee: &str, arguments: &[Expr]) -> Vec<String> {
    let designators = usize::from(callee == "CAT");
    arguments.iter().skip(designators).flat_map(words).collect()
}

fn words(expression: &Expr) -> impl Iterator<Item = String> {
    descendants(expression).filter_map(|inner| match &inner.kind {
        ExprKind::Complex(name, _) | ExprKind::Call(name, _) => Some(name.text.clone()),
        _ => spelling(inner).map(String::from),
    })
}

fn is_relative(expression: &Expr) -> bool {
    match &expression.kind {
        ExprKind::Anchor(anchor) => matches!(anchor, Anchor::LeftSister | Anchor::RightSister),
        ExprKind::Word(word) => RELATIVES.contains(&word.as_str()),
        _ => false,
    }
}

fn call(expression: &Expr) -> Option<(&str, &[Expr])> {
    match &expression.kind {
        ExprKind::Call(name, arguments) | ExprKind::Complex(name, arguments) => {
            Some((&name.text, arguments))
        }
        _ => None,
    }
}
