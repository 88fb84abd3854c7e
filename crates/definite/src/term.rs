//! Values that are compared but not unified: constants, tuples, sets and logical expressions.

mod printing;
mod reduction;

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use zweig_unify::Symbol;

/// The most parts that filling in or reducing one term may write.
const MAX_PARTS: usize = 2_000_000;

/// A term has no normal form, or a huge one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Irreducible;

impl fmt::Display for Irreducible {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "a term does not reduce within the limit of {MAX_PARTS} steps"
        )
    }
}

impl std::error::Error for Irreducible {}

/// The values in round or curly brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sequence {
    /// `(a, b)`.
    Tuple,
    /// Becomes a tuple once no operand is unknown.
    Concatenation,
    /// `{a, b}`.
    Set,
    /// Becomes a set once no operand is unknown.
    Union,
}

/// The binary operators.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
    /// Joins two discourse representation structures.
    Merge,
}

/// What binds a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binder {
    /// `\`.
    Lambda,
    /// `all`.
    All,
    /// `exists`.
    Exists,
    /// `iota`.
    Iota,
}

/// A node of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    /// A string.
    Text(Symbol),
    /// A number, without leading zeros.
    Number(Symbol),
    /// It equals the number 0 or 1, as in Python.
    Truth(bool),
    /// Python's `None`.
    Nothing,
    /// Its operands are the elements.
    Sequence(Sequence),
    /// The value with this index, which is not known yet, and its name.
    Hole(u32, Symbol),
    /// The value with this index, which is a feature structure.
    Structure(u32),
    /// A logical constant.
    Constant(Symbol),
    /// Brings in the variable with this number, which no other declaration in the term has.
    Declaration(u32, Symbol),
    /// A use of a declared variable.
    Variable(u32),
    /// Its operands are a declaration and the body.
    Binder(Binder),
    /// Its operands are a function and one argument.
    Application,
    /// It has one operand.
    Negation,
    /// It has two operands.
    Binary(Connective),
    /// A discourse representation structure: declarations, then conditions.
    Drs,
}

/// An operator, and the length of the subterm that it begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Part {
    operator: Operator,
    size: u32,
}

/// A tree in prefix order, so that copying, hashing and dropping do not recurse.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Term(Vec<Part>);

/// What is known of the value of a hole. The numbers are those of the resulting term's holes.
pub(crate) enum Filler {
    Term(Arc<Term>, Vec<u32>),
    Unknown(u32),
    Structure(u32),
}

/// The operands of the subterm at the start of `parts`.
fn operands(parts: &[Part]) -> impl Iterator<Item = &[Part]> {
    let mut rest = &parts[1..parts[0].size as usize];
    std::iter::from_fn(move || rest.split_off(..rest.first()?.size as usize))
}

impl Term {
    /// A term of one node.
    pub fn leaf(operator: Operator) -> Self {
        Self(vec![Part { operator, size: 1 }])
    }

    /// A string.
    pub fn text(text: &str) -> Self {
        Self::leaf(Operator::Text(Symbol::new(text)))
    }

    /// Adds a node. It is a leaf, unless its index is given to [`Term::close`] after its operands.
    pub fn push(&mut self, operator: Operator) -> usize {
        self.0.push(Part { operator, size: 1 });
        self.0.len() - 1
    }

    /// Makes all that was added after the node `index` its operands.
    pub fn close(&mut self, index: usize) {
        self.0[index].size = (self.0.len() - index) as u32;
    }

    pub(crate) fn is_leaf(&self) -> bool {
        self.0.len() == 1
    }

    pub(crate) fn bytes(&self) -> usize {
        const OVERHEAD: usize = 96;
        size_of_val(&*self.0) + OVERHEAD
    }

