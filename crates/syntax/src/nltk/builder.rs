//! The parser's actions. Items wait on a stack until the value that holds them is made.

use std::borrow::Cow;
use std::ops::Range;

use lalrpop_util::ParseError;

use super::lexer::NO_PROBABILITY;
use super::tokens::Token;
use super::{Category, Item, Kind, Line, Notation, Quantifier, SLASH, TYPE, Value, strings};
use crate::{Diagnostic, MaxNesting, Span};

/// An index into [`Line::values`], or why there is none.
pub(super) type Built<'a, T = usize> = Result<T, ParseError<usize, Token<'a>, Diagnostic>>;

pub(super) struct Builder<'a> {
    pub line: Line<'a>,
    /// That of the alternative being read.
    probability: Option<f64>,
    waiting: Vec<Item<'a>>,
    file: u32,
    notation: Notation,
    nesting: MaxNesting,
}

/// A structure as written: tag, name, the number of features, and the value after the slash.
pub(super) struct Written<'a> {
    pub tag: Option<&'a str>,
    pub name: Option<(usize, &'a str)>,
    pub features: usize,
    pub slash: Option<usize>,
    pub place: Range<usize>,
}

impl<'a> Builder<'a> {
    pub fn new(file: u32, notation: Notation, nesting: MaxNesting) -> Self {
        Self {
            line: Line::default(),
            probability: None,
            waiting: Vec::new(),
            file,
            notation,
            nesting,
        }
    }

    pub fn clear(&mut self) {
        self.probability = None;
        self.waiting.clear();
        self.line.values.clear();
        self.line.items.clear();
        self.line.daughters.clear();
        self.line.ends.clear();
        self.line.probabilities.clear();
    }

