//! Types as arrays, and the table that stores each of them once.

use std::hash::BuildHasher;

use indexmap::IndexMap;
use indexmap::map::raw_entry_v1::{RawEntryApiV1, RawEntryMut};
use rustc_hash::FxBuildHasher;

const TAG_BITS: u32 = 2;
const TAG_MASK: u32 = (1 << TAG_BITS) - 1;
const ATOM: u32 = 0;
const NODE: u32 = 1;
const PARAMETER: u32 = 2;

/// A value: an atom, a node of a heap or flat type, or a parameter of a flat type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell(u32);

impl Cell {
    /// Stands for the argument with this index when its flat type is loaded.
    pub fn parameter(index: usize) -> Self {
        Self((index as u32) << TAG_BITS | PARAMETER)
    }

    pub(crate) fn atom(index: usize) -> Self {
        Self((index as u32) << TAG_BITS | ATOM)
    }

    #[inline]
    pub(crate) fn node(offset: usize) -> Self {
        Self((offset as u32) << TAG_BITS | NODE)
    }

    /// Whether it is an atom.
    #[inline]
    pub fn is_atom(self) -> bool {
        self.0 & TAG_MASK == ATOM
    }

    #[inline]
    pub(crate) fn is_node(self) -> bool {
        self.0 & TAG_MASK == NODE
    }

    /// Which parameter it is, if it is one.
    #[inline]
    pub fn as_parameter(self) -> Option<usize> {
        (self.0 & TAG_MASK == PARAMETER).then(|| self.index())
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        (self.0 >> TAG_BITS) as usize
    }

    /// The same value after its flat type was copied to `offset`.
    #[inline]
    pub(crate) fn moved(self, offset: usize) -> Self {
        Self(self.0 + (self.0 & NODE) * ((offset as u32) << TAG_BITS))
    }
}

/// The label of an arc.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Feature(pub(crate) u32);

impl Feature {
    /// The first arc of a structure. Its atom tells what cannot grow, such as a list's length.
    pub const SHAPE: Self = Self(0);

    /// The caller's feature with this number.
    pub const fn numbered(number: usize) -> Self {
        Self(number as u32 + 1)
    }

    /// Its number; `None` for [`Feature::SHAPE`].
    #[inline]
    pub fn number(self) -> Option<usize> {
        (self.0 as usize).checked_sub(1)
    }
}

/// A node is a header and its arcs, sorted by feature. A variable is a node without arcs.
///
/// A header holds the number of arcs, and the node itself or what it was unified with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Slot {
    pub key: u32,
    pub cell: Cell,
}

impl std::hash::Hash for Slot {
    #[inline]
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        state.write_u64(u64::from(self.cell.0) << 32 | u64::from(self.key));
    }
}

impl Slot {
    /// `is_term` marks a term with holes: its first arc leads to the term, the rest fill them.
    #[inline]
    pub fn header(offset: usize, arcs: usize, is_term: bool) -> Self {
        Self {
            key: (arcs as u32) << 1 | u32::from(is_term),
            cell: Cell::node(offset),
        }
    }

    #[inline]
    pub fn arc_count(self) -> usize {
        (self.key >> 1) as usize
    }

    #[inline]
    pub fn is_term(self) -> bool {
        self.key & 1 == 1
    }

    #[inline]
    pub fn as_arc(&self) -> (Feature, Cell) {
        (Feature(self.key), self.cell)
    }
}

/// The flags in the key of a flat type's first slot.
pub(crate) const HAS_TERMS: u32 = 1;
pub(crate) const CONTAINS_ITS_ROOT: u32 = 2;

/// An immutable type: its root, then its nodes in breadth-first order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flat<'a>(pub(crate) &'a [Slot]);

impl<'a> Flat<'a> {
    /// The value that it stands for.
    #[inline]
    pub fn root(self) -> Cell {
        self.0[0].cell
    }

    /// Whether any of its values is a term with holes.
    #[inline]
    pub fn has_terms(self) -> bool {
        self.0[0].key & HAS_TERMS != 0
    }

    #[inline]
    pub(crate) fn contains_its_root(self) -> bool {
        self.0[0].key & CONTAINS_ITS_ROOT != 0
    }

    /// The number of its nodes and arcs.
    #[inline]
    pub fn size(self) -> usize {
        self.0.len() - 1
    }

    /// The arcs of one of its values.
    pub fn arcs(self, cell: Cell) -> impl Iterator<Item = (Feature, Cell)> + 'a {
        arcs_of(self.0, cell).iter().map(Slot::as_arc)
    }

    /// Whether one of its values is a term with holes.
    pub fn is_term(self, cell: Cell) -> bool {
        cell.is_node() && self.0[cell.index()].is_term()
    }

    /// Every occurrence of a parameter.
    pub fn parameters(self) -> impl Iterator<Item = usize> + 'a {
        self.0.iter().filter_map(|slot| slot.cell.as_parameter())
    }
}

#[inline]
pub(crate) fn arcs_of(slots: &[Slot], cell: Cell) -> &[Slot] {
    if cell.is_node() {
        &slots[cell.index() + 1..][..slots[cell.index()].arc_count()]
    } else {
        &[]
    }
}

/// An index into [`Flats`]. Equal types have equal ids, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FlatId(pub u32);

/// Hash-consed flat types.
#[derive(Debug, Default)]
pub struct Flats {
    types: IndexMap<Box<[Slot]>, (), FxBuildHasher>,
    bytes: usize,
}

impl Flats {
    /// The id of `flat`, which is stored if it is new.
    pub fn intern(&mut self, flat: Flat) -> FlatId {
        const OVERHEAD: usize = 48;
        let hash = FxBuildHasher.hash_one(flat.0);
        // A type with this hash is nearly always equal, and a comparison without a branch is faster.
        let differences = |known: &[Slot]| {
            let pairs = known.iter().zip(flat.0);
            pairs.fold(0, |all, (a, b)| {
                all | (a.key ^ b.key) | (a.cell.0 ^ b.cell.0)
            })
        };
        let entry = (self.types.raw_entry_mut_v1()).from_hash(hash, |known| {
            known.len() == flat.0.len() && differences(known) == 0
        });
        let id = FlatId(entry.index() as u32);
        if let RawEntryMut::Vacant(place) = entry {
            self.bytes += size_of_val(flat.0) + OVERHEAD;
            place.insert_hashed_nocheck(hash, flat.0.into(), ());
        }
        id
    }

    /// The type with this id.
    #[inline]
    pub fn get(&self, id: FlatId) -> Flat<'_> {
        Flat(
            self.types
                .get_index(id.0 as usize)
                .map_or(&[], |entry| entry.0),
        )
    }

    /// The memory taken.
    pub fn bytes(&self) -> usize {
        self.bytes
    }
}
