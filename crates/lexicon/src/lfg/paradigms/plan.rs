//! A class with its names looked up, so that inflecting a lemma only copies letters.

use zweig_syntax::lfg::{Class, Expr, ExprKind, Part, Row};
use zweig_syntax::{Name, Span};

/// Where some letters come from.
pub(super) enum Letters {
    Stem,
    Literal(String),
    /// The argument in this position.
    Parameter(usize),
    /// It is spelled as a parameter, but the class has none of that name.
    Unknown(String),
}

pub(super) struct Piece {
    pub letters: Letters,
    pub is_removed: bool,
    pub span: Span,
}

/// What an argument spells.
pub(super) enum Argument {
    /// It is a word if all its parameters are words.
    Name(Vec<Piece>),
    /// `<parts>`, which must be a word.
    Parts(Vec<Piece>),
    Schema,
}

/// A [`Row`], with what the walk needs of it.
pub(super) enum Step {
    Form {
        parts: Vec<Piece>,
        category: Vec<Piece>,
    },
    Call {
        class: Option<usize>,
        arguments: Vec<Argument>,
    },
}

/// One step for each row. `find` gives the number of a class.
pub(super) fn steps(class: &Class, find: impl Fn(&str) -> Option<usize>) -> Vec<Step> {
    let scope = Scope(&class.parameters);
    let step = |row: &Row| match row {
        Row::Form {
            parts, category, ..
        } => Step::Form {
            parts: scope.parts(parts),
            category: scope.category(category),
        },
        Row::Call(name, arguments) => Step::Call {
            class: find(&name.text),
            arguments: scope.arguments(arguments),
        },
    };
    class.rows.iter().flatten().map(step).collect()
}

/// The parameters in sight.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a>(pub &'a [Name]);

impl Scope<'_> {
    pub fn arguments(self, arguments: &[Expr]) -> Vec<Argument> {
        let planned = |argument: &Expr| match &argument.kind {
            ExprKind::Parts(parts) => Argument::Parts(self.parts(parts)),
            _ => self.name(argument).map_or(Argument::Schema, Argument::Name),
        };
        arguments.iter().map(planned).collect()
    }

    fn name(self, argument: &Expr) -> Option<Vec<Piece>> {
        let added = |letters| added(letters, argument.span);
        Some(match &argument.kind {
            ExprKind::Word(word) => vec![added(self.word(word))],
            ExprKind::Local(name) if name == "stem" => vec![added(Letters::Stem)],
            ExprKind::Complex(name, values) if argument.depth() == 1 => {
                let mut pieces = vec![added(Letters::Literal(name.text.clone()))];
                for (position, value) in values.iter().enumerate() {
                    let mark = if position == 0 { "[" } else { "," };
                    pieces.push(added(Letters::Literal(mark.into())));
                    pieces.extend(self.name(value)?);
                }
                pieces.push(added(Letters::Literal("]".into())));
                pieces
            }
            _ => return None,
        })
    }

    fn position(self, name: &str) -> Option<usize> {
        self.0.iter().position(|parameter| parameter.text == name)
    }

    fn word(self, word: &str) -> Letters {
        let literal = || Letters::Literal(word.into());
        self.position(word).map_or_else(literal, Letters::Parameter)
    }

    fn piece(self, text: &str, span: Span) -> Piece {
        match self.word(text) {
            Letters::Literal(name) if name.starts_with('_') => added(Letters::Unknown(name), span),
            letters => added(letters, span),
        }
    }

    fn parts(self, parts: &[Part]) -> Vec<Piece> {
        let planned = |part: &Part| match part {
            Part::Stem => added(Letters::Stem, Span::default()),
            Part::Add(name) => self.piece(&name.text, name.span),
            Part::Remove(name) => Piece {
                is_removed: true,
                ..self.piece(&name.text, name.span)
            },
        };
        parts.iter().map(planned).collect()
    }

    fn category(self, Name { text, span }: &Name) -> Vec<Piece> {
        const MARKS: [char; 3] = ['[', ',', ']'];
        let literal = |text: &str| added(Letters::Literal(text.into()), *span);
        if text.split(MARKS).all(|name| self.position(name).is_none()) {
            return vec![literal(text)];
        }
        let pieces = text.split_inclusive(MARKS).flat_map(|marked| {
            let name = marked.trim_end_matches(MARKS);
            let mark = Some(&marked[name.len()..]).filter(|mark| !mark.is_empty());
            std::iter::once(self.piece(name, *span)).chain(mark.map(literal))
        });
        pieces.collect()
    }
}

fn added(letters: Letters, span: Span) -> Piece {
    Piece {
        letters,
        is_removed: false,
        span,
    }
}
