//! Makes the type of an alternative or edge, unless one with the same parts has it already.
//!
//! Two shortcuts keep attachment from making a type for each span. A daughter that goes into a
//! closed set is only counted, and not instantiated. And schemata that add nothing to the rule so
//! far leave it its type.

use zweig_unify::{Anchor, Context, EdgeId, LimitHit, Roots, Scopes, TypeId};

use super::{Combination, CombinationId, EMPTY, Key, Packer, anchor_in};
use crate::Description;
use crate::combination::{self, INDEX, STRUCTURE, Summary, TREE_NODE};
use crate::describe::describe;

impl Packer {
    pub(super) fn summary(&self, of: TypeId) -> Summary {
        self.summaries.get(&of).copied().unwrap_or_default()
    }

    /// `None` if it has no reading. `anchor` is that of the new edge.
    pub(super) fn combination(
        &mut self,
        before: TypeId,
        schemata: Option<&Description>,
        daughter: Option<(EdgeId, usize)>,
        anchor: Anchor,
    ) -> Result<Option<CombinationId>, LimitHit> {
        let key = Key {
            before,
            schemata: schemata.map_or(u64::MAX, Description::id),
            daughter: daughter.map_or(EMPTY, |own| self.edge_types[own.0]),
        };
        // A part ties the result to its words. The branches of a disjunction are tallied by
        // alternative, so each needs its own.
        let unchanged = self.unchanged_part(key, schemata);
        let is_shared = (unchanged.is_some() || [key.before, key.daughter] != [EMPTY; 2])
            && schemata.is_none_or(|own| own.arities().is_empty())
            && self.index.is_none();
        if let Some(&known) = self.combined.get(&key).filter(|_| is_shared) {
            return Ok(known);
        }
        let made = match unchanged {
            Some(result) => Some(Combination {
                is_identity: schemata.is_some(),
                ..Combination::passing(result)
            }),
            None => self.unify(key, schemata, daughter, anchor)?,
        };
        self.graph.contexts.spend(2 * size_of::<Combination>());
        let made = made.map(|own| self.combinations.push(own));
        if is_shared {
            self.combined.insert(key, made);
        }
        Ok(made)
    }

    /// Whether some daughter could follow the rule so far under these schemata. If none could, this
    /// one need not get a type.
    pub fn may_continue(
        &mut self,
        before: EdgeId,
        schemata: &Description,
    ) -> Result<bool, LimitHit> {
        let key = Key {
            before: self.edge_types[before],
            schemata: schemata.id(),
            daughter: EMPTY,
        };
        if key.before == EMPTY || self.unchanged_part(key, Some(schemata)).is_some() {
            return Ok(true);
        } else if let Some(&known) = self.trials.get(&key) {
            return Ok(known);
        }
        let may_continue = self
            .unify(key, Some(schemata), None, Anchor::default())?
            .is_some();
        self.trials.insert(key, may_continue);
        Ok(may_continue)
    }

    /// The part whose type is the result, where that is plain without unifying.
    fn unchanged_part(&self, key: Key, schemata: Option<&Description>) -> Option<TypeId> {
        let is_identity = schemata.is_some_and(|own| self.profiles[&own.id()].0.is_identity);
        let has_tree_node = self.graph.types()[key.daughter].roots[TREE_NODE].is_some();
        match (key.before, key.daughter) {
            _ if self.index.is_some() => None,
            (before, EMPTY) if is_identity || schemata.is_none() => Some(before),
            (EMPTY, daughter) if is_identity && !has_tree_node => Some(daughter),
            _ => None,
        }
    }

