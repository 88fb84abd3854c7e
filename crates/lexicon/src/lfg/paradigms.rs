//! Spells the forms that inflection classes give a lemma.

mod plan;

use std::ops::Range;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use zweig_grammar::{ClassCall, CompileLimits};
use zweig_syntax::lfg::{Class, Expr, ExprKind, Row};
use zweig_syntax::{Diagnostic, Name, Span};

use crate::spelling::with_suggestion;
use plan::{Argument, Letters, Piece, Scope, Step};

/// The inflection classes in force.
pub(super) struct Paradigms {
    classes: IndexMap<String, Class, FxBuildHasher>,
    /// The steps of each class.
    plans: Vec<Vec<Step>>,
    limits: CompileLimits,
}

/// A class at work on a lemma.
struct Call<'a> {
    class: &'a Class,
    span: Span,
    arguments: &'a [Expr],
    rows: std::iter::Zip<std::slice::Iter<'a, Row>, std::slice::Iter<'a, Step>>,
    /// Where its arguments start in [`Walk::words`], and their letters in [`Walk::text`].
    first_word: usize,
    first_letter: usize,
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
    walk: &'walk Walk<'a>,
}

impl Form<'_, '_> {
    /// The calls that led to the row, the outermost first.
    pub fn calls(&self) -> Vec<SpelledCall> {
        let Walk {
            calls, words, text, ..
        } = self.walk;
        let spelled =
            |(argument, word): (&Expr, &Option<Range<usize>>)| match (&argument.kind, word) {
                (ExprKind::Parts(_), Some(word)) => {
                    Expr::new(ExprKind::Word(text[word.clone()].to_owned()), argument.span)
                }
                _ => argument.clone(),
            };
        let calls = calls.iter().map(|call| SpelledCall {
            parameters: call.class.parameters.clone(),
            arguments: Vec::from_iter(
                call.arguments
                    .iter()
                    .zip(&words[call.first_word..])
                    .map(spelled),
            ),
            span: call.span,
        });
        calls.collect()
    }
}

impl Paradigms {
    pub fn new(classes: Vec<Class>, limits: CompileLimits) -> Self {
        let named = |class: Class| (class.name.text.clone(), class);
        let classes: IndexMap<_, _, _> = classes.into_iter().map(named).collect();
        let planned = |class| plan::steps(class, |name| classes.get_index_of(name));
        Self {
            plans: classes.values().map(planned).collect(),
            classes,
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
        visit: impl FnMut(Form<'a, '_>),
    ) -> Result<(), Diagnostic> {
        self.inflect_within(lemma, calls, &mut { self.limits.expansion }, visit)
    }

    /// The same, taking its steps out of `allowance`.
    pub fn inflect_within<'a>(
        &'a self,
        lemma: &'a Name,
        calls: &'a Expr,
        allowance: &mut usize,
        mut visit: impl FnMut(Form<'a, '_>),
    ) -> Result<(), Diagnostic> {
        let mut walk = Walk {
            paradigms: self,
            lemma,
            calls: Vec::with_capacity(8),
            words: Vec::with_capacity(32),
            text: String::with_capacity(256),
            allowance: *allowance,
        };
        let outcome = calls.items().iter().try_for_each(|call| {
            let ExprKind::Call(name, arguments) = &call.kind else {
                let error = Diagnostic::error("expected the call of an inflection class");
                let note =
                    "an entry has a category, as in `dog N * ...`, or calls inflection classes";
                return Err(error.at(call.span).with_note(note));
            };
            let class = self.classes.get_index_of(&name.text);
            walk.enter(class, name, arguments, &Scope(&[]).arguments(arguments))?;
            walk.finish(&mut visit)
        });
        *allowance = walk.allowance;
        outcome
    }
}

struct Walk<'a> {
    paradigms: &'a Paradigms,
    lemma: &'a Name,
    calls: Vec<Call<'a>>,
    /// What each argument of those calls spells, if it is a word.
    words: Vec<Option<Range<usize>>>,
    /// The letters of those words.
    text: String,
    allowance: usize,
}

impl<'a> Walk<'a> {
    fn finish(&mut self, visit: &mut impl FnMut(Form<'a, '_>)) -> Result<(), Diagnostic> {
        while let Some(call) = self.calls.last_mut() {
            match call.rows.next() {
                Some((Row::Call(name, written), Step::Call { class, arguments })) => {
                    self.enter(*class, name, written, arguments)?;
                }
                Some((
                    Row::Form {
                        category: name,
                        schemata,
                        ..
                    },
                    Step::Form { parts, category },
                )) => {
                    let kept = self.text.len();
                    let spelling = self.join(parts)?;
                    if !spelling.is_empty() {
                        let category = self.join(category)?;
                        visit(Form {
                            spelling: &self.text[spelling],
                            category: &self.text[category],
                            category_span: name.span,
                            schemata,
                            walk: self,
                        });
                    }
                    self.text.truncate(kept);
                }
                _ => {
                    self.words.truncate(call.first_word);
                    self.text.truncate(call.first_letter);
                    self.calls.pop();
                }
            }
        }
        Ok(())
    }

