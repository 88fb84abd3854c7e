//! SVG pictures. Text is monospaced, so that its width is known without a font.

mod matrix;
mod picture;

use zweig_chart::Reading;
use zweig_unify::LimitHit;

pub(crate) use picture::Picture;
use picture::{COLUMN, LINE};

use crate::layout::Layout;
use crate::matrix::unfold_root;
use crate::page::Page;
use crate::{Features, Outcome};

/// The distance between two levels of a tree.
const LEVEL: usize = 2 * LINE + 4;
/// A sentence's markup is held so many times on its way into the file.
const COPIES: usize = 5;

/// An `<svg>` element with the tree beside the matrix, drawn in the current colour.
pub(crate) fn reading_svg(reading: &Reading, features: Features) -> String {
    reading_picture(reading, features).element()
}

pub(crate) fn outcome_picture(outcome: &Outcome, page: &Page) -> Result<Picture, LimitHit> {
    let mut picture = Picture::text(&outcome.sentence, r#" font-weight="bold""#);
    picture.place(&Picture::text(&outcome.status.to_string(), ""), 0, LINE);
    for (number, reading) in &outcome.readings {
        picture.add_below(&Picture::text(&outcome.caption(number, reading), ""));
        picture.add_below(&reading_picture(reading, outcome.features));
        page.check(COPIES * picture.bytes())?;
    }
    Ok(picture)
}

/// An `<svg>` element with the tree. Each node has `data-start` and `data-end` for its tokens.
pub fn tree_svg(reading: &Reading, features: Features) -> String {
    tree(reading, features).element()
}

/// An `<svg>` element with the root's matrix. Each part has the `data-value` of its tree nodes.
pub fn matrix_svg(reading: &Reading) -> String {
    matrices(reading).element()
}

fn matrices(reading: &Reading) -> Picture {
    let mut blocks = Picture::default();
    for block in unfold_root(reading) {
        blocks.add_below(&matrix::draw(&block));
    }
    blocks
}

fn reading_picture(reading: &Reading, features: Features) -> Picture {
    let mut picture = tree(reading, features);
    picture.place(&matrices(reading), picture.width + 4 * COLUMN, 0);
    picture
}

fn tree(reading: &Reading, features: Features) -> Picture {
    let labels = crate::inline::labels(reading, features);
    let layout = Layout::new(&reading.tree, &labels);
    let top = |index: usize| {
        (
            (layout.centres[index] + 1) * COLUMN,
            layout.depths[index] * LEVEL,
        )
    };
    let mut picture = Picture::default();
    for (index, node) in reading.tree.iter().enumerate() {
        let mut attributes = match node.value {
            _ if node.is_word => r#" font-style="italic""#.into(),
            Some(value) => format!(r#" data-value="{}""#, value.0),
            None => String::new(),
        };
        let (start, end) = (node.tokens.start, node.tokens.end);
        attributes += &format!(r#" data-start="{start}" data-end="{end}""#);
        let label = Picture::text(&labels[index], &attributes);
        let (x, y) = top(index);
        picture.place(&label, x.saturating_sub(label.width / 2), y);
        for &child in &node.children {
            let (child_x, child_y) = top(child);
            picture.stroke(&format!("M{x} {}L{child_x} {child_y}", y + LINE));
        }
    }
    picture
}
