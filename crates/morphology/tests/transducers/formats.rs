//! What the readers accept, and what they say about the rest.

use std::io::{Read, Write};

use flate2::{Compression, read::GzDecoder, write::GzEncoder};
use zweig_morphology::{Format, Morpheme, Place, ReadError, ReadErrorKind, Transducer};

use crate::{NONE, analyses, load, sample};

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn unpacked_foma() -> Vec<u8> {
    let mut text = Vec::new();
    let packed = sample("nouns.foma");
    GzDecoder::new(&packed[..]).read_to_end(&mut text).unwrap();
    text
}

fn error(file: impl AsRef<[u8]>) -> ReadError {
    Transducer::read(file.as_ref()).unwrap_err()
}

#[track_caller]
fn assert_nouns(file: &[u8]) {
    let nouns = load(file);
    assert_eq!(analyses(&nouns, "mice"), ["/mouse/ +Noun +Pl"]);
    assert_eq!(
        analyses(&nouns, "sheep"),
        ["/sheep/ +Noun +Pl", "/sheep/ +Noun +Sg"]
    );
    assert_eq!(analyses(&nouns, "café"), ["/café/ +Noun +Sg"]);
    assert_eq!(
        analyses(&nouns, "ice cream"),
        ["/ice/ +Noun /cream/ +Noun +Sg"]
    );
    assert_eq!(analyses(&nouns, ":"), ["/colon/ +Punct"]);
    assert_eq!(analyses(&nouns, "mic"), NONE);
    for form in ["mice", "café", "ice cream"] {
        assert_eq!(
            nouns.generate(&nouns.analyze(form).unwrap()[0]).unwrap(),
            [form]
        );
    }
}

#[test]
fn every_format_gives_the_same_analyses() {
    for (name, format) in [
        ("nouns.foma", Format::Foma),
        ("nouns.att", Format::Att),
        ("nouns.hfst.att", Format::Att),
        ("nouns.pl", Format::Prolog),
        ("nouns.forms", Format::Text),
        ("nouns.xerox", Format::Xerox),
    ] {
        let transducer = Transducer::read(&sample(name)).unwrap();
        assert_eq!(transducer.format(), format);
        assert_eq!(transducer.warnings(), NONE);
        assert_nouns(&sample(name));
    }
    assert_nouns(&unpacked_foma());
    let att = String::from_utf8(sample("nouns.att")).unwrap();
    assert_nouns(att.replace('\n', "  \n").as_bytes());
    assert_nouns(&gzip(&sample("nouns.att")));
}

#[test]
fn text_survives_editors() {
    let files = ["nouns.att", "nouns.hfst.att", "nouns.pl", "nouns.forms"].map(sample);
    for file in files.into_iter().chain([unpacked_foma()]) {
        let text = String::from_utf8(file).unwrap();
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        assert_nouns(windows.as_bytes());
        assert_nouns(text.replace('\n', "\r").as_bytes());
        assert_nouns(format!("\n{}", text.trim_end()).as_bytes());
        assert_nouns(text.replace('é', "e\u{301}").as_bytes());
        assert_nouns(&Vec::from_iter(
            windows.encode_utf16().flat_map(u16::to_le_bytes),
        ));
        assert_nouns(&Vec::from_iter(
            text.encode_utf16().flat_map(u16::to_be_bytes),
        ));
        assert_nouns(&Vec::from_iter(
            text.chars().map(|c| u8::try_from(c).unwrap()),
        ));
    }
}

#[test]
fn att_has_columns_weights_and_names_for_symbols() {
    let file = "0\t7\ta\n7\t900\t@_SPACE_@\t@_TAB_@\t0.5\n900\t3\t@_EPSILON_SYMBOL_@\t \n\
        3\t4\t0\t@0@\n4\t1.5\n--\n";
    assert_eq!(load(file).up("a\t ").unwrap(), ["a 0"]);
    assert_eq!(load("0 1 a b\n1\n").up("b").unwrap(), ["a"]);
    assert_eq!(
        load("0\t1\t\u{a0}\t\u{ad}\n1\n").up("\u{ad}").unwrap(),
        ["\u{a0}"]
    );
}

