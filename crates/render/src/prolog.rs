//! XLE's packed Prolog format. The readings are the branches of one choice, and each fact is
//! written once, in the context of the readings that have it.

mod facts;

use indexmap::IndexMap;

use crate::{Outcome, escape_terminal};
use facts::Numbers;

pub(crate) const HEAD: &str = "% -*- coding: utf-8 -*-\n:- encoding(utf8).\n";

/// Each fact with the readings that have it, numbered from 1.
type Packed = IndexMap<String, Vec<usize>>;

pub(crate) fn term(outcome: &Outcome) -> String {
    let mut numbers = Numbers::default();
    let mut parts = [Packed::new(), Packed::new()];
    for (number, (_, reading)) in (1..).zip(&outcome.readings) {
        let facts = facts::of_reading(reading, &outcome.sentence, &mut numbers);
        for (packed, facts) in parts.iter_mut().zip(facts) {
            facts
                .into_iter()
                .for_each(|fact| packed.entry(fact).or_default().push(number));
        }
    }
    let all = Vec::from_iter(1..=outcome.readings.len());
    let choice = (all.len() > 1).then(|| format!("choice([{}], 1)", branches(&all)));
    let [constraints, constituents] = parts.map(|packed| {
        let facts = packed
            .iter()
            .map(|(fact, readings)| match readings.as_slice() {
                _ if *readings == all => format!("cf(1,{fact})"),
                [one] => format!("cf(A{one},{fact})"),
                several => format!("cf(or({}),{fact})", branches(several)),
            });
        facts.collect()
    });
    let lists = [
        list("Properties", properties(outcome)),
        list("Choices", Vec::from_iter(choice)),
        list("Equivalences", Vec::new()),
        list("Constraints", constraints),
        list("C-Structure", constituents),
    ];
    format!(
        "\nfstructure({},\n{}).\n",
        atom(&outcome.sentence),
        lists.join(",\n")
    )
}

fn branches(readings: &[usize]) -> String {
    Vec::from_iter(readings.iter().map(|number| format!("A{number}"))).join(",")
}

fn list(title: &str, terms: Vec<String>) -> String {
    format!("\t% {title}:\n\t[\n\t{}\n\t]", terms.join(",\n\t"))
}

fn properties(outcome: &Outcome) -> Vec<String> {
    let mut properties = vec![
        ("markup_free_sentence", outcome.sentence.clone()),
        (
            "statistics",
            format!("{} solutions", outcome.status.count()),
        ),
        ("exported_solutions", outcome.readings.len().to_string()),
    ];
    if let Some(root) = outcome.readings.first().and_then(|it| it.1.tree.first()) {
        properties.push(("word_count", root.tokens.len().to_string()));
        properties.push(("rootcategory", root.label.clone()));
    }
    let property = |(name, value): (&str, String)| format!("'{name}'({})", atom(&value));
    properties.into_iter().map(property).collect()
}

fn atom(text: &str) -> String {
    format!(
        "'{}'",
        escape_terminal(text)
            .replace('\\', r"\\")
            .replace('\'', r"\'")
    )
}
