//! The templates that need no definition. A grammar's own definition overrides them.

use zweig_syntax::lfg::{Expr, ExprKind};
use zweig_unify::Symbol;

use super::frame::wrong_arity;
use super::{Expander, Piece};
use crate::fault::{Fault, Place};
use crate::schema::{Designator, Predicate, Root, Schema, Step, Value};
use crate::tree_queries::category_feature;

/// The built-in templates, each with the least number of arguments.
pub(crate) const BUILT_IN: [(&str, usize); 7] = [
    ("CAT", 2),
    ("COMPLETE", 1),
    ("CONCAT", 1),
    ("DEFAULT", 2),
    ("IF", 2),
    ("IFF", 2),
    ("OT-MARK", 1),
];

impl<'a> Expander<'a, '_> {
    pub(super) fn builtin(
        &mut self,
        name: &str,
        arguments: &'a [Expr],
        call: &Piece<'a>,
    ) -> Result<Schema, Fault> {
        let place = call.place();
        let arguments: Vec<_> = arguments.iter().map(|one| call.beside(one)).collect();
        match (name, arguments.as_slice()) {
            ("CAT", [subject, categories]) => self.has_category(subject, categories, call),
            ("CONCAT", [parts @ .., result]) => self.concatenate(parts, result),
            ("COMPLETE", [subject]) => self.designator(subject).map(|_| Schema::TRUE),
            ("OT-MARK", [mark]) => self.mark(mark, &place),
            ("DEFAULT", [subject, value]) => self.default(subject, value, &place),
            ("IF", [condition, consequence]) => {
                let fails = self.negation(condition)?;
                let holds = fails.clone().tested(false, &place);
                let holds = Schema::all([holds, self.schema(consequence)?]);
                Ok(Schema::any(vec![fails, holds], &place))
            }
            ("IFF", [first, second]) => {
                let both = Schema::all([self.schema(first)?, self.schema(second)?]);
                let neither = Schema::all([self.negation(first)?, self.negation(second)?]);
                Ok(Schema::any(vec![both, neither], &place))
            }
            _ => Err(match BUILT_IN.iter().find(|builtin| builtin.0 == name) {
                Some(&(_, arity)) => wrong_arity(name, arity, arguments.len(), call),
                None => call.expected("a schema"),
            }),
        }
    }

    /// Either something else gives the subject another value, or it has this one.
    fn default(
        &mut self,
        subject: &Piece<'a>,
        value: &Piece<'a>,
        place: &Place,
    ) -> Result<Schema, Fault> {
        let subject = self.designator(subject)?;
        let default = self.equation(subject.clone(), value, place)?;
        let other = self.test(|this| {
            let defined = this.fact(subject.clone(), Predicate::Defined, place)?;
            let equal = this.equation(subject, value, place)?;
            Ok(Schema::all([defined, equal.tested(false, place)]))
        })?;
        Ok(Schema::any(vec![other.tested(true, place), default], place))
    }

    fn has_category(
        &mut self,
        subject: &Piece<'a>,
        categories: &Piece<'a>,
        call: &Piece<'a>,
    ) -> Result<Schema, Fault> {
        let (subject, place) = (self.designator(subject)?, call.place());
        let categories = self.categories(categories)?;
        let any = self.test(|this| {
            let mut branches = Vec::new();
            for category in categories {
                let label = subject
                    .clone()
                    .then([Step::Feature(category_feature(category))]);
                branches.push(this.fact(label, Predicate::Defined, &place)?);
            }
            Ok(Schema::any(branches, &place))
        })?;
        Ok(any.tested(true, &place))
    }

    /// A category, a set of them, or a metacategory that stands for either.
    fn categories(&mut self, piece: &Piece<'a>) -> Result<Vec<Symbol>, Fault> {
        let mut categories = Vec::new();
        let members = self.closed_set(piece)?;
        for member in members.unwrap_or_else(|| vec![piece.clone()]) {
            let name = self.expect_word(&member, "a category")?;
            match self.definitions.plain_macro(name.as_str()) {
                Some(metacategory) => {
                    let use_of_it = self.resolve(&member)?;
                    let body = self.enter(metacategory, &use_of_it)?;
                    categories.extend(self.nested(|this| this.categories(&body))?);
                }
                None => categories.push(name),
            }
        }
        Ok(categories)
    }

    fn concatenate(&mut self, parts: &[Piece<'a>], result: &Piece<'a>) -> Result<Schema, Fault> {
        let (mut text, mut texts, mut values) = (String::new(), Vec::new(), Vec::new());
        for part in parts {
            if self.is_designator(part)? {
                texts.push(Symbol::new(&std::mem::take(&mut text)));
                values.push(self.designator(part)?);
                continue;
            }
            let word = self.expect_word(part, "an atom or a designator")?;
            self.allowance.spend(word.as_str().len())?;
            text.push_str(word.as_str());
        }
        if !values.is_empty() {
            texts.push(Symbol::new(&text));
            return self.concatenate_in_parsing(texts, values, result);
        }
        let (atom, result) = (Symbol::new(&text), self.resolve(result)?);
        let subject = match (self.word(&result)?, &result.expression.kind) {
            (Some(word), _) => return Ok(Schema::constant(word == atom, &result.place())),
            (None, ExprKind::Local(name)) => {
                self.constants.push((Symbol::new(name), atom));
                Root::Local(Symbol::new(name)).into()
            }
            (None, _) => self.designator(&result)?,
        };
        self.fact(subject, Predicate::Is(Value::Atom(atom)), &result.place())
    }

    fn concatenate_in_parsing(
        &mut self,
        texts: Vec<Symbol>,
        values: Vec<Designator>,
        result: &Piece<'a>,
    ) -> Result<Schema, Fault> {
        let place = result.place();
        let (subject, given) = match self.is_designator(result)? {
            true => (self.designator(result)?, Schema::TRUE),
            false => {
                let subject = self.anonymous();
                (subject.clone(), self.equation(subject, result, &place)?)
            }
        };
        if self.testing
            || values
                .iter()
                .chain([&subject])
                .any(|own| own.uncertainty().is_some())
        {
            return Err(place
                .unsupported("CONCAT of a designator under negation or with an uncertain path"));
        }
        let joined = self.fact(subject, Predicate::Joins(texts, values), &place)?;
        Ok(Schema::all([given, joined]))
    }
}
