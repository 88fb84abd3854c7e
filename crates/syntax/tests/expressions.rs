//! What each spelling of an expression means, as a tree in prefix notation.

use zweig_syntax::lfg::{self, Body, Content, Expr, ExprKind};
use zweig_syntax::{MaxNesting, SourceMap};

fn show(expression: &Expr) -> String {
    use ExprKind::*;
    let head = match &expression.kind {
        Word(word) => return word.clone(),
        Instantiated(word) => return format!("unique:{word}"),
        Local(name) => return format!("%{name}"),
        Anchor(anchor) => return format!("{anchor:?}"),
        Any | Element => return format!("{:?}", expression.kind),
        Term(_) => return "Term".into(),
        Parts(parts) => return format!("Parts{}", parts.len()),
        Complex(name, _) => format!("{}[]", name.text),
        Call(name, _) => format!("@{}", name.text),
        Projection(name, _) => format!("{}::", name.text),
        Form(form) => format!("form{}", form.thematic.len()),
        Sequence(_) => "seq".into(),
        Parentheses(_) => "()".into(),
        Brackets(_) => "[]".into(),
        Braces(name, _) => format!("or{}", name.as_ref().map_or("", |name| &name.text)),
        Annotated(..) => ":".into(),
        Repeat(_, least, Some(most)) => format!("{least}..{most}"),
        Repeat(_, least, None) => format!("{least}.."),
        Not(_) => "not".into(),
        Except(_) => "except".into(),
        Restriction(..) => "without".into(),
        Relation(_, relation, _) => format!("{relation:?}"),
        Combination(_, combinator, _) => format!("{combinator:?}"),
    };
    let children: String = expression
        .children()
        .map(|child| format!(" {}", show(child)))
        .collect();
    format!("<{head}{children}>")
}

fn read(kind: &str, definition: &str) -> String {
    let mut sources = SourceMap::new();
    let file = sources.add("test.lfg", format!("A B {kind} (1.0)\n{definition}.\n----"));
    let parsed = lfg::parse(&sources, file, MaxNesting::default());
    assert_eq!(parsed.diagnostics, []);
    let (Content::Rules(all) | Content::Templates(all)) = &parsed.sections[0].content else {
        panic!("the section has another kind");
    };
    match &all[0].body {
        Ok(Body::Rule(body) | Body::Macro(body)) => show(body),
        Ok(Body::Type(_)) => "Type".into(),
        Err(error) => format!("{}: {error}", sources.excerpt(error.span().unwrap())),
    }
}

fn assert_schemata(cases: &[(&str, &str)]) {
    for (text, tree) in cases {
        assert_eq!(read("TEMPLATES", &format!("T = {text}")), *tree, "{text}");
    }
}

fn assert_daughters(cases: &[(&str, &str)]) {
    for (text, tree) in cases {
        assert_eq!(read("RULES", &format!("S-->{text}")), *tree, "{text}");
    }
}

#[test]
fn a_constraining_equation_needs_a_break_after_its_c() {
    assert_schemata(&[
        ("^=case", "<Equal Up case>"),
        ("^=c ase", "<ConstrainEqual Up ase>"),
        ("^=c-command", "<Equal Up c-command>"),
        ("{^=c |^=c}", "<or <Equal Up c> <Equal Up c>>"),
        ("^=c+", "<ConstrainEqual Up +>"),
        ("^=c-", "<ConstrainEqual Up ->"),
        ("^=c +_", "<ConstrainEqual Up unique:+>"),
        ("^=c'pro'", "<ConstrainEqual Up <form0 pro>>"),
        ("^=c\"why\"a", "<ConstrainEqual Up a>"),
        ("^ $c {a b}", "<ConstrainMember Up <or <seq a b>>>"),
        ("! $case", "<Member Down case>"),
    ]);
}

#[test]
fn relations() {
    assert_schemata(&[
        ("^~=a", "<not <Equal Up a>>"),
        ("~^=a b", "<seq <not <Equal Up a>> b>"),
        ("! ~$ ^", "<not <Member Down Up>>"),
        ("! $<h>s ^", "<MemberOverLater Down Up>"),
        (
            "! <h ^ ! >s ^",
            "<seq <HeadPrecedes Down Up> <Outscopes Down Up>>",
        ),
        (
            "^ << ! ^ >> !",
            "<seq <Subsumes Up Down> <SubsumedBy Up Down>>",
        ),
        ("(^ OBJ)-->NULL", "<Rewrite <() Up OBJ> NULL>"),
        ("TAG$o::*", "<Member TAG <o:: Node>>"),
        ("^=a & (! B)", "<seq <Equal Up a> <() Down B>>"),
        ("(↑ SUBJ)=↓", "<Equal <() Up SUBJ> Down>"),
    ]);
}

#[test]
fn designators() {
    assert_schemata(&[
        ("(^SUBJ)", "<() Up SUBJ>"),
        ("(^ (! PCASE))", "<() Up <() Down PCASE>>"),
        ("(ADJUNCT $ ^)", "<() ADJUNCT Element Up>"),
        ("(^ {A|B}* C+)", "<() Up <0.. <or A B>> <1.. C>>"),
        ("(^ GF - SUBJ)", "<() Up <Subtract GF SUBJ>>"),
        ("(^ [?-SUBJ])", "<() Up <[] <Subtract Any SUBJ>>>"),
        (
            "(^ A: ~(-> F) (<- G); B)",
            "<() Up <: A <seq <not <() Inner F>> <() Outer G>>> B>",
        ),
        (
            "(* MOTHER) (M* A M*)",
            "<seq <() Node MOTHER> <() Mother A <0.. M>>>",
        ),
        ("(s::M* ARG)", "<() <s:: Mother> ARG>"),
        (
            "^\\A\\B=!/A",
            "<Equal <without <without Up A> B> <without Down A>>",
        ),
        ("(^ \\A)", "<() Up <except A>>"),
    ]);
}

