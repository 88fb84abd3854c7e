//! Equations, membership and the other relations, and the values on their two sides.

use zweig_lfg::ScopeOrder;
use zweig_syntax::lfg::{Expr, ExprKind, Relation, SemanticForm};
use zweig_unify::Symbol;

use super::{Expander, Piece, is_type};
use crate::fault::{Fault, Place};
use crate::schema::{Designator, Form, Predicate, Rewrite, Schema, Step, Value};

const LATE_NAME: &str =
    "a semantic form that is named in parsing, as an element or on an uncertain path";

impl<'a> Expander<'a, '_> {
    pub(super) fn relation(
        &mut self,
        left: &Piece<'a>,
        relation: Relation,
        right: &Piece<'a>,
        place: &Place,
    ) -> Result<Schema, Fault> {
        match relation {
            Relation::Equal => self.equality(left, right, place),
            Relation::Member => self.membership(left, right, place),
            Relation::MemberOverLater => {
                self.scoped_membership([left, right], ScopeOrder::EarlierIsWider, place)
            }
            Relation::MemberOverEarlier => {
                self.scoped_membership([left, right], ScopeOrder::LaterIsWider, place)
            }
            Relation::ConstrainEqual => {
                let equal = self.test(|this| this.equality(left, right, place))?;
                Ok(equal.tested(true, place))
            }
            Relation::ConstrainMember => {
                let member = self.test(|this| this.membership(left, right, place))?;
                Ok(member.tested(true, place))
            }
            Relation::Subsumes => self.subsumption(left, right, place),
            Relation::SubsumedBy => self.subsumption(right, left, place),
            Relation::Rewrite => self.rewrite(left, right, place),
            Relation::HeadPrecedes => self.head_precedence(left, right, place),
            Relation::HeadFollows => self.head_precedence(right, left, place),
            Relation::Outscopes => self.scope(left, right, place),
            Relation::OutscopedBy => self.scope(right, left, place),
        }
    }

    fn equality(
        &mut self,
        left: &Piece<'a>,
        right: &Piece<'a>,
        place: &Place,
    ) -> Result<Schema, Fault> {
        let (left, right) = match (self.is_designator(left)?, self.is_designator(right)?) {
            (true, _) => (left, right),
            (false, true) => (right, left),
            (false, false) => {
                let left = self.expect_word(left, "a designator or an atom")?;
                let right = self.expect_word(right, "a designator or an atom")?;
                return Ok(Schema::constant(left == right, place));
            }
        };
        let subject = self.designator(left)?;
        self.equation(subject, right, place)
    }

    /// `subject = right`, where the right side may be any term.
    pub(super) fn equation(
        &mut self,
        subject: Designator,
        right: &Piece<'a>,
        place: &Place,
    ) -> Result<Schema, Fault> {
        let right = self.resolve(right)?;
        let predicate = match &right.expression.kind {
            ExprKind::Term(term) => return self.term_at(subject, term, &right.frame, place),
            ExprKind::Not(inner) => Predicate::Differs(self.value(&right.beside(inner))?),
            ExprKind::Call(name, _) => match self.callee(name, &right) {
                Some(definition) if is_type(definition) => {
                    Predicate::Inherits(Symbol::new(&definition.name.text))
                }
                _ => return Err(right.expected("a value")),
            },
            ExprKind::Braces(name, alternatives) if alternatives.len() > 1 => {
                let mut branches = Vec::new();
                for alternative in alternatives {
                    let (subject, value) = (subject.clone(), right.beside(alternative));
                    branches.push(self.nested(|this| this.equation(subject, &value, place))?);
                }
                let named = |name| self.named_disjunction(name, branches.len(), place);
                let name = name.as_ref().map(named).transpose()?;
                return Ok(Schema::Any(name, branches, right.place()));
            }
            ExprKind::Braces(..) => return self.enumerated_set(subject, &right, place),
            ExprKind::Form(form) => match self.form(form, &right)? {
                (form, Some(name)) => return self.late_form(subject, form, name, place),
                (form, None) => Predicate::Is(Value::Form(form)),
            },
            _ => Predicate::Is(self.value(&right)?),
        };
        self.fact(subject, predicate, place)
    }

    /// `set = {a b}`: it has these atoms as its elements, and no others.
    fn enumerated_set(
        &mut self,
        set: Designator,
        members: &Piece<'a>,
        place: &Place,
    ) -> Result<Schema, Fault> {
        if set.uncertainty().is_some() {
            return Err(place.unsupported("a closed set as the value of an uncertain path"));
        }
        let (mut atoms, mut parts) = (
            Vec::new(),
            vec![self.fact(set.clone(), Predicate::Defined, place)?],
        );
        for member in self.closed_set(members)?.unwrap_or_default() {
            let atom = self.expect_word(&member, "an atom")?;
            parts.push(self.fact(set.clone(), Predicate::HasElement(Value::Atom(atom)), place)?);
            atoms.push(atom);
        }
        let element = set.element(place, self.allowance)?;
        parts.push(Schema::fact(element, Predicate::Outside(atoms), place).tested(false, place));
        Ok(Schema::all(parts))
    }

    pub(super) fn membership(
        &mut self,
        element: &Piece<'a>,
        set: &Piece<'a>,
        place: &Place,
    ) -> Result<Schema, Fault> {
        if let Some(members) = self.closed_set(set)? {
            let mut branches = Vec::new();
            for member in members {
                let equal = self.equality(element, &member, place)?;
                self.allowance.spend(branches.len() / 16)?;
                if !branches.contains(&equal) {
                    branches.push(equal);
                }
            }
            return Ok(Schema::any(branches, place));
        }
        let set = self.resolve(set)?;
        if matches!(&set.expression.kind, ExprKind::Projection(name, _) if name.text == "o") {
            return self.mark(element, place);
        }
        let (element, set) = (self.value(element)?, self.designator(&set)?);
        self.fact(set, Predicate::HasElement(element), place)
    }

    /// A test asks nothing of the marks in it.
    pub(super) fn mark(&mut self, name: &Piece<'a>, place: &Place) -> Result<Schema, Fault> {
        let name = self.expect_word(name, "an optimality mark")?;
        if self.testing {
            return Ok(Schema::TRUE);
        }
        if self.off_path && self.definitions.marks.is_deferred(name) {
            return Err(place.unsupported("a mark before STOPPOINT in an off-path constraint"));
        }
        Ok(self.definitions.marks.incur(name, place))
    }

    /// The members of `{a b}` or `{a | b}`.
    pub(super) fn closed_set(&mut self, set: &Piece<'a>) -> Result<Option<Vec<Piece<'a>>>, Fault> {
        let set = self.resolve(set)?;
        let ExprKind::Braces(None, alternatives) = &set.expression.kind else {
            return Ok(None);
        };
        let mut members = Vec::new();
        for item in alternatives.iter().flat_map(Expr::items) {
            let item = set.beside(item);
            let inner = self.nested(|this| this.closed_set(&item))?;
            members.extend(inner.unwrap_or_else(|| vec![item]));
        }
        Ok(Some(members))
    }

    fn subsumption(
        &mut self,
        general: &Piece<'a>,
        specific: &Piece<'a>,
        place: &Place,
    ) -> Result<Schema, Fault> {
        if !self.is_designator(general)? {
            return self.equality(specific, general, place);
        }
        let general = self.designator(general)?;
        if self.is_designator(specific)? {
            let specific = self.designator(specific)?;
            return self.fact(general, Predicate::Subsumes(specific), place);
        }
        let bound = self.anonymous();
        let value = self.equation(bound.clone(), specific, place)?;
        let subsumes = self.fact(general, Predicate::Subsumes(bound), place)?;
        Ok(Schema::all([value, subsumes]))
    }

    fn rewrite(
        &mut self,
        source: &Piece<'a>,
        target: &Piece<'a>,
        place: &Place,
    ) -> Result<Schema, Fault> {
        if self.testing {
            return Err(place.unsupported("a rewrite (`-->`) under negation"));
        }
        let Some(source) = self.function(source)? else {
            return Err(source.error("`NULL` cannot be rewritten"));
        };
        self.rewrites += 1;
        Ok(Schema::Rewrite(Box::new(Rewrite {
            source,
            target: self.function(target)?,
            place: place.clone(),
        })))
    }

    pub(super) fn value(&mut self, piece: &Piece<'a>) -> Result<Value, Fault> {
        let piece = self.resolve(piece)?;
        Ok(match &piece.expression.kind {
            ExprKind::Form(form) => match self.form(form, &piece)? {
                (form, None) => Value::Form(form),
                _ => return Err(piece.unsupported(LATE_NAME)),
            },
            ExprKind::Instantiated(word) => Value::Instantiated(match piece.frame.argument(word) {
                Some(argument) => self.expect_word(argument, "an atom")?,
                None => Symbol::new(word),
            }),
            _ if self.is_designator(&piece)? => Value::Node(self.designator(&piece)?),
            _ => Value::Atom(self.expect_word(&piece, "a value")?),
        })
    }

    /// `subject = form`, whose name is the value of a designator.
    fn late_form(
        &mut self,
        subject: Designator,
        form: Form,
        name: Designator,
        place: &Place,
    ) -> Result<Schema, Fault> {
        let function = subject.clone().then([Step::Feature(Symbol::new("FN"))]);
        if self.testing {
            return self.fact(function, Predicate::Is(Value::Node(name)), place);
        } else if subject.uncertainty().or(name.uncertainty()).is_some() {
            return Err(place.unsupported(LATE_NAME));
        }
        let named = Predicate::Joins(vec![Symbol::new(""); 2], vec![name]);
        Ok(Schema::all([
            self.fact(subject, Predicate::Is(Value::Form(form)), place)?,
            self.fact(function, named, place)?,
        ]))
    }

    /// The form, and the designator of its name if that is known only in parsing.
    fn form(
        &mut self,
        form: &'a SemanticForm,
        piece: &Piece<'a>,
    ) -> Result<(Form, Option<Designator>), Fault> {
        let mut name = self.resolve(&piece.beside(&form.function))?;
        while let ExprKind::Form(inner) = &name.expression.kind {
            if !inner.thematic.is_empty() || !inner.nonthematic.is_empty() {
                return Err(name.expected("the name of a semantic form"));
            }
            name = self.resolve(&name.beside(&inner.function))?;
        }
        let (function, late_name) = match self.is_designator(&name)? {
            true => (None, Some(self.designator(&name)?)),
            false => (
                Some(self.expect_word(&name, "the name of a semantic form")?),
                None,
            ),
        };
        let mut arguments = Vec::new();
        for argument in form.thematic.iter().chain(&form.nonthematic) {
            arguments.push(self.function(&piece.beside(argument))?);
        }
        let thematic = form.thematic.len();
        Ok((
            Form {
                function,
                arguments,
                thematic,
            },
            late_name,
        ))
    }

    /// A grammatical function, or `None` for `NULL`.
    fn function(&mut self, piece: &Piece<'a>) -> Result<Option<Designator>, Fault> {
        if self
            .word(piece)?
            .is_some_and(|word| word.as_str() == "NULL")
        {
            return Ok(None);
        }
        let designator = self.designator(piece)?;
        match designator.features() {
            Some(_) => Ok(Some(designator)),
            None => Err(piece.unsupported(
                "an uncertain, indirect or restricted path in a semantic form or a rewrite",
            )),
        }
    }
}
