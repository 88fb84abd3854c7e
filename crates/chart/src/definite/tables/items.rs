//! Single productions in progress, and the unifications that move them on.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use zweig_definite::{Cell, Fingerprint, Flat, FlatId, Flats, Heap, Term};
use zweig_grammar::CategoryId;
use zweig_grammar::nltk::ProductionId;

use super::{ItemSet, RESERVED};
use crate::ParseError;
use crate::definite::Rules;

/// The budget is looked at again after this many nodes were copied.
const EFFORT_INTERVAL: usize = 1 << 18;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ItemId(u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    production: ProductionId,
    /// The number of daughters found.
    dot: u32,
    /// The values of the variables that still matter; `None` before the first daughter.
    bindings: Option<FlatId>,
}

/// What has been computed for an item.
#[derive(Clone, Copy)]
struct Facts {
    next_category: Option<CategoryId>,
    /// An index into `demands`.
    demand: Option<u32>,
    result: Option<FlatId>,
}

pub(super) struct Items {
    heap: Heap,
    /// The variables of the item on the heap.
    variables: Vec<Option<Cell>>,
    bindings: Flats,
    /// The types of complete edges.
    types: Flats,
    /// By type.
    offers: Vec<Fingerprint>,
    sizes: Vec<u32>,
    items: IndexSet<Item, FxBuildHasher>,
    facts: Vec<Facts>,
    demands: Vec<Fingerprint>,
    advances: FxHashMap<(ItemId, FlatId), Option<ItemId>>,
    effort: usize,
}

impl Items {
    /// The type of a word that a rule names among its daughters.
    pub const NO_FEATURES: FlatId = FlatId(0);

    pub fn new(rules: Rules) -> Self {
        let (mut heap, mut types) = (rules.heap(), Flats::default());
        let nothing = heap.variable();
        types.intern(heap.freeze(nothing));
        let mut offers = Vec::with_capacity(RESERVED);
        offers.push(Fingerprint::default());
        Self {
            heap,
            variables: Vec::new(),
            bindings: Flats::default(),
            types,
            offers,
            sizes: vec![0],
            items: IndexSet::default(),
            facts: Vec::with_capacity(RESERVED),
            demands: Vec::with_capacity(RESERVED),
            advances: FxHashMap::default(),
            effort: 0,
        }
    }

    pub fn bytes(&self) -> usize {
        (self.heap.bytes() + self.bindings.bytes() + self.types.bytes())
            + (self.offers.len() + self.demands.len()) * size_of::<Fingerprint>()
            + self.items.len() * 64
            + self.advances.len() * 32
    }

    #[inline]
    pub fn take_effort(&mut self) -> bool {
        self.effort > EFFORT_INTERVAL && std::mem::take(&mut self.effort) > 0
    }

    #[inline]
    pub fn size(&self, id: FlatId) -> usize {
        self.sizes[id.0 as usize] as usize
    }

    #[inline]
    pub fn offer_of(&self, id: FlatId) -> &Fingerprint {
        &self.offers[id.0 as usize]
    }

    pub fn production(&self, id: ItemId) -> ProductionId {
        self.items[id.0 as usize].production
    }

    /// `None` if the item is complete.
    pub fn next_category(&self, id: ItemId) -> Option<CategoryId> {
        self.facts[id.0 as usize].next_category
    }

    pub fn start(&mut self, rules: Rules, production: ProductionId) -> ItemId {
        let item = Item {
            production,
            dot: 0,
            bindings: None,
        };
        self.intern(rules, item)
    }

    fn intern(&mut self, rules: Rules, item: Item) -> ItemId {
        let (index, is_new) = self.items.insert_full(item);
        if is_new {
            let daughters = rules
                .productions
                .daughters(&rules.productions[item.production]);
            self.facts.push(Facts {
                next_category: daughters.get(item.dot as usize).map(|next| next.category),
                demand: None,
                result: None,
            });
        }
        ItemId(index as u32)
    }

    /// Clears the heap, and puts the item's variables on it.
    fn open(&mut self, rules: Rules, id: ItemId) -> Item {
        let item = self.items[id.0 as usize];
        let production = &rules.productions[item.production];
        self.effort += self.heap.size();
        self.heap.clear();
        self.variables.clear();
        (self.variables).resize(rules.productions.variables(production).len(), None);
        match item.bindings {
            Some(id) => (self.heap).load_variables(self.bindings.get(id), &mut self.variables),
            None => (rules.features).begin(production, &mut self.heap, &mut self.variables),
        }
        item
    }

