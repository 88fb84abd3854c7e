//! The least f-structure of a conjunction of schemata, and LFG's checks on it.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use zweig::{SemanticForm, Structure, Symbol, Value, ValueId};

use crate::grammar::{Arrow, GOVERNABLE, NONDISTRIBUTIVE, Name, Path, Schema};

/// The case is too large for the oracle, or has no finite answer that the theory agrees on.
pub struct Undecided;

/// A schema with the nodes that its arrows stand for.
#[derive(Clone)]
pub struct Placed {
    pub schema: Rc<Schema>,
    pub up: usize,
    pub down: usize,
    /// The start of an uncertainty's path: a feature, so many times. Others must define it.
    pub existing: Option<(Name, usize)>,
}

impl Placed {
    pub fn new(schema: Schema, up: usize, down: usize) -> Self {
        Self {
            schema: Rc::new(schema),
            up,
            down,
            existing: None,
        }
    }

    fn start(&self, path: &Path) -> usize {
        if path.0 == Arrow::Up {
            self.up
        } else {
            self.down
        }
    }
}

#[derive(Clone, Default)]
struct Node {
    merged_into: Option<usize>,
    atom: Option<Name>,
    /// A semantic form, as the number of its schema.
    form: Option<usize>,
    features: BTreeMap<Name, usize>,
    members: BTreeSet<usize>,
}

#[derive(Clone, Default)]
pub struct Model {
    nodes: Vec<Node>,
    changes: usize,
    has_clash: bool,
}

const MAX_NODES: usize = 300;

impl Model {
    /// One valid model for each choice of parents in the inside-out equations.
    pub fn all(
        nodes: usize,
        schemata: &[Placed],
        longest_path: usize,
    ) -> Result<Vec<Self>, Undecided> {
        let mut model = Self {
            nodes: vec![Node::default(); nodes],
            ..Self::default()
        };
        model.satisfy(schemata)?;
        if model.has_clash {
            return Ok(Vec::new());
        }
        for placed in schemata {
            let longer = placed
                .existing
                .map(|(star, _)| vec![star; longest_path + 1]);
            if longer.is_some_and(|path| model.look(placed.up, &path)[0].is_some()) {
                return Err(Undecided);
            }
        }
        let mut schemata = schemata.to_vec();
        let climbs = schemata
            .iter()
            .enumerate()
            .find_map(|(at, placed)| match *placed.schema {
                Schema::InsideOut(function, feature, atom) => Some((at, function, feature, atom)),
                _ => None,
            });
        let Some((at, function, feature, atom)) = climbs else {
            let ways: usize = schemata.iter().map(|one| model.ways_to_meet(one)).product();
            let is_valid = model.is_valid(nodes, &schemata);
            return Ok(vec![model; if is_valid { ways } else { 0 }]);
        };
        let (mut models, routes) = (Vec::new(), model.routes(nodes));
        for parent in model.parents(schemata[at].up, function) {
            let (start, path) = &routes[&parent];
            let path = Path(Arrow::Up, [&path[..], &[feature]].concat());
            schemata[at] = Placed::new(Schema::Atom(path, atom), *start, *start);
            models.extend(Self::all(nodes, &schemata, longest_path)?);
        }
        Ok(models)
    }

    /// Applies all defining equations, again and again, until nothing changes.
    fn satisfy(&mut self, schemata: &[Placed]) -> Result<(), Undecided> {
        // A structure that subsumes its own part is infinite, whether or not it has a clash too.
        let may_be_infinite =
            (schemata.iter()).any(|each| matches!(*each.schema, Schema::Subsumes(..)));
        loop {
            let before = self.changes;
            for (number, placed) in schemata.iter().enumerate() {
                let unchanged = self.changes;
                if self.may_start(placed) {
                    self.apply(number, placed);
                }
                if self.has_clash && !may_be_infinite {
                    return Ok(());
                }
                let links = matches!(
                    *placed.schema,
                    Schema::Equal(..) | Schema::Member(..) | Schema::Subsumes(..)
                );
                if self.nodes.len() > MAX_NODES
                    || (links && self.changes > unchanged && self.has_cyclic_set())
                {
                    return Err(Undecided);
                }
            }
            if self.changes == before {
                return Ok(());
            }
        }
    }

