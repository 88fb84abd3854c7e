//! The wording for trees whose features fail.

use zweig_chart::Failure;
use zweig_lfg::{Demand, Fault, FaultKind};
use zweig_unify::Symbol;

use super::{Cause, Evidence};
use crate::grammar::Compiled;
use crate::quotation::quote;

pub(super) fn causes(
    failure: &Failure,
    words: &[String],
    grammar: &Compiled,
) -> impl Iterator<Item = Cause> {
    failure.faults.iter().map(|fault| {
        let function = fault.path.iter().rfind(|name| name.as_str() != "$");
        let is_semantic = function.is_some_and(|&name| (grammar.rules.signature.semantic)(name));
        let (kind, message) = headline(fault, is_semantic);
        let mut cause = Cause {
            kind,
            message,
            path: fault.path.iter().map(Symbol::to_string).collect(),
            ..Cause::default()
        };
        for (index, source) in fault.sources.iter().enumerate() {
            let (category, tokens) = &failure.constituents[source.constituent];
            let text = format!(
                "{} {category} {}",
                role(fault.kind, index),
                quote(words, tokens.clone())
            );
            cause
                .evidence
                .push(Evidence::written_at(text, &source.origin, grammar));
            cause.tokens.push(tokens.clone());
        }
        cause
    })
}

/// The kind's name in JSON, and the message.
fn headline(fault: &Fault, is_semantic: bool) -> (&'static str, String) {
    let path = designator(&fault.path);
    let (kind, text) = match fault.kind {
        FaultKind::Clash(Demand::Value(found), Demand::Required(wanted)) => (
            "constraint",
            format!("{path} =c {wanted}, but it is {found}"),
        ),
        FaultKind::Clash(Demand::Unique, Demand::Unique) => (
            "clash",
            format!("{path} is given twice, and each value is unique"),
        ),
        FaultKind::Clash(first, second) => (
            "clash",
            format!(
                "{path} cannot be both {} and {}",
                value(first),
                value(second)
            ),
        ),
        FaultKind::Unmet(demand) => ("constraint", unmet(&path, demand)),
        FaultKind::Incomplete => (
            "incomplete",
            format!("{path} is governed, but nothing fills it"),
        ),
        FaultKind::NoForm if is_semantic => (
            "incomplete",
            format!("{path} is a semantic function, but nothing gives it a PRED"),
        ),
        FaultKind::NoForm => (
            "incomplete",
            format!("{path} is governed, but nothing gives it a PRED"),
        ),
        FaultKind::Incoherent(_) => (
            "incoherent",
            format!("{path} is present, but no PRED governs it"),
        ),
        FaultKind::NoPath => (
            "no-path",
            format!("a functional uncertainty finds nothing from {path}"),
        ),
        _ => (
            "forbidden",
            format!("a schema that never holds applies at {path}"),
        ),
    };
    let title = match kind {
        "constraint" => "unmet constraint",
        "incomplete" => "missing argument",
        "incoherent" => "ungoverned argument",
        "no-path" => "no path",
        other => other,
    };
    let within = fault.predicate.map(|name| format!(" in '{name}'"));
    (
        kind,
        format!("{title}{}: {text}", within.unwrap_or_default()),
    )
}

fn designator(path: &[Symbol]) -> String {
    let features: Vec<_> = path.iter().map(|feature| feature.as_str()).collect();
    match path {
        [] => "the root".into(),
        _ => format!("({})", features.join(" ")),
    }
}

fn value(demand: Demand) -> String {
    match demand {
        Demand::Value(atom) => atom.to_string(),
        Demand::Required(atom) => format!("=c {atom}"),
        Demand::Excluded(atom) => format!("not {atom}"),
        Demand::Structure => "a structure".into(),
        Demand::Unique => "a unique value".into(),
        Demand::Absent => "no value".into(),
        Demand::Same => "a shared value".into(),
        Demand::Distinct => "a distinct value".into(),
        _ => "a value".into(),
    }
}

fn unmet(path: &str, demand: Demand) -> String {
    match demand {
        Demand::Required(atom) | Demand::Value(atom) => {
            format!("{path} =c {atom}, but nothing defines that")
        }
        Demand::Same => {
            format!("{path} must be the same as another value, but nothing makes it so")
        }
        Demand::Distinct => format!("{path} must differ from another value, but is the same"),
        Demand::Order => format!("{path} is not where head precedence wants its word"),
        Demand::Absent => format!("{path} must not exist, but does"),
        _ => format!("{path} must exist, but nothing defines it"),
    }
}

/// What the source with this index contributes to the fault.
fn role(kind: FaultKind, index: usize) -> String {
    match (kind, index) {
        (FaultKind::Clash(demand, _), 0) | (FaultKind::Clash(_, demand), _) => {
            format!("{} from", value(demand))
        }
        (FaultKind::Incomplete | FaultKind::NoForm, _) => "governed by".into(),
        (FaultKind::Incoherent(_), 0) => "introduced by".into(),
        (FaultKind::Incoherent(_), _) => "not governed by".into(),
        _ => "required by".into(),
    }
}
