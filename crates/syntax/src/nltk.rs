//! NLTK's `.cfg`, `.fcfg` and `.pcfg` notations, read line by line.
//!
//! ```
//! use zweig_syntax::MaxNesting;
//! use zweig_syntax::nltk::{Notation, Reader};
//!
//! let text = "NP[NUM=?n] -> Det N[NUM=?n] | 'she'";
//! let mut reader = Reader::new(text, 0, Notation::Fcfg, MaxNesting::default());
//! let line = reader.next_line().unwrap().unwrap();
//! assert_eq!(line.left.name, "NP");
//! assert_eq!(line.alternatives().map(<[_]>::len).collect::<Vec<_>>(), [2, 1]);
//! ```

mod builder;
mod lexer;
mod notation;
mod strings;
mod tokens;
mod tree;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, missing_docs)]
    grammar,
    "/nltk/grammar.rs"
);

use lalrpop_util::ParseError;

pub use notation::Notation;
pub use strings::terminal;
pub use tree::{
    Category, Connective, Daughter, Item, Kind, Line, Quantifier, SLASH, Sequence, TYPE, Value,
};

use crate::{Diagnostic, MaxNesting, Span};
use builder::Builder;
use lexer::Lexer;
use tokens::Token;

/// Gives the lines of a file one after the other, each in the memory of the one before.
pub struct Reader<'a> {
    lexer: Lexer<'a>,
    builder: Builder<'a>,
    parser: grammar::LineParser,
}

impl<'a> Reader<'a> {
    /// Reads `text`, whose number in the source map is `file`.
    pub fn new(text: &'a str, file: u32, notation: Notation, nesting: MaxNesting) -> Self {
        Self {
            lexer: Lexer::new(text, file, notation),
            builder: Builder::new(file, notation, nesting),
            parser: grammar::LineParser::new(),
        }
    }

    /// The next rule or `%start` line. After an error, reading goes on with the line after it.
    pub fn next_line(&mut self) -> Option<Result<&Line<'a>, Diagnostic>> {
        if !self.lexer.begin_line() {
            return None;
        }
        self.builder.clear();
        Some(
            match self.parser.parse(&mut self.builder, &mut self.lexer) {
                Ok(()) => Ok(&self.builder.line),
                Err(error) => {
                    let diagnostic = self.describe(error);
                    self.lexer.skip_line();
                    Err(diagnostic)
                }
            },
        )
    }

    fn describe(&self, error: ParseError<usize, Token, Diagnostic>) -> Diagnostic {
        let (place, expected) = match error {
            ParseError::User { error } => return error,
            ParseError::UnrecognizedEof { location, expected } => (location..location, expected),
            ParseError::UnrecognizedToken { token, expected } => (token.0..token.2, expected),
            ParseError::ExtraToken { token } => (token.0..token.2, Vec::new()),
            ParseError::InvalidToken { location } => (location..location, Vec::new()),
        };
        let found = match &self.lexer.text[place.clone()] {
            "" => "the end of the line".to_owned(),
            text => format!("`{text}`"),
        };
        let message = match wanted(&expected) {
            Some(wanted) => format!("expected {wanted}, but found {found}"),
            None => format!("expected the end of the line, but found {found}"),
        };
        Diagnostic::error(message).at(Span::new(self.lexer.file, place))
    }
}

/// Sums up the parser's list of terminals.
fn wanted(expected: &[String]) -> Option<&'static str> {
    const SUMMARIES: [(&str, &str); 12] = [
        ("Terminal", "a category or a quoted word"),
        ("\"->\"", "`->`"),
        ("Feature", "a feature, as in `NUM=sg` or `+AUX`"),
        ("Number", "a value"),
        ("Name", "a category"),
        ("\"\\\\\"", "a logical expression"),
        ("\">\"", "`>`"),
        ("\"]\"", "`,` or `]`"),
        ("\")\"", "`,` or `)`"),
        ("\"}\"", "`,` or `}`"),
        ("Constant", "a variable"),
        ("\"[\"", "`[`"),
    ];
    let is_expected = |terminal: &str| expected.iter().any(|name| name == terminal);
    let found = SUMMARIES.iter().find(|entry| is_expected(entry.0));
    found.map(|entry| entry.1)
}
