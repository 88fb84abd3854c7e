//! Turns schemata into facts.

use zweig_unify::{
    Bindings, Context, Mode, NodeId, OriginId, Scopes, Site, Statement, Symbol, Type, Var,
    with_stack,
};

use crate::diagnosis::Source;
use crate::fact::{FAILURE, FUNCTION, Fact, Flow, LfgFact, NULL, PRED, argument_feature};
use crate::profile::Profile;
use crate::refutation::Test;
use crate::sets::{HiddenMember, enrol};
use crate::theory::Graph;
use crate::{Argument, Constraint, DOWN, Description, Plain, checks, walk};

/// One use of a description.
struct Use<'a> {
    graph: &'a mut Graph,
    profile: &'a Profile,
    bindings: Bindings,
    /// Whether `!` stands for a daughter that is not instantiated.
    is_detached: bool,
}

/// Requires `description` of `arguments` in `guard`.
pub(crate) fn describe(
    graph: &mut Graph,
    description: &Description,
    arguments: &[Option<NodeId>],
    guard: Context,
) -> Scopes {
    let profile = graph.theory.profiles.of(description);
    let scopes = graph.scopes(description, Some(&profile.tables), guard);
    let relevance = graph.theory.inventory.relevance(description);
    for &scope in relevance.iter().flat_map(|own| &own.hopeless) {
        graph.nogood(scopes.context(scope));
    }
    let mut own = Use {
        graph,
        profile: &profile,
        bindings: Bindings::new(description, arguments, guard),
        is_detached: arguments.get(DOWN.0 as usize) == Some(&None),
    };
    for (index, statement) in description.statements().iter().enumerate() {
        if relevance.as_ref().is_some_and(|own| own.skips(index)) {
            continue;
        }
        let origin = own.origin(statement);
        let context = own.graph.prune(scopes.context(statement.scope));
        if !context.is_never() && own.graph.contexts.status().is_ok() {
            own.require(&statement.constraint, Site { context, origin });
        }
    }
    scopes
}

