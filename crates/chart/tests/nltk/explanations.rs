//! What a writer is told: errors, warnings and clashes.

use zweig_syntax::nltk::Notation::{self, Cfg, Fcfg, Pcfg};
use zweig_syntax::{Diagnostic, MaxNesting, SourceMap};
use zweig_unify::Budget;

use crate::{fcfg, load};

/// Each diagnostic as the text that it points at, and its message.
fn lines(text: &str, diagnostics: &[Diagnostic]) -> Vec<String> {
    let line = |each: &Diagnostic| format!("{}: {each}", &text[each.span().unwrap().range()]);
    diagnostics.iter().map(line).collect()
}

fn errors(text: &str, notation: Notation) -> Vec<String> {
    lines(text, &load(text, notation).err().unwrap_or_default())
}

fn warnings(text: &str, notation: Notation) -> Vec<String> {
    let mut sources = SourceMap::new();
    let file = sources.add("test", text);
    lines(
        text,
        &zweig_lexicon::nltk::check(&sources, file, notation, MaxNesting::default()),
    )
}

#[test]
fn an_error_names_the_place_and_the_cause() {
    let cases = [
        (Cfg, "# nothing", ": the grammar has no rules"),
        (Cfg, "S NP VP", "NP: expected `->`, but found `NP`"),
        (Cfg, "S -> 'a", "': this quote is not closed on its line"),
        (Cfg, "S -> ‘a’", "‘: `‘` cannot stand here"),
        (
            Fcfg,
            "S[F=a] -> A [0.5]",
            "[0.5]: a grammar with features has no probabilities",
        ),
        (
            Pcfg,
            "S -> A[F=a] [1]",
            "[: a grammar with probabilities has no features",
        ),
        (
            Pcfg,
            "S -> A [1.001]",
            "[1.001]: a probability is at most 1",
        ),
        (
            Pcfg,
            "S -> A [0,5]",
            "[0,5]: expected a probability from 0 to 1, as in `[0.25]`",
        ),
        (
            Pcfg,
            "S -> A [-1]",
            "[-1]: expected a probability from 0 to 1, as in `[0.25]`",
        ),
        (
            Pcfg,
            "S -> A [nan]",
            "[: expected a probability from 0 to 1, as in `[0.25]`",
        ),
        (
            Pcfg,
            "S -> A [1] \n A -> [0.99]",
            "A: the probabilities of A sum to 0.99, not to 1",
        ),
        (
            Pcfg,
            "S -> A [1] | B [.01]",
            "S: the probabilities of S sum to 1.01, not to 1",
        ),
        (
            Pcfg,
            "S -> A [.5] \n S -> B",
            "S -> B: the probabilities of S sum to 0.5, not to 1",
        ),
        (Cfg, "S -> A [F=a]", "[: `[` cannot stand here"),
        (Cfg, "S--> A", "-->: the arrow of an NLTK grammar is `->`"),
        (Fcfg, "S --> A", "-->: the arrow of an NLTK grammar is `->`"),
        (Cfg, "%begin S", "%begin: the only directive is `%start`"),
        (
            Fcfg,
            "S[F=a -> A",
            "->: expected `,` or `]`, but found `->`",
        ),
        (Fcfg, "S[F=] -> A", "]: expected a value, but found `]`"),
        (
            Fcfg,
            "S[F] -> A",
            "F: expected a feature, as in `NUM=sg` or `+AUX`, but found `F`",
        ),
        (
            Fcfg,
            "S -> A [F=a]",
            "[: a category without a name is not supported",
        ),
        (
            Fcfg,
            "S -> ?x",
            "?x: a variable as the category of a rule's symbol is not supported",
        ),
        (
            Fcfg,
            "S[*x*=a] ->",
            "*x*=a: the special features are *type* and *slash*",
        ),
        (
            Fcfg,
            "S[F->(1)] ->",
            "F->(1): nothing in this category has the tag (1)",
        ),
        (
            Fcfg,
            "S[F=(1)[], G=(1)[]] ->",
            "(1)[]: two structures have the tag (1)",
        ),
        (
            Fcfg,
            "S[F=a, F=b] ->",
            "F=b: this feature is repeated with values that do not unify",
        ),
        (
            Fcfg,
            "S[F=<f(>] ->",
            ">: expected a logical expression, but found `>`",
        ),
        (
            Fcfg,
            r"S[F='\xg'] ->",
            r"'\xg': an escape in this string is malformed or not supported",
        ),
        (
            Fcfg,
            "S[F=<([],[p:([],[])])>] ->",
            ":: DRT's propositions (`p:DRS`) are not supported",
        ),
    ];
    for (notation, text, error) in cases {
        assert_eq!(errors(text, notation), [error], "{text}");
    }
}

#[test]
fn every_broken_line_is_reported() {
    assert_eq!(errors("S[ -> A \\\n B\nA -> 'a'\nB 'b'", Fcfg).len(), 2);
}

