//! The table of atomic values.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Cell, Term};

/// Numbers the terms. Spellings of one value, such as `\x.x` and `\y.y`, are atoms of one class.
#[derive(Debug, Default)]
pub struct Atoms {
    /// A grammar's atoms, under those that parsing adds. It has no base of its own.
    base: Option<Arc<Atoms>>,
    first: usize,
    terms: Vec<Arc<Term>>,
    classes: Vec<Cell>,
    index: FxHashMap<Arc<Term>, Cell>,
    bytes: usize,
}

impl Atoms {
    pub(crate) fn above(base: Arc<Atoms>) -> Self {
        Self {
            first: base.terms.len(),
            base: Some(base),
            ..Self::default()
        }
    }

    pub(crate) fn intern(&mut self, term: Term) -> Cell {
        let in_base = self.base.as_ref().and_then(|base| base.index.get(&term));
        if let Some(&atom) = in_base.or_else(|| self.index.get(&term)) {
            return atom;
        }
        let class = term
            .standard_spelling()
            .map(|standard| self.intern(standard));
        self.bytes += term.bytes();
        let term = Arc::new(term);
        let atom = self.push(Arc::clone(&term), class);
        self.index.insert(term, atom);
        atom
    }

    /// An atom that is like `atom` in all but its number.
    pub(crate) fn duplicate(&mut self, atom: Cell) -> Cell {
        self.push(Arc::clone(self.term(atom)), Some(self.class(atom)))
    }

    fn push(&mut self, term: Arc<Term>, class: Option<Cell>) -> Cell {
        let atom = Cell::atom(self.first + self.terms.len());
        self.terms.push(term);
        self.classes.push(class.unwrap_or(atom));
        atom
    }

    #[inline]
    fn locate(&self, atom: Cell) -> (&Self, usize) {
        match &self.base {
            Some(base) if atom.index() < self.first => (base, atom.index()),
            _ => (self, atom.index() - self.first),
        }
    }

    pub(crate) fn term(&self, atom: Cell) -> &Arc<Term> {
        let (table, index) = self.locate(atom);
        &table.terms[index]
    }

    /// The atom that stands for all that are equal to `atom`.
    #[inline]
    pub fn class(&self, atom: Cell) -> Cell {
        let (table, index) = self.locate(atom);
        table.classes[index]
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }
}
