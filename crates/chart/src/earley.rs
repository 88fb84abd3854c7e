//! Earley's algorithm over the automata of a grammar and the words of a lattice.
//!
//! Positions are closed from left to right. Predictions are not stored as edges, and neither
//! a prediction nor an edge is made unless the next word lets it go on.

mod corners;
mod interfaces;

use rustc_hash::FxHashMap;
use zweig_grammar::{CategoryId, Grammar, StateId, TransitionId};
use zweig_lexicon::Lattice;
use zweig_unify::{Budget, LimitHit};

pub(crate) use corners::Corners;
pub(crate) use interfaces::{Backbone, Interfaces, Key, Outcome};

use crate::{Alternative, Edge, EdgeId, Forest, Label, ParseError};
use corners::LookAhead;

/// Steps of the inner loop between two looks at the clock.
const CHECK_INTERVAL: usize = 1 << 14;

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

/// A rule in progress that needs a certain category next.
#[derive(Clone, Copy)]
struct Waiting {
    before: Option<EdgeId>,
    start: u32,
    demand: Key,
    transition: TransitionId,
    target: StateId,
}

/// What the parser knows of an edge beside its label and span.
#[derive(Clone, Copy)]
struct Detail {
    key: Key,
    production: u32,
    /// The part of its first alternative that has the same span.
    feeder: Option<EdgeId>,
    /// How many constituents the chain of feeders holds.
    depth: u32,
}

/// The state of one run.
pub(crate) struct Earley<'a, I> {
    job: Job<'a>,
    interfaces: &'a mut I,
    look_ahead: LookAhead,
    chart: Chart,
    details: Vec<Detail>,
    /// By position and needed category, an index into `queues`.
    queue_at: FxHashMap<(u32, CategoryId), usize>,
    queues: Vec<Vec<Waiting>>,
    waiting: usize,
    steps: usize,
    // The rest concerns the position being closed.
    position: u32,
    known: FxHashMap<(Label, u32, Key), EdgeId>,
    found: Vec<(EdgeId, Alternative, u32)>,
    /// Last in, first out, so that a rule that feeds itself is noticed before the chart fills.
    agenda: Vec<EdgeId>,
    predictions: Vec<CategoryId>,
    empty_edges: FxHashMap<CategoryId, Vec<EdgeId>>,
    outcomes: Vec<Outcome>,
}

impl<'a, I: Interfaces> Earley<'a, I> {
    /// Builds every edge. The chart may hold cycles, and edges under no root.
    pub fn run(job: Job<'a>, interfaces: &'a mut I) -> Result<Chart, ParseError> {
        let length = job.lattice.tokens.len();
        if length > job.budget.limits.words {
            return Err(LimitHit::Words(job.budget.limits.words).into());
        }
        let mut ending = vec![Vec::new(); length + 1];
        let mut starting = vec![Vec::new(); length + 1];
        for (index, word) in job.lattice.words.iter().enumerate() {
            if word.start < word.end && word.end as usize <= length {
                ending[word.end as usize].push(index as u32);
                starting[word.start as usize].push(word.category);
            }
        }
        let mut earley = Self::new(job, interfaces);
        for (words, next) in ending.iter().zip(&starting) {
            earley.look_ahead.move_to(job.corners, next);
            earley.close_position(words)?;
        }
        Ok(earley.into_chart())
    }

    fn new(job: Job<'a>, interfaces: &'a mut I) -> Self {
        Self {
            job,
            interfaces,
            look_ahead: LookAhead::new(job.grammar, job.filter == Filter::LookAhead),
            chart: Chart::default(),
            details: Vec::new(),
            queue_at: FxHashMap::default(),
            queues: Vec::new(),
            waiting: 0,
            steps: 0,
            position: 0,
            known: FxHashMap::default(),
            found: Vec::new(),
            agenda: Vec::new(),
            predictions: Vec::new(),
            empty_edges: FxHashMap::default(),
            outcomes: Vec::new(),
        }
    }

    fn into_chart(mut self) -> Chart {
        let forest = &mut self.chart.forest;
        for (index, edge) in forest.edges.iter().enumerate() {
            if edge.label == Label::Complete(self.job.root)
                && (edge.start, edge.end + 1) == (0, self.position)
                && (self.interfaces).is_root(self.job.root, self.details[index].key)
            {
                forest.roots.push(EdgeId(index as u32));
            }
        }
        self.chart
    }

