//! Why a sentence has trees by its categories alone, but none with its features.
//!
//! A constituent of the backbone's forest is dead if no edge with features has its category and
//! span. The tree with the fewest dead constituents is taken for the one that was meant. At its
//! lowest dead ones, all daughters exist, and the rules are tried on them again.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use zweig_definite::{Cell, Feature, Unpacker};
use zweig_grammar::CategoryId;
use zweig_grammar::nltk::{Features, Production};
use zweig_unify::{Budget, LimitHit, Origin, Symbol};

use super::{Instances, Rules};
use crate::earley::Chart;
use crate::trees::{derivation_by, first_derivation};
use crate::{Alternative, Edge, EdgeId, Forest, Label};

/// Bounds the sequences of daughters that one rule is tried on.
const MAX_ATTEMPTS: usize = 200;

/// Bounds the clashes that are reported for one constituent.
const MAX_CLASHES: usize = 3;

/// Two values that keep a rule of an `.fcfg` grammar from taking a daughter.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Clash {
    /// The category that the rule would make; `None` where the root fails on the start symbol.
    pub mother: Option<CategoryId>,
    /// Where the rule or the start symbol is written.
    pub rule: Origin,
    /// The tokens that the mother would cover.
    pub tokens: Range<u32>,
    /// The daughter's category.
    pub daughter: CategoryId,
    /// The daughter's tokens.
    pub daughter_tokens: Range<u32>,
    /// The features from the daughter to the values.
    pub path: Vec<Symbol>,
    /// The value that the rule asks for, and the one that the daughter has.
    pub values: [String; 2],
    /// The categories, in a rule or entry each, that state the two values.
    pub origins: [Origin; 2],
}

type Place = (CategoryId, u32, u32);

struct Inquiry<'a> {
    rules: Rules<'a>,
    chart: &'a Chart,
    edges: FxHashMap<Place, Vec<EdgeId>>,
    budget: &'a Budget,
}

/// `backbone` is the forest without features, and `chart` holds all constituents with them.
pub(crate) fn clashes(
    rules: Rules,
    backbone: &Forest,
    chart: &Chart,
    budget: &Budget,
) -> Result<Vec<Clash>, LimitHit> {
    let (Some(&root), []) = (backbone.roots.first(), &chart.forest.roots[..]) else {
        return Ok(Vec::new());
    };
    let mut inquiry = Inquiry {
        rules,
        chart,
        edges: FxHashMap::default(),
        budget,
    };
    for (id, edge) in (0..).map(EdgeId).zip(&chart.forest.edges) {
        if let Label::Complete(category) = edge.label {
            (inquiry
                .edges
                .entry((category, edge.start, edge.end))
                .or_default())
            .push(id);
        }
    }
    let place = |id: EdgeId| inquiry.place(&backbone.edges[id.0 as usize]);
    if inquiry.edges.contains_key(&place(root)) {
        return inquiry.examine(None, &[place(root)]);
    }
    let choices = inquiry.least_dead(backbone);
    let tree = derivation_by(backbone, root, budget, |edge| choices[edge.0 as usize])?;
    let (mut clashes, mut open) = (Vec::new(), vec![&tree[0]]);
    while let Some(constituent) = open.pop() {
        let daughters = constituent.daughters.iter().map(|&at| &tree[at]);
        let is_dead = |edge| !inquiry.edges.contains_key(&place(edge));
        let before = open.len();
        open.extend(daughters.clone().rev().filter(|each| is_dead(each.edge)));
        if open.len() == before {
            let places: Vec<_> = daughters.map(|each| place(each.edge)).collect();
            clashes.extend(inquiry.examine(Some(place(constituent.edge).0), &places)?);
        }
    }
    Ok(clashes)
}

