//! The scratch space where flat types are unified.

use std::sync::Arc;

use super::flat::{CONTAINS_ITS_ROOT, HAS_TERMS, Slot, arcs_of};
use super::{Atoms, Cell, Feature, Flat, Term};

/// Two values that are to be unified, and how they were reached.
#[derive(Clone, Copy, Debug)]
struct Pair {
    values: [Cell; 2],
    parent: u32,
    feature: Feature,
}

/// Where a unification failed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clash {
    /// From the two arguments to the values.
    pub path: Vec<Feature>,
    /// The values that do not unify, in the order of the arguments.
    pub values: [Cell; 2],
}

/// Mutable nodes. After a failed unification they are of no use until [`Heap::clear`].
#[derive(Debug, Default)]
pub struct Heap {
    pub(crate) slots: Vec<Slot>,
    pub(crate) atoms: Atoms,
    /// Whether any node is a term with holes.
    pub(crate) has_terms: bool,
    pairs: Vec<Pair>,
    failed: usize,
    frozen: Vec<Slot>,
    /// The headers that freezing has overwritten.
    moved: Vec<(usize, Slot)>,
}

/// The key of a header whose node is already in the frozen type. No term is without arcs.
const MOVED: u32 = 1;

impl Heap {
    /// A heap that knows the atoms of [`Heap::into_atoms`].
    pub fn above(atoms: Arc<Atoms>) -> Self {
        Self {
            atoms: Atoms::above(atoms),
            ..Self::default()
        }
    }

    /// The atoms that a default heap has made.
    pub fn into_atoms(self) -> Atoms {
        self.atoms
    }

    /// Its atoms.
    pub fn atoms(&self) -> &Atoms {
        &self.atoms
    }

    /// Drops the nodes. The atoms stay.
    #[inline]
    pub fn clear(&mut self) {
        self.slots.clear();
        self.has_terms = false;
    }

    /// The number of its nodes and arcs.
    pub fn size(&self) -> usize {
        self.slots.len()
    }

    /// The memory taken.
    pub fn bytes(&self) -> usize {
        (self.slots.len() + self.frozen.len()) * size_of::<Slot>() + self.atoms.bytes()
    }

    /// The atom for a term.
    pub fn atom(&mut self, term: Term) -> Cell {
        self.atoms.intern(term)
    }

    /// A value of which nothing is known.
    #[inline]
    pub fn variable(&mut self) -> Cell {
        self.push_node(&[], false)
    }

    /// A structure. It needs at least one arc, and no feature may occur twice.
    pub fn node(&mut self, arcs: &mut [(Feature, Cell)]) -> Cell {
        arcs.sort_unstable_by_key(|arc| arc.0);
        self.push_node(arcs, false)
    }

    #[inline]
    pub(crate) fn push_node(&mut self, arcs: &[(Feature, Cell)], is_term: bool) -> Cell {
        let header = Slot::header(self.slots.len(), arcs.len(), is_term);
        self.slots.push(header);
        self.has_terms |= is_term;
        (self.slots).extend(arcs.iter().map(|&(Feature(key), cell)| Slot { key, cell }));
        header.cell
    }

    /// A fresh copy of `flat`, with `arguments` for its parameters.
    #[inline]
    pub fn load(&mut self, flat: Flat, arguments: &[Cell]) -> Cell {
        let offset = self.slots.len();
        self.slots.extend(flat.0.iter().map(|slot| Slot {
            key: slot.key,
            cell: slot.cell.moved(offset),
        }));
        if !arguments.is_empty() {
            for slot in &mut self.slots[offset..] {
                slot.cell = slot
                    .cell
                    .as_parameter()
                    .map_or(slot.cell, |at| arguments[at]);
            }
        }
        self.has_terms |= flat.has_terms();
        self.slots[offset].cell
    }

    /// Like [`Heap::load`], but each atom gets a number of its own, which `note` is told.
    /// A [`Clash`] then shows which occurrence of an atom is involved.
    pub fn load_traced(
        &mut self,
        flat: Flat,
        arguments: &[Cell],
        mut note: impl FnMut(Cell),
    ) -> Cell {
        let offset = self.slots.len();
        self.load(flat, arguments);
        for (copy, original) in self.slots[offset..].iter_mut().zip(flat.0) {
            if original.cell.is_atom() {
                copy.cell = self.atoms.duplicate(original.cell);
                note(copy.cell);
            }
        }
        self.slots[offset].cell
    }

    /// What `cell` has been unified into.
    #[inline]
    pub fn resolve(&self, mut cell: Cell) -> Cell {
        while cell.is_node() {
            let next = self.slots[cell.index()].cell;
            if next == cell {
                break;
            }
            cell = next;
        }
        cell
    }

    /// Whether nothing is known of the value.
    #[inline]
    pub fn is_variable(&self, cell: Cell) -> bool {
        let cell = self.resolve(cell);
        cell.is_node() && self.slots[cell.index()].key == 0
    }

    /// The arcs of a value.
    #[inline]
    pub fn arcs(&self, cell: Cell) -> impl Iterator<Item = (Feature, Cell)> {
        (arcs_of(&self.slots, self.resolve(cell)).iter()).map(Slot::as_arc)
    }

    /// Whether a resolved value is a term with holes.
    #[inline]
    pub(crate) fn is_term(&self, cell: Cell) -> bool {
        cell.is_node() && self.slots[cell.index()].is_term()
    }

    /// Makes the two one value, or tells that they clash. Of two variables, the left one stays.
    pub fn unify(&mut self, left: Cell, right: Cell) -> bool {
        self.pairs.clear();
        self.pairs.push(Pair {
            values: [left, right],
            parent: 0,
            feature: Feature::SHAPE,
        });
        let mut next = 0;
        while next < self.pairs.len() {
            if !self.unify_pair(next) {
                self.failed = next;
                return false;
            }
            next += 1;
        }
        true
    }

