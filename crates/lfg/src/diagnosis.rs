//! Why one tree has no valid f-structure: the reading of it with the fewest and mildest faults.

mod cost;
mod fault;
mod paths;

use std::ops::Range;
use std::sync::Arc;

use indexmap::IndexMap;

pub use fault::{Demand, Fault, FaultKind, Source};

use zweig_unify::{
    Branches, Budget, Context, Forest, LimitHit, NodeId, OriginId, Rank, Role, Scope, Search,
    Weight,
};

use crate::describe::describe;
use crate::fact::{Entry, Fact, LfgFact, kind};
use crate::precedence::Position;
use crate::profile::{Needs, Profiles};
use crate::theory::{Graph, Lfg};
use crate::{Description, Signature, checks, combination, walk};
use cost::Costs;
use paths::Paths;

/// The schemata of one word or daughter in a tree whose constituents are numbered from its root,
/// and from left to right.
#[derive(Clone, Debug)]
pub struct Annotation {
    /// The schemata.
    pub schemata: Arc<Description>,
    /// The branches that are not looked into, in order.
    pub ruled_out: Vec<Scope>,
    /// The constituent that `^` stands for.
    pub mother: usize,
    /// The constituent that `!` stands for, unless these are a word's schemata.
    pub daughter: Option<usize>,
}

/// The faults of one analysis.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnosis {
    /// All of them, the most telling first.
    pub faults: Vec<Fault>,
    /// Of two diagnoses, the one with the lower costs is the more likely.
    pub costs: Vec<i32>,
}

/// One fault as the graph has it. A check is its own second entry.
#[derive(Clone, Copy)]
struct Finding {
    node: NodeId,
    context: Context,
    entries: [Entry; 2],
}

/// What makes findings the same fault: its kind, and where it was written. That is unknown for a
/// clash between two annotations.
type FaultKey = (FaultKind, OriginId);

impl Diagnosis {
    /// Whether only optimality marks could rank another diagnosis before it.
    pub fn is_likeliest(&self) -> bool {
        self.costs.first() == Some(&cost::PLAIN_CLASH)
    }

    /// Unifies a whole tree, and finds the choice of branches that goes wrong the least.
    pub fn of_tree(
        tree: &[Annotation],
        signature: &Signature,
        budget: &Budget,
    ) -> Result<Option<Self>, LimitHit> {
        let mut profiles = Profiles::default();
        let used = Vec::from_iter(tree.iter().map(|each| &*each.schemata));
        let needs = Needs {
            closed_sets: Vec::new(),
            ..Needs::of(&used, &mut profiles)
        };
        let mut graph = Graph::new(
            Lfg::new(Arc::new(signature.clone()), needs, profiles),
            *budget,
        );
        let (constituents, annotations) = unify(&mut graph, tree)?;
        let faults = findings(&mut graph, &annotations);
        let weighed = weigh(&graph, &faults);
        let (branches, costs) = cheapest(&mut graph, &faults, &weighed);
        graph.contexts.status()?;
        let paths = Paths::new(&graph, &branches, &constituents);
        let mut found: Vec<_> = (faults.iter().zip(weighed))
            .filter_map(|((key, findings), cost)| {
                let holding = findings
                    .iter()
                    .filter(|f| graph.contexts.holds(f.context, &branches));
                let faults = holding.map(|finding| paths.fault(key.0, finding));
                Some((
                    cost,
                    faults.min_by_key(|fault| (fault.path.is_empty(), fault.path.len()))?,
                ))
            })
            .collect();
        found.sort_by_key(|fault| fault.0);
        let faults = found.into_iter().map(|fault| fault.1).collect();
        Ok(costs.map(|costs| Self { faults, costs }))
    }
}

/// Gives the f-structure of each constituent, and the origins of each annotation.
fn unify(
    graph: &mut Graph,
    tree: &[Annotation],
) -> Result<(Vec<NodeId>, Vec<Range<OriginId>>), LimitHit> {
    graph.clashes = Some(Vec::new());
    let last = tree
        .iter()
        .map(|each| each.mother.max(each.daughter.unwrap_or(0)))
        .max();
    let nodes: Vec<_> = (0..=last.unwrap_or(0))
        .map(|_| [graph.node(), graph.node()])
        .collect();
    let mut origins = Vec::new();
    for each in tree {
        let daughter = each
            .daughter
            .map_or_else(|| [graph.node(), graph.node()], |at| nodes[at]);
        graph.theory.speaker = each.daughter.unwrap_or(each.mother);
        graph.theory.word = each
            .daughter
            .is_none()
            .then_some(Position(each.mother as u32));
        let first = graph.theory.origins.next_idx();
        let is_kept =
            |scope: Scope| (each.ruled_out.binary_search_by_key(&scope.0, |it| it.0)).is_err();
        let kept =
            (each.schemata).filter_map(|own| is_kept(own.scope).then(|| own.constraint.clone()));
        let arguments = [nodes[each.mother], daughter].concat();
        let arguments: Vec<_> = arguments.into_iter().map(Some).collect();
        let scopes = describe(graph, &kept, &arguments, Context::ALWAYS);
        (each.ruled_out.iter()).for_each(|&scope| graph.nogood(scopes.context(scope)));
        origins.push(first..graph.theory.origins.next_idx());
        graph.propagate()?;
    }
    graph.theory.word = None;
    combination::close(graph, None)?;
    Ok((nodes.into_iter().map(|nodes| nodes[0]).collect(), origins))
}

