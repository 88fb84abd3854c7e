//! The edges that the search descends through: which types each one may be made of.

use std::ops::{Range, RangeInclusive};

use index_vec::IndexVec;

use crate::search::Item;
use crate::{Anchor, Choice, Weight};

index_vec::define_index_type! {
    /// An edge of a [`Forest`]. It comes after its parts.
    pub struct EdgeId = u32;
}

index_vec::define_index_type! {
    /// One way to build an edge.
    pub struct LinkId = u32;
}

index_vec::define_index_type! {
    /// What some links have in common.
    pub struct JoinId = u32;
}

index_vec::define_index_type! {
    /// A weight that the readings in some context are multiplied by.
    pub struct FactorId = u32;
}

/// The choices of an edge's types have their anchors within its span.
#[derive(Clone, Debug)]
pub struct Edge {
    /// The anchors that it covers.
    pub span: RangeInclusive<Anchor>,
    /// The ways to build it.
    pub links: Range<LinkId>,
}

/// One way to build an edge.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    /// What it adds to its parts.
    pub join: JoinId,
    /// The edges that it is made of, from left to right.
    pub parts: [Option<EdgeId>; 2],
}

/// What a link adds to its parts. Links share one wherever their parts have the same types.
#[derive(Clone, Debug, Default)]
pub struct Join {
    /// Where the edge's type has alternatives, their selector and the branch that this is.
    pub selected: Option<(Choice, u32)>,
    /// Its own choices, in order.
    pub choices: Vec<Choice>,
    /// Its own nogoods and factors.
    pub items: Vec<Item>,
}

impl Join {
    pub(crate) fn is_empty(&self) -> bool {
        self.selected.is_none() && self.choices.is_empty() && self.items.is_empty()
    }
}

/// A packed forest, as the search sees it. A term has an empty one.
#[derive(Clone, Debug, Default)]
pub struct Forest {
    /// The edges.
    pub edges: IndexVec<EdgeId, Edge>,
    /// The links of all edges.
    pub links: IndexVec<LinkId, Link>,
    /// What the links add.
    pub joins: IndexVec<JoinId, Join>,
    /// The weights of the marks.
    pub factors: IndexVec<FactorId, Weight>,
}

impl Forest {
    /// The ways to build the edge.
    pub fn links_of(&self, edge: EdgeId) -> impl ExactSizeIterator<Item = LinkId> + use<> {
        let links = &self.edges[edge].links;
        (links.start.index()..links.end.index()).map(LinkId::new)
    }
}
