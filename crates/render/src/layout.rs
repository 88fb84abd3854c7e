//! Places a tree's nodes for drawing from the top down, in the columns of a monospaced font.

use unicode_width::UnicodeWidthStr;
use zweig_chart::TreeNode;

/// Columns between neighbouring subtrees.
const GAP: usize = 2;

pub(crate) struct Layout {
    /// The column of each node's middle.
    pub centres: Vec<usize>,
    pub depths: Vec<usize>,
    pub width: usize,
}

impl Layout {
    /// Each subtree gets columns of its own, and a mother stands midway above her daughters.
    pub fn new(tree: &[TreeNode], labels: &[String]) -> Self {
        let mut widths = vec![0; tree.len()];
        // Both relative: a centre to its subtree's left side, and that side to the mother's.
        let mut centres = vec![0; tree.len()];
        let mut lefts = vec![0; tree.len()];
        for (index, node) in tree.iter().enumerate().rev() {
            let mut right = 0;
            for &child in &node.children {
                lefts[child] = right;
                right += widths[child] + GAP;
            }
            let ends = [node.children.first(), node.children.last()];
            let ends = ends.into_iter().flatten();
            let middle = ends.map(|&end| lefts[end] + centres[end]).sum::<usize>() / 2;
            let label = labels[index].width().max(1);
            let shift = ((label - 1) / 2).saturating_sub(middle);
            node.children.iter().for_each(|&c| lefts[c] += shift);
            centres[index] = middle + shift;
            widths[index] = (right.saturating_sub(GAP) + shift).max(centres[index] + label / 2 + 1);
        }
        let mut depths = vec![0; tree.len()];
        for (index, node) in tree.iter().enumerate() {
            centres[index] += lefts[index];
            for &child in &node.children {
                lefts[child] += lefts[index];
                depths[child] = depths[index] + 1;
            }
        }
        Self {
            centres,
            depths,
            width: widths.first().copied().unwrap_or(0),
        }
    }

    /// The number of levels.
    pub fn height(&self) -> usize {
        self.depths.iter().max().map_or(0, |depth| depth + 1)
    }
}

/// A step of a walk through a tree from left to right.
#[derive(Clone, Copy)]
pub(crate) enum Visit {
    Enter(usize),
    Leave(usize),
}

/// Walks the whole tree without recursion.
pub(crate) fn walk(tree: &[TreeNode]) -> impl Iterator<Item = Visit> {
    let mut open = Vec::from_iter(tree.first().map(|_| Visit::Enter(0)));
    std::iter::from_fn(move || {
        let visit = open.pop()?;
        if let Visit::Enter(index) = visit {
            open.push(Visit::Leave(index));
            open.extend(tree[index].children.iter().rev().map(|&c| Visit::Enter(c)));
        }
        Some(visit)
    })
}
