//! The memory that the recogniser uses again from sentence to sentence.

use rustc_hash::FxHashMap;
use zweig_grammar::{CategoryId, Grammar, StateId, TransitionId};

use super::corners::LookAhead;
use super::{Key, Outcome};
use crate::{Alternative, EdgeId};

/// A goal that is used again keeps no more room than this.
const MAX_KEPT_WAITING: usize = 128;

/// An index into [`Workspace::goals`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct GoalId(pub u32);

/// A category that is looked for at one position.
#[derive(Default)]
pub(super) struct Goal {
    pub start: u32,
    pub waiting: Vec<Waiting>,
    /// Its complete edges without words, which may be found before those who need them.
    pub empty_edges: Vec<EdgeId>,
}

/// A rule in progress that needs a certain category next.
#[derive(Clone, Copy)]
pub(super) struct Waiting {
    pub before: Option<EdgeId>,
    /// What the rule itself is meant to find.
    pub goal: GoalId,
    pub demand: Key,
    pub transition: TransitionId,
    pub target: StateId,
}

/// What the parser knows of an edge beside its label and span.
#[derive(Clone, Copy)]
pub(super) struct Detail {
    pub goal: GoalId,
    pub outcome: Outcome,
    /// The part of its first alternative that has the same span.
    pub feeder: Option<EdgeId>,
    /// How many constituents the chain of feeders holds.
    pub depth: u32,
}

pub(crate) struct Workspace {
    pub(super) look_ahead: LookAhead,
    pub(super) details: Vec<Detail>,
    /// Those from `goal_count` on are spare.
    pub(super) goals: Vec<Goal>,
    pub(super) goal_count: usize,
    // The rest concerns the position being closed.
    pub(super) goal_of: Vec<Option<GoalId>>,
    /// The categories that have a goal, in the order in which they were asked for.
    pub(super) wanted: Vec<CategoryId>,
    /// By goal and key in one number, and by state, or `u32::MAX` for a complete edge.
    pub(super) known: FxHashMap<(u64, u32), EdgeId>,
    pub(super) found: Vec<(EdgeId, Alternative, u32)>,
    /// Last in, first out, so that a rule that feeds itself is noticed before the chart fills.
    pub(super) agenda: Vec<EdgeId>,
    pub(super) predictions: Vec<(CategoryId, GoalId)>,
    pub(super) outcomes: Vec<Outcome>,
}

impl Workspace {
    pub fn new(grammar: &Grammar) -> Self {
        Self {
            look_ahead: LookAhead::new(grammar),
            details: Vec::new(),
            goals: Vec::new(),
            goal_count: 0,
            goal_of: vec![None; grammar.categories.len()],
            wanted: Vec::new(),
            known: FxHashMap::default(),
            found: Vec::new(),
            agenda: Vec::new(),
            predictions: Vec::new(),
            outcomes: Vec::new(),
        }
    }

    /// The goal for `category` at the position being closed. Asking for it predicts the category.
    #[inline]
    pub(super) fn goal(&mut self, category: CategoryId, position: u32) -> GoalId {
        self.goal_of[category.0 as usize].unwrap_or_else(|| self.new_goal(category, position))
    }

    fn new_goal(&mut self, category: CategoryId, position: u32) -> GoalId {
        if self.goal_count == self.goals.len() {
            self.goals.push(Goal::default());
        }
        let (id, goal) = (
            GoalId(self.goal_count as u32),
            &mut self.goals[self.goal_count],
        );
        goal.start = position;
        goal.waiting.clear();
        goal.waiting.shrink_to(MAX_KEPT_WAITING);
        goal.empty_edges.clear();
        self.goal_count += 1;
        self.wanted.push(category);
        self.predictions.push((category, id));
        *self.goal_of[category.0 as usize].insert(id)
    }

    pub(super) fn leave_position(&mut self) {
        for category in self.wanted.drain(..) {
            self.goal_of[category.0 as usize] = None;
        }
        self.known.clear();
    }

    /// After a run that came to its end.
    pub(super) fn leave_sentence(&mut self) {
        self.details.clear();
        self.goal_count = 0;
    }
}
