//! What follows when two facts meet on one node.

use super::{Entry, Fact, Flow, Graph, NodeId};
use crate::Symbol;
use crate::context::Context;

/// A quick test that every pair with a rule in [`Graph::meet`] passes.
#[inline]
fn may_meet(left: Fact, right: Fact) -> bool {
    const VALUES: u8 = 1;
    const EXISTENCE: u8 = 2;
    const FEATURES: u8 = 4;
    const OTHER: u8 = 8;
    let topics = |fact| match fact {
        Fact::Equal(_) | Fact::Flows(..) => u8::MAX,
        Fact::Value(_) | Fact::Complex | Fact::Excludes(_) => VALUES,
        Fact::MustBe(_) => VALUES | EXISTENCE,
        Fact::Absent | Fact::Defined | Fact::MustExist | Fact::Argument => EXISTENCE,
        Fact::Feature(..) | Fact::Governs(_) | Fact::Restricted(..) => FEATURES,
        Fact::Conjunct(_) | Fact::Within(_) => FEATURES,
        _ => OTHER,
    };
    match (left, right) {
        (Fact::Feature(name, value), Fact::Feature(other, rival)) => {
            name == other && value != rival
        }
        _ => topics(left) & topics(right) != 0 && !left.is(&right),
    }
}

impl Graph<'_> {
    /// Confronts the new part of a fact with everything on its node.
    pub(super) fn spread(&mut self, node: NodeId, news: Entry) {
        self.derive(node, news);
        // Features of different names have nothing to say to each other.
        let known = match news.fact {
            Fact::Feature(name, _) => self.positions(node, &[Some(name), None]),
            _ => self.positions(node, &[]),
        };
        self.contexts.work(known.len());
        for index in known {
            let other = self.nodes[node.index()].entries[index];
            if may_meet(news.fact, other.fact) {
                self.meet(node, &news, &other);
                self.meet(node, &other, &news);
            }
        }
    }

    /// What follows from one fact alone.
    fn derive(&mut self, node: NodeId, news: Entry) {
        let (context, origin) = (news.context, news.origin);
        match news.fact {
            Fact::Feature(name, value) if self.needs.climbed.contains(&Some(name)) => {
                self.add(value, Fact::Parent(Some(name), node), context, origin);
            }
            Fact::Member(element) => {
                for fact in [Fact::Set, Fact::Complex, Fact::Conjunct(element)] {
                    self.add(node, fact, context, origin);
                }
                if self.needs.climbed.contains(&None) {
                    self.add(element, Fact::Parent(None, node), context, origin);
                }
            }
            Fact::Conjunct(element) => self.add(element, Fact::Within(node), context, origin),
            Fact::Distinct(other) => self.add(other, Fact::Distinct(node), context, origin),
            Fact::Restricted(without, other) => {
                self.add(other, Fact::Restricted(without, node), context, origin);
            }
            _ => {}
        }
    }

    /// The rules in which `first` plays the leading part.
    #[inline]
    fn meet(&mut self, node: NodeId, first: &Entry, second: &Entry) {
        use Fact::{Conjunct, Equal, Feature, Flows, Governs, MustBe, Restricted, Value, Within};
        let sorts = &self.signature.sorts;
        let clashes = match (first.fact, second.fact) {
            (Value(left), Value(right)) if left != right => match sorts.meet(left, right) {
                Some(meet) => return self.pass(node, Value(meet), first, second),
                None => true,
            },
            (Value(left) | MustBe(left), MustBe(right)) => sorts.meet(left, right).is_none(),
            (Value(name) | MustBe(name), Fact::Complex) => sorts.is_atom(name),
            (Value(name) | MustBe(name), Fact::Excludes(sort)) => sorts.subsumes(sort, name),
            (Fact::Absent, Fact::Defined | Fact::MustExist | Fact::Argument | MustBe(_)) => true,
            (Fact::Unique(left), Fact::Unique(right)) => left < right,
            (Feature(name, left), Feature(other, right)) if name == other && left < right => {
                let both = self.contexts.and(first.context, second.context);
                return self.equate(left, right, both);
            }
            (Equal(other), fact) => return self.pass(other, fact, first, second),
            (Within(set), fact @ Conjunct(_)) => return self.pass(set, fact, first, second),
            (Conjunct(element), Feature(name, _) | Governs(name)) if self.distributes(name) => {
                return self.flow(node, Flow::Distribution, element, first, second);
            }
            (Flows(flow, target), _) => return self.flow(node, flow, target, first, second),
            (Restricted(without, other), fact @ (Feature(name, _) | Governs(name)))
                if !without.as_str().split(' ').any(|n| n == name.as_str()) =>
            {
                return self.pass(other, fact, first, second);
            }
            _ => false,
        };
        if clashes {
            let both = self.contexts.and(first.context, second.context);
            self.clash(node, both, [*first, *second]);
        }
    }

    /// Whether a set's feature belongs to each of its elements.
    pub fn distributes(&self, feature: Symbol) -> bool {
        !feature.is_hidden() && !(self.signature.nondistributive)(feature)
    }

    fn pass(&mut self, to: NodeId, fact: Fact, link: &Entry, passed: &Entry) {
        let both = self.contexts.and(link.context, passed.context);
        self.add(to, fact, both, passed.origin);
    }

    /// Passes a fact of `source` on to `target`, but nothing back.
    fn flow(&mut self, source: NodeId, flow: Flow, target: NodeId, link: &Entry, passed: &Entry) {
        let mut both = self.contexts.and(link.context, passed.context);
        let distributes = flow == Flow::Distribution;
        if distributes && matches!(link.fact, Fact::Flows(..)) {
            let shared = self.where_any(source, |f| matches!(f, Fact::Shared | Fact::Unique(_)));
            let merged = self.contexts.and(both, shared);
            self.equate(source, target, merged);
            both = self.contexts.minus(both, shared);
        }
        let equal = self.where_equal(source, target);
        let both = self.contexts.minus(both, equal);
        match passed.fact {
            _ if both == Context::NEVER => {}
            Fact::Feature(name, value) => {
                let copy = self.follow(target, name, both);
                self.add(value, Fact::Flows(flow, copy), both, passed.origin);
            }
            Fact::Unique(_) => self.equate(source, target, both),
            Fact::Defined
            | Fact::Complex
            | Fact::Value(_)
            | Fact::Predicated
            | Fact::Governs(_)
            | Fact::Set
            | Fact::Conjunct(_)
            | Fact::MembersSealed(..)
            | Fact::Member(_) => self.add(target, passed.fact, both, passed.origin),
            Fact::Excludes(_) | Fact::Absent | Fact::Distinct(_) if distributes => {
                self.add(target, passed.fact, both, passed.origin);
            }
            fact if distributes && fact.is_check() => self.add(target, fact, both, passed.origin),
            _ => {}
        }
    }
}
