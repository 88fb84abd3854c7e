//! A finished model in the form in which the engine gives its readings.

use zweig::{SemanticForm, Structure, Symbol, Value, ValueId};

use super::candidate::Candidate;
use crate::grammar::{Name, Schema};

impl Candidate<'_> {
    pub fn value_id(&self, node: usize) -> ValueId {
        ValueId(self.model.find(node) as u32)
    }

    pub fn structure(&self) -> Structure {
        let mut values = vec![Value::default(); self.model.size()];
        for node in self.model.reachable(self.tree_nodes) {
            let members = self.model.members(node).into_iter();
            values[node].members = members.map(|member| self.value_id(member)).collect();
            values[node].atom = self.model.node(node).atom.map(Symbol::new);
            for (feature, value) in self.model.own_features(node) {
                let mut id = self.value_id(value);
                if let form @ Some(_) = self.semantic_form(value, node) {
                    id = ValueId(values.len() as u32);
                    values.push(Value {
                        form,
                        ..Value::default()
                    });
                }
                values[node].features.push((Symbol::new(feature), id));
            }
        }
        Structure { values }
    }

    /// A form that a set has distributed takes the arguments of the conjunct that holds it.
    fn semantic_form(&self, value: usize, holder: usize) -> Option<SemanticForm> {
        let Schema::Form(form) = self.schemata().nth(self.model.node(value).form?)? else {
            return None;
        };
        let owner = self.model.root(&form.owner);
        let features = (self.model).own_features(if self.model.is_set(owner) {
            holder
        } else {
            owner
        });
        let argument = |name: &Name| features.get(name).map(|&node| self.value_id(node));
        Some(SemanticForm {
            function: Symbol::new(form.name),
            thematic: form.thematic.iter().map(argument).collect(),
            non_thematic: form.non_thematic.iter().map(argument).collect(),
        })
    }
}
