//! Bracketed trees, as in the Penn Treebank.

use zweig_chart::Reading;

use crate::Features;
use crate::escape::escape_brackets;
use crate::inline::labels;
use crate::layout::{Visit, walk};

/// The tree on one line: `(S (NP (N Kinder)) (VP (V spielen)))`.
pub fn brackets(reading: &Reading, features: Features) -> String {
    let labels = labels(reading, features);
    let mut line = String::new();
    for visit in walk(&reading.tree) {
        match visit {
            Visit::Enter(index) => {
                if index > 0 {
                    line.push(' ');
                }
                if !reading.tree[index].is_word {
                    line.push('(');
                }
                line.push_str(&escape_brackets(&labels[index].replace(", ", ",")));
            }
            Visit::Leave(index) if reading.tree[index].is_word => {}
            // NLTK takes `\)` for a part of the word.
            Visit::Leave(_) if line.ends_with('\\') => line.push_str(" )"),
            Visit::Leave(_) => line.push(')'),
        }
    }
    line
}
