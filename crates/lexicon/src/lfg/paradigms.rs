//! Spells the forms that inflection classes give a lemma.

use std::borrow::Cow;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use zweig_grammar::{ClassCall, CompileLimits};
use zweig_syntax::lfg::{Class, Expr, ExprKind, Part, Row};
use zweig_syntax::{Diagnostic, Name, Span};

use crate::spelling::with_suggestion;

/// The inflection classes in force.
pub(super) struct Paradigms {
    classes: IndexMap<String, Class, FxBuildHasher>,
    limits: CompileLimits,
}

/// A class at work on a lemma.
struct Call<'a> {
    class: &'a Class,
    span: Span,
    arguments: &'a [Expr],
    /// What each argument spells, if it is a word.
    words: Vec<Option<Cow<'a, str>>>,
}

/// A call as the compiler needs it: with each `<parts>` replaced by the word that it spells.
pub(super) struct SpelledCall {
    parameters: Vec<Name>,
    arguments: Vec<Expr>,
    span: Span,
}

impl SpelledCall {
    pub fn borrowed(&self) -> ClassCall<'_> {
        ClassCall {
            parameters: &self.parameters,
            arguments: &self.arguments,
            span: self.span,
        }
    }
}

/// One row of a lemma's paradigm.
pub(super) struct Form<'a, 'walk> {
    pub spelling: &'walk str,
    pub category: &'walk str,
    pub category_span: Span,
    pub schemata: &'a Expr,
    /// The calls that led to the row, the outermost first.
    calls: &'walk [Call<'a>],
}

impl Form<'_, '_> {
    pub fn calls(&self) -> Vec<SpelledCall> {
        let spelled = |(argument, word): (&Expr, &Option<Cow<str>>)| match (&argument.kind, word) {
            (ExprKind::Parts(_), Some(word)) => {
                Expr::new(ExprKind::Word(word.to_string()), argument.span)
            }
            _ => argument.clone(),
        };
        let calls = self.calls.iter().map(|call| SpelledCall {
            parameters: call.class.parameters.clone(),
            arguments: call
                .arguments
                .iter()
                .zip(&call.words)
                .map(spelled)
                .collect(),
            span: call.span,
        });
        calls.collect()
    }
}

impl Paradigms {
    pub fn new(classes: Vec<Class>, limits: CompileLimits) -> Self {
        let by_name = classes
            .into_iter()
            .map(|class| (class.name.text.clone(), class));
        Self {
            classes: by_name.collect(),
            limits,
        }
    }

    pub fn classes(&self) -> impl Iterator<Item = &Class> {
        self.classes.values()
    }

    pub fn has(&self, name: &str) -> bool {
        self.classes.contains_key(name)
    }

    /// Shows `visit` each form that `calls` give the lemma, up to the first error.
    pub fn inflect<'a>(
        &'a self,
        lemma: &'a Name,
        calls: &'a Expr,
        mut visit: impl FnMut(Form<'a, '_>),
    ) -> Result<(), Diagnostic> {
        let mut walk = Walk {
            paradigms: self,
            lemma,
            calls: Vec::new(),
            rows: Vec::new(),
            allowance: self.limits.expansion,
        };
        for call in calls.items() {
            let ExprKind::Call(name, arguments) = &call.kind else {
                let note =
                    "an entry has a category, as in `dog N * ...`, or calls inflection classes";
                return Err(
                    Diagnostic::error("expected the call of an inflection class")
                        .at(call.span)
                        .with_note(note),
                );
            };
            walk.enter(name, arguments)?;
            walk.finish(&mut visit)?;
        }
        Ok(())
    }
}

struct Walk<'a> {
    paradigms: &'a Paradigms,
    lemma: &'a Name,
    calls: Vec<Call<'a>>,
    /// The rows that are left of each call.
    rows: Vec<std::slice::Iter<'a, Row>>,
    allowance: usize,
}

impl<'a> Walk<'a> {
    fn finish(&mut self, visit: &mut impl FnMut(Form<'a, '_>)) -> Result<(), Diagnostic> {
        let mut spelling = String::new();
        while let Some(rows) = self.rows.last_mut() {
            match rows.next() {
                Some(Row::Call(name, arguments)) => self.enter(name, arguments)?,
                Some(Row::Form {
                    parts,
                    category,
                    schemata,
                }) => {
                    self.join(parts, &mut spelling)?;
                    self.spend(1 + spelling.len())?;
                    if !spelling.is_empty() {
                        let (category_span, calls) = (category.span, &self.calls[..]);
                        let category = &self.category(category)?;
                        visit(Form {
                            spelling: &spelling,
                            category,
                            category_span,
                            schemata,
                            calls,
                        });
                    }
                }
                None => {
                    self.rows.pop();
                    self.calls.pop();
                }
            }
        }
        Ok(())
    }

    fn error(&self, message: String, place: Span) -> Diagnostic {
        let error = Diagnostic::error(message);
        match self.calls.is_empty() {
            true => error.at(place),
            false => error.at(self.lemma.span).with_label(place, "in this class"),
        }
    }

    fn spend(&mut self, amount: usize) -> Result<(), Diagnostic> {
        self.allowance = self
            .allowance
            .checked_sub(amount)
            .ok_or_else(|| self.too_large())?;
        Ok(())
    }

