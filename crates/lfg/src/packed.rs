//! All readings of a sentence as one f-structure with choices, as XLE exports them.

mod analysis;
mod compaction;
mod guards;
mod laws;
mod listing;
mod naming;

use std::hash::{Hash, Hasher};

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use zweig_unify::{SemanticForm, Symbol, ValueId};

pub use analysis::{
    NodeId, NodeKind, PackedAnalysis, PackedNode, PackedValue, Subtree, is_bookkeeping,
};
pub use listing::{Listing, Truth};
pub use naming::Naming;

/// An index into [`ChoiceSpace::choices`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ChoiceId(pub u32);

/// A context of a [`ChoiceSpace`]. Its parts have lower numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FormulaId(pub u32);

impl FormulaId {
    /// No reading.
    pub const NEVER: Self = Self(0);
    /// Every reading.
    pub const ALWAYS: Self = Self(1);
}

/// A set of readings.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Formula {
    /// Those that make the choice, and take this branch of it, from 0.
    Branch(ChoiceId, u32),
    /// Those in all of these. With none, every reading.
    And(Vec<FormulaId>),
    /// Those in any of these. With none, no reading.
    Or(Vec<FormulaId>),
    /// All others.
    Not(FormulaId),
}

impl Formula {
    /// The formulas that it is made of.
    pub fn parts(&self) -> &[FormulaId] {
        match self {
            Self::Branch(..) => &[],
            Self::And(parts) | Self::Or(parts) => parts,
            Self::Not(part) => std::slice::from_ref(part),
        }
    }
}

/// Where its context holds, a reading takes exactly one branch, and elsewhere none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PackedChoice {
    /// It mentions earlier choices only.
    pub context: FormulaId,
    /// The number of branches.
    pub arity: u32,
}

/// Choices without nogoods: each way through them, in their order, is one reading.
#[derive(Clone, Debug)]
pub struct ChoiceSpace {
    /// The choices.
    pub choices: Vec<PackedChoice>,
    formulas: IndexSet<Formula, FxBuildHasher>,
}

impl Default for ChoiceSpace {
    fn default() -> Self {
        let constants = [Formula::Or(Vec::new()), Formula::And(Vec::new())];
        Self {
            choices: Vec::new(),
            formulas: constants.into_iter().collect(),
        }
    }
}

impl ChoiceSpace {
    /// Splits `context` into `arity` sets of readings.
    pub fn choose(&mut self, context: FormulaId, arity: u32) -> Vec<FormulaId> {
        if arity < 2 {
            return vec![context; arity as usize];
        }
        let choice = ChoiceId(self.choices.len() as u32);
        self.choices.push(PackedChoice { context, arity });
        let branches = (0..arity).map(|branch| self.intern(Formula::Branch(choice, branch)));
        branches.collect()
    }

    /// The readings in all the parts.
    pub fn and(&mut self, parts: impl IntoIterator<Item = FormulaId>) -> FormulaId {
        self.connect(parts, [FormulaId::ALWAYS, FormulaId::NEVER], Formula::And)
    }

    /// The readings in any of the parts.
    pub fn or(&mut self, parts: impl IntoIterator<Item = FormulaId>) -> FormulaId {
        self.connect(parts, [FormulaId::NEVER, FormulaId::ALWAYS], Formula::Or)
    }

    /// The other readings.
    pub fn not(&mut self, part: FormulaId) -> FormulaId {
        match (part, &self[part]) {
            (FormulaId::NEVER, _) => FormulaId::ALWAYS,
            (FormulaId::ALWAYS, _) => FormulaId::NEVER,
            (_, &Formula::Not(inner)) => inner,
            _ => self.intern(Formula::Not(part)),
        }
    }

    /// How many formulas there are.
    pub fn formulas(&self) -> usize {
        self.formulas.len()
    }

    /// Roughly the bytes that it holds, if its formulas are short.
    pub fn bytes(&self) -> usize {
        const BYTES_PER_FORMULA: usize = 160;
        self.formulas() * BYTES_PER_FORMULA
    }

    fn connect(
        &mut self,
        parts: impl IntoIterator<Item = FormulaId>,
        [neutral, absorbing]: [FormulaId; 2],
        connective: fn(Vec<FormulaId>) -> Formula,
    ) -> FormulaId {
        let mut parts: Vec<_> = parts.into_iter().filter(|&part| part != neutral).collect();
        parts.sort_unstable();
        parts.dedup();
        match parts[..] {
            _ if parts.contains(&absorbing) => absorbing,
            [only] => only,
            _ => self.intern(connective(parts)),
        }
    }

    fn intern(&mut self, formula: Formula) -> FormulaId {
        FormulaId(self.formulas.insert_full(formula).0 as u32)
    }
}

impl std::ops::Index<FormulaId> for ChoiceSpace {
    type Output = Formula;

    fn index(&self, id: FormulaId) -> &Formula {
        &self.formulas[id.0 as usize]
    }
}

/// What some readings say of a value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PackedFact {
    /// It is this atom, or of this sort.
    Atom(Symbol),
    /// It is not this atom, nor of this sort.
    Excluded(Symbol),
    /// It is this semantic form.
    Form(SemanticForm),
    /// The feature leads to that value.
    Feature(Symbol, ValueId),
    /// That value is one of its elements.
    Member(ValueId),
}

impl PackedFact {
    /// The values that it leads to.
    pub fn targets(&self) -> impl Iterator<Item = ValueId> {
        let (part, form) = match self {
            Self::Atom(_) | Self::Excluded(_) => (None, None),
            Self::Form(form) => (None, Some(form)),
            Self::Feature(_, part) | Self::Member(part) => (Some(*part), None),
        };
        let arguments = form.map(|form| form.thematic.iter().chain(&form.non_thematic));
        part.into_iter()
            .chain(arguments.into_iter().flatten().flatten().copied())
    }

    /// The same fact with other values.
    pub fn renamed(&self, mut rename: impl FnMut(ValueId) -> ValueId) -> Self {
        let mut fact = self.clone();
        match &mut fact {
            Self::Atom(_) | Self::Excluded(_) => {}
            Self::Form(form) => {
                let arguments = form.thematic.iter_mut().chain(&mut form.non_thematic);
                arguments.flatten().for_each(|it| *it = rename(*it));
            }
            Self::Feature(_, part) | Self::Member(part) => *part = rename(*part),
        }
        fact
    }
}

impl Hash for PackedFact {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        match self {
            Self::Atom(name) | Self::Excluded(name) | Self::Feature(name, _) => name.hash(hasher),
            Self::Form(form) => form.function.hash(hasher),
            Self::Member(_) => {}
        }
        self.targets().for_each(|target| target.hash(hasher));
    }
}

/// One f-structure for all readings. In each reading, the facts that hold are a plain
/// f-structure, in which two values with different numbers are never the same one.
#[derive(Clone, Debug, Default)]
pub struct PackedStructure {
    /// The readings.
    pub space: ChoiceSpace,
    /// By [`ValueId`], the facts of each value. The first is the root.
    pub values: Vec<Vec<(FormulaId, PackedFact)>>,
    /// Each occurrence of an optimality mark.
    pub marks: Vec<(FormulaId, Symbol)>,
    /// By alternative of the forest, the readings that use it.
    pub alternatives: Vec<FormulaId>,
    /// By edge of the forest, the f-structure of a complete edge, in disjoint contexts.
    pub edges: Vec<Vec<(FormulaId, ValueId)>>,
}

#[cfg(test)]
mod tests;
