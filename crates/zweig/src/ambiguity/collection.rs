//! Finds the questions, and the sites that give each answer.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::ops::Range;

use num_bigint::BigUint;
use zweig_chart::{Alternative, Edge, EdgeId, Parse, Usage};
use zweig_render::SchemataPrinter;
use zweig_unify::{Budget, Description, LimitHit, Scope};

use super::{Answer, Question, Site, Topic};
use crate::grammar::{Compiled, span};
use crate::quotation::{one_line, quote, quote_from};

/// Sites with one key exclude each other.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    start: u32,
    topic: Topic,
    /// Left open for a daughter that follows a sister.
    end: Option<u32>,
    categories: String,
    /// The description, by the order of meeting, and the first branch of a disjunction in it.
    disjunction: Option<(usize, u32)>,
}

/// Each answer has a position to sort by, and a label.
type Answers = BTreeMap<(u32, String), Vec<Site>>;

/// The labels of a description's parts.
struct Labels {
    number: usize,
    top: String,
    disjunctions: Vec<Vec<(Scope, String)>>,
}

struct Collection<'a> {
    parse: &'a Parse,
    usage: &'a Usage,
    grammar: &'a Compiled,
    printer: SchemataPrinter,
    labels: HashMap<u64, Labels>,
    questions: BTreeMap<Key, Answers>,
}

pub(super) fn questions(
    parse: &Parse,
    usage: &Usage,
    grammar: &Compiled,
    budget: &Budget,
) -> Result<Vec<Question>, LimitHit> {
    let mut collection = Collection {
        parse,
        usage,
        grammar,
        printer: SchemataPrinter::default(),
        labels: HashMap::new(),
        questions: BTreeMap::new(),
    };
    for (id, edge) in (0..).map(EdgeId).zip(&parse.forest().edges) {
        budget.check(0)?;
        collection.edge(id, edge);
    }
    let questions = collection.questions.into_iter().filter(|it| it.1.len() > 1);
    Ok(questions
        .map(|(key, answers)| question(key, answers, &parse.lattice().tokens))
        .collect())
}

fn question(key: Key, answers: Answers, words: &[String]) -> Question {
    let tokens = key.start..key.end.unwrap_or(key.start + 1);
    let answers = answers
        .into_iter()
        .map(|((_, label), sites)| Answer { label, sites });
    Question {
        topic: key.topic,
        subject: match key.end {
            Some(_) => quote(words, tokens.clone()),
            None => quote_from(words, key.start),
        },
        tokens,
        answers: answers.collect(),
    }
}

impl Key {
    fn new(topic: Topic, tokens: Range<u32>) -> Self {
        Self {
            start: tokens.start,
            topic,
            end: Some(tokens.end),
            categories: String::new(),
            disjunction: None,
        }
    }

    fn open(topic: Topic, start: u32) -> Self {
        Self {
            end: None,
            ..Self::new(topic, start..start)
        }
    }
}

