//! Finds the name that a writer probably meant.

/// Up to three of `candidates` that are a slip of the fingers away from `word`, the nearest first.
///
/// ```
/// let known = ["Kinder", "Rinder", "spielen"];
/// assert_eq!(zweig_lexicon::near_spellings("kindre", known), ["Kinder", "Rinder"]);
/// ```
pub fn near_spellings<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Vec<&'a str> {
    const LONGEST: usize = 100;
    let length = word.chars().count();
    let tolerance = match length {
        0..=1 | LONGEST.. => 0,
        2..=5 => 1,
        _ => 2,
    };
    let lower = word.to_lowercase();
    let mut near: Vec<_> = candidates
        .into_iter()
        .filter(|&candidate| candidate != word && length < LONGEST)
        .filter(|candidate| candidate.chars().count().abs_diff(length) <= tolerance)
        .map(|candidate| {
            (
                strsim::osa_distance(&lower, &candidate.to_lowercase()),
                candidate,
            )
        })
        .filter(|&(distance, _)| distance <= tolerance)
        .map(|(distance, candidate)| (distance, strsim::osa_distance(word, candidate), candidate))
        .collect();
    near.sort_unstable();
    near.dedup();
    near.into_iter()
        .take(3)
        .map(|(.., candidate)| candidate)
        .collect()
}

/// Adds the nearest candidate to a diagnostic, if there is one.
pub(crate) fn with_suggestion<'a>(
    diagnostic: zweig_syntax::Diagnostic,
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> zweig_syntax::Diagnostic {
    match near_spellings(word, candidates).first() {
        Some(nearest) => diagnostic.with_note(format!("did you mean `{nearest}`?")),
        None => diagnostic,
    }
}
