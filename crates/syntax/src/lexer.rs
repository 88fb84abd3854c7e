//! The tokens of schemata, rules and terms, before their context is known.

use std::borrow::Cow;
use std::ops::Range;

use logos::Logos;

use crate::{Diagnostic, MaxNesting, Name, SourceMap, Span};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n\r\x0B\x0C]+")]
#[logos(skip r#""[^"]*""#)]
#[logos(subpattern letter = r#"[^\x00-\x20\x7F()\[\]{}<>|;:.,=~^!$@%&*+/\\#?'"`↑↓∈→‘“”„-]|`[^\n]"#)]
#[logos(subpattern word = r"-*(?&letter)(-*((?&letter)|'))*")]
pub(crate) enum Kind {
    /// A final hyphen is a token of its own, because of `NP-->`.
    #[regex("(?&word)")]
    #[regex(r"-?[0-9]+\.[0-9]+")]
    Word,
    #[regex("%(?&word)")]
    Local,
    #[token("'", semantic_form)]
    Form,
    #[token("(")]
    OpenParenthesis,
    #[token(")")]
    CloseParenthesis,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("|")]
    Bar,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token("::")]
    DoubleColon,
    #[token(":=")]
    Define,
    #[token(".")]
    Period,
    #[token(",")]
    Comma,
    #[token("=", |lexer| constraining(lexer, Kind::Equal, Kind::ConstrainEqual))]
    Equal,
    ConstrainEqual,
    #[token("$", |lexer| constraining(lexer, Kind::Dollar, Kind::ConstrainMember))]
    #[token("∈")]
    Dollar,
    ConstrainMember,
    #[regex(r"\$(<[hs]|>[hs]){2}")]
    ScopedMember,
    #[token("~")]
    Tilde,
    #[token("^")]
    #[token("↑")]
    Up,
    #[token("!")]
    #[token("↓")]
    Down,
    #[token("@")]
    At,
    #[token("&")]
    Ampersand,
    #[token("*")]
    Star,
    #[token("+")]
    Plus,
    #[token("-")]
    Hyphen,
    #[token("/")]
    Slash,
    #[token("\\")]
    Backslash,
    #[token("#")]
    Hash,
    #[token("?")]
    Question,
    #[token("<")]
    Less,
    #[token(">")]
    Greater,
    #[token("<<")]
    Subsumes,
    #[token(">>")]
    SubsumedBy,
    #[token("->")]
    Inner,
    #[token("<-")]
    Outer,
    #[token("-->")]
    #[token("→")]
    Arrow,
    #[regex("-----*")]
    SectionEnd,
    Invalid,
}

/// Tells `=c ase` from `=case`, and from `=c` with the atom `c`. `=C` is `=c`.
fn constraining(lexer: &mut logos::Lexer<'_, Kind>, defining: Kind, constraining: Kind) -> Kind {
    let is_suffix = |letter| letter == 'c' || (letter == 'C' && defining == Kind::Equal);
    let Some(rest) = lexer.remainder().strip_prefix(is_suffix) else {
        return defining;
    };
    let operand = rest.trim_ascii_start();
    let is_operator = if operand.len() < rest.len() {
        !operand.is_empty() && !operand.starts_with([')', ']', '}', '|', ';', '.', '&'])
    } else if let Some(signed) = rest.strip_prefix('-') {
        !signed.starts_with(char::is_alphanumeric)
    } else {
        rest.starts_with(['(', '[', '{', '\'', '"', '+', '^', '!', '%', '@', '~'])
    };
    if !is_operator {
        return defining;
    }
    lexer.bump(1);
    constraining
}

