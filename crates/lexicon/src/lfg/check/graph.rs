//! Walks over a graph whose nodes are numbered, given as the successors of each.

/// Whether each node is among `starts` or can be reached from them.
pub(super) fn reachable(
    successors: &[Vec<usize>],
    starts: impl IntoIterator<Item = usize>,
) -> Vec<bool> {
    let mut is_reached = vec![false; successors.len()];
    let mut open: Vec<usize> = starts.into_iter().collect();
    while let Some(node) = open.pop() {
        if !std::mem::replace(&mut is_reached[node], true) {
            open.extend(&successors[node]);
        }
    }
    is_reached
}

/// Cycles that share no node, and at least one if the graph has any.
pub(super) fn cycles(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut left: Vec<_> = successors.iter().map(|all| all.iter()).collect();
    let mut depths = vec![None; successors.len()];
    let mut found = Vec::new();
    for start in 0..successors.len() {
        let mut path = vec![start];
        while let Some(&node) = path.last() {
            depths[node] = Some(path.len() - 1);
            match left[node].next().map(|&next| (next, depths[next])) {
                Some((next, None)) => path.push(next),
                Some((_, Some(depth))) => {
                    let cycle = path.split_off(depth);
                    for &member in &cycle {
                        (depths[member], left[member]) = (None, [].iter());
                    }
                    found.push(cycle);
                }
                None => {
                    depths[node] = None;
                    path.pop();
                }
            }
        }
    }
    found
}

/// A cycle as `A -> B -> A`.
pub(super) fn spelled<'a>(cycle: &[usize], name: impl Fn(usize) -> &'a str) -> String {
    let round: Vec<&str> = cycle
        .iter()
        .chain(&cycle[..1])
        .map(|&node| name(node))
        .collect();
    round.join(" -> ")
}
