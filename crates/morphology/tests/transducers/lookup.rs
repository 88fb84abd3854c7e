//! Flags, any-other symbols, cascades, and the bounds on a lookup.

use std::fmt::Write;

use zweig_morphology::{Cascade, LookupError, Morpheme, Transducer};

use crate::{NONE, analyses, cascade, load, sample};

const ANY: &str = "0 0 @_IDENTITY_SYMBOL_@\n0\n";

#[test]
fn threads_can_share_transducers() {
    fn shared<T: Send + Sync>(_: &T) {}
    shared(&Transducer::read(ANY.as_bytes()).unwrap());
    let nouns = load(sample("nouns.att"));
    std::thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| assert_eq!(nouns.down("mouse+Noun+Pl").unwrap(), ["mice"]));
        }
    });
}

#[test]
fn flags_pass_or_block() {
    let passing = "P.F.a R.F.a, P.F.a R.F, N.F.a R.F, D.F, P.F.a D.F.b, N.F.a D.F.a, U.F.a U.F.a, \
        N.F.a U.F.b R.F.b, P.F.a C.F D.F, E.F.G, P.F.a P.G.a E.F.G, P.F.a P.F.b R.F.b";
    let blocked = "R.F, P.F.a R.F.b, N.F.a R.F.a, N.F.a R.F.b, P.F.a D.F, P.F.a D.F.a, \
        N.F.a D.F.b, U.F.a U.F.b, N.F.a U.F.a, P.F.a E.F.G, P.F.a N.G.a E.F.G, P.G.a R.F";
    for (series, expected) in [(passing, &["a"][..]), (blocked, &[])] {
        for flags in series.split(", ") {
            let mut file = String::from("0 1 a a\n");
            for (state, flag) in (1..).zip(flags.split(' ')) {
                writeln!(file, "{state} {} @{flag}@", state + 1).unwrap();
            }
            writeln!(file, "{}", flags.split(' ').count() + 1).unwrap();
            assert_eq!(load(&file).up("a").unwrap(), expected, "{flags}");
            assert_eq!(load(&file).down("a").unwrap(), expected, "{flags}");
        }
    }
}

#[test]
fn any_other_symbol_is_outside_the_alphabet() {
    let identity = load("0 0 @_IDENTITY_SYMBOL_@\n0 0 b a\n0\n");
    assert_eq!(identity.up("xaß").unwrap(), ["xbß"]);
    assert_eq!(identity.up("b").unwrap(), NONE);
    let unknown = load("0 1 a @_UNKNOWN_SYMBOL_@\n1\n");
    assert_eq!(unknown.up("x").unwrap(), ["a"]);
    assert_eq!(unknown.up("q\u{301}").unwrap(), ["a"]);
    assert_eq!(unknown.down("a").unwrap(), ["?"]);
}

#[test]
fn input_is_cut_by_longest_match() {
    let digraphs = load("0 0 1 c\n0 0 2 h\n0 0 3 ch\n0 0 4 chhh\n0\n");
    assert_eq!(digraphs.up("cchhc").unwrap(), ["1321"]);
}

#[test]
fn combining_marks_stay_in_the_stem() {
    for file in [
        "0 2 q\u{301} a\n2 3 +N @0@\n3\n",
        "0 1 q a\n1 2 \u{301} @0@\n2 3 +N @0@\n3\n",
    ] {
        assert_eq!(analyses(&load(file), "a"), ["/q\u{301}/ +N"]);
        let analysis = [Morpheme::stem("q\u{301}"), Morpheme::tag("+N")];
        assert_eq!(load(file).generate(&analysis).unwrap(), ["a"]);
    }
    assert_eq!(analyses(&load("0 1 कि a\n1\n"), "a"), ["/कि/"]);
}

#[test]
fn a_cascade_goes_up_from_the_left_and_down_from_the_right() {
    let lower_case = "0 0 @_IDENTITY_SYMBOL_@\n0 0 m M\n0 0 m m\n0\n";
    let rename = "0 0 @_IDENTITY_SYMBOL_@\n0 0 +Plural +Pl\n0\n";
    let all = cascade(&[lower_case, "mice : /mouse/ +Noun +Pl", rename]);
    assert_eq!(analyses(&all, "Mice"), ["/mouse/ +Noun +Plural"]);
    let analysis = &all.analyze("mice").unwrap()[0];
    assert_eq!(all.generate(analysis).unwrap(), ["Mice", "mice"]);
    assert_eq!(all.down("mouse+Noun+Plural").unwrap(), ["Mice", "mice"]);
    assert_eq!(analyses(&Cascade::default(), "mice"), ["/mice/"]);
}

#[test]
fn prefixes_of_forms_are_accepted() {
    for name in ["nouns.att", "nouns.forms"] {
        let nouns = load(sample(name));
        for prefix in ["", "ice", "ice ", "ice cream"] {
            assert!(nouns.accepts_prefix(prefix), "{prefix}");
        }
        for other in ["ice t", "mice ", "x"] {
            assert!(!nouns.accepts_prefix(other), "{other}");
        }
    }
    assert!(load("0 1 a a\n1 2 x ch\n2\n").accepts_prefix("ac"));
}

#[test]
fn only_a_cycle_that_writes_on_the_way_to_an_end_is_an_error() {
    let endless = load("0 1 a a\n1 1 x @0@\n1\n0 2 b b\n2\n");
    assert_eq!(endless.analyze("a"), Err(LookupError::Endless));
    assert_eq!(endless.tokenize("a"), Err(LookupError::Endless));
    assert_eq!(endless.up("b").unwrap(), ["b"]);
    assert_eq!(endless.up("ab").unwrap(), NONE);
    assert_eq!(endless.down("axx").unwrap(), ["a"]);
    for harmless in [
        "0 0 @0@ @0@\n",
        "0 0 @P.F.a@\n0 0 @C.F@\n",
        "0 2 x @0@\n2 2 x @0@\n",
        "0 2 @P.F.a@\n2 2 x @0@\n2 0 @D.F@\n",
    ] {
        assert_eq!(
            load(format!("{harmless}0 1 a a\n1\n")).up("a").unwrap(),
            ["a"]
        );
    }
}

#[test]
fn many_paths_with_one_output_are_no_burden() {
    let diamonds = load("0 1 b a\n0 2 @0@ a\n1 0 @0@ @0@\n2 0 b @0@\n0\n");
    assert_eq!(diamonds.up(&"a".repeat(500)).unwrap(), ["b".repeat(500)]);
    assert_eq!(diamonds.up(&("a".repeat(500) + "c")).unwrap(), NONE);
}

#[test]
fn too_many_results_are_an_error() {
    let choices = load("0 0 b a\n0 0 c a\n0\n");
    assert_eq!(choices.up(&"a".repeat(13)).unwrap().len(), 1 << 13);
    let error = choices.up(&"a".repeat(1000)).unwrap_err();
    assert_eq!(error, LookupError::TooManyResults { limit: 10_000 });
}

#[test]
fn too_many_settings_of_flags_are_an_error() {
    let flags: String = (0..40).map(|it| format!("0 0 @P.F{it}.a@\n")).collect();
    let result = load(flags + "0\n").up("");
    assert!(matches!(result, Err(LookupError::TooManySteps { .. })));
}

#[test]
fn long_input_needs_no_stack() {
    let text = "a".repeat(100_000);
    assert_eq!(load(ANY).up(&text).unwrap(), [&*text]);
    assert_eq!(load(format!("0 0 @0@\n{ANY}")).up(&text).unwrap(), [&*text]);
}