    #[cold]
    fn error(&self, message: String, place: Span) -> Diagnostic {
        let error = Diagnostic::error(message);
        match self.calls.is_empty() {
            true => error.at(place),
            false => error.at(self.lemma.span).with_label(place, "in this class"),
        }
    }

    #[inline]
    fn spend(&mut self, amount: usize) -> Result<(), Diagnostic> {
        let left = self.allowance.checked_sub(amount);
        self.allowance = left.unwrap_or(0);
        left.map(drop).ok_or_else(|| self.too_large())
    }

    #[cold]
    fn too_large(&self) -> Diagnostic {
        let (lemma, limit) = (&self.lemma.text, self.paradigms.limits.expansion);
        let message = format!(
            "the limit of {limit} steps of expansion was reached in the paradigm of `{lemma}`; \
             raise it with --max-expansion"
        );
        Diagnostic::error(message).at(self.lemma.span)
    }

    fn enter(
        &mut self,
        number: Option<usize>,
        name: &Name,
        arguments: &'a [Expr],
        planned: &[Argument],
    ) -> Result<(), Diagnostic> {
        let Paradigms { classes, plans, .. } = self.paradigms;
        let Name { text, span } = name;
        let Some(number) = number else {
            let error = self.error(
                format!("the inflection class `{text}` is not defined"),
                *span,
            );
            return Err(with_suggestion(
                error,
                text,
                classes.keys().map(String::as_str),
            ));
        };
        let class = &classes[number];
        let Ok(rows) = &class.rows else {
            return Err(self.error(format!("the inflection class `{text}` is broken"), *span));
        };
        self.check_call(class, name, arguments.len())?;
        self.spend(1 + self.calls.len() + planned.len())?;
        let (first_word, first_letter) = (self.words.len(), self.text.len());
        for argument in planned {
            let word = match argument {
                Argument::Schema => None,
                Argument::Name(pieces) if !pieces.iter().all(|piece| self.is_word(piece)) => None,
                Argument::Name(pieces) | Argument::Parts(pieces) => Some(self.join(pieces)?),
            };
            self.words.push(word);
        }
        self.calls.push(Call {
            class,
            span: *span,
            arguments,
            rows: rows.iter().zip(&plans[number]),
            first_word,
            first_letter,
        });
        Ok(())
    }

    fn check_call(&self, class: &Class, name: &Name, given: usize) -> Result<(), Diagnostic> {
        let (Name { text, span }, nesting) = (name, self.paradigms.limits.nesting);
        let is_same = |call: &Call| std::ptr::eq(call.class, class);
        if let Some(first) = self.calls.iter().position(is_same) {
            let round = self.calls[first..]
                .iter()
                .map(|call| call.class.name.text.as_str());
            let round = Vec::from_iter(round).join(" -> ");
            let message = format!("the inflection class `{text}` calls itself: {round} -> {text}");
            return Err(self.error(message, *span));
        }
        if self.calls.len() >= nesting.0 as usize {
            return Err(nesting.exceeded(*span));
        }
        let expected = class.parameters.len();
        if expected != given {
            let plural = if expected == 1 { "" } else { "s" };
            let message = format!("`{text}` takes {expected} argument{plural}, but has {given}");
            return Err(self
                .error(message, *span)
                .with_label(class.name.span, "defined here"));
        }
        Ok(())
    }

    /// What the current call's argument in this position spells.
    fn word(&self, position: usize) -> Option<Range<usize>> {
        self.words[self.calls.last()?.first_word + position].clone()
    }

    fn is_word(&self, piece: &Piece) -> bool {
        !matches!(piece.letters, Letters::Parameter(position) if self.word(position).is_none())
    }

    /// Spells the pieces at the end of the text, unless it has them already.
    fn join(&mut self, pieces: &[Piece]) -> Result<Range<usize>, Diagnostic> {
        self.spend(1)?;
        if let [
            Piece {
                letters: Letters::Parameter(position),
                is_removed: false,
                ..
            },
        ] = pieces
            && let Some(word) = self.word(*position)
        {
            return Ok(word);
        }
        let start = self.text.len();
        for piece in pieces {
            let end = self.text.len();
            self.add(piece)?;
            self.spend(1 + self.text.len() - end)?;
            if piece.is_removed {
                let (word, ending) = (&self.text[start..end], &self.text[end..]);
                let Some(rest) = word.strip_suffix(ending).map(str::len) else {
                    let message = format!("`{word}` does not end in `{ending}`");
                    return Err(self.error(message, piece.span));
                };
                self.text.truncate(start + rest);
            }
        }
        Ok(start..self.text.len())
    }

    fn add(&mut self, piece: &Piece) -> Result<(), Diagnostic> {
        match &piece.letters {
            Letters::Stem => self.text.push_str(&self.lemma.text),
            Letters::Literal(letters) => self.text.push_str(letters),
            &Letters::Parameter(position) => {
                let Some(word) = self.word(position) else {
                    let name = self
                        .calls
                        .last()
                        .map_or("", |call| &call.class.parameters[position].text);
                    let message = format!("the argument for `{name}` is not a word");
                    return Err(self.error(message, piece.span));
                };
                self.text.extend_from_within(word);
            }
            Letters::Unknown(name) => {
                let message = format!("`{name}` is not a parameter of its class");
                return Err(self.error(message, piece.span));
            }
        }
        Ok(())
    }
}
