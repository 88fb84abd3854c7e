//! What the optimality marks of a forest show before anything is unified.

use rustc_hash::FxHashMap;
use zweig_lfg::{Constraint, Description, Plain};
use zweig_unify::{Budget, LimitHit, Mark, Scope};

use crate::packing::Schemata;

/// Alternatives between two looks at the clock.
const CHECK_INTERVAL: usize = 1 << 12;

/// The sum at each rank before CSTRUCTURE. `None` is what cannot be part of a reading.
type Costs = Option<Vec<i32>>;

/// The scopes of each alternative that have a `wanted` mark.
pub(crate) fn marked_scopes(
    schemata: &Schemata<'_>,
    wanted: impl Fn(&Mark) -> bool,
) -> Vec<(usize, Scope)> {
    let (mut known, mut found) = (FxHashMap::<u64, Vec<Scope>>::default(), Vec::new());
    for alternative in 0..schemata.forest.alternatives.len() {
        let Some(description) = schemata.of(alternative) else {
            continue;
        };
        let scopes = known.entry(description.id()).or_insert_with(|| {
            let all = description.statements().iter();
            let marked =
                all.filter(|it| matches!(&it.constraint, Constraint::Mark(mark) if wanted(mark)));
            marked.map(|statement| statement.scope).collect()
        });
        found.extend(scopes.iter().map(|&scope| (alternative, scope)));
    }
    found
}

/// Whether each alternative is a cheapest way to build its edge, by the marks before CSTRUCTURE,
/// when the first ranks are switched `off`. Costs add up, so the best trees are made of just those.
pub(crate) fn cheapest_alternatives(
    schemata: &Schemata<'_>,
    off: u32,
    budget: &Budget,
) -> Result<Vec<bool>, LimitHit> {
    let (forest, ranks) = (schemata.forest, schemata.grammar.marks.c_structure as usize);
    let bytes = forest.edges.len() * (size_of::<Costs>() + ranks * size_of::<i32>());
    let mut known = FxHashMap::<u64, Costs>::default();
    let mut of_edges: Vec<Costs> = Vec::with_capacity(forest.edges.len());
    let mut is_cheapest = vec![false; forest.alternatives.len()];
    for edge in &forest.edges {
        let mut all = Vec::with_capacity(edge.alternatives.len());
        for number in edge.alternatives.clone().map(|own| own as usize) {
            if number % CHECK_INTERVAL == 0 {
                budget.check(bytes)?;
            }
            let mut costs = match schemata.of(number) {
                Some(own) => (known.entry(own.id()))
                    .or_insert_with(|| least_costs(own, off, ranks))
                    .clone(),
                None => Some(vec![0; ranks]),
            };
            for part in forest.alternatives[number].parts() {
                add(&mut costs, &of_edges[part.0 as usize]);
            }
            all.push(costs);
        }
        let least = all.iter().flatten().min().cloned();
        for (number, costs) in edge.alternatives.clone().zip(all) {
            is_cheapest[number as usize] = costs.is_some() && costs == least;
        }
        of_edges.push(least);
    }
    Ok(is_cheapest)
}

/// The costs of the cheapest branches.
fn least_costs(description: &Description, off: u32, ranks: usize) -> Costs {
    let branches = description.branches();
    let mut of_scopes = vec![Some(vec![0; ranks]); branches.len() + 1];
    for statement in description.statements() {
        let costs = &mut of_scopes[statement.scope.0 as usize];
        match &statement.constraint {
            Constraint::Plain(Plain::Fail) => *costs = None,
            Constraint::Mark(mark) if mark.rank < off => *costs = None,
            Constraint::Mark(mark) => {
                if let Some(sum) = costs.as_mut().and_then(|it| it.get_mut(mark.rank as usize)) {
                    *sum += mark.cost;
                }
            }
            _ => {}
        }
    }
    // The branches of a disjunction stand together, after the scope that holds it.
    let mut least = None;
    for (index, branch) in branches.iter().enumerate().rev() {
        least = least.into_iter().chain(of_scopes[index + 1].take()).min();
        if branch.index == 0 {
            add(&mut of_scopes[branch.parent.0 as usize], &least.take());
        }
    }
    of_scopes.swap_remove(0)
}

fn add(sum: &mut Costs, more: &Costs) {
    match (&mut *sum, more) {
        (Some(sum), Some(more)) => sum.iter_mut().zip(more).for_each(|(sum, it)| *sum += it),
        _ => *sum = None,
    }
}
