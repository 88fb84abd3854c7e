//! Earley's algorithm over the automata of a grammar and the words of a lattice.
//!
//! Positions are closed from left to right. Predictions are not stored as edges, and neither
//! a prediction nor an edge is made unless the next word lets it go on.

mod corners;
mod interfaces;
mod workspace;

use zweig_grammar::{CategoryId, Grammar, StateId, TransitionId};
use zweig_lexicon::Lattice;
use zweig_unify::{Budget, LimitHit};

pub(crate) use corners::Corners;
pub(crate) use interfaces::{Backbone, Interfaces, Key, Outcome};
pub(crate) use workspace::Workspace;

use crate::{Alternative, Edge, EdgeId, Forest, Label, ParseError};
use workspace::{Detail, Goal, GoalId, Waiting};

/// Steps of the inner loop between two looks at the clock.
const CHECK_INTERVAL: usize = 1 << 14;

/// The workspace of a run that took more bytes than this is not kept.
const MAX_KEPT_BYTES: usize = 8 << 20;

/// A forest, with the production that each alternative of a complete edge applies.
#[derive(Debug, Default)]
pub(crate) struct Chart {
    pub forest: Forest,
    /// Parallel to [`Forest::alternatives`]. Only NLTK's feature grammars tell productions apart.
    pub productions: Vec<u32>,
}

/// Which constituents are looked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Filter {
    /// Those that are predicted and that the next word allows.
    LookAhead,
    /// Those that are predicted.
    Prediction,
    /// All.
    Nothing,
}

/// What one run works on.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub grammar: &'a Grammar,
    pub corners: &'a Corners,
    pub lattice: &'a Lattice,
    pub root: CategoryId,
    pub budget: &'a Budget,
    pub filter: Filter,
}

impl<'a> Job<'a> {
    pub fn new(
        grammar: &'a Grammar,
        corners: &'a Corners,
        lattice: &'a Lattice,
        root: CategoryId,
        budget: &'a Budget,
    ) -> Self {
        Self {
            grammar,
            corners,
            lattice,
            root,
            budget,
            filter: Filter::LookAhead,
        }
    }
}

/// The state of one run.
pub(crate) struct Earley<'a, I> {
    job: Job<'a>,
    interfaces: &'a mut I,
    space: Workspace,
    chart: Chart,
    waiting: usize,
    /// The steps left until the budget is looked at.
    credit: usize,
    position: u32,
}

impl<'a, I: Interfaces> Earley<'a, I> {
    /// Builds every edge. The chart may hold cycles, and edges under no root.
    /// `spare` gives the workspace of an earlier run with this grammar, and takes it back.
    pub fn run(
        job: Job<'a>,
        interfaces: &'a mut I,
        spare: &mut Option<Workspace>,
    ) -> Result<Chart, ParseError> {
        let (length, words) = (job.lattice.end() as usize, &job.lattice.words);
        if job.lattice.tokens.len() > job.budget.limits.words {
            return Err(LimitHit::Words(job.budget.limits.words).into());
        }
        let mut earley = Self {
            job,
            interfaces,
            space: spare.take().unwrap_or_else(|| Workspace::new(job.grammar)),
            chart: Chart::default(),
            waiting: 0,
            credit: CHECK_INTERVAL,
            position: 0,
        };
        let mut starting = vec![Vec::new(); length + 1];
        for (index, word) in (0..).zip(words) {
            if word.start < word.end && word.end as usize <= length {
                starting[word.start as usize].push((index, word));
            }
        }
        // By position, the words that end there and were asked for.
        let mut ending = vec![Vec::new(); length + 1];
        for (position, next) in starting.iter().enumerate() {
            (earley.space.look_ahead).move_to(&job, next.iter().map(|next| next.1.category));
            earley.close_position(&ending[position])?;
            for &(index, word) in next {
                let goal = earley.space.goal_of[word.category.0 as usize];
                ending[word.end as usize].extend(goal.map(|goal| (index, goal)));
            }
            earley.space.leave_position();
        }
        earley.find_roots();
        if earley.bytes() <= MAX_KEPT_BYTES {
            earley.space.leave_sentence();
            *spare = Some(earley.space);
        }
        Ok(earley.chart)
    }

    fn find_roots(&mut self) {
        let (forest, root) = (&mut self.chart.forest, self.job.root);
        let last = (forest.edges).partition_point(|edge| edge.end + 1 < self.position);
        for (index, edge) in forest.edges.iter().enumerate().skip(last) {
            if (edge.label, edge.start) == (Label::Complete(root), 0)
                && (self.interfaces).is_root(root, self.space.details[index].outcome.key)
            {
                forest.roots.push(EdgeId(index as u32));
            }
        }
    }

