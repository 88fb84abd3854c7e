//! Tells NLTK's notations from XLE's, and from each other, by a file's content.

use super::strings::quoted_length;

/// Which of NLTK's grammar readers a file is meant for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `.cfg`: a category is a name, which may hold `/`, `^`, `<` and `>`.
    Cfg,
    /// `.fcfg`: a category has features.
    Fcfg,
    /// `.pcfg`: as `.cfg`, and each production has a probability.
    Pcfg,
}

impl Notation {
    /// The notation of `text`, or `None` if it is none of NLTK's. `named` is the one that the
    /// file's name suggests, which holds unless the rules have features or probabilities.
    pub fn of(text: &str, named: Option<Self>) -> Option<Self> {
        let lines = || (text.lines().map(str::trim)).filter(|line| !line.starts_with('#'));
        // A comment in XLE's notation may hold anything, so one rule does not settle it.
        let is_nltk = || lines().any(is_rule) && !lines().any(is_config_header);
        let plain = named.or_else(|| is_nltk().then_some(Self::Cfg))?;
        Some(shown_by(text).unwrap_or(plain))
    }
}

/// Whether a line begins as a rule or `%start` line does, however it goes on.
fn is_rule(line: &str) -> bool {
    if let Some(directive) = line.strip_prefix('%') {
        return directive.split_whitespace().next() == Some("start");
    }
    line.split_once("->").is_some_and(|(left, _)| {
        let name = left.split('[').next().unwrap_or(left).trim_end();
        let is_xle_arrow = left.ends_with('-') && !left.starts_with('-');
        !is_xle_arrow && !name.contains(|c: char| c.is_whitespace() || "\"(".contains(c))
    })
}

/// `DEMO ENGLISH CONFIG (1.0)`.
fn is_config_header(line: &str) -> bool {
    (line.split("CONFIG").skip(1)).any(|after| after.trim_start().starts_with('('))
}

/// The notation that the first feature, variable or probability belongs to.
fn shown_by(text: &str) -> Option<Notation> {
    // This is far quicker than the scan, and settles most plain grammars.
    if !text.contains('[') && !text.contains('?') {
        return None;
    }
    let mut at = 0;
    loop {
        let is_sign = |byte| matches!(byte, b'\'' | b'"' | b'#' | b'?' | b'[');
        at += text[at..].bytes().position(is_sign)?;
        let (before, rest) = text.split_at(at);
        at += match &rest[..1] {
            "#" => rest.find('\n')?,
            "?" if before.ends_with('/') => return Some(Notation::Fcfg),
            "[" if number_in_brackets(rest).is_some() => return Some(Notation::Pcfg),
            "[" if before.ends_with(|c: char| !c.is_whitespace()) => return Some(Notation::Fcfg),
            "?" | "[" => 1,
            _ => quoted_length(rest, false).unwrap_or(1),
        };
    }
}

/// The brackets at the start of `text`, if they hold what is meant as a number, well spelt or not.
pub(super) fn number_in_brackets(text: &str) -> Option<&str> {
    let is_inside = |c: char| c.is_ascii_digit() || ".,eE+-%/ \t".contains(c);
    let after = text.strip_prefix('[')?.trim_start_matches(is_inside);
    let brackets = &text[..text.len() - after.strip_prefix(']')?.len()];
    let first = brackets.trim_start_matches(['[', ' ', '\t', '+', '-']);
    (first.starts_with(|c: char| c.is_ascii_digit() || c == '.')).then_some(brackets)
}
