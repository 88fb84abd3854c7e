//! Designators: anchors, paths, projections and restrictions.

use std::sync::Arc;

use zweig_syntax::lfg::{Anchor, Expr, ExprKind};
use zweig_unify::Symbol;

use super::regular::Domain;
use super::{Expander, Piece};
use crate::annotation::Annotation;
use crate::fault::Fault;
use crate::regular::{Class, Letter, Machine, Regular};
use crate::schema::{Designator, Root, Step, Uncertainty};
use crate::tree_queries::{LEFT_SISTER, MOTHER, RELATIVES, RIGHT_SISTER};

impl<'a> Expander<'a, '_> {
    pub(super) fn is_designator(&mut self, piece: &Piece<'a>) -> Result<bool, Fault> {
        let piece = self.resolve(piece)?;
        match &piece.expression.kind {
            ExprKind::Anchor(_) | ExprKind::Projection(..) | ExprKind::Restriction(..) => Ok(true),
            ExprKind::Local(name) => Ok(self.constant(name).is_none()),
            ExprKind::Parentheses(items) => self.nested(|this| {
                let (first, last) = (items.first(), items.iter().skip(1).next_back());
                for end in first.into_iter().chain(last) {
                    if this.is_designator(&piece.beside(end))? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }),
            _ => Ok(false),
        }
    }

    pub(super) fn designator(&mut self, piece: &Piece<'a>) -> Result<Designator, Fault> {
        let piece = self.resolve(piece)?;
        self.nested(|this| match &piece.expression.kind {
            ExprKind::Anchor(anchor) => this.anchor(*anchor, &piece),
            ExprKind::Local(name) => Ok(Root::Local(Symbol::new(name)).into()),
            ExprKind::Projection(name, base) => this.projection(&name.text, &piece.beside(base)),
            ExprKind::Restriction(base, attribute) => {
                let mut base = this.designator(&piece.beside(base))?;
                let attribute = piece.beside(attribute);
                let attributes = this.closed_set(&attribute)?;
                for attribute in attributes.unwrap_or_else(|| vec![attribute]) {
                    let attribute = this.expect_word(&attribute, "an attribute")?;
                    match base.steps.last_mut() {
                        Some(Step::Restrict(attributes)) => attributes.push(attribute),
                        _ => base.steps.push(Step::Restrict(vec![attribute])),
                    }
                }
                Ok(base)
            }
            ExprKind::Parentheses(items) => this.application(items, &piece),
            _ => Err(piece.expected("a designator")),
        })
    }

    fn anchor(&mut self, anchor: Anchor, piece: &Piece<'a>) -> Result<Designator, Fault> {
        self.mentions_down |= anchor == Anchor::Down;
        let sister = |name| Designator::from(Root::Daughter).then([Step::Relative(name)]);
        Ok(match anchor {
            Anchor::Up => Root::Up.into(),
            Anchor::Down => Root::Down.into(),
            Anchor::Node => Root::Daughter.into(),
            Anchor::Mother => Root::Mother.into(),
            Anchor::LeftSister => sister(LEFT_SISTER),
            Anchor::RightSister => sister(RIGHT_SISTER),
            Anchor::Inner if self.off_path => Root::Inner.into(),
            Anchor::Outer if self.off_path => Root::Outer.into(),
            Anchor::Inner | Anchor::Outer => {
                return Err(piece.error("`->` and `<-` belong in an off-path constraint"));
            }
        })
    }

    fn projection(&mut self, name: &str, base: &Piece<'a>) -> Result<Designator, Fault> {
        let node = self.designator(base)?;
        match (name, node.root) {
            ("f", Root::Mother) if node.steps.is_empty() => Ok(Root::Up.into()),
            ("f", Root::Daughter) if node.steps.is_empty() => self.anchor(Anchor::Down, base),
            ("f", _) => Err(base.unsupported("`f::` of anything but `*` and `M*`")),
            ("o", _) => Err(base.unsupported("`o::` outside `Mark $ o::*`")),
            _ => Ok(node.then([Step::Feature(Symbol::new(&format!("{name}::")))])),
        }
    }

    /// `(^ SUBJ NUM)` or `(COMP ^)`.
    fn application(&mut self, items: &'a [Expr], piece: &Piece<'a>) -> Result<Designator, Fault> {
        if let [base, path @ ..] = items
            && let base = &piece.beside(base)
            && self.is_designator(base)?
        {
            let mut designator = self.designator(base)?;
            self.follow(&mut designator, path, piece)?;
            return Ok(through_tree(designator));
        }
        let [path @ .., base] = items else {
            return Err(piece.expected("a designator"));
        };
        let base = self.designator(&piece.beside(base))?;
        let steps = path.iter().map(|item| self.path(&piece.beside(item)));
        let steps: Result<_, _> = steps.collect();
        let mut regular = Regular::Sequence(steps?);
        regular.reverse();
        Ok(base.then([self.uncertain(regular, true)?]))
    }

    /// Adds an outside-in path to the designator.
    fn follow(
        &mut self,
        designator: &mut Designator,
        path: &'a [Expr],
        piece: &Piece<'a>,
    ) -> Result<(), Fault> {
        let mut run = Vec::new();
        designator.steps.reserve_exact(path.len());
        for item in path {
            let item = &piece.beside(item);
            if run.is_empty()
                && let Some(attribute) = self.written_attribute(item)
            {
                self.allowance.spend(1)?;
                add_attribute(designator, attribute);
                continue;
            }
            if !self.is_designator(item)? {
                match self.path(item)? {
                    Regular::Sequence(steps) => run.extend(steps),
                    step => run.push(step),
                }
                continue;
            }
            self.follow_run(designator, std::mem::take(&mut run))?;
            let label = self.designator(item)?;
            if label.uncertainty().is_some() {
                return Err(item.unsupported("an uncertain path as an indirect label"));
            }
            designator.steps.push(Step::Indirect(label));
        }
        self.follow_run(designator, run)
    }

    /// Plain attributes at either end stay out of the automaton, apart from the one that ends a
    /// loop: each conjunct of a coordination may leave the loop at a depth of its own.
    fn follow_run(
        &mut self,
        designator: &mut Designator,
        mut run: Vec<Regular>,
    ) -> Result<(), Fault> {
        let before: Vec<_> = run.iter().map_while(plain_attribute).collect();
        run.drain(..before.len());
        let mut after: Vec<_> = run.iter().rev().map_while(plain_attribute).collect();
        if run.iter().any(Regular::has_loop) && after.pop().is_some() {
            let exit = run.len() - after.len() - 1;
            if let Regular::Letter(letter) = &mut run[exit] {
                letter.annotation = Annotation::EXIT;
            }
        }
        run.truncate(run.len() - after.len());
        for attribute in before {
            add_attribute(designator, attribute);
        }
        if !run.is_empty() {
            let middle = self.uncertain(Regular::Sequence(run), false)?;
            designator.steps.push(middle);
        }
        (designator.steps).extend(after.into_iter().rev().map(Step::Feature));
        Ok(())
    }

    /// The usual step: a word that stands for itself.
    fn written_attribute(&self, item: &Piece<'a>) -> Option<Symbol> {
        let ExprKind::Word(word) = &item.expression.kind else {
            return None;
        };
        let is_plain = item.frame.argument(word).is_none()
            && self.definitions.path_abbreviation(word).is_none();
        is_plain.then(|| self.chosen_value(Symbol::new(word)))
    }

    fn path(&mut self, item: &Piece<'a>) -> Result<Regular, Fault> {
        self.regular(item, Domain::Path, &Annotation::default())
    }

    fn uncertain(&mut self, mut regular: Regular, inside_out: bool) -> Result<Step, Fault> {
        regular.mark_wildcards();
        Ok(Step::Uncertain(Arc::new(Uncertainty {
            inside_out,
            machine: Machine::new(&regular, self.allowance)?,
        })))
    }
}

