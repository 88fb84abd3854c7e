//! The packed forest: every tree of the backbone, each part stored once.

use std::ops::Range;

use zweig_grammar::{CategoryId, Grammar, StateId, TransitionId};

/// An index into [`Forest::edges`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct EdgeId(pub u32);

/// What an edge has found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    /// A whole constituent.
    Complete(CategoryId),
    /// The first daughters of a rule, at least one.
    Partial(StateId),
}

impl Label {
    /// The category that is found, or being built.
    pub fn category(self, grammar: &Grammar) -> CategoryId {
        match self {
            Self::Complete(category) => category,
            Self::Partial(state) => grammar.states[state.0 as usize].category,
        }
    }
}

/// One way to build an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alternative {
    /// A complete edge is this word of the lattice.
    Word(u32),
    /// A complete edge has no daughters.
    Empty,
    /// A complete edge is this partial edge, whose state accepts.
    Rule(EdgeId),
    /// A partial edge adds a daughter to those before it.
    Daughter {
        /// The partial edge so far; `None` before the first daughter.
        before: Option<EdgeId>,
        /// The transition taken.
        transition: TransitionId,
        /// The daughter's complete edge.
        daughter: EdgeId,
    },
}

impl Alternative {
    /// The edges that it is made of, from right to left.
    pub fn parts(self) -> impl Iterator<Item = EdgeId> {
        let (last, before) = match self {
            Self::Word(_) | Self::Empty => (None, None),
            Self::Rule(partial) => (Some(partial), None),
            Self::Daughter {
                before, daughter, ..
            } => (Some(daughter), before),
        };
        last.into_iter().chain(before)
    }

    /// The same with other parts, if `rename` has one for each.
    pub(crate) fn rename(self, mut rename: impl FnMut(EdgeId) -> Option<EdgeId>) -> Option<Self> {
        Some(match self {
            Self::Word(_) | Self::Empty => self,
            Self::Rule(partial) => Self::Rule(rename(partial)?),
            Self::Daughter {
                before,
                transition,
                daughter,
            } => Self::Daughter {
                before: match before {
                    Some(before) => Some(rename(before)?),
                    None => None,
                },
                transition,
                daughter: rename(daughter)?,
            },
        })
    }
}

/// All analyses of one label and span.
#[derive(Clone, Debug)]
pub struct Edge {
    /// What was found.
    pub label: Label,
    /// The lattice position where it starts.
    pub start: u32,
    /// The lattice position where it ends.
    pub end: u32,
    /// A range of [`Forest::alternatives`].
    pub alternatives: Range<u32>,
}

/// The edges that lie under a root. An edge comes after all its parts, so there is no cycle.
#[derive(Clone, Debug, Default)]
pub struct Forest {
    /// The edges, parts first.
    pub edges: Vec<Edge>,
    /// The alternatives of all edges.
    pub alternatives: Vec<Alternative>,
    /// The complete edges of the root category that span the sentence.
    pub roots: Vec<EdgeId>,
}

impl Forest {
    /// Roughly the memory that it holds.
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.edges[..]) + size_of_val(&self.alternatives[..])
    }

    /// The ways to build `edge`.
    pub fn alternatives_of(&self, edge: EdgeId) -> &[Alternative] {
        let range = &self.edges[edge.0 as usize].alternatives;
        &self.alternatives[range.start as usize..range.end as usize]
    }
}
