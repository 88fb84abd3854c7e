//! The syntax tree of one line. Its values lie in a list, so no depth of nesting makes it recurse.

use std::borrow::Cow;
use std::ops::Range;

use crate::Span;

/// The feature that holds the name before a bracket.
pub const TYPE: &str = "*type*";

/// The feature that holds the category after a slash.
pub const SLASH: &str = "*slash*";

/// A rule with its alternatives, or a `%start` line.
#[derive(Clone, Debug, Default)]
pub struct Line<'a> {
    /// The left-hand side, or the start symbol.
    pub left: Category<'a>,
    /// All values. A value comes after its parts.
    pub values: Vec<Value<'a>>,
    pub(super) items: Vec<Item<'a>>,
    pub(super) daughters: Vec<Daughter<'a>>,
    /// Where each alternative ends in `daughters`.
    pub(super) ends: Vec<usize>,
    /// By alternative, the probability that it states.
    pub probabilities: Vec<Option<f64>>,
}

impl<'a> Line<'a> {
    /// Whether this is a `%start` line.
    pub fn is_start(&self) -> bool {
        self.ends.is_empty()
    }

    /// The right-hand sides.
    pub fn alternatives(&self) -> impl Iterator<Item = &[Daughter<'a>]> {
        let starts = std::iter::once(&0).chain(&self.ends);
        (starts.zip(&self.ends)).map(|(&start, &end)| &self.daughters[start..end])
    }

    /// The parts of a value.
    pub fn items(&self, value: &Value) -> &[Item<'a>] {
        &self.items[value.items.clone()]
    }
}

/// A nonterminal.
#[derive(Clone, Copy, Debug, Default)]
pub struct Category<'a> {
    /// Its name, without features or slash.
    pub name: &'a str,
    /// The whole of it.
    pub span: Span,
    /// Its structure in [`Line::values`]; `None` unless the file is an `.fcfg`.
    pub features: Option<usize>,
}

/// A symbol of a right-hand side.
#[derive(Clone, Copy, Debug)]
pub enum Daughter<'a> {
    /// A nonterminal.
    Category(Category<'a>),
    /// A terminal as written, without its quotes. [`terminal`](super::terminal) gives the word.
    Word(&'a str, Span),
}

impl Daughter<'_> {
    /// Where it stands.
    pub fn span(&self) -> Span {
        match self {
            Self::Category(category) => category.span,
            Self::Word(_, span) => *span,
        }
    }
}

/// The value of a feature, or a part of one.
#[derive(Clone, Debug)]
pub struct Value<'a> {
    /// What it is.
    pub kind: Kind<'a>,
    /// Where it stands.
    pub span: Span,
    pub(super) items: Range<usize>,
    pub(super) depth: u32,
}

/// A part of a value.
#[derive(Clone, Copy, Debug)]
pub struct Item<'a> {
    /// The feature's name in a [`Kind::Structure`], and otherwise empty.
    pub name: &'a str,
    /// The name and the value.
    pub span: Span,
    /// An index into [`Line::values`].
    pub value: usize,
}

/// The kinds of value, each with what its [`Line::items`] are.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind<'a> {
    /// `?x`, with its question mark.
    Variable(&'a str),
    /// `sg` or `'sg'`.
    Text(Cow<'a, str>),
    /// `3`.
    Number(&'a str),
    /// `True`, or the sign of `+AUX`.
    Truth(bool),
    /// `None`.
    Nothing,
    /// `->(1)`.
    Reference(&'a str),
    /// `(1)NP[F=v]/PP`, with its tag: the features, [`TYPE`] and [`SLASH`] among them.
    Structure(Option<&'a str>),
    /// `(1)[a, b]`, with its tag: the elements.
    List(Option<&'a str>),
    /// A value in round or curly brackets: the elements.
    Sequence(Sequence),
    /// A constant or variable within `<...>`.
    Name(&'a str),
    /// `f(x)`: the function and one argument.
    Application,
    /// `-p`: the operand.
    Negation,
    /// `p & q`: both operands.
    Binary(Connective),
    /// `\x.p`, with its variable: the body.
    Binder(Quantifier, &'a str),
    /// `DRS([x],[p])`, with its referents: the conditions.
    Drs(Vec<&'a str>),
}

/// The values in round or curly brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sequence {
    /// `(a, b)`.
    Tuple,
    /// `(?a + b)`.
    Concatenation,
    /// `{a, b}`.
    Set,
    /// `{?a + b}`.
    Union,
}

/// The binary operators of logical expressions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    /// `=`.
    Equals,
    /// `&`.
    And,
    /// `|`.
    Or,
    /// `->`.
    Implies,
    /// `<->`.
    Iff,
    /// `+` between discourse representation structures.
    Merge,
}

/// What binds a variable of a logical expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    /// `\`.
    Lambda,
    /// `all`.
    All,
    /// `exists`.
    Exists,
    /// `iota`.
    Iota,
}