/// A restriction says nothing of the attributes that it leaves in.
fn add_attribute(designator: &mut Designator, attribute: Symbol) {
    let is_idle =
        |last: &mut Step| matches!(last, Step::Restrict(removed) if !removed.contains(&attribute));
    designator.steps.pop_if(is_idle);
    designator.steps.push(Step::Feature(attribute));
}

fn plain_attribute(regular: &Regular) -> Option<Symbol> {
    match regular {
        Regular::Letter(Letter {
            class: Class::Named(name),
            annotation,
            ..
        }) if annotation.schemata.is_empty() => Some(*name),
        _ => None,
    }
}

/// On a tree node, `MOTHER` and the sisters are no attributes. `(* MOTHER)` is `M*`.
fn through_tree(mut designator: Designator) -> Designator {
    if designator.root == Root::Daughter
        && designator.steps.first() == Some(&Step::Feature(Symbol::new(MOTHER)))
    {
        designator.root = Root::Mother;
        designator.steps.remove(0);
    }
    if let (Root::Daughter | Root::Mother, Some(step)) =
        (designator.root, designator.steps.first_mut())
        && let Step::Feature(name) = *step
        && RELATIVES.contains(&name.as_str())
    {
        *step = Step::Relative(name.as_str());
    }
    designator
}