    /// As in NLTK, it may stand anywhere in its alternative, and the last one holds.
    pub fn probability(&mut self, number: &str, place: Range<usize>) -> Built<'a, ()> {
        match number.parse::<f64>() {
            Ok(value) if value > 1.0 => self.fail(place, "a probability is at most 1"),
            Ok(value) if value.is_sign_positive() => {
                self.probability = Some(value);
                Ok(())
            }
            _ => self.fail(place, NO_PROBABILITY),
        }
    }

    pub fn end_alternative(&mut self) {
        self.line.ends.push(self.line.daughters.len());
        self.line.probabilities.push(self.probability.take());
    }

    pub fn span(&self, place: Range<usize>) -> Span {
        Span::new(self.file, place)
    }

    fn fail<T>(&self, place: Range<usize>, message: impl Into<String>) -> Built<'a, T> {
        Err(Diagnostic::error(message).at(self.span(place)).into())
    }

    #[inline]
    pub fn leaf(&mut self, kind: Kind<'a>, place: Range<usize>) -> usize {
        self.line.values.push(Value {
            kind,
            span: self.span(place),
            items: 0..0,
            depth: 0,
        });
        self.line.values.len() - 1
    }

    /// A value that takes the last `count` items.
    pub fn node(&mut self, kind: Kind<'a>, count: usize, place: Range<usize>) -> Built<'a> {
        let Line { items, values, .. } = &mut self.line;
        let first = items.len();
        items.extend(self.waiting.drain(self.waiting.len() - count..));
        let depths = items[first..].iter().map(|item| values[item.value].depth);
        let (depth, span) = (depths.max().unwrap_or(0) + 1, Span::new(self.file, place));
        if depth > self.nesting.0 {
            return Err(self.nesting.exceeded(span).into());
        }
        values.push(Value {
            kind,
            span,
            items: first..items.len(),
            depth,
        });
        Ok(values.len() - 1)
    }

    pub fn element(&mut self, value: usize) {
        self.named("", value);
    }

    fn named(&mut self, name: &'a str, value: usize) {
        let span = self.line.values[value].span;
        self.waiting.push(Item { name, span, value });
    }

    pub fn feature(&mut self, name: &'a str, value: usize, place: Range<usize>) -> Built<'a, ()> {
        if name.starts_with('*') && name.ends_with('*') && name != TYPE && name != SLASH {
            return self.fail(
                place,
                format!("the special features are {TYPE} and {SLASH}"),
            );
        }
        let span = self.span(place);
        self.waiting.push(Item { name, span, value });
        Ok(())
    }

    /// Adds the features of a [`Token::PlainFeatures`], and tells how many they are.
    pub fn plain_features(&mut self, text: &'a str, offset: usize) -> usize {
        let (before, bytes) = (self.waiting.len(), text.as_bytes());
        let find = |from: usize, sign: u8| {
            from + bytes[from..]
                .iter()
                .take_while(|&&byte| byte != sign)
                .count()
        };
        let mut start = 0;
        while start < bytes.len() {
            let (name, value, end);
            if let sign @ (b'+' | b'-') = bytes[start] {
                end = find(start, b',');
                name = &text[start + 1..end];
                value = self.leaf(Kind::Truth(sign == b'+'), offset + start..offset + end);
            } else {
                let first = find(start, b'=') + 1;
                end = find(first, b',');
                name = &text[start..first - 1];
                value = match bytes[first].is_ascii_digit() {
                    true => self.leaf(
                        Kind::Number(&text[first..end]),
                        offset + first..offset + end,
                    ),
                    false => self.word(&text[first..end], offset + first..offset + end),
                };
            }
            let span = self.span(offset + start..offset + end);
            self.waiting.push(Item { name, span, value });
            start = text.len() - text[end + 1..].trim_ascii_start().len();
        }
        self.waiting.len() - before
    }

    #[inline]
    pub fn word(&mut self, word: &'a str, place: Range<usize>) -> usize {
        let kind = match word {
            "True" | "False" => Kind::Truth(word == "True"),
            "None" => Kind::Nothing,
            _ => text_or_variable(word),
        };
        self.leaf(kind, place)
    }

    pub fn quoted(&mut self, literal: &'a str, place: Range<usize>) -> Built<'a> {
        match strings::unquote(literal) {
            Some(text) => Ok(self.leaf(Kind::Text(text), place)),
            None => self.fail(
                place,
                "an escape in this string is malformed or not supported",
            ),
        }
    }

    pub fn structure(&mut self, written: Written<'a>) -> Built<'a> {
        let mut count = written.features;
        if let Some((start, name)) = written.name {
            let value = self.leaf(text_or_variable(name), start..start + name.len());
            self.named(TYPE, value);
            count += 1;
        }
        if let Some(value) = written.slash {
            self.named(SLASH, value);
            count += 1;
        }
        self.node(Kind::Structure(written.tag), count, written.place)
    }

    pub fn category(&mut self, written: Written<'a>) -> Built<'a, Category<'a>> {
        let name = written.name.map_or("", |name| name.1);
        if name.starts_with('?') {
            let message = "a variable as the category of a rule's symbol is not supported";
            return self.fail(written.place, message);
        }
        Ok(Category {
            name,
            span: self.span(written.place.clone()),
            features: match self.notation {
                Notation::Cfg | Notation::Pcfg => None,
                Notation::Fcfg => Some(self.structure(written)?),
            },
        })
    }

    /// A part of a logical expression, which reaches from `start` to its last operand.
    pub fn operator(&mut self, kind: Kind<'a>, start: usize, operands: &[usize]) -> Built<'a> {
        let mut end = start;
        for &operand in operands {
            self.element(operand);
            end = self.line.values[operand].span.end as usize;
        }
        self.node(kind, operands.len(), start..end)
    }

    pub fn bind(
        &mut self,
        binder: Quantifier,
        start: usize,
        names: &[&'a str],
        body: usize,
    ) -> Built<'a> {
        names.iter().try_rfold(body, |body, name| {
            self.operator(Kind::Binder(binder, name), start, &[body])
        })
    }

    /// NLTK reads `<app(?f,?x)>` as `<?f(?x)>`, if the variables are spelled in small letters.
    pub fn expression(&mut self, whole: usize) -> Built<'a> {
        let line = &self.line;
        let operands = |value: usize| match line.items(&line.values[value]) {
            [left, right] if line.values[value].kind == Kind::Application => {
                Some((left.value, right.value))
            }
            _ => None,
        };
        let is_variable = |value: usize| match line.values[value].kind {
            Kind::Name(name) => (name.strip_prefix('?'))
                .is_some_and(|name| name.bytes().all(|byte| byte.is_ascii_lowercase())),
            _ => false,
        };
        if let Some((inner, argument)) = operands(whole)
            && let Some((head, function)) = operands(inner)
            && line.values[head].kind == Kind::Name("app")
            && is_variable(function)
            && is_variable(argument)
        {
            let start = line.values[whole].span.start as usize;
            return self.operator(Kind::Application, start, &[function, argument]);
        }
        Ok(whole)
    }
}

fn text_or_variable(word: &str) -> Kind<'_> {
    if word.starts_with('?') {
        Kind::Variable(word)
    } else {
        Kind::Text(Cow::Borrowed(word))
    }
}
