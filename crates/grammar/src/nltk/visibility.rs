//! Which features and variables can make a rule fail.
//!
//! A feature that rules only hand upwards, as SEM usually is, stays out of the chart. Edges that
//! differ in nothing else then pack, and its value is computed for the readings that are shown.

use rustc_hash::{FxHashMap, FxHashSet};
use zweig_definite::{Cell, Feature, Flat};

use super::{Constituent, Features, Production, Productions};
use crate::CategoryId;

type Place = (CategoryId, Feature);

/// How a production's right-hand side uses a variable.
#[derive(Clone, Copy, Default)]
struct Use {
    count: u32,
    last_daughter: u32,
    /// A feature of which it is the whole value.
    place: Option<Place>,
}

#[derive(Default)]
struct Graph {
    visible: FxHashSet<Place>,
    /// The daughters' features from which a mother's feature gets its value.
    sources: FxHashMap<Place, Vec<Place>>,
}

pub(super) fn restrict(productions: &mut Productions, features: &mut Features) {
    let flat = |pattern: Option<_>| Some(features.patterns.get(pattern?));
    let mut demands = productions.daughters.iter().chain([&features.start.left]);
    if demands
        .any(|each| flat(each.pattern).is_some_and(|flat| flat.root().as_parameter().is_some()))
    {
        // A tag on a whole daughter lets any of her features be reached.
        return;
    }
    let mut graph = Graph::default();
    graph.add_demands(&features.start, &[features.start.left], features);
    let rules = productions.by_category.iter().flatten();
    let uses: Vec<_> = rules
        .map(|&id| (id, graph.add(&productions[id], productions, features)))
        .collect();
    let visible = graph.close();
    for (id, uses) in uses {
        let production = &productions.all[id.0 as usize];
        let Some(left) = flat(production.left.pattern).filter(|_| !production.has_twin) else {
            continue;
        };
        let variables = &mut productions.variables[production.variables.start as usize..];
        for (variable, used) in variables.iter_mut().zip(uses) {
            variable.needed_until = used.last_daughter;
        }
        let mut is_met = vec![false; production.variables.len()];
        for (feature, index) in variables_by_feature(left) {
            if visible.contains(&(production.left.category, feature)) {
                variables[index].needed_until = u32::MAX;
                variables[index].is_lone = !std::mem::replace(&mut is_met[index], true);
            }
        }
    }
    features.visible = Some(Visible::new(&visible));
}

/// Each occurrence of a variable, with the outermost feature above it.
fn variables_by_feature(pattern: Flat<'_>) -> impl Iterator<Item = (Feature, usize)> {
    let mut outermost = pattern.arcs(pattern.root());
    let mut open: Vec<(Feature, Cell)> = Vec::new();
    std::iter::from_fn(move || {
        loop {
            let (feature, cell) = open.pop().or_else(|| outermost.next())?;
            match cell.as_parameter() {
                Some(variable) => return Some((feature, variable)),
                None => open.extend(pattern.arcs(cell).map(|arc| (feature, arc.1))),
            }
        }
    })
}

impl Graph {
    fn add(
        &mut self,
        production: &Production,
        productions: &Productions,
        features: &Features,
    ) -> Vec<Use> {
        let uses = self.add_demands(production, productions.daughters(production), features);
        let left = production.left.pattern.map(|id| features.patterns.get(id));
        for (feature, variable) in left.into_iter().flat_map(variables_by_feature) {
            let sources = self.sources.entry((production.left.category, feature));
            sources.or_default().extend(uses[variable].place);
        }
        uses
    }

    fn add_demands(
        &mut self,
        production: &Production,
        demands: &[Constituent],
        features: &Features,
    ) -> Vec<Use> {
        let mut uses = vec![Use::default(); production.variables.len()];
        for (index, daughter) in (0..).zip(demands) {
            let Some(pattern) = daughter.pattern.map(|id| features.patterns.get(id)) else {
                continue;
            };
            for variable in pattern.parameters() {
                uses[variable].count += 1;
                uses[variable].last_daughter = index;
            }
            for (feature, value) in pattern.arcs(pattern.root()) {
                let place = (daughter.category, feature);
                match value.as_parameter().filter(|_| !production.has_twin) {
                    Some(variable) => self.visible.extend(uses[variable].place.replace(place)),
                    None => drop(self.visible.insert(place)),
                }
            }
        }
        // An equation may tie a variable to any other, and to any feature of the mother.
        let equations = production.equations.map(|id| features.patterns.get(id));
        for variable in equations.into_iter().flat_map(Flat::parameters) {
            uses[variable].count += 1;
            uses[variable].last_daughter = u32::MAX;
        }
        let repeated = uses.iter().filter(|used| used.count > 1);
        self.visible.extend(repeated.filter_map(|used| used.place));
        uses
    }

    fn close(mut self) -> FxHashSet<Place> {
        let mut open = Vec::from_iter(self.visible.iter().copied());
        while let Some(place) = open.pop() {
            let sources = self.sources.remove(&place).unwrap_or_default();
            open.extend(
                sources
                    .into_iter()
                    .filter(|&source| self.visible.insert(source)),
            );
        }
        self.visible
    }
}

/// By category, a bit for each visible feature. Parsing asks for each feature of each new type.
#[derive(Debug)]
pub(super) struct Visible(Vec<Vec<u64>>);

impl Visible {
    fn new(places: &FxHashSet<Place>) -> Self {
        let mut rows: Vec<Vec<u64>> = Vec::new();
        for &(CategoryId(category), feature) in places {
            let Some(number) = feature.number() else {
                continue;
            };
            rows.resize(rows.len().max(category as usize + 1), Vec::new());
            let row = &mut rows[category as usize];
            row.resize(row.len().max(number / 64 + 1), 0);
            row[number / 64] |= 1 << (number % 64);
        }
        Self(rows)
    }

    #[inline]
    pub fn contains(&self, category: CategoryId, feature: usize) -> bool {
        let bits = (self.0.get(category.0 as usize)).and_then(|row| row.get(feature / 64));
        bits.is_some_and(|bits| bits >> (feature % 64) & 1 == 1)
    }
}
