//! The wording for sentences that have no tree.

use zweig_chart::{Parse, Survey};
use zweig_grammar::CategoryId;
use zweig_lexicon::{Lattice, Word};

use super::{Cause, Evidence};
use crate::grammar::Compiled;
use crate::quotation::quote;

/// So many categories are listed in one place, and so many constituents.
const MAX_LISTED: usize = 12;

pub(super) fn cause(survey: &Survey, parse: &Parse, root: CategoryId, grammar: &Compiled) -> Cause {
    let root = name(root, grammar);
    let cause = if parse.forest().roots.is_empty() {
        no_tree(survey, parse, root, grammar)
    } else {
        Cause {
            kind: "no-structure",
            message: format!(
                "there are trees of {root}, but each fails in several of its features"
            ),
            ..Cause::default()
        }
    };
    Cause {
        analysis: 1,
        ..cause
    }
}

pub(super) fn name(category: CategoryId, grammar: &Compiled) -> &'static str {
    grammar.rules.categories[category.0 as usize].name.as_str()
}

fn no_tree(survey: &Survey, parse: &Parse, root: &str, grammar: &Compiled) -> Cause {
    let (lattice, position) = (parse.lattice(), survey.furthest);
    let (words, at) = (&lattice.tokens, lattice.tokens_of(position..position).start);
    let list = |categories: &mut dyn Iterator<Item = CategoryId>| {
        let mut names: Vec<_> = categories.map(|category| name(category, grammar)).collect();
        names.sort_unstable();
        names.dedup();
        listed(names.into_iter().map(String::from).collect(), ", ")
    };
    let message = match words.get(at as usize) {
        _ if words.is_empty() => "the sentence is empty".into(),
        None => format!("the sentence ends before {root} is complete"),
        Some(word) if lattice.is_sublexical(position) => {
            format!("no rule takes the rest of the stems and tags of “{word}”")
        }
        Some(word) if at == 0 => format!("no {root} starts with “{word}”"),
        Some(word) => format!(
            "after {}, {root} cannot go on with “{word}”",
            quote(words, 0..at)
        ),
    };
    let lines = [
        ("expected", list(&mut survey.expected.iter().copied())),
        (
            "found",
            list(&mut lattice.words_from(position).map(|word| word.category)),
        ),
        ("stems and tags", morphemes(lattice, at, grammar)),
        (
            "largest constituents",
            constituents(survey, lattice, grammar),
        ),
    ];
    let lines = lines.into_iter().filter(|(_, text)| !text.is_empty());
    Cause {
        kind: "no-tree",
        message: format!("no tree: {message}"),
        tokens: Vec::from_iter(words.get(at as usize).map(|_| at..at + 1)),
        evidence: lines
            .map(|(title, text)| Evidence::new(format!("{title}: {text}")))
            .collect(),
        ..Cause::default()
    }
}

/// Those of this token, with their categories.
fn morphemes(lattice: &Lattice, token: u32, grammar: &Compiled) -> String {
    let is_own = |word: &&Word| {
        word.analysed.is_some() && lattice.tokens_of(word.start..word.end).start == token
    };
    let mut texts = Vec::new();
    for word in lattice.words.iter().filter(is_own) {
        let text = format!("{} “{}”", name(word.category, grammar), word.text);
        texts.extend((texts.len() <= 4 * MAX_LISTED && !texts.contains(&text)).then_some(text));
    }
    listed(texts, "  ")
}

fn constituents(survey: &Survey, lattice: &Lattice, grammar: &Compiled) -> String {
    let spans = survey
        .constituents
        .chunk_by(|left, right| left.1 == right.1);
    let texts = spans.map(|same_span| {
        let names = same_span.iter().take(3).map(|it| name(it.0, grammar));
        format!(
            "{} {}",
            Vec::from_iter(names).join("/"),
            quote(&lattice.tokens, lattice.tokens_of(same_span[0].1.clone()))
        )
    });
    listed(texts.collect(), "  ")
}

fn listed(mut items: Vec<String>, separator: &str) -> String {
    if items.len() > MAX_LISTED {
        let hidden = items.split_off(MAX_LISTED).len();
        items.push(format!("and {hidden} more"));
    }
    items.join(separator)
}
