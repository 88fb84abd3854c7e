//! The result of parsing one sentence.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use num_bigint::BigUint;
use zweig_grammar::{CategoryId, Grammar};
use zweig_lexicon::Lattice;
use zweig_lfg::packed::PackedStructure;
use zweig_lfg::{Packing, Profiles, Purpose, Work};
use zweig_unify::{Budget, LimitHit, Limits, Scope, Structure, ValueId};

use crate::definite::{Instances, Rules};
use crate::packing::{self, Derivation, Schemata, Usage};
use crate::passes::Passes;
use crate::ranking::{Ranking, WeightedForest};
use crate::trees::{Constituent, TreeCounts, tree_nodes};
use crate::{EdgeId, Forest, Label, Reading, sublexical};

/// How many readings a sentence has.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Count {
    /// Those that no other reading beats by its optimality marks.
    pub optimal: BigUint,
    /// The rest.
    pub suboptimal: BigUint,
}

impl fmt::Display for Count {
    /// Writes `N`, or `N+M` if there are suboptimal readings.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.optimal)?;
        if self.suboptimal != BigUint::ZERO {
            write!(formatter, "+{}", self.suboptimal)?;
        }
        Ok(())
    }
}

/// The work that a sentence took. It does not depend on the sentences parsed before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The edges of the chart, with those under no root.
    pub edges: usize,
    /// How often the features of a rule were combined with those of a daughter.
    pub unifications: usize,
    /// The nodes that the edges' types hold themselves.
    pub own_nodes: usize,
    /// The nodes of their parts that they read where they are, without a copy.
    pub shared_nodes: usize,
    /// The nogoods recorded.
    pub nogoods: usize,
    /// The independent clusters of nogoods that were solved.
    pub clusters: usize,
    /// The steps of unification and search in an `.lfg` grammar.
    pub steps: usize,
}

impl Stats {
    pub(crate) fn add(&mut self, work: Work) {
        self.unifications += work.unifications;
        self.own_nodes += work.own_nodes;
        self.shared_nodes += work.shared_nodes;
        self.nogoods += work.nogoods;
        self.clusters += work.clusters;
        self.steps += work.steps;
    }
}

/// The readings that are known to bear a `*` mark.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stars {
    None,
    Optimal,
    All,
}

/// What tells the readings of a forest apart.
pub(crate) enum Readings {
    /// Each tree is one reading, as in NLTK's grammars.
    Trees(TreeCounts),
    /// The edges have types with choices, as in LFG.
    Packed(Box<Packing>),
}

impl Readings {
    pub fn exist(&self, forest: &Forest) -> bool {
        match self {
            Self::Trees(_) => !forest.roots.is_empty(),
            Self::Packed(packing) => !packing.total().is_zero(),
        }
    }
}

/// All readings of a sentence, packed.
pub struct Parse {
    pub(crate) grammar: Arc<Grammar>,
    pub(crate) lattice: Arc<Lattice>,
    pub(crate) forest: Arc<Forest>,
    /// By alternative of the forest, the production that it applies in an `.fcfg` grammar.
    pub(crate) productions: Arc<[u32]>,
    pub(crate) bans: Vec<(usize, Scope)>,
    pub(crate) limits: Limits,
    pub(crate) cycles: Vec<CategoryId>,
    pub(crate) readings: Readings,
    /// Empty until a reading of a `.pcfg` grammar is asked for.
    pub(crate) ranking: Mutex<Ranking>,
    pub(crate) stats: Stats,
    pub(crate) stars: Stars,
    pub(crate) is_fragments: bool,
}

impl Parse {
    /// The exact number of readings.
    pub fn count(&self) -> Count {
        match &self.readings {
            Readings::Trees(counts) => Count {
                optimal: counts.total(&self.forest),
                suboptimal: BigUint::ZERO,
            },
            Readings::Packed(packing) => Count {
                optimal: packing.total().optimal().clone(),
                suboptimal: packing.total().total() - packing.total().optimal(),
            },
        }
    }

    /// Whether there is a reading.
    pub fn has_reading(&self) -> bool {
        self.readings.exist(&self.forest)
    }

