//! The graph in which types are made: one path structure, each fact under its context.
//!
//! Nothing here backtracks. A clash records a nogood, and unification goes on. Nodes that are
//! equal in every reading are merged; nodes that are equal in some exchange their facts there.
//!
//! A graph holds one term, or the types of all edges of one sentence. One type at a time is under
//! construction, and only its own nodes ever change.

mod agenda;
mod alternatives;
mod deferred;
mod describe;
mod edges;
mod extract;
mod fact;
mod hubs;
mod index;
mod inherit;
mod insertion;
mod nogoods;
mod pruning;
mod queries;
mod rules;
mod scopes;
mod settlement;
mod simplification;
mod theory;

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use agenda::{Agenda, Task};
use alternatives::{Merger, Partitions};
pub use describe::{Bindings, Site};
pub use edges::{EdgeType, Mark, Roots, TypeId};
pub(crate) use fact::Nothing;
pub use fact::{Entry, Extension, Fact, Kinds, MergerId, OriginId, Token, kind};
use index::Index;
pub use inherit::InstanceId;
pub(crate) use inherit::{Instances, Original};
pub use nogoods::Ways;
pub use scopes::{Scopes, Tables};
pub(crate) use theory::Terms;
pub use theory::Theory;

use crate::{Anchor, Budget, Choice, Context, Contexts, LimitHit, Symbol};

index_vec::define_index_type! {
    /// A node of one graph or named type.
    pub struct NodeId = u32;
}

/// Where a virtual node gets its facts from, when something touches it.
enum Source {
    /// A node of a named type.
    Inherited(Original),
    /// Some nodes of each alternative of an edge.
    Alternatives(MergerId),
}

pub(crate) struct Node<X> {
    pub entries: SmallVec<[Entry<X>; 2]>,
    /// Those of its entries, and of the facts that they defer.
    kinds: Kinds,
    /// Set while it is virtual.
    source: Option<Source>,
    /// The type whose own node it is.
    owner: TypeId,
    anchor: Anchor,
    /// The node of the same type that it was merged into, or itself.
    merged_into: NodeId,
    /// Whether some heir has a node in its place.
    has_copies: bool,
    /// The type from which it was last looked up, and what stands for it there.
    last_found: (TypeId, NodeId),
    /// The feature that made it. Outside that feature's context the node is unused.
    made_for: Option<(NodeId, Symbol)>,
    /// Where a check on it fails, unless an heir adds to it.
    unmet: Context,
}

/// Two facts that cannot both hold of a node, or one that cannot hold at all.
#[derive(Clone, Copy, Debug)]
pub struct Clash<X> {
    /// The node.
    pub node: NodeId,
    /// Where they meet.
    pub context: Context,
    /// The facts.
    pub entries: [Entry<X>; 2],
}

/// Counts of the work that a graph has done.
#[derive(Clone, Copy, Debug, Default)]
pub struct Work {
    /// The nodes of parts that an heir has read, and left where they were.
    pub nodes_shared: usize,
    /// The nodes of parts that an heir has copied, in order to add to them.
    pub nodes_copied: usize,
}

/// Nodes, choices and nogoods, under the rules of a theory.
pub struct Graph<T: Theory> {
    /// The theory's own state.
    pub theory: T,
    /// The choices, and the contexts over them.
    pub contexts: Contexts,
    /// Given to new nodes and choices.
    pub anchor: Anchor,
    /// If this is set, clashes are recorded instead of their nogoods, and facts keep all origins.
    pub clashes: Option<Vec<Clash<T::Fact>>>,
    pub(crate) nodes: IndexVec<NodeId, Node<T::Fact>>,
    pub(crate) types: IndexVec<TypeId, EdgeType>,
    /// The type from which nodes and nogoods are seen. Mostly it is under construction.
    current: TypeId,
    /// Where a choice is made at all, if not everywhere. Elsewhere it counts as taking branch 0.
    reached: FxHashMap<Choice, Context>,
    pub(crate) instances: Instances,
    mergers: IndexVec<MergerId, Merger<T::Fact>>,
    partitions: Partitions,
    agenda: Agenda<T::Fact>,
    pruning: pruning::Pruning,
    /// The nodes that the type under construction has made to stand for several values of a feature.
    values_made: FxHashMap<(NodeId, Symbol), NodeId>,
    /// The nodes that it has made as the values of hubs.
    hub_values: FxHashSet<NodeId>,
    /// Only for the nodes with many entries.
    indexes: FxHashMap<NodeId, Index>,
    pub(crate) tokens: u32,
    /// Where ignored features lead. Nothing is ever known of it.
    void: Option<NodeId>,
    refines_cells: bool,
    work: Work,
}

impl<T: Theory> Graph<T> {
    /// A graph with one type under construction, which has no parts.
    pub fn new(theory: T, budget: Budget) -> Self {
        Self {
            theory,
            contexts: Contexts::new(budget),
            anchor: Anchor::default(),
            clashes: None,
            nodes: IndexVec::new(),
            types: IndexVec::from_iter([EdgeType::default()]),
            current: TypeId::new(0),
            reached: FxHashMap::default(),
            instances: Instances::default(),
            mergers: IndexVec::new(),
            partitions: Partitions::new(),
            agenda: Agenda::default(),
            pruning: pruning::Pruning::default(),
            values_made: FxHashMap::default(),
            hub_values: FxHashSet::default(),
            refines_cells: true,
            indexes: FxHashMap::default(),
            tokens: 0,
            void: None,
            work: Work::default(),
        }
    }

