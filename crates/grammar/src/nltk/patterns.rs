//! The features of a category, as a flat type whose parameters are the rule's variables.
//!
//! A pattern is a tree. A tag or a repeated feature becomes a variable, with an equation.

use std::borrow::Cow;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use zweig_definite::{Cell, Feature, FlatId, Flats, Heap, Operator, QuickCheck, Term};
use zweig_syntax::nltk::{Kind, Line, SLASH, TYPE, Value};
use zweig_syntax::{Diagnostic, Span};
use zweig_unify::Symbol;

use super::productions::solve;
use super::{Features, Production, Productions, Variable, terms};

/// A variable by its name, or one that the compiler made, by its number.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Unknown<'a> {
    Named(&'a str),
    Made(usize),
}

struct Tag {
    variable: Cell,
    first_mention: Span,
    is_defined: bool,
}

pub(super) struct Patterns<'a> {
    pub heap: Heap,
    flats: Flats,
    features: IndexSet<Cow<'a, str>, FxBuildHasher>,
    texts: FxHashMap<Cow<'a, str>, Cell>,
    numbers: FxHashMap<&'a str, Cell>,
    truths: [Cell; 2],
    /// Without a slash and with one. NLTK's default of `False` lets neither become the other.
    shapes: [Cell; 2],
    /// The arcs of the structures being built, each with its place.
    arcs: Vec<(Feature, Cell, Span)>,
    variables: IndexSet<Unknown<'a>, FxBuildHasher>,
    equations: Vec<(Cell, Span)>,
    tags: FxHashMap<&'a str, Tag>,
}

impl<'a> Patterns<'a> {
    pub fn new() -> Self {
        let mut heap = Heap::default();
        Self {
            truths: [false, true].map(|truth| heap.atom(Term::leaf(Operator::Truth(truth)))),
            shapes: ["no slash", "a slash"].map(|shape| heap.atom(Term::text(shape))),
            heap,
            flats: Flats::default(),
            features: [TYPE, SLASH].into_iter().map(Cow::from).collect(),
            texts: FxHashMap::default(),
            numbers: FxHashMap::default(),
            arcs: Vec::new(),
            variables: IndexSet::default(),
            equations: Vec::new(),
            tags: FxHashMap::default(),
        }
    }

    pub fn begin_line(&mut self) {
        self.heap.clear();
        self.arcs.clear();
        self.return_to((0, 0));
    }

    /// What the left-hand side gives to each of its alternatives.
    pub fn mark(&self) -> (usize, usize) {
        (self.variables.len(), self.equations.len())
    }

    pub fn return_to(&mut self, (variables, equations): (usize, usize)) {
        self.variables.truncate(variables);
        self.equations.truncate(equations);
    }

    pub fn compile(&mut self, line: &Line<'a>, value: usize) -> Result<FlatId, Diagnostic> {
        self.tags.clear();
        let root = self.value(line, value)?;
        let undefined = self.tags.iter().filter(|(_, tag)| !tag.is_defined);
        if let Some((name, tag)) = undefined.min_by_key(|(_, tag)| tag.first_mention) {
            let error = Diagnostic::error(format!("nothing in this category has the tag ({name})"));
            return Err((error.at(tag.first_mention))
                .with_note("categories share values by variables, such as `?x`"));
        }
        Ok(self.flats.intern(self.heap.freeze(root)))
    }

    /// Adds the production's variables to the list, and gives its equations.
    pub fn end_production(
        &mut self,
        list: &mut Vec<Variable>,
    ) -> Result<Option<FlatId>, Diagnostic> {
        list.extend(self.variables.iter().map(|variable| Variable {
            name: match variable {
                Unknown::Named(name) => Symbol::new(name),
                Unknown::Made(_) => Symbol::new(""),
            },
            needed_until: u32::MAX,
            is_lone: false,
        }));
        if self.equations.is_empty() {
            return Ok(None);
        }
        let pairs = self.equations.iter().enumerate();
        let mut pairs: Vec<_> = pairs
            .map(|(at, pair)| (Feature::numbered(at), pair.0))
            .collect();
        let all = self.heap.node(&mut pairs);
        let equations = self.flats.intern(self.heap.freeze(all));
        let variables: Vec<_> = self
            .variables
            .iter()
            .map(|_| self.heap.variable())
            .collect();
        let instance = self.heap.load(self.flats.get(equations), &variables);
        solve(&mut self.heap, instance).map_err(|index| {
            let error = Diagnostic::error("this feature is repeated with values that do not unify");
            error.at(self.equations[index].1)
        })?;
        Ok(Some(equations))
    }

