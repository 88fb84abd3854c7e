//! Pieces of SVG that know their size.

use unicode_width::UnicodeWidthStr;

use crate::{escape_terminal, escape_xml};

/// The width of a character, in pixels.
pub(super) const COLUMN: usize = 9;
/// The height of a line of text.
pub(super) const LINE: usize = 20;
const BASELINE: usize = 15;
const MARGIN: usize = 10;

#[derive(Debug, Default)]
pub(crate) struct Picture {
    markup: String,
    pub width: usize,
    pub height: usize,
}

impl Picture {
    pub fn text(text: &str, attributes: &str) -> Self {
        let escaped = escape_xml(text);
        Self {
            markup: format!(r#"<text y="{BASELINE}"{attributes}>{escaped}</text>"#),
            width: escape_terminal(text).width() * COLUMN,
            height: LINE,
        }
    }

    pub fn bytes(&self) -> usize {
        self.markup.len()
    }

    /// Draws `other` with its top left corner at the given point, growing as needed.
    pub fn place(&mut self, other: &Picture, x: usize, y: usize) {
        let markup = &other.markup;
        let placed = format!("<g transform=\"translate({x} {y})\">{markup}</g>\n");
        self.markup.push_str(&placed);
        self.width = self.width.max(x + other.width);
        self.height = self.height.max(y + other.height);
    }

    pub fn add_below(&mut self, other: &Picture) {
        let gap = if self.height == 0 { 0 } else { LINE };
        self.place(other, 0, self.height + gap);
    }

    /// Draws a path, which must lie within the picture.
    pub fn stroke(&mut self, path: &str) {
        let path = format!(r#"<path d="{path}" fill="none" stroke="currentColor"/>"#);
        self.markup.push_str(&path);
    }

    pub fn grouped(self, attributes: &str) -> Self {
        let markup = format!("<g{attributes}>{}</g>", self.markup);
        Self { markup, ..self }
    }

    /// For a page, which gives the colours.
    pub fn element(&self) -> String {
        self.framed("")
    }

    /// For a file of its own, which must be legible on any background.
    pub fn file(&self) -> String {
        self.framed("<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n")
    }

    fn framed(&self, background: &str) -> String {
        let (width, height) = (self.width + 2 * MARGIN, self.height + 2 * MARGIN);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"monospace\" font-size=\"15\" \
             fill=\"currentColor\">\n{background}\
             <g transform=\"translate({MARGIN} {MARGIN})\">\n{}</g>\n</svg>\n",
            self.markup
        )
    }
}
