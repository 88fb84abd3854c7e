//! What a type knows of its valid readings while unification goes on.
//!
//! Pruning changes a context only in readings that some nogood rules out. So it never changes a
//! result, and it may forget whatever is too dear to keep.

use smallvec::SmallVec;

use super::{Graph, Theory, TypeId};
use crate::context::Signature;
use crate::{Choice, Context};

/// The readings that a cluster of nogoods leaves are kept as one context up to this size.
const MAX_CLUSTER_SIZE: usize = 128;
/// A type remembers at most so many clusters, and a context is pruned by at most so many.
const MAX_CLUSTERS: usize = 64;
const MAX_CONSULTED: usize = 3;
/// It remembers at most so many irrelevant disjunctions.
const MAX_IRRELEVANT: usize = 256;
/// A term churns once it has made this many tests of contexts for each node and choice.
const TESTS_PER_NODE: usize = 32;

/// So many pruned contexts are remembered.
const MAX_KNOWN: usize = 1 << 16;

/// All valid readings of a type lie within this.
#[derive(Clone, Default)]
pub(super) struct Valid {
    /// The disjunctions that have one branch left, with that branch.
    irrelevant: Vec<(Signature, Choice, u32)>,
    /// What the other nogoods leave, cluster by cluster.
    clusters: Vec<(Signature, Context)>,
    /// The nogoods that would have made a cluster too large.
    wide: Vec<(Signature, Context)>,
}

#[derive(Default)]
pub(super) struct Pruning {
    /// Recent contexts, each with a state of knowledge and what it was pruned to there.
    known: Vec<Option<(Context, State, Context)>>,
}

/// A type, and how many nogoods it had.
type State = (TypeId, u32);

impl<T: Theory> Graph<T> {
    /// The difference, pruned.
    #[inline]
    pub fn minus(&mut self, left: Context, right: Context) -> Context {
        let rest = self.contexts.minus(left, right);
        self.prune(rest)
    }

    /// A context with the same valid readings: a constant if the nogoods make it one, and without
    /// the disjunctions that they have made irrelevant.
    #[inline]
    pub fn prune(&mut self, context: Context) -> Context {
        if context.is_constant() {
            return context;
        }
        let state = (self.current, self.types[self.current].nogoods.len() as u32);
        match self.pruning.known.get(context.index() % MAX_KNOWN) {
            Some(&Some((own, known, pruned))) if (own, known) == (context, state) => pruned,
            _ => self.prune_anew(context, state),
        }
    }

    fn prune_anew(&mut self, context: Context, state: State) -> Context {
        let relevant = self.without_irrelevant(context);
        let signature = self.contexts.signature(relevant);
        let valid = self.valid_within(signature);
        let mut wide = self.types[self.current].valid.wide.iter().rev();
        let is_nogood = |own: &(Signature, Context)| {
            own.0.is_within(signature) && !self.contexts.exceeds(relevant, own.1)
        };
        let pruned = match () {
            _ if wide.any(is_nogood) || !self.contexts.overlap(valid, relevant) => Context::NEVER,
            _ if !self.contexts.exceeds(valid, relevant) => Context::ALWAYS,
            _ => relevant,
        };
        let place = context.index() % MAX_KNOWN;
        if self.pruning.known.len() <= place {
            let size = MAX_KNOWN.min(self.contexts.tests.len() + 64);
            self.pruning.known.resize(size, None);
        }
        self.pruning.known[place] = Some((context, state, pruned));
        pruned
    }

    fn without_irrelevant(&mut self, mut context: Context) -> Context {
        let signature = self.contexts.signature(context);
        for &(own, choice, branch) in &self.types[self.current].valid.irrelevant {
            if own.is_within(signature) {
                context = self.contexts.restrict(context, choice, branch);
            }
        }
        context
    }

    /// What the nogoods about these choices leave.
    pub(super) fn valid_within(&mut self, signature: Signature) -> Context {
        let clusters = self.types[self.current].valid.clusters.iter().rev();
        let about = clusters.filter(|own| own.0 & signature != Signature::EMPTY);
        (about.take(MAX_CONSULTED)).fold(Context::ALWAYS, |all, own| self.contexts.and(all, own.1))
    }

    /// Takes a nogood into account, as far as that is cheap.
    pub(super) fn learn(&mut self, nogood: Context) {
        let (signature, contexts) = (self.contexts.signature(nogood), &mut self.contexts);
        let own = &mut self.types[self.current];
        let (mut allowed, mut joined) = (contexts.not(nogood), SmallVec::<[Context; 4]>::new());
        let mut forced = contexts.forced(allowed, MAX_CLUSTER_SIZE);
        for &(other, cluster) in &own.valid.clusters {
            if forced.is_some()
                && other & signature != Signature::EMPTY
                && contexts.share_a_choice(cluster, nogood)
            {
                allowed = contexts.and(allowed, cluster);
                forced = contexts.forced(allowed, MAX_CLUSTER_SIZE);
                joined.push(cluster);
            }
        }
        if allowed.is_never() {
            own.is_dead = true;
            own.nogoods.push(Context::ALWAYS);
        } else if let Some(forced) = forced {
            for (choice, branch) in forced {
                allowed = contexts.restrict(allowed, choice, branch);
                own.valid
                    .irrelevant
                    .push((Signature::of(choice), choice, branch));
            }
            own.valid
                .clusters
                .retain(|cluster| !joined.contains(&cluster.1));
            (own.valid.clusters)
                .extend((!allowed.is_constant()).then(|| (contexts.signature(allowed), allowed)));
        } else {
            own.valid.wide.push((signature, nogood));
        }
        own.valid.forget_oldest();
    }

    /// What the parts know, which need not be found again.
    pub(super) fn inherited_validity(&mut self, parts: &[TypeId]) -> Valid {
        let mut valid = Valid::default();
        for &part in parts {
            valid.irrelevant.extend(&self.types[part].valid.irrelevant);
            valid.clusters.extend(&self.types[part].valid.clusters);
            valid.wide.extend(&self.types[part].valid.wide);
        }
        valid.forget_oldest();
        self.contexts
            .spend(32 * (valid.irrelevant.len() + valid.clusters.len() + valid.wide.len()));
        valid
    }

    /// A term keeps its contexts as they were written. But in those that have already clashed,
    /// cycles can make every node equal to every other, and then it starts to prune too.
    #[inline]
    pub(super) fn watch_for_churn(&mut self) {
        let own = &mut self.types[self.current];
        if !own.prunes
            && self.contexts.tests.len() > TESTS_PER_NODE * (own.nodes.len() + own.choices.len())
        {
            own.prunes = true;
            self.pruning.known.clear();
            for nogood in std::mem::take(&mut own.nogoods) {
                self.nogood(nogood);
            }
        }
    }
}

impl Valid {
    fn forget_oldest(&mut self) {
        self.irrelevant
            .drain(..self.irrelevant.len().saturating_sub(MAX_IRRELEVANT));
        self.wide
            .drain(..self.wide.len().saturating_sub(MAX_CLUSTERS));
        self.clusters
            .drain(..self.clusters.len().saturating_sub(MAX_CLUSTERS));
    }
}
