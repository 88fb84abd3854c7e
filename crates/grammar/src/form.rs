//! The compiled form of both notations: one automaton per category.

use std::sync::Arc;

use zweig_lfg::{Description, Signature};
use zweig_unify::{Origin, Symbol};

use crate::SpecialMarks;

/// An index into [`Grammar::categories`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct CategoryId(pub u32);

/// An index into [`Grammar::states`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct StateId(pub u32);

/// An index into [`Grammar::transitions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TransitionId(pub u32);

/// A category of the context-free backbone. It may have both a rule and words.
#[derive(Clone, Debug)]
pub struct Category {
    /// Its name, with any parameters: `NP`, `IP[-INTOP]`.
    pub name: Symbol,
    /// The start of its automaton, if it has a rule.
    pub start: Option<StateId>,
    /// Its rule, or else its first mention.
    pub origin: Origin,
    /// The empty category `e`: its rule is empty, and trees leave it out.
    pub is_epsilon: bool,
}

/// A place in a right-hand side.
#[derive(Clone, Debug)]
pub struct State {
    /// The category being built.
    pub category: CategoryId,
    /// Whether the rule may end here.
    pub accepting: bool,
    /// Its transitions, as a range of [`TransitionId`]s.
    pub transitions: std::ops::Range<u32>,
}

/// One daughter of a rule. Each path through an automaton is a different analysis.
#[derive(Clone, Debug)]
pub struct Transition {
    /// The daughter's category.
    pub daughter: CategoryId,
    /// The state after it.
    pub target: StateId,
    /// Its schemata, with any implicit `^=!`. `None` where the notation has no schemata.
    pub annotation: Option<Arc<Description>>,
}

/// A compiled grammar. It is immutable and shared between threads.
#[derive(Clone)]
pub struct Grammar {
    /// Every category.
    pub categories: Vec<Category>,
    /// The states of all automata.
    pub states: Vec<State>,
    /// The transitions of all automata.
    pub transitions: Vec<Transition>,
    /// The default root category.
    pub root: CategoryId,
    /// REPARSECAT: the category that is tried when the root has no reading.
    pub reparse: Option<CategoryId>,
    /// The special marks of its optimality order.
    pub marks: SpecialMarks,
    /// Whether a rule may build a node over no words, as in NLTK. XLE builds none.
    pub has_empty_nodes: bool,
    /// Its sorts and classes of features.
    pub signature: Signature,
    /// The productions as NLTK tells them apart, if it is one of NLTK's grammars.
    pub productions: Option<Arc<crate::nltk::Productions>>,
}

impl Grammar {
    /// Whether a constituent of this category may have no words.
    pub fn allows_empty(&self, category: CategoryId) -> bool {
        self.has_empty_nodes || self.categories[category.0 as usize].is_epsilon
    }
}
