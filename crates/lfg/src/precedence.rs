//! Head precedence: whether the word that gives one PRED comes before the word that gives another.
//!
//! A check must be read off one node. So the first semantic form, once it is there, tells the
//! second which position it has to follow.

use zweig_unify::{Context, NodeId};

use crate::fact::{Fact, LfgFact, kind};
use crate::theory::Graph;

/// Where a word starts, in an order of all words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Position(pub u32);

/// Where the node is the semantic form of a word after this position.
pub(crate) fn where_later(graph: &mut Graph, node: NodeId, first: Position) -> Context {
    graph.where_any(node, kind::POSITION, |_, fact| is_later(fact, first))
}

pub(crate) fn is_later(fact: Fact, first: Position) -> bool {
    matches!(fact, Fact::Extension(LfgFact::At(own)) if own > first)
}
