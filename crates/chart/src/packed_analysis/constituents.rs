//! The packed c-structure of a forest, without the categories that trees leave out.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use zweig_lfg::packed::{
    ChoiceSpace, FormulaId, NodeId, NodeKind, PackedAnalysis, PackedNode, PackedStructure,
    PackedValue, Subtree,
};
use zweig_unify::{Budget, LimitHit};

use crate::{Alternative, Edge, EdgeId, Label, Parse};

/// Roughly the bytes of a node or of one of its subtrees, with the room that their lists have spare.
const NODE_BYTES: usize = 256;
const SUBTREE_BYTES: usize = 48;

/// Joins the f-structure with the trees. The nodes come parts first.
pub(super) fn join(
    structure: PackedStructure,
    parse: &Parse,
    budget: &Budget,
) -> Result<PackedAnalysis, LimitHit> {
    let budget = budget.holding(structure.bytes() - structure.space.bytes());
    let mut builder = Builder {
        parse,
        alternatives: &structure.alternatives,
        space: structure.space,
        nodes: Vec::new(),
        of_edge: Vec::new(),
        of_word: FxHashMap::default(),
    };
    let (mut phi, mut subtrees) = (structure.edges.into_iter(), 0);
    for edge in &parse.forest().edges {
        let mut node = builder.node(edge);
        node.phi.extend(
            phi.next()
                .filter(|_| node.kind == NodeKind::Complete)
                .into_iter()
                .flatten(),
        );
        subtrees += node.subtrees.len();
        builder.of_edge.push(NodeId(builder.nodes.len() as u32));
        builder.nodes.push(node);
        let lists = builder.nodes.len() * NODE_BYTES + subtrees * SUBTREE_BYTES;
        budget.check(builder.space.bytes() + lists)?;
    }
    let values = structure.values.into_iter().map(|facts| PackedValue {
        context: FormulaId::ALWAYS,
        facts,
    });
    Ok(PackedAnalysis {
        readings: parse.count().optimal,
        roots: builder.roots(),
        space: builder.space,
        values: values.collect(),
        marks: structure.marks,
        nodes: builder.nodes,
    })
}

/// The alternatives of the edge that some reading may use.
fn used<'a>(
    edge: &Edge,
    contexts: &'a [FormulaId],
    parse: &'a Parse,
) -> impl Iterator<Item = (FormulaId, Alternative)> + use<'a> {
    let indices = edge.alternatives.clone().map(|index| index as usize);
    let alternatives = indices.map(|index| (contexts[index], parse.forest().alternatives[index]));
    alternatives.filter(|alternative| alternative.0 != FormulaId::NEVER)
}

fn is_left_out(edge: &Edge, parse: &Parse) -> bool {
    let category = &parse.grammar.categories[edge.label.category(&parse.grammar).0 as usize];
    category.is_epsilon || category.name.is_hidden()
}

struct Builder<'a> {
    parse: &'a Parse,
    alternatives: &'a [FormulaId],
    space: ChoiceSpace,
    nodes: Vec<PackedNode>,
    of_edge: Vec<NodeId>,
    of_word: FxHashMap<(&'a str, u32, u32), NodeId>,
}

