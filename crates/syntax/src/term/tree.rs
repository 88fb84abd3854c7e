//! The syntax tree of a term.

use crate::nesting::drop_children;
use crate::{Name, Span};

/// A `.fs` file.
#[derive(Clone, Debug, Default)]
pub struct TermFile {
    /// Its sort declarations.
    pub sorts: Vec<SortDeclaration>,
    /// Its type definitions.
    pub types: Vec<TypeDefinition>,
    /// The term to solve. It is absent only if an error was reported.
    pub goal: Option<Term>,
}

/// `sort direct > nom acc.`
#[derive(Clone, Debug)]
pub struct SortDeclaration {
    /// The sort.
    pub name: Name,
    /// Its subsorts or atoms.
    pub below: Vec<Name>,
}

/// `die := term.`
#[derive(Clone, Debug)]
pub struct TypeDefinition {
    /// The type.
    pub name: Name,
    /// What it stands for.
    pub body: Term,
}

/// A description of a feature structure.
#[derive(Clone, Debug)]
pub struct Term {
    /// Its form.
    pub kind: TermKind,
    /// Where it stands.
    pub span: Span,
    depth: u32,
}

/// The forms of a [`Term`].
#[derive(Clone, Debug)]
pub enum TermKind {
    /// An atom or a sort.
    Atom(String),
    /// `%x`, without the `%`.
    Variable(String),
    /// `@die`, without the `@`.
    Inherit(String),
    /// `<a b>` as a value: a path from the root of the definition.
    Path(Vec<Name>),
    /// `[f: t  <a> = <b>]`. `[]` has no members.
    Matrix(Vec<Member>),
    /// `t & u`, of two or more.
    And(Vec<Term>),
    /// `{t | u}`, or `{#name t | u}`. An unnamed one has two or more branches.
    Or(Option<Name>, Vec<Term>),
    /// `~t`.
    Not(Box<Term>),
}

/// What stands in square brackets.
#[derive(Clone, Debug)]
pub enum Member {
    /// `f: t`.
    Feature(Name, Term),
    /// `<a b> = <c>`, both from the bracket that holds it.
    Equation(Vec<Name>, Vec<Name>, Span),
}

impl Term {
    /// A term of that form.
    pub fn new(kind: TermKind, span: Span) -> Self {
        let below = match &kind {
            TermKind::Matrix(members) => members
                .iter()
                .map(|member| match member {
                    Member::Feature(_, value) => value.depth,
                    Member::Equation(..) => 0,
                })
                .max(),
            TermKind::And(terms) | TermKind::Or(_, terms) => terms.iter().map(Term::depth).max(),
            TermKind::Not(term) => Some(term.depth),
            _ => None,
        };
        let depth = below.map_or(0, |below| below + 1);
        Self { kind, span, depth }
    }

    /// The levels of nesting in it: 0 for a leaf.
    pub fn depth(&self) -> u32 {
        self.depth
    }
}

impl Drop for Term {
    fn drop(&mut self) {
        drop_children(self.depth, &mut self.kind, TermKind::Matrix(Vec::new()));
    }
}
