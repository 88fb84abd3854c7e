//! Text for a terminal.

mod choices;
mod matrix;
mod packed;
mod tree;

use zweig_chart::Reading;
use zweig_unify::{LimitHit, Structure, ValueId};

use crate::matrix::{unfold, unfold_root};
use crate::page::Page;
use crate::{Features, Outcome, Status, escape_terminal};

/// The attribute-value matrix of the structure below `root`. It ends with a line break.
pub fn structure_text(structure: &Structure, root: ValueId) -> String {
    matrix::draw(&unfold(structure, root))
}

/// The tree, and below it the root's matrix. It ends with a line break.
pub fn reading_text(reading: &Reading, features: Features) -> String {
    let tree = tree::draw(&reading.tree, &crate::inline::labels(reading, features));
    match unfold_root(reading).as_slice() {
        [] => tree,
        blocks => format!("{tree}\n{}", matrix::draw(blocks)),
    }
}

pub(crate) fn outcome_text(
    outcome: &Outcome,
    styled: bool,
    page: &mut Page,
) -> Result<(), LimitHit> {
    let (bold, plain) = if styled {
        ("\x1b[1m", "\x1b[0m")
    } else {
        ("", "")
    };
    let status = match outcome.status {
        Status::Counted { .. } => outcome.status.to_string(),
        Status::UnknownWords(_) => "no reading".into(),
        Status::Limit(_) => "stopped at a limit".into(),
        Status::Error(_) => "stopped at an error".into(),
    };
    let sentence = escape_terminal(&outcome.sentence);
    page.push(&format!("{bold}{sentence}{plain}\n{status}\n"))?;
    for (number, reading) in &outcome.readings {
        let caption = escape_terminal(&outcome.caption(number, reading));
        page.push(&format!("\n{bold}{caption}{plain}\n\n"))?;
        page.push(&reading_text(reading, outcome.features))?;
    }
    (outcome.packed.as_ref()).map_or(Ok(()), |analysis| packed::write(analysis, page))
}

/// `text`, filled up with spaces to `width` columns.
fn padded(text: &str, width: usize) -> String {
    let missing = width.saturating_sub(unicode_width::UnicodeWidthStr::width(text));
    text.to_owned() + &" ".repeat(missing)
}