#[test]
fn an_arc_that_lost_its_space_gets_a_warning() {
    for arc in ["1\t2\ta", "1\t2"] {
        let file = format!("0\t1\ta\tb\n{arc}\n2\n");
        let transducer = Transducer::read(file.as_bytes()).unwrap();
        assert!(transducer.warnings()[0].starts_with("line 2 has fewer columns"));
    }
}

#[test]
fn foma_writes_tabs_newlines_and_backslashes_as_they_are() {
    let att = "0\t1\t\n\t\t\n1\t2\t\t\t\n\n2\t3\t\\\t\\\n3\n";
    let prolog = "network(N).\narc(N, 0, 1, \"\n\":\"\t\").\narc(N, 1, 2, \"\t\":\"\n\").\n\
        arc(N, 2, 3, \"\\\").\nfinal(N, 3).\n";
    let binary = "##foma-net 1.0##\n##props##\n2 3 4 5 1 1 1 1 1 1 1 2 N\n##sigma##\n\
        3 \t\n4 \n\n5 \\\n##states##\n0 4 3 1 0\n1 3 4 2 0\n2 5 3 0\n3 -1 -1 1\n\
        -1 -1 -1 -1 -1\n##end##\n";
    for file in [att, prolog, binary] {
        assert_eq!(load(file).up("\t\n\\").unwrap(), ["\n\t\\"]);
    }
}

#[test]
fn prolog_has_escapes_and_an_alphabet() {
    let escapes = load(
        r#"# -*- coding: utf-8 -*-
        network(n).
        symbol(n, "x").
        arc(n, 0, 1, "%0":"0").
        arc(n, 1, 2, "\"":"%?", 0.25).
        arc(n, 2, 3, "\\":"\t").
        arc(n, 3, 4, "\u00e9":"\n").
        arc(n, 4, 5, "?").
        final(n, 5, 1.0)."#,
    );
    assert_eq!(escapes.up("?\t\ny").unwrap(), ["0\"\\éy"]);
    assert_eq!(escapes.up("?\t\nx").unwrap(), NONE);
    assert_eq!(escapes.up("y\t\ny").unwrap(), NONE);
}

#[test]
fn a_text_transducer_keeps_stems_and_tags_apart() {
    let forms = load("Plato : /Plato/ Pl P\n10 000 : /a`/b c/ +Num\n`# : /`#/ +A/B\n");
    assert_eq!(analyses(&forms, "Plato"), ["/Plato/ Pl P"]);
    assert_eq!(analyses(&forms, "10 000"), ["/a/b c/ +Num"]);
    assert_eq!(analyses(&forms, "#"), ["/#/ +A/B"]);
    let plato = [
        Morpheme::stem("Plato"),
        Morpheme::tag("Pl"),
        Morpheme::tag("P"),
    ];
    assert_eq!(forms.generate(&plato).unwrap(), ["Plato"]);
    assert_eq!(analyses(&load("1 2 : /x/ +N"), "1 2"), ["/x/ +N"]);
    assert_eq!(analyses(&load("read : /read/ +V"), "read"), ["/read/ +V"]);
    assert_eq!(analyses(&load("# No overrides yet.\n"), "a"), NONE);
}

