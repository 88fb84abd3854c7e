//! What a linguistic theory adds to unification.

use super::fact::Nothing;
use super::{Entry, Extension, Fact, Graph, Kinds, NodeId};
use crate::{Context, Sorts, Symbol};

/// More facts, and rules for them. The rules must be monotonic: what follows from some facts
/// follows from any more. That is what lets a type be finished before its heirs are known.
pub trait Theory: Sized {
    /// Its facts.
    type Fact: Extension;

    /// The kinds of fact that ask for nothing and set nothing going. It does no harm if a node has
    /// them in readings where nothing leads to it.
    const INERT: Kinds = 0;

    /// The kinds of fact that give a node any number of others, which have little to do with each
    /// other.
    const ELEMENTS: Kinds = 0;

    /// Those among them that are merged only when something asks for them, as features are.
    const DEFERRED: Kinds = 0;

    /// Inert kinds that make a node *substantial*. Such nodes are never merged with others.
    const SUBSTANCE: Kinds = 0;

    /// The kinds of fact that a node need not receive where [`Theory::where_spent`] says so.
    const CHECKS: Kinds = 0;

    /// The sort hierarchy.
    fn sorts(&self) -> &Sorts;

    /// Whether constraints are read as if they did not mention the feature.
    fn ignores(&self, _feature: Symbol) -> bool {
        false
    }

    /// The kinds of fact that [`Theory::meet`] has a rule for, together with one of this kind,
    /// or with the feature of this name. It is asked only about the kinds in `among`.
    fn partners(&self, _kind: Kinds, _feature: Option<Symbol>, _among: Kinds) -> Kinds {
        0
    }

    /// Draws what follows from one fact alone.
    fn derive(_graph: &mut Graph<Self>, _node: NodeId, _news: &Entry<Self::Fact>) {}

    /// Draws what follows from two facts on a node. It is called for both orders.
    fn meet(_graph: &mut Graph<Self>, _node: NodeId, _pair: [&Entry<Self::Fact>; 2]) {}

    /// Where, within a context, it takes one look to see that the two nodes do not unify.
    fn where_incompatible(
        _graph: &mut Graph<Self>,
        _nodes: [NodeId; 2],
        _within: Context,
    ) -> Context {
        Context::NEVER
    }

    /// Where a fact of a finished type can no longer matter to an heir.
    fn where_spent(_graph: &mut Graph<Self>, _node: NodeId, _fact: Fact<Self::Fact>) -> Context {
        Context::NEVER
    }
}

/// The theory of terms, which adds nothing.
pub(crate) struct Terms<'a>(pub &'a Sorts);

impl Theory for Terms<'_> {
    type Fact = Nothing;

    fn sorts(&self) -> &Sorts {
        self.0
    }
}
