//! Packs plain readings: each fact is kept once, with the readings that have it.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use zweig_lfg::packed::{
    FormulaId, NodeId, NodeKind, PackedAnalysis, PackedFact, PackedNode, PackedValue, Subtree,
    is_bookkeeping,
};
use zweig_unify::{Budget, LimitHit, Structure, Symbol, Value, ValueId};

use super::numbering::Numbering;
use crate::{Reading, TreeNode};

/// Roughly the bytes of an entry, with what it becomes in the analysis.
const ENTRY_BYTES: usize = 384;
/// The same for one of its readings.
const HOLDER_BYTES: usize = 12;

/// What a node is known by in all readings.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct NodeKey {
    kind: NodeKind,
    /// An index into [`Packer::labels`].
    label: usize,
    start: u32,
    end: u32,
}

/// What a value is known by in all readings.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum ValueKey {
    Root,
    Atom(Symbol),
    OfNode(NodeId),
    /// Its owner, the feature if it has one, and the function of its semantic form.
    Part(ValueId, Option<Symbol>, Option<Symbol>),
}

/// Something that holds in a reading or not.
#[derive(PartialEq, Eq, Hash)]
enum Entry {
    Root(NodeId),
    Node(NodeId),
    Subtree(NodeId, Subtree),
    Phi(NodeId, ValueId),
    Value(ValueId),
    Fact(ValueId, PackedFact),
    Mark(u32),
}

#[derive(Default)]
pub(super) struct Packer {
    labels: IndexSet<String, FxBuildHasher>,
    nodes: Numbering<NodeKey>,
    values: Numbering<ValueKey>,
    marks: Numbering<Symbol>,
    entries: IndexMap<Entry, Vec<u32>, FxBuildHasher>,
    holders: usize,
    readings: u32,
    /// The number that each value of the present reading has got.
    numbers: IndexMap<ValueId, ValueId, FxBuildHasher>,
}

impl Packer {
    pub fn readings(&self) -> u32 {
        self.readings
    }

    pub fn add(&mut self, reading: &Reading, budget: &Budget) -> Result<(), LimitHit> {
        self.nodes.begin_reading();
        self.values.begin_reading();
        self.marks.begin_reading();
        self.numbers.clear();
        let tree = &reading.tree;
        let kind = |node: &TreeNode| {
            if node.is_word {
                NodeKind::Word
            } else {
                NodeKind::Complete
            }
        };
        let ids = Vec::from_iter(tree.iter().map(|it| self.node(kind(it), it, it.tokens.end)));
        ids.first()
            .into_iter()
            .for_each(|&root| self.hold(Entry::Root(root)));
        self.number_values_of_nodes(tree, &ids);
        for (index, _) in tree.iter().enumerate().filter(|(_, node)| !node.is_word) {
            self.add_constituent(index, tree, &ids);
        }
        let mut done = 0;
        while let Some((&id, &number)) = self.numbers.get_index(done) {
            self.add_value(&reading.structure[id], number, &reading.structure);
            done += 1;
        }
        for &mark in &reading.marks {
            let occurrence = self.marks.fresh(mark);
            self.hold(Entry::Mark(occurrence));
        }
        self.readings += 1;
        budget.check(self.bytes())
    }

    /// The analysis, but for its space, in which `name` finds the context of a list of readings.
    pub fn finish(
        self,
        budget: &Budget,
        mut name: impl FnMut(&[u32], &Budget) -> Result<FormulaId, LimitHit>,
    ) -> Result<PackedAnalysis, LimitHit> {
        let (budget, mut analysis) = (budget.holding(self.bytes()), self.without_entries());
        let marks = Vec::from_iter(self.marks.keys());
        for (entry, readings) in self.entries {
            budget.check(0)?;
            let context = name(&readings, &budget)?;
            let (nodes, values) = (&mut analysis.nodes, &mut analysis.values);
            match entry {
                Entry::Root(node) => analysis.roots.push((context, node)),
                Entry::Node(node) => nodes[node.0 as usize].context = context,
                Entry::Subtree(node, it) => nodes[node.0 as usize].subtrees.push((context, it)),
                Entry::Phi(node, value) => nodes[node.0 as usize].phi.push((context, value)),
                Entry::Value(value) => values[value.0 as usize].context = context,
                Entry::Fact(value, fact) => values[value.0 as usize].facts.push((context, fact)),
                Entry::Mark(mark) => analysis.marks.push((context, marks[mark as usize])),
            }
        }
        analysis.sort_facts();
        Ok(analysis)
    }

