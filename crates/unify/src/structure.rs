//! One reading's feature structure: plain data, with no disjunction left.

use crate::Symbol;

/// A node of a [`Structure`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ValueId(pub u32);

/// A semantic form, such as `'see<SUBJ, OBJ>'`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SemanticForm {
    /// The name before the brackets.
    pub function: Symbol,
    /// The thematic arguments. `None` is `NULL`.
    pub thematic: Vec<Option<ValueId>>,
    /// The arguments after the brackets.
    pub non_thematic: Vec<Option<ValueId>>,
}

/// All that is known of one node. A node with nothing set is `[]`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Value {
    /// Its atom or sort, or the text of a logical expression.
    pub atom: Option<Symbol>,
    /// Its semantic form.
    pub form: Option<SemanticForm>,
    /// Its features, sorted by name.
    pub features: Vec<(Symbol, ValueId)>,
    /// Its elements, if it is a set, in the order of the words.
    pub members: Vec<ValueId>,
    /// The atoms and sorts that it must not be, where that is still open.
    pub excluded: Vec<Symbol>,
    /// The nodes that it must differ from.
    pub distinct: Vec<ValueId>,
}

/// A graph of values. It may be reentrant and cyclic.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Structure {
    /// The nodes, indexed by [`ValueId`].
    pub values: Vec<Value>,
}

impl Structure {
    /// The value at `path` below `from`.
    pub fn get(&self, from: ValueId, path: &[&str]) -> Option<ValueId> {
        path.iter().try_fold(from, |at, name| {
            let features = &self[at].features;
            let found = features.iter().find(|entry| entry.0.as_str() == *name);
            found.map(|entry| entry.1)
        })
    }
}

impl std::ops::Index<ValueId> for Structure {
    type Output = Value;

    fn index(&self, id: ValueId) -> &Value {
        &self.values[id.0 as usize]
    }
}
