//! Cuts one line into tokens, with the token set that the open brackets call for.

use logos::Logos;
use unicode_normalization::char::is_combining_mark;

use super::Notation;
use super::notation::number_in_brackets;
use super::strings::{is_blank, quoted_length};
use super::tokens::{Heading, Logical, Plain, Token, logical_word};
use crate::{Diagnostic, Span};

pub(super) const NO_PROBABILITY: &str = "expected a probability from 0 to 1, as in `[0.25]`";

/// A token and its length.
type Scanned<'a> = Result<(Token<'a>, usize), Diagnostic>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Bracket {
    Features,
    Elements,
    Logic,
}

/// An iterator over the tokens of the current line.
pub(super) struct Lexer<'a> {
    pub text: &'a str,
    pub file: u32,
    notation: Notation,
    at: usize,
    /// Where the line's first token starts.
    first: usize,
    /// Where the last token ended.
    last_end: usize,
    last: Token<'a>,
    open: Vec<Bracket>,
    /// Within the variables after a binder, whose dot may be left out.
    is_binding: bool,
    /// Whether the file has discourse representation structures, once that matters.
    is_drt: Option<bool>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, file: u32, notation: Notation) -> Self {
        Self {
            text,
            file,
            notation,
            at: 0,
            first: 0,
            last_end: 0,
            last: Token::Start,
            open: Vec::new(),
            is_binding: false,
            is_drt: None,
        }
    }

    /// Moves to the first token of the next line that has one.
    pub fn begin_line(&mut self) -> bool {
        self.open.clear();
        self.is_binding = false;
        self.last = Token::Start;
        while !self.skip_space() {
            if self.at == self.text.len() {
                return false;
            }
            self.at += 1;
        }
        self.first = self.at;
        true
    }

    /// Moves to the end of this line and of those that continue it.
    pub fn skip_line(&mut self) {
        loop {
            self.at = self.line_end();
            let is_continued = self.text[..self.at].trim_end_matches(is_blank);
            if !is_continued.ends_with('\\') || self.at == self.text.len() {
                return;
            }
            self.at += 1;
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn line_end(&self) -> usize {
        (self.rest().find('\n')).map_or(self.text.len(), |length| self.at + length)
    }

    /// Skips blanks, continuations and a comment. Tells whether the line has another token.
    fn skip_space(&mut self) -> bool {
        loop {
            match self.text.as_bytes().get(self.at) {
                Some(b' ' | b'\t' | b'\r' | b'\x0b' | b'\x0c') => self.at += 1,
                Some(b'#') if self.open.is_empty() => self.at = self.line_end(),
                Some(b'\\') => match self.rest()[1..].trim_start_matches(is_blank) {
                    "" => self.at = self.text.len(),
                    after if after.starts_with('\n') => self.at = self.text.len() - after.len() + 1,
                    _ => return true,
                },
                Some(b'\n') | None => return false,
                Some(_) => return true,
            }
        }
    }

    fn error(&self, length: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(Span::new(self.file, self.at..self.at + length))
    }

    fn stray(&mut self, character: char) -> Diagnostic {
        self.at += self.rest().find(character).unwrap_or(0);
        let shown = character.to_string();
        let error = self.error(shown.len(), format!("`{shown}` cannot stand here"));
        match character {
            '‘' | '’' | '“' | '”' | '„' => error.with_note("quote words with ' or \""),
            _ => error,
        }
    }

    /// The first `length` bytes, if what is not ASCII in them is letters.
    fn letters(&mut self, length: usize) -> Result<&'a str, Diagnostic> {
        let word = &self.rest()[..length];
        let is_stray = |c: &char| !(c.is_ascii() || c.is_alphanumeric() || is_combining_mark(*c));
        match word.chars().find(is_stray) {
            Some(character) => Err(self.stray(character)),
            None => Ok(word),
        }
    }

    fn scan(&mut self) -> Scanned<'a> {
        match self.open.last() {
            None => self.outside(),
            Some(Bracket::Logic) => self.logical(),
            Some(Bracket::Features) if self.expects_feature() => {
                self.heading().map_or_else(|| self.value(), Ok)
            }
            Some(_) => self.value(),
        }
    }

    fn plain(&mut self) -> Result<(Plain, usize), Diagnostic> {
        let mut lexer = Plain::lexer(self.rest());
        match lexer.next() {
            Some(Ok(token)) => Ok((token, lexer.span().end)),
            _ => Err(self.stray(self.rest().chars().next().unwrap_or(' '))),
        }
    }

    fn outside(&mut self) -> Scanned<'a> {
        let (rest, is_cfg) = (self.rest(), self.notation != Notation::Fcfg);
        let (token, length) = self.plain()?;
        match token {
            Plain::Word if rest.starts_with("-->") => Err(self.long_arrow()),
            Plain::Word | Plain::Number | Plain::Sign(Token::Slash)
                if is_cfg && !rest[..length].contains(['?', '.']) =>
            {
                self.plain_name()
            }
            Plain::Word | Plain::Number if !is_cfg => {
                let length = length - usize::from(rest.as_bytes()[length - 1..].starts_with(b"->"));
                Ok((Token::Name(self.letters(length)?), length))
            }
            Plain::Quote => {
                let length = self.quoted(0, false)?;
                Ok((Token::Terminal(&rest[1..length - 1]), length))
            }
            Plain::Directive if rest[1..length].trim() == "start" => Ok((Token::Start, length)),
            Plain::Directive => Err(self.error(length, "the only directive is `%start`")),
            Plain::Sign(Token::OpenSquare) => self.open_category(),
            Plain::Sign(token @ (Token::Arrow | Token::Bar | Token::Slash)) => Ok((token, length)),
            Plain::Tag if !is_cfg => Ok((Token::Tag(&rest[1..length - 1]), length)),
            _ => Err(self.stray(rest.chars().next().unwrap_or(' '))),
        }
    }

    fn long_arrow(&self) -> Diagnostic {
        self.error(3, "the arrow of an NLTK grammar is `->`")
    }

    /// A category without features. NLTK lets it hold `->`, so that is the rule's arrow only in
    /// the first name of a line, and only if no other follows.
    fn plain_name(&mut self) -> Scanned<'a> {
        let (start, rest) = (self.at, self.rest());
        let is_end = |b: u8| b.is_ascii() && !b.is_ascii_alphanumeric() && !b"_/^<>-".contains(&b);
        let mut length = rest.bytes().position(is_end).unwrap_or(rest.len());
        if start == self.first
            && let Some(arrow) = rest[..length].find("->")
        {
            self.at += length;
            let has_arrow = self.skip_space() && self.rest().starts_with("->");
            self.at = start;
            if !has_arrow {
                // `-LRB-->` is a name and an arrow, but `S-->` is XLE's habit.
                if rest[..arrow].ends_with('-') && !rest.starts_with('-') {
                    self.at += arrow - 1;
                    return Err(self.long_arrow());
                }
                length = arrow;
            }
        }
        Ok((Token::Name(self.letters(length)?), length))
    }

    /// A bracket among the symbols of a rule.
    fn open_category(&mut self) -> Scanned<'a> {
        let is_attached = self.follows_name() || self.last == Token::Slash;
        let error = match (self.notation, number_in_brackets(self.rest())) {
            (Notation::Pcfg, Some(brackets)) => {
                let number = brackets[1..brackets.len() - 1].trim();
                return Ok((Token::Probability(number), brackets.len()));
            }
            (Notation::Pcfg, None) if is_attached => {
                self.error(1, "a grammar with probabilities has no features")
            }
            (Notation::Pcfg, None) => self.error(1, NO_PROBABILITY),
            (Notation::Fcfg, Some(brackets)) => self.error(
                brackets.len(),
                "a grammar with features has no probabilities",
            ),
            (Notation::Fcfg, None) if is_attached => return Ok(self.open_square()),
            (Notation::Fcfg, None) => {
                let error = self.error(1, "a category without a name is not supported");
                error.with_note("write the name right before the bracket, as in `NP[NUM=sg]`")
            }
            (Notation::Cfg, _) => {
                let error = self.error(1, "`[` cannot stand here");
                error.with_note("features are written `NP[NUM=sg]`, and a probability `[0.25]`")
            }
        };
        Err(error)
    }

    fn follows_name(&self) -> bool {
        matches!(self.last, Token::Name(_)) && self.last_end == self.at
    }

    fn open_square(&mut self) -> (Token<'a>, usize) {
        let (start, is_named) = (self.at, self.follows_name());
        self.open.push(Bracket::Features);
        self.at += 1;
        let is_list = !is_named
            && self.skip_space()
            && !self.rest().starts_with(']')
            && self.heading().is_none();
        self.at = start;
        if is_list {
            self.open.pop();
            self.open.push(Bracket::Elements);
            return (Token::OpenList, 1);
        }
        (Token::OpenSquare, 1)
    }

    fn heading(&self) -> Option<(Token<'a>, usize)> {
        let mut lexer = Heading::lexer(self.rest());
        let (heading, text) = (lexer.next()?.ok()?, lexer.slice());
        let name = |sign: &str| text[..text.len() - sign.len()].trim_ascii_end();
        let token = match heading {
            Heading::PlainFeatures => Token::PlainFeatures(text),
            Heading::Flag => Token::Flag(text),
            Heading::Feature => Token::Feature(name("=")),
            Heading::Pointer => Token::Pointer(name("->")),
        };
        Some((token, text.len()))
    }

    /// The length of the quoted text that begins after `prefix` bytes, with them.
    fn quoted(&self, prefix: usize, has_escapes: bool) -> Result<usize, Diagnostic> {
        let length = quoted_length(&self.rest()[prefix..], has_escapes);
        let unclosed = || self.error(prefix + 1, "this quote is not closed on its line");
        Ok(prefix + length.ok_or_else(unclosed)?)
    }

    fn value(&mut self) -> Scanned<'a> {
        let rest = self.rest();
        let (token, length) = self.plain()?;
        let (text, after) = rest.split_at(length);
        let quoted = |length| (Token::Quoted(&rest[..length]), length);
        let token = match token {
            Plain::Quote => return self.quoted(0, true).map(quoted),
            Plain::Word
                if matches!(text, "r" | "R" | "u" | "U") && after.starts_with(['"', '\'']) =>
            {
                return self.quoted(1, true).map(quoted);
            }
            Plain::Word | Plain::Number if after.starts_with('[') || self.expects_category() => {
                Token::Name(self.letters(length)?)
            }
            Plain::Word if text.bytes().all(|byte| byte.is_ascii_digit()) => Token::Number(text),
            Plain::Word => Token::Word(self.letters(length)?),
            Plain::Number => Token::Number(text),
            Plain::Tag if self.is_tag(after) => Token::Tag(&text[1..length - 1]),
            Plain::Tag | Plain::Sign(Token::OpenRound) => return Ok(self.enter(Token::OpenRound)),
            Plain::Sign(token @ (Token::OpenCurly | Token::OpenAngle)) => self.enter(token).0,
            Plain::Sign(Token::OpenSquare) => return Ok(self.open_square()),
            Plain::Sign(token @ (Token::CloseSquare | Token::CloseRound | Token::CloseCurly)) => {
                self.open.pop();
                token
            }
            Plain::Sign(token) => token,
            Plain::Directive => return Err(self.stray('%')),
        };
        Ok((token, length))
    }

    fn expects_feature(&self) -> bool {
        matches!(
            self.last,
            Token::OpenSquare | Token::Comma | Token::PlainFeatures(_)
        )
    }

    /// Whether a bare name stands for a structure of that type here.
    fn expects_category(&self) -> bool {
        matches!(
            self.last,
            Token::Slash | Token::Tag(_) | Token::Feature(super::SLASH)
        )
    }

    /// Tells the tag `(1)` from the tuple, by the text around it.
    fn is_tag(&self, after: &str) -> bool {
        let begins_structure = |c: char| c.is_alphanumeric() || "[?_-".contains(c);
        matches!(self.last, Token::Pointer(_) | Token::Arrow)
            || (after.trim_start_matches([' ', '\t'])).starts_with(begins_structure)
    }

    fn enter(&mut self, token: Token<'a>) -> (Token<'a>, usize) {
        self.open.push(match token {
            Token::OpenAngle => Bracket::Logic,
            _ => Bracket::Elements,
        });
        (token, 1)
    }

    fn logical(&mut self) -> Scanned<'a> {
        let (token, length) = self.logical_token()?;
        let was_binding = std::mem::take(&mut self.is_binding);
        match token {
            Token::Constant(_) => self.is_binding = was_binding,
            Token::Dot => {}
            _ if was_binding && matches!(self.last, Token::Constant(_)) => {
                return Ok((Token::Dot, 0));
            }
            Token::Lambda | Token::Quantifier(_) => self.is_binding = true,
            Token::CloseAngle => drop(self.open.pop()),
            _ => {}
        }
        Ok((token, length))
    }

    fn logical_token(&mut self) -> Scanned<'a> {
        let (text, rest) = (self.text, self.rest());
        let is_drt = *self.is_drt.get_or_insert_with(|| has_drs(text));
        let mut lexer = Logical::lexer(rest);
        match lexer.next() {
            Some(Ok(Logical::Sign(token))) => return Ok((token, lexer.span().end)),
            Some(Ok(Logical::DrtSign(token))) if is_drt => return Ok((token, 1)),
            _ => {}
        }
        let ends_word = |c: char| {
            c.is_ascii_whitespace() || "\\.,()<>|!-=&^".contains(c) || is_drt && "+[]:".contains(c)
        };
        match &rest[..rest.find(ends_word).unwrap_or(rest.len())] {
            "" if rest.starts_with(':') => {
                Err(self.error(1, "DRT's propositions (`p:DRS`) are not supported"))
            }
            "" => Err(self.stray('<')),
            word if is_drt && word.eq_ignore_ascii_case("DRS") => Ok((Token::Drs, word.len())),
            word => Ok((logical_word(word), word.len())),
        }
    }
}

/// Whether a logical expression holds `([`, which only NLTK's `DrtParser` reads.
fn has_drs(text: &str) -> bool {
    let lines = text
        .lines()
        .filter(|line| !line.trim_start().starts_with('#'));
    lines.flat_map(|line| line.split('(').skip(1)).any(|after| {
        let inside = after.trim_start().strip_prefix('[');
        let referents = inside.and_then(|inside| inside.split_once(']'));
        referents.is_some_and(|(referents, after)| {
            !referents.contains('=')
                && after
                    .trim_start_matches([' ', ','])
                    .starts_with(['[', '\\'])
        })
    })
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Result<(usize, Token<'a>, usize), Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        self.skip_space().then(|| {
            let (token, length) = self.scan()?;
            self.at += length;
            (self.last, self.last_end) = (token, self.at);
            Ok((self.at - length, token, self.at))
        })
    }
}
