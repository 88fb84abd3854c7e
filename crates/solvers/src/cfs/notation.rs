//! Types and contexts in the paper's notation.

use std::fmt::{self, Display};
use std::sync::Arc;

use zweig_unify::{Cube, LimitHit, OwnConstraint, Type};

use super::Definitions;
use crate::meter::Meter;
use crate::text;

/// A context as Böttcher writes it, `(d1→2, d3→1)`, with both numbers from 1.
pub fn show_context(context: &Cube) -> impl Display {
    let choice =
        |(disjunction, branch): &(usize, usize)| format!("d{}→{}", disjunction + 1, branch + 1);
    fmt::from_fn(move |formatter| {
        write!(
            formatter,
            "({})",
            text::joined(context.iter().map(choice), ", ")
        )
    })
}

/// One line for each constraint of the type's own nodes, with the contexts that require it.
fn constraints(made: &Type, all: &Definitions, meter: &Meter) -> Result<Vec<String>, LimitHit> {
    let parents: Vec<_> = made
        .instantiations()
        .map(|(parent, _)| all.of(parent).name)
        .collect();
    let line = |(node, constraint, contexts): (usize, OwnConstraint, Vec<Cube>)| {
        let claim = match constraint {
            OwnConstraint::Feature(name, value) => format!("{name}: n{value}"),
            OwnConstraint::Value(name) => format!("= {name}"),
            OwnConstraint::Excludes(name) => format!("≠ {name}"),
            OwnConstraint::Equal(other) => format!("= n{other}"),
            OwnConstraint::Distinct(other) => format!("≠ n{other}"),
            OwnConstraint::Copy(i, source) => {
                format!("copies n{source} of @{} (i{})", parents[i], i + 1)
            }
            other => format!("{other:?}"),
        };
        let required = text::joined(contexts.iter().map(show_context), " ");
        match &contexts[..] {
            [only] if only.is_empty() => Ok(format!("n{node} {claim}")),
            _ => text::whole(format_args!("n{node} {claim}  in {required}"), meter),
        }
    };
    made.constraints(meter.budget())?
        .into_iter()
        .map(line)
        .collect()
}

/// One line for each instantiation, with its context mapping.
fn instantiations(made: &Type, all: &Definitions) -> impl Iterator<Item = String> {
    made.instantiations()
        .zip(1..)
        .map(|((parent, numbers), i)| {
            let mapped = numbers.iter().zip(1..).map(|(number, own)| match number {
                Some(number) => format!(", its d{own} is d{}", number + 1),
                None => format!(", its d{own} is irrelevant"),
            });
            format!(
                "i{i} is @{}{}",
                all.of(parent).name,
                text::joined(mapped, "")
            )
        })
}

/// Each type, after those that it inherits.
pub(super) fn text(all: &Definitions, meter: &Meter) -> Result<String, LimitHit> {
    let mut blocks = Vec::new();
    for definition in all.0.values() {
        let made = &definition.made;
        let mut lines = vec![format!("{}, with root n{}:", definition.name, made.root())];
        lines.extend(instantiations(made, all));
        lines.extend(constraints(made, all, meter)?);
        let nogoods = made.nogoods(meter.budget())?;
        lines.extend(
            nogoods
                .iter()
                .map(|nogood| format!("nogood {}", show_context(nogood))),
        );
        blocks.push(text::whole(text::joined(&lines, "\n  "), meter)?);
    }
    Ok(blocks.join("\n"))
}

/// The engine does not stop to report, so this reads each phase's result off the finished type.
pub(super) fn trace(made: &Arc<Type>, all: &Definitions, meter: &Meter) -> Result<(), LimitHit> {
    let name = all.of(made).name;
    let (nodes, disjunctions) = (made.own_nodes(), made.arities().len());
    meter.trace(
        "type",
        format_args!("{name}; own nodes: {nodes}, disjunctions: {disjunctions}"),
    );
    instantiations(made, all).for_each(|line| meter.trace("instantiation", line));
    for line in constraints(made, all, meter)? {
        meter.trace("required", line);
    }
    for nogood in made.nogoods(meter.budget())? {
        meter.trace("nogood", show_context(&nogood));
    }
    for cluster in made.clusters() {
        let members = cluster
            .iter()
            .map(|disjunction| format!("d{}", disjunction + 1));
        meter.trace("cluster", text::joined(members, " "));
    }
    let count = made.count();
    if count == Some(0u8.into()) {
        meter.trace("validity", format_args!("{name} is bad"));
        return Ok(());
    }
    for disjunction in (0..disjunctions).filter(|&d| made.only_branch(d).is_some()) {
        meter.trace(
            "step 4a",
            format_args!("d{} is irrelevant", disjunction + 1),
        );
    }
    let verdict = match count {
        Some(count) => format!("is good; readings: {count}"),
        None => "has a large cluster, which its heirs search".into(),
    };
    meter.trace("validity", format_args!("{name} {verdict}"));
    Ok(())
}
