//! The definition of a reading, run as a program: try every choice of branches, and unify.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use zweig_unify::{Sorts, Structure, Symbol, Value, ValueId};

use crate::generator::{File, SORTS, Term};

pub static HIERARCHY: LazyLock<Sorts> = LazyLock::new(|| {
    let symbols = |names: &[&str]| names.iter().map(|name| Symbol::new(name)).collect();
    Sorts::new(&SORTS.map(|(sort, below)| (Symbol::new(sort), symbols(below)))).unwrap()
});

/// All readings, or `None` if that takes more than `limit` choices.
pub fn readings(file: &File, limit: usize) -> Option<Vec<Structure>> {
    let mut start = Attempt::default();
    let root = start.node();
    start.instantiate(&file.goal, root);
    let (mut open, mut found) = (vec![start], Vec::new());
    for _ in 0..limit {
        let Some(mut attempt) = open.pop() else {
            return Some(found);
        };
        if attempt.require_all(file).is_some() {
            match attempt.disjunctions.pop() {
                Some(disjunction) => open.extend(attempt.choose(disjunction)),
                None => found.extend(attempt.finish()),
            }
        }
    }
    None
}

/// A term, the node it describes, and the instance of the definition that it stands in.
type Task<'a> = (&'a Term, usize, usize);
/// The same for a disjunction, with its name and branches.
type Disjunction<'a> = (Option<&'a str>, &'a [Term], usize, usize);

#[derive(Clone, Default)]
struct Node {
    merged_into: Option<usize>,
    sort: Option<Symbol>,
    features: BTreeMap<Symbol, usize>,
}

#[derive(Clone, Default)]
struct Attempt<'a> {
    agenda: Vec<Task<'a>>,
    disjunctions: Vec<Disjunction<'a>>,
    nodes: Vec<Node>,
    /// The root of each instance.
    roots: Vec<usize>,
    variables: BTreeMap<(usize, &'a str), usize>,
    choices: BTreeMap<(usize, &'a str), usize>,
    excluded: Vec<(usize, Symbol)>,
    distinct: Vec<(usize, usize)>,
}

impl<'a> Attempt<'a> {
    fn node(&mut self) -> usize {
        self.nodes.push(Node::default());
        self.nodes.len() - 1
    }

    fn instantiate(&mut self, body: &'a Term, root: usize) {
        self.agenda.push((body, root, self.roots.len()));
        self.roots.push(root);
    }

    /// Requires all but the disjunctions. `None` is a clash.
    fn require_all(&mut self, file: &'a File) -> Option<()> {
        while let Some(task) = self.agenda.pop() {
            self.require(file, task)?;
        }
        Some(())
    }

    fn choose(&self, (name, branches, at, instance): Disjunction<'a>) -> Vec<Self> {
        let take = |(index, branch)| {
            let mut next = self.clone();
            next.agenda.push((branch, at, instance));
            let chosen = name.map(|name| *next.choices.entry((instance, name)).or_insert(index));
            chosen.is_none_or(|chosen| chosen == index).then_some(next)
        };
        branches.iter().enumerate().filter_map(take).collect()
    }

    fn require(&mut self, file: &'a File, (term, at, instance): Task<'a>) -> Option<()> {
        let fresh = self.node();
        let mut variable = |name| *self.variables.entry((instance, name)).or_insert(fresh);
        match term {
            Term::Nil => {}
            Term::Or(name, branches) => self.disjunctions.push((*name, branches, at, instance)),
            Term::Sort(name) => {
                self.nodes[fresh].sort = Some(Symbol::new(name));
                self.merge(at, fresh)?;
            }
            Term::NotSort(name) => self.excluded.push((at, Symbol::new(name))),
            Term::Variable(name) => {
                let node = variable(name);
                self.merge(at, node)?;
            }
            Term::NotVariable(name) => self.distinct.push((at, variable(name))),
            Term::Feature(name, value) => {
                self.connect(at, &[name], fresh)?;
                self.agenda.push((value, fresh, instance));
            }
            Term::Equation(left, right) => {
                self.connect(at, left, fresh)?;
                self.connect(at, right, fresh)?;
            }
            Term::Pointer(path) => self.connect(self.roots[instance], path, at)?,
            Term::Inherit(number) => self.instantiate(&file.types[*number], at),
            Term::And(terms) => self.agenda.extend(terms.iter().map(|t| (t, at, instance))),
        }
        Some(())
    }

    /// Makes `path` lead from one node to the other.
    fn connect(&mut self, from: usize, path: &[&str], mut to: usize) -> Option<()> {
        for name in path.iter().rev() {
            let parent = self.node();
            self.nodes[parent].features.insert(Symbol::new(name), to);
            to = parent;
        }
        self.merge(from, to)
    }

    fn find(&self, node: usize) -> usize {
        self.nodes[node]
            .merged_into
            .map_or(node, |next| self.find(next))
    }

    fn atom(&self, node: usize) -> Option<Symbol> {
        let sort = self.nodes[self.find(node)].sort;
        sort.filter(|&sort| HIERARCHY.is_atom(sort))
    }

    fn merge(&mut self, left: usize, right: usize) -> Option<()> {
        let (left, right) = (self.find(left), self.find(right));
        let (kept, other) = (left.min(right), left.max(right));
        if kept == other {
            return Some(());
        }
        let Node { sort, features, .. } = std::mem::take(&mut self.nodes[other]);
        self.nodes[other].merged_into = Some(kept);
        if let Some(sort) = sort {
            let known = self.nodes[kept].sort.unwrap_or(sort);
            self.nodes[kept].sort = Some(HIERARCHY.meet(known, sort)?);
        }
        for (name, value) in features {
            let kept = self.find(kept);
            let known = *self.nodes[kept].features.entry(name).or_insert(value);
            self.merge(known, value)?;
        }
        let has_features = !self.nodes[self.find(kept)].features.is_empty();
        (!has_features || self.atom(kept).is_none()).then_some(())
    }

    /// The structure, if it respects the negations.
    fn finish(self) -> Option<Structure> {
        let id = |node| ValueId(self.find(node) as u32);
        let value = |node: &Node| Value {
            atom: node.sort,
            features: node.features.iter().map(|(&f, &to)| (f, id(to))).collect(),
            ..Value::default()
        };
        let mut values: Vec<Value> = self.nodes.iter().map(value).collect();
        for &(node, negated) in &self.excluded {
            let value = &mut values[self.find(node)];
            if value
                .atom
                .is_some_and(|sort| HIERARCHY.subsumes(negated, sort))
            {
                return None;
            }
            value.excluded.push(negated);
        }
        for &(left, right) in &self.distinct {
            let is_one_atom = self.atom(left).is_some() && self.atom(left) == self.atom(right);
            if id(left) == id(right) || is_one_atom {
                return None;
            }
            values[self.find(left)].distinct.push(id(right));
        }
        Some(Structure { values })
    }
}
