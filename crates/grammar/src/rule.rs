//! One rule: from its right-hand side to an automaton whose labels are annotated daughters.

use std::borrow::Cow;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use zweig_lfg::Description;
use zweig_syntax::lfg::{Body, Definition, Expr, ExprKind};
use zweig_syntax::{Diagnostic, Name, Span};
use zweig_unify::Symbol;

use crate::annotation::{Annotation, Conjunct};
use crate::automaton::{Automaton, Label};
use crate::compiler::Environment;
use crate::complex::{self, Slot};
use crate::expand::{Expander, Frame, Memo, Piece};
use crate::fault::{Fault, Place};
use crate::limits::Allowance;
use crate::lower::place_of;
use crate::regular::{Class, Letter, Machine, Regular};
use crate::schema::{Designator, Predicate, Root, Schema, Step, Value};
use crate::tree_queries::{RELATIVES, TreeQueries, category_feature};
use crate::twins::twin_daughters;

pub(crate) const METARULE: &str = "METARULEMACRO";

/// A daughter with its schemata.
#[derive(Clone)]
pub(crate) struct Daughter {
    pub(crate) class: Class,
    pub(crate) annotation: Arc<Description>,
    pub(crate) place: Place,
}

pub(crate) struct Rule {
    pub(crate) automaton: Automaton,
    pub(crate) daughters: FxHashMap<Label, Daughter>,
    /// The categories that [`Class::Other`] leaves out.
    pub(crate) mentioned: Vec<Symbol>,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) twins: Vec<[Span; 2]>,
}

/// Compiles the rules of one grammar.
pub(crate) struct RuleCompiler<'a> {
    pub(crate) environment: &'a Environment,
    queries: TreeQueries,
    annotations: Memo,
    /// By the schemata and where they stand. Rules share them, and so the parser's memo tables.
    descriptions: FxHashMap<(Annotation, Vec<Span>), Arc<Description>>,
    /// The steps of all rules so far.
    pub(crate) spent: usize,
}

impl<'a> RuleCompiler<'a> {
    pub(crate) fn new(environment: &'a Environment, queries: TreeQueries) -> Self {
        Self {
            environment,
            queries,
            annotations: Memo::default(),
            descriptions: FxHashMap::default(),
            spent: 0,
        }
    }

    /// `is_root` says that the category may be no other rule's daughter.
    pub(crate) fn compile(
        &mut self,
        category: Symbol,
        definition: &Definition,
        body: &Expr,
        is_root: bool,
    ) -> Result<Rule, Diagnostic> {
        let limits = self.environment.limits;
        limits.run(definition.name.span, |allowance| {
            let rule =
                self.expand(category, definition, body, allowance)
                    .and_then(|mut regular| {
                        self.mention_queried(&mut regular, definition);
                        let own_label =
                            (is_root && self.queries.asks_for(category)).then_some(category);
                        let complete = |letter: &mut Letter| self.complete(letter, own_label);
                        let mut machine =
                            Machine::new(&regular, allowance)?.map_letters(complete, allowance)?;
                        if self.queries.asks_for_relatives {
                            machine = machine.map_by_position(record_relatives, allowance)?;
                        }
                        self.describe(machine, allowance)
                    });
            self.spent += limits.expansion - allowance.left();
            rule
        })
    }

    /// The union over all values of the parameters that only the right side names.
    fn expand(
        &mut self,
        category: Symbol,
        definition: &Definition,
        body: &Expr,
        allowance: &mut Allowance,
    ) -> Result<Regular, Fault> {
        let definitions = &self.environment.definitions;
        let span = definition.name.span;
        let word = |text: &str| Expr::new(ExprKind::Word(text.to_owned()), span);
        let (base, values) = complex::split(category.as_str());
        let values: Vec<_> = values.iter().map(|value| word(value.as_str())).collect();
        let slots = definition.arguments.iter().map(Slot::new).zip(&values);
        let frame = Frame::outermost(Vec::from_iter(slots.filter_map(|pair| match pair {
            (Slot::Parameter(name, _), value) => Some((name, Piece::alone(value))),
            (Slot::Value(_), _) => None,
        })));
        let has_metarule = definitions.plain_macro(METARULE).is_some()
            || definitions.templates.contains_key(METARULE);
        let body = if has_metarule {
            let text = METARULE.to_owned();
            let arguments = vec![word(category.as_str()), word(base), body.clone()];
            Cow::Owned(Expr::new(
                ExprKind::Call(Name { text, span }, arguments),
                span,
            ))
        } else {
            Cow::Borrowed(body)
        };
        let piece = Piece {
            expression: &body,
            frame,
        };

        let (mut open, mut instances) = (vec![Vec::new()], Vec::new());
        while let Some(chosen) = open.pop() {
            allowance.spend(chosen.len())?;
            let mut expander =
                Expander::new(definitions, allowance).for_rule(&chosen, &mut self.annotations);
            let instance = expander.right_hand_side(&piece);
            match expander.unchosen() {
                None => instances.push(instance?),
                Some((name, range)) => open.extend(
                    (range.iter().rev()).map(|&value| [&chosen[..], &[(name, value)]].concat()),
                ),
            }
        }
        Ok(<[Regular; 1]>::try_from(instances).map_or_else(Regular::Union, |[only]| only))
    }