    pub fn finish(mut self, start: Production, productions: &Productions) -> Features {
        let mut bare_start = start.clone();
        let bare = self.heap.node(&mut [(Feature::SHAPE, self.shapes[0])]);
        bare_start.left.pattern = Some(self.flats.intern(self.heap.freeze(bare)));
        let atoms = self.heap.into_atoms();
        let flat = |pattern: Option<FlatId>| Some(self.flats.get(pattern?));
        let demands = productions
            .daughters
            .iter()
            .filter_map(|each| flat(each.pattern));
        let offers = productions
            .all
            .iter()
            .filter_map(|each| flat(each.left.pattern));
        Features {
            quick_check: QuickCheck::choose(demands, offers, &atoms),
            patterns: self.flats,
            atoms: Arc::new(atoms),
            names: self.features.iter().map(|name| Symbol::new(name)).collect(),
            start,
            bare_start,
            visible: None,
        }
    }

    pub fn variable(&mut self, name: &'a str) -> Cell {
        Cell::parameter(self.variables.insert_full(Unknown::Named(name)).0)
    }

    fn new_variable(&mut self) -> Cell {
        let index = self.variables.len();
        self.variables.insert(Unknown::Made(index));
        Cell::parameter(index)
    }

    fn equate(&mut self, variable: Cell, value: Cell, span: Span) {
        let mut pair = [
            (Feature::numbered(0), variable),
            (Feature::numbered(1), value),
        ];
        self.equations.push((self.heap.node(&mut pair), span));
    }

    fn feature(&mut self, name: Cow<'a, str>) -> Feature {
        let known = self.features.get_index_of(&*name);
        Feature::numbered(known.unwrap_or_else(|| self.features.insert_full(name).0))
    }

    #[inline]
    pub fn value(&mut self, line: &Line<'a>, index: usize) -> Result<Cell, Diagnostic> {
        let value = &line.values[index];
        match &value.kind {
            Kind::Truth(truth) => Ok(self.truths[usize::from(*truth)]),
            Kind::Variable(name) => Ok(self.variable(name)),
            Kind::Text(text) => {
                let atom = self.texts.entry(text.clone());
                Ok(*atom.or_insert_with(|| self.heap.atom(Term::text(text))))
            }
            Kind::Number(digits) => match self.numbers.get(digits) {
                Some(&atom) => Ok(atom),
                None => terms::compile(self, line, value).inspect(|&atom| {
                    self.numbers.insert(digits, atom);
                }),
            },
            Kind::Reference(name) => Ok(self.tag(name, value.span).variable),
            Kind::Structure(tag) | Kind::List(tag) => {
                let node = stacker::maybe_grow(64 << 10, 1 << 20, || self.structure(line, value))?;
                tag.map_or(Ok(node), |name| self.define(name, node, value.span))
            }
            _ => terms::compile(self, line, value),
        }
    }

    fn tag(&mut self, name: &'a str, span: Span) -> &mut Tag {
        let known = self.tags.get(name).map(|tag| tag.variable);
        let variable = known.unwrap_or_else(|| self.new_variable());
        self.tags.entry(name).or_insert(Tag {
            variable,
            first_mention: span,
            is_defined: false,
        })
    }

    fn define(&mut self, name: &'a str, node: Cell, span: Span) -> Result<Cell, Diagnostic> {
        let tag = self.tag(name, span);
        if std::mem::replace(&mut tag.is_defined, true) {
            let error = Diagnostic::error(format!("two structures have the tag ({name})"));
            return Err(error
                .at(span)
                .with_note(format!("`F->({name})` refers to one")));
        }
        let variable = tag.variable;
        self.equate(variable, node, span);
        Ok(variable)
    }

    fn structure(&mut self, line: &Line<'a>, value: &Value<'a>) -> Result<Cell, Diagnostic> {
        let (first, items) = (self.arcs.len(), line.items(value));
        let is_list = matches!(value.kind, Kind::List(_));
        let mut shape = match is_list {
            true => (self.heap).atom(Term::text(&format!("a list of {}", items.len()))),
            false => self.shapes[0],
        };
        for (index, item) in items.iter().enumerate() {
            let feature = self.feature(match is_list {
                true => (index + 1).to_string().into(),
                false => item.name.into(),
            });
            let cell = self.value(line, item.value)?;
            if feature == Features::SLASH {
                if cell == self.truths[0] {
                    continue;
                }
                shape = self.shapes[1];
            }
            self.arcs.push((feature, cell, item.span));
        }
        self.arcs[first..].sort_by_key(|arc| arc.0);
        let mut arcs = Vec::with_capacity(items.len() + 1);
        arcs.push((Feature::SHAPE, shape));
        for index in first..self.arcs.len() {
            let (feature, cell, span) = self.arcs[index];
            match arcs.last_mut().filter(|last| last.0 == feature) {
                Some((_, earlier)) => {
                    let both = self.new_variable();
                    self.equate(both, std::mem::replace(earlier, both), span);
                    self.equate(both, cell, span);
                }
                None => arcs.push((feature, cell)),
            }
        }
        self.arcs.truncate(first);
        Ok(self.heap.node(&mut arcs))
    }
}
