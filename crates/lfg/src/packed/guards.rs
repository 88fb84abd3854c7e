//! Confines each fact to the readings that reach it, without listing them.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use zweig_unify::{Budget, LimitHit, ValueId};

use super::{ChoiceSpace, FormulaId, NodeKind, PackedAnalysis, PackedFact, is_bookkeeping};

/// Roughly the bytes of an entry in one of the lists that grow.
const ENTRY_BYTES: usize = 32;

impl PackedAnalysis {
    /// Sets the context of each node and value, and confines their facts to it. Partial nodes and
    /// words get the f-structures of their mothers. What is plainly in no reading is dropped.
    ///
    /// The nodes must come parts first, and no tree may have a node twice.
    pub fn guard(&mut self, budget: &Budget) -> Result<(), LimitHit> {
        // The formulas are counted as they grow.
        let budget = &budget.holding(self.bytes() - self.space.bytes());
        self.guard_nodes(budget)?;
        for value in &mut self.values {
            let has_form = (value.facts.iter()).any(|it| matches!(it.1, PackedFact::Form(_)));
            value.facts.retain(|(_, fact)| {
                !matches!(*fact, PackedFact::Feature(name, _) if is_bookkeeping(name, has_form))
            });
        }
        self.guard_values(budget)?;
        self.compact();
        self.sort_facts();
        Ok(())
    }

    fn guard_nodes(&mut self, budget: &Budget) -> Result<(), LimitHit> {
        let is_in_every_tree = self.nodes_of_every_tree(budget)?;
        let mut uses = vec![Vec::new(); self.nodes.len()];
        let mut inherited = vec![BTreeMap::<ValueId, Vec<FormulaId>>::new(); self.nodes.len()];
        for &(context, root) in &self.roots {
            uses[root.0 as usize].push(context);
        }
        let mut entries = 0;
        for index in (0..self.nodes.len()).rev() {
            let (node, space) = (&mut self.nodes[index], &mut self.space);
            node.context = match is_in_every_tree[index] {
                true => FormulaId::ALWAYS,
                false => space.any(std::mem::take(&mut uses[index])),
            };
            let phi = std::mem::take(&mut inherited[index]).into_iter();
            node.phi
                .extend(phi.map(|(value, contexts)| (space.any(contexts), value)));
            confine(&mut node.subtrees, node.context, space);
            confine(&mut node.phi, node.context, space);
            let node = &self.nodes[index];
            for &(context, subtree) in &node.subtrees {
                for part in subtree.parts().map(|part| part.0 as usize) {
                    uses[part].push(context);
                    if self.nodes[part].kind == NodeKind::Complete {
                        continue;
                    }
                    for &(holds, value) in &node.phi {
                        let both = match holds == node.context {
                            true => context,
                            false => self.space.all([context, holds]),
                        };
                        inherited[part].entry(value).or_default().push(both);
                    }
                }
                entries += 1 + node.phi.len();
                budget.check(self.space.bytes() + entries * ENTRY_BYTES)?;
            }
        }
        Ok(())
    }

    /// No law tells that a word is in every reading, but counting the trees through it does.
    fn nodes_of_every_tree(&self, budget: &Budget) -> Result<Vec<bool>, LimitHit> {
        let (mut inside, mut bytes) = (Vec::<BigUint>::new(), 0);
        for node in &self.nodes {
            let trees = node.subtrees.iter().map(|(_, subtree)| {
                let parts = subtree.parts().map(|part| &inside[part.0 as usize]);
                parts.product::<BigUint>()
            });
            let trees = trees.sum::<BigUint>() + u8::from(node.kind == NodeKind::Word);
            bytes += 2 * (ENTRY_BYTES + trees.bits() as usize / 8);
            budget.check(bytes)?;
            inside.push(trees);
        }
        let mut outside = vec![BigUint::ZERO; self.nodes.len()];
        let mut total = BigUint::ZERO;
        for &(_, root) in &self.roots {
            outside[root.0 as usize] += 1u8;
            total += &inside[root.0 as usize];
        }
        for (index, node) in self.nodes.iter().enumerate().rev() {
            let around = outside[index].clone();
            for (_, subtree) in &node.subtrees {
                for (part, sister) in [
                    (subtree.before, subtree.last),
                    (subtree.last, subtree.before),
                ] {
                    let Some(part) = part else { continue };
                    outside[part.0 as usize] += match sister {
                        Some(sister) => &around * &inside[sister.0 as usize],
                        None => around.clone(),
                    };
                }
            }
            budget.check(bytes)?;
        }
        let trees = inside
            .iter()
            .zip(&outside)
            .map(|(inner, outer)| inner * outer);
        Ok(trees.map(|trees| trees == total).collect())
    }

