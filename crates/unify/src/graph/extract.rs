//! Reads a graph without choices as a plain [`Structure`].

use indexmap::IndexSet;

use super::fact::{FUNCTION, NULL, PRED, argument_feature, is_form_feature};
use super::{Fact, Graph, NodeId};
use crate::budget::LimitHit;
use crate::context::Context;
use crate::{SemanticForm, Structure, Symbol, Value, ValueId};

struct Extraction<'g, 'a> {
    graph: &'g mut Graph<'a>,
    /// A semantic form that a set has distributed stands once for each element, which is given.
    numbered: IndexSet<(NodeId, Option<NodeId>)>,
}

impl Graph<'_> {
    /// All that lies below `roots`, and the value of each root. The first is `ValueId(0)`.
    pub fn extract(&mut self, roots: &[NodeId]) -> Result<(Structure, Vec<ValueId>), LimitHit> {
        let mut extraction = Extraction {
            graph: self,
            numbered: IndexSet::new(),
        };
        let (mut values, mut ids) = (Vec::new(), Vec::new());
        for &root in roots {
            ids.push(extraction.number(root));
            while let Some(&(node, element)) = extraction.numbered.get_index(values.len()) {
                values.push(extraction.value(node, element));
                extraction.graph.contexts.spend(size_of::<Value>());
                extraction.graph.contexts.status()?;
            }
        }
        Ok((Structure { values }, ids))
    }
}

impl Extraction<'_, '_> {
    fn facts(&mut self, node: NodeId) -> Vec<Fact> {
        let entries = self.graph.entries(node);
        entries.into_iter().map(|entry| entry.fact).collect()
    }

    fn number(&mut self, node: NodeId) -> ValueId {
        let node = self.representative(node);
        ValueId(self.numbered.insert_full((node, None)).0 as u32)
    }

    fn number_form(&mut self, form: NodeId, owner: NodeId) -> ValueId {
        let form = self.representative(form);
        let mut parts = self.facts(form).into_iter().filter_map(Fact::target);
        let is_own = parts.any(|part| self.counterpart(part, owner) != self.representative(part));
        ValueId(self.numbered.insert_full((form, is_own.then_some(owner))).0 as u32)
    }

    /// What `element` has where a set around it has `node`, or else `node`.
    fn counterpart(&mut self, node: NodeId, element: NodeId) -> NodeId {
        let (node, own) = (self.representative(node), self.facts(element));
        for &fact in &own {
            let Fact::Within(set) = fact else { continue };
            for fact in self.facts(set) {
                if let Fact::Feature(name, value) = fact
                    && self.graph.distributes(name)
                    && self.representative(value) == node
                    && let Some(copy) = feature_of(&own, name)
                {
                    return self.representative(copy);
                }
            }
        }
        node
    }

    fn representative(&mut self, node: NodeId) -> NodeId {
        // An equality that a type held in some readings is not merged when one is picked.
        let mut first = self.graph.find(node);
        for fact in self.facts(node) {
            if let Fact::Equal(other) = fact {
                first = first.min(self.graph.find(other));
            }
        }
        first
    }

    fn atom(&self, facts: &[Fact]) -> Option<Symbol> {
        let names = facts.iter().filter_map(|fact| match fact {
            Fact::Value(name) => Some(*name),
            _ => None,
        });
        names.reduce(|left, right| self.graph.signature.sorts.meet(left, right).unwrap_or(left))
    }

    fn value(&mut self, node: NodeId, element: Option<NodeId>) -> Value {
        let mut facts = self.facts(node);
        let mut value = Value {
            atom: self.atom(&facts),
            ..Value::default()
        };
        if facts.contains(&Fact::Form) {
            value.form = self.form(&facts, element);
        }
        // Elements keep the order in which they came.
        facts.sort_by_key(|&fact| (!matches!(fact, Fact::Member(_))).then_some(fact));
        let is_set = facts.contains(&Fact::Set);
        for &fact in &facts {
            match fact {
                Fact::Feature(name, _) if name.is_hidden() => {}
                Fact::Feature(name, _) if is_set && self.graph.distributes(name) => {}
                Fact::Feature(name, _) if value.form.is_some() && is_form_feature(name) => {}
                Fact::Feature(name, target) if self.is_defined(target) => {
                    let id = match name == *PRED {
                        true => self.number_form(target, node),
                        false => self.number(target),
                    };
                    push_new(&mut value.features, (name, id));
                }
                Fact::Member(element) => push_new(&mut value.members, self.number(element)),
                Fact::Excludes(name) if self.is_open(&facts, value.atom, name) => {
                    value.excluded.push(name);
                }
                Fact::Distinct(other) => push_new(&mut value.distinct, self.number(other)),
                _ => {}
            }
        }
        value
    }

    fn is_defined(&mut self, node: NodeId) -> bool {
        self.graph.where_has(node, Fact::Defined) == Context::ALWAYS
    }

    /// Whether a node with these facts could still become `name`.
    fn is_open(&self, facts: &[Fact], atom: Option<Symbol>, name: Symbol) -> bool {
        let sorts = &self.graph.signature.sorts;
        let meet = atom.map_or(Some(name), |atom| sorts.meet(atom, name));
        meet.is_some_and(|meet| !(sorts.is_atom(meet) && facts.contains(&Fact::Complex)))
    }

    fn form(&mut self, facts: &[Fact], element: Option<NodeId>) -> Option<SemanticForm> {
        let name = self.facts(feature_of(facts, *FUNCTION)?);
        Some(SemanticForm {
            function: self.atom(&name)?,
            thematic: self.arguments(facts, true, element),
            non_thematic: self.arguments(facts, false, element),
        })
    }

    fn arguments(
        &mut self,
        facts: &[Fact],
        thematic: bool,
        element: Option<NodeId>,
    ) -> Vec<Option<ValueId>> {
        let slots =
            (1..).map_while(|position| feature_of(facts, argument_feature(thematic, position)));
        let arguments = slots.map(|node| {
            let node = element.map_or(node, |element| self.counterpart(node, element));
            let is_null = self.facts(node).contains(&Fact::Value(*NULL));
            (!is_null).then(|| self.number(node))
        });
        arguments.collect()
    }
}

fn feature_of(facts: &[Fact], feature: Symbol) -> Option<NodeId> {
    facts.iter().find_map(|fact| match fact {
        Fact::Feature(name, value) if *name == feature => Some(*value),
        _ => None,
    })
}

fn push_new<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}
