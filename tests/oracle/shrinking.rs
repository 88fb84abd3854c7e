//! Cuts a grammar down to what a failure needs.

use crate::grammar::{EPSILON, Grammar, Name, Root, Schema};

pub fn shrunk(
    mut grammar: Grammar,
    words: &[Name],
    still_fails: impl Fn(&Grammar) -> bool,
) -> Grammar {
    while let Some(smaller) = smaller_grammars(&grammar, words)
        .into_iter()
        .find(&still_fails)
    {
        grammar = smaller;
    }
    grammar
}

fn smaller_grammars(grammar: &Grammar, words: &[Name]) -> Vec<Grammar> {
    let mut found = Vec::new();
    let mut edited = |edit: &dyn Fn(&mut Grammar)| {
        let mut copy = grammar.clone();
        edit(&mut copy);
        found.extend(has_tied_daughters(&mut copy).then_some(copy));
    };
    (0..grammar.rules.len()).for_each(|at| edited(&|copy| _ = copy.rules.remove(at)));
    for (at, (word, ..)) in grammar.entries.iter().enumerate() {
        let homographs = grammar.entries.iter().filter(|entry| entry.0 == *word);
        if !words.contains(word) || homographs.count() > 1 {
            edited(&|copy| _ = copy.entries.remove(at));
        }
    }
    for (at, schemata) in grammar.clone().annotations_mut().enumerate() {
        for fewer in smaller_conjunctions(schemata) {
            edited(&|copy| *copy.annotations_mut().nth(at).unwrap() = fewer.clone());
        }
    }
    found
}

fn smaller_conjunctions(schemata: &[Schema]) -> Vec<Vec<Schema>> {
    let mut found = Vec::new();
    for (at, schema) in schemata.iter().enumerate() {
        let replaced = |by: &[Schema]| [&schemata[..at], by, &schemata[at + 1..]].concat();
        found.push(replaced(&[]));
        if let Schema::Either(branches) = schema {
            found.extend(branches.iter().map(|branch| replaced(branch)));
        }
    }
    found
}

/// The notation gives `^=!` to a daughter whose schemata do not mention `!`. The oracle does not.
/// Nor is an `e` without schemata an arc.
fn has_tied_daughters(grammar: &mut Grammar) -> bool {
    let mut daughters = grammar.rules.iter_mut().flat_map(|rule| &mut rule.1);
    daughters.all(|(category, schemata, _)| {
        if *category == EPSILON {
            return !schemata.is_empty();
        }
        (schemata.iter_mut().flat_map(Schema::paths_mut)).any(|path| path.0 == Root::Down)
    })
}
