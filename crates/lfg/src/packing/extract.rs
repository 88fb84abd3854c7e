//! Reads a graph without choices as an f-structure.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use zweig_unify::{LimitHit, NodeId, SemanticForm, Structure, Symbol, Value, ValueId};

use crate::fact::{FUNCTION, Fact, NULL, PRED, argument_feature, is_form_feature, kind};
use crate::theory::Graph;

struct Extraction<'a> {
    graph: &'a mut Graph,
    /// A semantic form that a set has distributed stands once for each element, which is given.
    numbered: IndexSet<(NodeId, Option<NodeId>)>,
    /// The sets that each conjunct is in.
    sets: FxHashMap<NodeId, Vec<NodeId>>,
}

/// All that lies below `roots`, and the value of each root. The first is `ValueId(0)`.
pub(super) fn extract(
    graph: &mut Graph,
    roots: &[NodeId],
) -> Result<(Structure, Vec<ValueId>), LimitHit> {
    let mut extraction = Extraction {
        sets: sets_of_conjuncts(graph),
        graph,
        numbered: IndexSet::new(),
    };
    let (mut values, mut ids) = (Vec::new(), Vec::new());
    for &root in roots {
        ids.push(extraction.number(root));
        while let Some(&(node, element)) = extraction.numbered.get_index(values.len()) {
            values.push(extraction.value(node, element));
            extraction.graph.contexts.spend(2 * size_of::<Value>());
            extraction.graph.contexts.status()?;
        }
    }
    Ok((Structure { values }, ids))
}

fn sets_of_conjuncts(graph: &mut Graph) -> FxHashMap<NodeId, Vec<NodeId>> {
    let (mut sets, mut next) = (FxHashMap::<_, Vec<_>>::default(), 0);
    while let Some(set) = graph.own_node_with(kind::CONJUNCT, &mut next) {
        for entry in graph.entries_of(set, kind::CONJUNCT) {
            let conjunct = graph.representative(entry.fact.target().unwrap_or(set));
            sets.entry(conjunct).or_default().push(set);
        }
    }
    sets
}

impl Extraction<'_> {
    fn number(&mut self, node: NodeId) -> ValueId {
        let node = self.graph.representative(node);
        ValueId(self.numbered.insert_full((node, None)).0 as u32)
    }

    fn number_form(&mut self, form: NodeId, owner: NodeId) -> ValueId {
        let parts = self.graph.entries_of(form, kind::FEATURE).into_iter();
        let mut parts = parts.filter_map(|entry| entry.fact.target());
        let is_own =
            parts.any(|part| self.counterpart(part, owner) != self.graph.representative(part));
        ValueId(self.numbered.insert_full((form, is_own.then_some(owner))).0 as u32)
    }

    /// What `element` has where a set around it has `node`, or else `node`.
    fn counterpart(&mut self, node: NodeId, element: NodeId) -> NodeId {
        let node = self.graph.representative(node);
        for set in self.sets.get(&element).cloned().unwrap_or_default() {
            for entry in self.graph.entries_of(set, kind::FEATURE) {
                if let Fact::Feature(name, value) = entry.fact
                    && self.graph.theory.distributes(name)
                    && self.graph.representative(value) == node
                    && let Some(copy) = self.feature(element, name)
                {
                    return self.graph.representative(copy);
                }
            }
        }
        node
    }

    fn feature(&mut self, node: NodeId, feature: Symbol) -> Option<NodeId> {
        self.graph.values_of(node, feature).first().map(|own| own.0)
    }

    fn value(&mut self, node: NodeId, element: Option<NodeId>) -> Value {
        let mut value = self.graph.simple_value(node);
        if self.graph.may_have(node, kind::FORM) {
            value.form = self.form(node, element);
        }
        for entry in self.graph.entries_of(node, kind::MEMBER) {
            let member = self.number(entry.fact.target().unwrap_or(node));
            if !value.members.contains(&member) {
                value.members.push(member);
            }
        }
        let is_set = self.graph.may_have(node, kind::SET);
        for (name, target) in self.graph.defined_features(node) {
            let is_elsewhere = (is_set && self.graph.theory.distributes(name))
                || (value.form.is_some() && is_form_feature(name));
            match name == *PRED {
                _ if is_elsewhere => {}
                true => value.features.push((name, self.number_form(target, node))),
                false => value.features.push((name, self.number(target))),
            }
        }
        value
    }

    fn form(&mut self, form: NodeId, element: Option<NodeId>) -> Option<SemanticForm> {
        let name = self.feature(form, *FUNCTION)?;
        Some(SemanticForm {
            function: self.graph.simple_value(name).atom?,
            thematic: self.arguments(form, true, element),
            non_thematic: self.arguments(form, false, element),
        })
    }

    fn arguments(
        &mut self,
        form: NodeId,
        thematic: bool,
        element: Option<NodeId>,
    ) -> Vec<Option<ValueId>> {
        let mut arguments = Vec::new();
        while let Some(node) = self.feature(form, argument_feature(thematic, arguments.len() + 1)) {
            let node = element.map_or(node, |element| self.counterpart(node, element));
            let is_null = !self.graph.where_has(node, Fact::Value(*NULL)).is_never();
            arguments.push((!is_null).then(|| self.number(node)));
        }
        arguments
    }
}