fn findings(
    graph: &mut Graph,
    annotations: &[Range<OriginId>],
) -> IndexMap<FaultKey, Vec<Finding>> {
    let mut faults: IndexMap<FaultKey, Vec<Finding>> = IndexMap::new();
    for clash in graph.clashes.replace(Vec::new()).unwrap_or_default() {
        let (node, context, mut entries) = (graph.find(clash.node), clash.context, clash.entries);
        if entries.iter().any(|entry| entry.is(kind::SINGLE)) {
            graph.nogood(context);
            continue;
        }
        entries.sort_by_key(|entry| Demand::of(entry.fact));
        let kind = FaultKind::of_clash(entries.map(|entry| entry.fact));
        let finding = Finding {
            node,
            context,
            entries,
        };
        let own = annotations
            .iter()
            .find(|own| entries.iter().all(|it| own.contains(&it.origin)));
        let key = (kind, own.map_or(OriginId::UNKNOWN, |own| own.start));
        faults.entry(key).or_default().push(finding);
    }
    for (node, entry) in violations(graph) {
        let (kind, context, entries) = (FaultKind::of_check(entry.fact), entry.context, [entry; 2]);
        let origin = if entry.is(kind::FILLED) {
            OriginId::UNKNOWN
        } else {
            entry.origin
        };
        let finding = Finding {
            node,
            context,
            entries,
        };
        faults.entry((kind, origin)).or_default().push(finding);
    }
    merge_repetitions(graph, &mut faults);
    faults
}

/// Every check that fails, in the context where it does. A wrong guess is no fault, but no reading.
fn violations(graph: &mut Graph) -> Vec<(NodeId, Entry)> {
    let (mut found, mut next) = (Vec::new(), 0);
    while let Some(node) = graph.own_node_with(kind::CHECKS, &mut next) {
        for mut check in graph.entries_of(node, kind::CHECKS) {
            check.context = checks::where_violated(graph, node, &check);
            if check.origin == OriginId::UNKNOWN && check.is(kind::MUST_BE_SET | kind::MUST_EQUAL) {
                graph.nogood(check.context);
            } else if !check.context.is_never() {
                found.push((node, check));
            }
        }
    }
    for (node, site) in walk::unfinished(graph) {
        let check = Entry::new(LfgFact::MustGoOn.into(), site.context, site.origin);
        found.push((graph.find(node), check));
    }
    found
}

/// A `=c` that clashes is also unmet, and a missing argument also lacks its PRED and its features,
/// and what has no PRED governs nothing.
fn merge_repetitions(graph: &mut Graph, faults: &mut IndexMap<FaultKey, Vec<Finding>>) {
    let all: Vec<(FaultKind, Finding)> = (faults.iter())
        .flat_map(|(key, findings)| findings.iter().map(|&finding| (key.0, finding)))
        .collect();
    for (&(kind, _), findings) in faults.iter_mut() {
        for finding in findings {
            for &(cause_kind, cause) in &all {
                let is_below = |owner: NodeId, value| {
                    graph.entries(owner).iter().any(|entry| {
                    matches!(entry.fact, Fact::Feature(_, to) if graph.merged_into(to) == value)
                })
                };
                let follows = match (cause_kind, kind) {
                    (FaultKind::Clash(..), FaultKind::Unmet(_)) => cause.node == finding.node,
                    (FaultKind::Incomplete, FaultKind::NoForm | FaultKind::Unmet(_)) => {
                        is_below(cause.node, finding.node)
                    }
                    (FaultKind::NoForm, FaultKind::Incoherent(_)) => {
                        is_below(finding.node, cause.node)
                    }
                    _ => false,
                };
                if follows {
                    finding.context = graph.contexts.minus(finding.context, cause.context);
                }
            }
        }
    }
}

/// The cost of each fault.
fn weigh(graph: &Graph, faults: &IndexMap<FaultKey, Vec<Finding>>) -> Vec<i32> {
    let costs = Costs::new(graph);
    let costs = faults.iter().map(|(key, findings)| {
        let each = findings.iter().map(|finding| costs.of(*key, finding));
        each.min().unwrap_or(0)
    });
    costs.collect()
}

/// The branches and costs of the best reading, if each fault is a mark that outranks the grammar's.
fn cheapest(
    graph: &mut Graph,
    faults: &IndexMap<FaultKey, Vec<Finding>>,
    costs: &[i32],
) -> (Branches, Option<Vec<i32>>) {
    let (mut items, mut forest) = (graph.nogood_items(graph.current()), Forest::default());
    let own = &graph.types()[graph.current()];
    let choices = own.choices.clone();
    for &(context, mark) in &own.marks {
        let factor = forest.factors.push(Weight::mark(mark.rank + 1, mark.cost));
        items.push((Role::Factor(factor), context));
    }
    for (findings, &cost) in faults.values().zip(costs) {
        let contexts = findings.iter().map(|finding| finding.context);
        let context = contexts.fold(Context::NEVER, |all, one| graph.contexts.or(all, one));
        items.push((
            Role::Factor(forest.factors.push(Weight::mark(0, cost))),
            context,
        ));
    }
    let mut branches = index_vec::index_vec![0; graph.contexts.choice_count()];
    let mut search = Search::new(&mut graph.contexts, &forest);
    let costs = search.count(&items, &choices).and_then(|gate| {
        let weight = search.circuit.weight(gate);
        let best = search.circuit.select(gate, Rank::new(weight, &0u8.into())?);
        (best.branches.into_iter()).for_each(|(choice, branch)| branches[choice] = branch);
        Some(weight.costs().to_vec())
    });
    (branches, costs)
}
