//! One tree for right-hand sides, schemata, designators and paths.
//!
//! A parameter may stand for any of them, so `{A | B}` or `(X Y)` has no meaning until the
//! compiler has put in the arguments and knows what it expects at that place.

use crate::nesting::drop_children;
use crate::term::Term;
use crate::{Name, Span};

/// A right-hand side, schema, designator or path.
#[derive(Clone, Debug)]
pub struct Expr {
    /// Its form.
    pub kind: ExprKind,
    /// Where it stands.
    pub span: Span,
    depth: u32,
}

/// The forms of an [`Expr`].
#[derive(Clone, Debug)]
pub enum ExprKind {
    /// A category, attribute, atom or parameter; also `e`, `NULL`, `TRUE`, `+` and `-`.
    Word(String),
    /// An instantiated symbol such as `+_`, without the final `_`. A parameter or category may
    /// also end in `_`: its name is this text with the `_` put back.
    Instantiated(String),
    /// `%stem` or a local name, without the `%`.
    Local(String),
    /// `^`, `!`, `*` and the like.
    Anchor(Anchor),
    /// `?`: any category or attribute.
    Any,
    /// `$` as a step of a path.
    Element,
    /// `NP[sg, _case]`. On the left of a rule an argument may be `_case $ {nom acc}`.
    Complex(Name, Vec<Expr>),
    /// `'see<(^ SUBJ)>(^ OBJ)'`.
    Form(Box<SemanticForm>),
    /// `@NAME` or `@(NAME argument ...)`.
    Call(Name, Vec<Expr>),
    /// `<ge %stem -en t>`, as the argument of an inflection class.
    Parts(Vec<Part>),
    /// The right side of `=`, if it is a term other than a lone atom, `%name` or `@name`.
    Term(Box<Term>),
    /// Items side by side: a concatenation or conjunction. It never has exactly one item.
    Sequence(Vec<Expr>),
    /// `( ... )` and its items: optional daughters, or a designator such as `(^ SUBJ NUM)`,
    /// `(COMP ^)` or `(^ (! PCASE))`.
    Parentheses(Vec<Expr>),
    /// `[ ... ]`.
    Brackets(Box<Expr>),
    /// `{ a | b }` or `{#name a | b}`. With one alternative it may be an optional schema, or a
    /// set such as `{nom acc}`, whose alternative is a sequence.
    Braces(Option<Name>, Vec<Expr>),
    /// `NP: schemata;` in a rule, `COMP: schemata;` in a path. `PP*: ...` annotates the repetition.
    Annotated(Box<Expr>, Box<Expr>),
    /// `x*`, `x+`, `x#2`, `x#1#3`, `x#1#*`: the least and the greatest number.
    Repeat(Box<Expr>, u32, Option<u32>),
    /// `~x`: negation, or the complement of a regular expression. `a ~= b` is `~[a = b]`.
    Not(Box<Expr>),
    /// `\x`: any one category or attribute but these.
    Except(Box<Expr>),
    /// `s::^`.
    Projection(Name, Box<Expr>),
    /// `^\SUBJ`. Several attributes nest to the left.
    Restriction(Box<Expr>, Box<Expr>),
    /// A schema of two designators.
    Relation(Box<Expr>, Relation, Box<Expr>),
    /// Two regular expressions combined. Chains nest to the left.
    Combination(Box<Expr>, Combinator, Box<Expr>),
}

/// The designators that need no name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Anchor {
    /// `^`.
    Up,
    /// `!`.
    Down,
    /// `*`.
    Node,
    /// `M*`.
    Mother,
    /// `LS*`.
    LeftSister,
    /// `RS*`.
    RightSister,
    /// `->` in an off-path constraint.
    Inner,
    /// `<-` in an off-path constraint.
    Outer,
}