/// Finds the closing quote. One that is missing must not swallow the following items.
fn semantic_form(lexer: &mut logos::Lexer<'_, Kind>) -> bool {
    let rest = lexer.remainder();
    let bytes = rest.as_bytes();
    let mut at = 0;
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'`' => at += 1,
            b'"' => match rest[at + 1..].find('"') {
                Some(length) => at += length + 1,
                None => return false,
            },
            b'\'' if !is_apostrophe(&rest[..at], &rest[at + 1..]) => {
                lexer.bump(at + 1);
                return true;
            }
            b'=' | b';' => return false,
            b'.' if rest[at + 1..]
                .trim_start_matches([' ', '\t'])
                .starts_with('\n') =>
            {
                return false;
            }
            _ => {}
        }
        at += 1;
    }
    false
}

/// Whether a `'` belongs to the name, as in `'o'clock'` and `''s'`.
fn is_apostrophe(before: &str, after: &str) -> bool {
    after.starts_with(char::is_alphabetic)
        && (before.is_empty() || before.ends_with(char::is_alphanumeric))
}

impl Kind {
    pub fn opens(self) -> bool {
        matches!(
            self,
            Self::OpenParenthesis | Self::OpenBracket | Self::OpenBrace
        )
    }

    pub fn closes(self) -> bool {
        matches!(
            self,
            Self::CloseParenthesis | Self::CloseBracket | Self::CloseBrace
        )
    }

    pub fn depth_change(self) -> isize {
        isize::from(self.opens()) - isize::from(self.closes())
    }

    /// Whether no operand can follow the token that stands before this one.
    pub fn ends_sequence(self) -> bool {
        self.closes() || matches!(self, Self::Bar | Self::Semicolon | Self::Period)
    }

    fn closer(self) -> Self {
        match self {
            Self::OpenParenthesis => Self::CloseParenthesis,
            Self::OpenBracket => Self::CloseBracket,
            _ => Self::CloseBrace,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
}

impl Token {
    /// Whether `next` follows with no space between them.
    pub fn touches(self, next: Token) -> bool {
        self.end == next.start
    }
}

/// A file that is being parsed.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub text: &'a str,
    pub file: u32,
    pub limit: MaxNesting,
}

impl<'a> Input<'a> {
    pub fn new(sources: &'a SourceMap, file: u32, limit: MaxNesting) -> Self {
        let text = sources.text(file);
        Self { text, file, limit }
    }

    /// The tokens in a range of the text. A comment that is never closed is the last of them.
    pub fn tokens(self, range: Range<usize>) -> impl Iterator<Item = Token> + 'a {
        let offset = range.start;
        let mut lexer = Kind::lexer(self.text.get(range).unwrap_or(""));
        std::iter::from_fn(move || {
            let kind = lexer.next()?.unwrap_or(Kind::Invalid);
            if kind == Kind::Invalid && lexer.slice().starts_with('"') {
                lexer.bump(lexer.remainder().len());
            }
            let Range { start, end } = lexer.span();
            let (start, end) = (offset + start, offset + end);
            Some(Token { kind, start, end })
        })
    }

    pub fn span(self, range: Range<usize>) -> Span {
        Span::new(self.file, range)
    }

    pub fn span_of(self, token: Token) -> Span {
        self.span(token.start..token.end)
    }

