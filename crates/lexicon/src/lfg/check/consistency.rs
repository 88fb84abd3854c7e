//! Whether schemata contradict themselves, whatever the rest of the sentence adds.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use zweig_lfg::{
    Annotation, Constraint, Demand, Description, Diagnosis, Fault, FaultKind, Plain, Signature,
    schemata_of,
};
use zweig_syntax::{Diagnostic, Span};
use zweig_unify::{Budget, Description as Term, Limits, Mode, Statement, Symbol, Type, Var};

use super::call_chain;

pub(super) struct Judge {
    /// Governs nothing, since coherence is for a whole sentence to meet.
    signature: Signature,
}

impl Judge {
    pub fn new(signature: &Signature) -> Self {
        Self {
            signature: Signature {
                governable: Arc::new(|_| false),
                ..signature.clone()
            },
        }
    }

    /// Schemata that are too hard to decide within the default limits pass.
    pub fn is_consistent(&self, schemata: &Description) -> bool {
        let solved = Type::new(
            &necessary_part(schemata, 1),
            &self.signature.sorts,
            &Budget::start(Limits::default()),
        );
        solved.map_or(true, |solved| solved.count() != Some(0u8.into()))
    }

    /// Warns that the schemata of `what` are inconsistent, and shows a clash.
    pub fn warning(&self, schemata: &Description, what: &str, span: Span) -> Diagnostic {
        let schemata = Arc::new(schemata_of(&necessary_part(
            schemata,
            schemata.parameters(),
        )));
        let tree = [Annotation {
            ruled_out: Vec::new(),
            schemata,
            mother: 0,
            daughter: Some(1),
        }];
        let diagnosis =
            Diagnosis::of_tree(&tree, &self.signature, &Budget::start(Limits::default()));
        let fault = diagnosis
            .ok()
            .flatten()
            .and_then(|diagnosis| diagnosis.faults.into_iter().next());
        let cause = fault.as_ref().and_then(cause).unwrap_or_default();
        let warning =
            Diagnostic::warning(format!("{what} can never be consistent{cause}")).at(span);
        let places = fault
            .iter()
            .flat_map(|fault| &fault.sources)
            .filter_map(|source| call_chain(&source.origin).next());
        places
            .filter(|&place| place != span)
            .fold(warning, |warning, place| {
                warning.with_label(place, "required here")
            })
    }
}

fn cause(fault: &Fault) -> Option<String> {
    let FaultKind::Clash(first, second) = fault.kind else {
        return None;
    };
    let wording = |demand| match demand {
        Demand::Value(name) | Demand::Required(name) => Some(format!("`{name}`")),
        Demand::Excluded(name) => Some(format!("not `{name}`")),
        Demand::Structure => Some("a structure".to_owned()),
        Demand::Unique => Some("a unique value".to_owned()),
        Demand::Exists => Some("present".to_owned()),
        Demand::Absent => Some("absent".to_owned()),
        _ => None,
    };
    let path: Vec<&str> = fault.path.iter().map(|step| step.as_str()).collect();
    let place = if path.is_empty() {
        "one value".to_owned()
    } else {
        path.join(" ")
    };
    Some(match (first, second) {
        (Demand::Unique, Demand::Unique) => {
            format!(": {place} gets two semantic forms or instantiated symbols")
        }
        _ => format!(
            ": {place} is both {} and {}",
            wording(first)?,
            wording(second)?
        ),
    })
}

/// What must hold in any sentence. A test that others could satisfy is taken as satisfied.
fn necessary_part(schemata: &Description, parameters: u32) -> Term {
    let mut part = Term::new(parameters);
    (parameters..schemata.variables()).for_each(|_| _ = part.variable());
    schemata
        .arities()
        .iter()
        .for_each(|&arity| _ = part.disjunction(arity));
    for branch in schemata
        .branches()
        .iter()
        .filter(|branch| branch.index == 0)
    {
        part.place(branch.parent, branch.disjunction);
    }
    let mut probes = FxHashMap::default();
    for statement in schemata.statements() {
        let Statement {
            scope,
            constraint,
            origin,
        } = statement;
        if let Constraint::Plain(Plain::Feature(from, name, to, Mode::Probing)) = *constraint {
            probes.insert(to, (from, name));
        }
        let constraint = match *constraint {
            Constraint::Plain(Plain::Fail) => continue,
            Constraint::Plain(ref plain) => plain.clone(),
            Constraint::Form { value, .. } => Plain::Unique(value),
            Constraint::RequireValue(node, atom) => {
                Plain::Value(define(node, &probes, statement, &mut part), atom)
            }
            Constraint::Exists(node) => {
                define(node, &probes, statement, &mut part);
                continue;
            }
            _ => continue,
        };
        part.add(*scope, constraint, origin.clone());
    }
    part
}

/// Brings into being the path that leads to a node which was only looked at.
fn define(
    node: Var,
    probes: &FxHashMap<Var, (Var, Symbol)>,
    statement: &Statement<Constraint>,
    part: &mut Term,
) -> Var {
    let scope = statement.scope;
    let steps: Vec<_> =
        std::iter::successors(probes.get(&node), |(from, _)| probes.get(from)).collect();
    let start = steps.last().map_or(node, |(from, _)| *from);
    steps.iter().rev().fold(start, |from, &&(_, name)| {
        let to = part.variable();
        part.add(
            scope,
            Plain::Feature(from, name, to, Mode::Defining),
            statement.origin.clone(),
        );
        to
    })
}