    fn close_position(&mut self, words: &[u32]) -> Result<(), ParseError> {
        let first_edge = self.details.len();
        if self.job.filter == Filter::Nothing {
            for category in 0..self.job.grammar.categories.len() {
                self.queue_for(CategoryId(category as u32));
            }
        } else if self.position == 0 {
            self.queue_for(self.job.root);
        }
        for &word in words {
            self.scan(word)?;
        }
        loop {
            if let Some(edge) = self.agenda.pop() {
                self.process(edge)?;
            } else if let Some(category) = self.predictions.pop() {
                self.predict(category)?;
            } else {
                break;
            }
        }
        self.file_alternatives(first_edge);
        self.known.clear();
        self.empty_edges.clear();
        self.position += 1;
        self.check_budget()
    }

    /// The queue of those who need `category` here. Asking for it predicts the category.
    fn queue_for(&mut self, category: CategoryId) -> usize {
        let place = (self.position, category);
        *self.queue_at.entry(place).or_insert_with(|| {
            self.predictions.push(category);
            self.queues.push(Vec::new());
            self.queues.len() - 1
        })
    }

    fn scan(&mut self, index: u32) -> Result<(), ParseError> {
        let word = &self.job.lattice.words[index as usize];
        if self.queue_at.contains_key(&(word.start, word.category)) {
            self.interfaces.word(word, &mut self.outcomes)?;
            self.add_outcomes(word.category, word.start, Alternative::Word(index))?;
        }
        Ok(())
    }

    fn predict(&mut self, category: CategoryId) -> Result<(), ParseError> {
        match self.job.grammar.categories[category.0 as usize].start {
            Some(state) => {
                let key = self.interfaces.start(category);
                self.go_on(None, state, self.position, key)
            }
            None => Ok(()),
        }
    }

    fn process(&mut self, id: EdgeId) -> Result<(), ParseError> {
        let Edge { label, start, .. } = self.chart.forest.edges[id.0 as usize];
        let key = self.details[id.0 as usize].key;
        match label {
            Label::Partial(state) => self.go_on(Some(id), state, start, key),
            Label::Complete(category) => {
                if start == self.position {
                    self.empty_edges.entry(category).or_default().push(id);
                }
                let queue = self.queue_at[&(start, category)];
                for index in 0..self.queues[queue].len() {
                    self.combine(self.queues[queue][index], id, key)?;
                }
                Ok(())
            }
        }
    }

    /// Ends the rule if it may end in `state`, and waits for each daughter that may come next.
    fn go_on(
        &mut self,
        before: Option<EdgeId>,
        state: StateId,
        start: u32,
        key: Key,
    ) -> Result<(), ParseError> {
        let Job {
            grammar, corners, ..
        } = self.job;
        let state = &grammar.states[state.0 as usize];
        if state.accepting {
            self.interfaces.finish(key, &mut self.outcomes)?;
            let alternative = before.map_or(Alternative::Empty, Alternative::Rule);
            self.add_outcomes(state.category, start, alternative)?;
        }
        for index in state.transitions.clone() {
            let step = &grammar.transitions[index as usize];
            let transition = TransitionId(index);
            if self.look_ahead.allows(corners, step.daughter)
                && let Some(demand) = self.interfaces.demand(key, step.daughter)
            {
                let waiting = Waiting {
                    before,
                    start,
                    demand,
                    transition,
                    target: step.target,
                };
                self.wait(waiting, step.daughter)?;
            }
        }
        Ok(())
    }

    fn wait(&mut self, waiting: Waiting, category: CategoryId) -> Result<(), ParseError> {
        let queue = self.queue_for(category);
        self.queues[queue].push(waiting);
        self.waiting += 1;
        if self.job.corners.is_nullable(category) {
            for index in 0..self.empty_edges.get(&category).map_or(0, Vec::len) {
                let daughter = self.empty_edges[&category][index];
                self.combine(waiting, daughter, self.details[daughter.0 as usize].key)?;
            }
        }
        self.step()
    }

