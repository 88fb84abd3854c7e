//! All trees of a sentence. Each daughter is taken as written, and only `e` has no words.

use std::rc::Rc;

use super::Undecided;
use crate::grammar::{Daughter, EPSILON, Grammar, Name, Schema, Times};

const MAX_TREES: usize = 200;

#[derive(Clone)]
pub struct Tree<'g> {
    pub label: Name,
    /// The empty category, and not a word that is spelled like it.
    pub is_epsilon: bool,
    /// A word's entry stands on the word.
    pub annotation: &'g [Schema],
    pub children: Rc<[Tree<'g>]>,
}

impl Tree<'_> {
    pub fn preorder(&self) -> Vec<&Self> {
        let below = self.children.iter().flat_map(Self::preorder);
        [self].into_iter().chain(below).collect()
    }

    /// Whether they have the same categories and schemata throughout.
    pub fn looks_like(&self, other: &Self) -> bool {
        let schemata = |tree: &Self| Vec::from_iter(tree.annotation.iter().map(Schema::to_string));
        let mut children = self.children.iter().zip(other.children.iter());
        (self.label, self.children.len()) == (other.label, other.children.len())
            && children.all(|(own, other)| own.looks_like(other))
            && schemata(self) == schemata(other)
    }
}

pub fn all<'g>(
    grammar: &'g Grammar,
    label: Name,
    words: &[Name],
) -> Result<Vec<Tree<'g>>, Undecided> {
    let tree = |label, annotation, children: Vec<_>| Tree {
        label,
        is_epsilon: words.is_empty(),
        annotation,
        children: children.into(),
    };
    if words.is_empty() || label == EPSILON {
        let is_epsilon = words.is_empty() && label == EPSILON;
        return Ok(Vec::from_iter(
            is_epsilon.then(|| tree(label, &[], Vec::new())),
        ));
    }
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
    let Some(((category, annotation, times), rest)) = side.split_first() else {
        return Ok(words.is_empty().then(Vec::new).into_iter().collect());
    };
    let (mut found, next) = match times {
        Times::Once => (Vec::new(), rest),
        Times::Optional => (sequences(grammar, rest, words)?, rest),
        Times::Repeated => (sequences(grammar, rest, words)?, side),
    };
    let needs_word = |daughter: &&Daughter| daughter.2 == Times::Once && daughter.0 != EPSILON;
    let shortest = if next.is_empty() { words.len() } else { 0 };
    for length in shortest
        ..=words
            .len()
            .saturating_sub(rest.iter().filter(needs_word).count())
    {
        let firsts = all(grammar, category, &words[..length])?;
        if firsts.is_empty() {
            continue;
        }
        for others in sequences(grammar, next, &words[length..])? {
            for mut first in firsts.iter().cloned() {
                first.annotation = annotation;
                found.push([first].into_iter().chain(others.clone()).collect());
            }
        }
    }
    Ok(found)
}
