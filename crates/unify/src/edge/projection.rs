//! From a view over all choices of a graph to interfaces over proxy choices.
//!
//! The search asks each cluster which of the view's contexts its readings lie in. The distinct
//! answers are the branches of one proxy choice, so what mothers see does not grow with depth.
//! Answers that stand for different numbers of readings go to different interfaces.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::join::Join;
use crate::context::{Choice, Context, Contexts, Mapped};
use crate::graph::{NodeId, Penalty};
use crate::search::{Circuit, Cluster, GateId, Role, Row};
use crate::types::Body;
use crate::{LimitHit, Weight};

/// One combination gives at most this many interfaces.
const MAX_SELECTIONS: usize = 32;

/// A cluster with the answers that its readings give.
pub(super) struct Group {
    pub cluster: Cluster,
    /// `None` if the answers are too many. Mothers then inherit its choices and nogoods.
    pub rows: Option<Rc<[Row]>>,
}

/// Some rows of one group.
type Class = SmallVec<[u32; 4]>;

/// For each group, the rows that go into one interface.
#[derive(Clone)]
pub(super) struct Selection {
    pub classes: Vec<Class>,
    pub weight: Weight,
}

#[derive(Default)]
pub(super) struct Projection {
    pub circuit: Circuit,
    pub groups: Vec<Group>,
    pub selections: Vec<Selection>,
    /// The weight of the marks that every reading has.
    pub marks: Weight,
    pub tied_clusters: usize,
    questions: IndexSet<Context, FxBuildHasher>,
    group_of_question: Vec<usize>,
}

/// What became of the view's nodes and the groups' choices in an interface.
pub(super) struct Layout {
    pub nodes: Vec<Option<NodeId>>,
    /// Per group, its proxy, or the first of its inherited choices.
    pub choices: Vec<Option<Choice>>,
}

impl Projection {
    pub fn new(join: &mut Join<'_>) -> Result<Self, LimitHit> {
        let mut projection = Self::default();
        if !join.graph.is_dead() && projection.tabulate(join) {
            projection.select(!join.view.nodes.is_empty());
        }
        join.graph.contexts.status()?;
        Ok(projection)
    }

    /// Searches each cluster. Tells whether any reading is left.
    fn tabulate(&mut self, join: &mut Join<'_>) -> bool {
        let facts = join.view.nodes.iter().flat_map(|node| {
            std::iter::once(node.present).chain(node.facts.iter().map(|fact| fact.1))
        });
        let contexts = facts.chain(join.view.waiting.iter().map(|waiting| waiting.context));
        self.questions = contexts.filter(|context| !context.is_constant()).collect();
        self.group_of_question = vec![0; self.questions.len()];
        let (mut search, mut items) = join.graph.search();
        let Some(constant) = search.count(&constants(&items), &[]) else {
            return false;
        };
        self.marks = search.circuit.weight(constant).clone();
        items.extend(
            (0..)
                .map(Role::Question)
                .zip(self.questions.iter().copied()),
        );
        for cluster in search.clusters(&items, &search.all_choices()) {
            let rows = search.solve(&cluster).ok().map(sorted);
            let is_valid = match &rows {
                Some(rows) => !rows.is_empty(),
                None => search.count(&cluster.items, &cluster.choices).is_some(),
            };
            if !is_valid {
                return false;
            }
            for &(role, _) in &cluster.items {
                if let Role::Question(question) = role {
                    self.group_of_question[question as usize] = self.groups.len();
                }
            }
            self.tied_clusters += usize::from(cluster.items.iter().any(|i| i.0 == Role::Nogood));
            self.groups.push(Group { cluster, rows });
        }
        self.circuit = search.circuit;
        true
    }

