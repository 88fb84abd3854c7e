//! Gives a node a fact, as far as that says anything new.

use super::agenda::Task;
use super::{Entry, Fact, Graph, NodeId, OriginId, Theory, kind};
use crate::{Context, Symbol};

impl<T: Theory> Graph<T> {
    /// Requires `fact` of `node` in `context`. Consequences follow in [`Graph::propagate`].
    #[inline]
    pub fn add(&mut self, node: NodeId, fact: Fact<T::Fact>, context: Context, origin: OriginId) {
        if !context.is_never() {
            self.add_entry(node, Entry::new(fact, context, origin));
        }
    }

    pub(super) fn add_entry(&mut self, node: NodeId, mut entry: Entry<T::Fact>) {
        entry.context = self.prune(entry.context);
        if entry.context.is_never() || self.is_void(node) {
            return;
        }
        let node = self.open(node);
        match self.insert(node, entry) {
            Some((node, news, None)) => self.agenda.push(Task::Spread(node, news)),
            Some((node, _, Some(index))) => self.agenda.push(Task::SpreadAgain(node, index)),
            None => {}
        }
    }

    /// If the entry says anything new, gives the own node that has it now, the new part, and the
    /// index of the entry whose context has grown by it.
    pub(super) fn insert(
        &mut self,
        node: NodeId,
        mut news: Entry<T::Fact>,
    ) -> Option<(NodeId, Entry<T::Fact>, Option<usize>)> {
        let written = news.fact;
        if let Some(target) = news.fact.target_mut() {
            *target = self.find(*target);
            if self.is_void(*target) || (*target == node && news.kind() == kind::EQUAL) {
                return None;
            }
        }
        let (whole, mut extended, mut overlaps) = (news.context, None, 0);
        if self.nodes[node].kinds & news.kind() != 0 {
            for index in self.rivals(node, &news) {
                let known = self.nodes[node].entries[index];
                if known.is_received && !news.is_received {
                    continue;
                } else if self.is_same(known.fact, news.fact) {
                    let is_alike =
                        known.is_received == news.is_received && !news.is(kind::DEFERRED);
                    extended = extended.or(is_alike.then_some(index));
                } else if let (Fact::Feature(_, value), Fact::Feature(_, rival)) =
                    (known.fact, news.fact)
                {
                    // A second value for a feature says nothing new of this node.
                    let mut both = self.contexts.and(news.context, known.context);
                    let are_own = !known.is_received && !news.is_received;
                    if are_own && !both.is_never() && self.may_merge(node, [known.fact, written]) {
                        (both, extended) = (Context::ALWAYS, extended.or(Some(index)));
                    }
                    self.equate(value, rival, both);
                } else {
                    continue;
                }
                news.context = self.contexts.minus(news.context, known.context);
                overlaps += 1;
            }
            if news.context != whole && self.prune(news.context).is_never() {
                return None;
            }
        }
        // Equating two values may have taken over a node that is its own value.
        let node = self.find(node);
        let node = self.own(node);
        // An explanation needs to know who required the fact in each reading.
        let extended = extended.filter(|_| self.clashes.is_none());
        let own = &mut self.nodes[node];
        if let Some(index) = extended {
            // The whole context is simpler than its new part, and gives the same union.
            let added = if overlaps == 1 { whole } else { news.context };
            own.entries[index].context = self.contexts.or(own.entries[index].context, added);
        } else {
            own.entries.push(news);
            own.kinds |= news.kinds();
            self.contexts.spend(2 * size_of_val(&news));
        }
        Some((node, news, extended))
    }

    /// Whether two values of one feature can become one node, although they meet only in some
    /// readings. They can if each is unused wherever it is not that value.
    fn may_merge(&mut self, from: NodeId, arcs: [Fact<T::Fact>; 2]) -> bool {
        let is_made_for =
            |arc| matches!(arc, Fact::Feature(name, value) if self.is_made_for(value, from, name));
        arcs.into_iter().all(is_made_for) && self.may_reshape()
    }

    /// A term keeps its contexts as they were written, and an explanation its origins.
    pub(super) fn may_reshape(&self) -> bool {
        self.types[self.current].prunes && self.clashes.is_none()
    }

    pub(super) fn is_made_for(&mut self, value: NodeId, from: NodeId, feature: Symbol) -> bool {
        let made_for = self.nodes[value].made_for;
        made_for.is_some_and(|(owner, name)| name == feature && self.find(owner) == self.find(from))
    }

    /// `news` has a target that is up to date.
    #[inline]
    fn is_same(&mut self, known: Fact<T::Fact>, news: Fact<T::Fact>) -> bool {
        match (known.target(), news.target()) {
            (Some(old), Some(new)) => known.with_target(new) == news && self.find(old) == new,
            _ => known == news,
        }
    }
}
