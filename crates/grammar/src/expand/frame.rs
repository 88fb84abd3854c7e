//! Frames: what the parameters stand for during one call.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use zweig_syntax::lfg::{Definition, Expr, ExprKind};
use zweig_syntax::{Name, Span};
use zweig_unify::Origin;

use crate::complex::{Slot, spelling};
use crate::fault::{Fault, Place};

/// A parameter with its argument.
pub(crate) type Binding<'a> = (Cow<'a, str>, Piece<'a>);

#[derive(Default)]
pub(crate) struct Frame<'a> {
    definition: Option<&'a Definition>,
    bindings: Vec<Binding<'a>>,
    caller: Option<Rc<Frame<'a>>>,
    called_from: Option<Arc<Origin>>,
    depth: u32,
}

impl<'a> Frame<'a> {
    /// The frame of a rule or entry itself.
    pub(crate) fn outermost(bindings: Vec<Binding<'a>>) -> Rc<Self> {
        Rc::new(Self {
            bindings,
            ..Self::default()
        })
    }

    /// The frame of a template, a macro or a metacategory.
    pub(super) fn call(definition: &'a Definition, call: &Piece<'a>) -> Result<Rc<Self>, Fault> {
        let (name, parameters) = (&definition.name.text, &definition.parameters);
        let (arguments, values): (&[Expr], &[Expr]) = match &call.expression.kind {
            ExprKind::Call(_, arguments) => (arguments, &[]),
            ExprKind::Complex(_, values) => (&[], values),
            _ => (&[], &[]),
        };
        if arguments.len() != parameters.len() {
            return Err(wrong_arity(name, parameters.len(), arguments.len(), call));
        }
        let mut frame = call.frame.extend(parameters, arguments, call.span());
        frame.definition = Some(definition);
        for (slot, value) in definition.arguments.iter().zip(values) {
            if let Slot::Parameter(name, _) = Slot::new(slot) {
                frame.bindings.push((name, call.beside(value).argument()));
            }
        }
        Ok(Rc::new(frame))
    }

    /// The frame of a call from this one.
    pub(crate) fn extend(
        self: &Rc<Self>,
        parameters: &'a [Name],
        arguments: &'a [Expr],
        call: Span,
    ) -> Self {
        let bind = |(parameter, expression): (&'a Name, &'a Expr)| {
            let frame = Rc::clone(self);
            let argument = Piece { expression, frame }.argument();
            (Cow::Borrowed(parameter.text.as_str()), argument)
        };
        Self {
            definition: None,
            bindings: parameters.iter().zip(arguments).map(bind).collect(),
            caller: Some(Rc::clone(self)),
            called_from: Some(Arc::new(self.place(call).0)),
            depth: self.depth + 1,
        }
    }

    pub(super) fn argument(&self, parameter: &str) -> Option<&Piece<'a>> {
        let found = self.bindings.iter().find(|binding| binding.0 == parameter);
        found.map(|binding| &binding.1)
    }

    pub(super) fn bindings(&self) -> &[Binding<'a>] {
        &self.bindings
    }

    pub(super) fn depth(&self) -> u32 {
        self.depth
    }

    pub(super) fn place(&self, span: Span) -> Place {
        let mut place = Place::at(span);
        place.0.called_from = self.called_from.clone();
        place
    }

    /// The calls that lead from `definition` to here, if it is being expanded.
    pub(super) fn cycle_through(&self, definition: &Definition) -> Option<String> {
        let frames = std::iter::successors(Some(self), |frame| frame.caller.as_deref());
        let active = frames.filter_map(|frame| frame.definition);
        let length = active
            .clone()
            .position(|one| std::ptr::eq(one, definition))?;
        let mut names = vec![definition.name.text.as_str()];
        names.extend(active.take(length + 1).map(|one| one.name.text.as_str()));
        names.reverse();
        Some(names.join(" → "))
    }
}

pub(super) fn wrong_arity(name: &str, expected: usize, given: usize, call: &Piece<'_>) -> Fault {
    let plural = if expected == 1 { "" } else { "s" };
    call.error(format!(
        "`{name}` takes {expected} argument{plural}, but is given {given}"
    ))
}

/// An expression with the frame in which it is to be read.
#[derive(Clone)]
pub(crate) struct Piece<'a> {
    pub(crate) expression: &'a Expr,
    pub(crate) frame: Rc<Frame<'a>>,
}

impl<'a> Piece<'a> {
    /// An expression that has no parameters.
    pub(crate) fn alone(expression: &'a Expr) -> Self {
        let frame = Rc::default();
        Self { expression, frame }
    }

    /// Another expression of the same definition.
    pub(super) fn beside(&self, expression: &'a Expr) -> Self {
        let frame = Rc::clone(&self.frame);
        Self { expression, frame }
    }

    /// Its argument if it is a parameter, and else itself.
    #[inline]
    pub(super) fn argument(&self) -> Self {
        let argument = spelling(self.expression).and_then(|word| self.frame.argument(&word));
        argument.unwrap_or(self).clone()
    }

    /// Leaves the call out of the places in a macro's body, so that all callers can share them.
    pub(super) fn forget_call(&mut self) {
        if let Some(frame) = Rc::get_mut(&mut self.frame) {
            frame.called_from = None;
        }
    }

    pub(super) fn span(&self) -> Span {
        self.expression.span
    }

    pub(super) fn place(&self) -> Place {
        self.frame.place(self.span())
    }

    pub(super) fn error(&self, message: impl Into<String>) -> Fault {
        self.place().error(message)
    }

    pub(super) fn unsupported(&self, construct: &str) -> Fault {
        self.place().unsupported(construct)
    }

    pub(super) fn expected(&self, expected: &str) -> Fault {
        self.error(match (&self.expression.kind, spelling(self.expression)) {
            (ExprKind::Call(name, _), _) => format!("the template `{}` is not defined", name.text),
            (_, Some(word)) => format!("expected {expected}, found `{word}`"),
            (_, None) => format!("expected {expected}"),
        })
    }
}