    /// Opens an item that is not complete, and gives the features that it asks for next.
    fn open_demand<'a>(&mut self, rules: Rules<'a>, id: ItemId) -> (Item, Option<Flat<'a>>) {
        let item = self.open(rules, id);
        let daughters = (rules.productions).daughters(&rules.productions[item.production]);
        (item, rules.pattern(&daughters[item.dot as usize]))
    }

    /// The fingerprint of the next daughter of an item that is not complete.
    #[inline]
    pub fn demand_of(&mut self, rules: Rules, id: ItemId) -> &Fingerprint {
        let known = self.facts[id.0 as usize].demand;
        let index = known.unwrap_or_else(|| self.add_demand(rules, id));
        &self.demands[index as usize]
    }

    fn add_demand(&mut self, rules: Rules, id: ItemId) -> u32 {
        let fingerprint = self.open_demand(rules, id).1.map(|pattern| {
            let has_value = |_, open: Option<usize>| open.is_none();
            let demand = (self.heap).build_part(pattern, &mut self.variables, has_value);
            rules.features.quick_check.fingerprint(&self.heap, demand)
        });
        self.demands.push(fingerprint.unwrap_or_default());
        *(self.facts[id.0 as usize].demand).insert(self.demands.len() as u32 - 1)
    }

    #[inline]
    pub fn advance(&mut self, rules: Rules, id: ItemId, daughter: FlatId) -> Option<ItemId> {
        self.effort += 1;
        let offer = *self.offer_of(daughter);
        if self.demand_of(rules, id).clashes_with(&offer) {
            return None;
        }
        if let Some(&known) = self.advances.get(&(id, daughter)) {
            return known;
        }
        let advanced = self.unify(rules, id, daughter);
        self.advances.insert((id, daughter), advanced);
        advanced
    }

    fn unify(&mut self, rules: Rules, id: ItemId, daughter: FlatId) -> Option<ItemId> {
        let (item, demand) = self.open_demand(rules, id);
        let offer = self.types.get(daughter);
        if demand.is_some_and(|demand| !self.heap.fit(demand, &mut self.variables, offer)) {
            return None;
        }
        let dot = item.dot + 1;
        let variables = (rules.productions).variables(&rules.productions[item.production]);
        let is_needed = |index: usize| dot <= variables[index].needed_until;
        let bindings = self.heap.freeze_variables(&self.variables, is_needed);
        let bindings = Some(self.bindings.intern(bindings));
        Some(self.intern(
            rules,
            Item {
                dot,
                bindings,
                ..item
            },
        ))
    }

    /// The type of the constituent that a complete item makes.
    pub fn result(&mut self, rules: Rules, id: ItemId) -> Result<FlatId, ParseError> {
        if let Some(known) = self.facts[id.0 as usize].result {
            return Ok(known);
        }
        let item = self.open(rules, id);
        let production = &rules.productions[item.production];
        let (heap, variables) = (&mut self.heap, &mut self.variables);
        let interface = (rules.features).offer(production, rules.productions, heap, variables);
        if self.heap.evaluate(&[interface]).is_err() {
            let (category, origin) = rules.place(item.production);
            return Err(ParseError::Irreducible { category, origin });
        }
        let result = self.types.intern(self.heap.freeze(interface));
        if result.0 as usize == self.offers.len() {
            self.sizes.push(self.types.get(result).size() as u32);
            (self.offers).push(
                rules
                    .features
                    .quick_check
                    .fingerprint(&self.heap, interface),
            );
        }
        Ok(*self.facts[id.0 as usize].result.insert(result))
    }

    /// Of complete items over the same daughters, the first of each that NLTK takes for one.
    pub fn distinct(&mut self, rules: Rules, mut items: ItemSet) -> ItemSet {
        let may_repeat = |this: &Self, id: ItemId| {
            let item = this.items[id.0 as usize];
            item.dot == 0 || rules.productions[item.production].has_twin
        };
        if items.iter().filter(|&&id| may_repeat(self, id)).count() > 1 {
            let mut seen = FxHashSet::default();
            items.retain(|id| !may_repeat(self, *id) || seen.insert(self.identity(rules, *id)));
        }
        items
    }

    /// Each side of the production with its variables' values. A free variable counts by its name.
    fn identity(&mut self, rules: Rules, id: ItemId) -> Vec<FlatId> {
        let production = &rules.productions[self.open(rules, id).production];
        let constituents =
            std::iter::once(&production.left).chain(rules.productions.daughters(production));
        let values: Vec<_> = (self.variables.iter())
            .map(|value| value.unwrap_or_else(|| self.heap.variable()))
            .collect();
        let cells: Vec<_> = constituents
            .map(|each| rules.load(each, &mut self.heap, &values))
            .collect();
        // A term that does not reduce is compared as it stands.
        self.heap.evaluate(&cells).ok();
        let variables = rules.productions.variables(production);
        for index in (rules.features).variables_by_precedence(production, rules.productions) {
            let (name, value) = (variables[index].name, values[index]);
            if self.heap.is_variable(value) {
                let name = self.heap.atom(Term::text(&format!("\0{name}")));
                self.heap.unify(value, name);
            }
        }
        let frozen = |cell| self.bindings.intern(self.heap.freeze_standard(cell));
        cells.into_iter().map(frozen).collect()
    }

    pub fn is_root(&mut self, rules: Rules, category: CategoryId, id: FlatId) -> bool {
        self.heap.clear();
        let root = self.heap.load(self.types.get(id), &[]);
        let start = rules.features.start(category);
        let mut variables = Vec::new();
        (rules.features).instantiate(start, &mut self.heap, &mut variables);
        let demand = rules.load(&start.left, &mut self.heap, &variables);
        self.heap.unify(demand, root)
    }
}
