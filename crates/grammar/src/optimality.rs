//! OPTIMALITYORDER: what each mark costs, and what the special marks make of it.

use rustc_hash::{FxHashMap, FxHashSet};
use zweig_unify::Symbol;

use crate::config::{Config, names};
use crate::fault::Place;
use crate::schema::{Mark, Schema};

const SPECIAL: [&str; 4] = ["NOGOOD", "NEUTRAL", "STOPPOINT", "CSTRUCTURE"];

/// What the order says beyond the costs of its marks. Rank 0 is the leftmost.
#[derive(Clone, Debug, Default)]
pub struct SpecialMarks {
    /// For each STOPPOINT from the right, how many ranks it switches off.
    pub stop_points: Vec<u32>,
    /// How many ranks are compared on trees, before unification.
    pub c_structure: u32,
    /// The marks with a `*`.
    pub starred: FxHashSet<Symbol>,
    /// The ranks of those marks, each with whether it has no other marks.
    pub starred_ranks: Vec<(u32, bool)>,
}

#[derive(Debug, Default)]
pub(crate) struct OptimalityOrder {
    ranked: FxHashMap<Symbol, Mark>,
    nogood: FxHashSet<Symbol>,
    pub(crate) special: SpecialMarks,
}

impl OptimalityOrder {
    pub(crate) fn new(config: Config<'_>) -> Self {
        let mut order = Self::default();
        let (mut sign, mut listed) = (None, FxHashSet::default());
        for (rank, value) in (0..).zip(config.values("OPTIMALITYORDER")) {
            let group = names(value);
            let has = |special| group.iter().any(|name| name.text == special);
            let sign_of_group = sign.take();
            for text in group.iter().map(|name| name.text.as_str()) {
                let own_sign = text.chars().next().filter(|first| "+*".contains(*first));
                let name = Symbol::new(&text[usize::from(own_sign.is_some())..]);
                if matches!(text, "+" | "*" | "-") {
                    sign = own_sign;
                } else if !SPECIAL.contains(&text) {
                    let sign = own_sign.or(sign.take()).or(sign_of_group);
                    if listed.insert(name) && !has("NEUTRAL") {
                        order.rank(name, rank, sign);
                    }
                }
            }
            if has("NOGOOD") {
                let earlier = order.ranked.drain().map(|entry| entry.0);
                order.nogood.extend(earlier);
                order.special = SpecialMarks::default();
            }
            if has("STOPPOINT") {
                order.special.stop_points.insert(0, rank + 1);
            }
            if has("CSTRUCTURE") {
                order.special.c_structure = rank + 1;
            }
        }
        order.special.starred_ranks = order.starred_ranks();
        order
    }

    fn rank(&mut self, name: Symbol, rank: u32, sign: Option<char>) {
        let cost = if sign == Some('+') { -1 } else { 1 };
        self.ranked.insert(name, Mark { name, rank, cost });
        if sign == Some('*') {
            self.special.starred.insert(name);
        }
    }

    fn starred_ranks(&self) -> Vec<(u32, bool)> {
        let starred = &self.special.starred;
        let plain = self
            .ranked
            .values()
            .filter(|it| !starred.contains(&it.name));
        let mixed: FxHashSet<_> = plain.map(|mark| mark.rank).collect();
        let ranks = starred.iter().map(|name| self.ranked[name].rank);
        ranks.map(|rank| (rank, !mixed.contains(&rank))).collect()
    }

    /// Whether the first pass switches the mark off.
    pub(crate) fn is_deferred(&self, name: Symbol) -> bool {
        let both = self.ranked.get(&name).zip(self.special.stop_points.first());
        both.is_some_and(|(mark, &ranks)| mark.rank < ranks)
    }

    /// The meaning of `name $ o::*`.
    pub(crate) fn incur(&self, name: Symbol, place: &Place) -> Schema {
        let nogood = self.nogood.contains(&name) || name.as_str() == "NOGOOD";
        match self.ranked.get(&name) {
            Some(&mark) => Schema::Mark(mark, place.clone()),
            None => Schema::constant(!nogood, place),
        }
    }
}
