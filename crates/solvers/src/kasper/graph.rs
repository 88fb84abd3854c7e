//! DG structures: directed graphs without disjunction, unified by UNION/FIND.

use std::borrow::Cow;
use std::fmt::{self, Display};

use rustc_hash::FxHashMap;
use zweig_unify::{LimitHit, Structure, Symbol, Value, ValueId};

use crate::meter::{Held, Meter, with_stack};

const ROOT: usize = 0;

type Arc = (Symbol, usize);

#[derive(Clone, Default)]
struct Node {
    atom: Option<Symbol>,
    /// Sorted by label.
    arcs: Vec<Arc>,
}

/// An immutable graph.
pub(super) struct Graph {
    nodes: Vec<Node>,
    _memory: Held,
}

/// The unconditional conjuncts of a formula, on their way to being a [`Graph`].
pub(super) struct Draft {
    nodes: Vec<Node>,
    equal: Vec<(usize, usize)>,
}

impl Draft {
    pub fn new() -> Self {
        Self {
            nodes: vec![Node::default()],
            equal: Vec::new(),
        }
    }

    fn add(&mut self, atom: Option<Symbol>) -> usize {
        let arcs = Vec::new();
        self.nodes.push(Node { atom, arcs });
        self.nodes.len() - 1
    }

    /// The node at `path`, which exists from now on.
    pub fn node(&mut self, path: &[Symbol]) -> usize {
        path.iter().fold(ROOT, |at, &label| {
            match self.nodes[at].arcs.binary_search_by_key(&label, |a| a.0) {
                Ok(position) => self.nodes[at].arcs[position].1,
                Err(position) => {
                    let target = self.add(None);
                    self.nodes[at].arcs.insert(position, (label, target));
                    target
                }
            }
        })
    }

    pub fn set_atom(&mut self, path: &[Symbol], atom: Symbol) {
        let pair = (self.node(path), self.add(Some(atom)));
        self.equal.push(pair);
    }

    pub fn equate(&mut self, left: &[Symbol], right: &[Symbol]) {
        let pair = (self.node(left), self.node(right));
        self.equal.push(pair);
    }

    /// `None` is TOP.
    pub fn finish(self, meter: &Meter) -> Result<Option<Graph>, LimitHit> {
        let mut classes = Classes::new(&self.nodes, &[]);
        if !classes.merge(self.equal, meter)? {
            return Ok(None);
        }
        classes.graph(meter).map(Some)
    }
}

impl Graph {
    /// UNIFY-DGS. `None` is TOP.
    pub fn unify(&self, other: &Self, meter: &Meter) -> Result<Option<Self>, LimitHit> {
        let mut classes = Classes::new(&self.nodes, &other.nodes);
        if !classes.merge(vec![(ROOT, self.nodes.len())], meter)? {
            return Ok(None);
        }
        classes.graph(meter).map(Some)
    }

    /// DGS-COMPATIBLE?: unification that builds nothing, and so visits only the overlap.
    pub fn is_compatible(&self, other: &Self, meter: &Meter) -> Result<bool, LimitHit> {
        Classes::new(&self.nodes, &other.nodes).merge(vec![(ROOT, self.nodes.len())], meter)
    }

    /// Nodes and arcs together.
    pub fn size(&self) -> usize {
        self.nodes.iter().map(|node| 1 + node.arcs.len()).sum()
    }

    pub fn structure(&self) -> Structure {
        let values = self.nodes.iter().map(|node| {
            let arcs = node.arcs.iter();
            let features = arcs.map(|&(label, target)| (label, ValueId(target as u32)));
            Value {
                atom: node.atom,
                features: features.collect(),
                ..Value::default()
            }
        });
        let values = values.collect();
        Structure { values }
    }

    /// A matrix on one line, with `%1` on a node that several paths share.
    pub fn show(&self) -> impl Display {
        fmt::from_fn(|formatter| {
            let mut entries = vec![0; self.nodes.len()];
            entries[ROOT] = 1;
            for (_, target) in self.nodes.iter().flat_map(|node| &node.arcs) {
                entries[*target] += 1;
            }
            self.write(formatter, ROOT, &entries, &mut FxHashMap::default())
        })
    }