    fn without_entries(&self) -> PackedAnalysis {
        let node = |it: NodeKey| PackedNode::new(it.kind, &self.labels[it.label], it.start..it.end);
        let value = |key| PackedValue {
            context: FormulaId::ALWAYS,
            facts: match key {
                ValueKey::Atom(atom) => vec![(FormulaId::ALWAYS, PackedFact::Atom(atom))],
                _ => Vec::new(),
            },
        };
        PackedAnalysis {
            readings: self.readings.into(),
            nodes: self.nodes.keys().map(node).collect(),
            values: self.values.keys().map(value).collect(),
            ..PackedAnalysis::default()
        }
    }

    fn bytes(&self) -> usize {
        self.entries.len() * ENTRY_BYTES + self.holders * HOLDER_BYTES
    }

    fn hold(&mut self, entry: Entry) {
        let readings = self.entries.entry(entry).or_default();
        if readings.last() != Some(&self.readings) {
            readings.push(self.readings);
            self.holders += 1;
        }
    }

    fn node(&mut self, kind: NodeKind, node: &TreeNode, end: u32) -> NodeId {
        let known = self.labels.get_index_of(&node.label);
        let label = known.unwrap_or_else(|| self.labels.insert_full(node.label.clone()).0);
        let start = node.tokens.start;
        let id = NodeId(self.nodes.fresh(NodeKey {
            kind,
            label,
            start,
            end,
        }));
        self.hold(Entry::Node(id));
        id
    }

    /// A value is known by its first word, which attachment does not change, or else by its node.
    fn number_values_of_nodes(&mut self, tree: &[TreeNode], ids: &[NodeId]) {
        if let Some(root) = tree.first().and_then(|node| node.value) {
            self.number(root, ValueKey::Root);
        }
        let has_word = |node: &TreeNode| node.children.iter().any(|&child| tree[child].is_word);
        let mut nodes = Vec::from_iter(tree.iter().zip(ids));
        nodes.sort_by_cached_key(|(node, _)| (!has_word(node), node.tokens.start));
        for (node, &id) in nodes {
            if let Some(value) = node.value {
                self.number(value, ValueKey::OfNode(id));
            }
        }
    }

    fn number(&mut self, id: ValueId, key: ValueKey) -> ValueId {
        *(self.numbers.entry(id)).or_insert_with(|| ValueId(self.values.fresh(key)))
    }

    fn add_constituent(&mut self, index: usize, tree: &[TreeNode], ids: &[NodeId]) {
        let (node, mut before) = (&tree[index], None);
        let mut sharers = vec![ids[index]];
        for (count, &child) in (1..).zip(&node.children) {
            let part = match count == node.children.len() {
                true => ids[index],
                false => self.node(NodeKind::Partial, node, tree[child].tokens.end),
            };
            let last = Some(ids[child]);
            self.hold(Entry::Subtree(part, Subtree { before, last }));
            sharers.push(part);
            sharers.extend(last.filter(|_| tree[child].is_word));
            before = Some(part);
        }
        if node.children.is_empty() {
            self.hold(Entry::Subtree(ids[index], Subtree::default()));
        }
        if let Some(value) = node.value.map(|value| self.numbers[&value]) {
            sharers
                .into_iter()
                .for_each(|id| self.hold(Entry::Phi(id, value)));
        }
    }

    fn add_value(&mut self, value: &Value, number: ValueId, structure: &Structure) {
        let mut part = |feature, id: ValueId| match plain_atom(&structure[id]) {
            Some(atom) if !self.numbers.contains_key(&id) => {
                ValueId(self.values.shared(ValueKey::Atom(atom)))
            }
            _ => {
                let function = structure[id].form.as_ref().map(|form| form.function);
                self.number(id, ValueKey::Part(number, feature, function))
            }
        };
        let mut facts = Vec::from_iter(value.atom.map(PackedFact::Atom));
        facts.extend(value.excluded.iter().copied().map(PackedFact::Excluded));
        facts
            .extend(shown(value).map(|(name, id)| PackedFact::Feature(name, part(Some(name), id))));
        facts.extend(
            value
                .members
                .iter()
                .map(|&id| PackedFact::Member(part(None, id))),
        );
        let form = value.form.clone().map(PackedFact::Form);
        facts.extend(form.map(|form| form.renamed(|id| part(None, id))));
        self.hold(Entry::Value(number));
        facts
            .into_iter()
            .for_each(|fact| self.hold(Entry::Fact(number, fact)));
    }
}

fn shown(value: &Value) -> impl Iterator<Item = (Symbol, ValueId)> {
    let features = value.features.iter().copied();
    features.filter(|(name, _)| !is_bookkeeping(*name, value.form.is_some()))
}

/// The value's atom, if that is all there is to it. Such a value needs no identity.
fn plain_atom(value: &Value) -> Option<Symbol> {
    let is_plain = value.form.is_none() && value.members.is_empty() && value.excluded.is_empty();
    value
        .atom
        .filter(|_| is_plain && shown(value).next().is_none())
}
