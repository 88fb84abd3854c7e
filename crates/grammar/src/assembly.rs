//! All the rules of a grammar, with the complex categories that they lead to, as one [`Grammar`].

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use zweig_lfg::Signature;
use zweig_syntax::lfg::Definition;
use zweig_syntax::{Diagnostic, Name, Span};
use zweig_unify::Symbol;

use crate::compiler::Environment;
use crate::complex::{self, Slot};
use crate::fault::Place;
use crate::limits::Allowance;
use crate::regular::Class;
use crate::rule::{Rule, RuleCompiler, right_hand_side};
use crate::tree_queries::TreeQueries;
use crate::{Category, CategoryId, Grammar, State, StateId, Transition};

/// The rules for each name, in rising precedence.
pub(crate) type Rules = IndexMap<String, Vec<Definition>, FxBuildHasher>;

pub(crate) struct Assembly<'a> {
    compiler: RuleCompiler<'a>,
    rules: &'a Rules,
    categories: IndexMap<Symbol, Category, FxBuildHasher>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl<'a> Assembly<'a> {
    pub(crate) fn new(
        environment: &'a Environment,
        rules: &'a Rules,
        queries: TreeQueries,
        diagnostics: &'a mut Vec<Diagnostic>,
    ) -> Self {
        Self {
            compiler: RuleCompiler::new(environment, queries),
            rules,
            categories: IndexMap::default(),
            diagnostics,
        }
    }

    /// Mentions the left sides that have no parameters, and gives the root: the one declared, or
    /// else the first rule's.
    pub(crate) fn mention_all(&mut self, root: Option<&Name>) -> CategoryId {
        for rule in self.rules.values().flatten() {
            let value = |argument| match Slot::new(argument) {
                Slot::Value(value) => Some(Symbol::new(&value)),
                Slot::Parameter(..) => None,
            };
            if let Some(values) = rule.arguments.iter().map(value).collect::<Option<Vec<_>>>() {
                let category = complex::join(&rule.name.text, &values);
                self.mention(category, &Place::at(rule.name.span));
            }
        }
        match root {
            Some(root) => self.mention(Symbol::new(&root.text), &Place::at(root.span)),
            None if self.categories.is_empty() => self.mention(Symbol::new("S"), &Place::default()),
            None => CategoryId(0),
        }
    }

    pub(crate) fn mention(&mut self, name: Symbol, place: &Place) -> CategoryId {
        let entry = self.categories.entry(name);
        let index = entry.index();
        entry.or_insert_with(|| Category {
            name,
            start: None,
            origin: place.0.clone(),
            is_epsilon: false,
        });
        CategoryId(index as u32)
    }

    /// The grammar, and its twin daughters.
    pub(crate) fn finish(
        mut self,
        root: CategoryId,
        reparse: Option<CategoryId>,
        signature: Signature,
    ) -> (Grammar, Vec<[Span; 2]>) {
        let rules = self.compile_all([root, reparse.unwrap_or(root)]);
        let mut grammar = Grammar {
            productions: None,
            categories: Vec::new(),
            states: Vec::new(),
            transitions: Vec::new(),
            root,
            reparse: reparse.filter(|&category| category != root),
            marks: self.compiler.environment.definitions.marks.special.clone(),
            has_empty_nodes: false,
            signature,
        };
        let limits = self.compiler.environment.limits;
        for (category, rule) in &rules {
            let arcs = rule.automaton.states().iter().flat_map(|state| &state.arcs);
            let wildcards = arcs.filter(|arc| rule.daughters[&arc.0].class == Class::Other);
            let added = wildcards.count().saturating_mul(self.categories.len());
            if grammar.transitions.len().saturating_add(added) > limits.total_expansion() {
                let place = Place(self.categories[category.0 as usize].origin.clone());
                self.diagnostics
                    .push(limits.total_exhausted("rules", place.span()));
                break;
            }
            self.lay_out(*category, rule, &mut grammar);
        }
        grammar.categories = self.categories.into_values().collect();
        for (index, category) in (0..).zip(&mut grammar.categories) {
            if category.is_epsilon {
                category.start = Some(StateId(grammar.states.len() as u32));
                let end = grammar.transitions.len() as u32;
                grammar.states.push(State {
                    category: CategoryId(index),
                    accepting: true,
                    transitions: end..end,
                });
            }
        }
        let twins = rules.into_iter().flat_map(|(_, rule)| rule.twins);
        (grammar, twins.collect())
    }

    /// Compiles a rule for each category that has one, including those that are mentioned meanwhile.
    fn compile_all(&mut self, roots: [CategoryId; 2]) -> Vec<(CategoryId, Rule)> {
        let limits = self.compiler.environment.limits;
        // Complex categories can breed without end, so each definition's share one allowance.
        let mut instances: IndexMap<_, _, FxBuildHasher> = IndexMap::default();
        let mut compiled = Vec::new();
        for id in (0..).map(CategoryId) {
            let Some((&name, category)) = self.categories.get_index_mut(id.0 as usize) else {
                break;
            };
            let (base, values) = complex::split(name.as_str());
            let candidates = self.rules.get(base).map_or(&[][..], Vec::as_slice);
            let Some(definition) = complex::best_match(candidates, &values) else {
                continue;
            };
            let span = definition.name.span;
            category.origin = Place::at(span).0;
            let Some(body) = right_hand_side(definition) else {
                continue;
            };
            if self.compiler.spent > limits.total_expansion() {
                self.diagnostics.push(limits.total_exhausted("rules", span));
                break;
            }
            let fresh = || Allowance::new(limits.expansion, 0);
            let allowance = instances.entry(span).or_insert_with(fresh);
            let rule = self
                .compiler
                .compile(name, definition, body, roots.contains(&id));
            let cost = rule.as_ref().map_or(0, |rule| instance_cost(name, rule));
            match (rule, allowance.spend(cost)) {
                (Err(error), _) => self.diagnostics.push(error),
                (_, Err(_)) => self.diagnostics.push(limits.exhausted(span)),
                (Ok(mut rule), Ok(())) => {
                    self.diagnostics.append(&mut rule.warnings);
                    self.mention_daughters(&rule);
                    compiled.push((id, rule));
                }
            }
        }
        compiled
    }

    fn mention_daughters(&mut self, rule: &Rule) {
        for label in rule.automaton.alphabet() {
            let daughter = &rule.daughters[&label];
            match daughter.class {
                Class::Named(name) => _ = self.mention(name, &daughter.place),
                Class::Epsilon => {
                    let epsilon = self.mention(self.epsilon(), &daughter.place);
                    self.categories[epsilon.0 as usize].is_epsilon = true;
                }
                Class::Element | Class::Other => {}
            }
        }
    }

    fn epsilon(&self) -> Symbol {
        let name = self.compiler.environment.definitions.epsilon.as_deref();
        Symbol::new(name.unwrap_or_default())
    }

    fn lay_out(&mut self, category: CategoryId, rule: &Rule, grammar: &mut Grammar) {
        let start = grammar.states.len() as u32;
        self.categories[category.0 as usize].start = Some(StateId(start));
        for state in rule.automaton.states() {
            let first = grammar.transitions.len() as u32;
            for (label, target) in &state.arcs {
                let daughter = &rule.daughters[label];
                let matching = self.matching(daughter.class, rule);
                grammar.transitions.extend(matching.map(|index| Transition {
                    daughter: CategoryId(index as u32),
                    target: StateId(start + *target as u32),
                    annotation: Some(daughter.annotation.clone()),
                }));
            }
            grammar.states.push(State {
                category,
                accepting: state.accepting,
                transitions: first..grammar.transitions.len() as u32,
            });
        }
    }

    fn matching(&self, class: Class, rule: &Rule) -> impl Iterator<Item = usize> {
        let (name, others) = match class {
            Class::Named(name) => (Some(name), 0),
            Class::Epsilon => (Some(self.epsilon()), 0),
            Class::Element | Class::Other => (None, self.categories.len()),
        };
        let is_other = |one: &Category| !one.is_epsilon && !rule.mentioned.contains(&one.name);
        let others = (0..others).filter(move |&index| is_other(&self.categories[index]));
        let named = name.and_then(|name| self.categories.get_index_of(&name));
        named.into_iter().chain(others)
    }
}

fn instance_cost(name: Symbol, rule: &Rule) -> usize {
    let states = rule.automaton.states().iter();
    let statements = |daughter: &crate::rule::Daughter| daughter.annotation.statements().len();
    name.as_str().len()
        + states.map(|state| 1 + state.arcs.len()).sum::<usize>()
        + rule.daughters.values().map(statements).sum::<usize>()
}
