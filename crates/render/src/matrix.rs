//! Unfolds a structure's graph into nested matrices, which each format then draws.
//!
//! A value is spelled out once, at its shortest path, and tagged wherever else it occurs.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use zweig_lfg::packed::is_bookkeeping;
use zweig_unify::{Structure, Symbol, Value, ValueId};

/// Matrices nest this deep, and then go on in a block of their own.
pub(crate) const MAX_DEPTH: usize = 8;

/// A value at one place of a matrix.
#[derive(Debug)]
pub(crate) struct Cell {
    pub value: ValueId,
    pub tag: Option<usize>,
    pub content: Content,
}

#[derive(Debug)]
pub(crate) enum Content {
    /// The tag says it all.
    Elsewhere,
    Text(String),
    /// Rows have a feature's name, or an empty one for a sort or the elements of a hybrid set.
    Rows(Vec<(&'static str, Cell)>),
    Set(Vec<Cell>),
}

/// The root's matrix, then those of the values that had no place in it.
pub(crate) fn unfold(structure: &Structure, root: ValueId) -> Vec<Cell> {
    let mut unfolding = Unfolding::new(structure, root);
    let mut blocks = Vec::new();
    while let Some(next) = unfolding.waiting.pop_front() {
        blocks.push(unfolding.spell_out(next, 0));
    }
    blocks
}

/// The features to show: none for bookkeeping, and none that repeat a semantic form.
pub fn visible_features(value: &Value) -> impl Iterator<Item = (Symbol, ValueId)> {
    let features = value.features.iter().copied();
    features.filter(|(name, _)| !is_bookkeeping(*name, value.form.is_some()))
}

/// Sorts PRED, the simple features, PRED's arguments by their `position`, and then the others.
pub(crate) fn row_order(
    name: Symbol,
    is_complex: bool,
    position: Option<usize>,
) -> (bool, bool, usize) {
    // SUBJ is a better home for a shared value than FOCUS.
    let is_discourse = ["TOPIC", "FOCUS", "PRON-"]
        .iter()
        .any(|start| name.as_str().starts_with(start));
    let position = position.filter(|_| !is_discourse).unwrap_or(usize::MAX);
    (name.as_str() != "PRED", is_complex, position)
}

/// The text of what a value is, apart from its features, elements and inequalities.
/// `argument` names each argument of a semantic form.
pub fn simple_value(value: &Value, mut argument: impl FnMut(ValueId) -> String) -> String {
    let mut parts = Vec::new();
    if let Some(form) = &value.form {
        let mut list = |arguments: &[Option<ValueId>]| {
            let names = arguments.iter().map(|id| id.map(&mut argument));
            let names: Vec<_> = names.map(|name| name.unwrap_or("NULL".into())).collect();
            names.join(", ")
        };
        let (inside, outside) = (list(&form.thematic), list(&form.non_thematic));
        parts.push(if inside.is_empty() && outside.is_empty() {
            format!("'{}'", form.function)
        } else {
            format!("'{}<{inside}>{outside}'", form.function)
        });
    } else if let Some(atom) = value.atom {
        parts.push(atom.to_string());
    }
    let mut excluded = value.excluded.clone();
    excluded.sort_unstable();
    parts.extend(excluded.iter().map(|atom| format!("~{atom}")));
    parts.join(" & ")
}

/// Whether it has features to show, or elements.
pub fn has_parts(value: &Value) -> bool {
    visible_features(value).next().is_some() || !value.members.is_empty()
}

/// A value whose identity need not be shown: any two that read alike are alike.
pub fn is_constant(value: &Value) -> bool {
    (value.atom.is_some() || value.form.is_some()) && !has_parts(value) && value.distinct.is_empty()
}

/// A place in a matrix: a value, and the index of one of its features or elements.
type Place = (ValueId, usize);

struct Unfolding<'a> {
    structure: &'a Structure,
    /// Where each value is spelled out. The others get a block.
    homes: FxHashMap<ValueId, Place>,
    needs_tag: FxHashSet<ValueId>,
    has_block: FxHashSet<ValueId>,
    tags: FxHashMap<ValueId, usize>,
    waiting: VecDeque<ValueId>,
}

impl<'a> Unfolding<'a> {
    fn new(structure: &'a Structure, root: ValueId) -> Self {
        let mut unfolding = Self {
            structure,
            homes: FxHashMap::default(),
            needs_tag: FxHashSet::default(),
            has_block: FxHashSet::from_iter([root]),
            tags: FxHashMap::default(),
            waiting: VecDeque::from([root]),
        };
        unfolding.find_homes(root);
        unfolding
    }

    /// Searches breadth first; values that are only mentioned come last.
    fn find_homes(&mut self, root: ValueId) {
        let mut seen = FxHashSet::from_iter([root]);
        let mut open = VecDeque::from([root]);
        let mut mentioned = self.arguments_without_name(root, None);
        loop {
            while let Some(id) = open.pop_front() {
                for (index, (_, part)) in self.parts(id).into_iter().enumerate() {
                    mentioned.extend(self.arguments_without_name(part, Some(id)));
                    if seen.insert(part) {
                        self.homes.insert(part, (id, index));
                        open.push_back(part);
                    } else if !is_constant(&self.structure[part]) {
                        self.needs_tag.insert(part);
                    }
                }
                mentioned.extend(&self.structure[id].distinct);
            }
            let Some(id) = mentioned.pop() else { return };
            self.needs_tag.insert(id);
            if seen.insert(id) {
                mentioned.extend(self.arguments_without_name(id, None));
                open.push_back(id);
            }
        }
    }

