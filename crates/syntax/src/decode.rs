//! From the bytes that an editor saved to clean text.
//!
//! Clean text is in NFC, its lines end in `\n`, and it has no byte-order marks or no-break spaces.

mod lines;

use std::borrow::Cow;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use crate::Diagnostic;
pub use lines::Lines;

/// A character encoding that a grammar declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl Encoding {
    /// The encoding of that name. Tcl's names, which XLE uses, are known too.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        let label = match name.as_str() {
            "latin-1" | "iso-latin-1" => "latin1",
            "shiftjis" | "cp932" => "shift_jis",
            "macroman" => "macintosh",
            "maccyrillic" => "x-mac-cyrillic",
            "cp936" | "euc-cn" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            "cp874" => "windows-874",
            other => other,
        };
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Self)
    }

    /// The encoding that a `CHARACTERENCODING` field in the file names, if there is one.
    pub fn declared_in(bytes: &[u8]) -> Result<Option<Self>, Diagnostic> {
        let Some(name) = declared_name(bytes) else {
            return Ok(None);
        };
        Self::named(&name).map(Some).ok_or_else(|| {
            Diagnostic::error(format!(
                "CHARACTERENCODING names the unknown encoding `{name}`"
            ))
        })
    }
}

/// Looks only outside comments, and only in a file that has a CONFIG section before the field.
fn declared_name(bytes: &[u8]) -> Option<String> {
    memchr::memmem::find(bytes, b"CHARACTERENCODING")?;
    let mut words = bytes
        .split(|&byte| byte == b'"')
        .step_by(2)
        .flat_map(|code| code.split(|byte| !byte.is_ascii_graphic()))
        .filter(|word| !word.is_empty());
    loop {
        words.find(|word| word.starts_with(b"CONFIG"))?;
        let mut section = words.by_ref().take_while(|word| !word.starts_with(b"----"));
        if section.any(|word| word == b"CHARACTERENCODING") {
            let name = String::from_utf8_lossy(section.next()?);
            let name = name.split('.').next()?;
            return (!name.is_empty()).then(|| name.to_owned());
        }
    }
}

/// Clean text, and any doubt about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decoded {
    /// The text.
    pub text: String,
    /// Says why the text may have been misread. It names the line, but not the file.
    pub warning: Option<Diagnostic>,
}

/// Decodes a file. `declared` is the grammar's CHARACTERENCODING.
///
/// A byte-order mark, UTF-16 and valid UTF-8 are recognised first, since an editor that converts a
/// file leaves its declaration alone. Then comes `declared`, and last Windows-1252.
/// An error names the line, but not the file.
pub fn decode(bytes: &[u8], declared: Option<Encoding>) -> Result<Decoded, Diagnostic> {
    if bytes.len() > (u32::MAX / 4) as usize {
        return Err(Diagnostic::error("the file is larger than 1 GiB"));
    }
    let (text, warning) = match unicode_form(bytes)? {
        Some((encoding, mark)) if encoding != UTF_8 => {
            (strictly(encoding, &bytes[mark..], 1)?, None)
        }
        Some((_, mark)) => eight_bit(&bytes[mark..], declared, 1)?,
        None => eight_bit(bytes, declared, 1)?,
    };
    let text = clean(&text);
    reject_binary(&text, 1)?;
    Ok(Decoded { text, warning })
}

/// The encoding that the start of a file gives away, and the length of its byte-order mark.
fn unicode_form(
    bytes: &[u8],
) -> Result<Option<(&'static encoding_rs::Encoding, usize)>, Diagnostic> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err(Diagnostic::error("the text is in UTF-32; save it as UTF-8"));
    }
    if let Some(marked) = encoding_rs::Encoding::for_bom(bytes) {
        return Ok(Some(marked));
    }
    // Spaces and line ends give UTF-16 its zero bytes, whatever the script.
    let units = || bytes.chunks_exact(2).take(2048);
    let little = units().filter(|unit| unit[0] != 0 && unit[1] == 0).count();
    let big = units().filter(|unit| unit[0] == 0 && unit[1] != 0).count();
    let encoding = if little > big { UTF_16LE } else { UTF_16BE };
    Ok((little.max(big) * 16 > units().count()).then_some((encoding, 0)))
}

fn line_of(before: &str, first_line: usize) -> usize {
    first_line + clean(before).matches('\n').count()
}