    /// The term that stands for all that equal this one, unless that is this one.
    pub(crate) fn standard_spelling(&self) -> Option<Self> {
        let standard = |part: &Part| {
            let operator = match part.operator {
                Operator::Truth(truth) => {
                    Operator::Number(Symbol::new(if truth { "1" } else { "0" }))
                }
                Operator::Hole(index, _) => Operator::Hole(index, Symbol::new("")),
                Operator::Declaration(number, _) => Operator::Declaration(number, Symbol::new("")),
                other => other,
            };
            Part { operator, ..*part }
        };
        (self.0.iter().any(|part| standard(part) != *part))
            .then(|| Self(self.0.iter().map(standard).collect()))
    }

    fn variable_count(&self) -> u32 {
        let numbers = self.0.iter().map(|part| match part.operator {
            Operator::Declaration(number, _) => number + 1,
            _ => 0,
        });
        numbers.max().unwrap_or(0)
    }

    /// Puts `fillers` into the holes.
    pub(crate) fn fill(&self, fillers: &[Filler]) -> Result<Self, Irreducible> {
        let mut variables = self.variable_count();
        replace_leaves(&self.0, |operator, filled| {
            let (Operator::Hole(index, _) | Operator::Structure(index)) = operator else {
                return false;
            };
            match (&fillers[index as usize], operator) {
                (&Filler::Unknown(at), Operator::Hole(_, name)) => {
                    filled.push(Operator::Hole(at, name));
                }
                (&Filler::Unknown(at) | &Filler::Structure(at), _) => {
                    filled.push(Operator::Structure(at));
                }
                (Filler::Term(term, holes), _) => {
                    filled.append_renumbered(&term.0, |at| holes[at as usize], |at| at + variables);
                    variables += term.variable_count();
                }
            }
            true
        })
    }

    fn append_renumbered(
        &mut self,
        parts: &[Part],
        mut hole: impl FnMut(u32) -> u32,
        mut variable: impl FnMut(u32) -> u32,
    ) {
        self.0.extend(parts.iter().map(|part| {
            let operator = match part.operator {
                Operator::Hole(index, name) => Operator::Hole(hole(index), name),
                Operator::Structure(index) => Operator::Structure(hole(index)),
                Operator::Declaration(number, name) => {
                    Operator::Declaration(variable(number), name)
                }
                Operator::Variable(number) => Operator::Variable(variable(number)),
                other => other,
            };
            Part { operator, ..*part }
        }));
    }

    /// The normal form, with holes and variables numbered in order, and its holes' old indices.
    pub(crate) fn reduce(&self) -> Result<(Self, Vec<usize>), Irreducible> {
        let reduced = reduction::normal_form(self)?;
        let (mut holes, mut variables) = (FxHashMap::default(), FxHashMap::default());
        let number = |numbers: &mut FxHashMap<u32, u32>, old| {
            let next = numbers.len() as u32;
            *numbers.entry(old).or_insert(next)
        };
        let mut term = Self::default();
        term.append_renumbered(
            &reduced.0,
            |old| number(&mut holes, old),
            |old| number(&mut variables, old),
        );
        let mut kept = vec![0; holes.len()];
        for (old, new) in holes {
            kept[new as usize] = old as usize;
        }
        Ok((term, kept))
    }
}

/// Copies `parts`, but for the leaves in whose place `replace` writes something.
fn replace_leaves(
    parts: &[Part],
    mut replace: impl FnMut(Operator, &mut Term) -> bool,
) -> Result<Term, Irreducible> {
    let mut copy = Term::default();
    // The nodes above this part: where each ends in `parts`, and where it stands in the copy.
    let mut above: Vec<(usize, usize)> = Vec::new();
    for (at, part) in parts.iter().enumerate() {
        if part.size > 1 || !replace(part.operator, &mut copy) {
            above.push((at + part.size as usize, copy.push(part.operator)));
        }
        while let Some((_, index)) = above.pop_if(|node| node.0 == at + 1) {
            copy.close(index);
        }
        if copy.0.len() > MAX_PARTS {
            return Err(Irreducible);
        }
    }
    Ok(copy)
}
