//! One reading, built without the others: what holds in it is copied out of the types that it uses.

use std::sync::Arc;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use zweig_unify::{
    Branches, Budget, Choice, Context, LimitHit, LinkId, NodeId, OriginId, Rank, Site, Structure,
    Symbol, Token, TypeId, ValueId,
};

use super::Packing;
use super::extract::extract;
use crate::fact::{Entry, Fact, Flow, LfgFact, kind};
use crate::packer::Recipe;
use crate::profile::{Needs, Profiles};
use crate::sets::enrol;
use crate::theory::{Graph, Lfg};

/// An edge as one reading uses it.
#[derive(Clone, Copy, Debug)]
pub struct Use {
    /// The caller's number for its alternative. `None` if it only passes its first part on.
    pub number: Option<usize>,
    /// The rule so far and the daughter, as indices into [`Derivation::uses`].
    pub parts: [Option<usize>; 2],
    link: LinkId,
}

/// The edges and branches of one reading.
#[derive(Clone, Debug)]
pub struct Derivation {
    /// The root is first, and an edge comes before its parts.
    pub uses: Vec<Use>,
    taken: Vec<(Choice, u32)>,
}

struct Assembly<'a> {
    from: &'a Graph,
    graph: Graph,
    branches: Branches,
    nodes: FxHashMap<NodeId, NodeId>,
    marks: Vec<Symbol>,
}

impl Packing {
    /// The reading with this index, from 0, the optimal ones first.
    pub fn derivation(&self, index: &BigUint) -> Option<Derivation> {
        let (root, _, gate) = self.root?;
        let mut selection = self.circuit.select(gate, Rank::new(&self.total, index)?);
        selection.links.sort_unstable();
        let (mut edges, mut uses) = (vec![root], Vec::new());
        while let Some(&edge) = edges.get(uses.len()) {
            let first = self.forest.edges[edge].links.start;
            let link = *selection
                .links
                .get(selection.links.partition_point(|&own| own < first))?;
            let parts = self.forest.links[link].parts.map(|part| {
                edges.push(part?);
                Some(edges.len() - 1)
            });
            let number = self.numbers[link].map(|own| own as usize);
            uses.push(Use {
                number,
                parts,
                link,
            });
        }
        let taken = selection.branches;
        Some(Derivation { uses, taken })
    }

    fn recipe(&self, used: &Use) -> Recipe {
        self.recipes[self.forest.links[used.link].join]
    }

    /// The structure of a reading, the f-structure of each of the `wanted` uses in it, and the
    /// sorted optimality marks.
    pub fn structure(
        &self,
        derivation: &Derivation,
        wanted: &[usize],
        budget: &Budget,
    ) -> Result<(Structure, Vec<ValueId>, Vec<Symbol>), LimitHit> {
        let signature = Arc::clone(&self.graph.theory.signature);
        let theory = Lfg::new(signature, Needs::default(), Profiles::default());
        let mut assembly = Assembly {
            from: &self.graph,
            graph: Graph::new(theory, *budget),
            branches: self.branches(derivation),
            nodes: FxHashMap::default(),
            marks: Vec::new(),
        };
        // All clashes are behind us, but each use of a named type has new tokens.
        assembly.graph.clashes = Some(Vec::new());
        let structures: Vec<_> = derivation
            .uses
            .iter()
            .map(|_| assembly.graph.node())
            .collect();
        for (used, &own) in derivation.uses.iter().zip(&structures).rev() {
            self.assemble(
                &mut assembly,
                used,
                own,
                used.parts.map(|part| Some(structures[part?])),
            );
            assembly.graph.propagate()?;
        }
        let roots: Vec<_> = wanted.iter().map(|&own| structures[own]).collect();
        let (structure, values) = extract(&mut assembly.graph, &roots)?;
        assembly.marks.sort_unstable();
        Ok((structure, values, assembly.marks))
    }

    /// The branch of every choice, selector and proxy.
    fn branches(&self, derivation: &Derivation) -> Branches {
        let contexts = &self.graph.contexts;
        let mut branches = index_vec::index_vec![0; contexts.choice_count()];
        let selected = derivation.uses.iter();
        let selected = selected
            .filter_map(|used| self.forest.joins[self.forest.links[used.link].join].selected);
        for (choice, branch) in derivation.taken.iter().copied().chain(selected) {
            branches[choice] = branch;
        }
        contexts.evaluate_proxies(&mut branches);
        branches
    }

