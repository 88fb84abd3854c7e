//! One form for structures that say the same, whichever solver made them.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;
use zweig_unify::{Structure, Symbol, ValueId};

use crate::oracle::HIERARCHY;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Node {
    sort: Option<Symbol>,
    features: BTreeMap<Symbol, usize>,
    excluded: BTreeSet<Symbol>,
    distinct: BTreeSet<usize>,
}

impl Node {
    fn atom(&self) -> Option<Symbol> {
        self.sort.filter(|&sort| HIERARCHY.is_atom(sort))
    }

    fn may_be(&self, sort: Symbol) -> bool {
        let meet = HIERARCHY.meet(self.sort.unwrap_or(sort), sort);
        meet.is_some_and(|meet| self.features.is_empty() || !HIERARCHY.is_atom(meet))
    }
}

/// Numbered breadth first, with one node for each atom, and no negation that is already settled.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Model(Vec<Node>);

impl Model {
    pub fn of(structure: &Structure) -> Self {
        let identity = |id: ValueId| {
            let atom = structure[id].atom.filter(|&sort| HIERARCHY.is_atom(sort));
            atom.ok_or(id)
        };
        let mut order = IndexSet::from([identity(ValueId(0))]);
        let mut nodes = Vec::new();
        while let Some(&next) = order.get_index(nodes.len()) {
            let mut node = Node {
                sort: next.map_or_else(|id| structure[id].atom, Some),
                ..Node::default()
            };
            for &(name, value) in next.err().iter().flat_map(|&id| &structure[id].features) {
                node.features
                    .insert(name, order.insert_full(identity(value)).0);
            }
            nodes.push(node);
        }
        let mut model = Self(nodes);
        for (id, value) in (0..).map(ValueId).zip(&structure.values) {
            let Some(number) = order.get_index_of(&identity(id)) else {
                continue;
            };
            for &sort in &value.excluded {
                model.exclude(number, sort);
            }
            for other in value
                .distinct
                .iter()
                .filter_map(|&id| order.get_index_of(&identity(id)))
            {
                model.separate(number, other);
                model.separate(other, number);
            }
        }
        model
    }

    fn exclude(&mut self, number: usize, sort: Symbol) {
        let node = &mut self.0[number];
        let is_implied = node
            .excluded
            .iter()
            .any(|&known| HIERARCHY.subsumes(known, sort));
        if node.may_be(sort) && !is_implied {
            node.excluded
                .retain(|&known| !HIERARCHY.subsumes(sort, known));
            node.excluded.insert(sort);
        }
    }

    fn separate(&mut self, number: usize, other: usize) {
        match (self.0[number].atom(), self.0[other].atom()) {
            (_, Some(atom)) => self.exclude(number, atom),
            (None, None) => drop(self.0[number].distinct.insert(other)),
            _ => {}
        }
    }

    /// Whether `other` has all of its paths, atoms and shared nodes. Negations are left aside.
    fn subsumes(&self, other: &Self) -> bool {
        let mut images = BTreeMap::from([(0, 0)]);
        self.0.iter().enumerate().all(|(number, node)| {
            let image = &other.0[images[&number]];
            (node.sort.is_none() || node.sort == image.sort)
                && node.features.iter().all(|(name, &value)| {
                    let target = image.features.get(name);
                    target.is_some_and(|&target| *images.entry(value).or_insert(target) == target)
                })
        })
    }

    pub fn is_cyclic(&self) -> bool {
        // Only a cycle allows a path that is as long as there are nodes.
        let step = |ends: BTreeSet<usize>, _| {
            let values = ends.iter().flat_map(|&end| self.0[end].features.values());
            values.copied().collect()
        };
        !self.0.iter().fold(BTreeSet::from([0]), step).is_empty()
    }
}

/// The models of the structures, sorted, and as often as they occur.
pub fn models(structures: &[Structure]) -> Vec<Model> {
    let mut models: Vec<Model> = structures.iter().map(Model::of).collect();
    models.sort();
    models
}

/// Those of the sorted models that no other subsumes, each once.
pub fn most_general(models: &[Model]) -> Vec<Model> {
    let mut all = models.to_vec();
    all.dedup();
    let is_general = |model: &&Model| all.iter().all(|m| m == *model || !m.subsumes(model));
    all.iter().filter(is_general).cloned().collect()
}