impl Collection<'_> {
    fn category(&self, edge: &Edge) -> &'static str {
        let rules = &self.grammar.rules;
        rules.categories[edge.label.category(rules).0 as usize]
            .name
            .as_str()
    }

    fn add(&mut self, key: Key, answer: (u32, String), site: Site) {
        self.questions
            .entry(key)
            .or_default()
            .entry(answer)
            .or_default()
            .push(site);
    }

    fn edge(&mut self, _: EdgeId, edge: &Edge) {
        let forest = self.parse.forest();
        for index in edge.alternatives.clone().map(|index| index as usize) {
            if self.usage.readings(index, Scope::TOP) == BigUint::ZERO {
                continue;
            }
            match forest.alternatives[index] {
                Alternative::Word(word) => self.word(index, edge, word),
                Alternative::Daughter {
                    transition,
                    daughter,
                    ..
                } => {
                    let transition = &self.grammar.rules.transitions[transition.0 as usize];
                    let daughter = &forest.edges[daughter.0 as usize];
                    self.daughter(index, edge, daughter, transition.annotation.as_deref());
                }
                Alternative::Rule(_) | Alternative::Empty => {}
            }
        }
    }

    fn word(&mut self, index: usize, edge: &Edge, word: u32) {
        let word = &self.parse.lattice().words[word as usize];
        for token in edge.start..edge.end {
            let label = format!("{} “{}”", self.category(edge), word.text);
            let key = Key::new(Topic::Category, token..token + 1);
            self.add(key, (0, label), (index, Scope::TOP));
        }
        if let Some(entry) = &word.entry {
            self.branches(
                Key::new(Topic::Features, edge.start..edge.end),
                index,
                entry,
            );
        }
    }

    fn daughter(
        &mut self,
        index: usize,
        mother: &Edge,
        daughter: &Edge,
        annotation: Option<&Description>,
    ) {
        if daughter.start == daughter.end {
            return;
        }
        let site = (index, Scope::TOP);
        let categories = format!("{} in {}", self.category(daughter), self.category(mother));
        let key = if daughter.start > mother.start {
            let host = quote_from(&self.parse.lattice().tokens, mother.start);
            let answer = (mother.start, format!("{categories} {host}"));
            self.add(Key::open(Topic::Attachment, daughter.start), answer, site);
            Key::open(Topic::Function, daughter.start)
        } else {
            Key {
                categories,
                ..Key::new(Topic::Function, daughter.start..daughter.end)
            }
        };
        if let Some(annotation) = annotation {
            let label = self.labels(annotation).top.clone();
            self.add(key.clone(), (0, label), site);
            self.branches(key, index, annotation);
        }
    }

    fn branches(&mut self, key: Key, index: usize, description: &Description) {
        let usage = self.usage;
        let labels = self.labels(description);
        let mut found = Vec::new();
        for branches in &labels.disjunctions {
            let disjunction = Some((labels.number, branches[0].0.0));
            let is_taken = |scope| usage.readings(index, scope) != BigUint::ZERO;
            let taken = branches.iter().filter(|branch| is_taken(branch.0));
            found.extend(taken.map(|(scope, label)| (disjunction, *scope, label.clone())));
        }
        for (disjunction, scope, label) in found {
            self.add(
                Key {
                    disjunction,
                    ..key.clone()
                },
                (0, label),
                (index, scope),
            );
        }
    }

    fn labels(&mut self, description: &Description) -> &Labels {
        let number = self.labels.len();
        self.labels.entry(description.id()).or_insert_with(|| {
            let scopes = self.printer.scopes(description);
            let label = |scope: Scope, shared: &BTreeSet<String>| {
                let own = scopes[scope.0 as usize]
                    .difference(shared)
                    .map(String::as_str);
                let own = Some(Vec::from_iter(own).join(" ")).filter(|text| !text.is_empty());
                own.unwrap_or_else(|| as_written(description, scope, self.grammar))
            };
            let disjunctions = disjunctions(description).into_iter().map(|branches| {
                let mut shared = scopes[branches[0].0 as usize].clone();
                shared.retain(|text| {
                    branches
                        .iter()
                        .all(|it| scopes[it.0 as usize].contains(text))
                });
                branches
                    .iter()
                    .map(|&scope| (scope, label(scope, &shared)))
                    .collect()
            });
            Labels {
                number,
                top: label(Scope::TOP, &BTreeSet::new()),
                disjunctions: disjunctions.collect(),
            }
        })
    }
}

/// The branches of each disjunction. A named one counts once for each scope that it stands in.
fn disjunctions(description: &Description) -> Vec<Vec<Scope>> {
    let mut disjunctions = BTreeMap::<_, Vec<Scope>>::new();
    let mut seen = HashSet::new();
    for (scope, branch) in (1..).map(Scope).zip(description.branches()) {
        let key = (branch.parent.0, branch.disjunction.0);
        if seen.insert((key, branch.index)) {
            disjunctions.entry(key).or_default().push(scope);
        }
    }
    disjunctions.into_values().collect()
}

/// For a scope that defines nothing itself: the source of its first constraint, at any depth.
fn as_written(description: &Description, scope: Scope, grammar: &Compiled) -> String {
    let parent =
        |inner: &Scope| Some(description.branches()[inner.0.checked_sub(1)? as usize].parent);
    let is_inside = |inner| std::iter::successors(Some(inner), parent).any(|outer| outer == scope);
    let first = description
        .statements()
        .iter()
        .find(|it| is_inside(it.scope));
    first.map_or("nothing more".into(), |first| {
        let text = one_line(grammar.sources.excerpt(span(&first.origin)));
        if first.scope == scope {
            text
        } else {
            format!("{{ {text} … }}")
        }
    })
}
