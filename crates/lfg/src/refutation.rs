//! Tests that must fail, so that a walk can pass over a host or a way and still count once.
//!
//! That is not negation. Below a set, a test and its negation must each hold in all elements, so
//! both can fail. A test fails there as soon as one element fails it.

use zweig_unify::{Context, NodeId, Site, Symbol, Var};

use crate::fact::{Fact, LfgFact};
use crate::theory::Graph;
use crate::{Constraint, Plain, checks};

/// That a node has this atom or else any value, or that it has not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Test {
    atom: Option<Symbol>,
    expected: bool,
}

impl Test {
    /// The test whose negation `constraint` is, and the variable that it is about.
    pub fn negated_by(constraint: &Constraint) -> Option<(Var, Self)> {
        let (at, atom, expected) = match *constraint {
            Constraint::Plain(Plain::Absent(at)) => (at, None, true),
            Constraint::Plain(Plain::Excludes(at, atom)) => (at, Some(atom), true),
            Constraint::Exists(at) => (at, None, false),
            Constraint::RequireValue(at, atom) => (at, Some(atom), false),
            _ => return None,
        };
        Some((at, Self { atom, expected }))
    }

    fn positive(self) -> LfgFact {
        self.atom.map_or(LfgFact::MustExist, LfgFact::MustBe)
    }

    fn requirement(self) -> Fact {
        match self.expected {
            true => self.positive().into(),
            false => self.atom.map_or(Fact::Absent, Fact::Excludes),
        }
    }

    /// Whether a node with `fact` passes, and all its copies too, whatever is added.
    pub fn is_passed_by(self, fact: Fact) -> bool {
        let value = self.atom.map_or(Fact::Defined, Fact::Value);
        self.expected && fact == value
    }

    /// Where the node itself passes within `context`, if nothing is added.
    pub fn where_passed(self, graph: &mut Graph, node: NodeId, context: Context) -> Context {
        let met = checks::where_met(graph, node, self.positive());
        match self.expected {
            true => graph.contexts.and(context, met),
            false => graph.minus(context, met),
        }
    }

    /// Lets a copy of `source` pass or fail. Only one of the two can hold, so nothing counts twice.
    pub fn distribute(self, graph: &mut Graph, [source, copy]: [NodeId; 2], site: Site) {
        let ways = graph.split(2, site.context, graph.anchor_of(copy));
        graph.add(copy, self.requirement(), ways[0], site.origin);
        graph.add(copy, LfgFact::MustFail(self).into(), ways[1], site.origin);
        graph.add(
            source,
            LfgFact::CopyFails(self).into(),
            ways[1],
            site.origin,
        );
    }
}