    /// The features in their order, and last the elements.
    fn parts(&self, id: ValueId) -> Vec<(Option<Symbol>, ValueId)> {
        let value = &self.structure[id];
        let mut features: Vec<_> = visible_features(value).collect();
        let form =
            (self.structure.get(id, &["PRED"])).and_then(|it| self.structure[it].form.as_ref());
        let arguments = form
            .iter()
            .flat_map(|form| form.thematic.iter().chain(&form.non_thematic));
        features.sort_by_key(|&(name, part)| {
            let position = arguments
                .clone()
                .position(|&argument| argument == Some(part));
            row_order(name, has_parts(&self.structure[part]), position)
        });
        let features = features.into_iter().map(|(name, part)| (Some(name), part));
        features
            .chain(value.members.iter().map(|&member| (None, member)))
            .collect()
    }

    /// The one feature of `owner` that has this value.
    fn argument_name(&self, argument: ValueId, owner: Option<ValueId>) -> Option<Symbol> {
        let features = visible_features(&self.structure[owner?]);
        let mut names = features.filter(|feature| feature.1 == argument);
        names.next().filter(|_| names.next().is_none()).map(|f| f.0)
    }

    fn arguments_without_name(&self, id: ValueId, owner: Option<ValueId>) -> Vec<ValueId> {
        let forms = self.structure[id].form.iter();
        let arguments = forms.flat_map(|form| form.thematic.iter().chain(&form.non_thematic));
        let arguments = arguments.flatten().copied();
        arguments
            .filter(|&argument| self.argument_name(argument, owner).is_none())
            .collect()
    }

    fn tag(&mut self, id: ValueId) -> usize {
        if !self.homes.contains_key(&id) && self.has_block.insert(id) {
            self.waiting.push_back(id);
        }
        let next = self.tags.len() + 1;
        *self.tags.entry(id).or_insert(next)
    }

    fn cell(&mut self, id: ValueId, place: Place, depth: usize) -> Cell {
        let value = &self.structure[id];
        if is_constant(value) && !self.needs_tag.contains(&id) {
            let content = Content::Text(self.text(id, Some(place.0)));
            return Cell {
                value: id,
                tag: None,
                content,
            };
        }
        if self.homes.get(&id) == Some(&place) {
            if depth < MAX_DEPTH || !has_parts(value) {
                return self.spell_out(id, depth);
            }
            self.homes.remove(&id);
            self.needs_tag.insert(id);
        }
        Cell {
            value: id,
            tag: Some(self.tag(id)),
            content: Content::Elsewhere,
        }
    }

    fn text(&mut self, id: ValueId, owner: Option<ValueId>) -> String {
        let value = &self.structure[id];
        let mut text = simple_value(value, |argument| {
            match self.argument_name(argument, owner) {
                Some(name) => name.to_string(),
                None => format!("[{}]", self.tag(argument)),
            }
        });
        for &other in &value.distinct {
            let joint = if text.is_empty() { "" } else { " & " };
            text.push_str(&format!("{joint}~[{}]", self.tag(other)));
        }
        text
    }

    fn spell_out(&mut self, id: ValueId, depth: usize) -> Cell {
        let tag = self.needs_tag.contains(&id).then(|| self.tag(id));
        let text = self.text(id, self.homes.get(&id).map(|home| home.0));
        let untagged = |content| Cell {
            value: id,
            tag: None,
            content,
        };
        let (mut rows, mut members) = (Vec::new(), Vec::new());
        for (index, (name, part)) in self.parts(id).into_iter().enumerate() {
            let cell = self.cell(part, (id, index), depth + 1);
            match name {
                Some(name) => rows.push((name.as_str(), cell)),
                None => members.push(cell),
            }
        }
        let content = match (text.is_empty(), rows.is_empty(), members.is_empty()) {
            (true, true, true) => Content::Text("[]".into()),
            (false, true, true) => Content::Text(text),
            (true, true, false) => Content::Set(members),
            (has_no_text, _, has_no_members) => {
                if !has_no_text {
                    rows.insert(0, ("", untagged(Content::Text(text))));
                }
                if !has_no_members {
                    rows.push(("", untagged(Content::Set(members))));
                }
                Content::Rows(rows)
            }
        };
        Cell {
            tag,
            ..untagged(content)
        }
    }
}

/// The blocks of a reading's root, or none if it has no features.
pub(crate) fn unfold_root(reading: &zweig_chart::Reading) -> Vec<Cell> {
    let root = reading.tree.first().and_then(|node| node.value);
    let root = root.filter(|&id| has_parts(&reading.structure[id]));
    root.map_or(Vec::new(), |root| unfold(&reading.structure, root))
}
