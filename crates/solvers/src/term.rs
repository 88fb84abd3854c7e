//! The term as the four earlier methods see it. They have no inheritance, so each `@type` is a copy.

mod paths;

use std::ops::Index;

use rustc_hash::FxHashMap;
use zweig_syntax::term::{Member, Term, TermKind};
use zweig_syntax::{Name, Span};
use zweig_unify::Symbol;

pub(crate) use self::paths::{PathNode, PathTerm};
use crate::error::{Construct, SolveError};
use crate::meter::Meter;
use crate::problem::Problem;

pub(crate) type Path = Vec<Symbol>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TermId(usize);

pub(crate) enum Node {
    Nil,
    /// An atom or a sort.
    Sort(Symbol),
    NotSort(Symbol),
    Variable(usize),
    NotVariable(usize),
    Feature(Symbol, TermId),
    /// Both paths start at this node.
    Equation(Path, Path),
    /// The path starts at the root of the whole term.
    Pointer(Path),
    And(Vec<TermId>),
    /// Disjunctions of one name have one number.
    Or(usize, Vec<TermId>),
}

/// A tree: each node has one parent.
pub(crate) struct Expansion {
    nodes: Vec<(Node, Span)>,
    pub root: TermId,
    /// The name of each variable. Instances of a type repeat the names.
    pub variables: Vec<Symbol>,
    /// The name of each disjunction that has one.
    pub disjunctions: Vec<Option<Symbol>>,
}

impl Index<TermId> for Expansion {
    type Output = Node;

    fn index(&self, id: TermId) -> &Node {
        &self.nodes[id.0].0
    }
}

impl Expansion {
    pub fn of(problem: &Problem, meter: &Meter) -> Result<Self, SolveError> {
        let mut expander = Expander {
            problem,
            meter,
            path: Path::new(),
            output: Self {
                nodes: Vec::new(),
                root: TermId(0),
                variables: Vec::new(),
                disjunctions: Vec::new(),
            },
        };
        expander.output.root = expander.instantiate(&problem.goal)?;
        Ok(expander.output)
    }
}

/// What is fresh in each instance of a definition.
#[derive(Default)]
struct Instance<'p> {
    /// The length of the path to its root.
    depth: usize,
    variables: FxHashMap<&'p str, usize>,
    disjunctions: FxHashMap<&'p str, usize>,
}

struct Expander<'p, 'm> {
    problem: &'p Problem,
    meter: &'p Meter<'m>,
    path: Path,
    output: Expansion,
}

impl<'p> Expander<'p, '_> {
    fn instantiate(&mut self, body: &'p Term) -> Result<TermId, SolveError> {
        let mut instance = Instance {
            depth: self.path.len(),
            ..Instance::default()
        };
        self.expand(body, &mut instance)
    }

    fn add(&mut self, node: Node, span: Span) -> TermId {
        self.meter.allocate(3 * size_of::<(Node, Span)>());
        self.output.nodes.push((node, span));
        TermId(self.output.nodes.len() - 1)
    }

    fn expand(&mut self, term: &'p Term, within: &mut Instance<'p>) -> Result<TermId, SolveError> {
        self.meter.descend(|| {
            let node = match &term.kind {
                TermKind::Inherit(name) => return self.instantiate(&self.problem.bodies[name]),
                TermKind::Atom(name) => Node::Sort(Symbol::new(name)),
                TermKind::Variable(name) => Node::Variable(self.variable(name, within)),
                TermKind::Not(negated) => match &negated.kind {
                    TermKind::Atom(name) => Node::NotSort(Symbol::new(name)),
                    TermKind::Variable(name) => Node::NotVariable(self.variable(name, within)),
                    _ => return Err(Construct::ComplexNegation.at(term.span)),
                },
                TermKind::Path(labels) => {
                    Node::Pointer(self.path_of(&self.path[..within.depth], labels))
                }
                TermKind::Matrix(members) => match &members[..] {
                    [] => Node::Nil,
                    [only] => return self.member(only, within),
                    _ => {
                        let members = members.iter().map(|member| self.member(member, within));
                        Node::And(members.collect::<Result<_, _>>()?)
                    }
                },
                TermKind::And(terms) => Node::And(self.expand_all(terms, within)?),
                TermKind::Or(name, terms) => {
                    let number = self.disjunction(name.as_ref(), within);
                    Node::Or(number, self.expand_all(terms, within)?)
                }
            };
            Ok(self.add(node, term.span))
        })
    }

    fn expand_all(
        &mut self,
        terms: &'p [Term],
        within: &mut Instance<'p>,
    ) -> Result<Vec<TermId>, SolveError> {
        terms.iter().map(|term| self.expand(term, within)).collect()
    }

    fn member(
        &mut self,
        member: &'p Member,
        within: &mut Instance<'p>,
    ) -> Result<TermId, SolveError> {
        Ok(match member {
            Member::Feature(name, value) => {
                let label = Symbol::new(&name.text);
                self.path.push(label);
                let value = self.expand(value, within)?;
                self.path.pop();
                self.add(Node::Feature(label, value), name.span)
            }
            Member::Equation(left, right, span) => {
                let node = Node::Equation(self.path_of(&[], left), self.path_of(&[], right));
                self.add(node, *span)
            }
        })
    }

    fn path_of(&self, prefix: &[Symbol], labels: &[Name]) -> Path {
        let labels = labels.iter().map(|label| Symbol::new(&label.text));
        let path: Path = prefix.iter().copied().chain(labels).collect();
        self.meter.allocate(size_of_val(&path[..]));
        path
    }

    fn variable(&mut self, name: &'p str, within: &mut Instance<'p>) -> usize {
        *within.variables.entry(name).or_insert_with(|| {
            self.output.variables.push(Symbol::new(name));
            self.output.variables.len() - 1
        })
    }

    fn disjunction(&mut self, name: Option<&'p Name>, within: &mut Instance<'p>) -> usize {
        let fresh = self.output.disjunctions.len();
        let name = name.map(|name| name.text.as_str());
        let number = name.map_or(fresh, |name| {
            *within.disjunctions.entry(name).or_insert(fresh)
        });
        if number == fresh {
            self.output.disjunctions.push(name.map(Symbol::new));
        }
        number
    }
}