    #[inline]
    fn combine(&mut self, waiting: Waiting, daughter: EdgeId, key: Key) -> Result<(), ParseError> {
        self.step()?;
        if !self.look_ahead.lets_go_on(&self.job, waiting.target) {
            return Ok(());
        }
        let Waiting {
            before, transition, ..
        } = waiting;
        let Some(key) = self.interfaces.advance(waiting.demand, key) else {
            return Ok(());
        };
        let alternative = Alternative::Daughter {
            before,
            transition,
            daughter,
        };
        let outcome = Outcome { key, production: 0 };
        let label = Label::Partial(waiting.target);
        self.add(label, waiting.start, outcome, alternative)
    }

    fn add_outcomes(
        &mut self,
        category: CategoryId,
        start: u32,
        alternative: Alternative,
    ) -> Result<(), ParseError> {
        for index in 0..self.outcomes.len() {
            let outcome = self.outcomes[index];
            self.add(Label::Complete(category), start, outcome, alternative)?;
        }
        self.outcomes.clear();
        Ok(())
    }

    fn add(
        &mut self,
        label: Label,
        start: u32,
        outcome: Outcome,
        alternative: Alternative,
    ) -> Result<(), ParseError> {
        let fresh = EdgeId(self.details.len() as u32);
        let identity = (label, start, outcome.key);
        let id = *self.known.entry(identity).or_insert(fresh);
        self.found.push((id, alternative, outcome.production));
        if id != fresh {
            return Ok(());
        }
        if self.details.len() >= self.job.budget.limits.edges {
            return Err(LimitHit::Edges(self.job.budget.limits.edges).into());
        }
        let edges = &mut self.chart.forest.edges;
        let feeder = alternative.parts().find(|part| {
            let part = &edges[part.0 as usize];
            (part.start, part.end) == (start, self.position)
        });
        let is_complete = matches!(label, Label::Complete(_));
        let below = feeder.map_or(0, |feeder| self.details[feeder.0 as usize].depth);
        let depth = below + u32::from(is_complete);
        edges.push(Edge {
            label,
            start,
            end: self.position,
            alternatives: 0..0,
        });
        self.details.push(Detail {
            key: outcome.key,
            production: outcome.production,
            feeder,
            depth,
        });
        self.agenda.push(id);
        if is_complete && self.interfaces.looks_overgrown(outcome.key, depth) {
            self.check_growth(id)?;
        }
        Ok(())
    }

    fn check_growth(&self, top: EdgeId) -> Result<(), ParseError> {
        let edges = &self.chart.forest.edges;
        let chain = std::iter::successors(Some(top), |id| self.details[id.0 as usize].feeder)
            .filter(|id| matches!(edges[id.0 as usize].label, Label::Complete(_)))
            .map(|id| self.details[id.0 as usize])
            .map(
                |Detail {
                     key, production, ..
                 }| Outcome { key, production },
            );
        self.interfaces.check_growth(&chain.collect::<Vec<_>>())
    }

    /// Sorts this position's alternatives by edge, each edge's in the order they were found.
    fn file_alternatives(&mut self, first_edge: usize) {
        let Chart {
            forest,
            productions,
        } = &mut self.chart;
        for (id, ..) in &self.found {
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
        for (id, alternative, production) in self.found.drain(..) {
            let slot = &mut forest.edges[id.0 as usize].alternatives.end;
            forest.alternatives[*slot as usize] = alternative;
            productions[*slot as usize] = production;
            *slot += 1;
        }
    }

    #[inline]
    fn step(&mut self) -> Result<(), ParseError> {
        self.steps += 1;
        if self.steps.is_multiple_of(CHECK_INTERVAL) || self.interfaces.take_effort() {
            self.check_budget()?;
        }
        Ok(())
    }

    fn check_budget(&self) -> Result<(), ParseError> {
        let bytes = self.chart.bytes()
            + size_of_val(&*self.details)
            + size_of_val(&*self.found)
            + self.waiting * size_of::<Waiting>()
            + self.queues.len() * 4 * size_of::<Vec<Waiting>>();
        // The trimmed forest is built while the chart is still there.
        Ok(self.job.budget.check(2 * bytes + self.interfaces.bytes())?)
    }
}

impl Chart {
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.forest.edges)
            + size_of_val(&*self.forest.alternatives)
            + size_of_val(&*self.productions)
    }
}
