//! One analysis of a sentence, unpacked.

use zweig_unify::{Structure, Symbol, ValueId};

use crate::Probability;

/// A node of a constituent tree.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TreeNode {
    /// The category, or the word itself if [`TreeNode::is_word`].
    pub label: String,
    /// Whether this is a leaf that stands for a word of the sentence.
    pub is_word: bool,
    /// The tokens it covers.
    pub tokens: std::ops::Range<u32>,
    /// Its feature structure, if it has one.
    pub value: Option<ValueId>,
    /// Its daughters, as indices into [`Reading::tree`].
    pub children: Vec<usize>,
}

/// A tree with its feature structures.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// The tree's nodes. The root is first, and a mother comes before her daughters.
    pub tree: Vec<TreeNode>,
    /// The feature structures of all the tree's nodes.
    pub structure: Structure,
    /// The optimality marks that it incurs, sorted.
    pub marks: Vec<Symbol>,
    /// In a `.pcfg` grammar, the product of the probabilities of its productions.
    pub probability: Option<Probability>,
}

impl Reading {
    /// By value, the first token of the nodes that have it. Values without a node come last.
    pub(crate) fn starts(&self) -> Vec<u32> {
        let mut starts = vec![u32::MAX; self.structure.values.len()];
        for node in &self.tree {
            if let Some(value) = node.value {
                starts[value.0 as usize] = starts[value.0 as usize].min(node.tokens.start);
            }
        }
        starts
    }
}
