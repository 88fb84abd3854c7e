//! An f-structure as a graph that only grows.
//!
//! A node that becomes a set keeps the distributive features that it had before. They mean nothing:
//! the schemata are applied again, and then reach the elements.

use std::collections::{BTreeMap, BTreeSet};

use crate::grammar::{NONDISTRIBUTIVE, Name, Path, Root};

#[derive(Clone, Default)]
pub struct Node {
    pub atom: Option<Name>,
    /// A semantic form, as the number of its schema.
    pub form: Option<usize>,
    pub features: BTreeMap<Name, usize>,
    pub members: BTreeSet<usize>,
}

#[derive(Clone, Default)]
pub struct Model {
    nodes: Vec<Node>,
    merged_into: Vec<usize>,
    pub changes: usize,
    pub has_clash: bool,
}

impl Node {
    fn size(&self) -> usize {
        let values = usize::from(self.atom.is_some()) + usize::from(self.form.is_some());
        self.features.len() + self.members.len() + values
    }
}

impl Model {
    pub fn new(nodes: usize) -> Self {
        Self {
            nodes: vec![Node::default(); nodes],
            merged_into: (0..nodes).collect(),
            ..Self::default()
        }
    }

    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    pub fn fresh(&mut self) -> usize {
        self.merged_into.push(self.size());
        self.nodes.push(Node::default());
        self.size() - 1
    }

    pub fn find(&self, node: usize) -> usize {
        match self.merged_into[node] {
            other if other == node => node,
            other => self.find(other),
        }
    }

    pub fn node(&self, node: usize) -> &Node {
        &self.nodes[self.find(node)]
    }

    pub fn root(&self, path: &Path) -> usize {
        match path.0 {
            Root::Node(node) => self.find(node),
            _ => panic!("{path} is not bound"),
        }
    }

    pub fn is_set(&self, node: usize) -> bool {
        !self.node(node).members.is_empty()
    }

    pub fn members(&self, node: usize) -> BTreeSet<usize> {
        let members = self.node(node).members.iter();
        members.map(|&member| self.find(member)).collect()
    }

    /// The elements of a set, their elements, and so on.
    fn contents(&self, set: usize) -> BTreeSet<usize> {
        let (mut found, mut open) = (BTreeSet::new(), vec![set]);
        while let Some(node) = open.pop() {
            open.extend(self.members(node).iter().filter(|&&at| found.insert(at)));
        }
        found
    }

    pub fn has_cyclic_set(&self) -> bool {
        let mut sets = (0..self.size()).filter(|&at| !self.nodes[at].members.is_empty());
        sets.any(|set| self.contents(set).contains(&set))
    }

    /// The innermost elements of a set. Any other node is its own conjunct.
    pub fn conjuncts(&self, node: usize) -> Vec<usize> {
        match self.is_set(node) {
            true => Vec::from_iter(
                self.contents(node)
                    .into_iter()
                    .filter(|&at| !self.is_set(at)),
            ),
            false => vec![self.find(node)],
        }
    }

    /// The nodes that have `feature` in the place of `node`.
    pub fn bearers(&self, node: usize, feature: Name) -> Vec<usize> {
        match NONDISTRIBUTIVE.contains(&feature) {
            true => vec![self.find(node)],
            false => self.conjuncts(node),
        }
    }

    /// The features that a node has itself, and not for its elements.
    pub fn own_features(&self, node: usize) -> BTreeMap<Name, usize> {
        let features = self.node(node).features.iter();
        features
            .filter(|(name, _)| !self.is_set(node) || NONDISTRIBUTIVE.contains(name))
            .map(|(&name, &value)| (name, self.find(value)))
            .collect()
    }

    /// All that lies below the first `roots` nodes.
    pub fn reachable(&self, roots: usize) -> BTreeSet<usize> {
        let mut open: Vec<_> = (0..roots).map(|root| self.find(root)).collect();
        let mut found = BTreeSet::new();
        while let Some(node) = open.pop() {
            if found.insert(node) {
                open.extend(self.own_features(node).into_values());
            }
        }
        found
    }

    /// The ends of the path, one for each conjunct on the way, or `None` where it breaks off.
    pub fn look(&self, path: &Path) -> Vec<Option<usize>> {
        let value = |at, name| Some(self.find(*self.node(at).features.get(name)?));
        let step = |ends: Vec<Option<usize>>, name: &Name| {
            let onward = ends.into_iter().flat_map(|end| match end {
                Some(end) => {
                    Vec::from_iter(self.bearers(end, name).iter().map(|&at| value(at, *name)))
                }
                None => vec![None],
            });
            onward.collect()
        };
        path.1.iter().fold(vec![Some(self.root(path))], step)
    }

    /// The ends of the path, which exists from now on.
    pub fn make(&mut self, path: &Path) -> Vec<usize> {
        let mut ends = vec![self.root(path)];
        for name in &path.1 {
            let bearers: Vec<_> = ends.iter().flat_map(|&at| self.bearers(at, name)).collect();
            ends = bearers.iter().map(|&at| self.value(at, name)).collect();
        }
        ends
    }

    fn value(&mut self, node: usize, feature: Name) -> usize {
        if !self.node(node).features.contains_key(feature) {
            let mut facts = Node::default();
            facts.features.insert(feature, self.fresh());
            self.absorb(node, facts);
        }
        self.node(node).features[feature]
    }

    /// The one value that all conjuncts on the way share from now on.
    pub fn share(&mut self, path: &Path) -> usize {
        let ends = self.make(path);
        ends.iter().for_each(|&end| self.merge(ends[0], end));
        // Only a cyclic set has no conjuncts.
        ends.first().copied().unwrap_or_else(|| self.fresh())
    }

    pub fn merge(&mut self, left: usize, right: usize) {
        let (left, right) = (self.find(left), self.find(right));
        if left != right {
            self.changes += 1;
            self.merged_into[right] = left;
            let facts = std::mem::take(&mut self.nodes[right]);
            self.absorb(left, facts);
        }
    }

    pub fn absorb(&mut self, at: usize, facts: Node) {
        let at = self.find(at);
        let node = &mut self.nodes[at];
        let before = node.size();
        self.has_clash |= (facts.atom).is_some_and(|atom| *node.atom.get_or_insert(atom) != atom);
        self.has_clash |= (facts.form).is_some_and(|form| *node.form.get_or_insert(form) != form);
        node.members.extend(facts.members);
        let pairs: Vec<_> = (facts.features.into_iter())
            .map(|(name, value)| (*node.features.entry(name).or_insert(value), value))
            .collect();
        self.has_clash |= node.atom.is_some() && node.size() > 1;
        self.changes += node.size() - before;
        for (left, right) in pairs {
            self.merge(left, right);
        }
    }
}
