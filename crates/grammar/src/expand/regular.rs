//! Right-hand sides and regular paths, with their macros and metacategories.

use zweig_syntax::Name;
use zweig_syntax::lfg::{Combinator, Definition, Expr, ExprKind};
use zweig_unify::Symbol;

use super::{Expander, Piece};
use crate::annotation::Annotation;
use crate::complex::{self, Slot, spelling};
use crate::fault::Fault;
use crate::regular::{Class, Letter, Operator, Regular};

/// What the names of a regular expression are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Domain {
    Daughters,
    Path,
}

impl<'a> Expander<'a, '_> {
    pub(crate) fn right_hand_side(&mut self, piece: &Piece<'a>) -> Result<Regular, Fault> {
        self.regular(piece, Domain::Daughters, &Annotation::default())
    }

    /// Every letter gets the `outer` annotation, which was written on a group around it.
    pub(super) fn regular(
        &mut self,
        piece: &Piece<'a>,
        domain: Domain,
        outer: &Annotation,
    ) -> Result<Regular, Fault> {
        let piece = piece.argument();
        self.nested(|this| match this.abbreviation(&piece, domain)? {
            Some(definition) => {
                let mut body = this.enter(definition, &piece)?;
                if domain == Domain::Daughters {
                    body.forget_call();
                }
                this.regular(&body, domain, outer)
            }
            None => this.regular_by_kind(&piece, domain, outer),
        })
    }

    fn regular_by_kind(
        &mut self,
        piece: &Piece<'a>,
        domain: Domain,
        outer: &Annotation,
    ) -> Result<Regular, Fault> {
        let mut part = |inner| self.regular(&piece.beside(inner), domain, outer);
        let mut parts = |all: &'a [Expr]| all.iter().map(&mut part).collect::<Result<_, _>>();
        Ok(match &piece.expression.kind {
            ExprKind::Sequence(items) => Regular::Sequence(parts(items)?),
            ExprKind::Braces(None, alternatives) => Regular::Union(parts(alternatives)?),
            ExprKind::Braces(Some(_), _) => {
                return Err(piece.unsupported("a named disjunction of daughters or attributes"));
            }
            ExprKind::Parentheses(items) => {
                Regular::Repeat(Regular::Sequence(parts(items)?).into(), 0, Some(1))
            }
            ExprKind::Brackets(inner) => part(inner)?,
            ExprKind::Repeat(inner, least, most) => {
                Regular::Repeat(part(inner)?.into(), *least, *most)
            }
            ExprKind::Annotated(inner, schemata) => {
                let both = self.annotate(&piece.beside(schemata), domain, outer)?;
                self.regular(&piece.beside(inner), domain, &both)?
            }
            ExprKind::Not(inner) | ExprKind::Except(inner) => {
                let all = match piece.expression.kind {
                    ExprKind::Not(_) => anything(outer, piece),
                    _ => letter(Class::Other, outer, piece),
                };
                let excluded = self.regular(&piece.beside(inner), domain, &Annotation::default());
                all.combine(Operator::Subtract, excluded?)
            }
            ExprKind::Combination(left, combinator, right) => {
                self.combination([left, right], *combinator, piece, domain, outer)?
            }
            _ => self.leaf(piece, domain, outer)?,
        })
    }

    fn annotate(
        &mut self,
        schemata: &Piece<'a>,
        domain: Domain,
        outer: &Annotation,
    ) -> Result<Annotation, Fault> {
        let was_off_path = std::mem::replace(&mut self.off_path, domain == Domain::Path);
        let annotation = match domain {
            Domain::Daughters => Annotation {
                written: vec![schemata.span()],
                ..self.remembered_annotation(schemata)?
            },
            Domain::Path => self.annotation(schemata)?,
        };
        self.off_path = was_off_path;
        annotation.and(outer, self.allowance)
    }

    fn combination(
        &mut self,
        [left, right]: [&'a Expr; 2],
        combinator: Combinator,
        piece: &Piece<'a>,
        domain: Domain,
        outer: &Annotation,
    ) -> Result<Regular, Fault> {
        let bare = &Annotation::default();
        let (operator, on_left, on_right) = match combinator {
            Combinator::Shuffle => (Operator::Shuffle, outer, outer),
            Combinator::Ignore => (Operator::Ignore, outer, outer),
            Combinator::Intersect => (Operator::Intersect, outer, bare),
            Combinator::Subtract => (Operator::Subtract, outer, bare),
            Combinator::Precedes | Combinator::Follows => {
                return self.precedence(piece, domain, outer);
            }
        };
        let left = self.regular(&piece.beside(left), domain, on_left)?;
        let right = self.regular(&piece.beside(right), domain, on_right)?;
        Ok(left.combine(operator, right))
    }

    /// `A < B < C` orders each pair, so it holds `A` before `C` even without a `B`.
    fn precedence(
        &mut self,
        piece: &Piece<'a>,
        domain: Domain,
        outer: &Annotation,
    ) -> Result<Regular, Fault> {
        let (operands, bare) = (precedence_chain(piece)?, &Annotation::default());
        let mut violations = Vec::new();
        for (index, &early) in operands.iter().enumerate() {
            for &late in &operands[index + 1..] {
                let mut sequence = vec![anything(bare, piece)];
                for operand in [late, early] {
                    sequence.push(self.regular(&piece.beside(operand), domain, bare)?);
                    sequence.push(anything(bare, piece));
                }
                violations.push(Regular::Sequence(sequence));
            }
        }
        Ok(anything(outer, piece).combine(Operator::Subtract, Regular::Union(violations)))
    }

    fn leaf(
        &mut self,
        piece: &Piece<'a>,
        domain: Domain,
        outer: &Annotation,
    ) -> Result<Regular, Fault> {
        self.allowance.spend(outer.size())?;
        let class = match (&piece.expression.kind, domain) {
            (ExprKind::Any, _) => Class::Other,
            (ExprKind::Element, Domain::Path) => Class::Element,
            (_, Domain::Path) if self.is_designator(piece)? => {
                return Err(piece.unsupported("an indirect label inside a regular path"));
            }
            (_, Domain::Path) => Class::Named(self.expect_word(piece, "an attribute")?),
            (_, Domain::Daughters) => Class::Named(self.expect_word(piece, "a category")?),
        };
        let epsilon = self.definitions.epsilon.as_deref();
        let is_epsilon = matches!(class, Class::Named(name) if Some(name.as_str()) == epsilon);
        Ok(match (is_epsilon, domain) {
            _ if outer.schemata.iter().any(|schema| schema.is_false()) => {
                Regular::Union(Vec::new())
            }
            (true, Domain::Daughters) if outer.schemata.is_empty() => Regular::Sequence(Vec::new()),
            (true, Domain::Daughters) => letter(Class::Epsilon, outer, piece),
            _ => letter(class, outer, piece),
        })
    }

    /// The macro, metacategory or abbreviated path that the piece names.
    fn abbreviation(
        &mut self,
        piece: &Piece<'a>,
        domain: Domain,
    ) -> Result<Option<&'a Definition>, Fault> {
        let definitions = self.definitions;
        Ok(match (&piece.expression.kind, domain) {
            (ExprKind::Call(name, _), _) => {
                let own = definitions.plain_macro(&name.text);
                own.or_else(|| self.callee(name, piece))
            }
            (ExprKind::Complex(base, arguments), Domain::Daughters) => {
                let Some(candidates) = definitions.macros.get(&base.text) else {
                    return Ok(None);
                };
                complex::best_match(candidates, &self.complex_arguments(base, arguments, piece)?)
            }
            (_, Domain::Daughters) => spelling(piece.expression)
                .and_then(|name| definitions.plain_macro(&name))
                .filter(|definition| definition.parameters.is_empty()),
            (_, Domain::Path) => spelling(piece.expression)
                .and_then(|name| definitions.path_abbreviation(&name))
                .filter(|definition| piece.frame.cycle_through(definition).is_none()),
        })
    }

    pub(super) fn complex_name(
        &mut self,
        base: &Name,
        arguments: &'a [Expr],
        piece: &Piece<'a>,
    ) -> Result<Symbol, Fault> {
        let arguments = self.complex_arguments(base, arguments, piece)?;
        let name = complex::join(self.complex_base(base, piece)?.as_str(), &arguments);
        self.allowance.spend(name.as_str().len())?;
        Ok(name)
    }

    fn complex_base(&mut self, base: &Name, piece: &Piece<'a>) -> Result<Symbol, Fault> {
        match piece.frame.argument(&base.text) {
            Some(argument) => self.expect_word(argument, "a category"),
            None => Ok(Symbol::new(&base.text)),
        }
    }

    fn complex_arguments(
        &mut self,
        base: &Name,
        arguments: &'a [Expr],
        piece: &Piece<'a>,
    ) -> Result<Vec<Symbol>, Fault> {
        let mut values = Vec::new();
        for (position, argument) in arguments.iter().enumerate() {
            let argument = piece.beside(argument).argument();
            let written = match &argument.expression.kind {
                ExprKind::Relation(name, ..) => argument.beside(name),
                _ => argument.clone(),
            };
            let value = self.expect_word(&written, "a parameter or a value")?;
            if let Slot::Parameter(name, declared) = Slot::new(argument.expression)
                && name == value.as_str()
                && self.unchosen.is_none()
            {
                let slot = (self.complex_base(base, piece)?.to_string(), position);
                let known = self.definitions.parameter_values.get(&slot);
                let known = || known.map(|values| values.iter().copied().collect());
                let Some(range) = declared.or_else(known).filter(|all| !all.is_empty()) else {
                    return Err(written.error(format!(
                        "the values of `{name}` are unknown; declare them as `{name} $ {{a b}}`"
                    )));
                };
                self.unchosen = Some((value, range));
            }
            values.push(value);
        }
        Ok(values)
    }
}

fn letter(class: Class, annotation: &Annotation, piece: &Piece<'_>) -> Regular {
    Regular::Letter(Letter {
        class,
        annotation: annotation.clone(),
        place: piece.place(),
    })
}

/// `?*`.
fn anything(annotation: &Annotation, piece: &Piece<'_>) -> Regular {
    Regular::Repeat(letter(Class::Other, annotation, piece).into(), 0, None)
}

/// The operands of `A < B < C` or `C > B > A`, earliest first.
fn precedence_chain<'a>(piece: &Piece<'a>) -> Result<Vec<&'a Expr>, Fault> {
    let (mut rest, mut operands, mut direction) = (piece.expression, Vec::new(), None);
    while let ExprKind::Combination(left, combinator, right) = &rest.kind
        && matches!(combinator, Combinator::Precedes | Combinator::Follows)
    {
        if direction
            .replace(combinator)
            .is_some_and(|last| last != combinator)
        {
            return Err(piece.error("`<` and `>` are mixed in one chain; join them with `&`"));
        }
        operands.push(&**right);
        rest = left;
    }
    operands.push(rest);
    if direction == Some(&Combinator::Precedes) {
        operands.reverse();
    }
    Ok(operands)
}
