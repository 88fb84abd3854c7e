//! What follows when two facts meet on one node.

use smallvec::SmallVec;

use super::{Clash, Entry, Fact, Graph, Kinds, NodeId, Theory, kind};
use crate::Context;

/// The kinds that [`Graph::meet`] has a rule for, together with this one, features apart.
#[inline]
fn partners(own: Kinds) -> Kinds {
    match own {
        kind::VALUE => kind::EQUAL | kind::VALUE | kind::COMPLEX | kind::EXCLUDES,
        kind::COMPLEX | kind::EXCLUDES => kind::EQUAL | kind::VALUE,
        kind::DEFINED => kind::EQUAL | kind::ABSENT,
        kind::ABSENT => kind::EQUAL | kind::DEFINED,
        kind::UNIQUE => kind::EQUAL | kind::UNIQUE,
        _ => kind::EQUAL,
    }
}

/// Two facts that a node has received meet where either comes from, if they have not met already.
/// Two that came with a merge have met in their old node.
#[inline]
pub(super) fn must_meet<X>(left: &Entry<X>, right: &Entry<X>) -> bool {
    !(left.is_received && right.is_received || left.is_moved && right.is_moved)
}

impl<T: Theory> Graph<T> {
    /// Draws the consequences of the new part of a fact.
    pub(super) fn spread(&mut self, node: NodeId, mut news: Entry<T::Fact>) {
        news.context = self.prune(news.context);
        if news.context.is_never() {
            return;
        }
        let node = self.find(node);
        match news.fact {
            _ if news.is_received => {}
            Fact::Distinct(other) => {
                self.add(other, Fact::Distinct(node), news.context, news.origin);
            }
            _ => T::derive(self, node, &news),
        }
        self.confront(node, &news);
    }

    /// Lets `news` meet the node's other entries.
    #[inline]
    pub(super) fn confront(&mut self, node: NodeId, news: &Entry<T::Fact>) {
        let feature = match news.fact {
            Fact::Deferred(..) => return self.confront_deferred(node, news),
            // Equalities are not closed under transitivity: facts pass along a chain of them anyway.
            Fact::Equal(_) => return self.meet_each(node, news, !kind::EQUAL),
            Fact::Feature(name, value) => {
                for index in self.arcs(node, name) {
                    let other = self.nodes[node].entries[index];
                    if let Some(rival) = other
                        .fact
                        .target()
                        .filter(|&own| own != value && must_meet(news, &other))
                    {
                        let both = self.contexts.and(news.context, other.context);
                        self.equate(value, rival, both);
                    }
                }
                Some(name)
            }
            _ => None,
        };
        let among = self.nodes[node].kinds;
        let kinds = partners(news.kind()) | self.theory.partners(news.kind(), feature, among);
        if among & kinds != 0 {
            self.fetch_partners(node, kinds, news);
            self.meet_each(node, news, kinds);
        }
    }

    pub(super) fn meet_each(&mut self, node: NodeId, news: &Entry<T::Fact>, kinds: Kinds) {
        for index in self.listed(node, kinds) {
            let other = self.nodes[node].entries[index];
            let is_other = other.kind() != news.kind() || other.fact != news.fact;
            if is_other && !other.is_fetched && must_meet(news, &other) {
                self.contexts.work(1);
                self.meet(node, news, &other);
                self.meet(node, &other, news);
            }
        }
    }

    /// The rules in which `first` plays the leading part.
    #[inline]
    fn meet(&mut self, node: NodeId, first: &Entry<T::Fact>, second: &Entry<T::Fact>) {
        let sorts = self.theory.sorts();
        let clashes = match (first.fact, second.fact) {
            (Fact::Equal(other), _) => return self.receive(other, first.context, *second),
            (_, Fact::Equal(_)) => false,
            (Fact::Value(left), Fact::Value(right)) => match sorts.meet(left, right) {
                Some(meet) => return self.pass(node, Fact::Value(meet), [first, second]),
                None => true,
            },
            (Fact::Value(name), Fact::Complex) => sorts.is_atom(name),
            (Fact::Value(name), Fact::Excludes(sort)) => sorts.subsumes(sort, name),
            (Fact::Absent, Fact::Defined) => true,
            (Fact::Unique(left), Fact::Unique(right)) => left < right,
            _ => return T::meet(self, node, [first, second]),
        };
        if clashes {
            self.clash(node, [first, second]);
        }
    }