    /// Why the last unification failed.
    pub fn clash(&self) -> Clash {
        let parent = |&at: &usize| Some(self.pairs[at].parent as usize);
        let way = std::iter::successors(Some(self.failed), parent).take_while(|&at| at != 0);
        let mut path: Vec<_> = way.map(|at| self.pairs[at].feature).collect();
        path.reverse();
        let values = self.pairs[self.failed].values.map(|at| self.resolve(at));
        Clash { path, values }
    }

    #[inline]
    fn unify_pair(&mut self, pair: usize) -> bool {
        let [left, right] = self.pairs[pair].values;
        let (left, right) = (self.resolve(left), self.resolve(right));
        if left == right {
        } else if self.is_variable(right) {
            self.slots[right.index()].cell = left;
        } else if self.is_variable(left) {
            self.slots[left.index()].cell = right;
        } else if left.is_atom() && right.is_atom() {
            return self.atoms.class(left) == self.atoms.class(right);
        } else if !left.is_node() || !right.is_node() {
            return false;
        } else if self.is_term(left) || self.is_term(right) {
            return self.are_equal(left, right);
        } else {
            self.merge(left, right, pair as u32);
        }
        true
    }

    /// Replaces two structures by one with the arcs of both.
    fn merge(&mut self, left: Cell, right: Cell, parent: u32) {
        let offset = self.slots.len();
        let most = arcs_of(&self.slots, left).len() + arcs_of(&self.slots, right).len();
        let header = Slot::header(offset, 0, false);
        self.slots.resize(offset + 1 + most, header);
        let (old, merged) = self.slots.split_at_mut(offset + 1);
        let (mut lefts, mut rights, mut count) = (arcs_of(old, left), arcs_of(old, right), 0);
        while let (Some(one), Some(other)) = (lefts.first(), rights.first()) {
            if one.key == other.key && one.cell != other.cell {
                self.pairs.push(Pair {
                    values: [one.cell, other.cell],
                    parent,
                    feature: Feature(one.key),
                });
            }
            merged[count] = if one.key <= other.key { *one } else { *other };
            count += 1;
            lefts = &lefts[usize::from(one.key <= other.key)..];
            rights = &rights[usize::from(other.key <= one.key)..];
        }
        let rest = if lefts.is_empty() { rights } else { lefts };
        merged[count..][..rest.len()].copy_from_slice(rest);
        count += rest.len();
        self.slots.truncate(offset + 1 + count);
        self.slots[offset] = Slot::header(offset, count, false);
        self.slots[left.index()].cell = header.cell;
        self.slots[right.index()].cell = header.cell;
    }

    /// Terms are compared and never unified: no variable in them gets bound.
    fn are_equal(&self, left: Cell, right: Cell) -> bool {
        let mut seen = rustc_hash::FxHashSet::default();
        let mut open = vec![(left, right)];
        while let Some((left, right)) = open.pop() {
            let (left, right) = (self.resolve(left), self.resolve(right));
            if left == right || !seen.insert((left, right)) {
                continue;
            }
            let features = |cell| self.arcs(cell).map(|arc| arc.0);
            let is_equal = if left.is_atom() && right.is_atom() {
                self.atoms.class(left) == self.atoms.class(right)
            } else {
                features(left).next().is_some() && features(left).eq(features(right))
            };
            if !is_equal {
                return false;
            }
            open.extend(
                (self.arcs(left).zip(self.arcs(right))).map(|(one, other)| (one.1, other.1)),
            );
        }
        true
    }

    /// The flat type of all that `root` reaches. The heap stays as it is.
    pub fn freeze(&mut self, root: Cell) -> Flat<'_> {
        self.frozen.clear();
        self.frozen.push(Slot { key: 0, cell: root });
        self.frozen[0].cell = self.freeze_cell(root);
        let mut node = 1;
        while let Some(&header) = self.frozen.get(node) {
            self.frozen[0].key |= HAS_TERMS * u32::from(header.is_term());
            let end = node + 1 + header.arc_count();
            for arc in node + 1..end {
                let cell = self.frozen[arc].cell;
                if cell.is_node() {
                    self.frozen[arc].cell = self.freeze_cell(cell);
                }
            }
            node = end;
        }
        for (offset, header) in self.moved.drain(..) {
            self.slots[offset] = header;
        }
        Flat(&self.frozen)
    }

    /// Like [`Heap::freeze`], with a truth value as the number that it equals.
    pub fn freeze_standard(&mut self, root: Cell) -> Flat<'_> {
        self.freeze(root);
        for slot in self.frozen.iter_mut().filter(|slot| slot.cell.is_atom()) {
            if self.atoms.term(slot.cell).is_leaf() {
                slot.cell = self.atoms.class(slot.cell);
            }
        }
        Flat(&self.frozen)
    }

    #[inline(always)]
    fn freeze_cell(&mut self, mut cell: Cell) -> Cell {
        while cell.is_node() {
            let header = self.slots[cell.index()];
            if header.key == MOVED {
                self.frozen[0].key |= CONTAINS_ITS_ROOT * u32::from(header.cell == Cell::node(1));
                return header.cell;
            } else if header.cell == cell {
                let copy = Cell::node(self.frozen.len());
                self.frozen.push(Slot {
                    cell: copy,
                    ..header
                });
                if header.key != 0 {
                    self.frozen.extend_from_slice(arcs_of(&self.slots, cell));
                }
                self.moved.push((cell.index(), header));
                self.slots[cell.index()] = Slot {
                    key: MOVED,
                    cell: copy,
                };
                return copy;
            }
            cell = header.cell;
        }
        cell
    }
}
