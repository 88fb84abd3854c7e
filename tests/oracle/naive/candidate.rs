//! One tree's schemata, with some of its disjunctions and uncertainties resolved.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::model::Model;
use super::resolution::Resolution;
use super::trees::Tree;
use crate::grammar::{Claim, Grammar, Path, Root, Schema, Term};

#[derive(Clone)]
pub struct Candidate<'g> {
    pub grammar: &'g Grammar,
    /// The first nodes of the model belong to the tree's nodes, in preorder.
    pub tree_nodes: usize,
    pub model: Model,
    /// The conjunction so far. Its paths start from nodes of the model.
    pub conjunction: Vec<Rc<Schema>>,
    /// So many of its schemata in a row are known to add nothing to the model.
    pub satisfied: usize,
    pub disjunctions: Vec<Rc<Vec<Vec<Schema>>>>,
    pub resolution: Resolution,
}

impl<'g> Candidate<'g> {
    pub fn new(grammar: &'g Grammar, tree: &Tree) -> Self {
        let tree_nodes = tree.preorder().len();
        let mut candidate = Self {
            grammar,
            tree_nodes,
            model: Model::new(tree_nodes),
            conjunction: Vec::new(),
            satisfied: 0,
            disjunctions: Vec::new(),
            resolution: Resolution::default(),
        };
        candidate.annotate(tree, 0, &mut 0);
        candidate
    }

    pub fn schemata(&self) -> impl Iterator<Item = &Schema> {
        self.conjunction.iter().map(Rc::as_ref)
    }

    /// One candidate for each branch of an open disjunction, if there is one.
    pub fn branches(&mut self) -> Option<Vec<Self>> {
        let disjunction = self.disjunctions.pop()?;
        let choose = |branch: &Vec<Schema>| {
            let mut chosen = self.clone();
            branch.iter().for_each(|schema| chosen.add(schema.clone()));
            chosen
        };
        Some(disjunction.iter().map(choose).collect())
    }

    pub fn add(&mut self, schema: Schema) {
        match &schema {
            Schema::Either(branches) => return self.disjunctions.push(branches.clone().into()),
            Schema::Uncertain(path, claim) if !claim.is_test() => {
                self.resolution.start(path, claim)
            }
            Schema::Plain(path, Claim::Inherits(name)) => {
                let mut types = self.grammar.types.iter();
                let (_, term) = types.find(|each| each.0 == *name).expect("it is defined");
                self.add_in_own_scope(described(path, term), |root| root);
            }
            _ => {}
        }
        self.conjunction.push(schema.into());
    }

    fn annotate(&mut self, tree: &Tree, up: usize, next: &mut usize) {
        let down = std::mem::replace(next, *next + 1);
        self.add_in_own_scope(tree.annotation.to_vec(), |root| match root {
            Root::Up => Root::Node(up),
            Root::Down => Root::Node(down),
            other => other,
        });
        for child in tree.children.iter() {
            self.annotate(child, down, next);
        }
    }

    /// Each local name gets a fresh node.
    fn add_in_own_scope(&mut self, schemata: Vec<Schema>, bind: impl Fn(Root) -> Root) {
        let mut locals = BTreeMap::new();
        for mut schema in schemata {
            for Path(root, _) in schema.paths_mut() {
                *root = match *root {
                    Root::Local(name) => {
                        Root::Node(*locals.entry(name).or_insert_with(|| self.model.fresh()))
                    }
                    other => bind(other),
                };
            }
            self.add(schema);
        }
    }
}

/// The schemata that say of `path` what the term says.
fn described(path: &Path, term: &Term) -> Vec<Schema> {
    let claim = |claim| vec![Schema::Plain(path.clone(), claim)];
    let here = |term| described(path, term);
    match term {
        Term::Atom(atom) => claim(Claim::Is(atom)),
        Term::Variable(name) => claim(Claim::Equals(Root::Local(name).path(&[]))),
        Term::Type(name) => claim(Claim::Inherits(name)),
        Term::Features(features) => (features.iter())
            .flat_map(|(name, value)| described(&path.then(&[name]), value))
            .collect(),
        Term::All(terms) => terms.iter().flat_map(here).collect(),
        Term::Either(terms) => vec![Schema::Either(terms.iter().map(here).collect())],
    }
}
