//! Reads a graph without choices as plain [`Value`]s.

use indexmap::IndexSet;

use super::{Fact, Graph, NodeId, Theory, kind};
use crate::{Context, LimitHit, Structure, Symbol, Value, ValueId};

impl<T: Theory> Graph<T> {
    /// All that lies below `root`, which becomes `ValueId(0)`.
    pub(crate) fn extract(&mut self, root: NodeId) -> Result<Structure, LimitHit> {
        let mut numbered = IndexSet::from([self.representative(root)]);
        let mut values = Vec::new();
        while let Some(&node) = numbered.get_index(values.len()) {
            let mut value = self.simple_value(node);
            let mut number = |own: NodeId| ValueId(numbered.insert_full(own).0 as u32);
            let features = self.defined_features(node).into_iter();
            value.features = features.map(|(name, own)| (name, number(own))).collect();
            value.distinct = Vec::from_iter(self.others(node).into_iter().map(number));
            values.push(value);
            self.contexts.spend(2 * size_of::<Value>());
            self.contexts.status()?;
        }
        Ok(Structure { values })
    }

    /// One node for all that are equal. An equality that a named type held in some readings is not
    /// merged when one of them is picked.
    pub fn representative(&mut self, node: NodeId) -> NodeId {
        let equals = self.equals(node, Context::ALWAYS).into_iter();
        equals.map(|own| own.0).min().unwrap_or(node)
    }

    /// The node's atom or sort, and those that it must not be where that is still open.
    pub fn simple_value(&mut self, node: NodeId) -> Value {
        let entries = self.entries_of(node, kind::VALUE | kind::EXCLUDES | kind::COMPLEX);
        let facts = || entries.iter().map(|entry| entry.fact);
        let sorts = self.theory.sorts();
        let names = facts().filter_map(|fact| match fact {
            Fact::Value(name) => Some(name),
            _ => None,
        });
        let atom = names.reduce(|left, right| sorts.meet(left, right).unwrap_or(left));
        let is_complex = facts().any(|fact| fact == Fact::Complex);
        let is_open = |name: Symbol| {
            let meet = atom.map_or(Some(name), |atom| sorts.meet(atom, name));
            meet.is_some_and(|meet| !(sorts.is_atom(meet) && is_complex))
        };
        let excluded = facts().filter_map(|fact| match fact {
            Fact::Excludes(name) if is_open(name) => Some(name),
            _ => None,
        });
        let mut excluded: Vec<_> = excluded.collect();
        excluded.sort_unstable();
        Value {
            atom,
            excluded,
            ..Value::default()
        }
    }

    /// The features that exist and are not hidden, by name, each with its representative.
    pub fn defined_features(&mut self, node: NodeId) -> Vec<(Symbol, NodeId)> {
        let mut features = Vec::new();
        for entry in self.entries_of(node, kind::FEATURE) {
            if let Fact::Feature(name, value) = entry.fact
                && !name.is_hidden()
                && self.may_have(value, kind::DEFINED)
            {
                features.push((name, self.representative(value)));
            }
        }
        features.sort_unstable();
        features.dedup();
        features
    }

    /// The representatives of the nodes that it must differ from.
    fn others(&mut self, node: NodeId) -> Vec<NodeId> {
        let entries = self.entries_of(node, kind::DISTINCT).into_iter();
        let others = entries.filter_map(|entry| entry.fact.target());
        let mut others: Vec<_> = others.map(|own| self.representative(own)).collect();
        others.sort_unstable();
        others.dedup();
        others
    }
}
