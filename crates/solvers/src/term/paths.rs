//! The logic of `dnf`, `kasper` and `enf`: atoms, features, paths and plain disjunction.

use std::ops::Index;

use rustc_hash::FxHashMap;
use zweig_syntax::Span;
use zweig_unify::{LimitHit, Symbol};

use super::{Expansion, Node, Path, TermId};
use crate::error::{Construct, SolveError};
use crate::meter::Meter;
use crate::problem::Problem;

pub(crate) enum PathNode {
    Nil,
    Atom(Symbol),
    Feature(Symbol, TermId),
    /// Both paths start at this node.
    Equation(Path, Path),
    /// The path starts at the root.
    Pointer(Path),
    And(Vec<TermId>),
    Or(Vec<TermId>),
}

pub(crate) struct PathTerm {
    nodes: Vec<PathNode>,
    pub root: TermId,
}

impl Index<TermId> for PathTerm {
    type Output = PathNode;

    fn index(&self, id: TermId) -> &PathNode {
        &self.nodes[id.0]
    }
}

impl PathTerm {
    pub fn of(problem: &Problem, meter: &Meter) -> Result<Self, SolveError> {
        let term = Expansion::of(problem, meter)?;
        let mut variables = Variables::default();
        variables.find(&term, term.root, (None, &mut Path::new()), meter)?;
        let mut is_placed = vec![false; term.disjunctions.len()];
        let mut nodes = Vec::with_capacity(term.nodes.len());
        let mut spans = Vec::with_capacity(term.nodes.len());
        for (node, span) in term.nodes {
            spans.push(span);
            nodes.push(match node {
                Node::Nil | Node::Variable(_) => PathNode::Nil,
                Node::Sort(name) if problem.sorts.is_atom(name) => PathNode::Atom(name),
                Node::Sort(_) => return Err(Construct::Sort.at(span)),
                Node::NotSort(_) | Node::NotVariable(_) => return Err(Construct::Negation.at(span)),
                Node::Feature(label, value) => PathNode::Feature(label, value),
                Node::Equation(left, right) => PathNode::Equation(left, right),
                Node::Pointer(target) => PathNode::Pointer(target),
                Node::And(conjuncts) => PathNode::And(conjuncts),
                Node::Or(number, branches) => {
                    if std::mem::replace(&mut is_placed[number], true) {
                        return Err(Construct::NamedDisjunction.at(span));
                    }
                    PathNode::Or(branches)
                }
            });
        }
        variables.replace_by_pointers(&mut nodes, &spans, meter)?;
        let root = term.root;
        Ok(Self { nodes, root })
    }
}

/// An index into [`Variables::branches`], or the top level.
type Scope = Option<usize>;

struct Occurrence {
    variable: usize,
    node: TermId,
    scope: Scope,
    path: Path,
}

/// These logics have no variables. An occurrence becomes a pointer to another that is there
/// whenever it is: one in the same branch, or further out.
#[derive(Default)]
struct Variables {
    /// For each branch, the scope around it and its disjunction. Outer ones come first.
    branches: Vec<(Scope, TermId)>,
    occurrences: Vec<Occurrence>,
}

impl Variables {
    fn find(
        &mut self,
        term: &Expansion,
        node: TermId,
        (scope, path): (Scope, &mut Path),
        meter: &Meter,
    ) -> Result<(), LimitHit> {
        match &term[node] {
            &Node::Variable(variable) => {
                meter.allocate(size_of_val(&path[..]));
                self.occurrences.push(Occurrence {
                    variable,
                    node,
                    scope,
                    path: path.clone(),
                });
            }
            Node::Feature(label, value) => {
                path.push(*label);
                meter.descend(|| self.find(term, *value, (scope, path), meter))?;
                path.pop();
            }
            Node::And(conjuncts) => {
                for &conjunct in conjuncts {
                    meter.descend(|| self.find(term, conjunct, (scope, path), meter))?;
                }
            }
            Node::Or(_, branches) => {
                for &branch in branches {
                    let inner = Some(self.branches.len());
                    self.branches.push((scope, node));
                    meter.descend(|| self.find(term, branch, (inner, path), meter))?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn replace_by_pointers(
        mut self,
        nodes: &mut [PathNode],
        spans: &[Span],
        meter: &Meter,
    ) -> Result<(), SolveError> {
        self.occurrences.sort_by_key(|occurrence| occurrence.scope);
        let mut anchors: FxHashMap<(usize, Scope), &Path> = FxHashMap::default();
        // Anchors of one variable must exclude each other, so they lie in one disjunction per scope.
        let mut holders = FxHashMap::default();
        for Occurrence {
            variable,
            node,
            scope,
            path,
        } in &self.occurrences
        {
            let outwards = std::iter::successors(Some(*scope), |&s| Some(self.branches[s?].0));
            meter.tick(outwards.clone().count())?;
            if let Some(anchor) = outwards.clone().find_map(|s| anchors.get(&(*variable, s))) {
                meter.allocate(size_of_val(&anchor[..]));
                nodes[node.0] = PathNode::Pointer(anchor.to_vec());
                continue;
            }
            anchors.insert((*variable, *scope), path);
            for (outer, disjunction) in outwards.flatten().map(|branch| self.branches[branch]) {
                match holders.insert((*variable, outer), disjunction) {
                    None => meter.allocate(size_of::<[usize; 8]>()),
                    Some(known) if known == disjunction => break,
                    Some(_) => return Err(Construct::FloatingVariable.at(spans[node.0])),
                }
            }
        }
        Ok(())
    }
}
