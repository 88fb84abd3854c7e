//! The nodes inside a word: its stems and tags, and what the sublexical rules make of them.

use zweig_lexicon::Lattice;

use crate::{Reading, TreeNode};

/// Puts the word in place of the daughters of each node that is made of one token's morphemes.
/// The nodes still have the lattice's positions for their tokens.
pub(crate) fn hide(reading: &mut Reading, lattice: &Lattice) {
    let tokens = analysed_tokens(&reading.tree, lattice);
    if tokens.iter().all(Option::is_none) {
        return;
    }
    let (full, mut open) = (std::mem::take(&mut reading.tree), vec![(0, None)]);
    let mut add = |node: TreeNode, mother: Option<usize>| {
        let place = reading.tree.len();
        mother
            .into_iter()
            .for_each(|own| reading.tree[own].children.push(place));
        reading.tree.push(TreeNode {
            children: Vec::new(),
            ..node
        });
        Some(place)
    };
    while let Some((index, mother)) = open.pop() {
        let node = &full[index];
        let place = add(node.clone(), mother);
        match tokens[index].and_then(|token| word_below(&full, index, token, lattice)) {
            Some(label) => {
                _ = add(
                    TreeNode {
                        label,
                        is_word: true,
                        value: None,
                        ..node.clone()
                    },
                    place,
                )
            }
            None => open.extend(node.children.iter().rev().map(|&child| (child, place))),
        }
    }
}

/// By node, the token of whose analysis it covers a part, and nothing else.
fn analysed_tokens<'a>(tree: &[TreeNode], lattice: &'a Lattice) -> Vec<Option<&'a str>> {
    let mut tokens = vec![None; tree.len()];
    for (index, node) in tree.iter().enumerate().rev() {
        tokens[index] = match node.children.split_first() {
            None => {
                let mut words = lattice.words_from(node.tokens.start);
                words.find_map(|word| {
                    let is_it = word.end == node.tokens.end && *word.text == node.label;
                    word.analysed.as_deref().filter(|_| is_it)
                })
            }
            Some((&first, later)) => {
                let is_inside = |&child: &usize| lattice.is_sublexical(tree[child].tokens.start);
                let goes_on = later
                    .iter()
                    .all(|child| is_inside(child) && tokens[*child].is_some());
                tokens[first].filter(|_| goes_on)
            }
        };
    }
    tokens
}

/// What stands for the node's daughters, if they are hidden. A part of a token, such as a clitic,
/// goes by its morphemes.
fn word_below(tree: &[TreeNode], index: usize, token: &str, lattice: &Lattice) -> Option<String> {
    let node = &tree[index];
    let is_morpheme = |&child: &usize| {
        tree[child]
            .children
            .first()
            .is_some_and(|&own| tree[own].is_word)
    };
    let joins_morphemes = node.children.iter().any(is_morpheme);
    if !lattice.is_sublexical(node.tokens.start) && !lattice.is_sublexical(node.tokens.end) {
        return (joins_morphemes || node.children.len() > 1).then(|| token.to_owned());
    }
    let below = tree[index..]
        .iter()
        .take_while(|own| own.tokens.end <= node.tokens.end);
    joins_morphemes.then(|| {
        below
            .filter(|own| own.is_word)
            .map(|own| own.label.as_str())
            .collect()
    })
}