impl Use<'_> {
    #[inline]
    fn origin(&mut self, statement: &Statement<Constraint>) -> OriginId {
        let may_copy = matches!(
            statement.constraint,
            Constraint::Subsumes(..) | Constraint::Member(..)
        );
        if !may_copy && self.graph.clashes.is_none() {
            return OriginId::UNKNOWN;
        }
        self.graph.contexts.spend(2 * size_of::<Source>());
        let (theory, mut origin) = (&mut self.graph.theory, statement.origin.clone());
        origin.called_from = origin.called_from.or_else(|| theory.heir.clone());
        theory.origins.push(Source {
            origin,
            constituent: theory.speaker,
        })
    }

    fn node(&mut self, variable: Var, site: Site) -> NodeId {
        self.graph.bound(&mut self.bindings, variable, site.context)
    }

    fn add(&mut self, node: NodeId, fact: impl Into<Fact>, site: Site) {
        self.graph.add(node, fact.into(), site.context, site.origin);
    }

    fn require(&mut self, constraint: &Constraint, site: Site) {
        let (variable, fact) = match *constraint {
            Constraint::Exists(at) => (at, LfgFact::MustExist),
            Constraint::RequireValue(at, name) => (at, LfgFact::MustBe(name)),
            Constraint::Refutes(ref negation) => match Test::negated_by(negation) {
                // An explanation counts nothing, and can name what a negation clashes with.
                Some((at, test)) if self.graph.clashes.is_none() => (at, LfgFact::MustFail(test)),
                _ => return self.require(negation, site),
            },
            Constraint::RequireEqual(at, other) => {
                let (here, there) = (self.node(at, site), self.node(other, site));
                self.add(there, LfgFact::MustEqual(here), site);
                (at, LfgFact::MustEqual(there))
            }
            Constraint::Subsumes(at, other) => (
                at,
                LfgFact::Flows(Flow::Subsumption, self.node(other, site)),
            ),
            Constraint::Restricted(at, other, ref without) => {
                let names: Vec<_> = without.iter().map(|name| name.as_str()).collect();
                let without = Symbol::new(&names.join(" "));
                (at, LfgFact::Restricted(without, self.node(other, site)))
            }
            Constraint::Precedes(at, other, expected) => {
                (at, LfgFact::Precedes(expected, self.node(other, site)))
            }
            Constraint::Member(element, set) => return self.require_member(element, set, site),
            _ => return self.require_structure(constraint, site),
        };
        let at = self.node(variable, site);
        self.add(at, fact, site);
    }

    /// The constraints that are more than a fact on a node.
    fn require_structure(&mut self, constraint: &Constraint, site: Site) {
        match *constraint {
            Constraint::Plain(Plain::Fail)
                if self.graph.theory.needs.ignored.contains(&FAILURE) => {}
            Constraint::Plain(Plain::Inherit(at, ref parent)) if self.must_see_inside(parent) => {
                self.describe_inline(at, parent, site);
            }
            Constraint::Plain(ref plain) => {
                self.graph.require(plain, &mut self.bindings, site);
                if let Plain::Feature(_, name, value, Mode::Defining) = *plain
                    && self.graph.theory.is_semantic(name)
                    && self.feature_of_set(value).is_none()
                {
                    let value = self.node(value, site);
                    checks::require_form(self.graph, value, site);
                }
            }
            Constraint::Joins(result, ref texts, ref parts) => {
                let parts = Vec::from_iter(parts.iter().map(|&own| self.node(own, site)));
                let result = self.node(result, site);
                walk::concatenation::start(self.graph, texts, &parts, result, site);
            }
            Constraint::Indirect(from, label, to, mode) => {
                let is_shared = self.bindings.is_shared(to);
                let [label, from, to] = [label, from, to].map(|own| self.node(own, site));
                if is_shared {
                    self.graph.add(to, Fact::Shared, site.context, site.origin);
                }
                walk::start_label(self.graph, label, [from, to], mode, site);
            }
            Constraint::Walk(from, ref path, ref captured) => {
                let held = captured.iter().map(|&own| self.node(own, site)).collect();
                let from = self.node(from, site);
                walk::start(self.graph, from, path, held, site);
            }
            Constraint::Form {
                owner,
                value,
                function,
                ref arguments,
            } => {
                if let Some(owner) = owner.map(|owner| self.node(owner, site)) {
                    self.add(owner, LfgFact::Predicated, site);
                }
                let form = self.node(value, site);
                self.require_form(form, function, arguments, site);
            }
            Constraint::Mark(mark) => self.graph.mark(site.context, mark),
            _ => {}
        }
    }

    /// The feature that leads to the variable, if all that it gets here is elements.
    fn feature_of_set(&self, set: Var) -> Option<Symbol> {
        let mut sets = self.profile.sets.iter();
        sets.find_map(|own| (own.0 == set).then_some(own.1))
    }

    fn require_member(&mut self, element: Var, set: Var, site: Site) {
        let (feature, theory) = (self.feature_of_set(set), &self.graph.theory);
        let is_closed = feature.is_some_and(|own| theory.needs.closed_sets.contains(&own));
        let is_semantic = feature.is_some_and(|own| theory.is_semantic(own));
        // A daughter that is not instantiated has been closed with the check that she needs.
        let is_there = !is_closed || !self.is_detached || element != DOWN;
        let (element, set) = (
            is_there.then(|| self.node(element, site)),
            self.node(set, site),
        );
        if let Some(element) = element.filter(|_| is_semantic) {
            checks::require_form(self.graph, element, site);
        }
        if let Some(element) = element.filter(|_| !is_closed) {
            return enrol(self.graph, set, element, site);
        }
        self.add(set, Fact::Complex, site);
        self.add(set, LfgFact::Set, site);
        self.graph.theory.hidden_members.push(HiddenMember {
            set,
            element,
            context: site.context,
        });
    }

    /// A named type was unified without LFG's rules. It keeps no origins, cannot leave a feature
    /// out, and knows nothing of coherence, completeness or parents.
    fn must_see_inside(&mut self, parent: &Type) -> bool {
        let (inline, theory) = (
            self.graph.theory.profiles.inline(parent),
            &self.graph.theory,
        );
        let matters = |&name: &Symbol| {
            theory.is_governable(name) || theory.is_semantic(name) || theory.climbs(name)
        };
        self.graph.clashes.is_some()
            || !theory.needs.ignored.is_empty()
            || inline.features.iter().any(matters)
    }

    fn describe_inline(&mut self, at: Var, parent: &Type, site: Site) {
        let at = self.node(at, site);
        let theory = &mut self.graph.theory;
        let heir = (site.origin != OriginId::UNKNOWN).then(|| &theory.origins[site.origin]);
        let heir = heir.map(|source| source.origin.clone().into());
        let outer = std::mem::replace(&mut theory.heir, heir);
        let inline = theory.profiles.inline(parent);
        with_stack(|| describe(self.graph, &inline.schemata, &[Some(at)], site.context));
        self.graph.theory.heir = outer;
    }

    fn require_form(
        &mut self,
        form: NodeId,
        function: Option<Symbol>,
        arguments: &[Argument],
        site: Site,
    ) {
        let token = self.graph.token();
        self.add(form, Fact::Unique(token), site);
        self.add(form, LfgFact::Form, site);
        let name = self.graph.step(form, *FUNCTION, Mode::Defining, site);
        if let Some(function) = function {
            self.add(name, Fact::Value(function), site);
        }
        let theory = &self.graph.theory;
        if let Some(position) = theory.word.filter(|_| theory.needs.compares_heads) {
            self.add(form, LfgFact::At(position), site);
        }
        let mut positions = [0; 2];
        for argument in arguments {
            let position = &mut positions[usize::from(argument.thematic)];
            *position += 1;
            let slot = argument_feature(argument.thematic, *position);
            let Some((start, path)) = &argument.designator else {
                let null = self.graph.step(form, slot, Mode::Defining, site);
                self.add(null, Fact::Value(*NULL), site);
                continue;
            };
            let mut at = self.node(*start, site);
            for &feature in path {
                self.add(at, LfgFact::Governs(feature), site);
                at = self.graph.follow(at, feature, site.context);
            }
            self.add(form, Fact::Feature(slot, at), site);
            // Completeness concerns functions. A bare name may stand for another semantic form.
            if path.is_empty() {
                continue;
            }
            self.add(at, LfgFact::Argument, site);
            if argument.thematic {
                let own_form = self.graph.follow(at, *PRED, site.context);
                self.add(own_form, LfgFact::ArgumentForm, site);
            }
        }
    }
}
