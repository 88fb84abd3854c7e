//! The graph of one combination: its parts unified, and the checks on hidden nodes settled.

use super::outlook::{Grant, Question, Side};
use super::questioner::Questioner;
use super::touch::touches;
use super::view::View;
use super::{Combination, Interface, KeptParts, Outlook};
use crate::context::{Choice, Context};
use crate::graph::{Embedded, Fact, Graph, NodeId, Penalty, Violation};
use crate::{Budget, Description, LimitHit, Scope};

pub(super) struct Join<'a> {
    pub graph: Graph<'a>,
    pub before: Embedded,
    pub daughter: Embedded,
    /// For each scope of the schemata but the top one, the branch that is taken in it. Branch 0
    /// is also taken where its disjunction is not reached.
    pub scope_branches: Vec<(Choice, u32)>,
    pub view: View,
    pub questioner: Questioner<'a>,
    pub wanted: Vec<Question>,
}

impl<'a> Join<'a> {
    /// The same join that made the combination.
    pub fn again(
        combination: &Combination,
        outlook: &'a Outlook,
        budget: &Budget,
    ) -> Result<Self, LimitHit> {
        let questioner = Questioner::repeating(outlook, combination);
        Self::new(&combination.parts, questioner, budget)
    }

    pub fn new(
        parts: &KeptParts,
        questioner: Questioner<'a>,
        budget: &Budget,
    ) -> Result<Self, LimitHit> {
        let join = Self::attempt(parts, questioner, true, budget)?;
        if join.wanted.iter().any(|want| want.0 == Side::Own) {
            return Self::attempt(parts, join.questioner, false, budget);
        }
        Ok(join)
    }

    /// If it `is_hasty`, walks do not wait for more elements of a set unless the exposure says so.
    fn attempt(
        parts: &KeptParts,
        questioner: Questioner<'a>,
        is_hasty: bool,
        budget: &Budget,
    ) -> Result<Self, LimitHit> {
        let outlook = questioner.outlook;
        let mut graph = Graph::new(&outlook.signature, &outlook.needs, *budget).pruning_early();
        let before = embed(&mut graph, parts.before.as_ref());
        let daughter_tokens = graph.tokens(0).end;
        let daughter = embed(&mut graph, parts.daughter.as_ref());
        let tokens = [daughter_tokens, graph.tokens(0).end];
        let mut join = Self {
            graph,
            before,
            daughter,
            scope_branches: Vec::new(),
            view: View::default(),
            questioner,
            wanted: Vec::new(),
        };
        if let Some(schemata) = &parts.schemata {
            join.describe(schemata);
        }
        let roots = join.before.roots();
        join.close(if parts.is_root { &[] } else { &roots }, is_hasty)?;
        join.graph.check_inequalities();
        if !join.graph.is_dead() {
            join.wanted = touches(&mut join.graph, tokens, &mut join.questioner);
            for violation in join.graph.violations() {
                join.judge(violation);
            }
        }
        join.graph.contexts.status()?;
        Ok(join)
    }

    pub fn own_nodes(&self) -> usize {
        self.graph.nodes.len() - self.daughter.nodes.end as usize
    }

    fn describe(&mut self, schemata: &Description) {
        let graph = &mut self.graph;
        let arguments = [self.before.roots(), self.daughter.roots()].concat();
        let first = graph.reached.len() as Choice;
        let scopes = graph.describe(schemata, &arguments, Context::ALWAYS);
        let mut placements = vec![0; schemata.arities().len()];
        for branch in schemata.branches() {
            placements[branch.disjunction.0 as usize] += u32::from(branch.index == 0);
        }
        for (branch, &context) in schemata.branches().iter().zip(&scopes[1..]) {
            let is_named = placements[branch.disjunction.0 as usize] > 1;
            self.scope_branches
                .push(if is_named && branch.parent != Scope::TOP {
                    (witness(graph, context), 1)
                } else {
                    (first + branch.disjunction.0, branch.index)
                });
        }
    }

    /// Draws all consequences. A walk on a hidden node has nothing more to wait for.
    fn close(&mut self, roots: &[NodeId], is_hasty: bool) -> Result<(), LimitHit> {
        let climbs = !self.graph.needs.climbed.is_empty();
        loop {
            self.graph.expand_all(|parent| parent.is_checked || climbs);
            self.graph.close()?;
            if self.graph.is_dead() {
                return Ok(());
            }
            let must_wait = |kind| self.questioner.grants(Grant::Walks(kind));
            if is_hasty && !roots.is_empty() && self.graph.hasten(must_wait) {
                continue;
            }
            self.view = View::new(&mut self.graph, roots, &mut self.questioner);
            if !self.graph.wake_closed(|node| self.view.where_shown(node)) {
                return Ok(());
            }
        }
    }

    /// An unmet check stays pending while it is shown, since a mother may still meet it.
    fn judge(&mut self, Violation { node, entry }: Violation) {
        let graph = &mut self.graph;
        let (mut unmet, mut pending) = (entry.context, self.view.where_shown(node));
        if let Fact::Feature(name, _) = entry.fact {
            let known = graph.where_government_is_known(node);
            let incoherent = graph.contexts.and(unmet, known);
            graph.verdicts.push(incoherent);
            unmet = graph.contexts.minus(unmet, known);
            pending = self
                .view
                .where_feature_is_shown(&mut graph.contexts, node, name);
        }
        let doomed = graph.contexts.minus(unmet, pending);
        if !doomed.is_never() {
            graph.penalties.push((doomed, Penalty::Doom));
        }
    }
}

fn embed(graph: &mut Graph<'_>, interface: Option<&Interface>) -> Embedded {
    let Some(interface) = interface else {
        let (first, last, choices) = (graph.node(), graph.node(), graph.reached.len() as Choice);
        return Embedded {
            nodes: first.0..last.0 + 1,
            choices: choices..choices,
        };
    };
    graph.embed(&interface.body)
}

/// A choice that takes branch 1 exactly in `context`.
fn witness(graph: &mut Graph<'_>, context: Context) -> Choice {
    let choice = graph.choice(2, context);
    let denied = graph.contexts.branch(choice, 0);
    let wrong = graph.contexts.and(denied, context);
    graph.nogood(wrong);
    choice
}
