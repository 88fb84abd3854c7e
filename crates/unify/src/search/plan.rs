//! What is done once before the search of a whole term, whose clusters may be large.

use super::{GateId, Gates, Item, Literal, Role, Search, cover, order};
use crate::Choice;

/// A nogood of more parts than this is cheaper to search as one diagram.
const MAX_PARTS: usize = 512;

/// What is left to search once the forced branches are taken.
pub(crate) struct Plan {
    pub forced: Vec<Literal>,
    pub items: Vec<Item>,
    pub choices: Vec<Choice>,
}

impl Search<'_> {
    /// `None` if the forced branches alone lead to a nogood.
    pub(crate) fn plan(&mut self, items: &[Item], choices: &[Choice]) -> Option<Plan> {
        let (mut items, mut choices) = (items.to_vec(), choices.to_vec());
        let mut forced = self.take_forced(&mut items, &mut choices)?.into_vec();
        loop {
            items = self.in_parts(&items);
            let more = self.take_forced(&mut items, &mut choices)?;
            if more.is_empty() {
                break;
            }
            forced.extend(more);
        }
        Some(Plan {
            forced,
            items,
            choices,
        })
    }

    /// The same items with their nogoods in the paper's form, where each ties few choices together.
    pub(crate) fn in_parts(&mut self, items: &[Item]) -> Vec<Item> {
        let mut split = Vec::new();
        for &(role, context) in items {
            let is_wide = role == Role::Nogood && self.contexts.support(context).len() > 2;
            let parts = is_wide.then(|| cover::parts(self.contexts, context, MAX_PARTS));
            match parts.flatten() {
                Some(parts) => split.extend(parts.into_iter().map(|part| (role, part))),
                None => split.push((role, context)),
            }
        }
        split.sort_unstable();
        split.dedup();
        split
    }

    /// The gate of all readings, or `None` if the nogoods leave none.
    pub(crate) fn carry_out(&mut self, plan: &Plan) -> Option<GateId> {
        self.ranks = order::ranks(self.contexts, &plan.items);
        let rest = self.count(&plan.items, &plan.choices)?;
        let forced = plan.forced.iter();
        let mut factors: Gates = forced
            .map(|own| self.circuit.branches(own.0, &[own.1]))
            .collect();
        factors.push(rest);
        Some(self.product(factors))
    }
}
