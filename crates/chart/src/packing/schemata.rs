//! The description that each alternative of a forest adds.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use zweig_grammar::Grammar;
use zweig_lexicon::Lattice;
use zweig_lfg::{Constraint, Description, Plain};
use zweig_unify::{Origin, Scope};

use crate::{Alternative, Forest};

pub(crate) struct Schemata<'a> {
    pub forest: &'a Forest,
    pub grammar: &'a Grammar,
    pub lattice: &'a Lattice,
    /// The alternatives with banned scopes, and what is left of their descriptions, if anything.
    narrowed: FxHashMap<usize, Option<Arc<Description>>>,
}

impl<'a> Schemata<'a> {
    pub fn new(forest: &'a Forest, grammar: &'a Grammar, lattice: &'a Lattice) -> Self {
        Self {
            forest,
            grammar,
            lattice,
            narrowed: FxHashMap::default(),
        }
    }

    /// Rules out these scopes of these alternatives.
    pub fn without(mut self, bans: &[(usize, Scope)]) -> Self {
        let mut scopes: BTreeMap<usize, Vec<Scope>> = BTreeMap::new();
        for &(alternative, scope) in bans
            .iter()
            .filter(|ban| ban.0 < self.forest.alternatives.len())
        {
            scopes.entry(alternative).or_default().push(scope);
        }
        let mut made: FxHashMap<_, Arc<Description>> = FxHashMap::default();
        for (alternative, scopes) in scopes {
            if scopes.contains(&Scope::TOP) {
                self.narrowed.insert(alternative, None);
            } else if let Some(whole) = self.of(alternative) {
                let rest = made
                    .entry((whole.id(), scopes))
                    .or_insert_with_key(|key| failing(whole, &key.1));
                self.narrowed.insert(alternative, Some(Arc::clone(rest)));
            }
        }
        self
    }

    pub fn is_banned(&self, alternative: usize) -> bool {
        matches!(self.narrowed.get(&alternative), Some(None))
    }

    pub fn of(&self, alternative: usize) -> Option<&Arc<Description>> {
        if let Some(narrowed) = self.narrowed.get(&alternative) {
            return narrowed.as_ref();
        }
        match self.forest.alternatives[alternative] {
            Alternative::Word(word) => self.lattice.words[word as usize].entry.as_ref(),
            Alternative::Daughter { transition, .. } => self.grammar.transitions
                [transition.0 as usize]
                .annotation
                .as_ref(),
            Alternative::Empty | Alternative::Rule(_) => None,
        }
    }

    /// Every description of the forest, some several times.
    pub fn all(&self) -> impl Iterator<Item = &Description> {
        let alternatives = 0..self.forest.alternatives.len();
        alternatives.filter_map(|alternative| self.of(alternative).map(Arc::as_ref))
    }
}

fn failing(whole: &Description, scopes: &[Scope]) -> Arc<Description> {
    let mut rest = whole.clone();
    for &scope in scopes
        .iter()
        .filter(|scope| scope.0 as usize <= whole.branches().len())
    {
        rest.add(scope, Constraint::Plain(Plain::Fail), Origin::default());
    }
    Arc::new(rest)
}
