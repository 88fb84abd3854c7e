//! One tree with all of its features unified.

use rustc_hash::FxHashMap;
use zweig_definite::{Cell, Heap, Unpacker};
use zweig_grammar::nltk::{self, Features, Production, ProductionId};
use zweig_unify::{Budget, LimitHit, Origin, Structure, ValueId};

use super::Rules;
use crate::earley::Outcome;
use crate::trees::{Constituent, first_derivation};
use crate::{EdgeId, Forest};

/// Fresh copies of productions on one heap.
pub(crate) struct Instances<'a> {
    rules: Rules<'a>,
    /// By alternative of the forest, the production that it applies.
    productions: &'a [u32],
    budget: &'a Budget,
    pub(super) heap: Heap,
    /// Where each atom was written, if that is of interest.
    pub(super) origins: Option<FxHashMap<Cell, Origin>>,
}

impl<'a> Instances<'a> {
    pub fn new(rules: Rules<'a>, productions: &'a [u32], budget: &'a Budget) -> Self {
        Self {
            rules,
            productions,
            budget,
            heap: rules.heap(),
            origins: None,
        }
    }

    pub(super) fn production(&self, alternative: usize) -> Option<&'a Production> {
        let id = self.productions[alternative];
        (id != Outcome::NO_PRODUCTION).then(|| &self.rules.productions[ProductionId(id)])
    }

    pub(super) fn load(&mut self, constituent: &nltk::Constituent, variables: &[Cell]) -> Cell {
        match (&mut self.origins, constituent.pattern) {
            (Some(origins), Some(pattern)) => {
                let note = |atom| drop(origins.insert(atom, constituent.origin()));
                (self.heap).load_traced(self.rules.features.patterns.get(pattern), variables, note)
            }
            _ => self.rules.load(constituent, &mut self.heap, variables),
        }
    }

    /// The features of each constituent.
    pub(super) fn unify(&mut self, derivation: &[Constituent]) -> Result<Vec<Cell>, LimitHit> {
        let mut cells = vec![self.heap.variable(); derivation.len()];
        let mut variables = Vec::new();
        for (index, constituent) in derivation.iter().enumerate().rev() {
            let Some(production) = self.production(constituent.alternative) else {
                continue;
            };
            (self.rules.features).instantiate(production, &mut self.heap, &mut variables);
            let demands = self.rules.productions.daughters(production).iter();
            for (demand, &daughter) in demands.zip(&constituent.daughters) {
                let demand = self.load(demand, &variables);
                let fits = self.heap.unify(demand, cells[daughter]);
                debug_assert!(fits, "the chart has unified all that can clash");
            }
            cells[index] = self.load(&production.left, &variables);
            // A term that does not reduce is shown as it stands.
            self.heap.evaluate(&[cells[index]]).ok();
            self.budget.check(self.heap.bytes())?;
        }
        Ok(cells)
    }

    /// The structures of a tree, and the value of each constituent.
    pub fn structures(
        mut self,
        derivation: &[Constituent],
    ) -> Result<(Structure, Vec<ValueId>), LimitHit> {
        let cells = self.unify(derivation)?;
        // What the rules above have added may fill more holes.
        self.heap.evaluate(&cells).ok();
        Ok(self.unpack(&cells))
    }

    /// The part of a complete edge's features that all its analyses share, and mothers can see.
    pub fn interface(
        mut self,
        forest: &Forest,
        edge: EdgeId,
    ) -> Result<Option<(Structure, ValueId)>, LimitHit> {
        let derivation = first_derivation(forest, edge, self.budget)?;
        let Some(production) = self.production(derivation[0].alternative) else {
            return Ok(None);
        };
        let left = self.unify(&derivation)?[0];
        let interface = self
            .rules
            .features
            .interface(production, &mut self.heap, left);
        let (structure, values) = self.unpack(&[interface]);
        Ok(Some((structure, values[0])))
    }

    fn unpack(&self, cells: &[Cell]) -> (Structure, Vec<ValueId>) {
        let names = &self.rules.features.names;
        let mut unpacker = Unpacker::new(&self.heap, names);
        let values: Vec<_> = cells.iter().map(|&cell| unpacker.add(cell)).collect();
        let mut structure = unpacker.finish();
        // A constituent's type is its label in the tree.
        let label = Features::TYPE.number().map(|number| names[number]);
        for value in &values {
            (structure.values[value.0 as usize].features)
                .retain(|feature| Some(feature.0) != label);
        }
        (structure, values)
    }
}