    fn assemble(
        &self,
        assembly: &mut Assembly<'_>,
        used: &Use,
        own: NodeId,
        [before, daughter]: [Option<NodeId>; 2],
    ) {
        let recipe = self.recipe(used);
        assembly.identify(own, before);
        if let Some((of, branch)) = recipe.selected {
            assembly.select(of, branch, own);
        }
        let Some(combination) = recipe.combination.map(|id| &self.combinations[id]) else {
            return;
        };
        if let Some(of) = combination.own {
            assembly.copy(of);
        }
        let arrows = combination.arrows.map(|node| Some(assembly.node(node?)));
        assembly.identify(own, arrows[0]);
        if let Some(daughter) = daughter {
            assembly.identify(
                daughter,
                if combination.is_identity {
                    Some(own)
                } else {
                    arrows[1]
                },
            );
        }
        for member in &combination.hidden_members {
            let element = member.element.map(|node| assembly.node(node)).or(daughter);
            if let Some(element) = element.filter(|_| assembly.holds(member.context)) {
                assembly.enrol(member.set, element);
            }
        }
    }
}

impl Assembly<'_> {
    fn holds(&self, context: Context) -> bool {
        self.from.contexts.holds(context, &self.branches)
    }

    fn node(&mut self, node: NodeId) -> NodeId {
        let node = self.from.merged_into(node);
        *self.nodes.entry(node).or_insert_with(|| self.graph.node())
    }

    fn identify(&mut self, node: NodeId, other: Option<NodeId>) {
        self.graph
            .equate(node, other.unwrap_or(node), Context::ALWAYS);
    }

    fn identify_copies(&mut self, left: NodeId, right: NodeId) {
        let (left, right) = (self.node(left), self.node(right));
        self.identify(left, Some(right));
    }

    fn add(&mut self, node: NodeId, fact: Fact) {
        let node = self.node(node);
        self.graph
            .add(node, fact, Context::ALWAYS, OriginId::UNKNOWN);
    }

    fn enrol(&mut self, set: NodeId, element: NodeId) {
        let (set, context, origin) = (self.node(set), Context::ALWAYS, OriginId::UNKNOWN);
        enrol(&mut self.graph, set, element, Site { context, origin });
    }

    /// Makes each merged node of a type the node that it stands for in this alternative.
    fn select(&mut self, of: TypeId, branch: u32, structure: NodeId) {
        for (merged, node, context) in self.from.shares(of, branch) {
            if self.holds(context) {
                self.identify_copies(merged, node);
            }
        }
        let root =
            self.from.types()[of].roots[crate::combination::STRUCTURE].map(|own| self.node(own));
        self.identify(structure, root);
    }

    fn copy(&mut self, of: TypeId) {
        let (from, own) = (self.from, &self.from.types()[of]);
        for &node in own
            .nodes
            .iter()
            .filter(|&&node| from.merged_into(node) == node)
        {
            for entry in from
                .entries(node)
                .iter()
                .filter(|entry| shapes_the_result(entry))
            {
                if self.holds(entry.context) {
                    self.copy_fact(node, entry.fact);
                }
            }
        }
        for &(original, copy) in &own.copies {
            self.identify_copies(original, copy);
        }
        for &(node, instance) in &own.inherited {
            let (node, root) = (
                self.node(node),
                self.graph.inherit_reading(from, instance, &self.branches),
            );
            self.identify(node, root);
        }
        let marks = own.marks.iter().filter(|own| self.holds(own.0));
        let names: Vec<_> = marks.map(|own| own.1.name).collect();
        self.marks.extend(names);
    }

    fn copy_fact(&mut self, node: NodeId, fact: Fact) {
        match (fact, fact.target()) {
            (Fact::Equal(other), _) => self.identify_copies(node, other),
            (Fact::Extension(LfgFact::Member(element)), _) => {
                let element = self.node(element);
                self.enrol(node, element);
            }
            (Fact::Unique(_), _) => self.add(node, Fact::Unique(Token(0))),
            (_, Some(target)) => {
                let fact = fact.with_target(self.node(target));
                self.add(node, fact);
            }
            _ => self.add(node, fact),
        }
    }
}

fn shapes_the_result(entry: &Entry) -> bool {
    let plain =
        kind::FEATURE | kind::DEFINED | kind::COMPLEX | kind::VALUE | kind::SHARED | kind::EQUAL;
    entry.is(plain | kind::UNIQUE | kind::EXCLUDES | kind::FORM | kind::MEMBER | kind::RESTRICTED)
        || matches!(
            entry.fact,
            Fact::Extension(LfgFact::Flows(Flow::Subsumption, _))
        )
}