#[test]
fn deep_nesting_meets_its_limit() {
    for (open, close) in [("[F=", "]"), ("(", ")"), ("x[]/", "")] {
        let text = format!("S[F={}a{}] ->", open.repeat(50_000), close.repeat(50_000));
        assert!(errors(&text, Fcfg)[0].ends_with("--max-nesting"));
    }
    let negations = format!("S[F=<{}a>] ->", "-".repeat(50_000));
    assert!(errors(&negations, Fcfg)[0].ends_with("--max-nesting"));
}

#[test]
fn a_check_finds_likely_mistakes() {
    let cases = [
        (
            "N -> 'n' \n S -> N",
            "S: the rules for S are unreachable from the start symbol N",
        ),
        (
            "S -> Noun | Nuon \n Noun -> 'n'",
            "Nuon: the category Nuon has no rule; did you mean Noun?",
        ),
        ("S -> S 'a'", "S: no rule for S ever leads to words alone"),
        (
            "S -> 'a' \nS -> S",
            "S -> S: this rule for S can feed itself without taking a word",
        ),
        (
            "S -> 'a' \nS -> 'a'",
            "S -> 'a': this rule for S is stated twice",
        ),
        (
            "S -> 'a b' | 'a '",
            "S -> 'a b' | 'a ': 'a ' never matches, as sentences are split on white space",
        ),
    ];
    for (text, warning) in cases {
        assert_eq!(warnings(text, Cfg), [warning]);
        assert_eq!(warnings(text, Fcfg), [warning]);
    }
    let misspelt = "S[SYNSEM=?s] -> N[SYNSEM=?s] \n N[SYSNEM=a] -> 'n'";
    let warning = "SYSNEM=a: the feature SYSNEM is used only once; did you mean SYNSEM?";
    assert_eq!(warnings(misspelt, Fcfg), [warning]);
    let unstarted = "S[SEM=<?v(kim)>] -> V[SEM=?v] \n V[SEM=<run>] -> 'v'";
    let warning = "the start symbol has a term with variables, which no root will equal";
    assert_eq!(
        warnings(unstarted, Fcfg),
        [format!("S[SEM=<?v(kim)>]: {warning}")]
    );
    let unfilled = "%start S \n S[SEM=<?v(?o)>] -> V[SEM=?v] \n V -> 'v'";
    assert_eq!(
        warnings(unfilled, Fcfg),
        ["?o: no feature of this rule gives ?o a value"]
    );
    assert!(warnings("S[BAR=1] -> S[BAR=0] \n S[BAR=0] -> 'a'", Fcfg).is_empty());
}

const AGREEMENT: &str = "%start S[+FIN]
S[FIN=?f] -> NP[AGR=?a] VP[AGR=?a, FIN=?f]
NP[AGR=?a] -> Det[AGR=?a] N[AGR=?a]
VP[AGR=?a, FIN=?f] -> V[AGR=?a, FIN=?f]
Det[AGR=[NUM=sg]] -> 'a'
Det -> 'the'
N[AGR=[NUM=sg]] -> 'dog'
N[AGR=[NUM=pl]] -> 'dogs'
V[AGR=[NUM=pl], +FIN] -> 'bark'
V[-FIN] -> 'barking'
V[+FIN] -> 'barked'";

fn clashes(text: &str, sentence: &str) -> Vec<String> {
    let mut grammar = fcfg(text);
    let (lattice, root) = (
        grammar.lexicon.lattice(sentence),
        grammar.lexicon.grammar().root,
    );
    let survey = grammar
        .parser
        .survey(&lattice, root, &Budget::start(grammar.limits));
    let lines = survey.unwrap().clashes.into_iter().map(|clash| {
        let [wanted, found] = &clash.values;
        let [one, other] = clash
            .origins
            .each_ref()
            .map(|origin| grammar.excerpt(origin));
        let place = if clash.mother.is_some() {
            "rule"
        } else {
            "root"
        };
        format!(
            "{place} {:?} {:?}: {wanted} in {one}, {found} in {other}",
            clash.tokens, clash.path
        )
    });
    lines.collect()
}

#[test]
fn a_clash_is_traced_to_where_both_values_are_written() {
    let verb = "rule 0..3 [AGR, NUM]: sg in N[AGR=[NUM=sg]], pl in V[AGR=[NUM=pl], +FIN]";
    assert_eq!(clashes(AGREEMENT, "the dog bark"), [verb]);
    let noun = "rule 0..2 [AGR, NUM]: sg in Det[AGR=[NUM=sg]], pl in N[AGR=[NUM=pl]]";
    assert_eq!(clashes(AGREEMENT, "a dogs barked"), [noun]);
    assert!(clashes(AGREEMENT, "a dog barked").is_empty());
    assert!(clashes(AGREEMENT, "dog a barked").is_empty());
}

#[test]
fn a_failure_at_the_root_is_named() {
    let finite = "root 0..3 [FIN]: + in S[+FIN], - in V[-FIN]";
    assert_eq!(clashes(AGREEMENT, "a dog barking"), [finite]);
    let gap = "root 0..1 [*slash*]: no slash in S, a slash in S/NP";
    assert_eq!(clashes("%start S\nS/NP -> 'w'", "w"), [gap]);
}
