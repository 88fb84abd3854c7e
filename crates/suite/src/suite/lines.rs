//! Suites in plain text: starred lists, NLTK's lists and XLE's testfiles.

use std::sync::Arc;

use num_bigint::BigUint;

use super::{Expectation, Item, SuiteError, testfile};

/// A line that is neither blank nor a comment.
pub(super) struct Line<'a> {
    pub number: usize,
    pub text: &'a str,
    section: Arc<str>,
}

pub(super) fn items(name: &str, text: &str) -> Result<Vec<Item>, SuiteError> {
    let is_testfile = name.ends_with(".lfg") || name.ends_with(".lfg.new");
    let lines = lines(text, is_testfile);
    let read = |lines: &[Line]| {
        let text = Vec::from_iter(lines.iter().map(|line| line.text)).join(" ");
        let line = lines[0].number;
        let (sentence, expectation) =
            item(&text).map_err(|cause| SuiteError::new(name, Some(line), cause))?;
        Ok(Item {
            line,
            section: Arc::clone(&lines[0].section),
            sentence,
            expectation,
        })
    };
    let groups = testfile::group(&lines, is_testfile);
    groups.into_iter().map(read).collect()
}

fn lines(text: &str, is_testfile: bool) -> Vec<Line<'_>> {
    let has_headings = text.lines().any(is_heading);
    let mut lines = Vec::new();
    let mut section = Arc::from("");
    let mut block_has_title = false;
    for (number, text) in (1..).zip(text.lines().map(str::trim)) {
        if text.starts_with('#') {
            let opens_section = is_heading(text) || !(has_headings || block_has_title);
            if let Some(title) = title(text).filter(|_| opens_section) {
                section = title.into();
                block_has_title = true;
            }
            continue;
        }
        block_has_title = false;
        if !(text.is_empty() || (is_testfile && is_quoted(text))) {
            lines.push(Line {
                number,
                text,
                section: Arc::clone(&section),
            });
        }
    }
    lines
}

fn is_heading(line: &str) -> bool {
    line.trim_start().starts_with("## ") && title(line).is_some()
}

/// The words of a comment, unless it is a ruler or XLE's number for the next sentence.
fn title(comment: &str) -> Option<&str> {
    let title = comment.trim_matches(['#', '-', '=', ' ', '\t']);
    (!title.is_empty() && !title.starts_with("SENTENCE_ID")).then_some(title)
}

/// XLE's comments stand in double quotes.
fn is_quoted(line: &str) -> bool {
    let inner = line
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    inner.is_some_and(|inner| !inner.contains('"'))
}

fn item(line: &str) -> Result<(String, Expectation), &'static str> {
    let (rest, leading) = leading_count(line).map_or((line, None), |(r, count)| (r, Some(count)));
    let (rest, trailing) = trailing_count(rest).map_or((rest, None), |(r, count)| (r, Some(count)));
    let (sentence, is_starred) = without_star(rest);
    if sentence.is_empty() {
        return Err("the item has no sentence");
    }
    let expectation = match (leading, trailing) {
        (Some(_), Some(_)) => return Err("the item has two counts, one at each end"),
        (Some(count), None) | (None, Some(count)) => count,
        (None, None) if is_starred => Expectation::NoReading,
        (None, None) => Expectation::SomeReading,
    };
    if is_starred && expectation.is_grammatical() {
        return Err("the item is starred, but its count is not 0");
    }
    Ok((sentence, expectation))
}

/// The star may stand before or after a root prefix.
fn without_star(text: &str) -> (String, bool) {
    if let Some(sentence) = text.strip_prefix('*') {
        return (sentence.trim_start().into(), true);
    }
    let prefixed = text.split_once(':');
    let prefixed = prefixed.filter(|(root, _)| !root.contains(char::is_whitespace));
    match prefixed.and_then(|(root, rest)| Some((root, rest.trim_start().strip_prefix('*')?))) {
        Some((root, sentence)) => (format!("{root}: {}", sentence.trim_start()), true),
        None => (text.into(), false),
    }
}

/// `2: sentence`. A time of day such as `10:30` is part of the sentence.
pub(super) fn leading_count(line: &str) -> Option<(&str, Expectation)> {
    let (count, rest) = line.split_once(':')?;
    if rest.starts_with(|next: char| next.is_ascii_digit()) {
        return None;
    }
    Some((rest.trim_start(), counts(count.trim_end(), None)?))
}

/// `sentence (1+2 0.01 16)`, or `sentence (0! …)` where the author has fixed the count.
/// `*` and `~` may precede the count.
pub(super) fn trailing_count(line: &str) -> Option<(&str, Expectation)> {
    let (sentence, record) = line.strip_suffix(')')?.rsplit_once('(')?;
    let fields: Vec<_> = record.split_whitespace().collect();
    let (first, others) = fields.split_first()?;
    let is_number = |field: &&str| {
        field
            .chars()
            .all(|c| c.is_ascii_digit() || ".+".contains(c))
    };
    let count = first.strip_suffix('!');
    let count = count.or((others.len() == 2).then_some(*first))?;
    let digits = count.trim_start_matches(['*', '~']);
    let signs = &count[..count.len() - digits.len()];
    let mut expectation = counts(digits, Some(BigUint::ZERO))?;
    let has_reading = expectation.is_grammatical();
    if signs.contains('~') {
        expectation = Expectation::Skimmed { has_reading };
    } else if let Expectation::Exactly { is_starred, .. } = &mut expectation {
        *is_starred = has_reading && signs.contains('*');
    }
    (others.iter().all(is_number)).then_some((sentence.trim_end(), expectation))
}

/// Reads `N+M`, or `N` with `unstated` suboptimal readings.
fn counts(text: &str, unstated: Option<BigUint>) -> Option<Expectation> {
    let number = |digits: &str| {
        let is_plain = digits.bytes().all(|byte| byte.is_ascii_digit());
        digits.parse::<BigUint>().ok().filter(|_| is_plain)
    };
    let (optimal, suboptimal) = match text.split_once('+') {
        Some((optimal, suboptimal)) => (number(optimal)?, Some(number(suboptimal)?)),
        None => (number(text)?, unstated),
    };
    Some(Expectation::Exactly {
        optimal,
        suboptimal,
        is_starred: false,
    })
}
