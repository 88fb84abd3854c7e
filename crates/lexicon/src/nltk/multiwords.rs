//! The terminals that hold white space, each of which matches several tokens.

use std::sync::Arc;

use zweig_grammar::nltk::{Productions, is_matchable};

use super::plain_quotes;

/// Each terminal after its tokens, sorted, so that those with a common beginning stand together.
pub(super) struct Multiwords(Vec<(Vec<String>, Arc<str>)>);

impl Multiwords {
    pub fn new(productions: &Productions) -> Self {
        let is_multiword =
            |word: &&Arc<str>| word.contains(char::is_whitespace) && is_matchable(word);
        let entries = productions.words().filter(is_multiword).map(|word| {
            let tokens = word.split_whitespace().map(plain_quotes);
            (tokens.collect(), Arc::clone(word))
        });
        let mut entries = Vec::from_iter(entries);
        entries.sort_unstable();
        Self(entries)
    }

    /// Those that `tokens` begin with, each after its number of tokens.
    pub fn matches<'a>(&self, tokens: impl Iterator<Item = &'a str>) -> Vec<(usize, Arc<str>)> {
        let (mut found, mut left) = (Vec::new(), &self.0[..]);
        for (at, token) in tokens.enumerate() {
            if left.is_empty() {
                break;
            }
            let token = plain_quotes(token);
            left = &left[left.partition_point(|entry| entry.0[at] < token)..];
            left = &left[..left.partition_point(|entry| entry.0[at] == token)];
            let whole;
            (whole, left) = left.split_at(left.partition_point(|entry| entry.0.len() == at + 1));
            found.extend(whole.iter().map(|entry| (at + 1, Arc::clone(&entry.1))));
        }
        found
    }
}