impl Builder<'_> {
    fn node(&mut self, edge: &Edge) -> PackedNode {
        // Alternatives that differ only in their schemata are one subtree.
        let mut subtrees = BTreeMap::<Subtree, Vec<FormulaId>>::new();
        for (context, alternative) in used(edge, self.alternatives, self.parse) {
            for (inner, subtree) in self.subtrees(alternative) {
                let both = self.space.all([context, inner]);
                if both != FormulaId::NEVER {
                    subtrees.entry(subtree).or_default().push(both);
                }
            }
        }
        let kind = match edge.label {
            Label::Complete(_) => NodeKind::Complete,
            Label::Partial(_) => NodeKind::Partial,
        };
        let grammar = &self.parse.grammar;
        let name = grammar.categories[edge.label.category(grammar).0 as usize].name;
        let subtrees = subtrees.into_iter();
        PackedNode {
            subtrees: subtrees
                .map(|(it, contexts)| (self.space.any(contexts), it))
                .collect(),
            ..PackedNode::new(kind, name.as_str(), edge.start..edge.end)
        }
    }

    /// What the alternative amounts to, given that a reading uses it.
    fn subtrees(&mut self, alternative: Alternative) -> Vec<(FormulaId, Subtree)> {
        let only = |last| vec![(FormulaId::ALWAYS, Subtree { before: None, last })];
        let (before, daughter) = match alternative {
            Alternative::Empty => return only(None),
            Alternative::Word(word) => return only(Some(self.word(word))),
            Alternative::Rule(partial) => return self.of(partial),
            Alternative::Daughter {
                before, daughter, ..
            } => (before, daughter),
        };
        let daughters =
            match is_left_out(&self.parse.forest().edges[daughter.0 as usize], self.parse) {
                true => self.of(daughter),
                false => only(Some(self.of_edge[daughter.0 as usize])),
            };
        let mut subtrees = Vec::new();
        for (context, Subtree { last, .. }) in daughters {
            let joined = match (before, last) {
                (None, _) => only(last),
                (Some(before), None) => self.of(before),
                (Some(before), Some(last)) => self.after(before, last),
            };
            let joined = joined.into_iter();
            subtrees.extend(joined.map(|(inner, it)| (self.space.all([context, inner]), it)));
        }
        subtrees
    }

    /// The subtrees of an edge, given that a reading uses it.
    fn of(&self, edge: EdgeId) -> Vec<(FormulaId, Subtree)> {
        match self.nodes[self.of_edge[edge.0 as usize].0 as usize].subtrees[..] {
            [(_, only)] => vec![(FormulaId::ALWAYS, only)],
            ref several => several.to_vec(),
        }
    }

    /// A daughter after a partial edge, which has no node where all its daughters are left out.
    fn after(&mut self, before: EdgeId, last: NodeId) -> Vec<(FormulaId, Subtree)> {
        let node = self.of_edge[before.0 as usize];
        // The subtree without daughters sorts first.
        let (bare, has_daughters) = match self.nodes[node.0 as usize].subtrees[..] {
            [] => (FormulaId::NEVER, FormulaId::NEVER),
            [(_, Subtree { last: None, .. })] => (FormulaId::ALWAYS, FormulaId::NEVER),
            [(bare, Subtree { last: None, .. }), ..] => (bare, self.space.not(bare)),
            _ => (FormulaId::NEVER, FormulaId::ALWAYS),
        };
        let last = Some(last);
        let subtrees = [(bare, None), (has_daughters, Some(node))];
        subtrees
            .map(|(context, before)| (context, Subtree { before, last }))
            .into()
    }

    fn word(&mut self, index: u32) -> NodeId {
        let word = &self.parse.lattice().words[index as usize];
        *self
            .of_word
            .entry((&word.text, word.start, word.end))
            .or_insert_with(|| {
                self.nodes.push(PackedNode::new(
                    NodeKind::Word,
                    &word.text,
                    word.start..word.end,
                ));
                NodeId(self.nodes.len() as u32 - 1)
            })
    }

    fn roots(&mut self) -> Vec<(FormulaId, NodeId)> {
        let mut roots = Vec::new();
        for root in &self.parse.forest().roots {
            let node = self.of_edge[root.0 as usize];
            let subtrees = &self.nodes[node.0 as usize].subtrees;
            roots.push((self.space.any(subtrees.iter().map(|it| it.0)), node));
        }
        roots.retain(|root| root.0 != FormulaId::NEVER);
        if let [only] = &mut roots[..] {
            only.0 = FormulaId::ALWAYS;
        }
        roots
    }
}
