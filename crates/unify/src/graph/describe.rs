//! Turns constraints into facts.

use super::{Entry, Fact, Graph, NodeId, OriginId, Theory};
use crate::{Constraint, Context, Description, Mode, Symbol, Var};

/// The nodes for the variables of one use of a description.
pub struct Bindings(Vec<Binding>);

#[derive(Clone, Copy)]
enum Binding {
    Free {
        is_named: bool,
    },
    /// The node may stand for the variable in this context.
    Bound(NodeId, Context),
}

impl Bindings {
    /// The parameters stand for `arguments` in `guard`. Those without one are free.
    pub fn new<C>(
        description: &Description<C>,
        arguments: &[Option<NodeId>],
        guard: Context,
    ) -> Self {
        let binding = |variable: u32| match arguments.get(variable as usize) {
            Some(&Some(node)) if variable < description.parameters() => Binding::Bound(node, guard),
            _ => Binding::Free {
                is_named: description.is_named(Var(variable)),
            },
        };
        Self((0..description.variables()).map(binding).collect())
    }

    /// Whether a path that ends in the variable is one side of an equation between nodes.
    pub fn is_shared(&self, variable: Var) -> bool {
        !matches!(
            self.0[variable.0 as usize],
            Binding::Free { is_named: false }
        )
    }
}

/// Where a constraint is required, and by whom.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    /// The readings that require it.
    pub context: Context,
    /// Where it is written.
    pub origin: OriginId,
}

impl<T: Theory> Graph<T> {
    /// The node for a variable in `context`.
    pub fn bound(&mut self, bindings: &mut Bindings, variable: Var, context: Context) -> NodeId {
        let slot = &mut bindings.0[variable.0 as usize];
        if let Binding::Bound(node, valid) = *slot
            && self.minus(context, valid).is_never()
        {
            return node;
        }
        let own = self.node();
        if let Binding::Bound(node, valid) = *slot {
            self.equate(own, node, valid);
        }
        *slot = Binding::Bound(own, Context::ALWAYS);
        own
    }

    /// Requires one constraint of a description.
    pub fn require(&mut self, constraint: &Constraint, bindings: &mut Bindings, site: Site) {
        let Site { context, origin } = site;
        let mut node = |graph: &mut Self, variable: &Var| graph.bound(bindings, *variable, context);
        let (variable, fact) = match constraint {
            Constraint::Value(at, name) => (at, Fact::Value(*name)),
            Constraint::Unique(at) => (at, Fact::Unique(self.token())),
            Constraint::Excludes(at, name) => (at, Fact::Excludes(*name)),
            Constraint::Absent(at) => (at, Fact::Absent),
            Constraint::Distinct(at, other) => (at, Fact::Distinct(node(self, other))),
            Constraint::Equal(left, right) => {
                let (left, right) = (node(self, left), node(self, right));
                self.add(left, Fact::Shared, context, origin);
                return self.equate(left, right, context);
            }
            Constraint::Feature(from, name, to, mode) => {
                let from = node(self, from);
                return self.require_feature((from, *name, *mode), *to, bindings, site);
            }
            Constraint::Inherit(at, parent) => {
                let at = node(self, at);
                return self.inherit(at, parent, context);
            }
            Constraint::Fail => return self.fail(NodeId::new(0), site),
        };
        let at = node(self, variable);
        self.add(at, fact, context, origin);
    }

    fn require_feature(
        &mut self,
        (from, name, mode): (NodeId, Symbol, Mode),
        to: Var,
        bindings: &mut Bindings,
        site: Site,
    ) {
        let Site { context, origin } = site;
        if let Binding::Free { is_named } = bindings.0[to.0 as usize] {
            let value = self.step(from, name, mode, site);
            if is_named {
                self.add(value, Fact::Shared, context, origin);
            }
            bindings.0[to.0 as usize] = Binding::Bound(value, context);
        } else if !self.theory.ignores(name) && !self.is_void(from) {
            let value = self.bound(bindings, to, context);
            self.give_value(from, name, value, site);
            self.add(value, Fact::Shared, context, origin);
            self.define([from, value], mode, site);
        }
    }

    /// Follows a feature, and makes it exist if `mode` says so.
    pub fn step(&mut self, from: NodeId, feature: Symbol, mode: Mode, site: Site) -> NodeId {
        let value = self.follow(from, feature, site.context);
        self.define([from, value], mode, site);
        value
    }

    fn define(&mut self, [from, value]: [NodeId; 2], mode: Mode, site: Site) {
        if mode == Mode::Defining {
            self.add(from, Fact::Complex, site.context, site.origin);
            self.add(value, Fact::Defined, site.context, site.origin);
        }
    }

    /// Rules out the site's readings, and blames the node.
    pub fn fail(&mut self, node: NodeId, site: Site) {
        let entry = Entry::new(Fact::Absent, site.context, site.origin);
        self.clash(node, [&entry; 2]);
    }
}