#[test]
fn several_networks_are_never_merged() {
    let foma = |upper, lower| {
        format!(
            "##foma-net 1.0##\n##props##\n2 1 2 3 1 1 1 1 1 1 1 2 N\n##sigma##\n3 {upper}\n\
            4 {lower}\n##states##\n0 3 4 1 0\n1 -1 -1 1\n-1 -1 -1 -1 -1\n##end##\n"
        )
    };
    let stack = load(foma("a", "b") + &foma("b", "c"));
    assert_eq!(stack.up("c").unwrap(), ["a"]);
    assert_eq!(stack.down("a").unwrap(), ["c"]);

    let prolog = [sample("nouns.pl"), sample("tokenizer.pl")].concat();
    assert_nouns(&prolog);
    assert!(Transducer::read(&prolog).unwrap().warnings()[0].contains("holds 2 networks"));

    let att = error("0\t1\ta\tb\n1\n--\n0\t1\tb\tc\n1\n");
    assert_eq!(att.kind, ReadErrorKind::SeveralNetworks);
    assert_eq!(att.place, Some(Place::Line(3)));

    let mut xerox = sample("nouns.xerox").repeat(2);
    let length = u32::try_from(xerox.len()).unwrap();
    xerox[..4].copy_from_slice(&length.to_be_bytes());
    assert_eq!(error(xerox).kind, ReadErrorKind::SeveralNetworks);
}

#[test]
fn other_files_are_named_with_their_remedy() {
    let mut scrambled = sample("nouns.xerox");
    scrambled[0x10] = 0xd1;
    let files: [(&[u8], _, _); 7] = [
        (&scrambled, ReadErrorKind::Scrambled, "write prolog"),
        (
            b"HFST\0L\0\0version\0",
            ReadErrorKind::ForeignBinary,
            "hfst-fst2txt",
        ),
        (
            b"! nouns\nLEXICON Root\ncat+N:cat #;\n",
            ReadErrorKind::Source,
            "read lexc",
        ),
        (
            b"define V a:b;\nregex V / c / d;\n",
            ReadErrorKind::Source,
            "foma -l",
        ),
        (
            b"version https://example.org/spec/v1\n",
            ReadErrorKind::Unknown,
            "known format",
        ),
        (
            b"\x89PNG\r\n\x1a\n\0\0\0\0",
            ReadErrorKind::Unknown,
            "known format",
        ),
        (b"\n", ReadErrorKind::Unknown, "empty"),
    ];
    for (file, kind, words) in files {
        let error = error(file);
        assert_eq!(error.kind, kind, "{error}");
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn damage_is_reported_with_its_line() {
    for (file, message) in [
        (
            "0\t1\ta\tb\n1\tx\ta\tb\n",
            "line 2: `x` is not a state's number",
        ),
        ("0\t1\ta\tb\tc\n1\n", "line 1: `c` is not a weight"),
        (
            "0\t1\ta\tb\n",
            "line 2: no state is final; is the file cut short?",
        ),
        (
            "network(n).\narc(n, 0, 1, \"a).\n",
            "line 2: a symbol has no closing quote",
        ),
        (
            "network(n).\nfinal(m, 0).\n",
            "line 2: the clause names another network",
        ),
        (
            "a : /a/ +N\n\nb : /b +N\n",
            "line 3: a stem has no closing slash",
        ),
        (
            "a : /a/ +N\nb :\n",
            "line 2: there is no analysis after the colon",
        ),
    ] {
        let error = error(file);
        assert_eq!(
            (error.kind, &*error.to_string()),
            (ReadErrorKind::Damaged, message)
        );
    }
}

#[test]
fn a_binary_that_is_cut_short_is_damaged() {
    for file in [sample("nouns.foma"), sample("nouns.xerox"), unpacked_foma()] {
        for length in 64..file.len() - 1 {
            let error = error(&file[..length]);
            assert_eq!(error.kind, ReadErrorKind::Damaged, "{error}");
            assert!(error.place.is_some());
        }
    }
}

#[test]
fn numbers_in_a_file_claim_no_memory() {
    assert_eq!(
        load("0\t4000000000000\ta\n4000000000000\n")
            .up("a")
            .unwrap(),
        ["a"]
    );
    let foma = String::from_utf8(unpacked_foma()).unwrap();
    let huge = foma.replace("##states##\n", "##states##\n4000000000 3 1 0\n");
    assert!(error(huge).message.contains("no state 4000000000"));
    let bomb = gzip(&vec![b'0'; 1 << 20]).repeat(20);
    assert_eq!(error(bomb).kind, ReadErrorKind::TooLarge);
}
