//! Attribute-value matrices in box-drawing characters.

use unicode_width::UnicodeWidthStr;

use super::padded;
use crate::escape_terminal;
use crate::matrix::{Cell, Content};

/// A longer line does not push the closing brackets of the other lines out to the right.
const MAX_PADDED_WIDTH: usize = 160;

/// The left and right sides of a fence: for a single line, then top, middle and bottom.
type Fence = [(char, char); 4];

const SQUARE: Fence = [('[', ']'), ('┌', '┐'), ('│', '│'), ('└', '┘')];
pub(super) const CURLY: Fence = [('{', '}'), ('⎧', '⎫'), ('⎪', '⎪'), ('⎩', '⎭')];

pub(super) fn draw(blocks: &[Cell]) -> String {
    let blocks = blocks.iter().map(|block| lines(block).join("\n") + "\n");
    blocks.collect::<Vec<_>>().join("\n")
}

fn lines(cell: &Cell) -> Vec<String> {
    let content = match &cell.content {
        Content::Elsewhere => return Vec::from_iter(cell.tag.map(|tag| format!("[{tag}]"))),
        Content::Text(text) => vec![escape_terminal(text)],
        Content::Set(members) => fenced(members.iter().flat_map(lines).collect(), CURLY),
        Content::Rows(all) => rows(all.iter().map(|row| (row.0, lines(&row.1))).collect()),
    };
    match cell.tag {
        Some(tag) => hanging(&format!("[{tag}] "), content),
        None => content,
    }
}

/// A matrix of names, each with the lines of its value. An empty name takes no room.
pub(super) fn rows(rows: Vec<(&str, Vec<String>)>) -> Vec<String> {
    let names: Vec<_> = rows.iter().map(|row| escape_terminal(row.0)).collect();
    let width = names.iter().map(|name| name.width()).max().unwrap_or(0);
    let rows = names.iter().zip(rows).flat_map(|(name, row)| {
        let width = if name.is_empty() { 0 } else { width + 2 };
        hanging(&padded(name, width), row.1)
    });
    fenced(rows.collect(), SQUARE)
}

/// Puts `head` before the first line, and indents the others as far.
pub(super) fn hanging(head: &str, mut lines: Vec<String>) -> Vec<String> {
    let indent = " ".repeat(head.width());
    for (index, line) in lines.iter_mut().enumerate() {
        line.insert_str(0, if index == 0 { head } else { &indent });
    }
    lines
}

pub(super) fn fenced(lines: Vec<String>, fence: Fence) -> Vec<String> {
    let widths = lines.iter().map(|line| line.width());
    let width = widths.max().unwrap_or(0).min(MAX_PADDED_WIDTH);
    let fenced = lines.iter().enumerate().map(|(index, line)| {
        let (left, right) = match (index == 0, index + 1 == lines.len()) {
            (true, true) => fence[0],
            (true, false) => fence[1],
            (false, false) => fence[2],
            (false, true) => fence[3],
        };
        format!("{left} {} {right}", padded(line, width))
    });
    fenced.collect()
}
