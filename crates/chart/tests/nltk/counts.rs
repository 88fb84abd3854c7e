//! Which sentences have how many trees.

use zweig_chart::ParseError;
use zweig_unify::{Budget, LimitHit};

use crate::{catalan, cfg, fcfg};

#[test]
fn variables_enforce_agreement() {
    let mut grammar = fcfg(
        "S -> N[AGR=?a] V[AGR=?a]
         N[AGR=[NUM=sg, PER=3]] -> 'she'
         V[AGR=[NUM=sg]] -> 'walks'
         V[AGR=[NUM=pl]] -> 'walk'
         V[AGR=[PER=1]] -> 'am'
         V -> 'walked'",
    );
    let counts = ["she walks", "she walk", "she am", "she walked"].map(|each| grammar.count(each));
    assert_eq!(counts, [1, 0, 0, 1]);
}

#[test]
fn productions_that_become_equal_count_once() {
    let mut grammar = fcfg(
        "NP[NUM=?n] -> N[NUM=?n]
         NP[NUM=pl] -> N[NUM=pl]
         N[NUM=pl] -> 'dogs' | 'dogs'
         N -> 'sheep'",
    );
    assert_eq!((grammar.count("dogs"), grammar.count("sheep")), (1, 2));
}

#[test]
fn productions_that_differ_below_or_in_a_free_variable_count_twice() {
    assert_eq!(fcfg("S -> N[F=a] | N \n N[F=a] -> 'w'").count("w"), 2);
    let mut names = fcfg("S -> N[F=?x] | N[F=?y] \n N -> 'free' \n N[F=a] -> 'bound'");
    assert_eq!((names.count("free"), names.count("bound")), (2, 1));
    assert_eq!(cfg("S -> A | A \n A -> 'w' | 'w'").count("w"), 1);
}

#[test]
fn variables_that_become_one_keep_the_name_that_nltk_keeps() {
    let cases = [
        ("G=?y, F=?u", 1),
        ("F=?y, G=?y", 1),
        ("F=?x, G=?u", 2),
        ("F=?x, G=?x", 2),
    ];
    for (twin, count) in cases {
        let text = format!("S -> A[F=?x, G=?y] | A[{twin}] \n A[F=?z, G=?z] -> 'w'");
        assert_eq!(fcfg(&text).count("w"), count, "{twin}");
    }
}

#[test]
fn a_slash_is_absent_unless_it_is_stated() {
    let mut grammar = fcfg(
        "S -> NP VP | NP S/NP
         S/?x -> NP VP/?x
         VP -> V NP
         VP/?x -> V NP/?x
         NP/NP ->
         NP -> 'who' | 'you'
         V -> 'like'",
    );
    let sentences = [
        "who you like",
        "you like you",
        "you like",
        "who you like you",
    ];
    assert_eq!(sentences.map(|each| grammar.count(each)), [1, 1, 0, 0]);
}

#[test]
fn the_root_unifies_with_the_start_symbol() {
    let rules = "S[-INV] -> 'a' \n S[+INV] -> 'b'";
    for (start, counts) in [
        ("", [1, 0]),
        ("%start S", [1, 1]),
        ("% start S[+INV]", [0, 1]),
    ] {
        let mut grammar = fcfg(&format!("{rules}\n{start}"));
        assert_eq!(["a", "b"].map(|each| grammar.count(each)), counts);
    }
}

#[test]
fn another_root_is_a_bare_category() {
    let mut grammar = fcfg("S[F=a] -> X \n X[F=b] -> 'plain' \n X/S -> 'slashed'");
    let root = grammar.lexicon.lattice("plain").words[0].category;
    let counts = ["plain", "slashed"].map(|word| {
        let (lattice, budget) = (grammar.lexicon.lattice(word), Budget::start(grammar.limits));
        grammar
            .parser
            .parse(&lattice.into(), root, &budget)
            .unwrap()
            .count()
            .to_string()
    });
    assert_eq!(counts, ["1", "0"]);
}

#[test]
fn without_a_start_line_the_first_rule_decides() {
    let mut grammar = cfg("N -> 'dogs' \n S -> N 'bark'");
    assert_eq!((grammar.count("dogs"), grammar.count("dogs bark")), (1, 0));
}