/// What a schema says of two designators.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// `=`.
    Equal,
    /// `=c`.
    ConstrainEqual,
    /// `$`.
    Member,
    /// `$c`.
    ConstrainMember,
    /// `$<h>s` or `$>h<s`: membership, in which an earlier member outscopes a later one.
    MemberOverLater,
    /// `$<h<s` or `$>h>s`: membership, in which a later member outscopes an earlier one.
    MemberOverEarlier,
    /// `<<`.
    Subsumes,
    /// `>>`.
    SubsumedBy,
    /// `<h`.
    HeadPrecedes,
    /// `>h`.
    HeadFollows,
    /// `>s`.
    Outscopes,
    /// `<s`.
    OutscopedBy,
    /// `-->` in a lexical rule.
    Rewrite,
}

/// How two regular expressions combine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Combinator {
    /// `a, b`.
    Shuffle,
    /// `a / b`.
    Ignore,
    /// `a & b`.
    Intersect,
    /// `a - b`.
    Subtract,
    /// `a < b`: no `b` comes before an `a`.
    Precedes,
    /// `a > b`: no `a` comes before a `b`.
    Follows,
}

/// A semantic form.
#[derive(Clone, Debug)]
pub struct SemanticForm {
    /// A [`ExprKind::Word`] or [`ExprKind::Local`].
    pub function: Expr,
    /// The arguments inside the angle brackets.
    pub thematic: Vec<Expr>,
    /// The arguments after them.
    pub nonthematic: Vec<Expr>,
}

/// A piece of a word form in an inflection class.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    /// `%stem`.
    Stem,
    /// A parameter, or else literal letters.
    Add(Name),
    /// `-en`, without the hyphen.
    Remove(Name),
}

impl Expr {
    /// An expression of that form.
    pub fn new(kind: ExprKind, span: Span) -> Self {
        let mut expression = Self {
            kind,
            span,
            depth: 0,
        };
        expression.depth = match &expression.kind {
            ExprKind::Term(term) => term.depth(),
            _ => expression
                .children()
                .map(|child| child.depth + 1)
                .max()
                .unwrap_or(0),
        };
        expression
    }

    /// The items side by side, or the only one.
    pub(crate) fn sequence(items: Vec<Expr>, span: Span) -> Self {
        match <[Expr; 1]>::try_from(items) {
            Ok([only]) => only,
            Err(items) => Self::new(ExprKind::Sequence(items), span),
        }
    }

    pub(crate) fn into_items(mut self) -> Vec<Expr> {
        match &mut self.kind {
            ExprKind::Sequence(items) => std::mem::take(items),
            _ => vec![self],
        }
    }

    /// The levels of nesting in it: 0 for a leaf.
    pub fn depth(&self) -> u32 {
        self.depth
    }

    /// The items of a sequence, or else the expression alone.
    pub fn items(&self) -> &[Expr] {
        match &self.kind {
            ExprKind::Sequence(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    /// The expressions directly inside it, from left to right.
    pub fn children(&self) -> impl Iterator<Item = &Expr> {
        use ExprKind::*;
        use std::slice::from_ref as one;
        let groups: [&[Expr]; 3] = match &self.kind {
            Word(_) | Instantiated(_) | Local(_) | Anchor(_) | Any | Element | Parts(_)
            | Term(_) => [&[], &[], &[]],
            Complex(_, all) | Call(_, all) | Sequence(all) | Parentheses(all) | Braces(_, all) => {
                [all, &[], &[]]
            }
            Form(form) => [one(&form.function), &form.thematic, &form.nonthematic],
            Brackets(only) | Repeat(only, ..) | Not(only) | Except(only) | Projection(_, only) => {
                [one(only), &[], &[]]
            }
            Annotated(left, right)
            | Restriction(left, right)
            | Relation(left, _, right)
            | Combination(left, _, right) => [one(left), one(right), &[]],
        };
        groups.into_iter().flatten()
    }
}

impl Drop for Expr {
    fn drop(&mut self) {
        drop_children(self.depth, &mut self.kind, ExprKind::Any);
    }
}
