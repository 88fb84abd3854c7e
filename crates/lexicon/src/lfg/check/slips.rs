//! Features and values that look mistyped: a rare name beside a commoner one, or one that is
//! required but never given.

use zweig_syntax::Diagnostic;
use zweig_unify::{Sorts, Symbol};

use super::census::{Census, Tallies, Tally};
use crate::spelling::with_suggestion;

/// Bounds the names that are compared with each other.
const MOST_NAMES: usize = 2_000;

/// A feature with more values than this takes words, among which near misses are normal.
const MOST_VALUES: usize = 30;

/// `declared` holds the attributes of the CONFIG and of FEATURES, and the sorts. Unless the census `is_complete`,
/// a broken item may give what seems to be missing.
pub(super) fn mistakes(
    census: &Census,
    sorts: &Sorts,
    declared: &[Vec<String>; 2],
    is_complete: bool,
) -> Vec<Diagnostic> {
    let [attributes, sort_names] = declared;
    let mut found = Vec::new();
    for (name, tally) in census.features.iter().take(MOST_NAMES) {
        let subject = format!("the feature `{name}`");
        let is_missing = is_complete
            && tally.is_required
            && !tally.is_defined
            && !census.defined_values.contains(name);
        found.extend(
            misspelt(&subject, *name, &census.features, attributes, |other| {
                may_share_values(census, *name, other)
            })
            .or_else(|| {
                (is_missing && !is_built_in(*name))
                    .then(|| never_given(&subject, *name, tally, &census.features))?
            }),
        );
    }
    for (feature, values) in census
        .values
        .iter()
        .filter(|(feature, _)| !feature.is_hidden())
    {
        let takes_words = values.len() > MOST_VALUES
            || feature.as_str().ends_with("FORM") && !feature.as_str().ends_with("VFORM")
            || is_built_in(*feature);
        for (name, tally) in values.iter().take(MOST_NAMES) {
            let subject = format!("the value `{name}` of {feature}");
            let is_given = || {
                census.joins_values || census.defined_values.contains(name) || !sorts.is_atom(*name)
            };
            let misspelt = (!takes_words)
                .then(|| {
                    misspelt(&subject, *name, values, sort_names, |other| {
                        may_be_confused(*name, other, values)
                    })
                })
                .flatten();
            found.extend(misspelt.or_else(|| {
                (is_complete && tally.is_required && !is_given())
                    .then(|| never_given(&subject, *name, tally, values))?
            }));
        }
    }
    found
}

/// Features without a value in common, such as PERF and PERS, are both meant.
fn may_share_values(census: &Census, one: Symbol, other: Symbol) -> bool {
    match [one, other].map(|feature| census.values.get(&feature)) {
        [Some(one), Some(other)] => one.keys().any(|value| other.contains_key(value)),
        _ => true,
    }
}

/// Short values often differ in one letter on purpose, as `rel` and `refl` do. That looks like a
/// slip only if a letter is doubled, or the other value is among few.
fn may_be_confused(one: Symbol, other: Symbol, values: &Tallies) -> bool {
    const FEW: usize = 5;
    let undoubled = |value: Symbol| {
        let mut letters: Vec<_> = value.as_str().chars().collect();
        letters.dedup();
        letters
    };
    let is_long = one.as_str().chars().count() > 4;
    is_long || values.len() <= FEW || undoubled(one) == undoubled(other)
}

/// The features of a semantic form.
fn is_built_in(name: Symbol) -> bool {
    matches!(
        name.as_str()
            .trim_end_matches(|character: char| character.is_ascii_digit()),
        "FN" | "ARG" | "NOTARG"
    )
}

fn never_given(subject: &str, name: Symbol, tally: &Tally, all: &Tallies) -> Option<Diagnostic> {
    let warning = Diagnostic::warning(format!("{subject} is required, but nothing ever gives it"));
    let given = all
        .iter()
        .filter(|(_, other)| other.is_defined)
        .take(MOST_NAMES);
    Some(with_suggestion(
        warning.at(*tally.places.first()?),
        name.as_str(),
        given.map(|(other, _)| other.as_str()),
    ))
}

fn misspelt(
    subject: &str,
    name: Symbol,
    all: &Tallies,
    declared: &[String],
    is_plausible: impl Fn(Symbol) -> bool,
) -> Option<Diagnostic> {
    let (index, _, tally) = all.get_full(&name)?;
    let (name, places) = (name.as_str(), tally.places.len());
    if !(1..=2).contains(&places) || declared.iter().any(|known| known == name) {
        return None;
    }
    let is_likelier = |&(position, (other, rival)): &(usize, (&Symbol, &Tally))| {
        let rival_places = rival.places.len();
        match slip(name, other.as_str()) {
            Some(Slip::Plain) => (rival_places, rival.uses, index) > (places, tally.uses, position),
            Some(Slip::Possible) if !is_plausible(*other) => false,
            Some(Slip::Possible) => {
                rival_places > places * places && rival.uses >= tally.uses
                    || places == 1 && rival.uses > 4 * tally.uses
            }
            None => false,
        }
    };
    let commoner = all
        .iter()
        .take(MOST_NAMES)
        .enumerate()
        .filter(is_likelier)
        .max_by_key(|(_, (_, rival))| rival.uses);
    let listed = || {
        declared
            .iter()
            .map(String::as_str)
            .find(|known| places == 1 && slip(name, known) == Some(Slip::Plain))
    };
    let likely = commoner
        .map(|(_, (other, _))| other.as_str())
        .or_else(listed)?;
    let times = if places == 1 { "once" } else { "twice" };
    let warning = Diagnostic::warning(format!(
        "{subject} is written only {times}; did you mean `{likely}`?"
    ));
    Some(tally.places.iter().copied().fold(warning, Diagnostic::at))
}

#[derive(PartialEq)]
enum Slip {
    /// Hardly anyone would choose both names on purpose.
    Plain,
    /// One letter is wrong, missing or too many.
    Possible,
}

fn slip(name: &str, other: &str) -> Option<Slip> {
    const LONGEST: usize = 64;
    if name == other || name.len() > LONGEST || name.len().abs_diff(other.len()) > 4 {
        return None;
    }
    let folded = |text: &str| {
        text.trim_start_matches('_')
            .to_lowercase()
            .replace('_', "-")
    };
    let (one, two) = (folded(name), folded(other));
    let unnumbered = |text: &str| text.replace(|character: char| character.is_ascii_digit(), "");
    if name.starts_with('_') != other.starts_with('_') || !name.contains(char::is_alphabetic) {
        return None;
    } else if one == two {
        return Some(Slip::Plain);
    } else if unnumbered(&one) == unnumbered(&two) || strsim::osa_distance(&one, &two) > 1 {
        return None;
    }
    let is_swap = strsim::levenshtein(&one, &two) == 2;
    // A first letter often tells names apart, as in VFORM and PFORM, or COMP and XCOMP.
    let starts_alike = one.chars().next() == two.chars().next();
    match one.chars().count().max(two.chars().count()) {
        _ if is_swap => Some(Slip::Plain),
        3.. if starts_alike => Some(Slip::Possible),
        _ => None,
    }
}
