//! What can be known of a node.

use std::fmt::Debug;
use std::hash::Hash;

use super::NodeId;
use crate::{Context, Symbol};

index_vec::define_index_type! {
    /// The theory's number for the place where a constraint was written.
    pub struct OriginId = u32;
}

impl OriginId {
    /// Where none was recorded.
    pub const UNKNOWN: Self = Self::from_raw_unchecked(0);
}

index_vec::define_index_type! {
    /// A node that merges those of an edge's alternatives.
    pub struct MergerId = u32;
}

/// Some kinds of fact, one bit for each.
pub type Kinds = u64;

/// The kinds of the unifier's own facts.
pub mod kind {
    use super::Kinds;

    /// [`Fact::Feature`](super::Fact::Feature).
    pub const FEATURE: Kinds = 1;
    /// [`Fact::Defined`](super::Fact::Defined).
    pub const DEFINED: Kinds = 1 << 1;
    /// [`Fact::Complex`](super::Fact::Complex).
    pub const COMPLEX: Kinds = 1 << 2;
    /// [`Fact::Value`](super::Fact::Value).
    pub const VALUE: Kinds = 1 << 3;
    /// [`Fact::Unique`](super::Fact::Unique).
    pub const UNIQUE: Kinds = 1 << 4;
    /// [`Fact::Shared`](super::Fact::Shared).
    pub const SHARED: Kinds = 1 << 5;
    /// [`Fact::Equal`](super::Fact::Equal).
    pub const EQUAL: Kinds = 1 << 6;
    /// [`Fact::Excludes`](super::Fact::Excludes).
    pub const EXCLUDES: Kinds = 1 << 7;
    /// [`Fact::Absent`](super::Fact::Absent).
    pub const ABSENT: Kinds = 1 << 8;
    /// [`Fact::Distinct`](super::Fact::Distinct).
    pub const DISTINCT: Kinds = 1 << 9;
    /// [`Fact::Deferred`](super::Fact::Deferred).
    pub const DEFERRED: Kinds = 1 << 10;
    /// The first bit that is left to a theory.
    pub const FIRST_FREE: Kinds = 1 << 11;
}

/// The facts that a [`Theory`](crate::Theory) adds.
pub trait Extension: Copy + Debug + Eq + Hash {
    /// Its one bit, from [`kind::FIRST_FREE`] on.
    fn kind(&self) -> Kinds;

    /// The other node that it mentions.
    fn target_mut(&mut self) -> Option<&mut NodeId>;
}

/// A fact about a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fact<X> {
    /// The feature leads there. It exists only where the target is [`Fact::Defined`].
    Feature(Symbol, NodeId),
    /// Something has brought it into being.
    Defined,
    /// It has parts, so it is no atom.
    Complex,
    /// It is this atom, or of this sort.
    Value(Symbol),
    /// It unifies with no node that has another token.
    Unique(Token),
    /// An equation names the node itself.
    Shared,
    /// It is that node. Two nodes that are always equal are merged instead.
    Equal(NodeId),
    /// It is not this atom, nor of this sort.
    Excludes(Symbol),
    /// Nothing defines it.
    Absent,
    /// It is neither that node nor the same atom.
    Distinct(NodeId),
    /// It has some of a merged node's facts, which nothing has asked for yet: the feature with this
    /// name, or else the facts of the kind with this bit.
    Deferred(Option<Symbol>, u8, MergerId),
    /// One of the theory's.
    Extension(X),
}

/// Tells apart things that are unique per instantiation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Token(pub u32);

impl<X: Extension> Fact<X> {
    /// Its one bit.
    #[inline]
    pub fn kind(&self) -> Kinds {
        match self {
            Self::Feature(..) => kind::FEATURE,
            Self::Defined => kind::DEFINED,
            Self::Complex => kind::COMPLEX,
            Self::Value(_) => kind::VALUE,
            Self::Unique(_) => kind::UNIQUE,
            Self::Shared => kind::SHARED,
            Self::Equal(_) => kind::EQUAL,
            Self::Excludes(_) => kind::EXCLUDES,
            Self::Absent => kind::ABSENT,
            Self::Distinct(_) => kind::DISTINCT,
            Self::Deferred(..) => kind::DEFERRED,
            Self::Extension(own) => own.kind(),
        }
    }

    /// The other node that it mentions.
    #[inline]
    pub fn target(mut self) -> Option<NodeId> {
        self.target_mut().copied()
    }

    /// The same fact about another target.
    #[inline]
    #[must_use]
    pub fn with_target(mut self, node: NodeId) -> Self {
        if let Some(target) = self.target_mut() {
            *target = node;
        }
        self
    }

    #[inline]
    pub(crate) fn target_mut(&mut self) -> Option<&mut NodeId> {
        match self {
            Self::Feature(_, node) | Self::Equal(node) | Self::Distinct(node) => Some(node),
            Self::Extension(own) => own.target_mut(),
            _ => None,
        }
    }
}

/// The extension that has no facts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Nothing {}

impl Extension for Nothing {
    fn kind(&self) -> Kinds {
        match *self {}
    }

    fn target_mut(&mut self) -> Option<&mut NodeId> {
        match *self {}
    }
}

impl Fact<Nothing> {
    pub(crate) fn widen<X>(self) -> Fact<X> {
        match self {
            Self::Feature(name, value) => Fact::Feature(name, value),
            Self::Defined => Fact::Defined,
            Self::Complex => Fact::Complex,
            Self::Value(name) => Fact::Value(name),
            Self::Unique(token) => Fact::Unique(token),
            Self::Shared => Fact::Shared,
            Self::Equal(other) => Fact::Equal(other),
            Self::Excludes(name) => Fact::Excludes(name),
            Self::Absent => Fact::Absent,
            Self::Distinct(other) => Fact::Distinct(other),
            Self::Deferred(name, bit, merger) => Fact::Deferred(name, bit, merger),
        }
    }
}

/// A fact, where it is required, and who first required it.
#[derive(Clone, Copy, Debug)]
pub struct Entry<X> {
    /// The fact.
    pub fact: Fact<X>,
    /// The readings that have it.
    pub context: Context,
    /// Who required it.
    pub origin: OriginId,
    /// The number of its kind's bit. Scans pass over most entries by it alone.
    bit: u8,
    /// Whether it came from a node that is equal in this context.
    pub(crate) is_received: bool,
    /// Whether it came with the merge that is under way.
    pub(crate) is_moved: bool,
    /// Whether it was deferred, and the node now has the facts themselves.
    pub(crate) is_fetched: bool,
}

impl<X: Extension> Entry<X> {
    /// The entry with these fields.
    #[inline]
    pub fn new(fact: Fact<X>, context: Context, origin: OriginId) -> Self {
        Self {
            fact,
            context,
            origin,
            bit: fact.kind().trailing_zeros() as u8,
            is_received: false,
            is_moved: false,
            is_fetched: false,
        }
    }

    #[inline]
    pub(crate) fn kind(&self) -> Kinds {
        1 << self.bit
    }

    /// Its kind, and that of the facts which it defers.
    #[inline]
    pub(crate) fn kinds(&self) -> Kinds {
        match self.fact {
            Fact::Deferred(_, bit, _) => kind::DEFERRED | 1 << bit,
            _ => self.kind(),
        }
    }

    /// Whether its fact is of one of these kinds.
    #[inline]
    pub fn is(&self, kinds: Kinds) -> bool {
        kinds >> self.bit & 1 != 0
    }
}
