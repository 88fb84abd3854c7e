//! The plain readings of a packed analysis.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use zweig_lfg::packed::{FormulaId, Listing, NodeId, NodeKind, PackedAnalysis, PackedFact};
use zweig_unify::{Structure, Value, ValueId};

use crate::{Reading, TreeNode, scope};

/// In the order of the listing. Each is built when it is asked for.
pub(super) fn readings<'a>(
    analysis: &'a PackedAnalysis,
    listing: &'a Listing<'_>,
) -> impl Iterator<Item = Reading> {
    listing.truths().flat_map(move |truth| {
        truth.readings.clone().map(move |reading| {
            let unpacker = Unpacker {
                analysis,
                holds: &|context| truth.holds(context, reading),
                values: IndexSet::default(),
            };
            unpacker.reading()
        })
    })
}

struct Unpacker<'a> {
    analysis: &'a PackedAnalysis,
    holds: &'a dyn Fn(FormulaId) -> bool,
    /// The values met so far, each at the number that it has in the reading.
    values: IndexSet<ValueId, FxBuildHasher>,
}

impl<'a> Unpacker<'a> {
    fn reading(mut self) -> Reading {
        let (tree, mut structure) = (self.tree(), Structure::default());
        while let Some(&id) = self.values.get_index(structure.values.len()) {
            structure.values.push(self.value(id));
        }
        let mut marks = Vec::from_iter(self.holding(&self.analysis.marks).copied());
        marks.sort_unstable();
        let mut reading = Reading {
            tree,
            structure,
            marks,
            probability: None,
        };
        scope::relate_members(&mut reading);
        reading
    }

    fn holding<T>(&self, list: &'a [(FormulaId, T)]) -> impl Iterator<Item = &'a T> + use<'a, T> {
        let holds = self.holds;
        list.iter()
            .filter(move |entry| holds(entry.0))
            .map(|entry| &entry.1)
    }

    fn number(&mut self, id: ValueId) -> ValueId {
        ValueId(self.values.insert_full(id).0 as u32)
    }

    fn tree(&mut self) -> Vec<TreeNode> {
        let (analysis, mut tree) = (self.analysis, Vec::<TreeNode>::new());
        let root = self.holding(&analysis.roots).next();
        let mut open: Vec<(NodeId, Option<usize>)> = Vec::from_iter(root.map(|&it| (it, None)));
        while let Some((id, mut mother)) = open.pop() {
            let (node, place) = (&analysis[id], tree.len());
            if node.kind != NodeKind::Partial {
                if let Some(mother) = mother.replace(place) {
                    tree[mother].children.push(place);
                }
                let is_word = node.kind == NodeKind::Word;
                let value = self.holding(&node.phi).next().filter(|_| !is_word);
                tree.push(TreeNode {
                    label: node.label.clone(),
                    is_word,
                    tokens: node.tokens.clone(),
                    value: value.map(|&value| self.number(value)),
                    children: Vec::new(),
                });
            }
            if let Some(subtree) = self.holding(&node.subtrees).next() {
                let parts = subtree.last.into_iter().chain(subtree.before);
                open.extend(parts.map(|part| (part, mother)));
            }
        }
        tree
    }

    fn value(&mut self, id: ValueId) -> Value {
        let mut value = Value::default();
        for fact in self.holding(&self.analysis[id].facts) {
            if matches!(fact, PackedFact::Feature(name, _) if name.is_hidden()) {
                continue;
            }
            match fact.renamed(|part| self.number(part)) {
                PackedFact::Atom(atom) => value.atom = Some(atom),
                PackedFact::Excluded(atom) => value.excluded.push(atom),
                PackedFact::Form(form) => value.form = Some(form),
                PackedFact::Feature(name, part) => value.features.push((name, part)),
                PackedFact::Member(member) => value.members.push(member),
            }
        }
        value.features.sort_unstable();
        value
    }
}
