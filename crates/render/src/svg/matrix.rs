//! Attribute-value matrices in SVG.

use super::picture::{COLUMN, LINE, Picture};
use crate::matrix::{Cell, Content};

/// Between a bracket and what it encloses, above and below.
const PADDING: usize = 3;

pub(super) fn draw(cell: &Cell) -> Picture {
    let content = match &cell.content {
        Content::Elsewhere => Picture::default(),
        Content::Text(text) if cell.tag.is_none() => return Picture::text(text, ""),
        Content::Text(text) => Picture::text(text, ""),
        Content::Rows(rows) => fenced(&table(rows), square_bracket),
        Content::Set(members) => {
            let mut column = Picture::default();
            for member in members {
                column.place(&draw(member), 0, column.height);
            }
            fenced(&column, curly_bracket)
        }
    };
    let mut picture = cell.tag.map(boxed).unwrap_or_default();
    picture.place(&content, picture.width, 0);
    picture.grouped(&format!(r#" data-value="{}""#, cell.value.0))
}

fn boxed(tag: usize) -> Picture {
    let mut picture = Picture::default();
    picture.place(&Picture::text(&tag.to_string(), ""), 3, 0);
    picture.stroke(&format!("M0 2H{}V{}H0Z", picture.width + 3, LINE - 2));
    picture.width += COLUMN;
    picture
}

fn table(rows: &[(&str, Cell)]) -> Picture {
    let names: Vec<_> = rows.iter().map(|row| Picture::text(row.0, "")).collect();
    let indent = names.iter().map(|name| name.width).max().unwrap_or(0) + 2 * COLUMN;
    let mut table = Picture::default();
    for (name, row) in names.iter().zip(rows) {
        let y = table.height;
        table.place(name, 0, y);
        table.place(&draw(&row.1), if row.0.is_empty() { 0 } else { indent }, y);
    }
    table
}

/// `bracket` gives the path from the x of its tips, that of its back, and its height.
fn fenced(inner: &Picture, bracket: fn(usize, usize, usize) -> String) -> Picture {
    let mut picture = Picture::default();
    picture.place(inner, COLUMN + PADDING, PADDING);
    picture.width += COLUMN + PADDING;
    picture.height += PADDING;
    let (right, bottom) = (picture.width, picture.height - 2);
    picture.stroke(&bracket(7, 1, bottom));
    picture.stroke(&bracket(right - 7, right - 1, bottom));
    picture
}

fn square_bracket(tips: usize, back: usize, bottom: usize) -> String {
    format!("M{tips} 2H{back}V{bottom}H{tips}")
}

fn curly_bracket(tips: usize, back: usize, bottom: usize) -> String {
    let (stem, middle) = (tips.midpoint(back), bottom.midpoint(2));
    format!(
        "M{tips} 2Q{stem} 2 {stem} 6V{}Q{stem} {middle} {back} {middle}\
         Q{stem} {middle} {stem} {}V{}Q{stem} {bottom} {tips} {bottom}",
        middle - 4,
        middle + 4,
        bottom - 4
    )
}
