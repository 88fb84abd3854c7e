//! Why one tree has no valid f-structure: the reading of it with the fewest and mildest faults.

mod fault;
mod paths;

use std::sync::Arc;

use indexmap::IndexMap;

pub use fault::{Demand, Fault, FaultKind, Source};

use crate::context::Context;
use crate::graph::{Entry, Fact, Graph, NodeId, Penalty};
use crate::needs::Needs;
use crate::{Budget, Description, LimitHit, Rank, Signature, Symbol};
use paths::Paths;

/// The schemata of one word or daughter in a tree whose constituents are numbered from its root.
#[derive(Clone, Debug)]
pub struct Annotation {
    /// The schemata.
    pub schemata: Arc<Description>,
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

/// What makes findings the same fault: its kind, and where it was written if it is a check.
type FaultKey = (FaultKind, u32);

impl Diagnosis {
    /// Unifies a whole tree, and finds the choice of branches that goes wrong the least.
    pub fn of_tree(
        tree: &[Annotation],
        signature: &Signature,
        budget: &Budget,
    ) -> Result<Option<Self>, LimitHit> {
        let mut needs = Needs::default();
        tree.iter()
            .for_each(|each| needs.include(&Needs::of(&each.schemata)));
        let mut graph = Graph::new(signature, &needs, *budget);
        let constituents = unify(&mut graph, tree)?;
        let faults = findings(&mut graph);
        let weighed = weigh(&mut graph, &faults);
        let (mut search, items) = graph.search();
        let mut branches = vec![0; search.all_choices().len()];
        let costs = search
            .count(&items, &search.all_choices())
            .and_then(|gate| {
                let weight = search.circuit.weight(gate);
                search
                    .circuit
                    .select(gate, Rank::new(weight, &0u8.into())?, &mut branches);
                Some(weight.costs().to_vec())
            });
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

/// Gives the f-structure of each constituent.
fn unify(graph: &mut Graph<'_>, tree: &[Annotation]) -> Result<Vec<NodeId>, LimitHit> {
    graph.explains = true;
    let last = tree
        .iter()
        .map(|each| each.mother.max(each.daughter.unwrap_or(0)))
        .max();
    let nodes: Vec<_> = (0..=last.unwrap_or(0))
        .map(|_| [graph.node(), graph.node()])
        .collect();
    for each in tree {
        let daughter = each
            .daughter
            .map_or_else(|| [graph.node(), graph.node()], |at| nodes[at]);
        graph.speaker = each.daughter.unwrap_or(each.mother);
        graph.describe(
            &each.schemata,
            &[nodes[each.mother], daughter].concat(),
            Context::ALWAYS,
        );
        graph.propagate()?;
    }
    graph.close()?;
    while graph.wake_closed(|_| Context::NEVER) {
        graph.close()?;
    }
    graph.check_inequalities();
    Ok(nodes.into_iter().map(|nodes| nodes[0]).collect())
}

fn findings(graph: &mut Graph<'_>) -> IndexMap<FaultKey, Vec<Finding>> {
    let mut faults: IndexMap<FaultKey, Vec<Finding>> = IndexMap::new();
    for clash in std::mem::take(&mut graph.clashes) {
        let (node, context, mut entries) = (graph.find(clash.node), clash.context, clash.entries);
        entries.sort_by_key(|entry| Demand::of(entry.fact));
        let kind = FaultKind::of_clash(entries.map(|entry| entry.fact));
        let finding = Finding {
            node,
            context,
            entries,
        };
        faults.entry((kind, 0)).or_default().push(finding);
    }
    for violation in graph.violations() {
        let (node, entry) = (violation.node, violation.entry);
        let kind = FaultKind::of_check(entry.fact);
        let (context, entries) = (entry.context, [entry; 2]);
        let finding = Finding {
            node,
            context,
            entries,
        };
        faults
            .entry((kind, entry.origin))
            .or_default()
            .push(finding);
    }
    merge_repetitions(graph, &mut faults);
    faults
}

/// A `=c` that clashes is also unmet, and a missing argument also lacks its PRED and its features.
fn merge_repetitions(graph: &mut Graph<'_>, faults: &mut IndexMap<FaultKey, Vec<Finding>>) {
    let all: Vec<(FaultKind, Finding)> = (faults.iter())
        .flat_map(|(key, findings)| findings.iter().map(|&finding| (key.0, finding)))
        .collect();
    for (&(kind, _), findings) in faults.iter_mut() {
        for finding in findings {
            for &(cause_kind, cause) in &all {
                let is_below = graph.nodes[cause.node.index()].entries.iter().any(|entry| {
                    matches!(entry.fact, Fact::Feature(_, to) if graph.find(to) == finding.node)
                });
                let follows = match (cause_kind, kind) {
                    (FaultKind::Clash(..), FaultKind::Unmet(_)) => cause.node == finding.node,
                    (FaultKind::Incomplete, FaultKind::NoForm | FaultKind::Unmet(_)) => is_below,
                    _ => false,
                };
                if follows {
                    finding.context = graph.contexts.minus(finding.context, cause.context);
                }
            }
        }
    }
}

/// Makes each fault a mark that outranks the grammar's own. Gives their costs.
fn weigh(graph: &mut Graph<'_>, faults: &IndexMap<FaultKey, Vec<Finding>>) -> Vec<i32> {
    for (_, penalty) in &mut graph.penalties {
        if let Penalty::Mark { rank, .. } = penalty {
            *rank += 1;
        }
    }
    let features = features_above(graph);
    let costs = faults.iter().map(|(key, findings)| {
        let cost = key.0.cost(
            findings
                .iter()
                .find_map(|finding| features[finding.node.index()]),
        );
        let contexts = findings.iter().map(|finding| finding.context);
        let context = contexts.fold(Context::NEVER, |all, one| graph.contexts.or(all, one));
        graph.penalties.push((
            context,
            Penalty::Mark {
                name: None,
                rank: 0,
                cost,
            },
        ));
        cost
    });
    costs.collect()
}

fn features_above(graph: &Graph<'_>) -> Vec<Option<Symbol>> {
    let mut features = vec![None; graph.nodes.len()];
    for entry in graph.nodes.iter().flat_map(|node| &node.entries) {
        if let Fact::Feature(name, value) = entry.fact {
            features[graph.find(value).index()].get_or_insert(name);
        }
    }
    features
}
