//! A broken item does not take its neighbours with it.

use zweig_syntax::lfg::{self, Content, Value};
use zweig_syntax::{Diagnostic, MaxNesting, SourceMap, term};

/// The names of a file's items, each with its error, and then the file's own diagnostics.
fn outline(text: &str) -> Vec<String> {
    let mut sources = SourceMap::new();
    let file = sources.add("test.lfg", text);
    let parsed = lfg::parse(&sources, file, MaxNesting::default());
    let place =
        |fault: &Diagnostic| format!("{}: {fault}", sources.location(fault.span().unwrap()).line);
    let item = |name: &str, fault: Option<&Diagnostic>| {
        fault.map_or(name.to_owned(), |fault| format!("{name} {}", place(fault)))
    };
    let mut lines = Vec::new();
    for section in &parsed.sections {
        match &section.content {
            Content::Rules(all) | Content::Templates(all) | Content::Features(all) => {
                lines.extend(
                    all.iter()
                        .map(|one| item(&one.name.text, one.body.as_ref().err())),
                );
            }
            Content::Lexicon(all) => {
                lines.extend(all.iter().map(|one| {
                    item(
                        &one.headword.text,
                        one.subentries.as_ref().err().map(|fault| &**fault),
                    )
                }));
            }
            Content::Paradigms(all) => lines.extend(
                all.iter()
                    .map(|one| item(&one.name.text, one.rows.as_ref().err())),
            ),
            Content::Sorts(all) => lines.extend(all.iter().map(|one| one.name.text.clone())),
            Content::Config(all) | Content::Morphology(all) => {
                lines.extend(all.iter().map(|field| {
                    let values = field.values.iter().map(|value| match value {
                        Value::Word(word) => word.text.as_str(),
                        Value::Group(_, span) => sources.excerpt(*span),
                    });
                    format!(
                        "{}={}",
                        field.name.text,
                        values.collect::<Vec<_>>().join("|")
                    )
                }))
            }
        }
    }
    lines.extend(parsed.diagnostics.iter().map(place));
    lines
}

#[test]
fn any_punctuation_is_a_headword() {
    let text = "A B LEXICON (1.0) . P *. , P *. ! P *.\n? P *. -ma P *. `\" P *. l' D *. New` York N *. Mr. N *.\n   ----";
    assert_eq!(
        outline(text),
        [".", ",", "!", "?", "-ma", "\"", "l'", "New York", "Mr."]
    );
}

#[test]
fn entries() {
    let text = "A B LEXICON (1.0)
        a N * (^ F=x.
        b N * (^ PRED)='b.
        c N * (^ F)=x
        d N * (^ F)=x;
        e N * (^ F)=.
        f N (^ F)=x.
        g N * (^ F)=x V * (^ F)=y.
        `
        h N * (^ F)=
          x; +V XLE; -A; ETC.
        i N *
        ----";
    assert_eq!(
        outline(text),
        [
            "a 2: this `(` is never closed",
            "b 3: this semantic form has no closing `'`",
            "c 4: a period is missing after this",
            "d 5: a period is missing after this",
            "e 6: `=` has no right side",
            "f 7: `*` is missing after the category `N`",
            "g 8: unexpected `*`",
            "h",
            "i 12: a period is missing after this",
            "9: this backquote has no character to escape",
        ]
    );
}

#[test]
fn definitions_without_their_period() {
    let text = "A B RULES (1.0)
        S --> NP VP: ^=!
        NP --> D N
        XP = A
        YP = B.
        V'[_x $ {a b}]--> V.
        PP -> P.
        ----
        A B TEMPLATES (1.0)
        ONE = (^ F)=x
        TWO(_x) = (^ F)=_x.
        DEFAULT(D V) =
        D=V.";
    assert_eq!(
        outline(text),
        [
            "S 2: a period is missing after this",
            "NP 3: a period is missing after this",
            "XP 4: a period is missing after this",
            "YP",
            "V'",
            "ONE 10: a period is missing after this",
            "TWO",
            "DEFAULT",
            "7: expected a definition such as `S --> NP VP.`",
        ]
    );
}

#[test]
fn a_rule_without_its_period_does_not_swallow_the_next_as_a_schema() {
    let text = "A B RULES (1.0)\nS --> NP VP: ^=!\nNP --> D N.\nX = A: ^=!\nY = B.";
    assert_eq!(
        outline(text),
        [
            "S 2: a period is missing after this",
            "NP",
            "X 4: a period is missing after this",
            "Y"
        ]
    );
}

#[test]
fn fields() {
    let text = "A B CONFIG (1.0)
        FILES ../a.b.lfg \"comment\" my` file.lfg.
        EPSILON . GOVERNABLERELATIONS OBL-?+.
        ROOTCAT S
        RULES +(A B)(C D).
        ----
        A B MORPHOLOGY (1.0)
        ANALYZE USEFIRST:
        # a remark
        one.fst two.fst
        ----
        A B FEATURES (1.0) &NUM: -> $ {sg}. PRED.";
    assert_eq!(
        outline(text),
        [
            "FILES=../a.b.lfg|my file.lfg",
            "EPSILON=",
            "GOVERNABLERELATIONS=OBL-?+",
            "ROOTCAT=S",
            "RULES=+|(A B)|(C D)",
            "ANALYZE USEFIRST=",
            "ANALYZE USEFIRST=one.fst|two.fst",
            "&NUM",
            "PRED",
            "4: a period is missing after this",
        ]
    );
}

#[test]
fn sections() {
    let text = "stray words\nA B SORTS (1.0) sort a > b c.\nA B PARADIGMS (1.0) N = <%stem s> N *.\n\"open";
    assert_eq!(
        outline(text),
        [
            "a",
            "N",
            "1: this text is in no section, and is left out",
            "3: `----` is missing before this header",
            "4: this comment is never closed",
        ]
    );
}

fn term_file(text: &str) -> (usize, usize, Vec<String>) {
    let mut sources = SourceMap::new();
    let file = sources.add("test.fs", text);
    let (parsed, errors) = term::parse(&sources, file, MaxNesting::default());
    assert!(parsed.goal.is_some() || !errors.is_empty());
    (
        parsed.sorts.len(),
        parsed.types.len(),
        errors.iter().map(Diagnostic::to_string).collect(),
    )
}

#[test]
fn term_files() {
    let sound =
        "sort direct > nom acc. sort thing. die := [case: direct agr: {#d [num: pl] | ~%x & +}].
                 [det: @die  f: <a b>] & [<det case> = <>].";
    assert_eq!(term_file(sound), (2, 1, vec![]));
    assert_eq!(
        term_file("a := [f: . b := x. @b."),
        (0, 1, vec!["this `[` is never closed".into()])
    );
    assert_eq!(
        term_file("sort a >. a."),
        (0, 0, vec!["unexpected `>`".into()])
    );
    assert_eq!(
        term_file("a := b."),
        (
            0,
            1,
            vec!["the file does not end with a term to solve".into()]
        )
    );
    assert_eq!(
        term_file("a. b."),
        (0, 0, vec!["the term to solve must be the last item".into()])
    );
}
