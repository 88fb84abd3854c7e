//! The keys of edges, and the memo of their combinations, which lasts from sentence to sentence.
//!
//! An item is a production with some daughters found, and the values of its variables. The key of
//! a partial edge is a set of items, and so is a demand: those that need the same category next.
//! The key of a complete edge is its type.

mod items;

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;
use zweig_definite::{Fingerprint, FlatId};
use zweig_grammar::nltk::ProductionId;
use zweig_grammar::{CategoryId, State, TransitionId};
use zweig_lexicon::Word;

use super::Rules;
use crate::earley::{Interfaces, Key, Outcome};
use crate::{ParseError, Stats};
use items::{ItemId, Items};

/// A memo of more bytes than this is dropped between two sentences.
const MAX_KEPT_BYTES: usize = 48 << 20;

/// A rule that applies this often over one span, to ever new features, is taken to go on for ever.
const MAX_REPEATS: usize = 100;

/// So is one that repeats at all, and has made a type of this size.
const HUGE_TYPE: usize = 50_000;

/// Room that the longest lists start with. It takes no memory until it is used, and saves copying.
const RESERVED: usize = 1 << 17;

type ItemSet = SmallVec<[ItemId; 4]>;

/// What has been computed for a set of items. They are all in one state of the automaton.
#[derive(Clone, Default)]
struct SetFacts {
    /// An index into `selections`, which has a place for each transition of the state.
    selections: Option<u32>,
    /// A range of `outcomes`.
    completions: Option<Range<u32>>,
}

#[derive(Clone, Copy)]
enum Selection {
    Unknown,
    Known(Option<Key>),
}

pub(crate) struct Tables {
    items: Items,
    sets: IndexSet<ItemSet, FxBuildHasher>,
    demands: IndexSet<ItemSet, FxBuildHasher>,
    /// By demand, what all of its items ask for.
    fingerprints: Vec<Fingerprint>,
    starts: Vec<Option<Key>>,
    facts: Vec<SetFacts>,
    selections: Vec<Selection>,
    advances: FxHashMap<(Key, Key), Option<Key>>,
    /// By the first production of a word and category, a range of `outcomes`.
    entries: FxHashMap<ProductionId, Range<u32>>,
    outcomes: Vec<Outcome>,
    listed_items: usize,
    sentence: u32,
    /// By type, the last sentence that used it.
    last_uses: Vec<u32>,
}

/// The tables at work on one sentence.
pub(crate) struct Run<'a> {
    rules: Rules<'a>,
    tables: &'a mut Tables,
    bytes_before: usize,
    pub stats: Stats,
}

impl Tables {
    pub fn new(rules: Rules) -> Self {
        Self {
            items: Items::new(rules),
            sets: IndexSet::default(),
            demands: IndexSet::default(),
            fingerprints: Vec::with_capacity(RESERVED),
            starts: vec![None; rules.grammar.categories.len()],
            facts: Vec::with_capacity(RESERVED),
            selections: Vec::with_capacity(RESERVED),
            advances: FxHashMap::default(),
            entries: FxHashMap::default(),
            outcomes: Vec::new(),
            listed_items: 0,
            sentence: 0,
            last_uses: Vec::new(),
        }
    }

    pub fn begin<'a>(&'a mut self, rules: Rules<'a>) -> Run<'a> {
        if self.bytes() > MAX_KEPT_BYTES || self.sentence == u32::MAX {
            *self = Self::new(rules);
        }
        self.sentence += 1;
        Run {
            rules,
            bytes_before: self.bytes(),
            tables: self,
            stats: Stats::default(),
        }
    }

    fn bytes(&self) -> usize {
        self.items.bytes()
            + (self.advances.len() + self.entries.len()) * 32
            + size_of_val(&*self.selections)
            + (self.sets.len() + self.demands.len()) * 64
            + self.listed_items * size_of::<ItemId>()
            + size_of_val(&*self.fingerprints)
            + size_of_val(&*self.outcomes)
    }

    fn set(&mut self, items: ItemSet) -> Key {
        let length = items.len();
        let (index, is_new) = self.sets.insert_full(items);
        if is_new {
            self.facts.push(SetFacts::default());
            self.listed_items += length;
        }
        Key(index as u32)
    }

    #[inline(never)]
    fn select(&mut self, rules: Rules, set: Key, category: CategoryId) -> Option<Key> {
        let needs_it = |item: &ItemId| self.items.next_category(*item) == Some(category);
        let items: ItemSet = self.sets[set.0 as usize]
            .iter()
            .copied()
            .filter(needs_it)
            .collect();
        if let Some(known) = self.demands.get_index_of(&items) {
            return Some(Key(known as u32));
        }
        let fingerprints = items.iter().map(|&item| *self.items.demand_of(rules, item));
        (self.fingerprints).push(fingerprints.reduce(|all, one| all.generalize(&one))?);
        self.listed_items += items.len();
        Some(Key(self.demands.insert_full(items).0 as u32))
    }

    #[inline(never)]
    fn combine(&mut self, rules: Rules, demand: Key, daughter: Key) -> Option<Key> {
        let items = self.demands[demand.0 as usize].iter();
        let advanced: ItemSet = items
            .filter_map(|&item| self.items.advance(rules, item, FlatId(daughter.0)))
            .collect();
        let set = (!advanced.is_empty()).then(|| self.set(advanced));
        self.advances.insert((demand, daughter), set);
        set
    }

