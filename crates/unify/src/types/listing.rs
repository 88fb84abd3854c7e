//! What a type holds itself, spelled out for display.

use std::sync::Arc;

use super::{Cube, Type};
use crate::context::{Context, Mapped};
use crate::graph::{Fact, Graph, NodeId, Nothing, Terms};
use crate::{Budget, LimitHit, Sorts, Symbol, search};

/// What a type requires of one of its own nodes. Nodes are given by their numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OwnConstraint {
    /// The feature leads to that node.
    Feature(Symbol, usize),
    /// It is this atom, or of this sort.
    Value(Symbol),
    /// It is not this atom, nor of this sort.
    Excludes(Symbol),
    /// It is that node.
    Equal(usize),
    /// It differs from that node.
    Distinct(usize),
    /// It is a virtual copy: the number of the instantiation, and the node of its type.
    Copy(usize, usize),
}

impl Type {
    /// The number of its root node.
    pub fn root(&self) -> usize {
        self.root.index()
    }

    /// Its instantiations. Each has a type, and for each disjunction of that type the number it
    /// has here, or `None` if it is irrelevant.
    pub fn instantiations(&self) -> impl Iterator<Item = (&Arc<Type>, Vec<Option<usize>>)> {
        self.instances.all.iter().map(|instance| {
            let numbers = instance.mapping.iter().map(|mapped| match *mapped {
                Mapped::Choice(choice) => Some(choice.index()),
                Mapped::Fixed(_) => None,
            });
            (&instance.of, numbers.collect())
        })
    }

    /// The constraints on each own node, each with the contexts in which it is required.
    pub fn constraints(
        &self,
        budget: &Budget,
    ) -> Result<Vec<(usize, OwnConstraint, Vec<Cube>)>, LimitHit> {
        let sorts = Sorts::default();
        let mut graph = Graph::new(Terms(&sorts), *budget);
        let (mapping, reached) = self.body.restore_choices(&mut graph);
        let (mut known, mut listed) = (Default::default(), Vec::new());
        for node in 0..self.own_nodes() {
            let id = NodeId::new(node);
            let copy = self.virtual_nodes.get(&id).map(|&(instance, source)| {
                (
                    OwnConstraint::Copy(instance.index(), source.index()),
                    Context::ALWAYS,
                )
            });
            let facts = self.body.facts_of(id).iter();
            let shown = facts.filter_map(|&(fact, context)| Some((own_constraint(fact)?, context)));
            for (constraint, context) in shown.chain(copy) {
                let context =
                    (graph.contexts).import(&self.body.tests, context, &mapping, &mut known);
                let cubes = search::cubes(&mut graph.contexts, &reached, context).into_iter();
                let widen = |(choice, branch): search::Literal| (choice.index(), branch as usize);
                let cubes = cubes.map(|cube| cube.into_iter().map(widen).collect());
                listed.push((node, constraint, cubes.collect()));
            }
            graph.contexts.status()?;
        }
        Ok(listed)
    }
}

fn own_constraint(fact: Fact<Nothing>) -> Option<OwnConstraint> {
    Some(match fact {
        Fact::Feature(name, target) => OwnConstraint::Feature(name, target.index()),
        Fact::Value(name) => OwnConstraint::Value(name),
        Fact::Excludes(name) => OwnConstraint::Excludes(name),
        Fact::Equal(other) => OwnConstraint::Equal(other.index()),
        Fact::Distinct(other) => OwnConstraint::Distinct(other.index()),
        _ => return None,
    })
}
