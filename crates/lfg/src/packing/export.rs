//! The optimal readings as one f-structure: the type of the sentence, expanded in full.

mod choices;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use zweig_unify::{Anchor, Context, LimitHit, NodeId, SemanticForm, Symbol, ValueId};

use super::Packing;
use crate::combination::{INDEX, STRUCTURE};
use crate::fact::{FUNCTION, Fact, LfgFact, NULL, argument_feature, is_form_feature, kind};
use crate::packed::{FormulaId, PackedFact, PackedStructure};
use crate::packer::name_constituents;
use crate::theory::Graph;

struct Export<'a> {
    graph: &'a mut Graph,
    numbered: IndexSet<NodeId, FxBuildHasher>,
}

type Facts = Vec<(Context, PackedFact)>;

impl Packing {
    /// `None` if there is no reading, or the packing was made for another purpose. The caller has
    /// so many alternatives and edges, and these edges are roots.
    pub fn packed_structure(
        mut self,
        [alternatives, edges]: [usize; 2],
        roots: &[usize],
    ) -> Result<Option<PackedStructure>, LimitHit> {
        let (Some((_, of, gate)), Some(index)) = (self.root, self.index.take()) else {
            return Ok(None);
        };
        self.graph.stop_refining_cells();
        // Merged nodes are never equal, so even a single alternative is worth merging.
        let whole = self.graph.disjoin(&[of], Anchor(u32::MAX));
        let [root, listed] = [STRUCTURE, INDEX].map(|own| self.graph.types()[whole].roots[own]);
        name_constituents(&mut self.graph, whole, listed);
        let mut packed = PackedStructure::default();
        let mut formulas =
            self.formulas(gate, self.graph.selector(whole), alternatives, &mut packed)?;
        packed.edges = vec![Vec::new(); edges];
        (roots.iter()).for_each(|&own| packed.edges[own] = vec![(FormulaId::ALWAYS, ValueId(0))]);
        let mut listings = Vec::from_iter(index.edges);
        listings.sort_unstable_by_key(|own| own.0);
        self.graph.begin(&[whole], Default::default());
        let mut export = Export {
            numbered: IndexSet::from_iter([root.unwrap_or_else(|| self.graph.node())]),
            graph: &mut self.graph,
        };
        let (mut values, mut places) = (Vec::new(), Vec::new());
        export.values(&mut values)?;
        for (edge, listing) in listings {
            for (node, context) in listed.map_or(Vec::new(), |own| listing.nodes(export.graph, own))
            {
                places.push((edge, context, export.number(node)));
            }
        }
        export.values(&mut values)?;
        // Expanding a node gives proxies further meanings, so formulas must come last.
        let contexts = &mut self.graph.contexts;
        for (edge, context, value) in places {
            packed.edges[edge].push((formulas.of(contexts, context), value));
        }
        for facts in values {
            let facts = facts
                .into_iter()
                .map(|(own, fact)| (formulas.of(contexts, own), fact));
            packed
                .values
                .push(facts.filter(|own| own.0 != FormulaId::NEVER).collect());
            contexts.status()?;
        }
        packed.space = formulas.space;
        Ok(Some(packed))
    }
}

