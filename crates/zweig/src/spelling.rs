//! Near spellings.

/// More would only distract.
const MAX_SUGGESTIONS: usize = 3;

/// The candidates that `word` is most likely a slip for, the nearest first.
pub(crate) fn nearest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let lower = word.to_lowercase();
    let length = lower.chars().count();
    let tolerance = if length > 4 { 2 } else { 1 };
    let mut near: Vec<_> = candidates
        .filter(|&other| other != word && other.chars().count().abs_diff(length) <= tolerance)
        .map(|other| (strsim::osa_distance(&lower, &other.to_lowercase()), other))
        .filter(|&(distance, _)| distance <= tolerance && distance < length)
        .collect();
    near.sort_unstable();
    near.dedup();
    let best = near.first().map(|nearest| nearest.0);
    near.retain(|candidate| Some(candidate.0) == best);
    near.truncate(MAX_SUGGESTIONS);
    near.into_iter().map(|candidate| candidate.1).collect()
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn slips_find_their_word_and_other_words_find_none() {
        let near = |word| nearest(word, ["Kinder", "Kindern", "a", "Rolle"].into_iter());
        assert_eq!(near("Kidner"), ["Kinder"]);
        assert_eq!(near("rolle"), ["Rolle"]);
        assert!(near("x").is_empty() && near("Theater").is_empty());
    }
}
