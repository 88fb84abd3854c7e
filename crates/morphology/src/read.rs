//! Tells a file's format from its content, and hands it to that format's reader.

mod att;
mod cursor;
mod foma;
mod prolog;
mod text;
mod xerox;

use std::borrow::Cow;
use std::io::Read;
use std::sync::Arc;

use flate2::bufread::MultiGzDecoder;

use crate::{Format, Place, ReadError, ReadErrorKind, Transducer};

/// It keeps all counts within 32 bits.
const MAX_BYTES: usize = 1 << 30;
/// A tenth of what gzip can reach, and far more than it reaches on a network.
const MAX_UNPACKED_RATIO: usize = 100;
const ALWAYS_UNPACKED: usize = 16 << 20;

pub(crate) fn read(bytes: &[u8]) -> Result<Transducer, ReadError> {
    if bytes.len() > MAX_BYTES {
        let message = "the file is larger than 1 GiB";
        return Err(ReadError::new(ReadErrorKind::TooLarge, message));
    }
    let bytes = &*unpack(bytes)?;
    reject_foreign_binary(bytes)?;
    let mut warnings = Vec::new();
    let (format, networks) = if xerox::is_xerox(bytes) {
        (Format::Xerox, vec![xerox::read(bytes)?])
    } else {
        let text = &*decode(bytes, &mut warnings)?;
        let first = text.lines().map(str::trim).find(|line| !is_comment(line));
        let first = first.unwrap_or("");
        if text.trim_start().starts_with(foma::HEADER) {
            (Format::Foma, foma::read(text)?)
        } else if prolog::starts(first) {
            (Format::Prolog, vec![prolog::read(text, &mut warnings)?])
        } else if att::starts(first) {
            (Format::Att, vec![att::read(text, &mut warnings)?])
        } else {
            let text = zweig_syntax::clean(text);
            reject_other_text(&text)?;
            (Format::Text, vec![text::read(&text)?])
        }
    };
    Ok(Transducer {
        networks: networks.into_iter().map(Arc::new).collect(),
        format,
        warnings,
    })
}

fn is_comment(line: &str) -> bool {
    line.is_empty() || line.starts_with(['#', '%'])
}

fn unpack(bytes: &[u8]) -> Result<Cow<'_, [u8]>, ReadError> {
    if !bytes.starts_with(b"\x1f\x8b") {
        return Ok(bytes.into());
    }
    let limit = (bytes.len().saturating_mul(MAX_UNPACKED_RATIO)).clamp(ALWAYS_UNPACKED, MAX_BYTES);
    let mut unpacked = Vec::new();
    let mut decoder = MultiGzDecoder::new(bytes).take(limit as u64 + 1);
    if let Err(error) = decoder.read_to_end(&mut unpacked) {
        let message = format!("the gzipped data is damaged or cut short: {error}");
        return Err(ReadError::damaged(message).at(Place::Byte(unpacked.len())));
    }
    if unpacked.len() > limit {
        let message = format!(
            "{} gzipped bytes unpack to more than {limit}; if that is right, unpack the file",
            bytes.len()
        );
        return Err(ReadError::new(ReadErrorKind::TooLarge, message));
    }
    Ok(unpacked.into())
}

fn reject_foreign_binary(bytes: &[u8]) -> Result<(), ReadError> {
    let message = if bytes.starts_with(b"HFST\0") {
        "this is HFST's binary format; export it as AT&T text with `hfst-fst2txt FILE -o FILE.att`"
    } else if bytes.starts_with(b"\xd6\xfd\xb2\x7e") {
        "this is OpenFst's binary format; export it with `hfst-fst2txt FILE -o FILE.att`"
    } else {
        return Ok(());
    };
    Err(ReadError::new(ReadErrorKind::ForeignBinary, message))
}

/// Text whose lines end in `\n`. UTF-8 is not cleaned: a no-break space or a CR can be a symbol.
fn decode<'a>(bytes: &'a [u8], warnings: &mut Vec<String>) -> Result<Cow<'a, str>, ReadError> {
    if let Ok(text) = std::str::from_utf8(bytes)
        && !bytes.contains(&0)
    {
        let text = (text.trim_start_matches('\u{feff}')).trim_end_matches('\u{1a}');
        let first_end = text.find(['\r', '\n']).map_or("", |end| &text[end..]);
        return Ok(if first_end.starts_with("\r\n") {
            text.replace("\r\n", "\n").into()
        } else if first_end.starts_with('\r') && !text.contains('\n') {
            text.replace('\r', "\n").into()
        } else {
            text.into()
        });
    }
    let decoded = zweig_syntax::decode(bytes, None).map_err(|error| {
        let message = format!("this is no transducer in a known format: {}", error.message);
        ReadError::new(ReadErrorKind::Unknown, message)
    })?;
    warnings.extend(decoded.warning.map(|warning| warning.message));
    Ok(decoded.text.into())
}

/// Keeps other text with colons in it from being misread as a text transducer.
fn reject_other_text(text: &str) -> Result<(), ReadError> {
    const LEXC: &[&str] = &["LEXICON", "Multichar_Symbols"];
    const XFST: &[&str] = &[
        "regex", "define", "read", "source", "load", "save", "clear", "compose",
    ];
    let mut lines = (1..).zip(text.lines().map(str::trim));
    if lines.clone().any(|(_, line)| text::is_entry(line)) {
        return Ok(());
    }
    let source = |keywords: &[&str]| {
        let is_keyword = |word| keywords.contains(&word);
        (lines.clone()).find(|(_, line)| line.split_whitespace().next().is_some_and(is_keyword))
    };
    let (line, kind, message) = if let Some((line, _)) = source(LEXC) {
        let message = "this is lexc source; compile it with \
             `foma -e 'read lexc FILE' -e 'save stack FILE.fst' -s`";
        (line, ReadErrorKind::Source, message)
    } else if let Some((line, _)) = source(XFST) {
        let message = "this is a script for xfst or foma; compile it with \
             `foma -l FILE -e 'save stack FILE.fst' -s`";
        (line, ReadErrorKind::Source, message)
    } else if let Some((line, _)) = lines.find(|(_, it)| !it.is_empty() && !it.starts_with('#')) {
        let message = "this is no transducer in a known format: foma's or Xerox's binary, AT&T \
             text, xfst's Prolog form, or lines like `mice : /mouse/ +Noun +Pl`";
        (line, ReadErrorKind::Unknown, message)
    } else if text.trim().is_empty() {
        return Err(ReadError::new(ReadErrorKind::Unknown, "the file is empty"));
    } else {
        return Ok(());
    };
    Err(ReadError::new(kind, message).at(Place::Line(line)))
}