    /// Whether each optimal reading bears a `*` mark.
    pub fn is_starred(&self) -> bool {
        self.stars != Stars::None
    }

    /// Whether the readings are those of the REPARSECAT.
    pub fn is_fragments(&self) -> bool {
        self.is_fragments
    }

    /// Whether some reading, optimal or not, is neither starred nor made of fragments.
    pub fn is_grammatical(&self) -> bool {
        self.has_reading() && !self.is_fragments && self.stars != Stars::All
    }

    /// The reading with this index, from 0, the optimal or likeliest ones first. No other reading is built.
    pub fn reading(&self, index: &BigUint) -> Result<Option<Reading>, LimitHit> {
        let mut reading = self.reading_over_positions(index, &Budget::start(self.limits))?;
        (reading.iter_mut()).for_each(|own| sublexical::hide(own, &self.lattice));
        Ok(reading.map(|own| self.over_tokens(own)))
    }

    /// The same with the stems and tags of its words, and the nodes that join them.
    pub fn sublexical_reading(&self, index: &BigUint) -> Result<Option<Reading>, LimitHit> {
        let reading = self.reading_over_positions(index, &Budget::start(self.limits))?;
        Ok(reading.map(|own| self.over_tokens(own)))
    }

    fn over_tokens(&self, mut reading: Reading) -> Reading {
        for node in &mut reading.tree {
            node.tokens = self.lattice.tokens_of(node.tokens.clone());
        }
        reading
    }

    /// Its nodes have the lattice's positions for their tokens.
    pub(crate) fn reading_over_positions(
        &self,
        index: &BigUint,
        budget: &Budget,
    ) -> Result<Option<Reading>, LimitHit> {
        if let Some(weighted) = WeightedForest::of(self) {
            return self.ranked_reading(&weighted, index, budget);
        }
        let derivation = match &self.readings {
            Readings::Trees(counts) => counts.derivation(&self.forest, index, budget)?,
            Readings::Packed(packing) if self.grammar.productions.is_some() => {
                Derivation::new(packing, &self.forest, index).map(|found| found.constituents)
            }
            Readings::Packed(packing) => {
                return packing::reading(packing, &self.schemata(), index, budget);
            }
        };
        (derivation.map(|derivation| self.reading_of_tree(&derivation, budget))).transpose()
    }

    fn ranked_reading(
        &self,
        weighted: &WeightedForest,
        index: &BigUint,
        budget: &Budget,
    ) -> Result<Option<Reading>, LimitHit> {
        if *index >= self.count().optimal {
            return Ok(None);
        }
        let rank = index.try_into().unwrap_or(usize::MAX);
        let mut ranking = self.ranking.lock().unwrap_or_else(PoisonError::into_inner);
        let Some((derivation, probability)) = ranking.derivation(weighted, rank, budget)? else {
            return Ok(None);
        };
        Ok(Some(Reading {
            probability: Some(probability),
            ..self.reading_of_tree(&derivation, budget)?
        }))
    }

    fn reading_of_tree(
        &self,
        derivation: &[Constituent],
        budget: &Budget,
    ) -> Result<Reading, LimitHit> {
        let (mut tree, nodes) = tree_nodes(derivation, &self.forest, &self.grammar, &self.lattice);
        let (structure, values) = match Rules::of(&self.grammar) {
            Some(rules) => {
                Instances::new(rules, &self.productions, budget).structures(derivation)?
            }
            None => (Structure::default(), Vec::new()),
        };
        for (node, value) in nodes.into_iter().zip(values) {
            if let Some(node) = node {
                tree[node].value = Some(value);
            }
        }
        Ok(Reading {
            tree,
            structure,
            marks: Vec::new(),
            probability: None,
        })
    }

    /// What tells a complete edge of an `.fcfg` grammar from the others of its category and span:
    /// its features, but for those that can make no rule fail.
    pub fn edge_features(&self, edge: EdgeId) -> Option<(Structure, ValueId)> {
        let Label::Complete(_) = self.forest.edges.get(edge.0 as usize)?.label else {
            return None;
        };
        let budget = Budget::start(self.limits);
        let instances = Instances::new(Rules::of(&self.grammar)?, &self.productions, &budget);
        instances.interface(&self.forest, edge).ok()?
    }

