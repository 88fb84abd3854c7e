//! The graph in which a new type is made: one path structure, each fact under its context.
//!
//! Nothing here backtracks. A clash records a nogood, and unification goes on. Nodes that are
//! equal in every reading are merged; nodes that are equal in some exchange their facts there.

mod agenda;
mod checks;
mod describe;
mod embed;
mod extract;
mod fact;
mod index;
mod inherit;
mod rules;
mod walk;

use std::ops::Range;

use rustc_hash::FxHashMap;

use agenda::{Agenda, Task};
pub(crate) use checks::Violation;
pub(crate) use embed::Embedded;
pub(crate) use fact::{
    Elements, FAILURE, FUNCTION, Fact, Flow, NodeId, PRED, Position, Token, is_form_feature,
};
use index::{Index, feature_of};
pub(crate) use inherit::{Instances, Source};
pub(crate) use walk::{Waiting, WaitsFor};

use crate::budget::{Budget, LimitHit};
use crate::context::{Choice, Context, Contexts};
use crate::needs::Needs;
use crate::search::{Item, Role, Search};
use crate::weight::Weight;
use crate::{Signature, Symbol, diagnosis};

/// An index into [`Graph::origins`]; 0 where none was recorded.
pub(crate) type OriginId = u32;

/// A fact, where it is required, and who first required it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub fact: Fact,
    pub context: Context,
    pub origin: OriginId,
}

pub(crate) struct Node {
    /// The node it was merged into, or itself.
    forward: NodeId,
    pub entries: Vec<Entry>,
    /// Set while the node is still a virtual copy.
    pub source: Option<Source>,
    /// The feature that made it. Outside that feature's context the node is unused.
    home: Option<(NodeId, Symbol)>,
}

/// What a reading pays for lying in some context.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Penalty {
    Mark {
        /// `None` once inherited, so that a reading lists each mark once.
        name: Option<Symbol>,
        rank: u32,
        cost: i32,
    },
    /// It counts for nothing, but is kept to see whether anything reaches for its hidden parts.
    Doom,
}

/// Two facts that cannot both hold of a node, or one that cannot hold at all.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clash {
    pub node: NodeId,
    pub context: Context,
    pub entries: [Entry; 2],
}

pub(crate) struct Graph<'a> {
    pub signature: &'a Signature,
    pub needs: &'a Needs,
    pub contexts: Contexts,
    /// Per choice, where it is made at all. Elsewhere it counts as taking branch 0.
    pub reached: Vec<Context>,
    pub nodes: Vec<Node>,
    pub instances: Instances,
    pub nogoods: Vec<Context>,
    /// Nogoods that would not be, had a sealed node shown more.
    pub verdicts: Vec<Context>,
    pub penalties: Vec<(Context, Penalty)>,
    pub waiting: Vec<Waiting>,
    /// If this is set, origins are recorded, and clashes instead of their nogoods.
    pub explains: bool,
    pub origins: Vec<diagnosis::Source>,
    /// The constituent whose schemata are being described.
    pub speaker: usize,
    /// Where the type that is being described is inherited.
    pub heir: Option<std::sync::Arc<crate::Origin>>,
    pub clashes: Vec<Clash>,
    agenda: Agenda,
    /// Only for the nodes with many entries.
    indexes: FxHashMap<NodeId, Index>,
    tokens: Token,
    /// Where ignored features lead. Nothing is ever known of it.
    void: Option<NodeId>,
    is_dead: bool,
}

impl<'a> Graph<'a> {
    pub fn new(signature: &'a Signature, needs: &'a Needs, budget: Budget) -> Self {
        Self {
            signature,
            needs,
            contexts: Contexts::new(budget),
            reached: Vec::new(),
            nodes: Vec::new(),
            instances: Instances::default(),
            nogoods: Vec::new(),
            verdicts: Vec::new(),
            penalties: Vec::new(),
            waiting: Vec::new(),
            explains: false,
            origins: Vec::new(),
            clashes: Vec::new(),
            agenda: Agenda::default(),
            indexes: FxHashMap::default(),
            speaker: 0,
            heir: None,
            tokens: 0,
            void: None,
            is_dead: false,
        }
    }

    /// For a graph whose clashes are mostly between a few choices, as in joining two edges.
    pub fn pruning_early(mut self) -> Self {
        self.agenda.prune_early();
        self
    }

    pub fn node(&mut self) -> NodeId {
        let id = NodeId(self.nodes.len() as u32);
        self.contexts.spend(256);
        self.nodes.push(Node {
            forward: id,
            entries: Vec::new(),
            source: None,
            home: None,
        });
        id
    }