    fn select(&mut self, has_mothers: bool) {
        let mut selections = vec![Selection {
            classes: Vec::with_capacity(self.groups.len()),
            weight: self.marks.clone(),
        }];
        let mut doomed_groups = Vec::new();
        for (index, group) in self.groups.iter_mut().enumerate() {
            let mut classes = classes(&self.circuit, group);
            if selections.len() * classes.len() > MAX_SELECTIONS {
                group.rows = None;
                classes = vec![(Class::new(), Weight::new(1))];
            }
            if let Some(doomed) = classes.iter().position(|class| class.1.is_zero()) {
                doomed_groups.push((index, classes.remove(doomed).0));
            }
            selections = extend(selections, &classes);
        }
        selections.retain(|selection| !selection.weight.is_zero());
        if has_mothers && (selections.is_empty() || !doomed_groups.is_empty()) {
            // These readings count for nothing, so one interface that covers them all will do.
            let all_rows =
                |group: &Group| (0..group.rows.as_ref().map_or(0, |r| r.len() as u32)).collect();
            let mut classes: Vec<Class> = self.groups.iter().map(all_rows).collect();
            if let ([(group, rows)], false) = (&doomed_groups[..], selections.is_empty()) {
                classes[*group] = rows.clone();
            }
            let weight = Weight::new(0);
            selections.push(Selection { classes, weight });
        }
        self.selections = selections;
    }

    /// The gate of each row that a selection has from a group.
    pub fn gates<'s>(
        &'s self,
        selection: &'s Selection,
        group: usize,
    ) -> impl Iterator<Item = GateId> + 's {
        let rows = self.groups[group].rows.as_deref().unwrap_or(&[]);
        selection.classes[group]
            .iter()
            .map(move |&row| rows[row as usize].gate)
    }

    pub fn body(&self, join: &Join<'_>, selection: &Selection) -> Result<(Body, Layout), LimitHit> {
        let mut export = Export {
            projection: self,
            join,
            selection,
            contexts: Contexts::new(join.graph.contexts.budget()),
            translated: vec![None; self.questions.len()],
            choices: vec![None; self.groups.len()],
            mapping: Vec::new(),
            imported: FxHashMap::default(),
        };
        let (mut body, nodes) = export.nodes();
        export.inherit(&mut body);
        export.contexts.status()?;
        (body.arities, body.tests) = (export.contexts.arities, export.contexts.tests);
        let choices = export.choices;
        Ok((body, Layout { nodes, choices }))
    }
}

fn constants(items: &[(Role, Context)]) -> Vec<(Role, Context)> {
    items
        .iter()
        .copied()
        .filter(|item| item.1 == Context::ALWAYS)
        .collect()
}

fn sorted(rows: Rc<[Row]>) -> Rc<[Row]> {
    if rows.is_sorted_by_key(|row| &row.answers) {
        return rows;
    }
    let mut rows = rows.to_vec();
    rows.sort_unstable_by(|left, right| left.answers.cmp(&right.answers));
    rows.into()
}

/// The rows of a group, split by their weight.
fn classes(circuit: &Circuit, group: &Group) -> Vec<(Class, Weight)> {
    let Some(rows) = &group.rows else {
        return vec![(Class::new(), Weight::new(1))];
    };
    let mut classes: Vec<(Class, Weight)> = Vec::new();
    for (index, row) in (0..).zip(rows.iter()) {
        let weight = circuit.weight(row.gate);
        match classes.iter_mut().find(|class| class.1 == *weight) {
            Some(class) => class.0.push(index),
            None => classes.push((Class::from_slice(&[index]), weight.clone())),
        }
    }
    classes
}

fn extend(selections: Vec<Selection>, classes: &[(Class, Weight)]) -> Vec<Selection> {
    let mut longer = Vec::with_capacity(selections.len() * classes.len());
    for selection in selections {
        for (mut copy, (class, weight)) in
            std::iter::repeat_n(selection, classes.len()).zip(classes)
        {
            copy.classes.push(class.clone());
            copy.weight = copy.weight.times(weight);
            longer.push(copy);
        }
    }
    longer
}

/// Writes one interface. Choices are numbered as they are met, so that equal ones are equal bodies.
struct Export<'e, 'a> {
    projection: &'e Projection,
    join: &'e Join<'a>,
    selection: &'e Selection,
    contexts: Contexts,
    translated: Vec<Option<Context>>,
    choices: Vec<Option<Choice>>,
    /// For the choices of the groups without rows.
    mapping: Vec<Mapped>,
    imported: FxHashMap<Context, Context>,
}