    fn may_start(&self, placed: &Placed) -> bool {
        placed
            .existing
            .is_none_or(|(star, times)| self.look(placed.up, &vec![star; times])[0].is_some())
    }

    fn has_cyclic_set(&self) -> bool {
        let mut level: BTreeSet<_> = self
            .nodes
            .iter()
            .flat_map(|n| &n.members)
            .copied()
            .collect();
        for _ in 0..=self.nodes.len() {
            level = level.iter().flat_map(|&node| self.members(node)).collect();
            if level.is_empty() {
                return false;
            }
        }
        true
    }

    fn apply(&mut self, number: usize, placed: &Placed) {
        let mut make = |path: &Path| self.make(placed.start(path), &path.1);
        let described = |atom, form| Node {
            atom,
            form,
            ..Node::default()
        };
        match &*placed.schema {
            Schema::Atom(path, atom) => {
                make(path)
                    .into_iter()
                    .for_each(|at| self.absorb(at, described(Some(atom), None)));
            }
            Schema::Equal(left, right) => {
                let nodes = [make(left), make(right)].concat();
                nodes.iter().for_each(|&node| self.merge(nodes[0], node));
            }
            Schema::Member(element, set) => {
                let members = BTreeSet::from([make(element)[0]]);
                for set in make(set) {
                    self.absorb(
                        set,
                        Node {
                            members: members.clone(),
                            ..Node::default()
                        },
                    );
                }
            }
            Schema::Subsumes(left, right) => {
                let (left, right) = (make(left)[0], make(right)[0]);
                self.copy(left, right, &mut BTreeSet::new());
            }
            Schema::Form(..) => {
                let nodes = self.make(placed.up, &["PRED"]);
                nodes.iter().for_each(|&node| self.merge(nodes[0], node));
                self.absorb(nodes[0], described(None, Some(number)));
            }
            _ => {}
        }
    }

    fn find(&self, node: usize) -> usize {
        self.nodes[node]
            .merged_into
            .map_or(node, |other| self.find(other))
    }

    fn node(&self, node: usize) -> &Node {
        &self.nodes[self.find(node)]
    }

    fn members(&self, node: usize) -> BTreeSet<usize> {
        self.node(node)
            .members
            .iter()
            .map(|&member| self.find(member))
            .collect()
    }

    fn distributes(&self, node: usize, feature: Name) -> bool {
        !self.node(node).members.is_empty() && !NONDISTRIBUTIVE.contains(&feature)
    }

    /// The nodes that have `feature` in the place of `node`: itself, or its elements.
    fn bearers(&self, node: usize, feature: Name) -> Vec<usize> {
        match self.distributes(node, feature) {
            true => self
                .members(node)
                .iter()
                .flat_map(|&m| self.bearers(m, feature))
                .collect(),
            false => vec![self.find(node)],
        }
    }

    fn make(&mut self, node: usize, path: &[Name]) -> Vec<usize> {
        let Some((&feature, rest)) = path.split_first() else {
            return vec![node];
        };
        let ends = self.bearers(node, feature).into_iter().flat_map(|bearer| {
            if !self.node(bearer).features.contains_key(feature) {
                let features = BTreeMap::from([(feature, self.nodes.len())]);
                self.nodes.push(Node::default());
                self.absorb(
                    bearer,
                    Node {
                        features,
                        ..Node::default()
                    },
                );
            }
            self.make(self.node(bearer).features[feature], rest)
        });
        ends.collect()
    }

    fn look(&self, node: usize, path: &[Name]) -> Vec<Option<usize>> {
        let Some((&feature, rest)) = path.split_first() else {
            return vec![Some(self.find(node))];
        };
        let values = self
            .bearers(node, feature)
            .into_iter()
            .map(|at| self.node(at).features.get(feature));
        values
            .flat_map(|value| value.map_or(vec![None], |&value| self.look(value, rest)))
            .collect()
    }

