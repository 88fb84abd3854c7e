//! The valid part of a forest, as sorted lines.
//!
//! An edge is named by its category, features and span, never by an automaton's state. Equal
//! lines are merged, and their numbers of readings added.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use num_bigint::BigUint;
use zweig_chart::{Alternative, Edge, EdgeId, Label, Parse};
use zweig_grammar::Grammar;
use zweig_lfg::Description;
use zweig_render::{SchemataPrinter, structure_line};
use zweig_unify::{Budget, LimitHit, Scope};

/// Roughly the bytes that the usage of one alternative takes, beside its digits.
const USAGE_BYTES: usize = 96;

/// Roughly the bytes that a line takes in a list.
pub(super) fn line_bytes(line: &str) -> usize {
    2 * size_of::<String>() + line.len() + line.len() / 8
}

pub(super) fn lines(
    parse: &Parse,
    grammar: &Grammar,
    budget: &Budget,
) -> Result<Vec<String>, LimitHit> {
    let (forest, usage) = (parse.forest(), parse.usage(budget)?);
    let digits = parse.count().optimal.bits() as usize / 8;
    let budget = budget.holding(forest.alternatives.len() * (USAGE_BYTES + digits));
    let names = names(parse, grammar, &budget)?;
    let mut bytes = names.iter().map(|name| line_bytes(name)).sum();
    let span = |edge: &Edge| {
        let tokens = parse.lattice().tokens_of(edge.start..edge.end);
        (tokens.start, Reverse(tokens.end))
    };
    let mut edges = Vec::from_iter(forest.edges.iter().zip(&names));
    edges.sort_by_key(|it| span(it.0));
    let (mut printer, mut lines) = (SchemataPrinter::default(), Vec::new());
    // Only the lines of one span can be equal, so only those are held twice.
    for group in edges.chunk_by(|one, other| span(one.0) == span(other.0)) {
        let mut merged = BTreeMap::<_, BigUint>::new();
        let uses = group
            .iter()
            .flat_map(|it| it.0.alternatives.clone().map(|at| (at as usize, it.1)));
        for (index, mother) in uses {
            let readings = usage.readings(index, Scope::TOP);
            if readings == BigUint::ZERO {
                continue;
            }
            let (parts, description) = parts(forest.alternatives[index], parse, grammar, &names);
            let mut text = format!("{mother} --> {parts}");
            if let Some(description) = description {
                let constraints = printer.print(description, |scope| usage.readings(index, scope));
                text.extend((!constraints.is_empty()).then(|| format!(": {constraints}")));
            }
            bytes += line_bytes(&text) + 3 * readings.bits() as usize / 8;
            budget.check(bytes)?;
            *merged.entry(text).or_default() += readings;
        }
        // Joining allocates no spare room.
        let line = |(text, readings): (String, BigUint)| {
            [&text, "  [", &readings.to_string(), "]"].concat()
        };
        lines.extend(merged.into_iter().map(line));
    }
    Ok(lines)
}

/// By edge.
fn names(parse: &Parse, grammar: &Grammar, budget: &Budget) -> Result<Vec<String>, LimitHit> {
    let mut bytes = 0;
    let within_budget = |edge| {
        let name = name(parse, grammar, EdgeId(edge));
        bytes += line_bytes(&name);
        budget.check(bytes).map(|()| name)
    };
    (0..parse.forest().edges.len() as u32)
        .map(within_budget)
        .collect()
}

fn name(parse: &Parse, grammar: &Grammar, id: EdgeId) -> String {
    let edge = &parse.forest().edges[id.0 as usize];
    let category = grammar.categories[edge.label.category(grammar).0 as usize].name;
    let detail = match (edge.label, parse.edge_features(id)) {
        (Label::Partial(_), _) => "...".into(),
        (_, Some((structure, root))) => structure_line(&structure, root),
        (_, None) => String::new(),
    };
    let detail = detail.strip_prefix(category.as_str()).unwrap_or(&detail);
    // Positions would shift with each analysis of an earlier token, used or not.
    let tokens = parse.lattice().tokens_of(edge.start..edge.end);
    format!("{category}{detail} {}-{}", tokens.start, tokens.end)
}

/// What an alternative is made of, and the schemata that it adds.
fn parts<'a>(
    alternative: Alternative,
    parse: &'a Parse,
    grammar: &'a Grammar,
    names: &[String],
) -> (String, Option<&'a Description>) {
    let name = |edge: EdgeId| &names[edge.0 as usize];
    match alternative {
        Alternative::Word(index) => {
            let word = &parse.lattice().words[index as usize];
            (format!("\"{}\"", word.text), word.entry.as_deref())
        }
        Alternative::Empty => ("e".into(), None),
        Alternative::Rule(partial) => (name(partial).clone(), None),
        Alternative::Daughter {
            before,
            transition,
            daughter,
        } => {
            let before = before.map(|edge| format!("{}, ", name(edge)));
            let annotation = &grammar.transitions[transition.0 as usize].annotation;
            (
                before.unwrap_or_default() + name(daughter),
                annotation.as_deref(),
            )
        }
    }
}
