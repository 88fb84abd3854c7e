//! How a waiting constraint outlives its type: as a fact on its node, which leads to a record.
//!
//! A record is a node like any other. So it is merged across alternatives, stays virtual until a
//! mother adds to the node that it waits on, and has its check settled with the others.

use std::sync::LazyLock;

use zweig_unify::{Context, NodeId, Site, Symbol};

use super::waiting::{Waiting, WaitsFor};
use super::{Held, Walk, neighbours};
use crate::Quantifier;
use crate::fact::{Fact, LfgFact, kind};
use crate::theory::Graph;

index_vec::define_index_type! {
    /// What some records wait for.
    pub(crate) struct WaitId = u32;
}

/// The record of a constraint that was read back.
#[derive(Clone, Copy)]
pub(super) struct Record {
    node: NodeId,
    held: usize,
    /// Where it was read back.
    context: Context,
}

/// The feature of a record that leads to a held node.
fn held_feature(position: usize) -> Symbol {
    static USUAL: LazyLock<[Symbol; 8]> = LazyLock::new(|| std::array::from_fn(name));
    fn name(position: usize) -> Symbol {
        Symbol::hidden(&format!("held {position}"))
    }
    USUAL
        .get(position)
        .copied()
        .unwrap_or_else(|| name(position))
}

impl Record {
    pub fn held(self, graph: &mut Graph, context: Context) -> Held {
        let follow = |position| graph.follow(self.node, held_feature(position), context);
        (0..self.held).map(follow).collect()
    }
}

/// Reads back the constraints that wait on the nodes which were taken over.
pub(super) fn load(graph: &mut Graph) {
    while let Some(&(original, _)) = graph.types()[graph.current()]
        .copies
        .get(graph.theory.walks.copies_seen)
    {
        graph.theory.walks.copies_seen += 1;
        for index in 0..graph.entries(original).len() {
            let entry = graph.entries(original)[index];
            if let Fact::Extension(LfgFact::Waits(waits_for, record)) = entry.fact {
                let (context, origin) = (entry.context, entry.origin);
                load_one(
                    graph,
                    [original, record],
                    waits_for,
                    Site { context, origin },
                );
            }
        }
    }
}

/// The constraint has dealt with all that `original` has, so only what is added can wake it.
fn load_one(graph: &mut Graph, [original, record]: [NodeId; 2], waits_for: WaitId, mut site: Site) {
    let (record, (waits_for, held)) = (
        graph.find(record),
        graph.theory.walks.kinds[waits_for.index()].clone(),
    );
    let loaded = graph
        .theory
        .walks
        .loaded
        .entry(record)
        .or_insert(Context::NEVER);
    site.context = graph.contexts.minus(site.context, *loaded);
    *loaded = graph.contexts.or(*loaded, site.context);
    let dealt_with = match waits_for {
        // A sort is a value too, and the atom may be still to come.
        WaitsFor::Part(_) => Context::NEVER,
        _ => graph.where_left_with(original, waits_for.woken_by()),
    };
    site.context = graph.minus(site.context, dealt_with);
    if site.context.is_never() {
        return;
    }
    let went_on = graph.where_kind(record, kind::WENT_ON);
    site.context = graph.minus(site.context, went_on);
    let mut walk = Walk::new(graph, original, Held::new(), site);
    walk.anchor = graph.anchor_of(record);
    let visited = neighbours::of(graph, original, &waits_for);
    graph.theory.walks.waiting.push(Waiting {
        walk,
        waits_for,
        visited,
        record: Some(Record {
            node: record,
            held,
            context: site.context,
        }),
    });
}

/// Writes down all that still waits. Tells whether a walk waits for the shape of the root.
pub(crate) fn store(graph: &mut Graph) -> bool {
    let mut waits_for_shape = false;
    graph.theory.walks.loaded.clear();
    graph.theory.walks.copies_seen = 0;
    for mut waiting in std::mem::take(&mut graph.theory.walks.waiting) {
        if graph.is_dead() {
            break;
        }
        let tested = where_test_is_met(graph, &waiting);
        waiting.walk.context = graph.minus(waiting.walk.context, tested);
        let Site { context, origin } = waiting.walk.site();
        waits_for_shape |= matches!(waiting.waits_for, WaitsFor::Shape(..)) && !context.is_never();
        if let Some(record) = waiting.record {
            let went_on = graph.contexts.minus(record.context, context);
            graph.add(record.node, LfgFact::WentOn.into(), went_on, origin);
        } else if !context.is_never() {
            write_record(graph, &waiting);
        }
    }
    waits_for_shape
}

/// Where a walk that looks for any host has found one, and so need not look further.
fn where_test_is_met(graph: &mut Graph, waiting: &Waiting) -> Context {
    let (WaitsFor::Neighbours(place, _), Some(&record)) =
        (&waiting.waits_for, waiting.walk.held.last())
    else {
        return Context::NEVER;
    };
    match place.quantifier {
        Quantifier::Any => graph.where_kind(record, kind::WENT_ON),
        _ => Context::NEVER,
    }
}

fn write_record(graph: &mut Graph, waiting: &Waiting) {
    let (walk, Site { context, origin }) = (&waiting.walk, waiting.walk.site());
    let outer = std::mem::replace(&mut graph.anchor, walk.anchor);
    let record = graph.node();
    graph.anchor = outer;
    for (position, &held) in walk.held.iter().enumerate() {
        graph.add(
            record,
            Fact::Feature(held_feature(position), held),
            context,
            origin,
        );
    }
    if waiting.waits_for.must_go_on() {
        graph.add(record, LfgFact::MustGoOn.into(), context, origin);
    }
    let key = (waiting.waits_for.clone(), walk.held.len());
    let waits_for = WaitId::new(graph.theory.walks.kinds.insert_full(key).0);
    graph.add(
        walk.node,
        LfgFact::Waits(waits_for, record).into(),
        context,
        origin,
    );
}
