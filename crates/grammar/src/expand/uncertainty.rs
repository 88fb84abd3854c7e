//! The uncertainties that need no search: those with few paths, and those that end in `$`.

use std::sync::Arc;

use super::Expander;
use crate::automaton::{Automaton, Label};
use crate::fault::{Fault, Place};
use crate::regular::{Class, Machine};
use crate::schema::{Designator, Fact, Predicate, Root, Schema, Step, Uncertainty, Value};

/// An uncertainty becomes a disjunction if its paths and their prefixes are no more.
const MAX_SPELLED_OUT: usize = 64;

impl Expander<'_, '_> {
    pub(super) fn fact(
        &mut self,
        subject: Designator,
        predicate: Predicate,
        place: &Place,
    ) -> Result<Schema, Fault> {
        self.simplify(Fact {
            subject,
            predicate,
            place: place.clone(),
        })
    }

    fn simplify(&mut self, fact: Fact) -> Result<Schema, Fault> {
        let size = fact.designators().map(|one| one.steps.len()).sum();
        self.allowance.spend(size)?;
        if fact.designators().all(|one| one.uncertainty().is_none()) {
            return Ok(Schema::Fact(Box::new(fact)));
        }
        self.nested(|this| {
            if let Some(schema) = this.split_final_element(&fact)? {
                return Ok(schema);
            }
            let sides = [Some(&fact.subject), fact.object()].into_iter().flatten();
            for (side, designator) in sides.enumerate() {
                if let Some(paths) = finite_paths(designator) {
                    return this.spell_out(&fact, side, paths);
                }
            }
            Ok(Schema::Fact(Box::new(fact)))
        })
    }

    /// `(^ ADJUNCT $) = !` makes `!` an element, where a `$` elsewhere picks one.
    fn split_final_element(&mut self, fact: &Fact) -> Result<Option<Schema>, Fault> {
        let Predicate::Is(value) = &fact.predicate else {
            return Ok(None);
        };
        let (set, element) = match value {
            Value::Node(object) if final_element(object).is_some() => {
                (object, Value::Node(fact.subject.clone()))
            }
            _ => (&fact.subject, value.clone()),
        };
        let picks = matches!(&element, Value::Node(Designator { root: Root::Local(_), steps })
            if steps.is_empty());
        let Some((machine, last)) = final_element(set).filter(|_| !self.testing && !picks) else {
            return Ok(None);
        };
        let (stems, others) = machine.automaton.split_last(last, self.allowance)?;
        let member = Predicate::HasElement(element.clone());
        let mut branches = vec![self.fact(ending(set, machine, stems), member, &fact.place)?];
        if !others.is_empty() {
            let others = ending(set, machine, others);
            branches.push(self.fact(others, Predicate::Is(element), &fact.place)?);
        }
        Ok(Some(Schema::any(branches, &fact.place)))
    }

    fn spell_out(&mut self, fact: &Fact, side: usize, paths: Vec<Path>) -> Result<Schema, Fault> {
        let mut branches = Vec::new();
        for (designator, mut schemata) in paths {
            let size = schemata.iter().map(Schema::size).sum();
            self.allowance.spend(size)?;
            let mut fact = fact.clone();
            if let Some(side) = fact.sides_mut().nth(side) {
                *side = designator;
            }
            schemata.insert(0, self.simplify(fact)?);
            branches.push(Schema::all(schemata));
        }
        Ok(Schema::any(branches, &fact.place))
    }
}

/// One resolution of an uncertainty, with its off-path constraints.
type Path = (Designator, Vec<Schema>);

/// The resolutions of the designator's first uncertainty, if they are few and only name features.
fn finite_paths(designator: &Designator) -> Option<Vec<Path>> {
    let (index, uncertainty) = designator.uncertainty().filter(|one| !one.1.inside_out)?;
    let machine = &uncertainty.machine;
    let resolution = |string: Vec<Label>| {
        let mut inner = Designator::from(designator.root).then(designator.steps[..index].to_vec());
        let mut schemata = Vec::new();
        for letter in string.into_iter().map(|label| machine.letter(label)) {
            let Class::Named(feature) = letter.class else {
                return None;
            };
            let outer = inner.clone();
            inner.steps.push(Step::Feature(feature));
            schemata.extend(letter.annotation.schemata.iter().filter_map(|schema| {
                Schema::clone(schema).edit(&mut |fact| {
                    let between = |one: &mut Designator| anchor_between(one, &outer, &inner);
                    fact.sides_mut().for_each(between);
                    fact.arguments_mut().iter_mut().flatten().for_each(between);
                    true
                })
            }));
        }
        Some((inner.then(designator.steps[index + 1..].to_vec()), schemata))
    };
    let strings = machine.automaton.strings(MAX_SPELLED_OUT)?;
    strings.into_iter().map(resolution).collect()
}

/// Puts the two designators in for `<-` and `->`.
fn anchor_between(designator: &mut Designator, outer: &Designator, inner: &Designator) {
    for step in &mut designator.steps {
        if let Step::Indirect(label) = step {
            anchor_between(label, outer, inner);
        }
    }
    let base = match designator.root {
        Root::Outer => outer,
        Root::Inner => inner,
        _ => return,
    };
    *designator = base.clone().then(std::mem::take(&mut designator.steps));
}

/// The label of a plain `$` that the designator can end in.
fn final_element(designator: &Designator) -> Option<(&Machine, Label)> {
    let Some(Step::Uncertain(uncertainty)) = designator.steps.last() else {
        return None;
    };
    let machine = &uncertainty.machine;
    let states = machine.automaton.states();
    let mut arcs = states.iter().flat_map(|state| &state.arcs);
    let &(label, _) = arcs.find(|&&(label, target)| {
        let letter = machine.letter(label);
        let is_plain = letter.annotation.schemata.is_empty();
        letter.class == Class::Element && is_plain && states[target].accepting
    })?;
    (!uncertainty.inside_out).then_some((machine, label))
}

/// The designator with `automaton` in place of its last step.
fn ending(designator: &Designator, machine: &Machine, automaton: Automaton) -> Designator {
    let mut designator = designator.clone();
    designator.steps.pop();
    designator.then([Step::Uncertain(Arc::new(Uncertainty {
        inside_out: false,
        machine: Machine {
            automaton,
            ..machine.clone()
        },
    }))])
}
