//! What a graph shows from its roots. In each reading, a view is a plain graph: two of its nodes
//! are never equal, so the equalities that held only in some contexts are gone.
//!
//! A root shows everything. Below it, a node with a semantic form is sealed, a set hides its
//! elements, and any other node hides the large structures under it, unless the exposure says more.

use std::collections::VecDeque;
use std::sync::LazyLock;

use smallvec::SmallVec;

use super::outlook::{Grant, Side};
use super::questioner::Questioner;
use crate::Symbol;
use crate::context::{Context, Contexts};
use crate::graph::{Fact, Flow, Graph, NodeId, PRED, Position, Waiting};

/// The position of an element of a set.
static ELEMENT: LazyLock<Symbol> = LazyLock::new(|| Symbol::hidden("element"));
/// The position of a node that only a pending constraint leads to.
static LINKED: LazyLock<Symbol> = LazyLock::new(|| Symbol::hidden("linked"));
/// Structures without a semantic form are shown down to this depth.
const MAX_BARE_DEPTH: u32 = 6;

/// Nodes, each in a context.
type Spread = SmallVec<[(NodeId, Context); 1]>;
type Facts = Vec<(Fact, Context)>;

pub(super) struct ViewNode {
    /// The nodes of the graph that it stands for, in disjoint contexts.
    pub sources: Spread,
    pub present: Context,
    /// Their targets are nodes of the view, and their tokens are 0.
    pub facts: Facts,
    position: Option<Position>,
    depth: u32,
}

#[derive(Default)]
pub(super) struct View {
    pub nodes: Vec<ViewNode>,
    pub waiting: Vec<Waiting>,
    /// Per node of the graph, the nodes of the view that stand for it, and where any does.
    owners: Vec<(Spread, Context)>,
}

impl View {
    pub fn new(graph: &mut Graph<'_>, roots: &[NodeId], questioner: &mut Questioner<'_>) -> Self {
        let mut builder = Builder {
            left_waiting: graph
                .waiting
                .iter()
                .map(|waiting| waiting.context)
                .collect(),
            graph,
            questioner,
            view: Self::default(),
            links: VecDeque::new(),
        };
        for &root in roots {
            let root = builder.graph.open(root);
            builder.create(Spread::from_buf([(root, Context::ALWAYS)]), None, 0);
        }
        builder.run();
        builder.view
    }

    pub fn where_shown(&self, node: NodeId) -> Context {
        self.owners
            .get(node.index())
            .map_or(Context::NEVER, |owners| owners.1)
    }

    pub fn where_feature_is_shown(
        &self,
        all: &mut Contexts,
        node: NodeId,
        name: Symbol,
    ) -> Context {
        let mut shown = Context::NEVER;
        for &(owner, there) in self.owners_of(node) {
            let facts = &self.nodes[owner.index()].facts;
            let arc = where_any(
                all,
                facts,
                |f| matches!(f, Fact::Feature(n, _) if n == name),
            );
            let both = all.and(arc, there);
            shown = all.or(shown, both);
        }
        shown
    }

    fn owners_of(&self, node: NodeId) -> &[(NodeId, Context)] {
        self.owners
            .get(node.index())
            .map_or(&[], |owners| &owners.0)
    }

    fn own(&mut self, all: &mut Contexts, node: NodeId, owner: NodeId, context: Context) {
        if self.owners.len() <= node.index() {
            let nobody = || (Spread::new(), Context::NEVER);
            self.owners.resize_with(node.index() + 32, nobody);
        }
        let (owners, shown) = &mut self.owners[node.index()];
        include(all, owners, owner, context);
        *shown = all.or(*shown, context);
    }
}

/// The contexts in which a node hides something.
struct Hiding {
    position: Position,
    sealed: Context,
    bare: Context,
    members: Context,
}

struct Builder<'b, 'g, 'q> {
    graph: &'b mut Graph<'g>,
    questioner: &'b mut Questioner<'q>,
    view: View,
    /// Facts whose targets get a place only once no feature leads anywhere new.
    links: VecDeque<(NodeId, Fact, Context)>,
    /// Per waiting constraint, where it is not yet in the view.
    left_waiting: Vec<Context>,
}

