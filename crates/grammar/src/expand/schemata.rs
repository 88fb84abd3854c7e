//! The connectives of schemata, and calls of templates.

use zweig_syntax::Name;
use zweig_syntax::lfg::{Expr, ExprKind};
use zweig_unify::Symbol;

use super::frame::wrong_arity;
use super::{Expander, Piece, is_type};
use crate::annotation::{Annotation, Conjunct};
use crate::fault::Fault;
use crate::rewrite;
use crate::schema::{Predicate, Root, Schema, Value};

impl<'a> Expander<'a, '_> {
    /// All the schemata of one entry, one daughter or one step of a path.
    pub(crate) fn whole_schema(&mut self, piece: &Piece<'a>) -> Result<Schema, Fault> {
        let pending = self.rewrites;
        let schema = self.branch(piece)?;
        if std::mem::replace(&mut self.rewrites, pending) == pending {
            return Ok(schema);
        }
        rewrite::apply(&schema, &piece.place(), self.allowance)
    }

    pub(super) fn annotation(&mut self, piece: &Piece<'a>) -> Result<Annotation, Fault> {
        let mentioned_before = std::mem::take(&mut self.mentions_down);
        let schemata = match self.whole_schema(piece)? {
            Schema::All(conjuncts) => conjuncts,
            only => vec![only],
        };
        let mentions_down = std::mem::replace(&mut self.mentions_down, mentioned_before);
        self.mentions_down |= mentions_down && self.off_path;
        Ok(Annotation {
            is_wildcard: false,
            schemata: schemata.into_iter().map(Conjunct::from).collect(),
            mentions_down,
            written: Vec::new(),
        })
    }

    /// Rewrites reach as far as the innermost template or argument that has a semantic form.
    pub(super) fn schema(&mut self, piece: &Piece<'a>) -> Result<Schema, Fault> {
        let pending = self.rewrites;
        let argument = piece.argument();
        let schema = self.nested(|this| this.schema_by_kind(&argument))?;
        let is_boundary = !std::ptr::eq(argument.expression, piece.expression)
            || matches!(piece.expression.kind, ExprKind::Call(..));
        if self.rewrites == pending || !is_boundary || !schema.contains(has_form) {
            return Ok(schema);
        }
        self.rewrites = pending;
        rewrite::apply(&schema, &piece.place(), self.allowance)
    }

    fn schema_by_kind(&mut self, piece: &Piece<'a>) -> Result<Schema, Fault> {
        match &piece.expression.kind {
            ExprKind::Word(word) if word == "TRUE" => Ok(Schema::TRUE),
            ExprKind::Word(word) if word == "FALSE" => Ok(Schema::False(piece.place())),
            ExprKind::Sequence(items) => self.conjunction(items, piece),
            ExprKind::Brackets(inner) => self.schema(&piece.beside(inner)),
            ExprKind::Braces(name, branches) => self.disjunction(name.as_ref(), branches, piece),
            ExprKind::Not(inner) => self.negation(&piece.beside(inner)),
            ExprKind::Call(name, arguments) => self.call(name, arguments, piece),
            ExprKind::Relation(left, relation, right) => {
                let (left, right) = (piece.beside(left), piece.beside(right));
                self.relation(&left, *relation, &right, &piece.place())
            }
            _ if self.is_designator(piece)? => {
                let (subject, place) = (self.designator(piece)?, piece.place());
                let defined = self.test(|this| this.fact(subject, Predicate::Defined, &place))?;
                Ok(defined.tested(true, &place))
            }
            ExprKind::Parentheses(items) => {
                let constants = self.constants.len();
                let present = self.conjunction(items, piece)?;
                self.constants.truncate(constants);
                Ok(Schema::any(vec![present, Schema::TRUE], &piece.place()))
            }
            ExprKind::Word(word) if self.definitions.categories.contains(word) => {
                Err(piece.error(format!(
                    "expected a schema, found the category `{word}`; is a `;` missing before it?"
                )))
            }
            _ => Err(piece.expected("a schema")),
        }
    }

    /// Calls of `CONCAT` go first, for the order of schemata means nothing.
    fn conjunction(&mut self, items: &'a [Expr], piece: &Piece<'a>) -> Result<Schema, Fault> {
        let is_concat =
            |item: &&Expr| matches!(&item.kind, ExprKind::Call(name, _) if name.text == "CONCAT");
        let others = items.iter().filter(|item| !is_concat(item));
        let mut conjuncts = Vec::with_capacity(items.len());
        for item in items.iter().filter(is_concat).chain(others) {
            let conjunct = self.schema(&piece.beside(item))?;
            // What a failed test of the arguments guards could only have told of a `!`.
            if conjunct.is_false() && self.mentions_down && tests_argument(item, piece) {
                return Ok(conjunct);
            }
            conjuncts.push(conjunct);
        }
        Ok(Schema::all(conjuncts))
    }

    fn disjunction(
        &mut self,
        name: Option<&Name>,
        alternatives: &'a [Expr],
        piece: &Piece<'a>,
    ) -> Result<Schema, Fault> {
        let mut branches = Vec::new();
        for alternative in alternatives {
            branches.push(self.branch(&piece.beside(alternative))?);
        }
        if branches.len() == 1 {
            branches.push(Schema::TRUE);
        }
        let place = piece.place();
        let Some(name) = name else {
            return Ok(Schema::any(branches, &place));
        };
        let name = self.named_disjunction(name, branches.len(), &place)?;
        Ok(Schema::Any(Some(name), branches, place))
    }

    /// Schemata whose constants mean nothing outside them.
    fn branch(&mut self, piece: &Piece<'a>) -> Result<Schema, Fault> {
        let constants = self.constants.len();
        let schema = self.schema(piece)?;
        self.constants.truncate(constants);
        Ok(schema)
    }

    pub(super) fn negation(&mut self, piece: &Piece<'a>) -> Result<Schema, Fault> {
        let negated = self.test(|this| match &piece.expression.kind {
            // These group: the negation of something optional could never hold.
            ExprKind::Parentheses(items) if !this.is_designator(piece)? => {
                this.conjunction(items, piece)
            }
            ExprKind::Braces(None, only) if only.len() == 1 => this.branch(&piece.beside(&only[0])),
            _ => this.branch(piece),
        })?;
        Ok(negated.tested(false, &piece.place()))
    }

    /// Expands schemata that will be tested and not asserted.
    pub(super) fn test(
        &mut self,
        job: impl FnOnce(&mut Self) -> Result<Schema, Fault>,
    ) -> Result<Schema, Fault> {
        let before = std::mem::replace(&mut self.testing, true);
        let schema = job(self);
        self.testing = before;
        schema
    }

    fn call(
        &mut self,
        name: &Name,
        arguments: &'a [Expr],
        call: &Piece<'a>,
    ) -> Result<Schema, Fault> {
        match self.callee(name, call) {
            Some(definition) if is_type(definition) => {
                if !arguments.is_empty() {
                    return Err(wrong_arity(&name.text, 0, arguments.len(), call));
                }
                let inherits = Predicate::Inherits(Symbol::new(&definition.name.text));
                Ok(Schema::fact(Root::Up.into(), inherits, &call.place()))
            }
            Some(definition) => {
                let body = self.enter(definition, call)?;
                self.schema(&body)
            }
            None => self.builtin(&name.text, arguments, call),
        }
    }
}

fn tests_argument(item: &Expr, piece: &Piece<'_>) -> bool {
    matches!(&item.kind, ExprKind::Relation(left, ..)
        if matches!(&left.kind, ExprKind::Word(word) if piece.frame.argument(word).is_some()))
}

fn has_form(schema: &Schema) -> bool {
    matches!(schema, Schema::Fact(fact) if matches!(fact.value(), Some(Value::Form(_))))
}