impl Export<'_, '_> {
    fn nodes(&mut self) -> (Body, Vec<Option<NodeId>>) {
        let (view, mut body) = (&self.join.view, Body::default());
        let numbers = view.nodes.iter().map(|node| {
            let is_present = !self.translate(node.present).is_never();
            body.tokens += u32::from(is_present);
            is_present.then(|| NodeId(body.tokens - 1))
        });
        let numbers: Vec<_> = numbers.collect();
        let renumber = |node: &mut NodeId| *node = numbers[node.index()].unwrap_or(*node);
        for (node, number) in view.nodes.iter().zip(&numbers) {
            let Some(number) = number else { continue };
            for &(mut fact, context) in &node.facts {
                let context = self.translate(context);
                if !context.is_never() {
                    fact.target_mut().into_iter().for_each(renumber);
                    fact.token_mut()
                        .into_iter()
                        .for_each(|token| *token = number.0);
                    body.facts.push((fact, context));
                }
            }
            body.ends.push(body.facts.len() as u32);
        }
        for mut waiting in view.waiting.iter().cloned() {
            waiting.context = self.translate(waiting.context);
            if !waiting.context.is_never() {
                waiting.nodes_mut().for_each(renumber);
                body.waiting.push(waiting);
            }
        }
        (body, numbers)
    }

    fn translate(&mut self, context: Context) -> Context {
        if context.is_constant() {
            return context;
        }
        let question = self
            .projection
            .questions
            .get_index_of(&context)
            .unwrap_or(0);
        if let Some(known) = self.translated[question] {
            return known;
        }
        let group = self.projection.group_of_question[question];
        let translated = match &self.projection.groups[group].rows {
            Some(rows) => self.over_proxy(group, rows, question as u32),
            None => self.over_inherited(group, context),
        };
        self.translated[question] = Some(translated);
        translated
    }

    fn over_proxy(&mut self, group: usize, rows: &[Row], question: u32) -> Context {
        let class = &self.selection.classes[group];
        let says_yes = |branch: u32| {
            let row = &rows[class[branch as usize] as usize];
            row.answers.binary_search(&question).is_ok()
        };
        let arity = class.len() as u32;
        if (1..arity).all(|branch| says_yes(branch) == says_yes(0)) {
            return if says_yes(0) {
                Context::ALWAYS
            } else {
                Context::NEVER
            };
        }
        let proxy = *self.choices[group].get_or_insert_with(|| self.contexts.choice(arity));
        self.contexts.branches(proxy, says_yes)
    }

    fn over_inherited(&mut self, group: usize, context: Context) -> Context {
        let old = &self.join.graph.contexts;
        if self.choices[group].is_none() {
            self.choices[group] = Some(self.contexts.arities.len() as Choice);
            self.mapping.resize(old.arities.len(), Mapped::Fixed(0));
            for &choice in &self.projection.groups[group].cluster.choices {
                let own = self.contexts.choice(old.arities[choice as usize]);
                self.mapping[choice as usize] = Mapped::Choice(own);
            }
        }
        (self.contexts).import(&old.tests, context, &self.mapping, &mut self.imported)
    }

    /// Passes on the nogoods and penalties of the groups without rows.
    fn inherit(&mut self, body: &mut Body) {
        let groups = self.projection.groups.iter().enumerate();
        for (index, group) in groups.filter(|group| group.1.rows.is_none()) {
            for &(role, context) in &group.cluster.items {
                let context = self.over_inherited(index, context);
                match role {
                    Role::Nogood => body.nogoods.push(context),
                    Role::Factor(factor) => {
                        let mut penalty = self.join.graph.penalties[factor as usize].1;
                        if let Penalty::Mark { name, .. } = &mut penalty {
                            *name = None;
                        }
                        body.penalties.push((context, penalty));
                    }
                    Role::Question(_) => {}
                }
            }
        }
    }
}
