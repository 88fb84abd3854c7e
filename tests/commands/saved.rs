//! Every kind of file gives the clean file's result, however an editor saved it.

use crate::folder::Folder;

const FILES: [(&str, &str); 8] = [
    (
        "g.lfg",
        "A B CONFIG (1.0)\nROOTCAT S.\nFILES w.lfg.\n----\nA B RULES (1.0)\nS --> (D) N.\n----\n",
    ),
    (
        "w.lfg",
        "A B LEXICON (1.0)\nl' D *.\nfée N * (^ PRED)='fée'.\nœuf N *.\n----\n",
    ),
    ("g.cfg", "# fée\nS -> N \\\n | N N\nN -> 'fée' | 'œuf'\n"),
    (
        "g.fcfg",
        "% start S\nS -> N[F='é']\nN[F='é'] -> 'fée'\nN[F=e] -> 'œuf'\n",
    ),
    ("t.fs", "\"fée\"\n[f: {fée | œuf}] &\n[f: fée].\n"),
    ("t.cnf", "c fée\np cnf 2 1\n1 -2 0\n"),
    ("suite.txt", "# fée\n1: fée\nl’œuf\n*fée fée\n"),
    ("input", "fée\nl’œuf\nœuf fée\n"),
];

const COMMANDS: [(&[&str], i32); 8] = [
    (&["parse", "g.lfg"], 1),
    (&["parse", "g.cfg"], 1),
    (&["parse", "g.fcfg"], 1),
    (&["check", "g.lfg"], 0),
    (&["check", "g.fcfg"], 0),
    (&["unify", "t.fs"], 0),
    (&["unify", "t.cnf", "--count"], 0),
    (
        &["test", "g.lfg", "suite.txt", "--snapshots", "snapshots"],
        0,
    ),
];

fn windows_1252(text: &str) -> Vec<u8> {
    let byte = |character| match character {
        'œ' => 0x9C,
        '’' => 0x92,
        _ => u8::try_from(character).unwrap_or(b'?'),
    };
    text.chars().map(byte).collect()
}

fn utf_16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

type Save = fn(&str) -> Vec<u8>;

const WAYS: [(&str, Save); 10] = [
    ("UTF-8 with a mark", |text| format!("\u{feff}{text}").into()),
    ("UTF-16LE", |text| {
        utf_16(&format!("\u{feff}{text}"), u16::to_le_bytes)
    }),
    ("UTF-16BE", |text| {
        utf_16(&format!("\u{feff}{text}"), u16::to_be_bytes)
    }),
    ("UTF-16LE without a mark", |text| {
        utf_16(text, u16::to_le_bytes)
    }),
    ("Windows-1252", windows_1252),
    ("CRLF", |text| text.replace('\n', "\r\n").into()),
    ("CR", |text| text.replace('\n', "\r").into()),
    ("decomposed", |text| text.replace('é', "e\u{301}").into()),
    ("no-break spaces", |text| text.replace(' ', "\u{a0}").into()),
    ("no last line end", |text| text.trim_end().into()),
];

#[test]
fn grammars_terms_suites_and_standard_input() {
    let folder = Folder::new();
    let results = |save: Save| {
        FILES
            .iter()
            .for_each(|(name, text)| folder.write(name, save(text)));
        let input = std::fs::read(folder.path("input")).unwrap();
        COMMANDS.map(|(arguments, status)| folder.feed(arguments, &input).exits(status))
    };
    FILES
        .iter()
        .for_each(|(name, text)| folder.write(name, text));
    folder
        .run(&[COMMANDS[7].0, &["--update"]].concat())
        .exits(0);
    let clean = results(|text| text.into());
    for (way, save) in WAYS {
        assert_eq!(results(save), clean, "{way}");
    }
}

#[test]
fn a_declared_encoding_holds_for_suites_and_standard_input() {
    let folder = Folder::new();
    let config = b"A B CONFIG (1.0) ROOTCAT N. CHARACTERENCODING iso8859-2. ----\n";
    let word = b"\xb3\xf3d\xbc";
    folder.write(
        "g.lfg",
        [&config[..], b"A B LEXICON (1.0) ", word, b" N *. ----"].concat(),
    );
    folder.write("suite.txt", word);
    folder.run(&["test", "g.lfg", "suite.txt"]).exits(0);
    folder
        .feed(&["parse", "g.lfg"], word)
        .exits(0)
        .prints("łódź");
}