    fn too_large(&self) -> Diagnostic {
        let (lemma, limit) = (&self.lemma.text, self.paradigms.limits.expansion);
        let message = format!(
            "the paradigm of `{lemma}` reached the limit of {limit} on expansion; raise it with --max-expansion"
        );
        Diagnostic::error(message).at(self.lemma.span)
    }

    fn enter(&mut self, name: &Name, arguments: &'a [Expr]) -> Result<(), Diagnostic> {
        let Name { text, span } = name;
        let Some(class) = self.paradigms.classes.get(text) else {
            let error = self.error(
                format!("the inflection class `{text}` is not defined"),
                *span,
            );
            return Err(with_suggestion(
                error,
                text,
                self.paradigms.classes.keys().map(String::as_str),
            ));
        };
        let Ok(rows) = &class.rows else {
            return Err(self.error(format!("the inflection class `{text}` is broken"), *span));
        };
        if let Some(first) = self
            .calls
            .iter()
            .position(|call| std::ptr::eq(call.class, class))
        {
            let round: Vec<&str> = self.calls[first..]
                .iter()
                .map(|call| call.class.name.text.as_str())
                .collect();
            let message = format!(
                "the inflection class `{text}` calls itself: {} -> {text}",
                round.join(" -> ")
            );
            return Err(self.error(message, *span));
        }
        if self.calls.len() >= self.paradigms.limits.nesting.0 as usize {
            return Err(self.paradigms.limits.nesting.exceeded(*span));
        }
        let (expected, given) = (class.parameters.len(), arguments.len());
        if expected != given {
            let plural = if expected == 1 { "" } else { "s" };
            let message = format!("`{text}` takes {expected} argument{plural}, but has {given}");
            return Err(self
                .error(message, *span)
                .with_label(class.name.span, "defined here"));
        }
        let words: Vec<_> = arguments
            .iter()
            .map(|argument| self.word(argument))
            .collect::<Result<_, _>>()?;
        self.spend(1 + words.iter().flatten().map(|word| word.len()).sum::<usize>())?;
        self.calls.push(Call {
            class,
            span: *span,
            arguments,
            words,
        });
        self.rows.push(rows.iter());
        Ok(())
    }

    /// What the current call's parameter of that name spells, if there is such a parameter.
    fn argument(&self, name: &str) -> Option<&Option<Cow<'a, str>>> {
        let call = self.calls.last()?;
        let index = call
            .class
            .parameters
            .iter()
            .position(|parameter| parameter.text == name)?;
        Some(&call.words[index])
    }

    fn word(&self, argument: &'a Expr) -> Result<Option<Cow<'a, str>>, Diagnostic> {
        Ok(match &argument.kind {
            ExprKind::Word(word) => self.argument(word).cloned().unwrap_or(Some(word.into())),
            ExprKind::Local(name) if name == "stem" => Some(self.lemma.text.as_str().into()),
            ExprKind::Parts(parts) => {
                let mut word = String::new();
                self.join(parts, &mut word)?;
                Some(word.into())
            }
            ExprKind::Complex(name, arguments) if argument.depth() == 1 => {
                let words: Option<Vec<_>> = arguments
                    .iter()
                    .map(|argument| self.word(argument))
                    .collect::<Result<_, _>>()?;
                words.map(|words| format!("{}[{}]", name.text, words.join(",")).into())
            }
            _ => None,
        })
    }

    /// The letters of a piece: those of its argument, if it is a parameter.
    fn letters<'s>(&'s self, piece: &'s str, span: Span) -> Result<&'s str, Diagnostic> {
        match self.argument(piece) {
            Some(Some(word)) => Ok(word),
            Some(None) => {
                Err(self.error(format!("the argument for `{piece}` is not a word"), span))
            }
            None if piece.starts_with('_') => {
                Err(self.error(format!("`{piece}` is not a parameter of its class"), span))
            }
            None => Ok(piece),
        }
    }

    fn join(&self, parts: &[Part], word: &mut String) -> Result<(), Diagnostic> {
        word.clear();
        for part in parts {
            match part {
                Part::Stem => word.push_str(&self.lemma.text),
                Part::Add(piece) => word.push_str(self.letters(&piece.text, piece.span)?),
                Part::Remove(piece) => {
                    let ending = self.letters(&piece.text, piece.span)?;
                    if !word.ends_with(ending) {
                        return Err(
                            self.error(format!("`{word}` does not end in `{ending}`"), piece.span)
                        );
                    }
                    word.truncate(word.len() - ending.len());
                }
            }
            if word.len() > self.allowance {
                return Err(self.too_large());
            }
        }
        Ok(())
    }

    fn category(&self, category: &'a Name) -> Result<Cow<'a, str>, Diagnostic> {
        const MARKS: [char; 3] = ['[', ',', ']'];
        if !category
            .text
            .split(MARKS)
            .any(|piece| self.argument(piece).is_some())
        {
            return Ok(category.text.as_str().into());
        }
        let mut spelled = String::new();
        for marked in category.text.split_inclusive(MARKS) {
            let piece = marked.trim_end_matches(MARKS);
            spelled += self.letters(piece, category.span)?;
            spelled += &marked[piece.len()..];
        }
        Ok(spelled.into())
    }
}
