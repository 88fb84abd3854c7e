//! Offline parsability: of a cyclic chart, the trees in which no edge dominates itself.
//!
//! An edge on a cycle is copied once for each set of the cycle's edges that can stand above it.
//! NLTK has an edge for each production, so in its grammars the alternatives take that part.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use zweig_grammar::{CategoryId, Grammar};
use zweig_unify::{Budget, LimitHit};

use crate::earley::Chart;
use crate::{Edge, EdgeId, Forest, Label};

/// An edge, and the sorted edges or alternatives of its component that it may not contain.
type Occurrence = (EdgeId, Vec<u32>);

/// An acyclic chart, in which an edge may have no tree, and the categories on the cycles.
/// `order` is the post-order of the edges under the roots.
pub(crate) fn unroll(
    chart: &Chart,
    order: &[EdgeId],
    grammar: &Grammar,
    budget: &Budget,
) -> Result<(Chart, Vec<CategoryId>), LimitHit> {
    let source = &chart.forest;
    let components = components(source, order);
    let mut occurrences: IndexSet<Occurrence, FxBuildHasher> =
        source.roots.iter().map(|&id| (id, Vec::new())).collect();
    let mut unrolled = Chart::default();
    unrolled.forest.roots = (0..occurrences.len() as u32).map(EdgeId).collect();
    let mut categories = Vec::new();
    let mut bytes = chart.bytes();
    while let Some((id, above)) = occurrences.get_index(unrolled.forest.edges.len()).cloned() {
        let edge = &source.edges[id.0 as usize];
        let first = unrolled.forest.alternatives.len() as u32;
        for index in edge.alternatives.clone() {
            let alternative = source.alternatives[index as usize].rename(|part| {
                let mut barred = Vec::new();
                if components[part.0 as usize] == components[id.0 as usize] {
                    categories.push(edge.label.category(grammar));
                    barred = match grammar.productions {
                        Some(_) => barred_alternatives(edge, index, &above)?,
                        None => barred_edges(source, id, &above, part)?,
                    };
                }
                bytes += size_of_val(&*barred) + 2 * size_of::<Occurrence>();
                Some(EdgeId(occurrences.insert_full((part, barred)).0 as u32))
            });
            if let Some(alternative) = alternative {
                unrolled.forest.alternatives.push(alternative);
                unrolled.productions.push(chart.productions[index as usize]);
            }
        }
        unrolled.forest.edges.push(Edge {
            alternatives: first..unrolled.forest.alternatives.len() as u32,
            ..*edge
        });
        if occurrences.len() > budget.limits.edges {
            return Err(LimitHit::Edges(budget.limits.edges));
        }
        budget.check(bytes + unrolled.bytes())?;
    }
    categories.sort_unstable();
    categories.dedup();
    Ok((unrolled, categories))
}

/// What `part` may not contain when it is a part of `edge`; `None` if it may not stand there.
fn barred_edges(forest: &Forest, edge: EdgeId, above: &[u32], part: EdgeId) -> Option<Vec<u32>> {
    if part == edge || above.contains(&part.0) {
        return None;
    }
    let is_complete = |id: &u32| matches!(forest.edges[*id as usize].label, Label::Complete(_));
    let mut barred = [above, &[edge.0]].concat();
    if is_complete(&part.0) {
        // A partial edge is no node of the tree: it may recur in another constituent.
        barred.retain(is_complete);
    }
    barred.sort_unstable();
    Some(barred)
}

/// What the parts of an alternative may not contain; `None` if it may not be used here.
fn barred_alternatives(edge: &Edge, alternative: u32, above: &[u32]) -> Option<Vec<u32>> {
    let mut barred = above.to_vec();
    if let Label::Complete(_) = edge.label {
        barred.insert(above.binary_search(&alternative).err()?, alternative);
    }
    Some(barred)
}

/// Names each edge's strongly connected component, by Kosaraju's method.
fn components(forest: &Forest, order: &[EdgeId]) -> Vec<Option<EdgeId>> {
    let span = |id: EdgeId| {
        let edge = &forest.edges[id.0 as usize];
        (edge.start, edge.end)
    };
    let mut users = vec![Vec::new(); forest.edges.len()];
    for &id in order {
        let parts = forest.alternatives_of(id).iter().flat_map(|a| a.parts());
        for part in parts.filter(|&part| span(part) == span(id)) {
            users[part.0 as usize].push(id);
        }
    }
    let mut components = vec![None; forest.edges.len()];
    let mut open = Vec::new();
    for &leader in order.iter().rev() {
        open.push(leader);
        while let Some(EdgeId(index)) = open.pop() {
            if components[index as usize].is_none() {
                components[index as usize] = Some(leader);
                open.append(&mut users[index as usize]);
            }
        }
    }
    components
}