    /// A new own node of the type under construction.
    pub fn node(&mut self) -> NodeId {
        let node = self.node_of(self.current, self.anchor, None);
        self.types[self.current].nodes.push(node);
        node
    }

    fn node_of(&mut self, owner: TypeId, anchor: Anchor, source: Option<Source>) -> NodeId {
        let id = self.nodes.next_idx();
        self.contexts.spend(3 * size_of::<Node<T::Fact>>() / 2);
        self.nodes.push(Node {
            entries: SmallVec::new(),
            kinds: 0,
            source,
            owner,
            anchor,
            merged_into: id,
            has_copies: false,
            last_found: (owner, id),
            made_for: None,
            unmet: Context::NEVER,
        })
    }

    /// How many nodes all types have together.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The work so far.
    pub fn work(&self) -> Work {
        self.work
    }

    /// The place in the input that the node belongs to.
    pub fn anchor_of(&self, node: NodeId) -> Anchor {
        self.nodes[node].anchor
    }

    /// A token that no node has yet.
    pub fn token(&mut self) -> Token {
        self.tokens += 1;
        Token(self.tokens - 1)
    }

    /// The node that now stands for `node`.
    #[inline]
    pub fn find(&mut self, mut node: NodeId) -> NodeId {
        loop {
            let (from, found) = self.nodes[node].last_found;
            if from != self.current {
                self.look_up(node);
            } else if found == node {
                return node;
            } else {
                node = found;
            }
        }
    }

    /// The node that now stands for `node`, with its facts in place.
    #[inline]
    pub fn open(&mut self, node: NodeId) -> NodeId {
        let node = self.find(node);
        if self.nodes[node].source.is_some() {
            self.expand(node);
        }
        node
    }

    /// Gives a virtual node its facts, one level deep. They were closed where they come from, so
    /// they need not meet again. All heirs of the node's type see the result.
    fn expand(&mut self, node: NodeId) {
        let entries = crate::with_stack(|| match self.nodes[node].source.take() {
            Some(Source::Inherited(original)) => self.inherited_facts(original),
            Some(Source::Alternatives(merger)) => self.merged_facts(merger),
            None => SmallVec::new(),
        });
        self.contexts.spend(size_of_val(&entries[..]));
        self.nodes[node].kinds = entries.iter().fold(0, |all, entry| all | entry.kinds());
        self.nodes[node].entries = entries;
    }

    /// Whether ignored features lead to it.
    #[inline]
    pub fn is_void(&self, node: NodeId) -> bool {
        self.void == Some(node)
    }

    /// Makes the two one node in `context`.
    pub fn equate(&mut self, left: NodeId, right: NodeId, context: Context) {
        let context = self.prune(context);
        if context.is_never() || self.is_void(left) || self.is_void(right) {
            return;
        }
        if context == Context::ALWAYS {
            return self.agenda.push(Task::Merge(left, right));
        }
        if self.find(left) == self.find(right) {
            return;
        }
        // Two nodes that clash would exchange all their facts before the clash came to light.
        let mut context = context;
        if self.clashes.is_none() {
            let bad = T::where_incompatible(self, [left, right], context);
            self.nogood(bad);
            context = self.contexts.minus(context, bad);
        }
        self.add(left, Fact::Equal(right), context, OriginId::UNKNOWN);
        self.add(right, Fact::Equal(left), context, OriginId::UNKNOWN);
    }

    /// The node under `feature` in `context`. This alone does not make the feature exist.
    pub fn follow(&mut self, from: NodeId, feature: Symbol, context: Context) -> NodeId {
        if self.is_void(from) || self.theory.ignores(feature) {
            self.void = self.void.or_else(|| Some(self.node()));
            return self.void.unwrap_or(from);
        }
        let from = self.open(from);
        let mut unused = self.values_made.get(&(from, feature)).copied();
        for index in self.arcs(from, feature) {
            let entry = self.nodes[from].entries[index];
            let Some(target) = entry.fact.target() else {
                continue;
            };
            if self.minus(context, entry.context).is_never() {
                return target;
            }
            if self.is_made_for(target, from, feature) {
                unused = Some(target);
            }
        }
        let target = unused.unwrap_or_else(|| {
            let target = self.node();
            self.nodes[target].made_for = Some((from, feature));
            self.nodes[target].anchor = self.nodes[from].anchor;
            target
        });
        let arc = Fact::Feature(feature, target);
        self.add(from, arc, context, OriginId::UNKNOWN);
        if self.nodes[target].kinds & kind::EQUAL != 0 {
            let from = self.find(from);
            self.values_made.insert((from, feature), target);
        }
        target
    }

    /// Draws all consequences of what was added.
    pub fn propagate(&mut self) -> Result<(), LimitHit> {
        while let Some(task) = self.agenda.pop() {
            if self.is_dead() || self.contexts.status().is_err() {
                self.agenda = Agenda::default();
                break;
            }
            self.watch_for_churn();
            match task {
                Task::Merge(left, right) => self.merge(left, right),
                Task::Spread(node, news) => self.spread(node, news),
                Task::SpreadAgain(node, index) => {
                    self.spread(node, self.nodes[node].entries[index])
                }
            }
        }
        self.contexts.status()
    }
}
