//! How sentences are cut into words.

use crate::{Loaded, load_files, with_entries};

/// Each word as `start headword end`, and then each unknown token after a `?`.
fn cut(headwords: &str, sentence: &str) -> String {
    let entries = headwords
        .split('|')
        .map(|headword| format!("{} W *. ", headword.replace(' ', "` ").replace('"', "`\"")));
    words(&with_entries(&entries.collect::<String>()), sentence)
}

fn words(loaded: &Loaded, sentence: &str) -> String {
    let tokenized = loaded.lexicon.tokenize(sentence);
    assert_eq!(
        tokenized.lattice.tokens.concat(),
        sentence.replace(char::is_whitespace, "")
    );
    let words = tokenized
        .lattice
        .words
        .iter()
        .map(|word| format!("{}{}{}", word.start, word.text, word.end));
    let unknown = tokenized.unknown.iter().map(|token| format!("?{token}"));
    words.chain(unknown).collect::<Vec<_>>().join(" ")
}

#[test]
fn punctuation_is_split_off() {
    assert_eq!(cut("a|b|,|.|(|)", "(a,b)."), "0(1 1a2 2,3 3b4 4)5 5.6");
    assert_eq!(cut("a|.", "  a\t. "), "0a1 1.2");
    assert_eq!(cut("a|.|...", "a..."), "0a1 1...2");
    assert_eq!(cut("a", ""), "");
}

#[test]
fn a_known_token_is_not_cut_up() {
    assert_eq!(cut("well|known|-|well-known", "well-known"), "0well-known1");
    assert_eq!(cut("well|known|-", "well-known"), "0well1 1-2 2known3");
    assert_eq!(cut("ma|-|-ma|?", "-ma?"), "0-ma1 1?2");
    assert_eq!(cut("do|n't|don't", "don't"), "0don't1");
}

#[test]
fn clitics() {
    assert_eq!(cut("l'|homme", "L'homme"), "0l'1 1homme2");
    assert_eq!(cut("Kim|'s|'|s", "Kim's"), "0Kim1 1's2");
    assert_eq!(cut("does|n't", "doesn't"), "0does1 1n't2");
    assert_eq!(cut("hao|-ma", "hao-ma"), "0hao1 1-ma2");
}

#[test]
fn an_abbreviation_may_share_the_final_period() {
    assert_eq!(cut("Mr.|Lee|.", "Mr. Lee"), "0Mr.1 1Lee2");
    assert_eq!(cut("etc.|.", "etc."), "0etc.2 0etc.1 1.2");
    assert_eq!(cut("etc.", "etc."), "0etc.1");
}

#[test]
fn a_multiword_is_an_alternative_to_its_words() {
    assert_eq!(
        cut("le|long|de|le long de", "Le  long de"),
        "0le1 0le long de3 1long2 2de3"
    );
    assert_eq!(cut("New York|'s", "New York's"), "0New York2 2's3");
    assert_eq!(cut("au-delà de", "au-delà de"), "0au-delà de2");
}

#[test]
fn both_cases_count_only_where_a_sentence_starts() {
    let text = "A B CONFIG (1.0) FIRSTWORD BOTHCASES. ---- A B LEXICON (1.0) Sie W *. sie W *. . W *. ----";
    let loaded = load_files(&[("test.lfg", text)]).unwrap();
    assert_eq!(words(&loaded, "Sie Sie"), "0Sie1 0sie1 1Sie2");
    assert_eq!(words(&loaded, "sie. Sie"), "0sie1 1.2 2Sie3 2sie3");
}

#[test]
fn another_case_is_a_last_resort() {
    assert_eq!(cut("Sie|sie", "Sie Sie"), "0Sie1 1Sie2");
    assert_eq!(cut("a|maria", "A Maria"), "0a1 1maria2");
    assert_eq!(cut("Lee|New York", "LEE NEW YORK"), "0Lee1 1New York3");
    assert_eq!(cut("Kinder", "kinder kinder"), "0Kinder1 ?kinder");
}

#[test]
fn typographic_marks_match_straight_ones() {
    assert_eq!(cut("l'|a|\"", "“l’a”"), "0\"1 1l'2 2a3 3\"4");
    assert_eq!(cut("l’|a", "l'a"), "0l’1 1a2");
    assert_eq!(cut("«|»|a", "«a»"), "0«1 1a2 2»3");
    assert_eq!(cut("a|...", "a…"), "0a1 1...2");
}

#[test]
fn an_unknown_word_is_named_without_what_is_known_around_it() {
    assert_eq!(cut("a|.", "a b. b"), "0a1 2.3 ?b");
    assert_eq!(cut("l'|'s", "l'x y's"), "0l'1 3's4 ?x ?y");
    assert_eq!(cut("a|-", "a-b, 3.5"), "?a-b ?, ?3.5");
    assert_eq!(cut("a b", "a c"), "?a ?c");
}
