//! From the heap to a [`Structure`].

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Cell, Heap};
use zweig_unify::{Structure, Symbol, Value, ValueId};

/// Copies values out of a heap. What they share there, they share in the structure.
pub struct Unpacker<'a> {
    heap: &'a Heap,
    features: &'a [Symbol],
    structure: Structure,
    ids: FxHashMap<Cell, ValueId>,
    /// The names of the variables within terms.
    names: FxHashMap<Cell, String>,
    taken: FxHashSet<String>,
}

impl<'a> Unpacker<'a> {
    /// `features` names the features by their numbers.
    pub fn new(heap: &'a Heap, features: &'a [Symbol]) -> Self {
        Self {
            heap,
            features,
            structure: Structure::default(),
            ids: FxHashMap::default(),
            names: FxHashMap::default(),
            taken: FxHashSet::default(),
        }
    }

    /// All that was added.
    pub fn finish(self) -> Structure {
        self.structure
    }

    /// Copies all that `root` reaches.
    pub fn add(&mut self, root: Cell) -> ValueId {
        let mut open = Vec::new();
        let id = self.id(root, &mut open);
        while let Some((cell, id)) = open.pop() {
            let features = self.named_arcs(cell).into_iter();
            let features = features.map(|(name, value)| (name, self.id(value, &mut open)));
            self.structure.values[id.0 as usize].features = features.collect();
        }
        id
    }

    fn named_arcs(&self, cell: Cell) -> Vec<(Symbol, Cell)> {
        let mut arcs: Vec<_> = (self.heap.arcs(cell))
            .filter_map(|(feature, value)| Some((self.features[feature.number()?], value)))
            .collect();
        arcs.sort_unstable_by_key(|arc| arc.0);
        arcs
    }

    fn id(&mut self, cell: Cell, open: &mut Vec<(Cell, ValueId)>) -> ValueId {
        let cell = self.heap.resolve(cell);
        let id = ValueId(self.structure.values.len() as u32);
        let mut value = Value::default();
        if cell.is_atom() || self.heap.is_term(cell) {
            value.atom = Some(Symbol::new(&self.text(cell)));
        } else if let Some(&known) = self.ids.get(&cell) {
            return known;
        } else {
            self.ids.insert(cell, id);
            open.push((cell, id));
        }
        self.structure.values.push(value);
        id
    }

    /// A value on one line. A structure that recurs in it is written `...`.
    pub fn text(&mut self, cell: Cell) -> String {
        self.text_once(cell, &mut FxHashSet::default())
    }

    fn text_once(&mut self, cell: Cell, seen: &mut FxHashSet<Cell>) -> String {
        let cell = self.heap.resolve(cell);
        if self.heap.is_variable(cell) {
            return "[]".to_owned();
        } else if cell.is_node() && !seen.insert(cell) {
            return "...".to_owned();
        }
        stacker::maybe_grow(64 << 10, 1 << 20, || {
            if cell.is_atom() || self.heap.is_term(cell) {
                return self.term_text(cell, seen);
            }
            let arcs = self.named_arcs(cell).into_iter();
            let arcs = arcs.map(|(name, value)| format!("{name}={}", self.text_once(value, seen)));
            format!("[{}]", arcs.collect::<Vec<_>>().join(", "))
        })
    }

    fn term_text(&mut self, cell: Cell, seen: &mut FxHashSet<Cell>) -> String {
        let (term, values) = self.heap.term_parts(cell);
        let names = term.hole_names();
        let holes =
            (values.into_iter().enumerate()).map(|(index, value)| match names.get(&index) {
                Some(name) if self.heap.is_variable(value) => self.name(value, name.as_str()),
                _ => self.text_once(value, seen),
            });
        term.print(&holes.collect::<Vec<_>>())
    }

    /// Variables of one name are numbered from 2, as in NLTK.
    fn name(&mut self, variable: Cell, written: &str) -> String {
        let name = self.names.entry(variable).or_insert_with(|| {
            let stem = written.trim_end_matches(|c: char| c.is_ascii_digit());
            let (mut name, mut number) = (written.to_owned(), 1);
            while !self.taken.insert(name.clone()) {
                number += 1;
                name = format!("{stem}{number}");
            }
            name
        });
        name.clone()
    }
}
