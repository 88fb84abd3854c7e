//! Trees in box-drawing characters: from the top down where they fit, else as an outline.

use std::collections::VecDeque;

use unicode_width::UnicodeWidthStr;
use zweig_chart::TreeNode;

use super::padded;
use crate::layout::{Layout, Visit, walk};

/// Fixed, so that output does not depend on the terminal.
const MAX_WIDTH: usize = 100;
/// An outline goes this deep, and then continues at the margin.
const MAX_DEPTH: usize = 24;

pub(super) fn draw(tree: &[TreeNode], labels: &[String]) -> String {
    let layout = Layout::new(tree, labels);
    if layout.width <= MAX_WIDTH {
        top_down(tree, labels, &layout)
    } else {
        outline(tree, labels)
    }
}

fn top_down(tree: &[TreeNode], labels: &[String], layout: &Layout) -> String {
    // A line of labels and a line of branches for each level.
    let mut lines = vec![String::new(); 2 * layout.height()];
    for visit in walk(tree) {
        let Visit::Enter(index) = visit else { continue };
        let (row, centre) = (2 * layout.depths[index], layout.centres[index]);
        let start = centre - labels[index].width().saturating_sub(1) / 2;
        lines[row] = padded(&lines[row], start) + &labels[index];
        let children = tree[index].children.iter();
        let ends: Vec<_> = children.map(|&child| layout.centres[child]).collect();
        if let Some(&first) = ends.first() {
            lines[row + 1] = padded(&lines[row + 1], first) + &branches(centre, &ends);
        }
    }
    lines.pop();
    lines.join("\n") + "\n"
}

fn branches(mother: usize, daughters: &[usize]) -> String {
    let [first, .., last] = *daughters else {
        return "│".into();
    };
    let glyph = |column| match (column == mother, daughters.contains(&column)) {
        _ if column == first => '┌',
        _ if column == last => '┐',
        (true, true) => '┼',
        (true, false) => '┴',
        (false, true) => '┬',
        (false, false) => '─',
    };
    (first..=last).map(glyph).collect()
}

fn outline(tree: &[TreeNode], labels: &[String]) -> String {
    let mut outline = Outline {
        tree,
        labels,
        text: String::new(),
        cut: VecDeque::new(),
        cuts: 0,
    };
    outline.node(0, "", 0);
    while let Some((number, index)) = outline.cut.pop_front() {
        outline.text.push_str(&format!("\n({number}) "));
        outline.node(index, "", 0);
    }
    outline.text
}

struct Outline<'a> {
    tree: &'a [TreeNode],
    labels: &'a [String],
    text: String,
    /// The nodes that are still to be continued, with their numbers.
    cut: VecDeque<(usize, usize)>,
    cuts: usize,
}

impl Outline<'_> {
    fn node(&mut self, index: usize, indent: &str, depth: usize) {
        self.text.push_str(&self.labels[index]);
        match self.tree[index].children.as_slice() {
            [] => self.text.push('\n'),
            &[word] if self.tree[word].is_word => {
                self.text.push_str(&format!(" ─ {}\n", self.labels[word]));
            }
            _ if depth == MAX_DEPTH => {
                self.cuts += 1;
                self.cut.push_back((self.cuts, index));
                self.text.push_str(&format!(" … ({})\n", self.cuts));
            }
            children => {
                self.text.push('\n');
                for (position, &child) in children.iter().enumerate() {
                    let is_last = position + 1 == children.len();
                    let (branch, below) = if is_last {
                        ("└─ ", "   ")
                    } else {
                        ("├─ ", "│  ")
                    };
                    self.text.push_str(&format!("{indent}{branch}"));
                    self.node(child, &format!("{indent}{below}"), depth + 1);
                }
            }
        }
    }
}