    pub fn slice(self, token: Token) -> &'a str {
        &self.text[token.start..token.end]
    }

    pub fn name(self, range: Range<usize>) -> Name {
        Name {
            text: unescape(&self.text[range.clone()]).into_owned(),
            span: self.span(range),
        }
    }

    pub fn name_of(self, token: Token) -> Name {
        self.name(token.start..token.end)
    }

    /// The column of a byte, if a line break stands between `earlier` and it.
    pub fn indentation(self, earlier: usize, at: usize) -> Option<usize> {
        let gap = &self.text[earlier..at];
        gap.rfind('\n').map(|line_break| gap.len() - line_break - 1)
    }

    pub fn unexpected(self, token: Token) -> Diagnostic {
        let text = self.slice(token);
        let first = text.chars().next().unwrap_or(' ');
        let message = match (token.kind, first) {
            (Kind::Invalid, '"') => {
                return Diagnostic::error("this comment is never closed")
                    .at(self.span(token.start..token.start + 1));
            }
            (Kind::Invalid, '\'') => "this semantic form has no closing `'`".to_owned(),
            (Kind::Invalid, '`') => "this backquote has no character to escape".to_owned(),
            (Kind::Invalid, '‘' | '“' | '”' | '„') => {
                format!("unexpected `{first}`; the notation has straight quotes only")
            }
            (Kind::Invalid, _) => format!("unexpected `{}`", first.escape_debug()),
            _ => {
                let line = text.lines().next().unwrap_or(text);
                format!("unexpected `{}`", &line[..line.floor_char_boundary(40)])
            }
        };
        Diagnostic::error(message).at(self.span_of(token))
    }

    /// Finds what is wrong with tokens whatever they mean: a stray character or bracket.
    pub fn check_tokens(self, tokens: &[Token]) -> Result<(), Diagnostic> {
        let mut open: Vec<Token> = Vec::new();
        let unclosed = |opener: Token| {
            Diagnostic::error(format!("this `{}` is never closed", self.slice(opener)))
                .at(self.span_of(opener))
        };
        for &token in tokens {
            if token.kind == Kind::Invalid {
                return Err(self.unexpected(token));
            } else if token.kind.opens() {
                open.push(token);
            } else if token.kind.closes() {
                let closer = self.slice(token);
                let Some(opener) = open.pop() else {
                    let message = format!("this `{closer}` closes nothing");
                    return Err(Diagnostic::error(message).at(self.span_of(token)));
                };
                if opener.kind.closer() != token.kind {
                    let label = format!("`{closer}` comes first");
                    return Err(unclosed(opener).with_label(self.span_of(token), label));
                }
            }
        }
        open.pop().map_or(Ok(()), |opener| Err(unclosed(opener)))
    }

    /// Words the error of a generated parser, whose locations are bytes.
    pub fn syntax_error<T>(
        self,
        error: lalrpop_util::ParseError<usize, T, Diagnostic>,
    ) -> Diagnostic {
        use lalrpop_util::ParseError::*;
        let kind = Kind::Word;
        match error {
            User { error } => error,
            UnrecognizedToken {
                token: (start, _, end),
                ..
            }
            | ExtraToken {
                token: (start, _, end),
            } if start < end => self.unexpected(Token { kind, start, end }),
            UnrecognizedToken {
                token: (location, ..),
                ..
            }
            | ExtraToken {
                token: (location, ..),
            }
            | UnrecognizedEof { location, .. }
            | InvalidToken { location } => {
                let start = self.text.floor_char_boundary(location.saturating_sub(1));
                Diagnostic::error("something is missing after this").at(self.span(start..location))
            }
        }
    }
}

/// How many tokens at the start of `tokens` spell one name, as in `+Sg`, `OBL-` or `+_`.
pub(crate) fn word_length(tokens: &[Token], inner_plus: bool) -> usize {
    let joins = |index: usize| {
        let token = tokens[index];
        let fits = match token.kind {
            Kind::Word | Kind::Hyphen => true,
            Kind::Plus => index == 0 || inner_plus,
            _ => false,
        };
        fits && (index == 0 || tokens[index - 1].touches(token))
    };
    (0..tokens.len()).take_while(|&index| joins(index)).count()
}

/// How many tokens the bracket at the start of `tokens` takes, with its content.
pub(crate) fn group_length(tokens: &[Token]) -> usize {
    let mut depth = 0_isize;
    let last = tokens.iter().position(|token| {
        depth += token.kind.depth_change();
        depth <= 0
    });
    last.map_or(tokens.len(), |last| last + 1)
}

pub(crate) fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('`') {
        return text.into();
    }
    let mut escaped = false;
    let kept = text.chars().filter(|&character| {
        escaped = !escaped && character == '`';
        !escaped
    });
    kept.collect()
}
