//! Sets, and the copying of facts that distribution and subsumption have in common.

use rustc_hash::{FxHashMap, FxHashSet};
use zweig_unify::{Context, Kinds, NodeId, OriginId, Site, Theory, TypeId};

use crate::combination::STRUCTURE;
use crate::fact::{Entry, Fact, Flow, LfgFact, PRED, kind};
use crate::theory::Graph;

/// What subsumption and distribution both copy, features apart.
const COPIED: Kinds = kind::DEFINED
    | kind::COMPLEX
    | kind::VALUE
    | kind::PREDICATED
    | kind::GOVERNS
    | kind::SET
    | kind::CONJUNCT
    | kind::MEMBER;
/// What only distribution copies.
const DISTRIBUTED: Kinds =
    kind::EXCLUDES | kind::ABSENT | kind::DISTINCT | kind::DISTRIBUTED_CHECKS;
/// All that [`flow`] acts on.
pub(crate) const FLOWING: Kinds =
    COPIED | DISTRIBUTED | kind::FEATURE | kind::UNIQUE | kind::SHARED | kind::MUST_FAIL;

/// A copy that lies below so many copies of the same node, by the same schema, has no end.
const MAX_REPETITIONS: usize = 2;

/// An element of a set that no constraint looks into. Only a reading needs it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct HiddenMember {
    pub set: NodeId,
    /// `None` stands for the daughter, where the mother has not instantiated her.
    pub element: Option<NodeId>,
    pub context: Context,
}

#[derive(Clone, Copy)]
struct Lineage {
    original: NodeId,
    schema: OriginId,
    above: NodeId,
}

/// The nodes that copying has made.
#[derive(Default)]
pub(crate) struct Copies {
    lineage: FxHashMap<NodeId, Lineage>,
    /// The copies that get no facts, however often their source passes something on.
    cut: FxHashSet<NodeId>,
    /// Where it was given up, since the structure would be infinite.
    pub endless: Vec<(TypeId, Context, OriginId)>,
}

/// Gives a set an element. The sets between a set and its conjuncts are passed over, so that all
/// bracketings of a coordination look alike from above.
pub(crate) fn enrol(
    graph: &mut Graph,
    set: NodeId,
    element: NodeId,
    Site { context, origin }: Site,
) {
    note_forms(graph, [set, element], Site { context, origin });
    let predicated = graph.where_kind(element, kind::PREDICATED);
    let may_be_set = graph.minus(context, predicated);
    let is_set = graph.where_kind(element, kind::SET);
    let passed_over = graph.contexts.and(may_be_set, is_set);
    let conjunct = graph.contexts.minus(context, passed_over);
    graph.add(set, LfgFact::Set.into(), context, origin);
    graph.add(set, Fact::Complex, context, origin);
    graph.add(set, LfgFact::Member(element).into(), context, origin);
    graph.add(set, LfgFact::Conjunct(element).into(), conjunct, origin);
    graph.add(element, LfgFact::Within(set).into(), may_be_set, origin);
}

/// Notes where the new element keeps the set from having a semantic form. Nothing depends on finding
/// all such readings, but a gap that lands on a coordination then fails at sight. The value of a
/// feature, such as a set of adjuncts, is not worth the look.
fn note_forms(graph: &mut Graph, [set, element]: [NodeId; 2], Site { context, origin }: Site) {
    let is_value = graph.where_kind(set, kind::DEFINED) == Context::ALWAYS;
    let theory = &graph.theory;
    if is_value || graph.clashes.is_some() || !theory.distributes(*PRED) || theory.ignores(*PRED) {
        return;
    }
    let mut formless = graph.where_kind(element, kind::FORMLESS);
    let telling = kind::PREDICATED | kind::PREDICATED_CONJUNCT;
    // The two parts of a type share no semantic form.
    if graph.roots_of_parts(STRUCTURE) == [Some(set), Some(element)] {
        let earlier = graph.where_left_with(set, kind::PREDICATED_CONJUNCT);
        let own = graph.where_left_with(element, telling);
        let both = graph.contexts.and(earlier, own);
        formless = graph.contexts.or(formless, both);
    }
    let predicated = graph.where_kind(element, telling);
    for (fact, there) in [
        (LfgFact::Formless, formless),
        (LfgFact::PredicatedConjunct, predicated),
    ] {
        let there = graph.contexts.and(context, there);
        graph.add(set, fact.into(), there, origin);
    }
}

/// Passes a fact of `source` on to `target`, but nothing back.
pub(crate) fn flow(
    graph: &mut Graph,
    [source, target]: [NodeId; 2],
    flow: Flow,
    [link, passed]: [&Entry; 2],
) {
    let mut both = graph.contexts.and(link.context, passed.context);
    let distributes = flow == Flow::Distribution;
    if distributes && link.is(kind::FLOWS) {
        // The elements share a value that an equation names, and get copies of any other.
        let shared = graph.where_kind(source, kind::SHARED | kind::UNIQUE);
        let merged = graph.contexts.and(both, shared);
        graph.equate(source, target, merged);
        both = graph.minus(both, shared);
    }
    if both.is_never() {
        return;
    }
    let equal = graph.where_equal(source, target);
    let both = graph.minus(both, equal);
    match passed.fact {
        _ if both.is_never() => {}
        Fact::Feature(name, value) => {
            let named = graph.where_kind(value, if distributes { kind::SHARED } else { 0 });
            let shared = graph.contexts.and(both, named);
            graph.add(target, passed.fact, shared, passed.origin);
            let both = graph.minus(both, shared);
            if both.is_never() {
                return;
            }
            let first_new = graph.node_count();
            let copy = graph.follow(target, name, both);
            if copy.index() >= first_new && is_endless(graph, [value, copy, target], link.origin) {
                graph.theory.copies.cut.insert(copy);
            }
            if graph.theory.copies.cut.contains(&copy) {
                let own = (graph.current(), both, link.origin);
                return graph.theory.copies.endless.push(own);
            }
            graph.add(value, LfgFact::Flows(flow, copy).into(), both, link.origin);
        }
        Fact::Extension(LfgFact::MustFail(test)) if distributes => {
            let (context, origin) = (both, passed.origin);
            test.distribute(graph, [source, target], Site { context, origin });
        }
        Fact::Unique(_) => graph.equate(source, target, both),
        fact if passed.is(COPIED) || (distributes && passed.is(DISTRIBUTED)) => {
            graph.add(target, fact, both, passed.origin);
        }
        _ => {}
    }
}

/// Notes that `copy`, below `above`, is made from `value`. A structure that subsumes its own part,
/// or a cyclic one that subsumes another, would be copied for ever.
fn is_endless(graph: &mut Graph, [value, copy, above]: [NodeId; 3], schema: OriginId) -> bool {
    let (value, above) = (graph.find(value), graph.find(above));
    let lineage = &mut graph.theory.copies.lineage;
    let original = lineage.get(&value).map_or(value, |own| own.original);
    let own = Lineage {
        original,
        schema,
        above,
    };
    lineage.insert(copy, own);
    let higher = std::iter::successors(lineage.get(&above), |own| lineage.get(&own.above));
    let (mut depth, mut repetitions) = (0, 0);
    for own in higher {
        depth += 1;
        repetitions += usize::from((own.original, own.schema) == (original, schema));
    }
    graph.contexts.spend(64);
    graph.contexts.work(depth);
    repetitions >= MAX_REPETITIONS
}
