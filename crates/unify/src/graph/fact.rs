//! What can be known of a node.

use std::hash::BuildHasher;
use std::sync::LazyLock;

use rustc_hash::FxBuildHasher;

use crate::Symbol;

/// A node of one graph or type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct NodeId(pub u32);

impl NodeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Tells apart things that are unique per instantiation.
pub(crate) type Token = u32;

/// The last two steps to a node, hashed. Positions that collide only show more than they need.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Position(u32);

impl Position {
    pub const ROOT: Self = Self(0);

    pub fn then(self, step: Symbol) -> Self {
        Self(self.0 << 16 | u32::from(FxBuildHasher.hash_one(step) as u16))
    }
}

/// The elements of a set that a walk goes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Elements {
    Members,
    Conjuncts,
}

/// How facts pass from one node to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Flow {
    /// From a path below a set to that path below an element. Checks pass too.
    Distribution,
    Subsumption,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Fact {
    /// The feature leads there. It exists only where the target is [`Fact::Defined`].
    Feature(Symbol, NodeId),
    Defined,
    /// It has features or elements, so it is no atom.
    Complex,
    Value(Symbol),
    Unique(Token),
    /// An equation names the node itself, so a set's elements share it instead of copying it.
    Shared,
    /// It is a semantic form.
    Form,
    /// Its PRED is a semantic form of its own.
    Predicated,
    Governs(Symbol),
    Equal(NodeId),

    Excludes(Symbol),
    Absent,
    Distinct(NodeId),

    MustExist,
    /// Completeness: a semantic form names it.
    Argument,
    /// Completeness: it is the PRED of a thematic argument.
    ArgumentForm,
    MustBe(Symbol),
    MustEqual(NodeId),
    /// A functional uncertainty found no way on from here.
    DeadEnd,

    Set,
    Member(NodeId),
    /// An element, or an element of an element.
    Conjunct(NodeId),
    /// The converse of [`Fact::Conjunct`].
    Within(NodeId),
    /// A functional uncertainty looked for its elements in this graph.
    MembersWanted,
    /// That node has this one under the feature, or else as an element.
    Parent(Option<Symbol>, NodeId),
    Flows(Flow, NodeId),
    /// It agrees with that node apart from the features in this space-separated list.
    Restricted(Symbol, NodeId),

    /// A daughter kept its features, apart from those shown for nodes in this position.
    Sealed(Position, Token),
    /// A daughter kept this one feature of it.
    Hidden(Symbol, Token),
    /// A daughter kept its elements. It stood in this position there.
    MembersSealed(Position, Token),
    /// With the elements, the daughter kept features that a new element would need.
    Distributed(Position, Token),
    /// A walk has gone on to these elements, and a new one would have missed it.
    Walked(Elements, Token),
    /// That element was there when the first walk came.
    Visited(Elements, NodeId),
}

impl Fact {
    /// Equality, for scans in which most facts are of another kind.
    #[inline(always)]
    pub fn is(&self, other: &Self) -> bool {
        std::mem::discriminant(self) == std::mem::discriminant(other) && self == other
    }

    /// The other node that it mentions.
    pub fn target(mut self) -> Option<NodeId> {
        self.target_mut().copied()
    }

    pub fn with_target(mut self, node: NodeId) -> Self {
        if let Some(target) = self.target_mut() {
            *target = node;
        }
        self
    }

    #[inline]
    pub fn target_mut(&mut self) -> Option<&mut NodeId> {
        match self {
            Self::Feature(_, node)
            | Self::Equal(node)
            | Self::Distinct(node)
            | Self::MustEqual(node)
            | Self::Member(node)
            | Self::Conjunct(node)
            | Self::Within(node)
            | Self::Visited(_, node)
            | Self::Parent(_, node)
            | Self::Flows(_, node)
            | Self::Restricted(_, node) => Some(node),
            _ => None,
        }
    }

    pub fn token_mut(&mut self) -> Option<&mut Token> {
        match self {
            Self::Unique(token)
            | Self::Walked(_, token)
            | Self::Sealed(_, token)
            | Self::Hidden(_, token)
            | Self::MembersSealed(_, token)
            | Self::Distributed(_, token) => Some(token),
            _ => None,
        }
    }

    /// The element of that kind which it gives a set.
    pub fn element(self, kind: Elements) -> Option<NodeId> {
        match (self, kind) {
            (Self::Member(node), Elements::Members)
            | (Self::Conjunct(node), Elements::Conjuncts) => Some(node),
            _ => None,
        }
    }

    /// Whether it stands for something that a daughter kept.
    pub fn is_seal(self) -> bool {
        use Fact::{Distributed, Hidden, MembersSealed, Sealed, Walked};
        matches!(
            self,
            Sealed(..) | Hidden(..) | MembersSealed(..) | Distributed(..) | Walked(..)
        )
    }

    /// Whether it asks for something that later information may still supply.
    pub fn is_check(self) -> bool {
        use Fact::{Argument, ArgumentForm, MustBe, MustEqual, MustExist};
        matches!(
            self,
            MustExist | Argument | ArgumentForm | MustBe(_) | MustEqual(_)
        )
    }
}

pub(crate) static PRED: LazyLock<Symbol> = LazyLock::new(|| Symbol::new("PRED"));
pub(crate) static FUNCTION: LazyLock<Symbol> = LazyLock::new(|| Symbol::new("FN"));
/// Stands for [`Constraint::Fail`](crate::Constraint::Fail) among ignored features.
pub(crate) static FAILURE: LazyLock<Symbol> = LazyLock::new(|| Symbol::hidden("failure"));
pub(crate) static NULL: LazyLock<Symbol> = LazyLock::new(|| Symbol::new("NULL"));

/// The feature of a semantic form that holds an argument; `position` counts from 1.
pub(crate) fn argument_feature(thematic: bool, position: usize) -> Symbol {
    static USUAL: LazyLock<[[Symbol; 6]; 2]> = LazyLock::new(|| {
        [false, true].map(|thematic| std::array::from_fn(|position| name(thematic, position)))
    });
    fn name(thematic: bool, position: usize) -> Symbol {
        let prefix = if thematic { "ARG" } else { "NOTARG" };
        Symbol::new(&format!("{prefix}{position}"))
    }
    let usual = USUAL[usize::from(thematic)].get(position).copied();
    usual.unwrap_or_else(|| name(thematic, position))
}

/// Whether semantic forms define this feature.
pub(crate) fn is_form_feature(feature: Symbol) -> bool {
    let name = feature.as_str().trim_end_matches(char::is_numeric);
    matches!(name, "FN" | "ARG" | "NOTARG")
}
