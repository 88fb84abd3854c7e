//! Joins the renderings of many sentences into one document.

use std::io::{self, Write};

use crate::svg::Picture;
use crate::{Outcome, brackets, dot, html, latex, outcome_json, prolog, svg, text};

/// A way to write outcomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Trees and matrices for a terminal.
    Text {
        /// Whether headings are set in bold with ANSI escapes.
        styled: bool,
    },
    /// One line for each sentence, with its count.
    Count,
    /// One JSON object for each sentence, on one line.
    Json,
    /// One picture.
    Svg,
    /// One page that needs no other file.
    Html,
    /// One LaTeX document.
    Latex,
    /// One Graphviz graph for each reading.
    Dot,
    /// One line for each reading, which NLTK's `Tree.fromstring` reads.
    Brackets,
    /// One term for each sentence, in XLE's packed Prolog format.
    Prolog,
}

/// One sentence's part of a [`Document`]. Any thread may render it.
#[derive(Debug)]
pub struct Fragment(Part);

#[derive(Debug)]
enum Part {
    Text(String),
    Picture(Picture),
}

impl Format {
    /// Renders one sentence.
    pub fn render(self, outcome: &Outcome) -> Fragment {
        let readings = outcome.readings.iter();
        Fragment(Part::Text(match self {
            Self::Text { styled } => text::outcome_text(outcome, styled),
            Self::Count => outcome.status.count() + "\n",
            Self::Json => outcome_json(outcome).to_string() + "\n",
            Self::Svg => return Fragment(Part::Picture(svg::outcome_picture(outcome))),
            Self::Html => html::section(outcome),
            Self::Latex => latex::section(outcome),
            Self::Prolog => prolog::term(outcome),
            Self::Dot => readings
                .map(|(number, reading)| dot::graph(outcome, number, reading))
                .collect(),
            Self::Brackets => readings
                .map(|(_, reading)| brackets(reading, outcome.features) + "\n")
                .collect(),
        }))
    }
}

/// Writes fragments as they come. Only SVG holds them back, as its size comes first.
#[derive(Debug)]
pub struct Document<W> {
    format: Format,
    output: W,
    picture: Picture,
    is_empty: bool,
}

impl<W: Write> Document<W> {
    /// Writes what precedes the first sentence.
    pub fn begin(format: Format, mut output: W) -> io::Result<Self> {
        match format {
            Format::Html => output.write_all(html::HEAD.as_bytes())?,
            Format::Latex => output.write_all(latex::PREAMBLE.as_bytes())?,
            Format::Prolog => output.write_all(prolog::HEAD.as_bytes())?,
            _ => {}
        }
        Ok(Self {
            format,
            output,
            picture: Picture::default(),
            is_empty: true,
        })
    }

    /// Adds a sentence that was rendered in this document's format.
    pub fn add(&mut self, fragment: Fragment) -> io::Result<()> {
        let is_first = std::mem::replace(&mut self.is_empty, false);
        if matches!(self.format, Format::Text { .. }) && !is_first {
            self.output.write_all(b"\n")?;
        }
        match fragment.0 {
            Part::Text(text) => self.output.write_all(text.as_bytes())?,
            Part::Picture(picture) => self.picture.add_below(&picture),
        }
        Ok(())
    }

    /// Passes on what has been added so far.
    pub fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }

    /// Writes what follows the last sentence.
    pub fn finish(mut self) -> io::Result<()> {
        match self.format {
            Format::Html => self.output.write_all(html::FOOT.as_bytes())?,
            Format::Latex => self.output.write_all(latex::END.as_bytes())?,
            Format::Svg => self.output.write_all(self.picture.file().as_bytes())?,
            _ => {}
        }
        self.output.flush()
    }
}
