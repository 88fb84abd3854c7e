//! Choices, and the order in which contexts test them.

use std::ops::{BitAnd, BitOr};

use index_vec::IndexVec;

use super::{Context, Contexts};

index_vec::define_index_type! {
    /// A disjunction: each reading takes one of its branches.
    pub struct Choice = u32;
}

/// The branch that one reading takes in each choice.
pub type Branches = IndexVec<Choice, u32>;

/// The place in the input that a node or choice belongs to.
///
/// Contexts test choices in the order of their anchors. Choices that interact are then
/// neighbours, which keeps diagrams narrow, and the choices of two edges never interleave.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Anchor(pub u32);

pub(super) struct ChoiceRecord {
    pub arity: u32,
    /// Its anchor, and then its place among the choices there. The highest is tested first.
    pub level: (Anchor, u64),
    pub kind: Kind,
}

pub(super) enum Kind {
    Plain,
    /// It selects among the alternatives of an edge. The signature covers it and these proxies.
    Selector(Signature, Vec<Choice>),
    Proxy(Proxy),
}

pub(super) struct Proxy {
    pub selector: Choice,
    /// It takes branch 1 where the selected alternative's context holds. They are listed in order.
    pub meanings: Vec<(u32, Context)>,
    /// The first of the choices with which it names a cell.
    pub first: Choice,
}

/// A set of choices as 64 bits. It may seem to have more than it does, but never fewer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Signature(u64);

impl Signature {
    pub const EMPTY: Self = Self(0);

    /// Long sentences repeat their choices at a fixed stride, so the bit is a hash.
    #[inline]
    pub fn of(choice: Choice) -> Self {
        Self(1 << (choice.raw().wrapping_mul(0x9e37_79b9) >> 26))
    }

    #[inline]
    pub fn may_have(self, choice: Choice) -> bool {
        self & Self::of(choice) != Self::EMPTY
    }

    #[inline]
    pub fn is_within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    /// There are at least so many choices.
    #[inline]
    pub fn width(self) -> usize {
        self.0.count_ones() as usize
    }
}

impl BitOr for Signature {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Signature {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Contexts {
    pub(crate) fn choice(&mut self, arity: u32, anchor: Anchor) -> Choice {
        self.push_choice(arity, anchor, Kind::Plain)
    }

    /// At one anchor, a mother's choices come before her daughter's. Within an edge, the selector
    /// comes first and the proxies in the order in which they refine each other.
    pub(super) fn push_choice(&mut self, arity: u32, anchor: Anchor, kind: Kind) -> Choice {
        const HALF: u32 = 1 << 31;
        self.spend(128);
        let number = self.choices.next_idx().raw();
        let place = match kind {
            Kind::Plain => HALF + number,
            _ => HALF - 1 - number,
        };
        self.choices.push(ChoiceRecord {
            arity,
            level: (anchor, u64::from(place)),
            kind,
        })
    }

    /// Lets contexts test a new choice before the others at its anchor. Those of one `series` stay
    /// together, the earliest first.
    pub(crate) fn put_first(&mut self, choice: Choice, series: Anchor) {
        self.choices[choice].level.1 = (u64::from(series.0) + 1) << 32 | u64::from(!choice.raw());
    }

    /// Whether `context` depends on a choice before this anchor.
    pub fn depends_before(&mut self, context: Context, anchor: Anchor) -> bool {
        self.support(context);
        let mut support = self.known_support(context).iter();
        support.any(|&own| self.anchor(own) < anchor)
    }

    /// How many choices there are.
    pub fn choice_count(&self) -> usize {
        self.choices.len()
    }

    /// The number of branches.
    #[inline]
    pub fn arity(&self, choice: Choice) -> u32 {
        self.choices[choice].arity
    }

    #[inline]
    pub(crate) fn anchor(&self, choice: Choice) -> Anchor {
        self.choices[choice].level.0
    }

    /// Whether contexts test `upper` before `lower`.
    #[inline]
    pub(super) fn is_above(&self, upper: Choice, lower: Choice) -> bool {
        self.choices[upper].level > self.choices[lower].level
    }
}
