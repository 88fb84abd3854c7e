//! LFG's rules for the facts on a node.
//!
//! Every rule is monotonic. What depends on the absence of something is a check, or a guess that a
//! check confirms. So a type can be finished before anything is known of its mothers.

use std::sync::Arc;

use index_vec::IndexVec;
use zweig_unify::{Context, Kinds, NodeId, OriginId, Sorts, Symbol, Theory};

use crate::diagnosis::Source;
use crate::fact::{Entry, Fact, Flow, LfgFact, PRED, kind};
use crate::precedence::{self, Position};
use crate::profile::{Needs, Profiles};
use crate::sets::{self, Copies, HiddenMember};
use crate::walk::Walks;
use crate::{Inventory, Signature, checks, forms};

pub(crate) type Graph = zweig_unify::Graph<Lfg>;

pub(crate) struct Lfg {
    pub signature: Arc<Signature>,
    pub needs: Needs,
    pub profiles: Profiles,
    pub inventory: Inventory,
    /// In an explanation, of all constraints; otherwise of those that can copy without end.
    pub origins: IndexVec<OriginId, Source>,
    /// The constituent whose schemata are being described.
    pub speaker: usize,
    /// Where the type that is being described is inherited.
    pub heir: Option<Arc<zweig_unify::Origin>>,
    /// Where the word is, while its entry is being described.
    pub word: Option<Position>,
    pub walks: Walks,
    pub copies: Copies,
    /// The elements that the type under construction has put into closed sets.
    pub hidden_members: Vec<HiddenMember>,
}

impl Lfg {
    pub fn new(signature: Arc<Signature>, needs: Needs, profiles: Profiles) -> Self {
        Self {
            signature,
            needs,
            profiles,
            inventory: Inventory::default(),
            origins: IndexVec::from_iter([Source::default()]),
            speaker: 0,
            heir: None,
            word: None,
            walks: Walks::default(),
            copies: Copies::default(),
            hidden_members: Vec::new(),
        }
    }

    pub fn is_governable(&self, feature: Symbol) -> bool {
        (self.signature.governable)(feature)
    }

    pub fn is_semantic(&self, feature: Symbol) -> bool {
        (self.signature.semantic)(feature)
    }

    pub fn distributes(&self, feature: Symbol) -> bool {
        self.signature.distributes(feature)
    }

    pub fn climbs(&self, feature: Symbol) -> bool {
        self.needs.climbed.contains(&Some(feature))
    }
}

impl Theory for Lfg {
    type Fact = LfgFact;

    const INERT: Kinds = kind::FORM
        | kind::PREDICATED
        | kind::GOVERNS
        | kind::SET
        | kind::SINGLE
        | kind::FORMLESS
        | kind::POSITION
        | kind::INHERITS_FORM
        | kind::PREDICATED_CONJUNCT
        | kind::COPY_FAILS
        | kind::MUST_BE_HOST;

    const ELEMENTS: Kinds = kind::MEMBER | kind::CONJUNCT | kind::FLOWS | kind::WAITS;

    const DEFERRED: Kinds = kind::MEMBER | kind::CONJUNCT;

    const SUBSTANCE: Kinds = kind::SET | kind::PREDICATED | kind::UNIQUE;

    const CHECKS: Kinds = kind::MUST_EXIST | kind::ARGUMENT | kind::MUST_BE | kind::PARENT;

    fn sorts(&self) -> &Sorts {
        &self.signature.sorts
    }

    #[inline]
    fn ignores(&self, feature: Symbol) -> bool {
        self.needs.ignored.contains(&feature)
    }

    #[inline]
    fn partners(&self, of: Kinds, feature: Option<Symbol>, among: Kinds) -> Kinds {
        let own = match of {
            kind::FLOWS => return sets::FLOWING,
            _ if among & kind::CONJUNCT != 0
                && feature.is_some_and(|own| !self.distributes(own)) =>
            {
                kind::RESTRICTED
            }
            kind::FEATURE | kind::GOVERNS => kind::CONJUNCT | kind::RESTRICTED,
            kind::CONJUNCT => kind::FEATURE | kind::GOVERNS | kind::WITHIN | kind::PREDICATED,
            kind::RESTRICTED => kind::FEATURE | kind::GOVERNS,
            kind::WITHIN => kind::CONJUNCT,
            kind::VALUE => kind::MUST_BE | kind::MUST_FAIL,
            kind::COMPLEX | kind::EXCLUDES => kind::MUST_BE,
            kind::MUST_FAIL => kind::VALUE | kind::DEFINED,
            kind::MUST_BE => {
                kind::VALUE | kind::COMPLEX | kind::EXCLUDES | kind::MUST_BE | kind::ABSENT
            }
            kind::ABSENT => kind::MUST_EXIST | kind::ARGUMENT | kind::MUST_BE,
            kind::MUST_EXIST | kind::ARGUMENT => kind::ABSENT,
            kind::DEFINED => kind::PARENT | kind::MUST_FAIL,
            kind::PARENT => kind::DEFINED,
            kind::SET | kind::MUST_BE_SET => kind::SINGLE,
            kind::SINGLE => kind::SET | kind::MUST_BE_SET,
            kind::PREDICATED => kind::FORMLESS | kind::CONJUNCT,
            kind::POSITION => kind::PRECEDES | kind::FOLLOWS,
            kind::PRECEDES | kind::FOLLOWS => kind::POSITION,
            kind::FORMLESS => kind::PREDICATED,
            _ => 0,
        };
        own | if of & sets::FLOWING == 0 {
            0
        } else {
            kind::FLOWS
        }
    }

