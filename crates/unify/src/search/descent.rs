//! Divides a cluster that has edges in it. Which way is taken changes the cost, never the result.

use std::rc::Rc;

use smallvec::SmallVec;

use super::clusters::Split;
use super::{Cluster, ClusterId, Edges, GateId, Gates, Item, Role, Search, Term};
use crate::forest::{EdgeId, Join, Link};
use crate::{Anchor, Choice, Context};

/// Open choices at more places than this inside an edge go down with the demand. Branching on them
/// first would ask the edge one question for each way in which they can fall together. The same goes
/// for so many groups of choices outside it.
const MAX_PLACES: usize = 2;
/// More open choices than this inside an edge go down too.
const MAX_CHOICES: usize = 12;
/// So many choices outside the edges are always few enough to branch on.
const FEW_CHOICES: usize = 4;

impl Search<'_> {
    pub(super) fn divide(&mut self, id: ClusterId, edges: &[EdgeId]) -> Option<GateId> {
        self.contexts.status().ok()?;
        let is_forced = |&edge: &EdgeId| self.forest.links_of(edge).len() == 1;
        if let Some(position) = edges.iter().position(is_forced) {
            return self.enter(id, edges, position);
        }
        if edges.len() == 1 && self.clusters[id.index()].choices.is_empty() {
            return self.enter(id, edges, 0);
        }
        let cluster = self.clusters[id.index()].clone();
        if !cluster.choices.is_empty() {
            let choice = self.best_choice(&cluster);
            let is_few = match self.places_inside(&cluster, edges) {
                0 => cluster.choices.len() <= FEW_CHOICES || self.groups(&cluster) <= MAX_PLACES,
                places => places <= MAX_PLACES && cluster.choices.len() <= MAX_CHOICES,
            };
            if is_few || self.is_hub(&cluster, choice) {
                return self.branch(&cluster, choice, edges);
            } else if let Some(choice) = self.passed_choice(&cluster, edges) {
                return self.branch(&cluster, choice, edges);
            }
        }
        for pair in edges.windows(2) {
            let border = *self.forest.edges[pair[1]].span.start();
            if let Some(cases) = self.cut(&cluster.items, border) {
                let choices = || cluster.choices.to_vec();
                let solved =
                    (cases.into_iter()).filter_map(|own| self.factors(own, choices(), edges));
                let terms = solved.map(|factors| Term::new(None, factors)).collect();
                return self.sum(terms);
            }
        }
        self.enter(id, edges, 0)
    }

    /// One of a few choices that the descent has opened and left behind. If they went down with the
    /// demand, it would differ for each way that leads to an edge.
    fn passed_choice(&self, cluster: &Cluster, edges: &[EdgeId]) -> Option<Choice> {
        let anchors = cluster.choices.iter().map(|&own| self.contexts.anchor(own));
        let mut places = SmallVec::<[Anchor; 8]>::from_iter(anchors);
        // The lowest type was made first.
        let (choice, anchor) = (cluster.choices[0], places[0]);
        let is_few = places.iter().filter(|&&own| own == anchor).count() <= FEW_CHOICES;
        places.sort_unstable();
        places.dedup();
        (is_few && places.len() <= MAX_PLACES + 1 && !self.is_inside(anchor, edges))
            .then_some(choice)
    }

    fn is_inside(&self, anchor: Anchor, edges: &[EdgeId]) -> bool {
        edges
            .iter()
            .any(|&edge| self.forest.edges[edge].span.contains(&anchor))
    }

    /// Whether the choice has a part in most of the items with open choices.
    fn is_hub(&mut self, cluster: &Cluster, choice: Choice) -> bool {
        self.scratch.number(&cluster.choices);
        let (mut open, mut own) = (0, 0);
        for &(_, context) in &cluster.items {
            let support = self.contexts.support(context);
            open += usize::from(
                support
                    .iter()
                    .any(|&other| self.scratch.position(other).is_some()),
            );
            own += usize::from(support.contains(&choice));
        }
        2 * own >= open
    }

    fn places_inside(&self, cluster: &Cluster, edges: &[EdgeId]) -> usize {
        let mut places = SmallVec::<[Anchor; 4]>::new();
        for &choice in &cluster.choices {
            let anchor = self.contexts.anchor(choice);
            if places.len() <= MAX_PLACES
                && !places.contains(&anchor)
                && self.is_inside(anchor, edges)
            {
                places.push(anchor);
            }
        }
        places.len()
    }

    /// Disjoint cases in which fewer items reach across the border. `None` if none does.
    fn cut(&mut self, items: &[Item], border: Anchor) -> Option<Vec<Vec<Item>>> {
        let (mut across, mut others) = (Vec::new(), Vec::new());
        for &item in items {
            self.contexts.support(item.1);
            let support = self.contexts.known_support(item.1);
            let before = support
                .iter()
                .filter(|&&own| self.contexts.anchor(own) < border);
            match (1..support.len()).contains(&before.count()) {
                true => across.push(item),
                false => others.push(item),
            }
        }
        if let Some(place) = across.iter().position(|item| item.0 != Role::Nogood) {
            let (factor, context) = across.remove(place);
            let with = [
                (factor, Context::ALWAYS),
                (Role::Nogood, self.contexts.not(context)),
            ];
            let cases = [&with[..], &[(Role::Nogood, context)]];
            return Some(Vec::from(cases.map(|own| [&others, &across, own].concat())));
        }
        across.first()?;
        let allowed =
            (across.iter()).fold(Context::ALWAYS, |all, own| self.contexts.minus(all, own.1));
        let products = self.contexts.cut(allowed, border).into_iter();
        let cases = products.map(|sides| {
            let nogoods = sides.map(|side| (Role::Nogood, self.contexts.not(side)));
            let nogoods = nogoods.into_iter().filter(|own| !own.1.is_never());
            others.iter().copied().chain(nogoods).collect()
        });
        Some(cases.collect())
    }

    /// Divides the cluster by the links of the edge at this position.
    pub(super) fn enter(
        &mut self,
        id: ClusterId,
        edges: &[EdgeId],
        position: usize,
    ) -> Option<GateId> {
        let (forest, mut terms) = (self.forest, Vec::new());
        let mut last: Option<(crate::forest::JoinId, Option<Rc<Split>>)> = None;
        self.contexts.work(forest.links_of(edges[position]).len());
        for link in forest.links_of(edges[position]) {
            self.contexts.status().ok()?;
            let Link { join, parts } = forest.links[link];
            let mut members = Edges::from_slice(&edges[..position]);
            members.extend(parts.into_iter().flatten());
            members.extend_from_slice(&edges[position + 1..]);
            let factors = if forest.joins[join].is_empty() && members.len() == edges.len() {
                self.solve(id, &members)
                    .map(|gate| Gates::from_slice(&[gate]))
            } else if edges.len() > 1 {
                let split = self.joined(id, &forest.joins[join], &members);
                split.and_then(|split| self.solve_each(&split, &members))
            } else {
                if last.as_ref().is_none_or(|last| last.0 != join) {
                    last = Some((join, self.shared_split(id, link, &members)));
                }
                let split = last.as_ref().and_then(|last| last.1.as_deref());
                split.and_then(|split| self.solve_each(split, &members))
            };
            terms.extend(factors.map(|factors| Term::new(Some(link), factors)));
        }
        self.sum(terms)
    }

    /// The links with one join have parts of the same types, so a demand falls apart alike in all.
    fn shared_split(
        &mut self,
        id: ClusterId,
        link: crate::forest::LinkId,
        parts: &[EdgeId],
    ) -> Option<Rc<Split>> {
        let join = self.forest.links[link].join;
        if let Some(known) = self.entered.get(&(id, join)) {
            return known.clone();
        }
        let split = self
            .joined(id, &self.forest.joins[join], parts)
            .map(Rc::new);
        self.contexts.spend(64 + size_of::<Split>());
        self.entered.insert((id, join), split.clone());
        split
    }

    fn joined(&mut self, id: ClusterId, join: &Join, edges: &[EdgeId]) -> Option<Split> {
        let cluster = &self.clusters[id.index()];
        let mut items = Vec::with_capacity(cluster.items.len() + join.items.len());
        for &(role, mut context) in &cluster.items {
            if let Some((selector, branch)) = join.selected {
                context = self.contexts.resolve(context, selector, branch);
            }
            match (role, context) {
                (Role::Nogood, Context::ALWAYS) => return None,
                (_, Context::NEVER) => {}
                item => items.push(item),
            }
        }
        items.extend_from_slice(&join.items);
        let mut choices = [&join.choices[..], &cluster.choices].concat();
        if !choices.is_sorted() {
            choices.sort_unstable();
        }
        self.split(items, choices, edges)
    }
}
