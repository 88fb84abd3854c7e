//! All trees of a sentence.

use std::rc::Rc;

use super::Undecided;
use crate::grammar::{Daughter, Grammar, Name, Schema};

const MAX_TREES: usize = 200;

#[derive(Clone)]
pub struct Tree<'g> {
    pub label: Name,
    /// A word's entry stands on the word.
    pub annotation: &'g [Schema],
    pub children: Rc<[Tree<'g>]>,
}

impl Tree<'_> {
    pub fn preorder(&self) -> Vec<&Self> {
        let below = self.children.iter().flat_map(Self::preorder);
        [self].into_iter().chain(below).collect()
    }
}

pub fn all<'g>(
    grammar: &'g Grammar,
    label: Name,
    words: &[Name],
) -> Result<Vec<Tree<'g>>, Undecided> {
    let tree = |label, annotation, children: Vec<_>| Tree {
        label,
        annotation,
        children: children.into(),
    };
    let mut families = Vec::new();
    for (word, category, schemata) in &grammar.entries {
        if *category == label && words == [*word] {
            families.push(vec![tree(word, schemata, Vec::new())]);
        }
    }
    for (_, side) in grammar.rules.iter().filter(|rule| rule.0 == label) {
        families.extend(sequences(grammar, side, words)?);
    }
    if families.len() > MAX_TREES {
        return Err(Undecided);
    }
    Ok(families
        .into_iter()
        .map(|family| tree(label, &[], family))
        .collect())
}

fn sequences<'g>(
    grammar: &'g Grammar,
    side: &'g [Daughter],
    words: &[Name],
) -> Result<Vec<Vec<Tree<'g>>>, Undecided> {
    let Some(((category, annotation), rest)) = side.split_first() else {
        return Ok(words.is_empty().then(Vec::new).into_iter().collect());
    };
    let mut found = Vec::new();
    let shortest = if rest.is_empty() { words.len() } else { 1 };
    for length in shortest..=words.len().saturating_sub(rest.len()) {
        let firsts = all(grammar, category, &words[..length])?;
        if firsts.is_empty() {
            continue;
        }
        for others in sequences(grammar, rest, &words[length..])? {
            for mut first in firsts.iter().cloned() {
                first.annotation = annotation;
                found.push([first].into_iter().chain(others.clone()).collect());
            }
        }
    }
    Ok(found)
}
