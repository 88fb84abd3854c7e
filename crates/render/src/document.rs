//! Joins the renderings of many sentences into one document.

use std::io::{self, Write};

use zweig_unify::{Budget, LimitHit};

use crate::page::Page;
use crate::svg::Picture;
use crate::{Outcome, brackets, dot, html, json, latex, prolog, svg, text};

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
    Text(Vec<String>),
    Picture(Picture),
}

impl Format {
    /// Renders one sentence. If its readings exceed the budget, the outcome becomes that limit.
    pub fn render(self, outcome: &mut Outcome, budget: &Budget) -> Fragment {
        let mut budget =
            (!outcome.readings.is_empty() || outcome.packed.is_some()).then_some(*budget);
        loop {
            match self.part(outcome, Page::new(budget.take())) {
                Ok(part) => return Fragment(part),
                Err(limit) => outcome.stop("writing", limit),
            }
        }
    }

    fn part(self, outcome: &Outcome, mut page: Page) -> Result<Part, LimitHit> {
        let readings = outcome.readings.iter();
        match self {
            Self::Text { styled } => text::outcome_text(outcome, styled, &mut page),
            Self::Count => page.push(&(outcome.status.count() + "\n")),
            Self::Json => json::outcome_line(outcome, &mut page),
            Self::Svg => return svg::outcome_picture(outcome, &page).map(Part::Picture),
            Self::Html => html::section(outcome, &mut page),
            Self::Latex => latex::section(outcome, &mut page),
            Self::Prolog => prolog::term(outcome, &mut page),
            Self::Dot => page.join(readings.map(|it| dot::graph(outcome, &it.0, &it.1)), ""),
            Self::Brackets => page.join(
                readings.map(|it| brackets(&it.1, outcome.features) + "\n"),
                "",
            ),
        }?;
        Ok(Part::Text(page.finish()))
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
            Part::Text(chunks) => {
                (chunks.iter()).try_for_each(|it| self.output.write_all(it.as_bytes()))?
            }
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
