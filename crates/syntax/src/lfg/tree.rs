//! The sections of an `.lfg` file and their items.

use super::{Expr, Part};
use crate::term::{SortDeclaration, Term};
use crate::{Diagnostic, Name, Span};

/// An `.lfg` file.
#[derive(Clone, Debug, Default)]
pub struct File {
    /// Its sections, in order.
    pub sections: Vec<Section>,
    /// The faults that belong to no named item. The others are in the items' `Err`.
    pub diagnostics: Vec<Diagnostic>,
}

/// `VERSION LANGUAGE KIND (1.0) ... ----`.
#[derive(Clone, Debug)]
pub struct Section {
    /// The first word of the header.
    pub version: Name,
    /// The second.
    pub language: Name,
    /// The header.
    pub span: Span,
    /// The items.
    pub content: Content,
}

/// The items of a section, by its kind.
#[derive(Clone, Debug)]
pub enum Content {
    /// `CONFIG`.
    Config(Vec<Field>),
    /// `RULES`.
    Rules(Vec<Definition>),
    /// `TEMPLATES`.
    Templates(Vec<Definition>),
    /// `LEXICON`.
    Lexicon(Vec<Entry>),
    /// `PARADIGMS`.
    Paradigms(Vec<Class>),
    /// `SORTS`.
    Sorts(Vec<SortDeclaration>),
    /// `FEATURES`. The body of `NUM: -> $ {sg pl}.` is a [`Body::Macro`] of what follows the colon.
    Features(Vec<Definition>),
    /// `MORPHOLOGY`: headings such as `TOKENIZE`, without the colon, and the words under each.
    Morphology(Vec<Field>),
}

/// `ROOTCAT S.`
#[derive(Clone, Debug)]
pub struct Field {
    /// Its keyword.
    pub name: Name,
    /// What follows. It may be empty.
    pub values: Vec<Value>,
}

/// A value of a [`Field`].
#[derive(Clone, Debug)]
pub enum Value {
    /// Anything up to white space or a parenthesis: `S`, `OBL-?+`, `+Mark`, `../verbs.lfg`.
    /// The sign of `+(A B)` is a word of its own.
    Word(Name),
    /// `(BASIC FRENCH)`.
    Group(Vec<Name>, Span),
}

/// A rule, macro, template or type.
#[derive(Clone, Debug)]
pub struct Definition {
    /// What it defines, without parameters.
    pub name: Name,
    /// The parameters in parentheses of a macro or template.
    pub parameters: Vec<Name>,
    /// The arguments in square brackets of a complex category: words, or `_x $ {a b}`.
    pub arguments: Vec<Expr>,
    /// The definition, or its syntax error.
    pub body: Result<Body, Diagnostic>,
    /// All of it.
    pub span: Span,
}

/// The right side of a [`Definition`].
#[derive(Clone, Debug)]
pub enum Body {
    /// After `-->`.
    Rule(Expr),
    /// After `=`: a template, metacategory or rule macro.
    Macro(Expr),
    /// After `:=`.
    Type(Term),
}

/// A headword with all that follows it, up to the period.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The headword. A multiword has spaces.
    pub headword: Name,
    /// What stands between the semicolons, or the entry's syntax error.
    pub subentries: Result<Vec<Subentry>, Box<Diagnostic>>,
}

/// A part of an [`Entry`]. Spans stand for trees, which [`parse_schemata`](super::parse_schemata) builds.
#[derive(Clone, Debug)]
pub enum Subentry {
    /// `N * schemata`.
    Category {
        /// The operator before the category.
        edit: Option<Edit>,
        /// The category. A complex one is spelled without spaces: `NP[sg,nom]`.
        category: Name,
        /// Whether the morphcode is `*`. With any other, the entry is for an analyser's stems.
        full_form: bool,
        /// The schemata, which may be empty.
        schemata: Span,
    },
    /// One or more calls of inflection classes.
    Classes(Span),
    /// `ETC`: earlier entries keep the categories that this one does not mention.
    Etc,
    /// `ONLY`: they lose them.
    Only,
}

/// How a subentry changes the earlier ones of its category.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    /// `+`.
    Add,
    /// `-`.
    Remove,
    /// `!`.
    Replace,
    /// `=`.
    Keep,
}

/// An inflection class.
#[derive(Clone, Debug)]
pub struct Class {
    /// Its name.
    pub name: Name,
    /// Its parameters.
    pub parameters: Vec<Name>,
    /// Its rows, or its syntax error.
    pub rows: Result<Vec<Row>, Diagnostic>,
}

/// A row of a [`Class`].
#[derive(Clone, Debug)]
pub enum Row {
    /// `<parts> CATEGORY * schemata`.
    Form {
        /// How the form is spelled.
        parts: Vec<Part>,
        /// Its category, spelled as in a [`Subentry`], or a parameter.
        category: Name,
        /// Its schemata.
        schemata: Expr,
    },
    /// A call of another class, with its arguments.
    Call(Name, Vec<Expr>),
}