    fn guard_values(&mut self, budget: &Budget) -> Result<(), LimitHit> {
        let mut uses = vec![Vec::new(); self.values.len()];
        let complete = self.nodes.iter().filter(|it| it.kind == NodeKind::Complete);
        for &(context, value) in complete.flat_map(|node| &node.phi) {
            uses[value.0 as usize].push(context);
        }
        uses.iter_mut()
            .take(1)
            .for_each(|root| root.push(FormulaId::ALWAYS));
        let (order, cycle_heads) = self.owners_first(&uses);
        // The exact guard on a cycle needs a fixpoint of formulas, so its head goes without.
        for head in cycle_heads {
            uses[head].push(FormulaId::ALWAYS);
        }
        self.values
            .iter_mut()
            .for_each(|it| it.context = FormulaId::NEVER);
        for index in order {
            let value = &mut self.values[index];
            value.context = self.space.any(std::mem::take(&mut uses[index]));
            value.facts.retain_mut(|(context, _)| {
                *context = self.space.all([value.context, *context]);
                *context != FormulaId::NEVER
            });
            for (context, fact) in &value.facts {
                fact.targets()
                    .for_each(|it| uses[it.0 as usize].push(*context));
            }
            budget.check(self.space.bytes())?;
        }
        Ok(())
    }

    /// The values that those with a use reach, each before its parts, and those that close a cycle.
    fn owners_first(&self, uses: &[Vec<FormulaId>]) -> (Vec<usize>, Vec<usize>) {
        #[derive(Clone, Copy, PartialEq)]
        enum Visit {
            Never,
            Open,
            Done,
        }
        let parts = |index: usize| {
            let facts = self.values[index].facts.iter();
            facts.flat_map(|it| it.1.targets()).map(|it| it.0 as usize)
        };
        let mut visits = vec![Visit::Never; self.values.len()];
        let (mut order, mut cycle_heads, mut path) = (Vec::new(), Vec::new(), Vec::new());
        for start in (0..uses.len()).filter(|&index| !uses[index].is_empty()) {
            if visits[start] == Visit::Never {
                visits[start] = Visit::Open;
                path.push((start, parts(start)));
            }
            while let Some((index, rest)) = path.last_mut() {
                match rest.find(|&part| visits[part] != Visit::Done) {
                    Some(part) if visits[part] == Visit::Open => cycle_heads.push(part),
                    Some(part) => {
                        visits[part] = Visit::Open;
                        path.push((part, parts(part)));
                    }
                    None => {
                        visits[*index] = Visit::Done;
                        order.push(*index);
                        path.pop();
                    }
                }
            }
        }
        order.reverse();
        (order, cycle_heads)
    }
}

/// Confines alternatives, of which one holds wherever `context` does, to that context.
fn confine<T>(list: &mut Vec<(FormulaId, T)>, context: FormulaId, space: &mut ChoiceSpace) {
    let is_only = list.len() == 1;
    list.retain_mut(|(own, _)| {
        *own = if is_only {
            context
        } else {
            space.all([context, *own])
        };
        *own != FormulaId::NEVER
    });
}
