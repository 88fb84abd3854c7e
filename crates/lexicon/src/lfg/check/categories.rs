//! Categories that are undefined, out of reach, without an end, or that feed themselves.

use rustc_hash::FxHashSet;
use zweig_grammar::{Grammar, Transition};
use zweig_syntax::lfg::{Body, Definition};
use zweig_syntax::{Diagnostic, Span};

use super::graph::{cycles, reachable, spelled};
use super::{Subject, span_of};
use crate::lfg::edits::BASE;
use crate::spelling::with_suggestion;

/// Bounds the categories for which a likely name is sought.
const MOST_SUGGESTIONS: usize = 200;

struct Backbone<'a> {
    subject: &'a Subject,
    grammar: &'a Grammar,
    has_words: Vec<bool>,
    /// The rules that did not compile. Their faults are reported, and should cause no others.
    broken: Vec<&'a Definition>,
}

pub(super) fn mistakes(subject: &Subject) -> Vec<Diagnostic> {
    let (grammar, lexicon) = (&*subject.loaded.grammar, &subject.loaded.lexicon);
    let mut has_words = vec![false; grammar.categories.len()];
    for id in lexicon
        .index
        .categories()
        .filter_map(|name| lexicon.compiler.category(&name.text))
    {
        has_words[id.0 as usize] = true;
    }
    let ruleless = grammar
        .categories
        .iter()
        .filter(|category| category.start.is_none());
    let ruleless: FxHashSet<Span> = ruleless.map(|category| span_of(&category.origin)).collect();
    let is_broken = |rule: &&Definition| rule.body.is_err() || ruleless.contains(&rule.name.span);
    let broken = subject.rules.iter().filter(is_broken).collect();
    let backbone = Backbone {
        subject,
        grammar,
        has_words,
        broken,
    };
    [
        backbone.undefined(),
        backbone.unreachable(),
        backbone.unproductive(),
        backbone.empty(),
        backbone.cyclic(),
    ]
    .concat()
}

fn base(category: &str) -> &str {
    category.split('[').next().unwrap_or(category)
}

