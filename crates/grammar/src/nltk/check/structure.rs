//! Rules that are undefined, out of reach, repeated, or feed themselves.

use rustc_hash::FxHashMap;
use zweig_definite::Heap;
use zweig_syntax::{Diagnostic, Span};

use super::spelling::nearest;
use crate::nltk::{Production, ProductionId, Productions, is_matchable};
use crate::{CategoryId, Grammar};

/// Bounds the undefined categories for which a likely name is sought.
const MOST_SUGGESTIONS: usize = 100;

struct Checker<'a> {
    grammar: &'a Grammar,
    productions: &'a Productions,
    /// By category, its first production.
    definitions: Vec<Option<Span>>,
    warnings: Vec<Diagnostic>,
}

pub(super) fn warnings(grammar: &Grammar) -> Vec<Diagnostic> {
    let Some(productions) = &grammar.productions else {
        return Vec::new();
    };
    let mut checker = Checker {
        grammar,
        productions,
        definitions: vec![None; grammar.categories.len()],
        warnings: Vec::new(),
    };
    for Production { left, .. } in &productions.all {
        checker.definitions[left.category.0 as usize].get_or_insert(left.span);
    }
    checker.undefined();
    checker.unreachable();
    checker.endless();
    checker.cyclic();
    checker.repeated();
    checker.unmatchable_words();
    checker.open_start();
    checker.warnings
}

