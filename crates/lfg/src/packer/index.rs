//! The index: a root of each type that leads to the f-structure of each constituent in it.
//!
//! The packed output needs it for two things. It says which value a tree node has. And since it is
//! expanded first, the f-structure of one word is one merged node, wherever it is attached.

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};
use zweig_unify::{Context, EdgeId, NodeId, OriginId, Roots, Symbol, TypeId};

use super::{Key, Packer};
use crate::Description;
use crate::combination::{INDEX, STRUCTURE};
use crate::fact::{Fact, kind};
use crate::theory::Graph;

/// Leads to the part of the index for the constituents that are no words with a semantic form.
static OTHERS: LazyLock<Symbol> = LazyLock::new(|| Symbol::hidden("others"));

/// Where the index lists an f-structure.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Listing {
    feature: Symbol,
    is_predicate: bool,
}

#[derive(Default)]
pub(crate) struct Index {
    /// By the caller's number for an edge.
    pub edges: FxHashMap<usize, Listing>,
    /// The types whose own f-structure is listed already, as that of a head.
    heads: FxHashMap<TypeId, Listing>,
    /// The types of the words with a semantic form.
    predicates: FxHashSet<TypeId>,
}

impl Index {
    pub(super) fn disjoin(&mut self, own: TypeId, types: &[TypeId]) {
        let head = self.heads.get(&types[0]).copied();
        if let Some(head) =
            head.filter(|head| types.iter().all(|of| self.heads.get(of) == Some(head)))
        {
            self.heads.insert(own, head);
        }
        if types.iter().any(|of| self.predicates.contains(of)) {
            self.predicates.insert(own);
        }
    }
}

impl Listing {
    /// The nodes that it names in the index at `root`.
    pub fn nodes(self, graph: &mut Graph, root: NodeId) -> Vec<(NodeId, Context)> {
        let mut parts = vec![(root, Context::ALWAYS)];
        if !self.is_predicate {
            parts = graph.values_of(root, *OTHERS).into_vec();
        }
        let mut nodes = Vec::new();
        for (part, there) in parts {
            for (node, own) in graph.values_of(part, self.feature) {
                nodes.push((node, graph.contexts.and(there, own)));
            }
        }
        nodes
    }
}

/// Expands the index of a type with alternatives, before anything else can name its nodes.
pub(crate) fn name_constituents(graph: &mut Graph, of: TypeId, root: Option<NodeId>) {
    graph.within(of, |graph| {
        let Some(root) = root else { return };
        graph.entries_of(root, kind::FEATURE);
        for (others, _) in graph.values_of(root, *OTHERS) {
            graph.entries_of(others, kind::FEATURE);
        }
    });
}

impl Packer {
    /// Unites the indexes of the parts, and lists the daughter. Gives her listing and her node.
    pub(super) fn enter_daughter(
        &mut self,
        roots: &mut Roots,
        below: &Roots,
        key: Key,
        daughter: Option<(EdgeId, usize)>,
    ) -> Option<(Listing, NodeId)> {
        let (index, (_, number), node) = (self.index.as_mut()?, daughter?, below[STRUCTURE]?);
        let graph = &mut self.graph;
        let mut root = *roots[INDEX].get_or_insert_with(|| graph.node());
        graph.equate(root, below[INDEX].unwrap_or(root), Context::ALWAYS);
        let head = index.heads.get(&key.daughter).copied();
        let listing = *index.edges.entry(number).or_insert_with(|| {
            head.unwrap_or_else(|| Listing {
                feature: Symbol::hidden(&format!("edge {number}")),
                is_predicate: index.predicates.contains(&key.daughter),
            })
        });
        if head != Some(listing) {
            if !listing.is_predicate {
                root = graph.follow(root, *OTHERS, Context::ALWAYS);
            }
            let arc = Fact::Feature(listing.feature, node);
            graph.add(root, arc, Context::ALWAYS, OriginId::UNKNOWN);
        }
        Some((listing, node))
    }

    pub(super) fn note_head(
        &mut self,
        own: TypeId,
        key: Key,
        schemata: Option<&Description>,
        daughter: Option<(Listing, NodeId)>,
    ) {
        let Some(index) = &mut self.index else { return };
        let root = self.graph.types()[own].roots[STRUCTURE];
        let shares = daughter.filter(|own| Some(self.graph.find(own.1)) == root);
        let heads = [
            index.heads.get(&key.before).copied(),
            shares.map(|own| own.0),
        ];
        if let Some(head) = heads
            .into_iter()
            .flatten()
            .min_by_key(|own| !own.is_predicate)
        {
            index.heads.insert(own, head);
        }
        if daughter.is_none() && schemata.is_some_and(|own| self.profiles[&own.id()].0.has_form) {
            index.predicates.insert(own);
        }
    }
}