impl Builder<'_, '_, '_> {
    fn run(&mut self) {
        let mut next = 0;
        while self.graph.contexts.status().is_ok() {
            if next < self.view.nodes.len() {
                self.fill(NodeId(next as u32));
                next += 1;
            } else if let Some((from, fact, context)) = self.links.pop_front() {
                self.link(from, fact, context);
            } else if !self.show_waiting() {
                break;
            }
        }
        for node in &mut self.view.nodes {
            tidy(&mut self.graph.contexts, &mut node.facts);
        }
        self.view.waiting.sort_by_key(|waiting| waiting.node);
    }

    fn create(
        &mut self,
        sources: Spread,
        position: Option<Position>,
        depth: u32,
    ) -> (NodeId, Context) {
        let id = NodeId(self.view.nodes.len() as u32);
        let mut present = Context::NEVER;
        for &(node, context) in &sources {
            present = self.graph.contexts.or(present, context);
            self.view.own(&mut self.graph.contexts, node, id, context);
            for index in 0..self.graph.nodes[node.index()].entries.len() {
                let entry = self.graph.nodes[node.index()].entries[index];
                if let Fact::Equal(other) = entry.fact {
                    let other = self.graph.find(other);
                    let both = self.graph.contexts.and(context, entry.context);
                    self.view.own(&mut self.graph.contexts, other, id, both);
                }
            }
        }
        self.graph.contexts.spend(256);
        self.view.nodes.push(ViewNode {
            sources,
            present,
            facts: Vec::new(),
            position,
            depth,
        });
        (id, present)
    }

    /// The view's nodes for these of the graph, which are equal wherever their contexts overlap.
    fn place(&mut self, nodes: &[(NodeId, Context)], position: Position, depth: u32) -> Spread {
        let (mut places, mut unplaced, mut covered) =
            (Spread::new(), Spread::new(), Context::NEVER);
        for &(node, context) in nodes {
            let node = self.graph.open(node);
            let all = &mut self.graph.contexts;
            let context = all.minus(context, covered);
            covered = all.or(covered, context);
            for &(owner, there) in self.view.owners_of(node) {
                let both = all.and(context, there);
                include(all, &mut places, owner, both);
            }
            let rest = all.minus(context, self.view.where_shown(node));
            include(all, &mut unplaced, node, rest);
        }
        if !unplaced.is_empty() {
            places.push(self.create(unplaced, Some(position), depth));
        }
        places
    }

    /// The facts of a node's sources that can still matter, with their targets in the graph.
    fn gather(&mut self, id: NodeId) -> Facts {
        let mut facts = Facts::new();
        for source in 0..self.view.nodes[id.index()].sources.len() {
            let (node, there) = self.view.nodes[id.index()].sources[source];
            facts.reserve(self.graph.nodes[node.index()].entries.len());
            let mut index = 0;
            while let Some(mut entry) = self.graph.entry(node, index) {
                index += 1;
                let spent = match entry.fact {
                    Fact::Equal(_) | Fact::Within(_) | Fact::MembersWanted => continue,
                    Fact::Visited(..) => continue,
                    Fact::Flows(Flow::Distribution, _) => continue,
                    Fact::Member(_) if !self.graph.needs.enters_sets => continue,
                    Fact::Shared | Fact::Excludes(_) => self.graph.where_atomic(node),
                    fact if fact.is_check() => self.graph.where_met(node, fact),
                    _ => Context::NEVER,
                };
                let context = self.graph.contexts.and(there, entry.context);
                entry
                    .fact
                    .token_mut()
                    .into_iter()
                    .for_each(|token| *token = 0);
                (entry.fact.target_mut().into_iter()).for_each(|to| *to = self.graph.find(*to));
                facts.push((entry.fact, self.graph.contexts.minus(context, spent)));
            }
        }
        tidy(&mut self.graph.contexts, &mut facts);
        facts
    }

    fn below(&self, id: NodeId, step: Symbol) -> Position {
        let above = self.view.nodes[id.index()].position;
        above.unwrap_or(Position::ROOT).then(step)
    }

    fn hiding(&mut self, id: NodeId, facts: &Facts) -> Option<Hiding> {
        let node = &self.view.nodes[id.index()];
        let (position, all) = (node.position?, &mut self.graph.contexts);
        let is_set = where_any(all, facts, |fact| matches!(fact, Fact::Set));
        let has_form = where_any(all, facts, |f| matches!(f, Fact::Predicated | Fact::Form));
        let has_form = all.minus(has_form, is_set);
        let mut unless = |context: Context, grant| {
            let is_shown = context.is_never() || self.questioner.grants(grant);
            if is_shown { Context::NEVER } else { context }
        };
        Some(Hiding {
            position,
            sealed: unless(has_form, Grant::Everything(position)),
            members: unless(is_set, Grant::Members(position)),
            bare: all.minus(node.present, has_form),
        })
    }

    fn fill(&mut self, id: NodeId) {
        let mut facts = self.gather(id);
        let is_leaf = facts.iter().all(|fact| is_simple(fact.0));
        if is_leaf && self.view.nodes[id.index()].position.is_some() {
            self.view.nodes[id.index()].facts = facts;
            return;
        }
        let mut own = match self.hiding(id, &facts) {
            Some(hiding) => self.hide(id, &mut facts, &hiding),
            // Only an equation can put a root under a feature, and so its type need not say so.
            None => vec![(Fact::Shared, Context::ALWAYS)],
        };
        let depth = self.view.nodes[id.index()].depth + 1;
        let same_feature = |left: &(Fact, Context), right: &(Fact, Context)| matches!((left.0, right.0), (Fact::Feature(l, _), Fact::Feature(r, _)) if l == r);
        own.reserve(facts.len());
        for group in facts.chunk_by(same_feature) {
            match group[0] {
                (Fact::Feature(name, _), _) => {
                    let values = group
                        .iter()
                        .filter_map(|arc| Some((arc.0.target()?, arc.1)));
                    let places =
                        self.place(&values.collect::<Spread>(), self.below(id, name), depth);
                    own.extend(
                        places
                            .iter()
                            .map(|&(to, there)| (Fact::Feature(name, to), there)),
                    );
                }
                (fact, context) if fact.target().is_some() => {
                    self.links.push_back((id, fact, context));
                }
                plain => own.push(plain),
            }
        }
        self.view.nodes[id.index()].facts = own;
    }

    /// The features that shown sets distribute to the node. Every mother does that again.
    fn received(&self, id: NodeId) -> Vec<Symbol> {
        let graph = &*self.graph;
        let facts = |node: NodeId| graph.nodes[node.index()].entries.iter().map(|e| e.fact);
        let sources = self.view.nodes[id.index()].sources.iter();
        let sets = sources
            .flat_map(|source| facts(source.0))
            .filter_map(|fact| match fact {
                Fact::Within(set) => Some(graph.find(set)),
                _ => None,
            });
        let shown = sets.filter(|&set| !self.view.where_shown(set).is_never());
        let names = shown.flat_map(facts).filter_map(|fact| match fact {
            Fact::Feature(name, _) | Fact::Governs(name) => Some(name),
            _ => None,
        });
        names.filter(|&name| graph.distributes(name)).collect()
    }

    /// Takes what is hidden out of `facts`, and gives the facts that stand for it.
    fn hide(&mut self, id: NodeId, facts: &mut Facts, hiding: &Hiding) -> Facts {
        let (position, depth) = (hiding.position, self.view.nodes[id.index()].depth);
        let received = (!hiding.sealed.is_never()).then(|| self.received(id));
        let mut seals = Facts::new();
        let mut seal =
            |fact, context: Context| seals.extend((!context.is_never()).then_some((fact, context)));
        seal(Fact::Sealed(position, 0), hiding.sealed);
        seal(Fact::MembersSealed(position, 0), hiding.members);
        for (fact, context) in facts.iter_mut() {
            if matches!(fact, Fact::Member(_) | Fact::Conjunct(_)) {
                *context = self.graph.contexts.minus(*context, hiding.members);
            }
            let (Fact::Feature(name, _) | Fact::Governs(name) | Fact::Hidden(name, _)) = *fact
            else {
                continue;
            };
            if let Some(received) = &received
                && !received.contains(&name)
                && !self.questioner.shows(Side::Own, position, name)
            {
                *context = self.graph.contexts.minus(*context, hiding.sealed);
            }
            if !hiding.members.is_never() && self.graph.distributes(name) {
                let distributed = self.graph.contexts.and(*context, hiding.members);
                seal(Fact::Distributed(position, 0), distributed);
                *context = self.graph.contexts.minus(*context, distributed);
            }
            if let Fact::Feature(_, value) = *fact {
                let bare = self.graph.contexts.and(*context, hiding.bare);
                let large = self.where_large(name, value, bare, depth);
                seal(Fact::Hidden(name, 0), large);
                *context = self.graph.contexts.minus(*context, large);
            }
        }
        facts.retain(|fact| !fact.1.is_never());
        seals
    }

    /// Where, within `context`, a value may have grown with the daughters and need not be shown.
    /// A governable function is always shown, since it waits for a semantic form.
    fn where_large(
        &mut self,
        name: Symbol,
        value: NodeId,
        context: Context,
        depth: u32,
    ) -> Context {
        if context.is_never() || name == *PRED {
            return Context::NEVER;
        }
        let complex = self.graph.where_has(value, Fact::Complex);
        let mut large = self.graph.contexts.and(context, complex);
        if depth < MAX_BARE_DEPTH && !large.is_never() {
            let shared = self.graph.where_has(value, Fact::Shared);
            large = self.graph.contexts.and(large, shared);
        }
        let is_shown = large.is_never()
            || (self.graph.signature.governable)(name)
            || self.questioner.grants(Grant::Bare(name));
        if is_shown { Context::NEVER } else { large }
    }

    fn link(&mut self, from: NodeId, fact: Fact, mut context: Context) {
        let Some(target) = fact.target() else { return };
        if let Fact::Conjunct(_) = fact {
            // Leaving out the sets between a set and its innermost elements packs all bracketings.
            let is_set = self.graph.where_has(target, Fact::Set);
            let sealed = (self.graph).where_any(target, |f| matches!(f, Fact::MembersSealed(..)));
            let kept = self
                .graph
                .contexts
                .or(sealed, self.view.where_shown(target));
            let inner = self.graph.contexts.minus(is_set, kept);
            context = self.graph.contexts.minus(context, inner);
        }
        let is_element = matches!(fact, Fact::Member(_) | Fact::Conjunct(_));
        let position = self.below(from, if is_element { *ELEMENT } else { *LINKED });
        for (place, there) in self.place(&[(target, context)], position, 1) {
            (self.view.nodes[from.index()].facts).push((fact.with_target(place), there));
        }
    }

    /// Brings in the waiting constraints on shown nodes. Tells whether there were any.
    fn show_waiting(&mut self) -> bool {
        let known = self.view.waiting.len();
        for index in 0..self.left_waiting.len() {
            let shown = self
                .view
                .where_shown(self.graph.find(self.graph.waiting[index].node));
            let context = self.graph.contexts.and(self.left_waiting[index], shown);
            if context.is_never() {
                continue;
            }
            self.left_waiting[index] = self.graph.contexts.minus(self.left_waiting[index], shown);
            let waiting = self.graph.waiting[index].clone();
            let nodes = [&[waiting.node], &waiting.held[..]].concat();
            for (places, context) in self.place_together(&nodes, context) {
                let waits_for = waiting.waits_for.clone();
                (self.view.waiting).push(Waiting::new(
                    places[0],
                    waits_for,
                    &places[1..],
                    context,
                    0,
                ));
            }
        }
        self.view.waiting.len() > known
    }

    fn place_together(
        &mut self,
        nodes: &[NodeId],
        context: Context,
    ) -> Vec<(Vec<NodeId>, Context)> {
        nodes
            .iter()
            .fold(vec![(Vec::new(), context)], |so_far, &node| {
                let mut longer = Vec::new();
                for (places, context) in so_far {
                    let next = self
                        .place(&[(node, context)], Position::ROOT.then(*LINKED), 1)
                        .into_iter();
                    longer.extend(
                        next.map(|(place, there)| ([&places[..], &[place]].concat(), there)),
                    );
                }
                longer
            })
    }
}