    /// Gives `node` a fact of one that is equal to it in `context`.
    #[inline]
    fn receive(&mut self, node: NodeId, context: Context, mut passed: Entry<T::Fact>) {
        passed.context = self.contexts.and(context, passed.context);
        if passed.is(T::CHECKS) && !passed.context.is_never() {
            let node = self.open(node);
            let spent = T::where_spent(self, node, passed.fact);
            passed.context = self.contexts.minus(passed.context, spent);
        }
        (passed.is_received, passed.is_moved) = (true, false);
        if !self.prune(passed.context).is_never() && !self.receive_at_hub(node, &passed) {
            self.add_entry(node, passed);
        }
    }

    /// Adds `fact` where both entries hold, in the name of the second.
    #[inline]
    pub fn pass(&mut self, to: NodeId, fact: Fact<T::Fact>, [link, passed]: [&Entry<T::Fact>; 2]) {
        let both = self.contexts.and(link.context, passed.context);
        self.add(to, fact, both, passed.origin);
    }

    /// Rules out the readings in which both entries hold.
    pub fn clash(&mut self, node: NodeId, [first, second]: [&Entry<T::Fact>; 2]) {
        let context = self.contexts.and(first.context, second.context);
        match &mut self.clashes {
            Some(clashes) if !context.is_never() => clashes.push(Clash {
                node,
                context,
                entries: [*first, *second],
            }),
            _ => self.nogood(context),
        }
    }

    /// The facts of each node have met each other, so only those of different nodes meet now.
    pub(super) fn merge(&mut self, left: NodeId, right: NodeId) {
        let (left, right) = (self.find(left), self.find(right));
        if left == right {
            return;
        }
        let (small, large) = self.by_size(left, right);
        let small = self.open(small);
        let entries = self.nodes[small].entries.clone();
        // A node that says nothing leaves the other as it is, even virtual.
        let mut large = large;
        if !entries.is_empty() {
            large = self.open(large);
            large = self.own(large);
        }
        self.forward(small, large);
        let end = self.nodes[large].entries.len();
        let moved = entries.into_iter().filter(|entry| !entry.is_fetched);
        let inserted = moved.filter_map(|mut entry| {
            entry.is_moved = true;
            self.insert(large, entry)
        });
        let news: SmallVec<[_; 8]> = inserted.map(|inserted| inserted.1).collect();
        news.iter().for_each(|news| self.confront(large, news));
        for entry in &mut self.nodes[large].entries[end..] {
            entry.is_moved = false;
        }
    }

    fn by_size(&mut self, left: NodeId, right: NodeId) -> (NodeId, NodeId) {
        let size = |graph: &Self, node: NodeId| {
            let node = &graph.nodes[node];
            node.entries.len() + usize::from(node.source.is_some())
        };
        if size(self, left) > 0 && size(self, right) > 0 {
            self.open(left);
            self.open(right);
        }
        match size(self, left) < size(self, right) {
            true => (left, right),
            false => (right, left),
        }
    }

    /// Records a clash wherever an own node is the same as one that it must differ from.
    pub fn check_inequalities(&mut self) {
        let mut next = 0;
        while let Some(node) = self.own_node_with(kind::DISTINCT, &mut next) {
            for mut entry in self.entries_of(node, kind::DISTINCT) {
                let other = entry.fact.target().unwrap_or(node);
                let same: Context = self.where_same(node, other);
                entry.context = self.contexts.and(entry.context, same);
                self.clash(node, [&entry; 2]);
            }
        }
    }
}
