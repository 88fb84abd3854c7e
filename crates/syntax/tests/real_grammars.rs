//! Parses the grammars that other people wrote, from the folder in `ZWEIG_DATA`.

use std::path::{Path, PathBuf};

use zweig_syntax::lfg::{self, Content, Subentry};
use zweig_syntax::{Diagnostic, MaxNesting, SourceMap, decode};

fn grammar_files(folder: &Path, found: &mut Vec<PathBuf>) {
    for item in std::fs::read_dir(folder).unwrap() {
        let path = item.unwrap().path();
        let name = path.file_name().unwrap().to_string_lossy();
        if path.is_dir() {
            grammar_files(&path, found);
        } else if name.ends_with(".lfg") && !name.contains("test") {
            found.push(path);
        }
    }
}

fn faults(sources: &SourceMap, file: u32) -> Vec<Diagnostic> {
    let limit = MaxNesting::default();
    let parsed = lfg::parse(sources, file, limit);
    let mut faults = parsed.diagnostics;
    for section in parsed.sections {
        match section.content {
            Content::Rules(all) | Content::Templates(all) | Content::Features(all) => {
                faults.extend(all.into_iter().filter_map(|item| item.body.err()));
            }
            Content::Paradigms(all) => {
                faults.extend(all.into_iter().filter_map(|item| item.rows.err()))
            }
            Content::Lexicon(all) => {
                for entry in all {
                    for subentry in entry
                        .subentries
                        .map_err(|fault| faults.push(*fault))
                        .unwrap_or_default()
                    {
                        if let Subentry::Category { schemata: span, .. } | Subentry::Classes(span) =
                            subentry
                        {
                            faults.extend(lfg::parse_schemata(sources, span, limit).err());
                        }
                    }
                }
            }
            _ => {}
        }
    }
    faults
}

#[test]
#[ignore = "needs ZWEIG_DATA"]
fn only_the_broken_entries_are_faults() {
    let folder =
        PathBuf::from(std::env::var_os("ZWEIG_DATA").expect("ZWEIG_DATA is set")).join("xle");
    let mut files = Vec::new();
    grammar_files(&folder, &mut files);
    files.sort();
    let mut found = Vec::new();
    for path in files {
        let mut sources = SourceMap::new();
        let text = decode(&std::fs::read(&path).unwrap(), None).unwrap().text;
        let file = sources.add(path.strip_prefix(&folder).unwrap().to_string_lossy(), text);
        for fault in faults(&sources, file) {
            found.push(format!(
                "{}: {fault}",
                sources.location(fault.span().unwrap())
            ));
        }
    }
    assert_eq!(
        found,
        [
            "french-lesson3/basic-french.lfg:36:1: this backquote has no character to escape",
            "french-lesson4/basic-french.lfg:665:3: this `(` is never closed",
            "french-lesson6/adjectives.lfg:68:3: this `(` is never closed"
        ]
    );
}
