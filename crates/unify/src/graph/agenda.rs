//! The order in which consequences are drawn. It changes the cost, never the result.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::{Entry, NodeId};
use crate::Context;

pub(super) enum Task<X> {
    Spread(NodeId, Entry<X>),
    /// The context of the node's entry with this index has grown.
    SpreadAgain(NodeId, usize),
    Merge(NodeId, NodeId),
}

/// What holds in every reading goes first, since one clash there ends all work.
///
/// The rest waits in line, and an entry waits once however often it grows. Spreading each new
/// piece of a context at once would follow every path through a cycle of equations.
pub(super) struct Agenda<X> {
    definite: Vec<Task<X>>,
    contexted: VecDeque<Task<X>>,
    grown: FxHashSet<(NodeId, usize)>,
}

impl<X> Default for Agenda<X> {
    fn default() -> Self {
        Self {
            definite: Vec::new(),
            contexted: VecDeque::new(),
            grown: FxHashSet::default(),
        }
    }
}

impl<X> Agenda<X> {
    #[inline]
    pub fn push(&mut self, task: Task<X>) {
        match task {
            Task::SpreadAgain(node, index) if !self.grown.insert((node, index)) => {}
            Task::Spread(_, ref entry) if entry.context == Context::ALWAYS => {
                self.definite.push(task);
            }
            Task::Merge(..) => self.definite.push(task),
            _ => self.contexted.push_back(task),
        }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Task<X>> {
        let task = self.definite.pop().or_else(|| self.contexted.pop_front())?;
        if let Task::SpreadAgain(node, index) = task {
            self.grown.remove(&(node, index));
        }
        Some(task)
    }
}
