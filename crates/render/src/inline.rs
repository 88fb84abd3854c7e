//! A structure on one line, in the manner of NLTK's feature structures.

use rustc_hash::{FxHashMap, FxHashSet};
use zweig_chart::Reading;
use zweig_syntax::nltk::{SLASH, TYPE};
use zweig_unify::{Structure, ValueId};

use crate::matrix::{has_parts, is_constant};
use crate::{Features, escape_terminal, simple_value, visible_features};

/// A node's label shows this many complex values, and `[…]` for the rest.
/// Features that grow with each node would otherwise make the output quadratic.
const MAX_LABEL_VALUES: usize = 200;

/// The structure below `root` on one line: `[AGR=(1)[NUM=pl], SUBJ=[AGR->(1)]]`.
pub fn structure_line(structure: &Structure, root: ValueId) -> String {
    Line::new(structure, usize::MAX).write(root)
}

/// The label of each node of the tree. Unbound values have one name throughout.
pub(crate) fn labels(reading: &Reading, features: Features) -> Vec<String> {
    let mut line = Line::new(&reading.structure, MAX_LABEL_VALUES);
    let labels = reading.tree.iter().map(|node| {
        let shown = node.value.filter(|&id| {
            features == Features::OnNodes && !node.is_word && has_parts(&reading.structure[id])
        });
        let written = shown.map(|id| line.write(id)).unwrap_or_default();
        let repeats_label = written.split('[').next() == Some(&node.label);
        let label = if repeats_label { "" } else { &node.label };
        escape_terminal(&format!("{label}{written}"))
    });
    labels.collect()
}

enum Piece {
    Text(String),
    /// A value, and what joins it to its feature.
    Value(ValueId, &'static str),
}

struct Line<'a> {
    structure: &'a Structure,
    max_values: usize,
    variables: FxHashMap<ValueId, usize>,
}

impl<'a> Line<'a> {
    fn new(structure: &'a Structure, max_values: usize) -> Self {
        Self {
            structure,
            max_values,
            variables: FxHashMap::default(),
        }
    }

    fn write(&mut self, root: ValueId) -> String {
        let (shown, shared) = self.survey(root);
        let mut tags = FxHashMap::default();
        let mut line = String::new();
        let mut open = vec![Piece::Value(root, "")];
        while let Some(piece) = open.pop() {
            match piece {
                Piece::Text(text) => line.push_str(&text),
                Piece::Value(id, joint) if tags.contains_key(&id) => {
                    line.push_str(joint.trim_start_matches('='));
                    line.push_str(&format!("->({})", tags[&id]));
                }
                Piece::Value(id, joint) if !has_parts(&self.structure[id]) => {
                    line.push_str(joint);
                    line.push_str(&self.leaf(id, id == root));
                }
                Piece::Value(id, joint) if !shown.contains(&id) => {
                    line.push_str(&format!("{joint}[…]"));
                }
                Piece::Value(id, joint) => {
                    line.push_str(joint);
                    if shared.contains(&id) {
                        tags.insert(id, tags.len() + 1);
                        line.push_str(&format!("({})", tags.len()));
                    }
                    open.extend(self.pieces(id).into_iter().rev());
                }
            }
        }
        line
    }

    /// The complex values to spell out, nearest first, and those that are reached twice.
    fn survey(&self, root: ValueId) -> (FxHashSet<ValueId>, FxHashSet<ValueId>) {
        let (mut shown, mut shared) = (FxHashSet::from_iter([root]), FxHashSet::default());
        let mut open = std::collections::VecDeque::from([root]);
        while let Some(id) = open.pop_front() {
            let value = &self.structure[id];
            let features = visible_features(value).map(|feature| feature.1);
            for part in features.chain(value.members.iter().copied()) {
                if shown.contains(&part) {
                    shared.insert(part);
                } else if shown.len() < self.max_values && has_parts(&self.structure[part]) {
                    shown.insert(part);
                    open.push_back(part);
                }
            }
        }
        (shown, shared)
    }

    fn leaf(&mut self, id: ValueId, is_root: bool) -> String {
        let value = &self.structure[id];
        let mut parts = vec![simple_value(value, |_| "_".into())];
        if !is_constant(value) && !is_root {
            parts.insert(0, self.variable(id));
        }
        for &other in &value.distinct {
            parts.push(format!("~{}", self.variable(other)));
        }
        parts.retain(|part| !part.is_empty());
        if parts.is_empty() {
            return "[]".into();
        }
        parts.join(" & ")
    }

    fn variable(&mut self, id: ValueId) -> String {
        let next = self.variables.len() + 1;
        format!("?x{}", self.variables.entry(id).or_insert(next))
    }

    fn pieces(&self, id: ValueId) -> Vec<Piece> {
        let value = &self.structure[id];
        let special = |wanted| value.features.iter().find(|each| each.0.as_str() == wanted);
        // As in NLTK: `VP[+FIN]/NP`.
        let kind = special(TYPE).filter(|each| !has_parts(&self.structure[each.1]));
        let slash = special(SLASH);
        let mut pieces = Vec::from_iter(kind.map(|kind| Piece::Value(kind.1, "")));
        pieces.push(Piece::Text(simple_value(value, |_| "_".into()) + "["));
        let mut comma = "";
        let is_plain = |each: &_| ![kind, slash].contains(&Some(each));
        for (name, part) in visible_features(value).filter(is_plain) {
            match self.structure[part].atom.map(|atom| atom.as_str()) {
                Some(sign @ ("+" | "-")) => {
                    pieces.push(Piece::Text(format!("{comma}{sign}{name}")))
                }
                _ => pieces.extend([
                    Piece::Text(format!("{comma}{name}")),
                    Piece::Value(part, "="),
                ]),
            }
            comma = ", ";
        }
        for &member in &value.members {
            pieces.extend([Piece::Text(format!("{comma}$ ")), Piece::Value(member, "")]);
            comma = ", ";
        }
        if comma.is_empty() && kind.or(slash).is_some() {
            pieces.pop();
        } else {
            pieces.push(Piece::Text("]".into()));
        }
        pieces.extend(slash.map(|slash| Piece::Value(slash.1, "/")));
        pieces
    }
}
