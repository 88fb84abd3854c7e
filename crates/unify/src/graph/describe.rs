//! Turns a description into choices and facts.

use super::fact::{FAILURE, FUNCTION, NULL, argument_feature};
use super::{Fact, Flow, Graph, NodeId, OriginId, PRED, Penalty, Waiting, WaitsFor};
use crate::budget::with_stack;
use crate::context::{Choice, Context};
use crate::{Argument, Constraint, Description, Mode, Source, Symbol, Var};

/// The node of each variable, and where that node may stand for it.
struct Bindings(Vec<Option<(NodeId, Context)>>);

/// Where a constraint is required, and by whom.
#[derive(Clone, Copy)]
struct Site {
    context: Context,
    origin: OriginId,
}

impl Graph<'_> {
    /// Requires `description` of `arguments` in `guard`. Its disjunctions become the next
    /// choices. Gives the context of each scope.
    pub fn describe(
        &mut self,
        description: &Description,
        arguments: &[NodeId],
        guard: Context,
    ) -> Vec<Context> {
        let first = self.reached.len() as Choice;
        if guard.is_never() {
            return Vec::new();
        }
        for &arity in description.arities() {
            self.choice(arity, Context::NEVER);
        }
        let mut scopes = vec![guard];
        for branch in description.branches() {
            let (choice, parent) = (
                first + branch.disjunction.0,
                scopes[branch.parent.0 as usize],
            );
            let reached = &mut self.reached[choice as usize];
            *reached = self.contexts.or(*reached, parent);
            let taken = self.contexts.branch(choice, branch.index);
            scopes.push(self.contexts.and(parent, taken));
        }
        let mut bindings = Bindings(vec![None; description.variables() as usize]);
        let parameters = bindings
            .0
            .iter_mut()
            .take(description.parameters() as usize);
        for (slot, &node) in parameters.zip(arguments) {
            *slot = Some((node, guard));
        }
        for statement in description.statements() {
            let context = scopes[statement.scope.0 as usize];
            if self.explains {
                let mut origin = statement.origin.clone();
                origin.called_from = origin.called_from.or_else(|| self.heir.clone());
                self.origins.push(Source {
                    origin,
                    constituent: self.speaker,
                });
            }
            let origin = self.origins.len() as OriginId;
            if !context.is_never() && self.contexts.status().is_ok() {
                self.require(
                    &statement.constraint,
                    &mut bindings,
                    Site { context, origin },
                );
            }
        }
        scopes
    }

    fn bound(&mut self, bindings: &mut Bindings, variable: Var, site: Site) -> NodeId {
        let slot = &mut bindings.0[variable.0 as usize];
        if let Some((node, valid)) = *slot
            && self.contexts.implies(site.context, valid)
        {
            return node;
        }
        let own = self.node();
        if let Some((node, valid)) = *slot {
            self.equate(own, node, valid);
        }
        *slot = Some((own, Context::ALWAYS));
        own
    }

    fn require(&mut self, constraint: &Constraint, bindings: &mut Bindings, site: Site) {
        let Site { context, origin } = site;
        let mut node = |graph: &mut Self, variable: &Var| graph.bound(bindings, *variable, site);
        let (variable, fact) = match constraint {
            Constraint::Value(at, name) => (at, Fact::Value(*name)),
            Constraint::Unique(at) => (at, Fact::Unique(self.tokens(1).start)),
            Constraint::Excludes(at, name) => (at, Fact::Excludes(*name)),
            Constraint::Absent(at) => (at, Fact::Absent),
            Constraint::Exists(at) => (at, Fact::MustExist),
            Constraint::RequireValue(at, name) => (at, Fact::MustBe(*name)),
            Constraint::Distinct(at, other) => (at, Fact::Distinct(node(self, other))),
            Constraint::RequireEqual(at, other) => {
                let (here, there) = (node(self, at), node(self, other));
                self.add(there, Fact::MustEqual(here), context, origin);
                (at, Fact::MustEqual(there))
            }
            Constraint::Subsumes(at, other) => {
                (at, Fact::Flows(Flow::Subsumption, node(self, other)))
            }
            Constraint::Restricted(at, other, without) => {
                let names: Vec<_> = without.iter().map(|name| name.as_str()).collect();
                let without = Symbol::new(&names.join(" "));
                (at, Fact::Restricted(without, node(self, other)))
            }
            Constraint::Member(element, set) => (set, Fact::Member(node(self, element))),
            _ => return self.require_structure(constraint, bindings, site),
        };
        let at = node(self, variable);
        self.add(at, fact, context, origin);
    }

    /// The constraints that are more than a fact on a node.
    fn require_structure(&mut self, constraint: &Constraint, bindings: &mut Bindings, site: Site) {
        let Site { context, origin } = site;
        let mut node = |graph: &mut Self, variable: &Var| graph.bound(bindings, *variable, site);
        match constraint {
            Constraint::Feature(from, name, to, mode) => {
                let from = node(self, from);
                let value = self.step(from, *name, *mode, context, origin);
                if bindings.0[to.0 as usize].is_none() {
                    bindings.0[to.0 as usize] = Some((value, context));
                } else {
                    let to = self.bound(bindings, *to, site);
                    self.identify(value, to, context, origin);
                }
            }
            Constraint::Equal(left, right) => {
                let (left, right) = (node(self, left), node(self, right));
                self.identify(left, right, context, origin);
            }
            Constraint::Indirect(from, label, to, mode) => {
                let (label, held) = (node(self, label), [node(self, from), node(self, to)]);
                let waiting = Waiting::new(label, WaitsFor::Label(*mode), &held, context, origin);
                if !self.is_void(label) {
                    self.waiting.push(waiting);
                }
            }
            Constraint::Walk(from, path, captured) => {
                let captured: Vec<_> = captured.iter().map(|v| node(self, v)).collect();
                let from = node(self, from);
                self.start_walk(from, path, &captured, context, origin);
            }
            // A type keeps no origins, and cannot leave a feature out.
            Constraint::Inherit(at, parent) if self.explains || !self.needs.ignored.is_empty() => {
                let at = node(self, at);
                let source = self.origins.get((origin as usize).wrapping_sub(1));
                let heir = source.map(|source| source.origin.clone().into());
                let outer = std::mem::replace(&mut self.heir, heir);
                with_stack(|| self.describe(parent.description(), &[at], context));
                self.heir = outer;
            }
            Constraint::Inherit(at, parent) => {
                let (at, instance) = (node(self, at), self.instantiate(parent, context));
                let root = self.root_of(instance);
                self.equate(at, root, context);
            }
            Constraint::Form {
                owner,
                value,
                function,
                arguments,
            } => {
                if let Some(owner) = owner.map(|owner| node(self, &owner)) {
                    self.add(owner, Fact::Predicated, context, origin);
                }
                let form = node(self, value);
                self.require_form(form, *function, arguments, bindings, site);
            }
            &Constraint::Mark { name, rank, cost } => {
                let name = Some(name);
                self.penalties
                    .push((context, Penalty::Mark { name, rank, cost }));
            }
            _ if self.needs.ignored.contains(&FAILURE) => {}
            _ => self.fail(NodeId(0), context, origin),
        }
    }

    /// Follows a feature, and makes it exist if `mode` says so.
    pub(super) fn step(
        &mut self,
        from: NodeId,
        feature: Symbol,
        mode: Mode,
        context: Context,
        origin: OriginId,
    ) -> NodeId {
        let value = self.follow(from, feature, context);
        if mode == Mode::Defining {
            self.add(from, Fact::Complex, context, origin);
            self.add(value, Fact::Defined, context, origin);
        }
        value
    }

    fn identify(&mut self, left: NodeId, right: NodeId, context: Context, origin: OriginId) {
        self.add(left, Fact::Shared, context, origin);
        self.equate(left, right, context);
    }

    pub(super) fn fail(&mut self, node: NodeId, context: Context, origin: OriginId) {
        let entry = super::Entry {
            fact: Fact::Absent,
            context,
            origin,
        };
        self.clash(node, context, [entry; 2]);
    }

    fn require_form(
        &mut self,
        form: NodeId,
        function: Symbol,
        arguments: &[Argument],
        bindings: &mut Bindings,
        site: Site,
    ) {
        let Site { context, origin } = site;
        let token = self.tokens(1).start;
        self.add(form, Fact::Unique(token), context, origin);
        self.add(form, Fact::Form, context, origin);
        let name = self.step(form, *FUNCTION, Mode::Defining, context, origin);
        self.add(name, Fact::Value(function), context, origin);
        let mut positions = [0; 2];
        for argument in arguments {
            let position = &mut positions[usize::from(argument.thematic)];
            *position += 1;
            let slot = argument_feature(argument.thematic, *position);
            let Some((start, path)) = &argument.designator else {
                let null = self.step(form, slot, Mode::Defining, context, origin);
                self.add(null, Fact::Value(*NULL), context, origin);
                continue;
            };
            let mut at = self.bound(bindings, *start, site);
            for &feature in path {
                self.add(at, Fact::Governs(feature), context, origin);
                at = self.follow(at, feature, context);
            }
            self.add(form, Fact::Feature(slot, at), context, origin);
            // Completeness concerns functions. A bare name may stand for another semantic form.
            if path.is_empty() {
                continue;
            }
            self.add(at, Fact::Argument, context, origin);
            if argument.thematic {
                let own_form = self.follow(at, *PRED, context);
                self.add(own_form, Fact::ArgumentForm, context, origin);
            }
        }
    }
}
