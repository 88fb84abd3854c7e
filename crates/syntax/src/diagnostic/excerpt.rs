//! Draws a diagnostic over copies of the lines it points at, cut to a readable size.

use std::ops::Range;

use codespan_reporting::diagnostic as report;
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term;

use super::{Diagnostic, Severity};
use crate::{SourceMap, Span};

/// The bytes of a long line that are shown on each side of a label's start.
const REACH: usize = 100;
/// The characters of a message that are shown.
const LONGEST_MESSAGE: usize = 600;
const CUT: &str = "…";

/// One line of a file, or the part of it around a label.
struct Excerpt<'a> {
    name: &'a str,
    line: usize,
    /// The file and its bytes that are shown.
    window: Span,
    /// The characters cut from the start of the line, less the mark that stands for them.
    hidden_columns: usize,
    /// The length of that mark.
    margin: usize,
    text: String,
}

impl<'a> Excerpt<'a> {
    fn around(span: Span, sources: &'a SourceMap) -> Self {
        let text = sources.text(span.file);
        let at = text.floor_char_boundary(span.start as usize);
        let line = sources.line_index(span.file, at);
        let starts = sources.line_starts(span.file);
        let whole = starts[line]..starts.get(line + 1).map_or(text.len(), |next| next - 1);
        let shown = if whole.len() <= 2 * REACH {
            whole.clone()
        } else {
            let start = text.floor_char_boundary(at.saturating_sub(REACH));
            start.max(whole.start)..text.floor_char_boundary(at + REACH).min(whole.end)
        };
        let before = if shown.start > whole.start { CUT } else { "" };
        let after = if shown.end < whole.end { CUT } else { "" };
        let hidden = text[whole.start..shown.start].chars().count();
        let harmless = |c: char| c.is_ascii_control() && c != '\t';
        Self {
            name: sources.name(span.file),
            line: line + 1,
            window: Span::new(span.file, shown.clone()),
            hidden_columns: hidden.saturating_sub(1),
            margin: before.len(),
            text: format!("{before}{}{after}", text[shown].replace(harmless, "?")),
        }
    }

    fn shows(&self, span: Span) -> bool {
        self.window.file == span.file && (self.window.start..=self.window.end).contains(&span.start)
    }

    fn locate(&self, span: Span) -> Range<usize> {
        let place = |byte: u32| {
            let inside = byte.clamp(self.window.start, self.window.end) - self.window.start;
            self.text.floor_char_boundary(inside as usize + self.margin)
        };
        place(span.start)..place(span.end.max(span.start))
    }
}

struct Excerpts<'a>(Vec<Excerpt<'a>>);

impl<'a> Files<'a> for Excerpts<'_> {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(self.0[id].name)
    }

    fn source(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.0[id].text)
    }

    fn line_index(&'a self, _: usize, _: usize) -> Result<usize, Error> {
        Ok(0)
    }

    fn line_number(&'a self, id: usize, _: usize) -> Result<usize, Error> {
        Ok(self.0[id].line)
    }

    fn column_number(&'a self, id: usize, _: usize, byte: usize) -> Result<usize, Error> {
        let excerpt = &self.0[id];
        Ok(excerpt.hidden_columns + excerpt.text[..byte].chars().count() + 1)
    }

    fn line_range(&'a self, id: usize, line: usize) -> Result<Range<usize>, Error> {
        match line {
            0 => Ok(0..self.0[id].text.len()),
            given => Err(Error::LineTooLarge { given, max: 0 }),
        }
    }
}

fn shorten(message: &str) -> String {
    let length = message.chars().count();
    if length <= LONGEST_MESSAGE {
        return message.to_owned();
    }
    let head: String = message.chars().take(LONGEST_MESSAGE / 2).collect();
    let tail: String = message.chars().skip(length - LONGEST_MESSAGE / 2).collect();
    format!("{head}{CUT}{tail}")
}

pub(super) fn render(diagnostic: &Diagnostic, sources: &SourceMap) -> String {
    let mut excerpts: Vec<Excerpt> = Vec::new();
    let mut report = report::Diagnostic::new(match diagnostic.severity {
        Severity::Note => report::Severity::Note,
        Severity::Warning => report::Severity::Warning,
        Severity::Error => report::Severity::Error,
    });
    report.message = shorten(&diagnostic.message);
    report.notes = diagnostic.notes.iter().map(|note| shorten(note)).collect();
    for label in &diagnostic.labels {
        if !sources.files().contains(&label.span.file) {
            continue;
        }
        let known = excerpts.iter().position(|known| known.shows(label.span));
        let id = known.unwrap_or_else(|| {
            excerpts.push(Excerpt::around(label.span, sources));
            excerpts.len() - 1
        });
        let style = if report.labels.is_empty() {
            report::LabelStyle::Primary
        } else {
            report::LabelStyle::Secondary
        };
        let drawn = report::Label::new(style, id, excerpts[id].locate(label.span));
        report
            .labels
            .push(drawn.with_message(shorten(&label.message)));
    }
    let drawn = term::emit_into_string(&term::Config::default(), &Excerpts(excerpts), &report);
    format!("{}\n", drawn.unwrap_or(report.message).trim_end())
}