#[test]
fn values_are_equal_as_in_python() {
    let cases = [
        ("F=sg", "F='sg'", 1),
        ("F=3", "F='3'", 0),
        ("F='''it's'''", r#"F="it's""#, 1),
        ("F=3", "F=03", 1),
        ("+F", "F=True", 1),
        ("+F", "F=1", 1),
        ("-F", "F=None", 0),
        ("F=a", "F=<a>", 0),
        ("F=a", "F=[]", 0),
        ("F=(a, b)", "F=(a + b)", 1),
        ("F=(a, ?x)", "F=(a, b)", 0),
        ("F={a, b}", "F={b, a, b}", 1),
        ("F=[a, ?x]", "F=[?y, b]", 1),
        ("F=[a, ?x]", "F=[a]", 0),
        ("F=[a]", "F=[]", 0),
        ("F=x[]", "F=y[]", 0),
        ("F=x[]", "F=[G=1]", 1),
        (r"F=<\x.run(x)>", r"F=<\y.run(y)>", 1),
        (r"F='it\'s'", r#"F="it's""#, 1),
        ("F=(1)[], G->(1)", "F=[H=a], G=[H=b]", 0),
        ("F=(1)[N->(1)]", "F=[N=[N=[H=b]], H=a]", 0),
        ("F=?x, F=[P=3]", "F=[P=1]", 0),
    ];
    for (demand, offer, count) in cases {
        let text = format!("S -> X[{demand}] \n X[{offer}] -> 'w'");
        assert_eq!(fcfg(&text).count("w"), count, "{text}");
    }
}

#[test]
fn lines_go_on_after_a_backslash_and_words_stand_among_categories() {
    let text = "# A comment \\\nS -> 'if' S \\\n   \"then\" S | \\\n 'a' | '#' # and another\n";
    for mut grammar in [cfg(text), fcfg(text)] {
        assert_eq!(grammar.count("if a then #"), 1);
        let reading = grammar.reading("if a then #");
        let labels: Vec<_> = reading.tree.iter().map(|node| &node.label).collect();
        assert_eq!(labels, ["S", "if", "S", "a", "then", "S", "#"]);
    }
}

#[test]
fn names_in_a_cfg_are_taken_whole() {
    assert_eq!(
        cfg("S -> VP/NP^<S> Größe-1 \n VP/NP^<S> -> \n Größe-1 -> 'ß'").count("ß"),
        1
    );
}

#[test]
fn an_arrow_needs_no_space() {
    let text = "S->A -LRB- B\nA-> 'a'\n-LRB-->'('\nB ->C\nC->\\\n'c'|";
    for mut grammar in [cfg(text), fcfg(text)] {
        assert_eq!([grammar.count("a ( c"), grammar.count("a (")], [1, 1]);
    }
}

#[test]
fn a_name_in_a_cfg_may_hold_an_arrow() {
    let text = "%start S->A \n S->A -> A->B \n A->B \\\n -> 'a'";
    assert_eq!(cfg(text).count("a"), 1);
}

#[test]
fn a_name_may_begin_with_a_hyphen_or_a_digit() {
    let text = "S -> - -1a 2b -- \n - -> 'a' \n -1a -> 'b' \n 2b -> 'c' \n -- -> 'd'";
    assert_eq!(
        [cfg(text), fcfg(text)].map(|mut it| it.count("a b c d")),
        [1, 1]
    );
    let nested = "S -> A[F=-X-[G=-1]]/-NONE- \n A[F=(1)-X-[G=?g]]/-NONE- -> 'a'";
    assert_eq!(fcfg(nested).count("a"), 1);
}

#[test]
fn a_terminal_with_spaces_takes_several_tokens() {
    let text = "S -> N | N N | 'in front of' N | \"l'a b\"
        N -> 'New' | 'York' | 'New York' | 'New York \\ \n  City'";
    for mut grammar in [cfg(text), fcfg(text)] {
        let sentences = ["New York", "in  front of New", "l’a b", "in front New"];
        assert_eq!(sentences.map(|it| grammar.count(it)), [2, 1, 1, 0]);
        let word = grammar.reading("New York City").tree.pop().unwrap();
        assert_eq!((&*word.label, word.tokens), ("New York City", 0..3));
    }
}

#[test]
fn sixty_words_are_counted_and_the_last_tree_is_built_alone() {
    let parse = cfg("S -> S S | 'a'").parse(&"a ".repeat(60)).unwrap();
    assert_eq!(parse.count().optimal, catalan(59));
    let last = parse.reading(&(catalan(59) - 1u32)).unwrap().unwrap();
    assert_eq!(last.tree.len(), 179);
}

#[test]
fn semantics_that_no_rule_looks_at_does_not_keep_edges_apart() {
    let mut grammar =
        fcfg("%start S[SEM=?s] \n S[SEM=<f(?a,?b)>] -> S[SEM=?a] S[SEM=?b] \n S[SEM=<w1>] -> 'a'");
    let parse = grammar.parse(&"a ".repeat(40)).unwrap();
    assert_eq!(parse.count().optimal, catalan(39));
    assert!(parse.stats().edges <= 3 * 40 * 41 / 2);
}

#[test]
fn a_tag_keeps_only_its_own_variables_in_the_chart() {
    let mut grammar = fcfg(
        "%start S
         S[A=(1)[N=?n], B->(1), M=(?a + ?b + end)] -> S[A=[N=?n], M=?a] S[B=[N=?n], M=?b]
         S[A=(1)[N=sg], B->(1), M=(w)] -> 'a'
         S[A=(1)[N=pl], B->(1), M=(w)] -> 'b'",
    );
    let parse = grammar.parse(&"a ".repeat(40)).unwrap();
    assert_eq!(parse.count().optimal, catalan(39));
    assert!(parse.stats().edges <= 3 * 40 * 41 / 2);
    assert_eq!(grammar.count("a a b"), 0);
}

#[test]
fn a_category_may_contain_itself() {
    let mut grammar = fcfg(
        "S -> X[F=a, SELF=[F=b]] 'clash' | X[F=a, SELF=[G=b]] 'fit' \n (1)X[SELF->(1)] -> 'x'",
    );
    assert_eq!((grammar.count("x clash"), grammar.count("x fit")), (0, 1));
}

#[test]
fn a_rule_that_feeds_itself_applies_once_and_is_named() {
    let growing_unseen = "%start S \n S[F=[G=?x]] -> S[F=?x] \n S[F=a] -> 'w'";
    for mut grammar in [
        cfg("S -> S | 'w'"),
        fcfg("S -> S | 'w'"),
        fcfg(growing_unseen),
    ] {
        let parse = grammar.parse("w").unwrap();
        assert_eq!(parse.count().to_string(), "2");
        assert_eq!(parse.cycles(), [grammar.lexicon.grammar().root]);
    }
}

#[test]
fn a_rule_whose_features_grow_is_named() {
    let rules = [
        "A[F=[G=?x]] -> A[F=?x]",
        "A[F=(?x + b)] -> A[F=?x]",
        "A[F=[L=?x, R=?y]] -> A[F=?x] A[F=?y]",
    ];
    for rule in rules {
        let mut grammar = fcfg(&format!("S -> A[F=a] 'w'\n{rule}\nA[F=a] ->"));
        let Err(ParseError::Growing { category, origin }) = grammar.parse("w") else {
            panic!("{rule} should be found to grow");
        };
        assert_eq!((category.as_str(), grammar.excerpt(&origin)), ("A", rule));
    }
}

#[test]
fn a_rule_that_counts_down_is_not_taken_for_growing() {
    let counter = format!("{}zero{}", "[P=".repeat(300), "]".repeat(300));
    let text = format!("S -> A[N=zero] \n A[N=?n] -> A[N=[P=?n]] \n A[N={counter}] -> 'w'");
    assert_eq!(fcfg(&text).count("w"), 1);
}

#[test]
fn a_limit_spoils_no_later_sentence() {
    let mut grammar = fcfg("S[F=?x] -> S[F=?x] S[F=?x] | 'a'");
    grammar.limits.edges = 200;
    let error = grammar.parse(&"a ".repeat(50)).unwrap_err();
    assert_eq!(error, ParseError::Limit(LimitHit::Edges(200)));
    assert_eq!(grammar.count("a a a a"), 5);
}

#[test]
fn a_tree_of_astronomical_size_meets_the_memory_limit() {
    let doubling = (0..60).map(|n| format!("A{n} -> A{0} A{0}\n", n + 1));
    let mut grammar = cfg(&(doubling.collect::<String>() + "A60 ->"));
    grammar.limits.memory = 4;
    let reading = grammar.parse("").unwrap().reading(&0u32.into());
    assert_eq!(reading, Err(LimitHit::Memory(4)));
}

#[test]
fn the_work_for_a_sentence_does_not_depend_on_those_before() {
    let text = "S[N=?n] -> S[N=?n] S[N=?n] \n S[N=sg] -> 'a' \n S[N=pl] -> 'b' \n S -> 'c'";
    let alone = fcfg(text).parse("c a c").unwrap().stats();
    let mut used = fcfg(text);
    assert_eq!(used.count("b c b"), 2);
    assert_eq!(used.parse("c a c").unwrap().stats(), alone);
}