    pub fn node_ids(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    pub fn choice(&mut self, arity: u32, reached: Context) -> Choice {
        self.reached.push(reached);
        self.contexts.choice(arity)
    }

    /// Splits `context` into `arity` alternatives, each a different reading.
    pub fn alternatives(&mut self, arity: usize, context: Context) -> Vec<Context> {
        if arity < 2 {
            return vec![context; arity];
        }
        let choice = self.choice(arity as u32, context);
        let branches = (0..arity as u32).map(|branch| {
            let taken = self.contexts.branch(choice, branch);
            self.contexts.and(context, taken)
        });
        branches.collect()
    }

    pub fn tokens(&mut self, count: u32) -> Range<Token> {
        self.tokens += count;
        self.tokens - count..self.tokens
    }

    pub fn find(&self, mut node: NodeId) -> NodeId {
        while self.nodes[node.index()].forward != node {
            node = self.nodes[node.index()].forward;
        }
        node
    }

    /// The node that now stands for `node`, with its facts in place.
    pub fn open(&mut self, node: NodeId) -> NodeId {
        let node = self.find(node);
        if self.nodes[node.index()].source.is_some() {
            self.expand(node);
        }
        node
    }

    /// Entry `index` of an open node. Loops use this, since entries grow while they run.
    pub fn entry(&self, node: NodeId, index: usize) -> Option<Entry> {
        self.nodes[node.index()].entries.get(index).copied()
    }

    pub fn entries(&mut self, node: NodeId) -> Vec<Entry> {
        let node = self.open(node);
        self.nodes[node.index()].entries.clone()
    }

    /// Where `node` has some fact that passes `test`.
    pub fn where_any(&mut self, node: NodeId, test: impl Fn(Fact) -> bool) -> Context {
        let node = self.open(node);
        let entries = self.nodes[node.index()].entries.iter();
        let passing = entries.filter(|entry| test(entry.fact));
        passing.fold(Context::NEVER, |all, e| self.contexts.or(all, e.context))
    }

    pub fn where_has(&mut self, node: NodeId, fact: Fact) -> Context {
        self.where_any(node, |known| known.is(&fact))
    }

    pub fn where_atomic(&mut self, node: NodeId) -> Context {
        let sorts = &self.signature.sorts;
        self.where_any(
            node,
            |fact| matches!(fact, Fact::Value(name) if sorts.is_atom(name)),
        )
    }

    /// Where the two are one node.
    pub fn where_equal(&mut self, left: NodeId, right: NodeId) -> Context {
        let (left, right) = (self.open(left), self.find(right));
        if left == right {
            return Context::ALWAYS;
        }
        let mut equal = Context::NEVER;
        for entry in &self.nodes[left.index()].entries {
            if matches!(entry.fact, Fact::Equal(other) if self.find(other) == right) {
                equal = self.contexts.or(equal, entry.context);
            }
        }
        equal
    }

    /// Where the two are one node or the same atom.
    pub fn where_same(&mut self, left: NodeId, right: NodeId) -> Context {
        let mut same = self.where_equal(left, right);
        for entry in self.entries(left) {
            if matches!(entry.fact, Fact::Value(name) if self.signature.sorts.is_atom(name)) {
                let shared = self.where_has(right, entry.fact);
                let both = self.contexts.and(entry.context, shared);
                same = self.contexts.or(same, both);
            }
        }
        same
    }

    /// Requires `fact` of `node` in `context`. Consequences follow in [`Graph::propagate`].
    pub fn add(&mut self, node: NodeId, mut fact: Fact, context: Context, origin: OriginId) {
        if context.is_never()
            || self.is_void(node)
            || fact.target().is_some_and(|to| self.is_void(to))
        {
            return;
        }
        let node = self.open(node);
        if let Some(target) = fact.target_mut() {
            *target = self.find(*target);
        }
        if matches!(fact, Fact::Equal(other) if other == node) {
            return;
        }
        let mut news = Entry {
            fact,
            context,
            origin,
        };
        let positions = self.positions(node, &[feature_of(fact)]);
        let entries = &mut self.nodes[node.index()].entries;
        let mut extended = None;
        for index in positions {
            if entries[index].fact.is(&fact) {
                news.context = self.contexts.minus(news.context, entries[index].context);
                extended = Some(index);
            }
        }
        match extended {
            _ if self.contexts.implies(news.context, self.agenda.ruled_out()) => return,
            // An explanation needs to know who required the fact in each reading.
            Some(index) if !self.explains => {
                entries[index].context = self.contexts.or(entries[index].context, context);
                return self.agenda.push(Task::SpreadAgain(node, index));
            }
            _ => {
                entries.push(news);
                self.contexts.spend(2 * size_of::<Entry>());
            }
        }
        self.agenda.push(Task::Spread(node, news));
    }

    fn is_void(&self, node: NodeId) -> bool {
        self.void == Some(node)
    }

    pub fn equate(&mut self, left: NodeId, right: NodeId, context: Context) {
        if context == Context::ALWAYS && !self.is_void(left) && !self.is_void(right) {
            self.agenda.push(Task::Merge(left, right));
        } else {
            self.add(left, Fact::Equal(right), context, 0);
            self.add(right, Fact::Equal(left), context, 0);
        }
    }

    /// The node under `feature` in `context`. This alone does not make the feature exist.
    pub fn follow(&mut self, from: NodeId, feature: Symbol, context: Context) -> NodeId {
        if self.is_void(from) || self.needs.ignored.contains(&feature) {
            self.void = self.void.or_else(|| Some(self.node()));
            return self.void.unwrap_or(from);
        }
        let from = self.open(from);
        let mut own = None;
        for index in self.positions(from, &[Some(feature)]) {
            let entry = self.nodes[from.index()].entries[index];
            if let Fact::Feature(name, target) = entry.fact
                && name == feature
            {
                if self.contexts.implies(context, entry.context) {
                    return target;
                }
                let home = self.nodes[target.index()].home;
                if home.is_some_and(|home| home.1 == feature && self.find(home.0) == from) {
                    own = Some(target);
                }
            }
        }
        let target = own.unwrap_or_else(|| self.node());
        self.nodes[target.index()].home = Some((from, feature));
        self.add(from, Fact::Feature(feature, target), context, 0);
        target
    }

    pub fn nogood(&mut self, context: Context) {
        if !self.contexts.implies(context, self.agenda.ruled_out()) {
            self.is_dead |= context == Context::ALWAYS;
            self.nogoods.push(context);
            self.contexts.spend(8);
        }
    }

    pub fn clash(&mut self, node: NodeId, context: Context, entries: [Entry; 2]) {
        if !self.explains {
            self.nogood(context);
        } else if !context.is_never() {
            self.clashes.push(Clash {
                node,
                context,
                entries,
            });
        }
    }

    /// Whether a clash holds in every reading, so that nothing more need be done.
    pub fn is_dead(&self) -> bool {
        self.is_dead
    }

    /// Draws all consequences of what was added.
    pub fn propagate(&mut self) -> Result<(), LimitHit> {
        while !self.is_dead
            && let Some(task) = self.agenda.pop()
        {
            self.contexts.status()?;
            (self.agenda).note_nogoods(&self.nogoods, self.nodes.len(), &mut self.contexts);
            let ruled_out = self.agenda.ruled_out();
            if ruled_out == Context::ALWAYS {
                self.is_dead = true;
                self.nogoods.push(ruled_out);
            }
            match task {
                Task::Spread(_, news) if self.contexts.implies(news.context, ruled_out) => {}
                Task::Merge(left, right) => self.merge(left, right),
                // The facts of a merged node spread again from their new place.
                Task::Spread(node, news) if self.find(node) == node => self.spread(node, news),
                Task::SpreadAgain(node, index) if self.find(node) == node => {
                    self.spread(node, self.nodes[node.index()].entries[index]);
                }
                Task::Spread(..) | Task::SpreadAgain(..) => {}
            }
        }
        self.contexts.status()
    }

    fn merge(&mut self, left: NodeId, right: NodeId) {
        let (left, right) = (self.find(left), self.find(right));
        let size = |node: NodeId| {
            let node = &self.nodes[node.index()];
            node.entries.len() + usize::from(node.source.is_some())
        };
        let (small, large) = if size(left) < size(right) {
            (left, right)
        } else {
            (right, left)
        };
        if small == large {
            return;
        }
        self.open(small);
        self.nodes[small.index()].forward = large;
        for entry in std::mem::take(&mut self.nodes[small.index()].entries) {
            self.add(large, entry.fact, entry.context, entry.origin);
        }
    }

    /// The nogoods, with those that hold each choice at branch 0 where it is not reached.
    pub fn nogood_items(&mut self) -> Vec<Item> {
        let mut nogoods = self.nogoods.clone();
        for (choice, &reached) in self.reached.iter().enumerate() {
            if reached != Context::ALWAYS {
                let first = self.contexts.branch(choice as Choice, 0);
                let allowed = self.contexts.or(reached, first);
                nogoods.push(self.contexts.minus(Context::ALWAYS, allowed));
            }
        }
        nogoods.sort_unstable();
        nogoods.dedup();
        nogoods.into_iter().map(|n| (Role::Nogood, n)).collect()
    }

    /// A search over this graph's choices, with its nogoods, verdicts and penalties as items.
    pub fn search(&mut self) -> (Search<'_>, Vec<Item>) {
        let mut items = self.nogood_items();
        items.extend(self.verdicts.iter().map(|&v| (Role::Nogood, v)));
        let mut factors = Vec::new();
        for &(context, penalty) in &self.penalties {
            items.push((Role::Factor(factors.len() as u32), context));
            factors.push(match penalty {
                Penalty::Mark { rank, cost, .. } => Weight::mark(rank, cost),
                Penalty::Doom => Weight::new(0),
            });
        }
        (Search::new(&mut self.contexts, factors), items)
    }

    /// Whether some reading in `context` has no clash.
    pub fn is_possible(&mut self, context: Context) -> bool {
        let mut nogoods = self.nogoods.iter();
        if context.is_never() || nogoods.any(|&nogood| self.contexts.implies(context, nogood)) {
            return false;
        }
        let mut items = self.nogood_items();
        items.push((Role::Nogood, self.contexts.minus(Context::ALWAYS, context)));
        let mut search = Search::new(&mut self.contexts, Vec::new());
        let choices = search.all_choices();
        search.count(&items, &choices).is_some()
    }
}
