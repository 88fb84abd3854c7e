//! The least model of a conjunction: what each defining schema adds.

use std::collections::BTreeSet;

use super::Undecided;
use super::candidate::Candidate;
use super::model::{Model, Node};
use crate::grammar::{Claim, Name, Path, Root, Schema};

/// A larger model is taken to be infinite.
const MAX_NODES: usize = 300;

impl Candidate<'_> {
    /// Applies the schemata in turn, the new ones first, until none changes anything.
    pub fn satisfy(&mut self, stops_at_clash: bool) -> Result<(), Undecided> {
        let (model, count) = (&mut self.model, self.conjunction.len());
        for number in (0..count).cycle().skip(self.satisfied) {
            if self.satisfied == count || (model.has_clash && stops_at_clash) {
                break;
            }
            let before = model.changes;
            model.apply(number, &self.conjunction[number])?;
            self.satisfied = if model.changes == before {
                self.satisfied + 1
            } else {
                0
            };
            if model.size() > MAX_NODES {
                return Err(Undecided);
            }
        }
        if model.has_cyclic_set() {
            Err(Undecided)
        } else {
            Ok(())
        }
    }
}

impl Model {
    fn apply(&mut self, number: usize, schema: &Schema) -> Result<(), Undecided> {
        match schema {
            Schema::Plain(left, Claim::EqualsWithout(right, feature))
            | Schema::Restricted(left, right, feature) => self.restrict(left, right, feature)?,
            Schema::Plain(path, claim) => self.define(path, claim),
            Schema::Form(form) => {
                let value = self.share(&form.owner.then(&["PRED"]));
                self.describe(value, |node| node.form = Some(number));
            }
            Schema::Indirect { from, label, value } => {
                let label = self.share(label);
                if let Some(feature) = self.node(label).atom {
                    self.equate(&from.then(&[feature]), value);
                }
            }
            Schema::Uncertain(..) | Schema::Mark(_) | Schema::Either(_) => {}
        }
        Ok(())
    }

    fn define(&mut self, path: &Path, claim: &Claim) {
        match claim {
            Claim::Is(atom) => {
                for end in self.make(path) {
                    self.describe(end, |node| node.atom = Some(atom));
                }
            }
            Claim::Equals(other) => self.equate(path, other),
            Claim::Contains(element) => {
                let element = self.share(element);
                for set in self.make(path) {
                    self.describe(set, |node| node.members = [element].into());
                }
            }
            Claim::Subsumes(other) => {
                let (from, to) = (self.share(path), self.share(other));
                self.copy(from, to, &mut BTreeSet::new());
            }
            _ => {}
        }
    }

    fn describe(&mut self, at: usize, write: impl FnOnce(&mut Node)) {
        let mut facts = Node::default();
        write(&mut facts);
        self.absorb(at, facts);
    }

    fn equate(&mut self, left: &Path, right: &Path) {
        let (left, right) = (self.share(left), self.share(right));
        self.merge(left, right);
    }

    /// The theory does not say what a set is without one of its features.
    fn restrict(&mut self, left: &Path, right: &Path, without: Name) -> Result<(), Undecided> {
        let sides = [self.share(left), self.share(right)];
        if sides.iter().any(|&side| self.is_set(side)) {
            return Err(Undecided);
        }
        let features = sides.map(|side| self.own_features(side).into_keys());
        for name in features
            .into_iter()
            .flatten()
            .filter(|&name| name != without)
        {
            let [left, right] = sides.map(|side| Root::Node(side).path(&[name]));
            self.equate(&left, &right);
        }
        Ok(())
    }

    /// Subsumption.
    fn copy(&mut self, from: usize, to: usize, seen: &mut BTreeSet<(usize, usize)>) {
        if self.size() > MAX_NODES || !seen.insert((self.find(from), self.find(to))) {
            return;
        }
        let source = self.node(from).clone();
        self.describe(to, |node| {
            (node.atom, node.members) = (source.atom, source.members)
        });
        for (feature, value) in source.features {
            for target in self.make(&Root::Node(to).path(&[feature])) {
                self.copy(value, target, seen);
            }
        }
    }
}