impl Inquiry<'_> {
    fn place(&self, edge: &Edge) -> Place {
        (
            edge.label.category(self.rules.grammar),
            edge.start,
            edge.end,
        )
    }

    /// For each edge, the alternative with the fewest dead constituents.
    fn least_dead(&self, backbone: &Forest) -> Vec<usize> {
        let (mut costs, mut choices) = (Vec::<u32>::new(), Vec::new());
        for edge in &backbone.edges {
            let cost = |alternative: Alternative| {
                (alternative.parts())
                    .fold(0u32, |sum, part| sum.saturating_add(costs[part.0 as usize]))
            };
            let alternatives = edge.alternatives.clone().map(|at| at as usize);
            let best = alternatives
                .map(|at| (cost(backbone.alternatives[at]), at))
                .min();
            let (cost, choice) = best.unwrap_or_default();
            choices.push(choice);
            costs.push(match edge.label {
                Label::Complete(_) if self.edges.contains_key(&self.place(edge)) => 0,
                Label::Complete(_) => cost.saturating_add(1),
                Label::Partial(_) => cost,
            });
        }
        choices
    }

    /// The clashes of the rules for `mother` over these daughters, the latest in a rule first.
    fn examine(
        &self,
        mother: Option<CategoryId>,
        daughters: &[Place],
    ) -> Result<Vec<Clash>, LimitHit> {
        let productions = self.rules.productions;
        let rules = mother
            .iter()
            .flat_map(|&category| productions.rules_of(category));
        let fits = |rule: &&Production| {
            (productions.daughters(rule).iter().map(|each| each.category))
                .eq(daughters.iter().map(|place| place.0))
        };
        let start = mother
            .is_none()
            .then(|| self.rules.features.start(daughters[0].0));
        let mut found = Vec::new();
        for rule in rules.map(|&id| &productions[id]).filter(fits).chain(start) {
            let mut open = vec![Vec::new()];
            for _ in 0..MAX_ATTEMPTS {
                let Some(edges) = open.pop() else { break };
                match (
                    self.attempt(mother, rule, daughters, &edges)?,
                    daughters.get(edges.len()),
                ) {
                    (Some(clash), _) => found.push((edges.len(), clash)),
                    (None, Some(next)) => {
                        let longer = |&edge| [&edges[..], &[edge]].concat();
                        open.extend(self.edges[next].iter().rev().map(longer));
                    }
                    (None, None) => {}
                }
            }
        }
        // A rule that fails on a slash is usually not the one that was meant.
        let rank = |(progress, clash): &(usize, Clash)| (*progress, !self.is_about_slash(clash));
        let best = found.iter().map(rank).max();
        let mut seen = FxHashSet::default();
        let best = found
            .into_iter()
            .filter(|entry| Some(rank(entry)) == best)
            .map(|entry| entry.1);
        let is_new = |clash: &Clash| seen.insert((clash.path.clone(), clash.values.clone()));
        Ok(best.filter(is_new).take(MAX_CLASHES).collect())
    }

    fn is_about_slash(&self, clash: &Clash) -> bool {
        clash.path.first().copied() == self.name(Features::SLASH)
    }

    fn name(&self, feature: Feature) -> Option<Symbol> {
        Some(self.rules.features.names[feature.number()?])
    }

    /// Applies the rule to its first daughters, and gives the clash if there is one.
    fn attempt(
        &self,
        mother: Option<CategoryId>,
        rule: &Production,
        places: &[Place],
        edges: &[EdgeId],
    ) -> Result<Option<Clash>, LimitHit> {
        let mut instances = Instances::new(self.rules, &self.chart.productions, self.budget);
        instances.origins = Some(FxHashMap::default());
        let mut variables = Vec::new();
        (self.rules.features).instantiate(rule, &mut instances.heap, &mut variables);
        let demands = match mother {
            Some(_) => self.rules.productions.daughters(rule),
            None => std::slice::from_ref(&rule.left),
        };
        for ((written, &edge), &(daughter, start, end)) in demands.iter().zip(edges).zip(places) {
            let derivation = first_derivation(&self.chart.forest, edge, self.budget)?;
            let offer = instances.unify(&derivation)?[0];
            let demand = instances.load(written, &variables);
            let source = instances
                .production(derivation[0].alternative)
                .unwrap_or(rule);
            if !instances.heap.unify(demand, offer) {
                let (path, values, cells) = self.describe(&instances);
                let traced = |cell| instances.origins.as_ref()?.get(&cell).cloned();
                return Ok(Some(Clash {
                    mother,
                    rule: rule.origin(),
                    tokens: places[0].1..places[places.len() - 1].2,
                    daughter,
                    daughter_tokens: start..end,
                    path,
                    values,
                    origins: [
                        traced(cells[0]).unwrap_or_else(|| written.origin()),
                        traced(cells[1]).unwrap_or_else(|| source.left.origin()),
                    ],
                }));
            }
        }
        Ok(None)
    }

    /// The path and values of the last clash, and for each value an atom that was written with it.
    fn describe(&self, instances: &Instances) -> (Vec<Symbol>, [String; 2], [Cell; 2]) {
        let heap = &instances.heap;
        let clash = heap.clash();
        let mut unpacker = Unpacker::new(heap, &self.rules.features.names);
        let values = clash.values.map(|value| unpacker.text(value));
        let mut path: Vec<_> = clash
            .path
            .iter()
            .filter_map(|&feature| self.name(feature))
            .collect();
        if clash.path.last() == Some(&Feature::SHAPE)
            && values.iter().all(|shape| shape.ends_with("slash"))
        {
            path.extend(self.name(Features::SLASH));
        }
        let atoms = clash
            .values
            .map(|value| heap.arcs(value).next().map_or(value, |shape| shape.1));
        (path, values, atoms)
    }
}
