//! The order in which consequences are drawn. It changes the cost, never the result.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::{Entry, NodeId};
use crate::context::{Context, Contexts};

/// A graph churns once its contexts have this many tests for each node and choice.
const TESTS_PER_NODE: usize = 32;
/// A narrow nogood has at most this many choices.
const NARROW: usize = 3;
/// A union of nogoods is given up once it has taken this many tests.
const MAX_UNION_TESTS: usize = 1 << 12;

pub(super) enum Task {
    Spread(NodeId, Entry),
    /// The context of the node's entry with this index has grown.
    SpreadAgain(NodeId, usize),
    Merge(NodeId, NodeId),
}

/// What holds in every reading goes first, since one clash there ends all work.
///
/// The rest waits in line, and an entry waits once however often it grows. Spreading each new
/// piece of a context at once would follow every path through a cycle of equations.
#[derive(Default)]
pub(super) struct Agenda {
    definite: Vec<Task>,
    contexted: VecDeque<Task>,
    grown: FxHashSet<(NodeId, usize)>,
    /// The union of the nogoods, once the graph churns.
    all: Option<Union>,
    /// That of the narrow ones, if it is wanted.
    narrow: Option<Union>,
}

/// A union among the first nogoods, and the tests that making it took.
struct Union {
    context: Context,
    nogoods: usize,
    tests: usize,
}

impl Union {
    const EMPTY: Self = Self {
        context: Context::NEVER,
        nogoods: 0,
        tests: 0,
    };

    fn is_affordable(&self) -> bool {
        self.tests <= MAX_UNION_TESTS
    }

    /// Takes in the new nogoods that have at most `width` choices, or else all.
    fn catch_up(&mut self, nogoods: &[Context], width: Option<usize>, contexts: &mut Contexts) {
        while let Some(&nogood) = nogoods.get(self.nogoods).filter(|_| self.is_affordable()) {
            let before = contexts.tests.len();
            if width.is_none_or(|width| contexts.support(nogood).len() <= width) {
                self.context = contexts.or(self.context, nogood);
            }
            self.nogoods += 1;
            self.tests += contexts.tests.len() - before;
        }
    }
}

impl Agenda {
    /// From now on, no consequences are drawn where a narrow nogood holds.
    pub fn prune_early(&mut self) {
        self.narrow = Some(Union::EMPTY);
    }

    pub fn push(&mut self, task: Task) {
        match task {
            Task::SpreadAgain(node, index) if !self.grown.insert((node, index)) => {}
            Task::Spread(_, entry) if entry.context == Context::ALWAYS => self.definite.push(task),
            Task::Merge(..) => self.definite.push(task),
            _ => self.contexted.push_back(task),
        }
    }

    pub fn pop(&mut self) -> Option<Task> {
        let task = self.definite.pop().or_else(|| self.contexted.pop_front())?;
        if let Task::SpreadAgain(node, index) = task {
            self.grown.remove(&(node, index));
        }
        Some(task)
    }

    /// Where no reading lies, so that a fact is not worth adding.
    pub fn ruled_out(&self) -> Context {
        let mut unions = self.all.iter().chain(&self.narrow);
        let union = unions.find(|union| union.is_affordable());
        union.map_or(Context::NEVER, |union| union.context)
    }

    /// In contexts that have already clashed, cycles can make every node equal to every other.
    /// The union of the nogoods stops that, but costs too much for a graph that settles anyway.
    pub fn note_nogoods(&mut self, nogoods: &[Context], nodes: usize, contexts: &mut Contexts) {
        if contexts.tests.len() > TESTS_PER_NODE * (nodes + contexts.arities.len()) {
            let all = self.all.get_or_insert(Union::EMPTY);
            all.catch_up(nogoods, None, contexts);
        } else if let Some(narrow) = &mut self.narrow {
            narrow.catch_up(nogoods, Some(NARROW), contexts);
        }
    }
}
