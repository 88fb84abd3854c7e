//! Edges that nothing above can add to: the root, and the members of closed sets.

use std::ops::RangeInclusive;

use zweig_unify::{
    Anchor, Context, EdgeId, LimitHit, Link, LinkId, OriginId, Scope, Site, Symbol, TypeId,
};

use super::{Combination, CombinationId, EMPTY, Packer, Typed};
use crate::combination::{self, STRUCTURE, TREE_NODE};
use crate::profile::Needs;
use crate::{Signature, checks};

/// What is asked of an edge when it is closed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Closure {
    Plain,
    /// It is a member of a semantic function, and so needs a PRED.
    WithForm,
}

impl Closure {
    /// That of a daughter who only joins these sets, if they are closed and one serves all scopes.
    pub fn for_members(
        sets: &[(Symbol, Scope)],
        needs: &Needs,
        signature: &Signature,
    ) -> Option<Self> {
        let semantic = || sets.iter().filter(|own| (signature.semantic)(own.0));
        if !sets.iter().all(|own| needs.closed_sets.contains(&own.0)) {
            None
        } else if semantic().any(|own| own.1 == Scope::TOP) {
            Some(Self::WithForm)
        } else {
            semantic().next().is_none().then_some(Self::Plain)
        }
    }
}

impl Packer {
    /// The same edge with nothing above it, so that its checks are settled.
    pub(super) fn closed(
        &mut self,
        edge: EdgeId,
        closure: Closure,
    ) -> Result<Option<EdgeId>, LimitHit> {
        if let Some(known) = self.closed_edges[edge][closure as usize] {
            return Ok(known);
        }
        let (span, links) = (
            self.forest.edges[edge].span.clone(),
            self.forest.links_of(edge),
        );
        let mut typed = Vec::new();
        if self.summary(self.edge_types[edge]).waits_for_shape {
            // Each alternative knows best whether it is a set, and no mother needs them merged.
            for link in links {
                typed.extend(self.closed_link(link, &span, closure)?);
            }
        } else {
            typed.extend(self.closing(edge, closure)?);
        }
        let closed = self.push_edge(span, &typed)?;
        self.closed_edges[edge][closure as usize] = Some(closed);
        Ok(closed)
    }

    fn closing(&mut self, edge: EdgeId, closure: Closure) -> Result<Option<Typed>, LimitHit> {
        Ok(self
            .closed_type(self.edge_types[edge], closure)?
            .map(|own| Typed {
                number: None,
                of: self.combinations[own].result,
                combination: Some(own),
                parts: [Some(edge), None],
            }))
    }

    fn closed_link(
        &mut self,
        link: LinkId,
        span: &RangeInclusive<Anchor>,
        closure: Closure,
    ) -> Result<Option<Typed>, LimitHit> {
        let Link { join, parts } = self.forest.links[link];
        let combination = self.recipes[join].combination;
        let mut typed = Typed {
            number: self.numbers[link].map(|own| own as usize),
            of: combination.map_or(EMPTY, |own| self.combinations[own].result),
            combination,
            parts,
        };
        if let (None, Some(before)) = (combination, parts[0]) {
            typed.parts[0] = zweig_unify::with_stack(|| self.closed(before, closure))?;
            return Ok(typed.parts[0].map(|own| Typed {
                of: self.edge_types[own],
                ..typed
            }));
        }
        let alone = self.push_edge(span.clone(), &[typed])?;
        alone.map_or(Ok(None), |own| self.closing(own, closure))
    }

    /// The heir of a type that has no other, and adds at most a check.
    fn closed_type(
        &mut self,
        of: TypeId,
        closure: Closure,
    ) -> Result<Option<CombinationId>, LimitHit> {
        if let Some(&known) = self.closed_types.get(&(of, closure)) {
            return Ok(known);
        }
        self.graph.anchor = self.summary(of).anchor;
        let [mut roots, _] = self.instantiate([of, EMPTY], Anchor::default());
        if closure == Closure::WithForm {
            let root = roots[STRUCTURE].unwrap_or_else(|| self.graph.node());
            let (context, origin) = (Context::ALWAYS, OriginId::UNKNOWN);
            checks::require_form(&mut self.graph, root, Site { context, origin });
        }
        combination::close(&mut self.graph, None)?;
        roots[TREE_NODE] = None;
        let finished = combination::finish(&mut self.graph, roots)?;
        let hidden_members = std::mem::take(&mut self.graph.theory.hidden_members);
        let made = finished.map(|(own, summary)| {
            self.summaries.insert(own, summary);
            self.combinations.push(Combination {
                own: Some(own),
                hidden_members,
                ..Combination::passing(own)
            })
        });
        self.closed_types.insert((of, closure), made);
        Ok(made)
    }
}