    #[inline]
    fn derive(graph: &mut Graph, node: NodeId, news: &Entry) {
        let (context, origin) = (news.context, news.origin);
        match news.fact {
            Fact::Feature(name, value) => {
                if graph.theory.climbs(name) {
                    graph.add(
                        value,
                        LfgFact::Parent(Some(name), node).into(),
                        context,
                        origin,
                    );
                }
                if graph.theory.is_governable(name) {
                    checks::watch_function(graph, [node, value], name, context);
                }
            }
            Fact::Extension(LfgFact::Member(element))
                if graph.theory.needs.climbed.contains(&None) =>
            {
                graph.add(element, LfgFact::Parent(None, node).into(), context, origin);
            }
            Fact::Extension(LfgFact::Restricted(without, other)) => {
                graph.add(
                    other,
                    LfgFact::Restricted(without, node).into(),
                    context,
                    origin,
                );
            }
            _ => {}
        }
    }

    fn meet(graph: &mut Graph, node: NodeId, pair @ [first, second]: [&Entry; 2]) {
        use zweig_unify::Fact::{Extension, Feature};

        use LfgFact::{
            At, Conjunct, Flows, Governs, Parent, Precedes, Predicated, Restricted, Within,
        };
        let Extension(leading) = first.fact else {
            return;
        };
        match (leading, second.fact) {
            (Flows(flow, target), _) => sets::flow(graph, [node, target], flow, pair),
            (Within(set), fact @ Extension(Conjunct(_))) => graph.pass(set, fact, pair),
            (Conjunct(element), Feature(name, _) | Extension(Governs(name)))
                if graph.theory.distributes(name) =>
            {
                sets::flow(graph, [node, element], Flow::Distribution, pair);
            }
            (Conjunct(element), Extension(Predicated)) if graph.theory.distributes(*PRED) => {
                graph.pass(element, LfgFact::InheritsForm.into(), pair);
            }
            (At(position), Extension(Precedes(expected, other))) => {
                graph.pass(other, LfgFact::Follows(expected, position).into(), pair);
            }
            (Restricted(without, other), fact @ (Feature(name, _) | Extension(Governs(name))))
                if !without.as_str().split(' ').any(|own| own == name.as_str()) =>
            {
                graph.pass(other, fact, pair);
            }
            (Parent(Some(name), parent), Fact::Defined) if graph.theory.is_governable(name) => {
                let both = graph.contexts.and(first.context, second.context);
                checks::fill(graph, parent, name, both, second.origin);
            }
            _ if clash(graph.theory.sorts(), leading, second.fact) => {
                graph.clash(node, [second, first])
            }
            _ => {}
        }
    }

    fn where_incompatible(graph: &mut Graph, nodes: [NodeId; 2], within: Context) -> Context {
        forms::where_incompatible(graph, nodes, within)
    }

    #[inline]
    fn where_spent(graph: &mut Graph, node: NodeId, fact: Fact) -> Context {
        let own = match fact {
            Fact::Shared | Fact::Excludes(_) => return graph.where_atomic(node),
            Fact::Extension(own) => own,
            _ => return Context::NEVER,
        };
        match own {
            LfgFact::WentOn => Context::ALWAYS,
            LfgFact::MustBeHost => graph.where_kind(node, kind::SHARED | kind::PREDICATED),
            LfgFact::Precedes(false, _) | LfgFact::Follows(false, _) => {
                graph.where_kind(node, kind::POSITION)
            }
            LfgFact::Waits(_, record) => graph.where_kind(record, kind::WENT_ON),
            LfgFact::Flows(_, target) => graph.where_equal(node, target),
            LfgFact::Parent(Some(name), _) if !graph.theory.climbs(name) => {
                graph.where_kind(node, kind::DEFINED)
            }
            _ => checks::where_met(graph, node, own),
        }
    }
}

/// Whether the two cannot both hold. A check clashes as soon as nothing can meet it any more.
fn clash(sorts: &Sorts, own: LfgFact, other: Fact) -> bool {
    use LfgFact::{Argument, Formless, MustBe, MustBeSet, MustExist, Predicated, Set, Single};
    match (own, other) {
        (MustBe(sort), Fact::Value(name) | Fact::Extension(MustBe(name))) => {
            sorts.meet(name, sort).is_none()
        }
        (MustBe(name), Fact::Complex) => sorts.is_atom(name),
        (MustBe(name), Fact::Excludes(sort)) => sorts.subsumes(sort, name),
        (MustExist | Argument | MustBe(_), Fact::Absent) => true,
        (Set | MustBeSet, Fact::Extension(Single)) => true,
        (LfgFact::MustFail(test), fact) => test.is_passed_by(fact),
        (LfgFact::Follows(false, first), fact) => precedence::is_later(fact, first),
        (Predicated, Fact::Extension(Formless)) => true,
        _ => false,
    }
}