    /// How many readings use each alternative of the forest, and each branch of its schemata.
    pub fn usage(&self, budget: &Budget) -> Result<Usage, LimitHit> {
        let alternatives = self.forest.alternatives.len();
        let scopes = match &self.readings {
            Readings::Packed(packing) => packing.usage(alternatives, budget),
            _ => self
                .pack(&self.bans, Purpose::Readings(&[]), budget)?
                .usage(alternatives, budget),
        };
        Ok(Usage { scopes: scopes? })
    }

    /// The optimal readings of an `.lfg` grammar as one f-structure, if there are any.
    pub fn packed_structure(&self, budget: &Budget) -> Result<Option<PackedStructure>, LimitHit> {
        if self.grammar.productions.is_some() {
            return Ok(None);
        }
        let sizes = [self.forest.alternatives.len(), self.forest.edges.len()];
        let roots = Vec::from_iter(self.forest.roots.iter().map(|root| root.0 as usize));
        let packing = self.pack(&self.bans, Purpose::PackedStructure, budget)?;
        packing.packed_structure(sizes, &roots)
    }

    /// The alternatives of the forest that were unified, each with the nodes that its type holds
    /// itself.
    pub fn own_nodes(&self) -> Vec<(usize, usize)> {
        match &self.readings {
            Readings::Packed(packing) => packing.own_nodes().collect(),
            Readings::Trees(_) => Vec::new(),
        }
    }

    /// Roughly the memory that it holds.
    pub fn bytes(&self) -> usize {
        self.forest.bytes()
            + match &self.readings {
                Readings::Packed(packing) => packing.bytes(),
                Readings::Trees(_) => size_of::<BigUint>() * self.forest.edges.len(),
            }
    }

    /// The readings that use none of these scopes of these alternatives, over the same forest.
    pub fn without(&self, bans: &[(usize, Scope)], budget: &Budget) -> Result<Self, LimitHit> {
        let bans = [&self.bans, bans].concat();
        let mut passes = Passes {
            grammar: &self.grammar,
            lattice: &self.lattice,
            profiles: &mut Profiles::default(),
            stats: self.stats,
        };
        let readings = Readings::Packed(Box::new(passes.pack(&self.forest, &bans, budget)?));
        Ok(Self {
            stars: passes.stars(&self.forest, &bans, &readings, self.is_fragments, budget)?,
            stats: passes.stats,
            grammar: Arc::clone(&self.grammar),
            lattice: Arc::clone(&self.lattice),
            forest: Arc::clone(&self.forest),
            productions: Arc::clone(&self.productions),
            cycles: self.cycles.clone(),
            readings,
            ranking: Mutex::default(),
            bans,
            ..*self
        })
    }

    pub(crate) fn schemata(&self) -> Schemata<'_> {
        Schemata::new(&self.forest, &self.grammar, &self.lattice)
    }

    fn pack(
        &self,
        bans: &[(usize, Scope)],
        purpose: Purpose<'_>,
        budget: &Budget,
    ) -> Result<Packing, LimitHit> {
        packing::pack(
            &self.schemata().without(bans),
            purpose,
            &mut Profiles::default(),
            budget,
        )
    }

    /// The work done, in all passes.
    pub fn stats(&self) -> Stats {
        self.stats
    }

    /// The trees. With `.lfg` grammars these include the trees that have no valid f-structure.
    pub fn forest(&self) -> &Forest {
        &self.forest
    }

    /// The words that [`Alternative::Word`](crate::Alternative::Word) refers to.
    pub fn lattice(&self) -> &Lattice {
        &self.lattice
    }

    /// The categories whose rules could repeat without end over some span of this sentence.
    /// The trees in which a constituent contains itself are left out. In NLTK's grammars, as in
    /// NLTK, it is the same constituent only if the same production makes it.
    pub fn cycles(&self) -> &[CategoryId] {
        &self.cycles
    }
}

impl fmt::Debug for Parse {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Parse"))
            .field("tokens", &self.lattice.tokens)
            .field("count", &self.count())
            .finish_non_exhaustive()
    }
}
