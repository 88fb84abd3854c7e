//! Nullable categories, left corners, and the look-ahead that they give.

use zweig_grammar::{CategoryId, Grammar, StateId};

use super::{Filter, Job};

/// What a grammar's categories can begin with.
pub(crate) struct Corners {
    nullable: Vec<bool>,
    /// For each category, those whose first word it can supply as a daughter.
    mothers: Vec<Vec<CategoryId>>,
}

impl Corners {
    pub fn new(grammar: &Grammar) -> Self {
        let count = grammar.categories.len();
        let mut corners = Self {
            nullable: vec![false; count],
            mothers: vec![Vec::new(); count],
        };
        // Visits the states that are reached before any word. A transition whose daughter is
        // not known to be nullable is put off until it is.
        let mut put_off: Vec<Vec<StateId>> = vec![Vec::new(); count];
        let mut seen = vec![false; grammar.states.len()];
        let mut open: Vec<_> = grammar.categories.iter().filter_map(|c| c.start).collect();
        while let Some(id) = open.pop() {
            if std::mem::replace(&mut seen[id.0 as usize], true) {
                continue;
            }
            let state = &grammar.states[id.0 as usize];
            if state.accepting && grammar.allows_empty(state.category) {
                corners.nullable[state.category.0 as usize] = true;
                open.append(&mut put_off[state.category.0 as usize]);
            }
            for index in state.transitions.clone() {
                let transition = &grammar.transitions[index as usize];
                let daughter = transition.daughter.0 as usize;
                corners.mothers[daughter].push(state.category);
                if corners.nullable[daughter] {
                    open.push(transition.target);
                } else {
                    put_off[daughter].push(transition.target);
                }
            }
        }
        for mothers in &mut corners.mothers {
            mothers.sort_unstable();
            mothers.dedup();
        }
        corners
    }

    #[inline]
    fn is_nullable(&self, category: CategoryId) -> bool {
        self.nullable[category.0 as usize]
    }
}

/// What the words that start at one position allow.
pub(super) struct LookAhead {
    enabled: bool,
    /// Counts the positions. An entry below is about this position if it holds this number.
    stamp: u32,
    can_begin: Vec<u32>,
    can_go_on: Vec<(u32, bool)>,
}

impl LookAhead {
    pub fn new(grammar: &Grammar) -> Self {
        Self {
            enabled: true,
            stamp: 0,
            can_begin: vec![0; grammar.categories.len()],
            can_go_on: vec![(0, false); grammar.states.len()],
        }
    }

    /// Moves to the next position, where words of these categories start.
    pub fn move_to(&mut self, job: &Job, words: impl Iterator<Item = CategoryId>) {
        if self.stamp == u32::MAX {
            *self = Self::new(job.grammar);
        }
        self.stamp += 1;
        self.enabled = job.filter == Filter::LookAhead;
        let mut open = Vec::from_iter(words);
        while let Some(CategoryId(index)) = open.pop() {
            if std::mem::replace(&mut self.can_begin[index as usize], self.stamp) != self.stamp {
                open.extend(&job.corners.mothers[index as usize]);
            }
        }
    }

    /// Whether a constituent of `category` may start here.
    #[inline]
    pub fn allows(&self, corners: &Corners, category: CategoryId) -> bool {
        self.can_begin[category.0 as usize] == self.stamp
            || corners.is_nullable(category)
            || !self.enabled
    }

    /// Whether a rule that is in `state` here may end or find its next daughter.
    #[inline]
    pub fn lets_go_on(&mut self, job: &Job, id: StateId) -> bool {
        match self.can_go_on[id.0 as usize] {
            (stamp, answer) if stamp == self.stamp => answer,
            _ => self.examine(job, id),
        }
    }

    #[inline(never)]
    fn examine(&mut self, job: &Job, id: StateId) -> bool {
        let state = &job.grammar.states[id.0 as usize];
        let mut daughters = (state.transitions.clone())
            .map(|index| job.grammar.transitions[index as usize].daughter);
        let answer = state.accepting || daughters.any(|next| self.allows(job.corners, next));
        self.can_go_on[id.0 as usize] = (self.stamp, answer);
        answer
    }
}
