//! Which of NLTK's notations a text is in, if any.

use zweig_syntax::nltk::Notation::{self, Cfg, Fcfg, Pcfg};

#[test]
fn the_content_tells_the_notation() {
    let cases = [
        ("S -> NP VP/NP", Some(Cfg)),
        ("# N[F=a]\nS->'[0.5]' \"it's\" 'a[b' # or B[1]", Some(Cfg)),
        ("My grammar\n\nS -> A\nA -> B[+F]", Some(Fcfg)),
        ("S[A=(1)[], B->(1)] ->", Some(Fcfg)),
        ("% start S\nS \\\n -> VP/?x", Some(Fcfg)),
        ("-LRB-->'(' [1.0]", Some(Pcfg)),
        ("S -> 'New \\\n York'[0,5]", Some(Pcfg)),
        ("S --> NP: (^ SUBJ)=!; VP.", None),
        ("\"\nS -> NP VP\n\"\nA B CONFIG (1.0)\n----", None),
        ("1: dogs bark", None),
        ("", None),
    ];
    for (text, notation) in cases {
        assert_eq!(Notation::of(text, None), notation, "{text}");
    }
}

#[test]
fn the_name_decides_only_what_the_content_leaves_open() {
    for named in [Cfg, Fcfg, Pcfg].map(Some) {
        assert_eq!(Notation::of("S -> A/B", named), named);
        assert_eq!(Notation::of("no rule", named), named);
        assert_eq!(Notation::of("S -> A[F=a]", named), Some(Fcfg));
        assert_eq!(Notation::of("S -> A [1]", named), Some(Pcfg));
    }
}
