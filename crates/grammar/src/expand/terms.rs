//! Terms, as schemata about the node that they describe.

use zweig_syntax::term::{Member, Term, TermKind};
use zweig_syntax::{Name, Span};
use zweig_unify::Symbol;

use super::{Expander, Frame, is_type};
use crate::fault::{Fault, Place};
use crate::schema::{Designator, Predicate, Root, Schema, Step, Value};

/// A node further down gets a name, so that the schemata do not grow with the square of the depth.
const LONGEST_PATH: usize = 8;

/// What is the same all through one term.
#[derive(Clone, Copy)]
struct Setting<'s, 'a> {
    root: &'s Designator,
    frame: &'s Frame<'a>,
}

impl<'a> Expander<'a, '_> {
    /// A type's definition, or the term to solve.
    pub(crate) fn whole_term(&mut self, term: &Term) -> Result<Schema, Fault> {
        let place = Place::at(term.span);
        self.term_at(Root::Up.into(), term, &Frame::default(), &place)
    }

    pub(super) fn term_at(
        &mut self,
        subject: Designator,
        term: &Term,
        frame: &Frame<'a>,
        place: &Place,
    ) -> Result<Schema, Fault> {
        if self.testing && subject.uncertainty().is_some() && has_several_facts(term) {
            return Err(place.unsupported("a test of an uncertain path against a matrix"));
        }
        let (root, naming) = self.name_node(subject, place)?;
        let schema = self.term(&root, term, Setting { root: &root, frame })?;
        Ok(Schema::all([naming, schema]))
    }

    /// A short, certain designator for the node, and the schema that makes it so.
    fn name_node(
        &mut self,
        node: Designator,
        place: &Place,
    ) -> Result<(Designator, Schema), Fault> {
        if self.testing {
            Ok((node, Schema::TRUE))
        } else if node.steps.len() > LONGEST_PATH || node.uncertainty().is_some() {
            let name = self.anonymous();
            let is_named = Predicate::Is(Value::Node(name.clone()));
            Ok((name, self.fact(node, is_named, place)?))
        } else {
            Ok((node.clone(), self.fact(node, Predicate::Defined, place)?))
        }
    }

    fn term(
        &mut self,
        node: &Designator,
        term: &Term,
        setting: Setting<'_, 'a>,
    ) -> Result<Schema, Fault> {
        let place = setting.frame.place(term.span);
        let each = |this: &mut Self, terms: &[Term]| -> Result<Vec<_>, Fault> {
            this.nested(|this| {
                terms
                    .iter()
                    .map(|one| this.term(node, one, setting))
                    .collect()
            })
        };
        match &term.kind {
            TermKind::Matrix(members) if members.is_empty() => {
                self.fact(node.clone(), Predicate::Defined, &place)
            }
            TermKind::Matrix(members) => self.nested(|this| {
                let members = members.iter().map(|one| this.member(node, one, setting));
                Ok(Schema::all(members.collect::<Result<Vec<_>, _>>()?))
            }),
            TermKind::And(terms) => Ok(Schema::all(each(self, terms)?)),
            TermKind::Or(name, terms) => {
                let named = |name| self.named_disjunction(name, terms.len(), &place);
                let name = name.as_ref().map(named).transpose()?;
                Ok(Schema::Any(name, each(self, terms)?, place))
            }
            TermKind::Not(inner) => self.nested(|this| this.negated_term(node, inner, setting)),
            TermKind::Inherit(name) => self.inheritance(node, name, term.span, setting),
            TermKind::Atom(word) if let Some(argument) = setting.frame.argument(word) => {
                self.nested(|this| this.equation(node.clone(), argument, &place))
            }
            _ => {
                let value = self.simple_value(term, setting)?;
                self.fact(node.clone(), Predicate::Is(value), &place)
            }
        }
    }

    fn member(
        &mut self,
        node: &Designator,
        member: &Member,
        setting: Setting<'_, 'a>,
    ) -> Result<Schema, Fault> {
        match member {
            Member::Equation(left, right, span) => {
                let left = self.below(node, left, setting)?;
                let right = Value::Node(self.below(node, right, setting)?);
                self.fact(left, Predicate::Is(right), &setting.frame.place(*span))
            }
            Member::Feature(name, value) => {
                let inner = self.below(node, std::slice::from_ref(name), setting)?;
                if value.depth() == 0 {
                    return self.term(&inner, value, setting);
                }
                let (inner, naming) = self.name_node(inner, &setting.frame.place(name.span))?;
                Ok(Schema::all([naming, self.term(&inner, value, setting)?]))
            }
        }
    }

    fn negated_term(
        &mut self,
        node: &Designator,
        term: &Term,
        setting: Setting<'_, 'a>,
    ) -> Result<Schema, Fault> {
        match &term.kind {
            TermKind::Not(inner) => self.term(node, inner, setting),
            TermKind::Or(None, terms) => self.nested(|this| {
                let each = terms
                    .iter()
                    .map(|one| this.negated_term(node, one, setting));
                Ok(Schema::all(each.collect::<Result<Vec<_>, _>>()?))
            }),
            _ => {
                let differs = Predicate::Differs(self.simple_value(term, setting)?);
                self.fact(node.clone(), differs, &setting.frame.place(term.span))
            }
        }
    }

    fn simple_value(&mut self, term: &Term, setting: Setting<'_, 'a>) -> Result<Value, Fault> {
        match &term.kind {
            TermKind::Atom(word) => match setting.frame.argument(word) {
                Some(argument) => self.value(argument),
                None => Ok(Value::Atom(self.chosen_value(Symbol::new(word)))),
            },
            TermKind::Variable(name) => Ok(match self.constant(name) {
                Some(atom) => Value::Atom(atom),
                None => Value::Node(Root::Local(Symbol::new(name)).into()),
            }),
            TermKind::Path(path) => Ok(Value::Node(self.below(setting.root, path, setting)?)),
            _ => Err((setting.frame.place(term.span)).unsupported(
                "the negation of a matrix, a type, a conjunction or a named disjunction",
            )),
        }
    }

    fn inheritance(
        &mut self,
        node: &Designator,
        name: &str,
        span: Span,
        setting: Setting<'_, 'a>,
    ) -> Result<Schema, Fault> {
        let place = setting.frame.place(span);
        let name = self.substitute(name, setting)?;
        match self.definitions.templates.get(name.as_str()) {
            Some(template) if template.body.is_ok() && !is_type(template) => {
                Err(place.error(format!("`{name}` is a template, and a term needs a type")))
            }
            _ => self.fact(node.clone(), Predicate::Inherits(name), &place),
        }
    }

    fn below(
        &mut self,
        node: &Designator,
        path: &[Name],
        setting: Setting<'_, 'a>,
    ) -> Result<Designator, Fault> {
        let mut node = node.clone();
        for name in path {
            let feature = self.substitute(&name.text, setting)?;
            node.steps.push(Step::Feature(feature));
        }
        Ok(node)
    }

    fn substitute(&mut self, name: &str, setting: Setting<'_, 'a>) -> Result<Symbol, Fault> {
        match setting.frame.argument(name) {
            Some(argument) => self.expect_word(argument, "a name"),
            None => Ok(Symbol::new(name)),
        }
    }
}

/// Whether the term can come to a conjunction, whose parts would each walk a path on their own.
fn has_several_facts(term: &Term) -> bool {
    match &term.kind {
        TermKind::Or(_, terms) => terms.iter().any(|term| term.depth() > 0),
        TermKind::Not(inner) => inner.depth() > 0,
        _ => term.depth() > 0,
    }
}
