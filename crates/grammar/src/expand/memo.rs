//! Expands a daughter's schemata once, however many macros and complex categories repeat them.

use rustc_hash::FxHashMap;
use zweig_syntax::Span;
use zweig_syntax::lfg::{Expr, ExprKind};
use zweig_unify::Symbol;

use super::{Expander, Piece};
use crate::annotation::Annotation;
use crate::complex::spelling;
use crate::fault::Fault;

/// The annotations so far, by where they are written and what their parameters stand for.
#[derive(Default)]
pub(crate) struct Memo(FxHashMap<Vec<Clue>, Annotation>);

#[derive(PartialEq, Eq, Hash)]
enum Clue {
    /// The clues to its parameters follow.
    Written(Span),
    Word(Symbol),
}

impl<'a> Expander<'a, '_> {
    pub(super) fn remembered_annotation(&mut self, piece: &Piece<'a>) -> Result<Annotation, Fault> {
        let chosen = self.chosen.iter().flat_map(|&(name, value)| [name, value]);
        let mut key = chosen.map(Clue::Word).collect();
        self.identify(piece, &mut key)?;
        if let Some(known) = self.memo.as_ref().and_then(|memo| memo.0.get(&key)) {
            return Ok(known.clone());
        }
        let anonymous = self.anonymous;
        let annotation = self.annotation(piece)?;
        // Otherwise it depends on the rest of its rule, or bears on it.
        let stands_alone =
            self.anonymous == anonymous && self.arities.is_empty() && self.unchosen.is_none();
        if let Some(memo) = self.memo.as_mut().filter(|_| stands_alone) {
            memo.0.insert(key, annotation.clone());
        }
        Ok(annotation)
    }

    fn identify(&mut self, piece: &Piece<'a>, key: &mut Vec<Clue>) -> Result<(), Fault> {
        key.push(Clue::Written(piece.span()));
        for (parameter, argument) in piece.frame.bindings() {
            if !may_mention(piece.expression, parameter) {
                continue;
            }
            match &argument.expression.kind {
                ExprKind::Word(word) => key.push(Clue::Word(Symbol::new(word))),
                _ => self.nested(|this| this.identify(argument, key))?,
            }
        }
        Ok(())
    }
}

fn may_mention(expression: &Expr, parameter: &str) -> bool {
    let is_named = match &expression.kind {
        ExprKind::Term(_) => true,
        ExprKind::Call(name, _) | ExprKind::Complex(name, _) => name.text == parameter,
        ExprKind::Instantiated(word) if word == parameter => true,
        _ => spelling(expression).is_some_and(|word| word == parameter),
    };
    let inside = || {
        expression
            .children()
            .any(|child| may_mention(child, parameter))
    };
    is_named || stacker::maybe_grow(32 << 10, 1 << 20, inside)
}