    fn close_position(&mut self, words: &[(u32, GoalId)]) -> Result<(), ParseError> {
        let first_edge = self.space.details.len();
        if self.job.filter == Filter::Nothing {
            for category in 0..self.job.grammar.categories.len() {
                self.space.goal(CategoryId(category as u32), self.position);
            }
        } else if self.position == 0 {
            self.space.goal(self.job.root, 0);
        }
        for &(index, goal) in words {
            let word = &self.job.lattice.words[index as usize];
            self.interfaces.word(word, &mut self.space.outcomes)?;
            self.add_outcomes(word.category, goal, Alternative::Word(index))?;
        }
        loop {
            if let Some(edge) = self.space.agenda.pop() {
                self.process(edge)?;
            } else if let Some((category, goal)) = self.space.predictions.pop() {
                self.predict(category, goal)?;
            } else {
                break;
            }
        }
        self.file_alternatives(first_edge);
        self.position += 1;
        self.check_budget()
    }

    fn predict(&mut self, category: CategoryId, goal: GoalId) -> Result<(), ParseError> {
        match self.job.grammar.categories[category.0 as usize].start {
            Some(state) => {
                let key = self.interfaces.start(category);
                self.go_on(None, state, goal, key)
            }
            None => Ok(()),
        }
    }

    fn process(&mut self, id: EdgeId) -> Result<(), ParseError> {
        let Detail { goal, outcome, .. } = self.space.details[id.0 as usize];
        if let Label::Partial(state) = self.chart.forest.edges[id.0 as usize].label {
            return self.go_on(Some(id), state, goal, outcome.key);
        }
        let reached = &mut self.space.goals[goal.0 as usize];
        if reached.start == self.position {
            reached.empty_edges.push(id);
        }
        // Combining only fills the agenda, so nobody starts to wait meanwhile.
        let all = std::mem::take(&mut reached.waiting);
        for waiting in &all {
            self.combine(waiting, id, outcome.key)?;
        }
        let steps = all.len();
        self.space.goals[goal.0 as usize].waiting = all;
        self.spend(steps)
    }

    /// Ends the rule if it may end in `state`, and waits for each daughter that may come next.
    fn go_on(
        &mut self,
        before: Option<EdgeId>,
        state: StateId,
        goal: GoalId,
        key: Key,
    ) -> Result<(), ParseError> {
        let Job {
            grammar, corners, ..
        } = self.job;
        let state = &grammar.states[state.0 as usize];
        let has_words = self.space.goals[goal.0 as usize].start < self.position;
        if state.accepting && (has_words || grammar.allows_empty(state.category)) {
            self.interfaces.finish(key, &mut self.space.outcomes)?;
            let alternative = before.map_or(Alternative::Empty, Alternative::Rule);
            self.add_outcomes(state.category, goal, alternative)?;
        }
        for index in state.transitions.clone() {
            let step = &grammar.transitions[index as usize];
            let transition = TransitionId(index);
            if self.space.look_ahead.allows(corners, step.daughter)
                && let Some(demand) = self.interfaces.demand(key, state, transition)
            {
                let waiting = Waiting {
                    before,
                    goal,
                    demand,
                    transition,
                    target: step.target,
                };
                self.wait(waiting, step.daughter)?;
            }
        }
        self.spend(state.transitions.len())
    }

