//! The decoded text of every loaded file, and places in it.

use std::ops::Range;
use std::sync::OnceLock;

/// A range of bytes in one file of a [`SourceMap`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    /// The number that [`SourceMap::add`] gave the file.
    pub file: u32,
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Span {
    /// The bytes `range` of `file`.
    pub fn new(file: u32, range: Range<usize>) -> Self {
        Self {
            file,
            start: range.start as u32,
            end: range.end as u32,
        }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Self {
        Self {
            end: last.end,
            ..self
        }
    }

    /// The bytes, as an index into the file's text.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A name as written, without its backquotes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Name {
    /// The name.
    pub text: String,
    /// Where it stands.
    pub span: Span,
}

/// A place as an editor shows it. It prints as `file:line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location<'a> {
    /// The file's name.
    pub file: &'a str,
    /// The line, from 1.
    pub line: usize,
    /// The character in the line, from 1.
    pub column: usize,
}

impl std::fmt::Display for Location<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{}:{}:{}", self.file, self.line, self.column)
    }
}

#[derive(Clone, Debug)]
struct File {
    name: String,
    text: String,
    line_starts: OnceLock<Vec<usize>>,
}

/// The files that spans refer to. A span that is not from this map reads as empty.
#[derive(Clone, Debug, Default)]
pub struct SourceMap {
    files: Vec<File>,
}

impl SourceMap {
    /// A map without files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds decoded text, and gives the file's number. Numbers count up from 0.
    pub fn add(&mut self, name: impl Into<String>, text: impl Into<String>) -> u32 {
        self.files.push(File {
            name: name.into(),
            text: text.into(),
            line_starts: OnceLock::new(),
        });
        self.files.len() as u32 - 1
    }

    /// The numbers of all files.
    pub fn files(&self) -> Range<u32> {
        0..self.files.len() as u32
    }

    /// The name that the file was added under.
    pub fn name(&self, file: u32) -> &str {
        self.files.get(file as usize).map_or("", |file| &file.name)
    }

    /// The whole text of a file.
    pub fn text(&self, file: u32) -> &str {
        self.files.get(file as usize).map_or("", |file| &file.text)
    }

    /// The text under a span.
    pub fn excerpt(&self, span: Span) -> &str {
        self.text(span.file).get(span.range()).unwrap_or("")
    }

    /// Where a span starts.
    pub fn location(&self, span: Span) -> Location<'_> {
        let text = self.text(span.file);
        let start = text.floor_char_boundary(span.start as usize);
        let line = self.line_index(span.file, start);
        let line_start = self.line_starts(span.file)[line];
        Location {
            file: self.name(span.file),
            line: line + 1,
            column: text[line_start..start].chars().count() + 1,
        }
    }

    pub(crate) fn line_index(&self, file: u32, byte: usize) -> usize {
        self.line_starts(file)
            .partition_point(|&start| start <= byte)
            - 1
    }

    pub(crate) fn line_starts(&self, file: u32) -> &[usize] {
        let Some(file) = self.files.get(file as usize) else {
            return &[0];
        };
        file.line_starts.get_or_init(|| {
            let later = file.text.match_indices('\n').map(|(at, _)| at + 1);
            std::iter::once(0).chain(later).collect()
        })
    }
}
