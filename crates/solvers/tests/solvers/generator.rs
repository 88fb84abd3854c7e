//! Random `.fs` files, over so few names that their parts interact.

use std::fmt::{self, Display};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

type Name = &'static str;

/// `left` and `right` meet in a sort without a name, and `left` and `odd` in an atom.
pub const SORTS: [(Name, &[Name]); 5] = [
    ("left", &["a", "b", "thing"]),
    ("right", &["b", "c", "thing"]),
    ("odd", &["a", "c"]),
    ("any", &["left", "right"]),
    ("thing", &[]),
];

#[derive(Clone, Debug)]
pub enum Term {
    Nil,
    Sort(Name),
    NotSort(Name),
    Variable(Name),
    NotVariable(Name),
    Feature(Name, Box<Term>),
    Equation(Vec<Name>, Vec<Name>),
    Pointer(Vec<Name>),
    Inherit(usize),
    And(Vec<Term>),
    Or(Option<Name>, Vec<Term>),
}

/// Each type inherits only earlier ones.
#[derive(Clone)]
pub struct File {
    pub types: Vec<Term>,
    pub goal: Term,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Logic {
    /// What all five solvers have.
    Paths,
    /// With sorts, negation and named disjunctions.
    Full,
}

pub fn file(logic: Logic) -> impl Strategy<Value = File> {
    let conjuncts = vec(complex(logic, 2, 3), 1..5);
    (complex(logic, 0, 2), complex(logic, 1, 2), conjuncts).prop_map(|(first, second, goal)| File {
        types: vec![first, second],
        goal: Term::And(goal),
    })
}

fn feature() -> impl Strategy<Value = Name> {
    select(&["f", "g", "h"])
}

fn path() -> impl Strategy<Value = Vec<Name>> {
    prop_oneof![1 => Just(Vec::new()), 8 => vec(feature(), 1), 4 => vec(feature(), 2..4)]
}

fn leaf(logic: Logic) -> BoxedStrategy<Term> {
    let variable = || select(&["x", "y"]);
    let plain = prop_oneof![
        2 => Just(Term::Nil),
        4 => select(&["a", "a", "b", "c"]).prop_map(Term::Sort),
        2 => variable().prop_map(Term::Variable),
        2 => path().prop_map(Term::Pointer),
    ];
    if logic == Logic::Paths {
        return plain.boxed();
    }
    prop_oneof![
        8 => plain,
        3 => select(&SORTS).prop_map(|sort| Term::Sort(sort.0)),
        2 => select(&["a", "b", "left", "odd", "thing"]).prop_map(Term::NotSort),
        2 => variable().prop_map(Term::NotVariable),
        2 => variable().prop_map(Term::Variable),
    ]
    .boxed()
}

fn disjunction(logic: Logic, branch: BoxedStrategy<Term>) -> BoxedStrategy<Term> {
    let is_named = prop::bool::weighted(if logic == Logic::Full { 0.4 } else { 0.0 });
    let named = |(is_named, branches): (bool, Vec<Term>)| {
        let name = if branches.len() == 2 { "d" } else { "e" };
        Term::Or(is_named.then_some(name), branches)
    };
    (is_named, vec(branch, 2..4)).prop_map(named).boxed()
}

/// A term that is seldom an atom, so that conjunctions of them are often consistent.
fn complex(logic: Logic, types: usize, depth: u32) -> BoxedStrategy<Term> {
    let under = |value: BoxedStrategy<Term>| {
        (feature(), value).prop_map(|(name, value)| Term::Feature(name, value.into()))
    };
    let flat = prop_oneof![
        4 => under(leaf(logic)),
        2 => under(disjunction(logic, leaf(logic))),
        1 => under(vec(leaf(logic), 2).prop_map(Term::And).boxed()),
        2 => (path(), path()).prop_map(|(left, right)| Term::Equation(left, right)),
        2 => (0..types.max(1)).prop_map(move |n| if n < types { Term::Inherit(n) } else { Term::Nil }),
    ];
    if depth == 0 {
        return flat.boxed();
    }
    let inner = complex(logic, types, depth - 1);
    prop_oneof![
        4 => flat,
        1 => leaf(logic),
        4 => under(inner.clone()),
        3 => vec(inner.clone(), 2..4).prop_map(Term::And),
        4 => disjunction(logic, inner),
    ]
    .boxed()
}

impl Display for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let join = |terms: &[Term], by| Vec::from_iter(terms.iter().map(Term::to_string)).join(by);
        match self {
            Self::Nil => write!(formatter, "[]"),
            Self::Sort(name) => write!(formatter, "{name}"),
            Self::NotSort(name) => write!(formatter, "~{name}"),
            Self::Variable(name) => write!(formatter, "%{name}"),
            Self::NotVariable(name) => write!(formatter, "~%{name}"),
            Self::Feature(name, value) => write!(formatter, "[{name}: {value}]"),
            Self::Equation(l, r) => write!(formatter, "[<{}> = <{}>]", l.join(" "), r.join(" ")),
            Self::Pointer(path) => write!(formatter, "<{}>", path.join(" ")),
            Self::Inherit(number) => write!(formatter, "@t{number}"),
            Self::And(terms) => write!(formatter, "{}", join(terms, " & ")),
            Self::Or(None, terms) => write!(formatter, "{{{}}}", join(terms, " | ")),
            Self::Or(Some(name), terms) => write!(formatter, "{{#{name} {}}}", join(terms, " | ")),
        }
    }
}

/// The text of the file, so that a failing case can be given to `zweig unify`.
impl fmt::Debug for File {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        for (sort, below) in SORTS {
            let over = if below.is_empty() { "" } else { " > " };
            write!(formatter, "sort {sort}{over}{}. ", below.join(" "))?;
        }
        for (number, body) in self.types.iter().enumerate() {
            write!(formatter, "\nt{number} := {body}.")?;
        }
        write!(formatter, "\n{}.", self.goal)
    }
}