impl Backbone<'_> {
    fn all(&self) -> std::ops::Range<usize> {
        0..self.grammar.categories.len()
    }

    fn name(&self, category: usize) -> &'static str {
        self.grammar.categories[category].name.as_str()
    }

    fn span(&self, category: usize) -> Span {
        span_of(&self.grammar.categories[category].origin)
    }

    fn start(&self, category: usize) -> Option<usize> {
        Some(self.grammar.categories[category].start?.0 as usize)
    }

    fn owner(&self, state: usize) -> usize {
        self.grammar.states[state].category.0 as usize
    }

    /// Each transition as its source state, daughter and target state.
    fn arcs(&self) -> impl Iterator<Item = (usize, usize, usize)> {
        self.grammar
            .states
            .iter()
            .enumerate()
            .flat_map(|(source, state)| {
                let range = state.transitions.start as usize..state.transitions.end as usize;
                let arc = move |one: &Transition| {
                    (source, one.daughter.0 as usize, one.target.0 as usize)
                };
                self.grammar.transitions[range].iter().map(arc)
            })
    }

    fn undefined(&self) -> Vec<Diagnostic> {
        let is_defined =
            |&category: &usize| self.has_words[category] || self.start(category).is_some();
        let defined = || {
            self.all()
                .filter(is_defined)
                .map(|category| self.name(category))
        };
        let defined_bases: FxHashSet<&str> = defined().map(base).collect();
        let excused: FxHashSet<&str> = self
            .broken
            .iter()
            .map(|rule| rule.name.text.as_str())
            .collect();
        let mut found = Vec::new();
        for category in self.all().filter(|category| !is_defined(category)) {
            let (name, span) = (self.name(category), self.span(category));
            // A parameter ranges over values for which not every daughter need exist.
            let is_literal = self
                .subject
                .loaded
                .sources
                .excerpt(span)
                .replace(' ', "")
                .contains(name);
            if !excused.contains(base(name)) && (is_literal || !defined_bases.contains(base(name)))
            {
                let warning = Diagnostic::warning(format!(
                    "the category `{name}` is undefined: it has no rule and no word"
                ));
                let is_sought = found.len() < MOST_SUGGESTIONS;
                found.push(with_suggestion(
                    warning.at(span),
                    name,
                    defined().take_while(|_| is_sought),
                ));
            }
        }
        found
    }

    /// Whether the root leads to each category, or a broken rule may.
    fn reached(&self) -> Vec<bool> {
        let mut daughters = vec![Vec::new(); self.all().len()];
        self.arcs()
            .for_each(|(source, daughter, _)| daughters[self.owner(source)].push(daughter));
        let texts = self
            .broken
            .iter()
            .map(|rule| self.subject.loaded.sources.excerpt(rule.span));
        let is_break =
            |character: char| character.is_whitespace() || "()[]{}|:;*+#,".contains(character);
        let mentioned: FxHashSet<&str> = texts.flat_map(|text| text.split(is_break)).collect();
        let doubtful = self
            .all()
            .filter(|&category| mentioned.contains(base(self.name(category))));
        let roots = self.grammar.reparse.into_iter().chain([self.grammar.root]);
        reachable(
            &daughters,
            doubtful.chain(roots.map(|root| root.0 as usize)),
        )
    }

    fn unreachable(&self) -> Vec<Diagnostic> {
        let is_reached = self.reached();
        let reached = || self.all().filter(|&category| is_reached[category]);
        let root = self.name(self.grammar.root.0 as usize);
        let used_rules: FxHashSet<Span> = reached().map(|category| self.span(category)).collect();
        let used_bases: FxHashSet<&str> = reached()
            .map(|category| base(self.name(category)))
            .collect();
        let mut found = Vec::new();
        for rule in self
            .subject
            .rules
            .iter()
            .filter(|rule| matches!(rule.body, Ok(Body::Rule(_))))
        {
            let name = &rule.name.text;
            // A plain rule that is unused while its category is used has been overridden.
            let is_used = used_rules.contains(&rule.name.span)
                || rule.arguments.is_empty() && used_bases.contains(name.as_str());
            if !is_used
                && rule.parameters.is_empty()
                && (self.broken.is_empty() || rule.arguments.is_empty())
            {
                let message =
                    format!("the rule for `{name}` is unreachable from the root category `{root}`");
                found.push(Diagnostic::warning(message).at(rule.name.span));
            }
        }
        let lexical = self
            .all()
            .filter(|&category| self.has_words[category] && self.start(category).is_none());
        for category in lexical.filter(|&category| !is_reached[category]) {
            let name = self.name(category);
            let message = match base(name).ends_with(BASE) {
                true => format!(
                    "no rule under the root category `{root}` takes the stems and tags of category `{name}`"
                ),
                false => format!(
                    "the words of category `{name}` are unreachable from the root category `{root}`"
                ),
            };
            let is_sought = found.len() < MOST_SUGGESTIONS;
            let candidates = reached()
                .map(|category| self.name(category))
                .take_while(|_| is_sought);
            found.push(with_suggestion(
                Diagnostic::warning(message).at(self.span(category)),
                name,
                candidates,
            ));
        }
        found.retain(|warning| {
            !warning
                .span()
                .is_some_and(|span| self.subject.is_in_base(span))
        });
        found
    }

    /// The categories that derive a string of `given` ones.
    fn closure(&self, given: impl Iterator<Item = usize>) -> Vec<bool> {
        let categories = self.all().len();
        // The nodes are the categories and then the states. An arc needs its daughter and its target.
        let mut waiting = vec![Vec::new(); categories + self.grammar.states.len()];
        for (source, daughter, target) in self.arcs() {
            waiting[daughter].push((categories + target, categories + source));
            waiting[categories + target].push((daughter, categories + source));
        }
        for (category, start) in self
            .all()
            .filter_map(|category| Some((category, self.start(category)?)))
        {
            waiting[categories + start].push((categories + start, category));
        }
        let ends = self
            .grammar
            .states
            .iter()
            .enumerate()
            .filter(|(_, state)| state.accepting);
        let mut open: Vec<usize> = given
            .chain(ends.map(|(state, _)| categories + state))
            .collect();
        let mut holds = vec![false; waiting.len()];
        while let Some(node) = open.pop() {
            if !std::mem::replace(&mut holds[node], true) {
                open.extend(
                    waiting[node]
                        .iter()
                        .filter(|(other, _)| holds[*other])
                        .map(|(_, result)| result),
                );
            }
        }
        holds.truncate(categories);
        holds
    }

    fn unproductive(&self) -> Vec<Diagnostic> {
        let given = self
            .all()
            .filter(|&category| self.has_words[category] || self.start(category).is_none());
        let is_productive = self.closure(given);
        let warn = |category| {
            let message = format!(
                "the category `{}` is unproductive: its rule never ends in words alone",
                self.name(category)
            );
            Diagnostic::warning(message).at(self.span(category))
        };
        self.all()
            .filter(|&category| !is_productive[category])
            .map(warn)
            .collect()
    }

    /// The steps over `e` from each state, and whether they can lead to the end of its rule.
    fn empty_steps(&self) -> (Vec<Vec<usize>>, Vec<bool>) {
        let states = &self.grammar.states;
        let (mut forward, mut back) = (
            vec![Vec::new(); states.len()],
            vec![Vec::new(); states.len()],
        );
        for (source, daughter, target) in self.arcs() {
            if self.grammar.categories[daughter].is_epsilon {
                forward[source].push(target);
                back[target].push(source);
            }
        }
        let ends = (0..states.len()).filter(|&state| states[state].accepting);
        (forward, reachable(&back, ends))
    }

    fn empty(&self) -> Vec<Diagnostic> {
        let (_, ends_empty) = self.empty_steps();
        let can_be_empty = |&category: &usize| {
            !self.grammar.categories[category].is_epsilon
                && self.start(category).is_some_and(|start| ends_empty[start])
        };
        let warn = |category| {
            let name = base(self.name(category));
            Diagnostic::warning(format!(
                "the rule for `{name}` can be empty, but no node is built over zero words"
            ))
            .at(self.span(category))
            .with_note(format!(
                "where it may be missing, write the daughter as `({name})`"
            ))
        };
        self.all().filter(can_be_empty).map(warn).collect()
    }

    fn cyclic(&self) -> Vec<Diagnostic> {
        let (empty_steps, ends_empty) = self.empty_steps();
        let starts_empty = reachable(
            &empty_steps,
            self.all().filter_map(|category| self.start(category)),
        );
        let mut sole_daughters = vec![Vec::new(); self.all().len()];
        for (source, daughter, _) in self
            .arcs()
            .filter(|&(source, _, target)| starts_empty[source] && ends_empty[target])
        {
            sole_daughters[self.owner(source)].push(daughter);
        }
        let warn = |category: usize, fault: String| {
            Diagnostic::warning(format!("the rule for `{}` {fault}", self.name(category)))
                .at(self.span(category))
        };
        let feeding = cycles(&sole_daughters).into_iter().map(|cycle| {
            let round = spelled(&cycle, |category| self.name(category));
            warn(
                cycle[0],
                format!("can feed itself without taking a word, in the cycle {round}"),
            )
        });
        let idling = cycles(&empty_steps).into_iter().map(|cycle| {
            warn(
                self.owner(cycle[0]),
                "repeats daughters that can be empty, which is a cycle".to_owned(),
            )
        });
        feeding.chain(idling).collect()
    }
}
