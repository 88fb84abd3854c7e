//! Finds the questions, and the sites that give each answer.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::ops::Range;

use num_bigint::BigUint;
use zweig_chart::{Alternative, Edge, Parse, Usage};
use zweig_lexicon::Lattice;
use zweig_lfg::Description;
use zweig_render::SchemataPrinter;
use zweig_unify::{Budget, LimitHit, Scope};

use super::{Answer, Question, Site, Topic};
use crate::grammar::{Compiled, span};
use crate::quotation::{one_line, position, quote, quote_from};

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
    /// They divide the readings of an annotation among them.
    roles: Vec<Role>,
    /// Those that do not tell the roles apart.
    disjunctions: Vec<Vec<(Scope, String)>>,
}

/// A scope of an annotation that settles what the daughter is to her mother.
#[derive(Clone)]
struct Role {
    scope: Scope,
    /// The schemata about `!` itself, such as `(^ OBJ)=!`.
    function: String,
    /// The labels of this scope and of those around it.
    whole: Vec<String>,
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
    for edge in &parse.forest().edges {
        budget.check(0)?;
        collection.edge(edge);
    }
    let questions = collection.questions.into_iter().filter(|it| it.1.len() > 1);
    Ok(questions
        .map(|(key, answers)| question(key, answers, parse.lattice()))
        .collect())
}

fn question(key: Key, answers: Answers, lattice: &Lattice) -> Question {
    let words = &lattice.tokens;
    let mut tokens = lattice.tokens_of(key.start..key.end.unwrap_or(key.start));
    tokens.end = tokens.end.max(tokens.start + 1);
    let answers = answers
        .into_iter()
        .map(|((_, label), sites)| Answer { label, sites });
    Question {
        topic: key.topic,
        subject: match key.end {
            Some(_) => quote(words, tokens.clone()) + &position(words, tokens.clone()),
            None => quote_from(words, tokens.start),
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

    fn edge(&mut self, edge: &Edge) {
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
            let lattice = self.parse.lattice();
            let host = quote_from(
                &lattice.tokens,
                lattice.tokens_of(mother.start..mother.end).start,
            );
            // The parameters of complex categories are a question of their own.
            let [inner, outer] =
                [daughter, mother].map(|edge| self.category(edge).split('[').next().unwrap_or(""));
            let answer = (mother.start, format!("{inner} in {outer} {host}"));
            let parameters = Key {
                categories: answer.1.clone(),
                ..Key::open(Topic::Category, daughter.start)
            };
            self.add(parameters, (0, categories.clone()), site);
            self.add(Key::open(Topic::Attachment, daughter.start), answer, site);
            Key::open(Topic::Function, daughter.start)
        } else {
            Key {
                categories: categories.clone(),
                ..Key::new(Topic::Function, daughter.start..daughter.end)
            }
        };
        let Some(annotation) = annotation else { return };
        let details = Key {
            topic: Topic::Features,
            ..key.clone()
        };
        for role in self.labels(annotation).roles.clone() {
            if self.usage.readings(index, role.scope) == BigUint::ZERO {
                continue;
            }
            // This divides all readings only once attachment and function are settled.
            let categories = format!("{categories} {} {}", mother.start, role.function);
            let rest = Key {
                categories,
                ..details.clone()
            };
            self.add(rest, (0, role.whole.join(" ")), (index, role.scope));
            self.add(key.clone(), (0, role.function), (index, role.scope));
        }
        self.branches(details, index, annotation);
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
            let mut disjunctions = disjunctions(description);
            let roles = roles(description, scopes, &mut disjunctions, |scope| {
                label(scope, &BTreeSet::new())
            });
            let disjunctions = disjunctions.into_iter().map(|branches| {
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
                roles,
                disjunctions: disjunctions.collect(),
            }
        })
    }
}

/// Descends through the disjunctions that decide on the daughter's function, and removes them.
fn roles(
    description: &Description,
    scopes: &[BTreeSet<String>],
    disjunctions: &mut Vec<Vec<Scope>>,
    label: impl Fn(Scope) -> String,
) -> Vec<Role> {
    let parent = |scope: Scope| description.branches()[scope.0 as usize - 1].parent;
    let function = |scope: Scope| {
        let texts = scopes[scope.0 as usize].iter().map(String::as_str);
        Vec::from_iter(texts.filter(|text| text.replace("(!", "").contains('!'))).join(" ")
    };
    // A scope comes after the one around it.
    let mut holds_function = vec![false; scopes.len()];
    for scope in (1..scopes.len() as u32).rev().map(Scope) {
        holds_function[scope.0 as usize] |= !function(scope).is_empty();
        holds_function[parent(scope).0 as usize] |= holds_function[scope.0 as usize];
    }
    let (mut roles, mut open) = (Vec::new(), vec![(Scope::TOP, Vec::new())]);
    while let Some((scope, mut whole)) = open.pop() {
        let function = function(scope);
        let decisive = disjunctions.iter().position(|branches| {
            parent(branches[0]) == scope && branches.iter().any(|it| holds_function[it.0 as usize])
        });
        if let Some(at) = decisive.filter(|_| function.is_empty()) {
            whole.extend(scopes[scope.0 as usize].iter().cloned());
            open.extend(
                disjunctions
                    .remove(at)
                    .into_iter()
                    .map(|branch| (branch, whole.clone())),
            );
        } else {
            whole.push(label(scope));
            let function = if function.is_empty() {
                "no function".into()
            } else {
                function
            };
            roles.push(Role {
                scope,
                function,
                whole,
            });
        }
    }
    roles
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
