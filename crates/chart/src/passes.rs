//! From a forest to its readings: one pass for each STOPPOINT, and a last one with all marks.

use zweig_grammar::Grammar;
use zweig_lexicon::Lattice;
use zweig_lfg::{Packing, Profiles, Purpose};
use zweig_unify::{Budget, LimitHit, Scope};

use crate::earley::Chart;
use crate::marks::{cheapest_alternatives, marked_scopes};
use crate::packing::{Schemata, pack};
use crate::parse::{Readings, Stars};
use crate::trees::TreeCounts;
use crate::trim::restrict;
use crate::{Forest, ParseError, Stats};

/// The passes over one forest.
pub(crate) struct Passes<'a> {
    pub grammar: &'a Grammar,
    pub lattice: &'a Lattice,
    pub profiles: &'a mut Profiles,
    /// All work on the sentence so far.
    pub stats: Stats,
}

/// What one pass found.
pub(crate) struct Pass {
    pub chart: Chart,
    /// The scopes with marks that are switched off.
    pub bans: Vec<(usize, Scope)>,
    pub readings: Readings,
}

impl<'a> Passes<'a> {
    /// The first pass that has a reading, or else the last.
    pub fn run(&mut self, whole: Chart, budget: &Budget) -> Result<Pass, ParseError> {
        let (marks, beside) = (&self.grammar.marks, budget.holding(whole.bytes()));
        let marked = |off| marked_scopes(&self.schemata(&whole.forest), |it| it.rank < off).len();
        // A pass is left out if the sentence has none of the marks that tell it from the next.
        let mut stops = Vec::from_iter(marks.stop_points.iter().map(|&off| (off, marked(off))));
        stops.dedup_by_key(|stop| stop.1);
        for (off, _) in stops.into_iter().filter(|stop| stop.1 > 0) {
            let chart = self.best_trees(&whole, off, &beside)?;
            let bans = marked_scopes(&self.schemata(&chart.forest), |mark| mark.rank < off);
            let pass = self.count(chart, bans, &beside)?;
            if pass.readings.exist(&pass.chart.forest) {
                return Ok(pass);
            }
        }
        let best = (marks.c_structure > 0).then(|| self.best_trees(&whole, 0, &beside));
        // Where NOGOOD leaves no tree, `why` needs them all to say so.
        let best = best.transpose()?.filter(|it| !it.forest.roots.is_empty());
        self.count(best.unwrap_or(whole), Vec::new(), budget)
    }

    fn schemata<'f>(&self, forest: &'f Forest) -> Schemata<'f>
    where
        'a: 'f,
    {
        Schemata::new(forest, self.grammar, self.lattice)
    }

    fn best_trees(&self, whole: &Chart, off: u32, budget: &Budget) -> Result<Chart, LimitHit> {
        let is_cheapest = cheapest_alternatives(&self.schemata(&whole.forest), off, budget)?;
        Ok(restrict(whole, |alternative| is_cheapest[alternative]))
    }

    fn count(
        &mut self,
        chart: Chart,
        bans: Vec<(usize, Scope)>,
        budget: &Budget,
    ) -> Result<Pass, ParseError> {
        let readings = if self.schemata(&chart.forest).all().next().is_some() {
            let packing = self.pack(&chart.forest, &bans, budget)?;
            if let Some(origin) = packing.infinite().cloned() {
                return Err(ParseError::Infinite { origin });
            }
            Readings::Packed(Box::new(packing))
        } else {
            Readings::Trees(TreeCounts::new(&chart.forest, budget)?)
        };
        Ok(Pass {
            chart,
            bans,
            readings,
        })
    }

    pub fn pack(
        &mut self,
        forest: &Forest,
        bans: &[(usize, Scope)],
        budget: &Budget,
    ) -> Result<Packing, LimitHit> {
        let schemata = self.schemata(forest).without(bans);
        let packing = pack(&schemata, Purpose::Readings(&[]), self.profiles, budget)?;
        self.stats.add(packing.work());
        Ok(packing)
    }

    /// Which readings bear a `*` mark. Where the costs leave that open, the others are counted.
    pub fn stars(
        &mut self,
        forest: &Forest,
        bans: &[(usize, Scope)],
        readings: &Readings,
        is_fragments: bool,
        budget: &Budget,
    ) -> Result<Stars, LimitHit> {
        let (Readings::Packed(packing), marks) = (readings, &self.grammar.marks) else {
            return Ok(Stars::None);
        };
        let all = packing.total();
        let is_incurred = |rank: u32| all.costs().get(rank as usize).is_some_and(|&it| it > 0);
        let ranks = || marks.starred_ranks.iter();
        let is_certain = ranks().any(|&(rank, is_pure)| is_pure && is_incurred(rank));
        if all.is_zero() || (!is_certain && ranks().all(|&(_, is_pure)| is_pure)) {
            return Ok(Stars::None);
        }
        if is_certain && all.optimal() == all.total() {
            return Ok(Stars::All);
        }
        if is_certain && is_fragments {
            // No fragment is a sound reading anyway, so the suboptimal ones do not matter.
            return Ok(Stars::Optimal);
        }
        let starred = marked_scopes(&self.schemata(forest), |it| {
            marks.starred.contains(&it.name)
        });
        if starred.is_empty() && !is_certain {
            return Ok(Stars::None);
        }
        let bans = [bans, &starred].concat();
        let others = self.pack(forest, &bans, &budget.holding(packing.bytes()))?;
        Ok(match others.total() {
            others if others.is_zero() => Stars::All,
            others if is_certain || others.costs() != all.costs() => Stars::Optimal,
            _ => Stars::None,
        })
    }
}
