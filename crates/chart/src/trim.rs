//! From the chart to the forest: only what lies under a root, parts first.

use zweig_grammar::{CategoryId, Grammar};
use zweig_unify::{Budget, LimitHit};

use crate::earley::Chart;
use crate::{Edge, EdgeId, Forest, cycles};

/// The acyclic forest of a chart, and the categories on the cycles that were cut.
pub(crate) fn trim(
    chart: &Chart,
    grammar: &Grammar,
    budget: &Budget,
) -> Result<(Chart, Vec<CategoryId>), LimitHit> {
    let (order, is_cyclic) = parts_first(&chart.forest);
    if !is_cyclic {
        return Ok((select(chart, &order, |_| true), Vec::new()));
    }
    let (unrolled, categories) = cycles::unroll(chart, &order, grammar, budget)?;
    Ok((restrict(&unrolled, |_| true), categories))
}

/// The trees of an acyclic chart that have only alternatives which are kept.
pub(crate) fn restrict(chart: &Chart, is_kept: impl Fn(usize) -> bool) -> Chart {
    // The first pass drops the dead ends, the second what only they led to.
    let alive = select(chart, &parts_first(&chart.forest).0, is_kept);
    select(&alive, &parts_first(&alive.forest).0, |_| true)
}

/// The edges under the roots in post-order, and whether there is a cycle among them.
fn parts_first(forest: &Forest) -> (Vec<EdgeId>, bool) {
    #[derive(Clone, Copy, PartialEq)]
    enum Visit {
        Never,
        Open,
        Done,
    }
    let parts_of = |edge| forest.alternatives_of(edge).iter().flat_map(|a| a.parts());
    let mut visits = vec![Visit::Never; forest.edges.len()];
    let (mut order, mut is_cyclic) = (Vec::new(), false);
    let mut path = Vec::new();
    for &root in &forest.roots {
        if visits[root.0 as usize] == Visit::Never {
            visits[root.0 as usize] = Visit::Open;
            path.push((root, parts_of(root)));
        }
        while let Some((edge, parts)) = path.last_mut() {
            match parts.find(|part| visits[part.0 as usize] != Visit::Done) {
                Some(part) if visits[part.0 as usize] == Visit::Open => is_cyclic = true,
                Some(part) => {
                    visits[part.0 as usize] = Visit::Open;
                    path.push((part, parts_of(part)));
                }
                None => {
                    visits[edge.0 as usize] = Visit::Done;
                    order.push(*edge);
                    path.pop();
                }
            }
        }
    }
    (order, is_cyclic)
}

/// Copies the edges in `order`, without those that have no tree.
fn select(chart: &Chart, order: &[EdgeId], is_kept: impl Fn(usize) -> bool) -> Chart {
    let mut renamed = vec![None; chart.forest.edges.len()];
    let mut forest = Forest::default();
    let mut productions = Vec::new();
    for id in order {
        let edge = &chart.forest.edges[id.0 as usize];
        let first = forest.alternatives.len() as u32;
        for index in edge.alternatives.clone().filter(|&it| is_kept(it as usize)) {
            let alternative = chart.forest.alternatives[index as usize];
            if let Some(alternative) = alternative.rename(|part| renamed[part.0 as usize]) {
                forest.alternatives.push(alternative);
                productions.push(chart.productions[index as usize]);
            }
        }
        let alternatives = first..forest.alternatives.len() as u32;
        if !alternatives.is_empty() {
            renamed[id.0 as usize] = Some(EdgeId(forest.edges.len() as u32));
            forest.edges.push(Edge {
                alternatives,
                ..*edge
            });
        }
    }
    let roots = chart.forest.roots.iter();
    forest.roots = roots.filter_map(|root| renamed[root.0 as usize]).collect();
    Chart {
        forest,
        productions,
    }
}