impl Export<'_> {
    fn number(&mut self, node: NodeId) -> ValueId {
        ValueId(self.numbered.insert_full(node).0 as u32)
    }

    /// Gives the facts of all nodes that have a number, and of all below them.
    fn values(&mut self, values: &mut Vec<Facts>) -> Result<(), LimitHit> {
        while let Some(&node) = self.numbered.get_index(values.len()) {
            let facts = self.facts(node).into_iter().filter_map(|(context, fact)| {
                let context = self.graph.prune(context);
                (!context.is_never()).then_some((context, fact))
            });
            let facts: Vec<_> = facts.collect();
            self.graph.contexts.spend(2 * size_of_val(&facts[..]));
            values.push(facts);
            self.graph.contexts.status()?;
        }
        Ok(())
    }

    fn facts(&mut self, node: NodeId) -> Facts {
        let is_form = self.graph.where_kind(node, kind::FORM);
        let is_set = self.graph.where_kind(node, kind::SET);
        let mut facts = self.forms(node, is_form);
        facts.extend(
            self.atoms(node)
                .into_iter()
                .map(|own| (own.0, PackedFact::Atom(own.1))),
        );
        for entry in self
            .graph
            .entries_of(node, kind::FEATURE | kind::MEMBER | kind::EXCLUDES)
        {
            let (mut context, mut hidden) = (entry.context, Context::NEVER);
            match entry.fact {
                Fact::Feature(name, value) if !name.is_hidden() => {
                    if self.graph.theory.distributes(name) {
                        hidden = is_set;
                    }
                    if is_form_feature(name) {
                        hidden = self.graph.contexts.or(hidden, is_form);
                    }
                    context = self.graph.minus(context, hidden);
                    let defined = self.graph.where_kind(value, kind::DEFINED);
                    context = self.graph.contexts.and(context, defined);
                    if !context.is_never() {
                        facts.push((context, PackedFact::Feature(name, self.number(value))));
                    }
                }
                Fact::Extension(LfgFact::Member(element)) => {
                    facts.push((context, PackedFact::Member(self.number(element))));
                }
                Fact::Excludes(name) => {
                    let settled = self.where_not(node, name);
                    facts.push((
                        self.graph.minus(context, settled),
                        PackedFact::Excluded(name),
                    ));
                }
                _ => {}
            }
        }
        facts
    }

    /// Where the node's other facts already keep it from being `name`.
    fn where_not(&mut self, node: NodeId, name: Symbol) -> Context {
        self.graph.where_any(
            node,
            kind::VALUE | kind::COMPLEX,
            |theory, fact| match fact {
                Fact::Value(own) => theory.signature.sorts.meet(own, name).is_none(),
                _ => theory.signature.sorts.is_atom(name),
            },
        )
    }

    /// Each atom or sort, where it is the most specific.
    fn atoms(&mut self, node: NodeId) -> Vec<(Context, Symbol)> {
        let mut atoms = Vec::new();
        for entry in self.graph.entries_of(node, kind::VALUE) {
            let Fact::Value(name) = entry.fact else {
                continue;
            };
            let narrower = self.graph.where_any(node, kind::VALUE, |theory, fact| {
                matches!(fact, Fact::Value(own) if own != name && theory.signature.sorts.subsumes(name, own))
            });
            atoms.push((self.graph.minus(entry.context, narrower), name));
        }
        atoms
    }

    /// The node's name and arguments each have contexts of their own. This gives whole forms.
    fn forms(&mut self, node: NodeId, is_form: Context) -> Facts {
        let mut forms = Vec::new();
        for (name, there) in self.graph.values_of(node, *FUNCTION) {
            let there = self.graph.contexts.and(there, is_form);
            for (context, function) in self.atoms(name) {
                let context = self.graph.contexts.and(context, there);
                for (context, thematic) in self.arguments(node, true, context) {
                    for (context, non_thematic) in self.arguments(node, false, context) {
                        let form = SemanticForm {
                            function,
                            thematic: thematic.clone(),
                            non_thematic,
                        };
                        forms.push((context, PackedFact::Form(form)));
                    }
                }
            }
        }
        forms
    }

    fn arguments(
        &mut self,
        form: NodeId,
        thematic: bool,
        context: Context,
    ) -> Vec<(Context, Vec<Option<ValueId>>)> {
        let (mut complete, mut open) = (Vec::new(), vec![(context, Vec::new())]);
        while let Some((context, so_far)) =
            open.pop().filter(|_| self.graph.contexts.status().is_ok())
        {
            let mut rest = self.graph.prune(context);
            for (node, there) in self
                .graph
                .values_of(form, argument_feature(thematic, so_far.len() + 1))
            {
                let here = self.graph.contexts.and(rest, there);
                rest = self.graph.minus(rest, there);
                let is_null = self.graph.where_has(node, Fact::Value(*NULL));
                let filled = self.graph.minus(here, is_null);
                for (own, node) in [(self.graph.minus(here, filled), None), (filled, Some(node))] {
                    if !own.is_never() {
                        self.graph.contexts.spend(64);
                        open.push((
                            own,
                            [&so_far[..], &[node.map(|own| self.number(own))]].concat(),
                        ));
                    }
                }
            }
            complete.extend((!rest.is_never()).then_some((rest, so_far)));
        }
        complete
    }
}
