//! The parser: a lattice goes in, and its packed readings come out.

use std::fmt;
use std::sync::{Arc, Mutex};

use zweig_definite::Irreducible;
use zweig_grammar::{CategoryId, Grammar};
use zweig_lexicon::Lattice;
use zweig_lfg::Profiles;
use zweig_unify::{Budget, LimitHit, Origin, Symbol};

use crate::definite::{Rules, Tables, clashes};
use crate::earley::{Backbone, Chart, Corners, Earley, Filter, Job, Workspace};
use crate::passes::Passes;
use crate::trim::trim;
use crate::{Parse, Stats, Survey};

/// Why a sentence got no answer. It may still have readings.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseError {
    /// A limit was reached.
    Limit(LimitHit),
    /// A rule applies to its own result again and again, and its features keep growing.
    Growing {
        /// The rule's left-hand side.
        category: Symbol,
        /// Where the rule is written.
        origin: Origin,
    },
    /// A subsumption or membership makes an infinite f-structure.
    Infinite {
        /// Where the schema is written.
        origin: Origin,
    },
    /// A rule builds a logical expression that has no normal form, or a huge one.
    Irreducible {
        /// The rule's left-hand side.
        category: Symbol,
        /// Where the rule is written.
        origin: Origin,
    },
}

impl From<LimitHit> for ParseError {
    fn from(limit: LimitHit) -> Self {
        Self::Limit(limit)
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Limit(limit) => limit.fmt(formatter),
            Self::Growing { category, .. } => write!(
                formatter,
                "a rule for {category} feeds itself, and its features grow without end"
            ),
            Self::Infinite { .. } => formatter.write_str(
                "this schema makes an infinite f-structure: it copies a cycle, or a structure into its own part",
            ),
            Self::Irreducible { category, .. } => {
                write!(formatter, "in a rule for {category}, {Irreducible}")
            }
        }
    }
}

impl std::error::Error for ParseError {}

/// Parses sentences with one grammar. It holds caches, so keep one for each thread.
pub struct Parser {
    grammar: Arc<Grammar>,
    corners: Corners,
    workspace: Option<Workspace>,
    profiles: Profiles,
    /// Only an `.fcfg` grammar has them.
    tables: Option<Tables>,
}

impl Parser {
    /// A parser for `grammar`.
    pub fn new(grammar: Arc<Grammar>) -> Self {
        Self {
            corners: Corners::new(&grammar),
            workspace: None,
            profiles: Profiles::default(),
            tables: Rules::of(&grammar).map(Tables::new),
            grammar,
        }
    }

    /// Finds all readings of the lattice as a constituent of the category `root`.
    pub fn parse(
        &mut self,
        lattice: &Arc<Lattice>,
        root: CategoryId,
        budget: &Budget,
    ) -> Result<Parse, ParseError> {
        self.parse_after(None, lattice, root, budget)
    }

    /// Finds the readings as the grammar's root category, or failing that as its REPARSECAT.
    pub fn parse_sentence(
        &mut self,
        lattice: &Arc<Lattice>,
        budget: &Budget,
    ) -> Result<Parse, ParseError> {
        let whole = self.parse(lattice, self.grammar.root, budget)?;
        let Some(reparse) = self.grammar.reparse.filter(|_| !whole.has_reading()) else {
            return Ok(whole);
        };
        let mut left = budget.holding(whole.bytes());
        left.limits.edges = left.limits.edges.saturating_sub(whole.stats.edges);
        match self.parse_after(Some(whole.stats), lattice, reparse, &left) {
            Ok(fragments) if fragments.has_reading() => Ok(Parse {
                limits: budget.limits,
                ..fragments
            }),
            Ok(Parse { stats, .. }) => Ok(Parse { stats, ..whole }),
            Err(ParseError::Limit(LimitHit::Edges(_))) => {
                Err(LimitHit::Edges(budget.limits.edges).into())
            }
            Err(error) => Err(error),
        }
    }

    /// `failed` is the work that the root category took, if this is a reparse.
    fn parse_after(
        &mut self,
        failed: Option<Stats>,
        lattice: &Arc<Lattice>,
        root: CategoryId,
        budget: &Budget,
    ) -> Result<Parse, ParseError> {
        let (chart, own) = self.chart(lattice, root, budget, Filter::LookAhead)?;
        let (trimmed, cycles) = trim(&chart, &self.grammar, budget)?;
        drop(chart);
        tracing::debug!(
            edges = own.edges,
            kept = trimmed.forest.edges.len(),
            "chart"
        );
        let mut passes = Passes {
            grammar: &self.grammar,
            lattice,
            profiles: &mut self.profiles,
            stats: failed.map_or(own, |earlier| Stats {
                edges: earlier.edges + own.edges,
                ..earlier
            }),
        };
        let pass = passes.run(trimmed, budget)?;
        Ok(Parse {
            stars: passes.stars(
                &pass.chart.forest,
                &pass.bans,
                &pass.readings,
                failed.is_some(),
                budget,
            )?,
            is_fragments: failed.is_some(),
            grammar: Arc::clone(&self.grammar),
            lattice: Arc::clone(lattice),
            forest: Arc::new(pass.chart.forest),
            productions: pass.chart.productions.into(),
            bans: pass.bans,
            limits: budget.limits,
            cycles,
            readings: pass.readings,
            ranking: Mutex::default(),
            stats: passes.stats,
        })
    }

    /// Parses again without the filters, to tell what there is in a sentence that has no tree.
    pub fn survey(
        &mut self,
        lattice: &Lattice,
        root: CategoryId,
        budget: &Budget,
    ) -> Result<Survey, ParseError> {
        let job = Job::new(&self.grammar, &self.corners, lattice, root, budget);
        let run = |filter| Earley::run(Job { filter, ..job }, &mut Backbone, &mut None);
        let (predicted, all) = (run(Filter::Prediction)?, run(Filter::Nothing)?);
        let mut survey = Survey::new(&job, &predicted.forest, &all.forest);
        let grammar = Arc::clone(&self.grammar);
        if let Some(rules) = Rules::of(&grammar).filter(|_| !predicted.forest.roots.is_empty()) {
            let (backbone, _) = trim(&predicted, &grammar, budget)?;
            let (chart, _) = self.chart(lattice, root, budget, Filter::Nothing)?;
            survey.clashes = clashes(rules, &backbone.forest, &chart, budget)?;
        }
        Ok(survey)
    }

    fn chart(
        &mut self,
        lattice: &Lattice,
        root: CategoryId,
        budget: &Budget,
        filter: Filter,
    ) -> Result<(Chart, Stats), ParseError> {
        let job = Job {
            filter,
            ..Job::new(&self.grammar, &self.corners, lattice, root, budget)
        };
        let (chart, stats) = match self.tables.as_mut().zip(Rules::of(&self.grammar)) {
            Some((tables, rules)) => {
                let mut run = tables.begin(rules);
                (Earley::run(job, &mut run, &mut self.workspace)?, run.stats)
            }
            None => (
                Earley::run(job, &mut Backbone, &mut self.workspace)?,
                Stats::default(),
            ),
        };
        let edges = chart.forest.edges.len();
        Ok((chart, Stats { edges, ..stats }))
    }
}
