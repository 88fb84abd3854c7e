//! Terms, from their text to the number of their readings.

use std::collections::HashMap;
use std::sync::Arc;

use zweig_grammar::{CompileLimits, check_terms, describe_term};
use zweig_syntax::{SourceMap, term};
use zweig_unify::{Budget, Limits, Type};

/// The count, or else the errors.
fn solve(text: &str) -> String {
    let (mut sources, limits) = (SourceMap::new(), CompileLimits::default());
    let file = sources.add("test.fs", text);
    let (file, syntax_errors) = term::parse(&sources, file, limits.nesting);
    assert_eq!(syntax_errors, []);
    let checked = match check_terms(&file, limits) {
        Ok(checked) => checked,
        Err(errors) => return Vec::from_iter(errors.iter().map(ToString::to_string)).join("; "),
    };
    let budget = Budget::start(Limits::default());
    let unify = |term, types: &HashMap<&str, Arc<Type>>| {
        let (description, _) =
            describe_term(term, |name| types.get(name).cloned(), limits).unwrap();
        Arc::new(Type::new(&description, &checked.sorts, &budget).unwrap())
    };
    let mut types = HashMap::new();
    for definition in checked.order.iter().map(|&index| &file.types[index]) {
        types.insert(
            definition.name.text.as_str(),
            unify(&definition.body, &types),
        );
    }
    unify(file.goal.as_ref().unwrap(), &types)
        .count()
        .unwrap()
        .to_string()
}

#[test]
fn each_construct_counts_its_readings() {
    for (text, count) in [
        ("{a | a}.", "2"),
        ("{a | {b | c}}.", "3"),
        ("a & [f: []].", "0"),
        ("sort direct > nom acc. direct & ~nom & ~acc.", "1"),
        ("sort direct > nom acc. {nom | acc | dat} & ~direct.", "1"),
        ("{a | b | c} & ~{a | b}.", "1"),
        ("{a | b} & ~~a.", "1"),
        ("[f: {#d a | b}  g: {#d c | d}].", "2"),
        ("[f: %x & {a | b}  g: %x & {b | c}].", "1"),
        ("[f: %x & {a | b}  g: ~%x & {b | c}].", "3"),
        ("[f: [<g> = <h>  g: a  h: {a | b}]].", "1"),
        ("[g: a  f: [h: <g> & {a | b}]].", "1"),
        ("[<> = <f>  g: a  f: [f: [g: {a | b}]]].", "1"),
        (
            "t := [f: %x  g: {#d a | b}]. [p: @t & [f: a]  q: @t & [f: b]].",
            "4",
        ),
        (
            "u := [g: @t]. t := [f: <h>  h: a]. @u & [g: [f: {a | b}]].",
            "1",
        ),
    ] {
        assert_eq!(solve(text), count, "{text}");
    }
}

#[test]
fn all_faults_are_named() {
    for (text, errors) in [
        ("sort a > b. sort b > a. a.", "the sort `a` is below itself"),
        (
            "t := a. t := b. @u.",
            "the type `t` is defined twice; the type `u` is not defined",
        ),
        (
            "t := [f: @u]. u := {a | @t}. a.",
            "the type `t` is recursive: t → u → t",
        ),
        (
            "{#d a | b} & {#d a | b | c}.",
            "the disjunction `#d` has 3 branches here and 2 before",
        ),
    ] {
        assert_eq!(solve(text), errors);
    }
}

#[test]
fn a_term_may_be_as_deep_as_the_limit() {
    let deep = format!("{}{{a | b}}{}", "[f: ".repeat(990), "]".repeat(990));
    assert_eq!(solve(&format!("{deep} & {deep}.")), "2");
}
