//! Patterns that are read where they lie, and copied to the heap only as far as needed.
//!
//! A pattern is a flat tree with parameters. A variable without a value has no node yet, so its
//! first occurrence costs one assignment.

use super::flat::{Slot, arcs_of};
use super::{Cell, Feature, Flat, Heap};
use zweig_unify::with_stack;

/// The values of a pattern's parameters.
type Variables = [Option<Cell>];

impl Heap {
    /// Unifies `pattern` with a copy of `offer`, for what that says of the variables.
    pub fn fit(&mut self, pattern: Flat, variables: &mut Variables, offer: Flat) -> bool {
        let value = self.load(offer, &[]);
        // Terms are only compared, so the order in which their holes are filled matters.
        let has_terms = self.has_terms || pattern.has_terms();
        if has_terms || !pattern.root().is_node() || offer.contains_its_root() {
            let wanted = self.build(pattern, pattern.root(), variables);
            return self.unify(wanted, value);
        }
        // Nothing refers to either root, so they need not be merged.
        let mut offered = arcs_of(offer.0, offer.root());
        let offset = value.index() - offer.root().index();
        for wanted in arcs_of(pattern.0, pattern.root()) {
            while offered.first().is_some_and(|arc| arc.key < wanted.key) {
                offered = &offered[1..];
            }
            let Some((found, rest)) = offered.split_first() else {
                break;
            };
            if found.key != wanted.key {
                continue;
            }
            offered = rest;
            let found = found.cell.moved(offset);
            let wanted = match wanted.cell.as_parameter() {
                Some(index) => *variables[index].get_or_insert(found),
                None => self.build(pattern, wanted.cell, variables),
            };
            if wanted != found && !self.unify(wanted, found) {
                return false;
            }
        }
        true
    }

    /// A copy of `pattern` with those of its outermost arcs that `keep` accepts. That is also told
    /// which variable the arc leads to, if it leads to one without a value.
    pub fn build_part(
        &mut self,
        pattern: Flat,
        variables: &mut Variables,
        keep: impl Fn(Feature, Option<usize>) -> bool,
    ) -> Cell {
        if !pattern.root().is_node() {
            return self.build(pattern, pattern.root(), variables);
        }
        let is_kept = |arc: &&Slot| {
            let open = (arc.cell.as_parameter()).filter(|&index| variables[index].is_none());
            keep(Feature(arc.key), open)
        };
        let offset = self.variable().index();
        (self.slots).extend(arcs_of(pattern.0, pattern.root()).iter().filter(is_kept));
        self.complete_node(offset, false, pattern, variables)
    }

    #[inline]
    fn build(&mut self, pattern: Flat, cell: Cell, variables: &mut Variables) -> Cell {
        match cell.as_parameter() {
            Some(index) => *variables[index].get_or_insert_with(|| self.variable()),
            None if cell.is_atom() => cell,
            None => self.build_node(pattern, cell, variables),
        }
    }

    fn build_node(&mut self, pattern: Flat, node: Cell, variables: &mut Variables) -> Cell {
        let offset = self.variable().index();
        self.slots.extend_from_slice(arcs_of(pattern.0, node));
        with_stack(|| self.complete_node(offset, pattern.is_term(node), pattern, variables))
    }

    /// Makes a node of the slots from `offset` on, whose arcs still lead into the pattern.
    fn complete_node(
        &mut self,
        offset: usize,
        is_term: bool,
        pattern: Flat,
        variables: &mut Variables,
    ) -> Cell {
        let arcs = offset + 1..self.slots.len();
        self.slots[offset] = Slot::header(offset, arcs.len(), is_term);
        self.has_terms |= is_term;
        for arc in arcs {
            if !self.slots[arc].cell.is_atom() {
                self.slots[arc].cell = self.build(pattern, self.slots[arc].cell, variables);
            }
        }
        Cell::node(offset)
    }

    /// The values of those variables that `is_needed` accepts, as one type.
    pub fn freeze_variables(
        &mut self,
        variables: &Variables,
        is_needed: impl Fn(usize) -> bool,
    ) -> Flat<'_> {
        let offset = self.variable().index();
        for (index, value) in variables.iter().enumerate() {
            if let Some(cell) = value.filter(|_| is_needed(index)) {
                let key = index as u32;
                self.slots.push(Slot { key, cell });
            }
        }
        self.slots[offset] = Slot::header(offset, self.slots.len() - offset - 1, false);
        self.freeze(Cell::node(offset))
    }

    /// Gives the variables the values that [`Heap::freeze_variables`] has kept.
    pub fn load_variables(&mut self, values: Flat, variables: &mut Variables) {
        let node = self.load(values, &[]);
        for arc in arcs_of(&self.slots, node) {
            variables[arc.key as usize] = Some(arc.cell);
        }
    }
}
