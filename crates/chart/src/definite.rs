//! The features of NLTK's grammars, which have no disjunction.
//!
//! All that a mother can see of an edge is one hash-consed type, and a part of the edge's key.
//! Every tree of the forest is then valid, and features are unified in full only to be shown.

mod clashes;
mod instances;
mod tables;

pub use clashes::Clash;
pub(crate) use clashes::clashes;
pub(crate) use instances::Instances;
pub(crate) use tables::Tables;

use std::sync::Arc;

use zweig_definite::{Cell, Flat, Heap};
use zweig_grammar::Grammar;
use zweig_grammar::nltk::{Constituent, Features, ProductionId, Productions};
use zweig_unify::{Origin, Symbol};

/// The productions of a grammar with NLTK's features.
#[derive(Clone, Copy)]
pub(crate) struct Rules<'a> {
    grammar: &'a Grammar,
    productions: &'a Productions,
    features: &'a Features,
}

impl<'a> Rules<'a> {
    pub fn of(grammar: &'a Grammar) -> Option<Self> {
        let productions = grammar.productions.as_deref()?;
        Some(Self {
            grammar,
            productions,
            features: productions.features.as_ref()?,
        })
    }

    /// The category of a production, and where it is written.
    fn place(&self, id: ProductionId) -> (Symbol, Origin) {
        let production = &self.productions[id];
        let category = &self.grammar.categories[production.left.category.0 as usize];
        (category.name, production.origin())
    }

    fn heap(&self) -> Heap {
        Heap::above(Arc::clone(&self.features.atoms))
    }

    #[inline]
    fn pattern(&self, constituent: &Constituent) -> Option<Flat<'a>> {
        Some(self.features.patterns.get(constituent.pattern?))
    }

    /// The features of a constituent, with these values for its production's variables.
    fn load(&self, constituent: &Constituent, heap: &mut Heap, variables: &[Cell]) -> Cell {
        match self.pattern(constituent) {
            Some(pattern) => heap.load(pattern, variables),
            None => heap.variable(),
        }
    }
}