    /// The last node on the path that exists, and the rest of the path.
    fn name(&self, node: usize, path: &[Name]) -> (usize, Vec<Name>) {
        match path
            .first()
            .and_then(|feature| self.node(node).features.get(feature))
        {
            Some(&value) => self.name(value, &path[1..]),
            None => (self.find(node), path.to_vec()),
        }
    }

    fn merge(&mut self, left: usize, right: usize) {
        let (left, right) = (self.find(left), self.find(right));
        if left != right {
            self.changes += 1;
            let facts = std::mem::take(&mut self.nodes[right]);
            self.nodes[right].merged_into = Some(left);
            self.absorb(left, facts);
        }
    }

    fn absorb(&mut self, at: usize, facts: Node) {
        let at = self.find(at);
        let size = |n: &Node| {
            n.features.len()
                + n.members.len()
                + usize::from(n.atom.is_some())
                + usize::from(n.form.is_some())
        };
        let node = &mut self.nodes[at];
        let before = size(node);
        self.has_clash |= facts
            .atom
            .is_some_and(|atom| *node.atom.get_or_insert(atom) != atom);
        self.has_clash |= facts
            .form
            .is_some_and(|form| *node.form.get_or_insert(form) != form);
        node.members.extend(facts.members);
        let pairs = facts
            .features
            .into_iter()
            .map(|(name, value)| (*node.features.entry(name).or_insert(value), value));
        let pairs: Vec<_> = pairs.collect();
        self.has_clash |= node.atom.is_some() && size(node) > 1;
        self.changes += size(node) - before;
        pairs
            .into_iter()
            .for_each(|(left, right)| self.merge(left, right));
    }

    /// Subsumption.
    fn copy(&mut self, from: usize, to: usize, seen: &mut BTreeSet<(usize, usize)>) {
        if self.nodes.len() > MAX_NODES || !seen.insert((self.find(from), self.find(to))) {
            return;
        }
        let Node {
            atom,
            features,
            members,
            ..
        } = self.node(from).clone();
        self.absorb(
            to,
            Node {
                atom,
                members,
                ..Node::default()
            },
        );
        for (feature, value) in features {
            let target = self.make(to, &[feature])[0];
            self.copy(value, target, seen);
        }
    }

    /// The features that a node has itself, and not for its elements.
    fn own_features(&self, node: usize) -> Vec<(Name, usize)> {
        let features = self
            .node(node)
            .features
            .iter()
            .filter(|arc| !self.distributes(node, arc.0));
        features
            .map(|(&name, &value)| (name, self.find(value)))
            .collect()
    }

    /// Every node of the f-structure, with a tree node and a path that lead to it.
    fn routes(&self, tree_nodes: usize) -> BTreeMap<usize, (usize, Vec<Name>)> {
        let mut routes = BTreeMap::new();
        let mut open: Vec<_> = (0..tree_nodes)
            .map(|n| (self.find(n), n, Vec::new()))
            .collect();
        while let Some((node, start, path)) = open.pop() {
            routes.entry(node).or_insert_with(|| {
                let onward = self.own_features(node).into_iter();
                open.extend(onward.map(|(name, to)| (to, start, [&path[..], &[name]].concat())));
                (start, path)
            });
        }
        routes
    }

    fn parents(&self, node: usize, function: Name) -> Vec<usize> {
        let is_parent = |&at: &usize| {
            self.find(at) == at && self.own_features(at).contains(&(function, self.find(node)))
        };
        (0..self.nodes.len()).filter(is_parent).collect()
    }

