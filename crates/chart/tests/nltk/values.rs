//! The features of the readings.

use zweig_chart::ParseError;
use zweig_unify::{Budget, Scope};

use crate::{fcfg, show};

#[test]
fn every_node_shows_its_resolved_features() {
    let reading = fcfg("S -> N[A=?a] V[A=?a] \n N[A=sg] -> 'n' \n V -> 'v'").reading("n v");
    let verb = reading.tree.iter().find(|node| node.label == "V").unwrap();
    assert_eq!(show(&reading.structure, verb.value.unwrap()), "[A=sg]");
}

#[test]
fn a_repeated_feature_is_a_conjunction() {
    let mut grammar = fcfg("S[A=?x] -> NP[A=?x, A=[P=3]] \n NP[A=[N=sg]] -> 'w'");
    assert_eq!(grammar.root("w"), "[A=[N=sg, P=3]]");
}

#[test]
fn a_tag_makes_one_node() {
    let reading = fcfg("S[A=(1)[F=x, SELF->(1)], B->(1)] -> 'w'").reading("w");
    let at = |path| reading.structure.get(reading.tree[0].value.unwrap(), path);
    assert_eq!(at(&["A"]).unwrap(), at(&["B", "SELF"]).unwrap());
}

#[test]
fn values_print_as_written() {
    let mut grammar = fcfg("S[+A, -B, C=-3, D='3', E=x[F=[a, b]], G=None]/NP -> 'w'");
    let expected =
        "[*slash*=[*type*=NP], A=+, B=-, C=-3, D='3', E=[*type*=x, F=[1=a, 2=b]], G=None]";
    assert_eq!(grammar.root("w"), expected);
}

#[test]
fn terms_are_filled_in_and_reduced() {
    let cases = [
        ("(?a + WHERE + ?b)", "(x, y)", "'z z'", "(x, y, WHERE, z z)"),
        ("(?a + ?b + ?c)", "(/)", "b", "(()+b+?c)"),
        ("(?a, ?b)", "(x, y)", "[F=1]", "((x, y), [F=1])"),
        ("{?a + ?b}", "{b, a}", "{c, a}", "{a, b, c}"),
        ("<app(?a,?b)>", r"<\P.P(kim)>", r"<\x.run(x)>", "run(kim)"),
        (
            "<?a(?b)>",
            r"<\P Q.all x.(P(x) implies Q(x))>",
            "<dog>",
            r"\Q.all x.(dog(x) -> Q(x))",
        ),
        (
            "<?a(?b)>",
            r"<\P.all x.P(x)>",
            r"<\y.exists x.see(y,x)>",
            "all x.exists z1.see(x,z1)",
        ),
        (
            "<?a & ?b>",
            "<all x.p1(x)>",
            "<-(kim = x) | on & off>",
            "(all x.p1(x) & (-(kim = x) | (on & off)))",
        ),
        (
            "<?a(?b)>",
            r"<\x.run(x) & sit(x)>",
            "<kim>",
            r"(\x.run(x) & sit(x))(kim)",
        ),
        ("<with(?a,?b)>", "<@x>", "<@x>", "with(@x,@x2)"),
        (
            "<?a(?b)>",
            r"<\P.(DRS([x],[Kim(x)]) + P(x))>",
            r"<\y.([x],[dog(x), own(y,x)])>",
            "([x,z1],[Kim(x), dog(z1), own(x,z1)])",
        ),
    ];
    for (whole, first, second, expected) in cases {
        let text =
            format!("S[V={whole}] -> X[V=?a] X[V=?b]\nX[V={first}] -> 'a'\nX[V={second}] -> 'b'");
        assert_eq!(
            fcfg(&format!("{text}\n%start S")).root("a b"),
            format!("[V={expected}]")
        );
    }
}

#[test]
fn a_term_without_a_normal_form_is_named_if_a_rule_looks_at_it() {
    let rules = "X[V=<?a(?a)>] -> Y[V=?a] \n Y[V=<\\P.P(P)>] -> 'w'";
    let error = fcfg(&format!("S -> X[V=a]\n{rules}"))
        .parse("w")
        .unwrap_err();
    assert!(matches!(error, ParseError::Irreducible { category, .. } if category.as_str() == "X"));
    let unreduced = fcfg(&format!("%start X\n{rules}")).root("w");
    assert_eq!(unreduced, r"[V=\P.P(P)(\P.P(P))]");
}

#[test]
fn readings_keep_their_features_when_others_are_ruled_out() {
    let mut grammar = fcfg("%start S \n S[F=a] -> 'w' \n S[F=b] -> 'w'");
    let parse = grammar.parse("w").unwrap();
    let rest = parse.without(&[(0, Scope::TOP)], &Budget::start(grammar.limits));
    let reading = rest.unwrap().reading(&0u32.into()).unwrap().unwrap();
    assert_eq!(
        show(&reading.structure, reading.tree[0].value.unwrap()),
        "[F=b]"
    );
}

#[test]
fn an_edge_shows_what_its_mothers_can_see() {
    let mut grammar = fcfg("S -> N[NUM=sg] \n N[NUM=sg, SEM=dog] -> 'w'");
    let parse = grammar.parse("w").unwrap();
    let (structure, value) = parse.edge_features(zweig_chart::EdgeId(0)).unwrap();
    assert_eq!(show(&structure, value), "[NUM=sg]");
}