fn strictly<'a>(
    encoding: &'static encoding_rs::Encoding,
    bytes: &'a [u8],
    first_line: usize,
) -> Result<Cow<'a, str>, Diagnostic> {
    let (text, malformed) = encoding.decode_without_bom_handling(bytes);
    if !malformed {
        return Ok(text);
    }
    let before = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or("");
    let (line, name) = (line_of(before, first_line), encoding.name());
    Err(Diagnostic::error(format!(
        "line {line} is not valid {name}; save the text as UTF-8"
    )))
}

/// Decodes text whose ASCII characters are single bytes.
fn eight_bit(
    bytes: &[u8],
    declared: Option<Encoding>,
    first_line: usize,
) -> Result<(Cow<'_, str>, Option<Diagnostic>), Diagnostic> {
    let invalid_at = match std::str::from_utf8(bytes) {
        Ok(text) => return Ok((text.into(), None)),
        Err(error) => error.valid_up_to(),
    };
    let legacy =
        declared.filter(|Encoding(declared)| ![UTF_8, UTF_16LE, UTF_16BE].contains(declared));
    if let Some(Encoding(legacy)) = legacy {
        return Ok((strictly(legacy, bytes, first_line)?, None));
    }
    let mut text = String::with_capacity(bytes.len());
    let mut mixed = false;
    for line in bytes.split_inclusive(|&byte| byte == b'\n' || byte == b'\r') {
        match std::str::from_utf8(line) {
            Ok(line) => {
                mixed |= !line.is_ascii();
                text.push_str(line);
            }
            Err(_) => text.push_str(&WINDOWS_1252.decode_without_bom_handling(line).0),
        }
    }
    let doubt = if mixed {
        Some("other lines are UTF-8")
    } else {
        looks_foreign(&text).then_some("the result does not look like Western European text")
    };
    let warning = doubt.map(|doubt| {
        let line = line_of(&String::from_utf8_lossy(&bytes[..invalid_at]), first_line);
        Diagnostic::warning(format!(
            "line {line} is not UTF-8 and was read as Windows-1252, but {doubt}"
        ))
        .with_note(
            "save the text as UTF-8, or name its encoding in the grammar's CHARACTERENCODING",
        )
    });
    Ok((text.into(), warning))
}

/// Other code pages, read as Windows-1252, give long runs of accents, or symbols inside words.
fn looks_foreign(text: &str) -> bool {
    let is_symbol =
        |c: char| !c.is_ascii() && !c.is_alphabetic() && !"’‘´·–—…\u{a0}\u{ad}".contains(c);
    let lines = text.lines().filter(|line| !line.is_ascii());
    lines.flat_map(str::split_whitespace).any(|word| {
        let letters: Vec<char> = word.chars().collect();
        letters
            .windows(4)
            .any(|run| run.iter().all(|c| !c.is_ascii() && c.is_alphabetic()))
            // Shift JIS starts its katakana with the byte of `ƒ`.
            || letters.windows(2).any(|pair| pair[0] == 'ƒ' && pair[1].is_alphabetic())
            || letters.iter().any(|c| ('\u{80}'..'\u{a0}').contains(c))
            || letters
                .windows(3)
                .any(|run| run[0].is_alphabetic() && is_symbol(run[1]) && run[2].is_alphabetic())
    })
}

fn reject_binary(text: &str, first_line: usize) -> Result<(), Diagnostic> {
    match text.find('\0') {
        None => Ok(()),
        Some(at) => Err(Diagnostic::error(format!(
            "line {} holds a zero byte, so this is not text in UTF-8, UTF-16 or Windows-1252",
            line_of(&text[..at], first_line)
        ))),
    }
}

/// Cleans text that is already Unicode, such as a sentence on the command line.
pub fn clean(text: &str) -> String {
    // DOS editors end a file with Ctrl-Z.
    let text = text.trim_end_matches('\u{1a}');
    let mut cleaned = if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.to_owned()
    };
    // All from U+00C0 to U+02FF is plain and composed, as ASCII is. The fold is vectorised.
    let is_doubtful = |byte: u8| byte == 0xC2 || byte >= 0xCC;
    if !(cleaned.bytes()).fold(false, |any, byte| any | is_doubtful(byte)) {
        return cleaned;
    }
    if cleaned.contains(|c| plain(c) != Some(c)) {
        cleaned = cleaned.chars().filter_map(plain).collect();
    }
    match is_nfc_quick(cleaned.chars()) {
        IsNormalized::Yes => cleaned,
        _ => cleaned.nfc().collect(),
    }
}

fn plain(character: char) -> Option<char> {
    match character {
        '\0'..='\x7f' => Some(character),
        '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{ad}' => None,
        '\u{2028}' | '\u{2029}' => Some('\n'),
        space if space.is_whitespace() => Some(' '),
        other => Some(other),
    }
}
