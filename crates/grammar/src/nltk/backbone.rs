//! The categories, and the trie of each one's right-hand sides.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use zweig_syntax::Span;
use zweig_syntax::nltk::terminal;
use zweig_unify::Symbol;

use super::{Production, ProductionId, Productions, origin};
use crate::{Category, CategoryId, State, StateId, Transition};

#[derive(Default)]
pub(super) struct Backbone<'a> {
    /// The productions in each category's trie.
    pub rules: Vec<Vec<ProductionId>>,
    categories: Vec<Category>,
    by_name: FxHashMap<&'a str, CategoryId>,
    by_word: FxHashMap<Cow<'a, str>, CategoryId>,
    states: Vec<State>,
    targets: FxHashMap<(StateId, CategoryId), StateId>,
    steps: Vec<(StateId, CategoryId, StateId)>,
}

impl<'a> Backbone<'a> {
    pub fn category(&mut self, name: &'a str, span: Span) -> CategoryId {
        let fresh = CategoryId(self.categories.len() as u32);
        let id = *self.by_name.entry(name).or_insert(fresh);
        if id == fresh {
            self.push_category(Symbol::new(name), span);
        }
        id
    }

    /// The hidden category of a word that stands among other daughters.
    pub fn terminal(
        &mut self,
        written: &'a str,
        span: Span,
        productions: &mut Productions,
    ) -> CategoryId {
        let fresh = CategoryId(self.categories.len() as u32);
        let word = terminal(written);
        let id = *self.by_word.entry(word.clone()).or_insert(fresh);
        if id == fresh {
            self.push_category(Symbol::hidden(&format!("'{word}'")), span);
            (productions.words.entry(word.into()).or_default()).push((id, None));
        }
        id
    }

    fn push_category(&mut self, name: Symbol, span: Span) {
        self.rules.push(Vec::new());
        self.categories.push(Category {
            name,
            start: None,
            origin: origin(span),
            is_epsilon: false,
        });
    }

    /// Gives the state in which the production ends.
    pub fn add(
        &mut self,
        id: ProductionId,
        production: &Production,
        productions: &Productions,
    ) -> StateId {
        let category = production.left.category;
        self.rules[category.0 as usize].push(id);
        let states = &mut self.states;
        let mut new_state = || {
            states.push(State {
                category,
                accepting: false,
                transitions: 0..0,
            });
            StateId(states.len() as u32 - 1)
        };
        let Category { start, origin, .. } = &mut self.categories[category.0 as usize];
        let mut state = *start.get_or_insert_with(|| {
            *origin = production.left.origin();
            new_state()
        });
        for daughter in productions.daughters(production) {
            state = *(self.targets.entry((state, daughter.category))).or_insert_with(|| {
                let target = new_state();
                self.steps.push((state, daughter.category, target));
                target
            });
        }
        self.states[state.0 as usize].accepting = true;
        state
    }

    pub fn finish(mut self) -> (Vec<Category>, Vec<State>, Vec<Transition>) {
        self.steps
            .sort_unstable_by_key(|&(source, _, target)| (source, target));
        let mut first = 0;
        for steps in self.steps.chunk_by(|one, other| one.0 == other.0) {
            let end = first + steps.len() as u32;
            self.states[steps[0].0.0 as usize].transitions = first..end;
            first = end;
        }
        let transitions = self.steps.iter().map(|&(_, daughter, target)| Transition {
            daughter,
            target,
            annotation: None,
        });
        (self.categories, self.states, transitions.collect())
    }
}