    fn write(
        &self,
        formatter: &mut fmt::Formatter,
        index: usize,
        entries: &[usize],
        tags: &mut FxHashMap<usize, usize>,
    ) -> fmt::Result {
        let node = &self.nodes[index];
        if let Some(atom) = node.atom {
            return write!(formatter, "{atom}");
        }
        if entries[index] > 1 {
            let next = tags.len() + 1;
            let tag = *tags.entry(index).or_insert(next);
            write!(formatter, "%{tag}")?;
            if tag != next || node.arcs.is_empty() {
                return Ok(());
            }
            write!(formatter, " & ")?;
        }
        write!(formatter, "[")?;
        for (position, &(label, target)) in node.arcs.iter().enumerate() {
            let separator = if position == 0 { "" } else { "  " };
            write!(formatter, "{separator}{label}: ")?;
            with_stack(|| self.write(formatter, target, entries, tags))?;
        }
        write!(formatter, "]")
    }
}

/// Equivalence classes over the nodes of two graphs, which stay untouched.
/// The second graph's nodes are numbered after the first's.
struct Classes<'a> {
    first: &'a [Node],
    second: &'a [Node],
    parents: FxHashMap<usize, usize>,
    changed: FxHashMap<usize, Class<'a>>,
}

#[derive(Clone)]
struct Class<'a> {
    atom: Option<Symbol>,
    arcs: Cow<'a, [Arc]>,
}

impl<'a> Classes<'a> {
    fn new(first: &'a [Node], second: &'a [Node]) -> Self {
        Self {
            first,
            second,
            parents: FxHashMap::default(),
            changed: FxHashMap::default(),
        }
    }

    fn find(&mut self, node: usize) -> usize {
        let mut root = node;
        while let Some(&parent) = self.parents.get(&root) {
            root = parent;
        }
        let mut at = node;
        while at != root {
            at = self.parents.insert(at, root).unwrap_or(root);
        }
        root
    }

    fn take(&mut self, root: usize) -> Class<'a> {
        self.changed.remove(&root).unwrap_or_else(|| {
            let offset = self.first.len();
            let Some(index) = root.checked_sub(offset) else {
                let Node { atom, arcs } = &self.first[root];
                let (atom, arcs) = (*atom, arcs.into());
                return Class { atom, arcs };
            };
            let Node { atom, arcs } = &self.second[index];
            let arcs = arcs.iter().map(|&(label, target)| (label, target + offset));
            let (atom, arcs) = (*atom, arcs.collect());
            Class { atom, arcs }
        })
    }

    /// Merges each pair and all that follows from it. False means a clash.
    fn merge(&mut self, mut pairs: Vec<(usize, usize)>, meter: &Meter) -> Result<bool, LimitHit> {
        while let Some((left, right)) = pairs.pop() {
            let (left, right) = (self.find(left), self.find(right));
            if left == right {
                continue;
            }
            let (mut kept, mut added) = (self.take(left), self.take(right));
            if kept.arcs.len() < added.arcs.len() {
                std::mem::swap(&mut kept, &mut added);
            }
            meter.tick(1 + added.arcs.len())?;
            let atoms_differ = kept.atom.zip(added.atom).is_some_and(|(a, b)| a != b);
            kept.atom = kept.atom.or(added.atom);
            if atoms_differ || kept.atom.is_some() && !kept.arcs.is_empty() {
                return Ok(false);
            }
            for &(label, target) in added.arcs.iter() {
                match kept.arcs.binary_search_by_key(&label, |arc| arc.0) {
                    Ok(position) => pairs.push((kept.arcs[position].1, target)),
                    Err(position) => kept.arcs.to_mut().insert(position, (label, target)),
                }
            }
            self.parents.insert(right, left);
            self.changed.insert(left, kept);
        }
        Ok(true)
    }

    /// The graph that has a node for each class.
    fn graph(mut self, meter: &Meter) -> Result<Graph, LimitHit> {
        let mut order = vec![self.find(ROOT)];
        let mut numbers = vec![None; self.first.len() + self.second.len()];
        numbers[order[0]] = Some(ROOT);
        let mut nodes = Vec::new();
        while let Some(&root) = order.get(nodes.len()) {
            let Class { atom, arcs } = self.take(root);
            let mut arcs = arcs.into_owned();
            for (_, target) in &mut arcs {
                let class = self.find(*target);
                *target = *numbers[class].get_or_insert_with(|| {
                    order.push(class);
                    order.len() - 1
                });
            }
            nodes.push(Node { atom, arcs });
        }
        meter.tick(nodes.len())?;
        let _memory = meter.hold(size_of::<Graph>() + nodes.len() * 3 * size_of::<Node>());
        Ok(Graph { nodes, _memory })
    }
}
