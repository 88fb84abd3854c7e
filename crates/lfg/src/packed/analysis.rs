//! The trees and f-structures of many readings over one choice space.

use std::ops::Range;

use num_bigint::BigUint;
use zweig_unify::{Symbol, ValueId};

use super::{ChoiceSpace, FormulaId, PackedFact};

/// An index into [`PackedAnalysis::nodes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub u32);

/// What a node of a packed c-structure stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NodeKind {
    /// A constituent.
    Complete,
    /// The first daughters of a constituent.
    Partial,
    /// A word of the sentence.
    Word,
}

/// A node's daughters, in XLE's binary form. With neither field, it has none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Subtree {
    /// The partial node of the daughters before the last.
    pub before: Option<NodeId>,
    /// The last daughter.
    pub last: Option<NodeId>,
}

impl Subtree {
    /// Its nodes, from left to right.
    pub fn parts(self) -> impl Iterator<Item = NodeId> {
        self.before.into_iter().chain(self.last)
    }
}

/// A node of a packed c-structure.
#[derive(Clone, Debug)]
pub struct PackedNode {
    /// What it stands for.
    pub kind: NodeKind,
    /// The category, or the word.
    pub label: String,
    /// The tokens that it covers.
    pub tokens: Range<u32>,
    /// Those tokens as they are written, for a word that may be a stem, a tag or another spelling.
    pub surface: Option<String>,
    /// The readings whose tree has it.
    pub context: FormulaId,
    /// Its daughters, in disjoint contexts.
    pub subtrees: Vec<(FormulaId, Subtree)>,
    /// Its f-structure, in disjoint contexts. A word or partial node has that of its mother.
    pub phi: Vec<(FormulaId, ValueId)>,
}

impl PackedNode {
    /// A node that is in no reading yet.
    pub fn new(kind: NodeKind, label: &str, tokens: Range<u32>) -> Self {
        Self {
            kind,
            label: label.into(),
            tokens,
            surface: None,
            context: FormulaId::NEVER,
            subtrees: Vec::new(),
            phi: Vec::new(),
        }
    }
}

/// A node of a packed f-structure.
#[derive(Clone, Debug)]
pub struct PackedValue {
    /// Holds in each reading that has the value, and perhaps in others.
    pub context: FormulaId,
    /// What the readings say of it.
    pub facts: Vec<(FormulaId, PackedFact)>,
}

impl PackedValue {
    /// Whether a fact in `context` plainly holds wherever the value is.
    pub fn is_covered_by(&self, context: FormulaId) -> bool {
        context == self.context || context == FormulaId::ALWAYS
    }

    /// Its atom or semantic form, if that is all there is to say of it in any reading.
    pub fn constant(&self) -> Option<&PackedFact> {
        match &self.facts[..] {
            [(context, fact @ (PackedFact::Atom(_) | PackedFact::Form(_)))] => {
                self.is_covered_by(*context).then_some(fact)
            }
            _ => None,
        }
    }
}

/// What the packed formats write.
#[derive(Clone, Debug, Default)]
pub struct PackedAnalysis {
    /// The number of ways through the choices.
    pub readings: BigUint,
    /// The choices and contexts.
    pub space: ChoiceSpace,
    /// By [`ValueId`]. The first is the root's, if the trees have f-structures.
    pub values: Vec<PackedValue>,
    /// Each occurrence of an optimality mark.
    pub marks: Vec<(FormulaId, Symbol)>,
    /// The nodes of all trees.
    pub nodes: Vec<PackedNode>,
    /// The root of the tree, in disjoint contexts.
    pub roots: Vec<(FormulaId, NodeId)>,
}

impl PackedAnalysis {
    /// Roughly the bytes that it holds.
    pub fn bytes(&self) -> usize {
        let values = self.values.iter().map(|it| size_of_val(&it.facts[..]));
        let nodes = (self.nodes.iter())
            .map(|it| size_of_val(&it.subtrees[..]) + size_of_val(&it.phi[..]) + it.label.len());
        let lists = size_of_val(&self.values[..]) + size_of_val(&self.nodes[..]);
        self.space.bytes() + 2 * (lists + values.chain(nodes).sum::<usize>())
    }

    /// Puts each value's features in the order of their names, and its elements in that of their
    /// words.
    pub fn sort_facts(&mut self) {
        let mut starts = vec![u32::MAX; self.values.len()];
        for node in &self.nodes {
            for &(_, ValueId(value)) in &node.phi {
                starts[value as usize] = starts[value as usize].min(node.tokens.start);
            }
        }
        for value in &mut self.values {
            value.facts.sort_by_key(|(_, fact)| match *fact {
                PackedFact::Atom(_) | PackedFact::Form(_) => (0, None, 0),
                PackedFact::Excluded(name) => (1, Some(name), 0),
                PackedFact::Feature(name, _) => (2, Some(name), 0),
                PackedFact::Member(member) => (3, None, starts[member.0 as usize]),
            });
        }
    }
}

impl std::ops::Index<NodeId> for PackedAnalysis {
    type Output = PackedNode;

    fn index(&self, id: NodeId) -> &PackedNode {
        &self.nodes[id.0 as usize]
    }
}

impl std::ops::Index<ValueId> for PackedAnalysis {
    type Output = PackedValue;

    fn index(&self, id: ValueId) -> &PackedValue {
        &self.values[id.0 as usize]
    }
}

/// Whether no output shows the feature: it is hidden, or it repeats its value's semantic form.
pub fn is_bookkeeping(feature: Symbol, has_form: bool) -> bool {
    let stem = || (feature.as_str()).trim_end_matches(|letter: char| letter.is_ascii_digit());
    feature.is_hidden() || has_form && matches!(stem(), "FN" | "ARG" | "NOTARG")
}
