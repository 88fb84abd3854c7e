//! Splits a file into sections, and a section into items.

use std::ops::Range;

use super::scanner::Scanner;
use super::{Content, File, Section, config, definitions, entries};
use crate::lexer::{Input, Kind, Token};
use crate::{Diagnostic, Severity, term};

pub(super) fn file(input: Input) -> File {
    let mut scanner = Scanner { input, at: 0 };
    let mut file = File::default();
    loop {
        while scanner.take_section_end() {}
        if let Some(mut section) = header(&mut scanner) {
            items(&mut scanner, &mut section, &mut file.diagnostics);
            file.sections.push(section);
        } else if let Some(word) = scanner.word(&[]) {
            file.diagnostics.push(stray_text(&mut scanner, word));
        } else {
            file.diagnostics.extend(unclosed_comment(&mut scanner));
            return file;
        }
    }
}

/// Takes the text up to the next section. Prose is harmless, but definitions would be missed.
fn stray_text(scanner: &mut Scanner, first: Range<usize>) -> Diagnostic {
    let mut severity = Severity::Warning;
    let mut next = Some(first.clone());
    while let Some(word) = next {
        let text = scanner.text(&word);
        if matches!(text, "*" | "*." | "*;")
            || ["-->", "(1.0)", "(^", "@("]
                .iter()
                .any(|sign| text.contains(sign))
        {
            severity = Severity::Error;
        }
        let has_ended = header(&mut scanner.clone()).is_some() || scanner.take_section_end();
        next = if has_ended { None } else { scanner.word(&[]) };
    }
    Diagnostic::new(severity, "this text is in no section, and is left out")
        .at(scanner.input.span(first))
        .with_note(
            "a section starts as `DEMO ENGLISH RULES (1.0)` does, with CONFIG, RULES, TEMPLATES, \
             LEXICON, FEATURES, MORPHOLOGY, SORTS or PARADIGMS, and ends with `----`",
        )
}

/// Takes the rest of the file if it is a comment, given that blanks were skipped.
fn unclosed_comment(scanner: &mut Scanner) -> Option<Diagnostic> {
    scanner.rest().starts_with('"').then(|| {
        let (start, end) = (scanner.at, scanner.input.text.len());
        scanner.at = end;
        scanner.input.unexpected(Token {
            kind: Kind::Invalid,
            start,
            end,
        })
    })
}

/// Takes a header if one comes next, and gives its section without items.
pub(super) fn header(scanner: &mut Scanner) -> Option<Section> {
    let mut ahead = *scanner;
    let (version, language) = (ahead.word(b"(")?, ahead.word(b"(")?);
    let kind = ahead.word(b"(")?;
    let content = match ahead.text(&kind) {
        "CONFIG" => Content::Config(Vec::new()),
        "RULES" => Content::Rules(Vec::new()),
        "TEMPLATES" => Content::Templates(Vec::new()),
        "LEXICON" => Content::Lexicon(Vec::new()),
        "PARADIGMS" => Content::Paradigms(Vec::new()),
        "SORTS" => Content::Sorts(Vec::new()),
        "FEATURES" => Content::Features(Vec::new()),
        "MORPHOLOGY" => Content::Morphology(Vec::new()),
        _ => return None,
    };
    let release = ahead.take('(').then(|| ahead.word(b")"))??;
    let is_number = ahead
        .text(&release)
        .bytes()
        .all(|byte| byte.is_ascii_digit() || byte == b'.');
    if !is_number || !ahead.take(')') {
        return None;
    }
    *scanner = ahead;
    let input = scanner.input;
    Some(Section {
        span: input.span(version.start..scanner.at),
        version: input.name(version),
        language: input.name(language),
        content,
    })
}

fn items(scanner: &mut Scanner, section: &mut Section, diagnostics: &mut Vec<Diagnostic>) {
    let mut tokens = Vec::new();
    while !scanner.take_section_end() && !scanner.rest().is_empty() {
        if let Some(error) = unclosed_comment(scanner) {
            return diagnostics.push(error);
        }
        if let Some(next) = header(&mut scanner.clone()) {
            let warning = Diagnostic::warning("`----` is missing before this header");
            return diagnostics.push(warning.at(next.span));
        }
        let outcome = match &mut section.content {
            Content::Config(fields) => config::field(scanner, fields),
            Content::Morphology(fields) => {
                config::morphology_line(scanner, fields);
                Ok(())
            }
            Content::Rules(all) => definitions::rule(scanner, &mut tokens, all),
            Content::Templates(all) => definitions::template(scanner, &mut tokens, all),
            Content::Features(all) => definitions::feature(scanner, &mut tokens, all),
            Content::Paradigms(all) => definitions::class(scanner, &mut tokens, all),
            Content::Lexicon(all) => entries::entry(scanner, &mut tokens, all),
            Content::Sorts(all) => definitions::nonempty_item(scanner, &mut tokens)
                .flatten()
                .and_then(|()| term::sort_declaration(scanner.input, &tokens))
                .map(|sort| all.push(sort)),
        };
        diagnostics.extend(outcome.err());
    }
}