    #[inline]
    fn wait(&mut self, waiting: Waiting, category: CategoryId) -> Result<(), ParseError> {
        let goal = self.space.goal(category, self.position).0 as usize;
        self.space.goals[goal].waiting.push(waiting);
        self.waiting += 1;
        for index in 0..self.space.goals[goal].empty_edges.len() {
            let daughter = self.space.goals[goal].empty_edges[index];
            let key = self.space.details[daughter.0 as usize].outcome.key;
            self.combine(&waiting, daughter, key)?;
            self.spend(1)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn combine(&mut self, waiting: &Waiting, daughter: EdgeId, key: Key) -> Result<(), ParseError> {
        if !self.space.look_ahead.lets_go_on(&self.job, waiting.target) {
            return Ok(());
        }
        let Some(key) = self.interfaces.advance(waiting.demand, key) else {
            return Ok(());
        };
        let alternative = Alternative::Daughter {
            before: waiting.before,
            transition: waiting.transition,
            daughter,
        };
        let outcome = Outcome { key, production: 0 };
        let label = Label::Partial(waiting.target);
        self.add(label, waiting.goal, outcome, alternative)?;
        self.spend(0)
    }

    #[inline]
    fn add_outcomes(
        &mut self,
        category: CategoryId,
        goal: GoalId,
        alternative: Alternative,
    ) -> Result<(), ParseError> {
        for index in 0..self.space.outcomes.len() {
            let outcome = self.space.outcomes[index];
            self.add(Label::Complete(category), goal, outcome, alternative)?;
        }
        self.space.outcomes.clear();
        Ok(())
    }

    #[inline(always)]
    fn add(
        &mut self,
        label: Label,
        goal: GoalId,
        outcome: Outcome,
        alternative: Alternative,
    ) -> Result<(), ParseError> {
        let (space, edges) = (&mut self.space, &mut self.chart.forest.edges);
        let fresh = EdgeId(space.details.len() as u32);
        let (state, is_complete) = match label {
            Label::Partial(state) => (state.0, false),
            Label::Complete(_) => (u32::MAX, true),
        };
        let identity = (u64::from(goal.0) << 32 | u64::from(outcome.key.0), state);
        let id = *space.known.entry(identity).or_insert(fresh);
        space.found.push((id, alternative, outcome.production));
        if id != fresh {
            return Ok(());
        }
        if edges.len() >= self.job.budget.limits.edges {
            return Err(LimitHit::Edges(self.job.budget.limits.edges).into());
        }
        let (start, end) = (space.goals[goal.0 as usize].start, self.position);
        let has_same_span = |part: &EdgeId| {
            let part = &edges[part.0 as usize];
            (part.start, part.end) == (start, end)
        };
        let feeder = alternative.parts().find(has_same_span);
        let below = feeder.map_or(0, |feeder| space.details[feeder.0 as usize].depth);
        let depth = below + u32::from(is_complete);
        edges.push(Edge {
            label,
            start,
            end,
            alternatives: 0..0,
        });
        space.details.push(Detail {
            goal,
            outcome,
            feeder,
            depth,
        });
        space.agenda.push(id);
        if is_complete && self.interfaces.looks_overgrown(outcome.key, depth) {
            self.check_growth(id)?;
        }
        Ok(())
    }

    #[cold]
    fn check_growth(&self, top: EdgeId) -> Result<(), ParseError> {
        let (edges, details) = (&self.chart.forest.edges, &self.space.details);
        let chain = std::iter::successors(Some(top), |id| details[id.0 as usize].feeder)
            .filter(|id| matches!(edges[id.0 as usize].label, Label::Complete(_)))
            .map(|id| details[id.0 as usize].outcome);
        self.interfaces.check_growth(&chain.collect::<Vec<_>>())
    }

    /// Sorts this position's alternatives by edge, each edge's in the order they were found.
    fn file_alternatives(&mut self, first_edge: usize) {
        let Chart {
            forest,
            productions,
        } = &mut self.chart;
        for (id, ..) in &self.space.found {
            forest.edges[id.0 as usize].alternatives.end += 1;
        }
        let mut next = forest.alternatives.len() as u32;
        for edge in &mut forest.edges[first_edge..] {
            let count = edge.alternatives.end;
            edge.alternatives = next..next;
            next += count;
        }
        (forest.alternatives).resize(next as usize, Alternative::Empty);
        productions.resize(next as usize, 0);
        for (id, alternative, production) in self.space.found.drain(..) {
            let slot = &mut forest.edges[id.0 as usize].alternatives.end;
            forest.alternatives[*slot as usize] = alternative;
            productions[*slot as usize] = production;
            *slot += 1;
        }
    }

    #[inline(always)]
    fn spend(&mut self, steps: usize) -> Result<(), ParseError> {
        self.credit = self.credit.saturating_sub(steps);
        if self.credit == 0 || self.interfaces.take_effort() {
            self.credit = CHECK_INTERVAL;
            self.check_budget()?;
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        self.chart.bytes()
            + size_of_val(&*self.space.details)
            + size_of_val(&*self.space.found)
            + self.waiting * size_of::<Waiting>()
            + self.space.goal_count * 2 * size_of::<Goal>()
    }

    #[inline(never)]
    fn check_budget(&self) -> Result<(), ParseError> {
        // The trimmed forest is built while the chart is still there.
        Ok((self.job.budget).check(2 * self.bytes() + self.interfaces.bytes())?)
    }
}

impl Chart {
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.forest.edges)
            + size_of_val(&*self.forest.alternatives)
            + size_of_val(&*self.productions)
    }
}