    /// The constituents that the complete ones of `items` make. Twins that are equal make one.
    fn complete(&mut self, rules: Rules, items: &[ItemId]) -> Result<Range<u32>, ParseError> {
        let is_complete = |item: &ItemId| self.items.next_category(*item).is_none();
        let complete: ItemSet = items.iter().copied().filter(is_complete).collect();
        let first = self.outcomes.len() as u32;
        for item in self.items.distinct(rules, complete) {
            self.outcomes.push(Outcome {
                key: Key(self.items.result(rules, item)?.0),
                production: self.items.production(item).0,
            });
        }
        Ok(first..self.outcomes.len() as u32)
    }
}

impl Run<'_> {
    #[inline]
    fn hand_out(&mut self, range: Range<u32>, outcomes: &mut Vec<Outcome>) {
        let tables = &mut *self.tables;
        for &outcome in &tables.outcomes[range.start as usize..range.end as usize] {
            let id = outcome.key.0 as usize;
            if id >= tables.last_uses.len() {
                tables.last_uses.resize(id + 1, 0);
            }
            let size = tables.items.size(FlatId(outcome.key.0));
            if std::mem::replace(&mut tables.last_uses[id], tables.sentence) == tables.sentence {
                self.stats.shared_nodes += size;
            } else {
                self.stats.own_nodes += size;
            }
            outcomes.push(outcome);
        }
    }
}

impl Interfaces for Run<'_> {
    fn start(&mut self, category: CategoryId) -> Key {
        let (tables, rules) = (&mut *self.tables, self.rules);
        tables.starts[category.0 as usize].unwrap_or_else(|| {
            let productions = rules.productions.rules_of(category).iter();
            let items = productions
                .map(|&id| tables.items.start(rules, id))
                .collect();
            let set = tables.set(items);
            *tables.starts[category.0 as usize].insert(set)
        })
    }

    #[inline]
    fn demand(&mut self, key: Key, state: &State, transition: TransitionId) -> Option<Key> {
        let tables = &mut *self.tables;
        let first = *tables.facts[key.0 as usize]
            .selections
            .get_or_insert_with(|| {
                let first = tables.selections.len();
                (tables.selections).resize(first + state.transitions.len(), Selection::Unknown);
                first as u32
            });
        let place = (first + (transition.0 - state.transitions.start)) as usize;
        if let Selection::Known(demand) = tables.selections[place] {
            return demand;
        }
        let category = self.rules.grammar.transitions[transition.0 as usize].daughter;
        let demand = tables.select(self.rules, key, category);
        tables.selections[place] = Selection::Known(demand);
        demand
    }

    #[inline(always)]
    fn advance(&mut self, demand: Key, daughter: Key) -> Option<Key> {
        let offer = self.tables.items.offer_of(FlatId(daughter.0));
        if self.tables.fingerprints[demand.0 as usize].clashes_with(offer) {
            return None;
        }
        self.stats.unifications += 1;
        match self.tables.advances.get(&(demand, daughter)) {
            Some(&known) => known,
            None => self.tables.combine(self.rules, demand, daughter),
        }
    }

    #[inline]
    fn finish(&mut self, key: Key, outcomes: &mut Vec<Outcome>) -> Result<(), ParseError> {
        let (tables, set) = (&mut *self.tables, key.0 as usize);
        let range = match tables.facts[set].completions.clone() {
            Some(known) => known,
            None => tables.complete(self.rules, &tables.sets[set].clone())?,
        };
        tables.facts[set].completions = Some(range.clone());
        self.hand_out(range, outcomes);
        Ok(())
    }

    fn word(&mut self, word: &Word, outcomes: &mut Vec<Outcome>) -> Result<(), ParseError> {
        let (tables, rules) = (&mut *self.tables, self.rules);
        let entries = rules.productions.entries(&word.text).iter();
        let ids = entries.filter_map(|entry| entry.1.filter(|_| entry.0 == word.category));
        let Some(first) = ids.clone().next() else {
            outcomes.push(Outcome {
                key: Key(Items::NO_FEATURES.0),
                production: Outcome::NO_PRODUCTION,
            });
            return Ok(());
        };
        if !tables.entries.contains_key(&first) {
            let items: ItemSet = ids.map(|id| tables.items.start(rules, id)).collect();
            let range = tables.complete(rules, &items)?;
            tables.entries.insert(first, range);
        }
        self.hand_out(self.tables.entries[&first].clone(), outcomes);
        Ok(())
    }

    fn is_root(&mut self, category: CategoryId, key: Key) -> bool {
        (self.tables.items).is_root(self.rules, category, FlatId(key.0))
    }

    #[inline]
    fn looks_overgrown(&self, key: Key, depth: u32) -> bool {
        depth as usize > MAX_REPEATS && depth.is_power_of_two()
            || self.tables.items.size(FlatId(key.0)) > HUGE_TYPE
    }

    fn check_growth(&self, chain: &[Outcome]) -> Result<(), ParseError> {
        let size = |outcome: &Outcome| self.tables.items.size(FlatId(outcome.key.0));
        // By production, the size of its last result and its number of uses.
        let mut uses = FxHashMap::<u32, (usize, usize)>::default();
        for outcome in chain {
            let (last_size, count) = uses.entry(outcome.production).or_insert((size(outcome), 0));
            *count += 1;
            let is_huge = *last_size > HUGE_TYPE && *last_size > 8 * size(outcome) && *count > 3;
            if is_huge || *count > MAX_REPEATS && *last_size >= size(outcome) {
                let (category, origin) = self.rules.place(ProductionId(outcome.production));
                return Err(ParseError::Growing { category, origin });
            }
        }
        Ok(())
    }

    #[inline]
    fn take_effort(&mut self) -> bool {
        self.tables.items.take_effort()
    }

    fn bytes(&self) -> usize {
        self.tables.bytes().saturating_sub(self.bytes_before)
    }
}
