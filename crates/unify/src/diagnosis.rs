//! Why one tree has no valid f-structure: the reading of it with the fewest and mildest faults.

mod cost;
mod fault;
mod paths;

use std::ops::Range;
use std::sync::Arc;

use indexmap::IndexMap;

pub use fault::{Demand, Fault, FaultKind, Source};

use crate::context::Context;
use crate::graph::{Entry, Fact, Graph, NodeId, OriginId, Penalty};
use crate::needs::Needs;
use crate::{Budget, Description, LimitHit, Rank, Scope, Signature};
use cost::Costs;
use paths::Paths;

/// The schemata of one word or daughter in a tree whose constituents are numbered from its root.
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

/// What makes findings the same fault: its kind, and where it was written. That is 0 for a
/// clash between two annotations.
type FaultKey = (FaultKind, u32);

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
        let mut needs = Needs::default();
        tree.iter()
            .for_each(|each| needs.include(&Needs::of(&each.schemata)));
        let mut graph = Graph::new(signature, &needs, *budget);
        let (constituents, annotations) = unify(&mut graph, tree)?;
        let faults = findings(&mut graph, &annotations);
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

/// Gives the f-structure of each constituent, and the origins of each annotation.
fn unify(
    graph: &mut Graph<'_>,
    tree: &[Annotation],
) -> Result<(Vec<NodeId>, Vec<Range<OriginId>>), LimitHit> {
    graph.explains = true;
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
        graph.speaker = each.daughter.unwrap_or(each.mother);
        let first = graph.origins.len() as OriginId + 1;
        let scopes = graph.describe(
            &each.schemata.only(|scope| {
                each.ruled_out
                    .binary_search_by_key(&scope.0, |it| it.0)
                    .is_err()
            }),
            &[nodes[each.mother], daughter].concat(),
            Context::ALWAYS,
        );
        for scope in &each.ruled_out {
            graph.nogood(scopes[scope.0 as usize]);
        }
        origins.push(first..graph.origins.len() as OriginId + 1);
        graph.propagate()?;
    }
    graph.close()?;
    while graph.wake_closed(|_| Context::NEVER) {
        graph.close()?;
    }
    graph.check_inequalities();
    Ok((nodes.into_iter().map(|nodes| nodes[0]).collect(), origins))
}

fn findings(
    graph: &mut Graph<'_>,
    annotations: &[Range<OriginId>],
) -> IndexMap<FaultKey, Vec<Finding>> {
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
        let own = annotations
            .iter()
            .find(|own| entries.iter().all(|it| own.contains(&it.origin)));
        let key = (kind, own.map_or(0, |own| own.start));
        faults.entry(key).or_default().push(finding);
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

/// A `=c` that clashes is also unmet, and a missing argument also lacks its PRED and its features,
/// and what has no PRED governs nothing.
fn merge_repetitions(graph: &mut Graph<'_>, faults: &mut IndexMap<FaultKey, Vec<Finding>>) {
    let all: Vec<(FaultKind, Finding)> = (faults.iter())
        .flat_map(|(key, findings)| findings.iter().map(|&finding| (key.0, finding)))
        .collect();
    for (&(kind, _), findings) in faults.iter_mut() {
        for finding in findings {
            for &(cause_kind, cause) in &all {
                let is_below = |owner: NodeId, value| {
                    graph.nodes[owner.index()].entries.iter().any(|entry| {
                    matches!(entry.fact, Fact::Feature(_, to) if graph.find(to) == value)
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

/// Makes each fault a mark that outranks the grammar's own. Gives their costs.
fn weigh(graph: &mut Graph<'_>, faults: &IndexMap<FaultKey, Vec<Finding>>) -> Vec<i32> {
    for (_, penalty) in &mut graph.penalties {
        if let Penalty::Mark { rank, .. } = penalty {
            *rank += 1;
        }
    }
    let costs = Costs::new(graph);
    let costs = faults.iter().map(|(key, findings)| {
        let each = findings.iter().map(|finding| costs.of(*key, finding));
        each.min().unwrap_or(0)
    });
    let costs: Vec<_> = costs.collect();
    for (findings, &cost) in faults.values().zip(&costs) {
        let contexts = findings.iter().map(|finding| finding.context);
        let context = contexts.fold(Context::NEVER, |all, one| graph.contexts.or(all, one));
        let mark = Penalty::Mark {
            name: None,
            rank: 0,
            cost,
        };
        graph.penalties.push((context, mark));
    }
    costs
}