    fn is_valid(&self, tree_nodes: usize, schemata: &[Placed]) -> bool {
        let mut governed = BTreeSet::new();
        for placed in schemata {
            if let Schema::Form(_, inside, after) = &*placed.schema {
                for &function in inside.iter().chain(after) {
                    governed.extend(
                        self.bearers(placed.up, function)
                            .iter()
                            .map(|&at| (at, function)),
                    );
                }
            }
        }
        let is_coherent = |&node: &usize| {
            let mut functions = self.own_features(node).into_iter().map(|arc| arc.0);
            functions.all(|name| !GOVERNABLE.contains(&name) || governed.contains(&(node, name)))
        };
        self.routes(tree_nodes).keys().all(is_coherent)
            && schemata
                .iter()
                .all(|placed| self.may_start(placed) && self.holds(placed))
    }

    /// A test of a set's members is met once by each that passes.
    fn ways_to_meet(&self, placed: &Placed) -> usize {
        let (Schema::SomeMember(arrow, feature, atom) | Schema::NoMember(arrow, feature, atom)) =
            *placed.schema
        else {
            return 1;
        };
        let sets = self.look(placed.start(&Path(arrow, Vec::new())), &["ADJ"]);
        let members = sets.into_iter().flatten().flat_map(|set| self.members(set));
        let has_it = |at: &Option<usize>| at.is_some_and(|at| self.node(at).atom == Some(atom));
        let mut values = members.map(|member| self.look(member, &[feature]));
        match *placed.schema {
            Schema::SomeMember(..) => values.filter(|all| all.iter().all(has_it)).count(),
            _ => usize::from(!values.any(|all| all.iter().any(has_it))),
        }
    }

    fn holds(&self, placed: &Placed) -> bool {
        let look = |path: &Path| self.look(placed.start(path), &path.1).into_iter();
        let atom_of = |node: Option<usize>| self.node(node?).atom;
        let exists = |path: &[Name]| self.look(placed.up, path).iter().all(Option::is_some);
        match &*placed.schema {
            Schema::Requires(path, atom) => look(path).all(|at| atom_of(at) == Some(atom)),
            Schema::NotAtom(path, atom) => look(path).all(|at| atom_of(at) != Some(atom)),
            Schema::Exists(path) => look(path).all(|at| at.is_some()),
            Schema::Absent(path) => look(path).all(|at| at.is_none()),
            Schema::NoParent(function) => self.parents(placed.up, function).is_empty(),
            Schema::NotEqual(left, right) => {
                let [left, right] =
                    [left, right].map(|path| self.name(placed.start(path), &path.1));
                let atom = |name: &(usize, Vec<Name>)| {
                    self.node(name.0).atom.filter(|_| name.1.is_empty())
                };
                left != right && (atom(&left).is_none() || atom(&left) != atom(&right))
            }
            Schema::Form(_, inside, after) => {
                inside.iter().all(|name| exists(&[name, "PRED"]))
                    && after.iter().all(|name| exists(&[name]))
            }
            _ => true,
        }
    }

    /// The model as a structure, and the value of each tree node.
    pub fn structure(&self, tree_nodes: usize, schemata: &[Placed]) -> (Structure, Vec<ValueId>) {
        let id = |node| ValueId(self.find(node) as u32);
        let mut values = vec![Value::default(); self.nodes.len()];
        for (at, node) in self.nodes.iter().enumerate() {
            values[at].atom = node.atom.map(Symbol::new);
            values[at].members = self.members(at).into_iter().map(id).collect();
            for (feature, mut value) in self.own_features(at) {
                let form = self
                    .node(value)
                    .form
                    .map(|number| &*schemata[number].schema);
                if let Some(Schema::Form(name, inside, after)) = form {
                    // A form that a set has distributed takes the arguments of each element.
                    let arguments = |names: &[Name]| {
                        let nodes = names.iter().map(|name| node.features.get(name));
                        nodes.map(|node| node.map(|&node| id(node))).collect()
                    };
                    value = values.len();
                    values.push(Value::default());
                    values[value].form = Some(SemanticForm {
                        function: Symbol::new(name),
                        thematic: arguments(inside),
                        non_thematic: arguments(after),
                    });
                }
                (values[at].features).push((Symbol::new(feature), ValueId(value as u32)));
            }
        }
        (Structure { values }, (0..tree_nodes).map(id).collect())
    }
}