#[test]
fn values() {
    assert_schemata(&[
        ("^=3.5", "<Equal Up 3.5>"),
        ("^=New` York`.", "<Equal Up New York.>"),
        ("^=a`_", "<Equal Up a_>"),
        ("^=+Sg+Pl", "<Equal Up +Sg+Pl>"),
        ("^=ÊTRE ^=名詞", "<seq <Equal Up ÊTRE> <Equal Up 名詞>>"),
        ("^={a b}", "<Equal Up <or <seq a b>>>"),
        (
            "^={a|b} ^=[f: a] ^=~a",
            "<seq <Equal Up Term> <Equal Up Term> <Equal Up Term>>",
        ),
        ("^=@a & %x !=@a", "<seq <Equal Up Term> <Equal Down <@a>>>"),
        ("{#d a | b}", "<ord a b>"),
    ]);
}

#[test]
fn semantic_forms() {
    assert_schemata(&[
        (
            "'seem<(^ XCOMP)>(^ SUBJ)'",
            "<form1 seem <() Up XCOMP> <() Up SUBJ>>",
        ),
        (
            "'%stem< NULL,\n(^OBJ) \"it's\" >'",
            "<form2 %stem NULL <() Up OBJ>>",
        ),
        ("'rain<>(^ SUBJ)'", "<form0 rain <() Up SUBJ>>"),
        (
            "'U.S.' 'aujourd'hui'",
            "<seq <form0 U.S.> <form0 aujourd'hui>>",
        ),
    ]);
}

#[test]
fn the_arguments_of_a_call_are_whole_schemata() {
    assert_schemata(&[
        (
            "@(IFF ~ (^ A)= a (^ B)= b )",
            "<@IFF <not <Equal <() Up A> a>> <Equal <() Up B> b>>",
        ),
        ("@(F + - [a b] *)", "<@F + - <[] <seq a b>> Node>"),
        (
            "@(CAT ^ {IP[-TOP] V'[+X,y]})",
            "<@CAT Up <or <seq <IP[] -TOP> <V'[] +X y>>>>",
        ),
        ("@(F <s> <-en t> <>)", "<@F Parts1 Parts2 Parts0>"),
    ]);
}

#[test]
fn an_annotation_ends_with_or_without_its_semicolon() {
    assert_daughters(&[
        ("NP: ^=!; VP", "<seq <: NP <Equal Up Down>> VP>"),
        (
            "(NP: a;) {A: b | B: c;};",
            "<seq <() <: NP a>> <or <: A b> <: B c>>>",
        ),
        ("PP*: a b", "<: <0.. PP> <seq a b>>"),
        ("[A: a, B: b]", "<[] <Shuffle <: A a> <: B b>>>"),
        ("@(M NP: a; VP)", "<@M <: NP a> VP>"),
    ]);
}

#[test]
fn regular_operators() {
    assert_daughters(&[
        ("A+B + M*", "<seq <1.. A> <1.. B> <0.. M>>"),
        ("A#2 B#0#1 C#1#*", "<seq <2..2 A> <0..1 B> <1.. C>>"),
        ("A B / C", "<seq A <Ignore B C>>"),
        ("A, B & A < B", "<Intersect <Shuffle A B> <Precedes A B>>"),
        (
            "?* - ~A \\B",
            "<Subtract <0.. Any> <seq <not A> <except B>>>",
        ),
        ("I' V'[+X] N [A]", "<seq I' <V'[] +X> N <[] A>>"),
        ("{A | }", "<or A <seq>>"),
    ]);
}

#[test]
fn an_error_points_at_its_cause() {
    assert_schemata(&[
        ("{ (^ A=b }", "(: this `(` is never closed"),
        ("a ]", "]: this `]` closes nothing"),
        ("^='dog", "': this semantic form has no closing `'`"),
        ("^='see<(^ SUBJ)'", "<: this `<` is never closed"),
        ("^=''", "'': this semantic form has no name"),
        ("^==a", "=: unexpected `=`"),
        ("^=", "=: something is missing after this"),
        ("a; b", ";: unexpected `;`"),
        ("^=[f a]", "a: unexpected `a`"),
        (
            "^=‘a’",
            "‘: unexpected `‘`; the notation has straight quotes only",
        ),
    ]);
    assert_daughters(&[
        ("A: a B: b", ":: a `;` is missing before this daughter"),
        (
            "A#3#2",
            "#3#2: nothing is repeated at least 3 and at most 2 times",
        ),
        (
            "A#99999999999",
            "#: `#` must be followed by a number of repetitions",
        ),
    ]);
}

#[test]
fn any_depth_of_nesting_meets_the_limit() {
    let many = |text: &str| text.repeat(50_000);
    let deep = [
        many("[") + &many("]"),
        many("~") + "a",
        "a".to_owned() + &many("*"),
        many("a,") + "a",
        "^=".to_owned() + &many("[f:") + "a" + &many("]"),
        "^=".to_owned() + &many("~") + "a",
    ];
    for text in deep {
        let error = read("TEMPLATES", &format!("T = {text}"));
        assert!(
            error.ends_with("raise it with --max-nesting"),
            "{}",
            &text[..9]
        );
    }
}