    /// Makes `?` tell apart the categories that `@(CAT ...)` asks about.
    fn mention_queried(&self, regular: &mut Regular, definition: &Definition) {
        if !regular.has_wildcard() {
            return;
        }
        let known = self.environment.definitions.categories.iter();
        let mut names: Vec<_> = known.map(|name| Symbol::new(name)).collect();
        names.retain(|&name| self.queries.asks_for(name));
        names.sort_unstable();
        let letter = |name| {
            Regular::Letter(Letter {
                class: Class::Named(name),
                annotation: Default::default(),
                place: Place::at(definition.name.span),
            })
        };
        let all = Regular::Union(names.into_iter().map(letter).collect());
        let never = Regular::Repeat(Box::new(all), 0, Some(0));
        let written = std::mem::replace(regular, Regular::Union(Vec::new()));
        *regular = Regular::Sequence(vec![written, never]);
    }

    /// Adds the implicit `^=!`, and the records of categories.
    fn complete(&self, letter: &mut Letter, own_label: Option<Symbol>) {
        let (annotation, place) = (&mut letter.annotation, &letter.place);
        let written = annotation
            .schemata
            .iter()
            .position(|one| is_head_equation(one));
        let head = match written {
            Some(index) => Some(annotation.schemata.remove(index)),
            None if annotation.mentions_down || letter.class == Class::Epsilon => None,
            None => Some(head_equation(place).into()),
        };
        annotation.schemata.splice(..0, head);
        annotation.mentions_down = true;
        let daughter_label = match letter.class {
            Class::Named(category) if self.queries.asks_for(category) => Some(category),
            _ => None,
        };
        for (root, category) in [(Root::Down, daughter_label), (Root::Up, own_label)] {
            let recorded = |category| record(root, category_feature(category), place);
            annotation.schemata.extend(category.map(recorded));
        }
    }

    fn describe(&mut self, machine: Machine, allowance: &mut Allowance) -> Result<Rule, Fault> {
        let spanning = spanning_names(&machine, allowance)?;
        let (mut daughters, mut warnings) = (FxHashMap::default(), Vec::new());
        for label in machine.automaton.alphabet() {
            let Letter {
                class,
                mut annotation,
                place,
            } = machine.letter(label).clone();
            annotation.written.clear();
            // `^=!` alone is the same wherever it stands.
            let is_head = matches!(&annotation.schemata[..], [only] if is_head_equation(only));
            let placed = annotation.schemata.iter().filter(|_| !is_head);
            let places = placed.map(|schema| place_of(schema).outermost()).collect();
            let annotation = match self.descriptions.entry((annotation, places)) {
                Entry::Occupied(known) if spanning.is_empty() || is_head => Arc::clone(known.get()),
                entry => {
                    let schema = entry.key().0.schema();
                    self.environment.features.check(&schema, &mut warnings);
                    let description =
                        (self.environment).describe(&[schema], &spanning, &place, allowance)?;
                    if spanning.is_empty() || is_head {
                        entry.insert_entry(Arc::clone(&description));
                    }
                    description
                }
            };
            let daughter = Daughter {
                class,
                annotation,
                place,
            };
            daughters.insert(label, daughter);
        }
        Ok(Rule {
            twins: twin_daughters(&machine),
            automaton: machine.automaton,
            mentioned: machine.mentioned,
            daughters,
            warnings,
        })
    }
}

/// The right side of a rule that has no syntax error.
pub(crate) fn right_hand_side(definition: &Definition) -> Option<&Expr> {
    match &definition.body {
        Ok(Body::Rule(body)) => Some(body),
        _ => None,
    }
}

fn record_relatives(letter: &mut Letter, [left, right]: [bool; 2]) {
    for (name, exists) in RELATIVES.into_iter().zip([left, right, true]) {
        let recorded = || record(Root::Daughter, Symbol::hidden(name), &letter.place);
        letter.annotation.schemata.extend(exists.then(recorded));
    }
}

fn record(root: Root, feature: Symbol, place: &Place) -> Conjunct {
    let subject = Designator::from(root).then([Step::Feature(feature)]);
    Schema::fact(subject, Predicate::Is(Value::Atom(Symbol::new("+"))), place).into()
}

fn head_equation(place: &Place) -> Schema {
    let down = Value::Node(Root::Down.into());
    Schema::fact(Root::Up.into(), Predicate::Is(down), place)
}

fn is_head_equation(schema: &Schema) -> bool {
    let Schema::Fact(fact) = schema else {
        return false;
    };
    let Predicate::Is(Value::Node(object)) = &fact.predicate else {
        return false;
    };
    let roots = (fact.subject.root, object.root);
    matches!(roots, (Root::Up, Root::Down) | (Root::Down, Root::Up))
        && fact.designators().all(|side| side.steps.is_empty())
}

/// The names of the disjunctions that two daughters of one node can have.
fn spanning_names(machine: &Machine, allowance: &mut Allowance) -> Result<Vec<Symbol>, Fault> {
    let mut holders: FxHashMap<Symbol, Vec<Label>> = FxHashMap::default();
    for label in machine.automaton.alphabet() {
        for schema in &machine.letter(label).annotation.schemata {
            allowance.spend(schema.size())?;
            schema.visit(&mut |inner| {
                if let Schema::Any(Some(name), ..) = inner {
                    holders.entry(*name).or_default().push(label);
                }
            });
        }
    }
    let automaton = &machine.automaton;
    allowance.spend(holders.len() * automaton.states().len())?;
    holders.retain(|_, labels| automaton.has_twice(|label| labels.binary_search(&label).is_ok()));
    Ok(holders.into_keys().collect())
}