impl<'a> Checker<'a> {
    fn name(&self, category: CategoryId) -> &'static str {
        self.grammar.categories[category.0 as usize].name.as_str()
    }

    fn categories(&self) -> impl Iterator<Item = (CategoryId, Option<Span>)> + use<'a> {
        let visible = |entry: &(CategoryId, _), grammar: &Grammar| {
            !grammar.categories[entry.0.0 as usize].name.is_hidden()
        };
        let grammar = self.grammar;
        ((0..).map(CategoryId).zip(self.definitions.clone()))
            .filter(move |entry| visible(entry, grammar))
    }

    fn rules(&self) -> impl Iterator<Item = &'a Production> + use<'a> {
        let productions = self.productions;
        productions
            .by_category
            .iter()
            .flatten()
            .map(|&id| &productions[id])
    }

    fn open_start(&mut self) {
        let Some(features) = &self.productions.features else {
            return;
        };
        let start = features.start.left;
        if (start.pattern).is_some_and(|id| features.patterns.get(id).has_terms()) {
            let message = "the start symbol has a term with variables, which no root will equal";
            let advice = format!("add the line `%start {}`", self.name(start.category));
            (self.warnings).push(
                Diagnostic::warning(message)
                    .at(start.span)
                    .with_note(advice),
            );
        }
    }

    fn undefined(&mut self) {
        let defined = self.categories().filter(|entry| entry.1.is_some());
        let defined: Vec<_> = defined.map(|entry| self.name(entry.0)).collect();
        for (index, (id, _)) in self
            .categories()
            .filter(|entry| entry.1.is_none())
            .enumerate()
        {
            let (name, origin) = (
                self.name(id),
                &self.grammar.categories[id.0 as usize].origin,
            );
            let mut message = format!("the category {name} has no rule");
            let candidates = defined
                .iter()
                .copied()
                .take_while(|_| index < MOST_SUGGESTIONS);
            if let Some(likely) = nearest(name, candidates) {
                message += &format!("; did you mean {likely}?");
            }
            let span = Span::new(origin.file, origin.start as usize..origin.end as usize);
            let mut warning = Diagnostic::warning(message).at(span);
            if name.starts_with(char::is_lowercase) {
                warning = warning.with_note(format!("a word stands in quotes: '{name}'"));
            }
            self.warnings.push(warning);
        }
    }

    fn unreachable(&mut self) {
        let mut is_reached = vec![false; self.definitions.len()];
        let mut open = vec![self.grammar.root];
        while let Some(category) = open.pop() {
            if !std::mem::replace(&mut is_reached[category.0 as usize], true) {
                let rules = self.productions.rules_of(category).iter();
                let daughters =
                    rules.flat_map(|&id| self.productions.daughters(&self.productions[id]));
                open.extend(daughters.map(|daughter| daughter.category));
            }
        }
        let root = self.name(self.grammar.root);
        let mut advice = (!self.productions.has_start_line).then(|| {
            format!("without a `%start` line, the start symbol is the first rule's, {root}")
        });
        for (id, definition) in self
            .categories()
            .filter(|entry| !is_reached[entry.0.0 as usize])
        {
            let message = format!(
                "the rules for {} are unreachable from the start symbol {root}",
                self.name(id)
            );
            if let Some(span) = definition {
                let mut warning = Diagnostic::warning(message).at(span);
                warning.notes.extend(advice.take());
                self.warnings.push(warning);
            }
        }
    }

    /// The given categories, and those with a rule whose daughters are all among the result.
    fn closure(&self, given: impl Iterator<Item = CategoryId>) -> Vec<bool> {
        let rules: Vec<_> = self.rules().collect();
        let mut missing: Vec<_> = rules.iter().map(|rule| rule.daughters.len()).collect();
        let mut users = vec![Vec::new(); self.definitions.len()];
        for (index, rule) in rules.iter().enumerate() {
            (self.productions.daughters(rule).iter())
                .for_each(|each| users[each.category.0 as usize].push(index));
        }
        let empty = rules.iter().filter(|rule| rule.daughters.is_empty());
        let mut open: Vec<_> = given.chain(empty.map(|rule| rule.left.category)).collect();
        let mut is_in = vec![false; self.definitions.len()];
        while let Some(CategoryId(category)) = open.pop() {
            is_in[category as usize] = true;
            for rule in std::mem::take(&mut users[category as usize]) {
                missing[rule] -= 1;
                open.extend((missing[rule] == 0).then_some(rules[rule].left.category));
            }
        }
        is_in
    }

    fn endless(&mut self) {
        let lexical = self
            .productions
            .words
            .values()
            .flatten()
            .map(|entry| entry.0);
        let undefined = self.categories().filter(|entry| entry.1.is_none());
        let ends = self.closure(lexical.chain(undefined.map(|entry| entry.0)));
        for (id, definition) in self.categories().filter(|entry| !ends[entry.0.0 as usize]) {
            let message = format!("no rule for {} ever leads to words alone", self.name(id));
            (self.warnings).extend(definition.map(|span| Diagnostic::warning(message).at(span)));
        }
    }

    fn cyclic(&mut self) {
        let is_nullable = self.closure(std::iter::empty());
        let mut feeders = vec![Vec::new(); self.definitions.len()];
        for rule in self.rules() {
            let daughters = self.productions.daughters(rule);
            let is_solid = |at: &usize| !is_nullable[daughters[*at].category.0 as usize];
            let solid: Vec<_> = (0..daughters.len()).filter(is_solid).collect();
            // With features, emptiness and longer cycles mostly depend on them.
            let sole = match (&self.productions.features, &solid[..]) {
                (Some(_), _) => 0..usize::from(self.takes_own_result(rule)),
                (None, []) => 0..daughters.len(),
                (None, &[only]) => only..only + 1,
                (None, _) => 0..0,
            };
            feeders[rule.left.category.0 as usize]
                .extend(sole.map(|at| (daughters[at].category, rule.span)));
        }
        for (category, span) in steps_that_close_cycles(feeders) {
            let message = format!(
                "this rule for {} can feed itself without taking a word",
                self.name(category)
            );
            self.warnings.push(Diagnostic::warning(message).at(span));
        }
    }

    fn takes_own_result(&self, rule: &Production) -> bool {
        let (Some(features), [daughter]) =
            (&self.productions.features, self.productions.daughters(rule))
        else {
            return false;
        };
        let Some(patterns) = rule
            .left
            .pattern
            .zip(daughter.pattern)
            .filter(|_| daughter.category == rule.left.category)
        else {
            return false;
        };
        let (mut heap, mut variables) = (Heap::above(features.atoms.clone()), Vec::new());
        let [result, demand] = [patterns.0, patterns.1].map(|pattern| {
            features.instantiate(rule, &mut heap, &mut variables);
            heap.load(features.patterns.get(pattern), &variables)
        });
        heap.unify(demand, result)
    }

    fn repeated(&mut self) {
        let productions = self.productions;
        let rules = productions.by_category.iter().flatten().map(|&id| ("", id));
        let words = productions.words.iter();
        let words = words.flat_map(|(word, entries)| {
            entries.iter().filter_map(|entry| Some((&**word, entry.1?)))
        });
        let mut first = FxHashMap::default();
        for (word, id) in rules.chain(words) {
            let production = &productions[id];
            let all = std::iter::once(&production.left).chain(productions.daughters(production));
            let all: Vec<_> = all.map(|each| (each.category, each.pattern)).collect();
            let earlier: ProductionId =
                *first.entry((word, all, production.equations)).or_insert(id);
            if earlier != id {
                let message = format!(
                    "this rule for {} is stated twice",
                    self.name(production.left.category)
                );
                let warning = Diagnostic::warning(message).at(production.span);
                self.warnings
                    .push(warning.with_label(productions[earlier].span, "first stated here"));
            }
        }
    }

    fn unmatchable_words(&mut self) {
        for (word, entries) in &self.productions.words {
            if !is_matchable(word) {
                let (category, production) = entries[0];
                let origin = &self.grammar.categories[category.0 as usize].origin;
                let mention = Span::new(origin.file, origin.start as usize..origin.end as usize);
                let message =
                    format!("'{word}' never matches, as sentences are split on white space");
                let span = production.map_or(mention, |id| self.productions[id].span);
                self.warnings.push(Diagnostic::warning(message).at(span));
            }
        }
    }
}

/// The back edges of a depth-first search, each with the category that it starts from.
fn steps_that_close_cycles(mut steps: Vec<Vec<(CategoryId, Span)>>) -> Vec<(CategoryId, Span)> {
    let (mut found, mut is_open) = (Vec::new(), vec![false; steps.len()]);
    for start in 0..steps.len() {
        let mut path = vec![start];
        while let Some(&at) = path.last() {
            is_open[at] = true;
            match steps[at].pop() {
                Some((next, span)) if is_open[next.0 as usize] => {
                    found.push((CategoryId(at as u32), span))
                }
                Some((next, _)) => path.push(next.0 as usize),
                None => {
                    is_open[at] = false;
                    path.pop();
                }
            }
        }
    }
    found.dedup();
    found
}