/// Whether the fact leads nowhere and hides nothing, as those of atoms do.
fn is_simple(fact: Fact) -> bool {
    use Fact::{Absent, Defined, Excludes, MustBe, MustExist, Shared, Value};
    matches!(
        fact,
        Defined | Value(_) | Excludes(_) | Absent | MustExist | MustBe(_) | Shared
    )
}

fn include(all: &mut Contexts, spread: &mut Spread, node: NodeId, context: Context) {
    match spread.iter_mut().find(|known| known.0 == node) {
        Some(known) => known.1 = all.or(known.1, context),
        None if context.is_never() => {}
        None => spread.push((node, context)),
    }
}

fn where_any(all: &mut Contexts, facts: &Facts, test: impl Fn(Fact) -> bool) -> Context {
    let passing = facts.iter().filter(|fact| test(fact.0));
    passing.fold(Context::NEVER, |so_far, fact| all.or(so_far, fact.1))
}

/// Sorts the facts, and leaves each once.
fn tidy(all: &mut Contexts, facts: &mut Facts) {
    facts.retain(|fact| !fact.1.is_never());
    facts.sort_unstable_by_key(|fact| fact.0);
    facts.dedup_by(|later, first| {
        let is_same = later.0.is(&first.0);
        if is_same {
            first.1 = all.or(first.1, later.1);
        }
        is_same
    });
}
