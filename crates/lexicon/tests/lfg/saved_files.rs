//! A file gives the same grammar however an editor saved it.

use crate::{load_bytes, senses};

const CLEAN: &str = "A B CONFIG (1.0)\nROOTCAT S.\n----\nA B RULES (1.0)\nS --> N.\n----\n\
                     A B LEXICON (1.0)\nfée N * (^ PRED)='fée'.\nnaïve N * @NONE.\n----\n";

fn latin_1(text: &str) -> Vec<u8> {
    text.chars()
        .map(|character| u8::try_from(character).unwrap())
        .collect()
}

fn utf_16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn encodings_line_ends_and_invisible_differences() {
    let marked = format!("\u{feff}{CLEAN}");
    let variants: [(&str, Vec<u8>); 11] = [
        ("UTF-8", CLEAN.into()),
        ("UTF-8 with a mark", marked.clone().into()),
        ("UTF-16LE", utf_16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf_16(&marked, u16::to_be_bytes)),
        ("UTF-16LE without a mark", utf_16(CLEAN, u16::to_le_bytes)),
        ("Latin-1", latin_1(CLEAN)),
        ("CRLF", CLEAN.replace('\n', "\r\n").into()),
        ("CR", CLEAN.replace('\n', "\r").into()),
        ("decomposed", CLEAN.replace('é', "e\u{301}").into()),
        ("no-break spaces", CLEAN.replace(' ', "\u{a0}").into()),
        ("no last line end", CLEAN.trim_end().into()),
    ];
    for (name, bytes) in variants {
        let loaded = load_bytes(&[("g.lfg", &bytes)]).unwrap();
        assert_eq!(loaded.diagnostics, [], "{name}");
        assert_eq!(
            senses(&loaded, "fée\u{a0}fe\u{301}e"),
            "N:fée N:fée",
            "{name}"
        );
        let place = loaded
            .sources
            .location(loaded.broken_entries[0].span().unwrap());
        assert_eq!(place.to_string(), "g.lfg:9:12", "{name}");
    }
}

#[test]
fn the_declared_encoding_holds_for_all_files() {
    let config = b"A B CONFIG (1.0) ROOTCAT N. FILES w.lfg. CHARACTERENCODING iso8859-2. ----";
    let words = b"A B LEXICON (1.0) \xb3\xf3d\xbc N *. ----";
    let loaded = load_bytes(&[("g.lfg", config), ("w.lfg", words)]).unwrap();
    assert_eq!(senses(&loaded, "łódź"), "N");
    assert!(loaded.encoding.is_some());
}

#[test]
fn a_doubtful_encoding_is_named_with_file_and_line() {
    let koi8 =
        b"A B CONFIG (1.0) ROOTCAT N. ----\nA B LEXICON (1.0) \xd3\xcf\xc2\xc1\xcb\xc1 N *. ----";
    let loaded = load_bytes(&[("g.lfg", koi8)]).unwrap();
    assert!(
        loaded.diagnostics[0]
            .message
            .starts_with("g.lfg: line 2 is not UTF-8")
    );
}

#[test]
fn katakana_in_shift_jis_is_doubtful() {
    let text = b"A B CONFIG (1.0) ROOTCAT N. ----\nA B LEXICON (1.0) \x83X\x83G N *. ----";
    let loaded = load_bytes(&[("g.lfg", text)]).unwrap();
    assert!(loaded.diagnostics[0].message.contains("is not UTF-8"));
}

#[test]
fn what_is_not_text_is_refused() {
    for (bytes, cause) in [
        (
            &b"A B CONFIG (1.0) CHARACTERENCODING klingon. ----"[..],
            "unknown encoding `klingon`",
        ),
        (b"\xFF\xFE\0\0A\0\0\0", "UTF-32"),
        (
            b"A B CONFIG (1.0) ROOTCAT S. \0\0 ---- and a long tail of text",
            "zero byte",
        ),
    ] {
        let text = load_bytes(&[("g.lfg", bytes)]).err().unwrap().to_string();
        assert!(text.contains("g.lfg") && text.contains(cause), "{text}");
    }
}

#[test]
fn vertical_tabs_and_form_feeds_are_blanks() {
    for blank in ["\x0B", "\x0C"] {
        for text in [
            CLEAN.replace('\n', blank),
            CLEAN.replace("----\n", blank) + blank,
        ] {
            let loaded = load_bytes(&[("g.lfg", text.as_bytes())]).unwrap();
            assert!(!loaded.is_incomplete, "{:?}", loaded.diagnostics);
            assert_eq!(senses(&loaded, "fée"), "N:fée");
        }
    }
}
