//! Constraints, completeness and coherence, judged on a finished model.

use std::collections::BTreeSet;

use super::Undecided;
use super::candidate::Candidate;
use super::walk::Walk;
use crate::grammar::{
    Claim, ELEMENT, Form, GOVERNABLE, Name, Path, Root, Schema, Times, Uncertainty,
};

impl Candidate<'_> {
    /// The number of readings, since a test along a path may be met in several ways.
    pub fn ways_to_pass_checks(&self) -> Result<usize, Undecided> {
        let has_form = |[_, value]: [usize; 2]| {
            self.is_true(&Root::Node(value).path(&["PRED"]), &Claim::Exists)
        };
        if !self.is_coherent()
            || !self.semantic_functions().into_iter().all(has_form)
            || !self.schemata().all(|schema| self.holds(schema))
        {
            return Ok(0);
        }
        let ways = self.schemata().map(|schema| match schema {
            Schema::Uncertain(path, claim) if claim.is_negative() => self.ways_to_deny(path, claim),
            Schema::Uncertain(path, claim) if claim.is_test() => self.ways_to_meet(path, claim),
            _ => Ok(1),
        });
        ways.product()
    }

    pub fn forms(&self) -> impl Iterator<Item = &Form> {
        self.schemata().filter_map(|schema| match schema {
            Schema::Form(form) => Some(form),
            _ => None,
        })
    }

    /// The two sides of each restriction, and the feature in which they may differ.
    pub fn restrictions(&self) -> impl Iterator<Item = ([usize; 2], Name)> {
        self.schemata().filter_map(|schema| match schema {
            Schema::Plain(left, Claim::EqualsWithout(right, feature))
            | Schema::Restricted(left, right, feature) => Some((
                [self.model.look(left)[0]?, self.model.root(right)],
                *feature,
            )),
            _ => None,
        })
    }

    /// Each node with a semantic function, and the value.
    pub fn semantic_functions(&self) -> Vec<[usize; 2]> {
        let mut found = Vec::new();
        for node in self.model.reachable(self.tree_nodes) {
            let features = self.model.own_features(node).into_iter();
            let semantic = features.filter(|own| self.grammar.semantic_functions.contains(&own.0));
            found.extend(semantic.map(|(_, value)| [node, value]));
        }
        found
    }

    fn is_coherent(&self) -> bool {
        let governed = self.governed();
        self.model.reachable(self.tree_nodes).iter().all(|&node| {
            let mut functions = self.model.own_features(node).into_keys();
            functions.all(|name| !GOVERNABLE.contains(&name) || governed.contains(&(node, name)))
        })
    }

    /// A function that the sides of a restriction share is governed in both, if it is in one.
    fn governed(&self) -> BTreeSet<(usize, Name)> {
        let mut open = Vec::new();
        for form in self.forms() {
            for &name in form.thematic.iter().chain(&form.non_thematic) {
                let bearers = self.model.bearers(self.model.root(&form.owner), name);
                open.extend(bearers.into_iter().map(|node| (node, name)));
            }
        }
        let mut governed = BTreeSet::new();
        while let Some((node, name)) = open.pop() {
            if governed.insert((node, name)) {
                let sharing = (self.restrictions())
                    .filter(|(sides, without)| sides.contains(&node) && *without != name);
                open.extend(sharing.flat_map(|(sides, _)| sides.map(|side| (side, name))));
            }
        }
        governed
    }

    fn holds(&self, schema: &Schema) -> bool {
        let exists = |path: Path| self.is_true(&path, &Claim::Exists);
        match schema {
            Schema::Plain(path, claim) => self.is_true(path, claim),
            Schema::Form(form) => {
                (form.thematic.iter()).all(|name| exists(form.owner.then(&[name, "PRED"])))
                    && (form.non_thematic.iter()).all(|name| exists(form.owner.then(&[name])))
            }
            Schema::Indirect { label, .. } => self.atoms(label).all(|atom| atom.is_some()),
            _ => true,
        }
    }

    fn atoms(&self, path: &Path) -> impl Iterator<Item = Option<Name>> {
        (self.model.look(path).into_iter()).map(|end| self.model.node(end?).atom)
    }

    /// Over a set, a claim must be true of each conjunct, even a negative one.
    fn is_true(&self, path: &Path, claim: &Claim) -> bool {
        match claim {
            Claim::Is(atom) | Claim::Requires(atom) | Claim::DoublyNegated(atom) => {
                self.atoms(path).all(|found| found == Some(atom))
            }
            Claim::IsNot(atom) => self.atoms(path).all(|found| found != Some(atom)),
            Claim::Exists => self.model.look(path).iter().all(Option::is_some),
            Claim::Absent => self.model.look(path).iter().all(Option::is_none),
            Claim::EqualsWithout(_, feature) => {
                self.is_true(&path.then(&[feature]), &Claim::Absent)
            }
            Claim::Differs(other) => {
                let same_atom = self
                    .atoms(path)
                    .flatten()
                    .any(|atom| self.atoms(other).any(|its| its == Some(atom)));
                !same_atom && self.normal_form(path) != self.normal_form(other)
            }
            Claim::Equals(_) | Claim::Contains(_) | Claim::Subsumes(_) | Claim::Inherits(_) => true,
        }
    }

    /// The last node on the path that exists, and the rest of the path.
    fn normal_form<'p>(&self, path: &'p Path) -> (usize, &'p [Name]) {
        let (mut node, mut rest) = (self.model.root(path), &path.1[..]);
        while let Some(&value) = rest
            .first()
            .and_then(|name| self.model.node(node).features.get(name))
        {
            (node, rest) = (self.model.find(value), &rest[1..]);
        }
        (node, rest)
    }

    fn ways_to_meet(&self, path: &Uncertainty, claim: &Claim) -> Result<usize, Undecided> {
        let walk = Walk {
            candidate: self,
            path,
            admits: &|off_path| Ok(off_path.iter().all(|schema| self.holds(schema))),
            accepts: &mut |end| self.is_true(&end, claim),
            needs_all_conjuncts: true,
        };
        let searches = path.steps.iter().any(|step| {
            step.times == Times::Repeated || step.links.iter().any(|link| link.contains(&ELEMENT))
        });
        let ways = walk.count()?;
        Ok(if searches && !path.inside_out {
            ways
        } else {
            ways.min(1)
        })
    }

    /// A negative claim must be true at the end of every way that the off-path constraints admit.
    fn ways_to_deny(&self, path: &Uncertainty, claim: &Claim) -> Result<usize, Undecided> {
        let counterexamples = Walk {
            candidate: self,
            path,
            admits: &|off_path| self.selects(off_path),
            accepts: &mut |end| !self.is_true(&end, claim),
            needs_all_conjuncts: false,
        };
        Ok(usize::from(counterexamples.count()? == 0))
    }

    /// A constraint that is true of some conjuncts only is neither true nor false of their set.
    fn selects(&self, off_path: &[Schema]) -> Result<bool, Undecided> {
        let is_false = |schema: &Schema| match *schema {
            Schema::Plain(ref path, ref claim) => self.is_true(path, &negation(claim)),
            _ => false,
        };
        match off_path.iter().all(|schema| self.holds(schema)) {
            true => Ok(true),
            false if off_path.iter().any(is_false) => Ok(false),
            false => Err(Undecided),
        }
    }
}

fn negation(claim: &Claim) -> Claim {
    match *claim {
        Claim::Is(atom) | Claim::Requires(atom) | Claim::DoublyNegated(atom) => Claim::IsNot(atom),
        Claim::IsNot(atom) => Claim::Requires(atom),
        Claim::Exists => Claim::Absent,
        Claim::Absent => Claim::Exists,
        _ => panic!("{claim:?} is no off-path test"),
    }
}
