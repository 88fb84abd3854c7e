//! Tells XLE's items, which run up to a blank line, from lists with one item a line.

use super::lines::{Line, leading_count, trailing_count};

/// The lines of each item. `is_testfile` says that the file is named as XLE's are.
pub(super) fn group<'l, 't>(lines: &'l [Line<'t>], is_testfile: bool) -> Vec<&'l [Line<'t>]> {
    let blocks = Vec::from_iter(lines.chunk_by(|above, below| above.number + 1 == below.number));
    let is_counted = |block: &[Line]| block.last().is_some_and(has_count);
    let has_blocks = match (is_testfile, blocks.len() > 1) {
        (true, true) => true,
        (false, false) => false,
        _ => blocks.iter().all(|block| is_counted(block)),
    };
    let mut neighbours = blocks.iter().flat_map(|block| block.windows(2));
    let is_list = !has_blocks || neighbours.any(|pair| has_count(&pair[0]) || opens_item(&pair[1]));
    let items = blocks.into_iter().flat_map(|block| {
        let is_one = is_testfile && is_counted(block);
        block.chunk_by(move |above, _| {
            !is_list && (is_one || !above.text.ends_with(['.', '!', '?']))
        })
    });
    items.collect()
}

fn has_count(line: &Line) -> bool {
    trailing_count(line.text).is_some()
}

/// Whether it starts with a star, a count, or a category such as `NP:`.
fn opens_item(line: &Line) -> bool {
    let is_category = |name: &str| {
        !name.contains(' ') && !name.is_empty() && name.chars().take(2).all(char::is_uppercase)
    };
    line.text.starts_with('*')
        || leading_count(line.text).is_some()
        || (line.text.split_once(':')).is_some_and(|(name, _)| is_category(name))
}
