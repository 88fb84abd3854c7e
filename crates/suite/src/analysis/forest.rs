//! The valid part of a forest, as sorted lines.
//!
//! An edge is named by its category, features and span, never by an automaton's state. Equal
//! lines are merged, and their numbers of readings added.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use num_bigint::BigUint;
use zweig_chart::{Alternative, EdgeId, Label, Parse};
use zweig_grammar::Grammar;
use zweig_render::{SchemataPrinter, structure_line};
use zweig_unify::{Budget, Description, LimitHit, Scope};

pub(super) fn lines(
    parse: &Parse,
    grammar: &Grammar,
    budget: &Budget,
) -> Result<Vec<String>, LimitHit> {
    let (forest, usage) = (parse.forest(), parse.usage(budget)?);
    let edges = (0..forest.edges.len() as u32).map(EdgeId);
    let names: Vec<_> = edges.map(|edge| name(parse, grammar, edge)).collect();
    let mut printer = SchemataPrinter::default();
    let (mut lines, mut bytes) = (BTreeMap::<_, BigUint>::new(), 0);
    for (edge, mother) in forest.edges.iter().zip(&names) {
        for index in edge.alternatives.clone().map(|index| index as usize) {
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
            bytes += 2 * text.len();
            budget.check(bytes)?;
            *lines
                .entry((edge.start, Reverse(edge.end), text))
                .or_default() += readings;
        }
    }
    let lines = lines.into_iter();
    Ok(lines
        .map(|((.., text), readings)| format!("{text}  [{readings}]"))
        .collect())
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
    format!("{category}{detail} {}-{}", edge.start, edge.end)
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