    fn unify(
        &mut self,
        key: Key,
        schemata: Option<&Description>,
        daughter: Option<(EdgeId, usize)>,
        anchor: Anchor,
    ) -> Result<Option<Combination>, LimitHit> {
        self.unifications += 1;
        let span = daughter.map(|own| self.forest.edges[own.0].span.clone());
        self.graph.anchor = match &span {
            Some(span) if key.daughter != EMPTY => anchor_in(span),
            _ if key.before != EMPTY => self.summary(key.before).anchor,
            _ => anchor,
        };
        let border = span.map_or(anchor, |span| *span.start());
        let [mut roots, mut below] = self.instantiate([key.before, key.daughter], border);
        let mut mentions = schemata.map_or([false; 4], |own| self.profiles[&own.id()].0.mentions);
        mentions[2] = daughter.is_some() && (mentions[2] || self.index.is_some());
        let [up, mother, _] = &mut roots;
        let [down, tree_node, _] = &mut below;
        for (root, is_mentioned) in [up, mother, down, tree_node].into_iter().zip(mentions) {
            *root = root.or_else(|| is_mentioned.then(|| self.graph.node()));
        }
        let arguments = [
            roots[STRUCTURE],
            roots[TREE_NODE],
            below[STRUCTURE],
            below[TREE_NODE],
        ];
        let scopes =
            schemata.map(|own| describe(&mut self.graph, own, &arguments, Context::ALWAYS));
        let indexed = self.enter_daughter(&mut roots, &below, key, daughter);
        let finished = combination::finish(&mut self.graph, roots)?;
        let hidden_members = std::mem::take(&mut self.graph.theory.hidden_members);
        let Some((own, summary)) = finished else {
            return Ok(None);
        };
        self.summaries.insert(own, summary);
        self.note_head(own, key, schemata, indexed);
        let is_needed = self.graph.types()[own].adds_anything() || key.daughter != EMPTY;
        Ok(Some(Combination {
            own: is_needed.then_some(own),
            result: if is_needed { own } else { key.before },
            arrows: [roots[STRUCTURE], below[STRUCTURE]],
            is_identity: false,
            scopes: scopes.unwrap_or_default(),
            hidden_members,
        }))
    }

    /// Begins a type with these parts. Gives their roots.
    pub(super) fn instantiate(&mut self, parts: [TypeId; 2], border: Anchor) -> [Roots; 2] {
        match parts {
            [EMPTY, EMPTY] => self.graph.begin(&[], border),
            [only, EMPTY] | [EMPTY, only] => self.graph.begin(&[only], border),
            both => self.graph.begin(&both, border),
        };
        let anchors = parts.map(|part| self.summary(part).anchor).into_iter();
        self.graph.theory.walks.last_anchor = anchors.fold(self.graph.anchor, Anchor::max);
        parts.map(|part| {
            let roots = self.graph.types()[part].roots;
            if let Some(root) = roots[STRUCTURE].filter(|_| self.summary(part).waits_for_shape) {
                self.graph.take_over(root);
            }
            roots
        })
    }

    /// The one type for an edge whose alternatives have these.
    pub(super) fn disjunction(&mut self, types: &[TypeId]) -> TypeId {
        if let Some(&known) = self.disjoined.get(types) {
            return known;
        }
        let summaries = || types.iter().filter_map(|own| self.summaries.get(own));
        let summary = Summary {
            anchor: summaries().map(|own| own.anchor).max().unwrap_or_default(),
            waits_for_shape: summaries().any(|own| own.waits_for_shape),
        };
        let own = self.graph.disjoin(types, summary.anchor);
        self.summaries.insert(own, summary);
        self.disjoined.insert(types.into(), own);
        if let Some(index) = &mut self.index {
            index.disjoin(own, types);
            let root = self.graph.types()[own].roots[INDEX];
            super::index::name_constituents(&mut self.graph, own, root);
        }
        own
    }
}

impl Combination {
    pub(super) fn passing(result: TypeId) -> Self {
        Self {
            own: None,
            result,
            arrows: [None; 2],
            is_identity: false,
            scopes: Scopes::default(),
            hidden_members: Vec::new(),
        }
    }
}
