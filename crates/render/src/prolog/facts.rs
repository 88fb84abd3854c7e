//! One reading as Prolog facts.

use std::ops::Range;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashSet;
use zweig_chart::{Reading, TreeNode};
use zweig_unify::ValueId;

use super::atom;
use crate::matrix::{has_parts, is_constant};
use crate::visible_features;

/// Numbers things by where they come from, so that readings share the facts about them.
#[derive(Default)]
pub(super) struct Numbers {
    keys: IndexSet<(String, usize)>,
    /// Those of the present reading, in which no two things may share one.
    taken: FxHashSet<usize>,
}

impl Numbers {
    fn fresh(&mut self, key: String) -> usize {
        let mut copy = 0;
        loop {
            let number = self.keys.insert_full((key.clone(), copy)).0;
            if self.taken.insert(number) {
                return number;
            }
            copy += 1;
        }
    }
}

/// The constraints, and the facts of the c-structure.
pub(super) fn of_reading(
    reading: &Reading,
    sentence: &str,
    numbers: &mut Numbers,
) -> [IndexSet<String>; 2] {
    numbers.taken.clear();
    let mut writer = Writer {
        reading,
        numbers,
        variables: IndexMap::new(),
    };
    writer.name_constituents_values();
    [writer.constraints(), writer.constituents(sentence)]
}

struct Writer<'a> {
    reading: &'a Reading,
    numbers: &'a mut Numbers,
    variables: IndexMap<ValueId, usize>,
}

fn key(node: &TreeNode) -> String {
    format!("{} {:?}", node.label, node.tokens)
}

impl Writer<'_> {
    fn variable(&mut self, id: ValueId, key: &str) -> usize {
        let entry = self.variables.entry(id);
        *entry.or_insert_with(|| self.numbers.fresh(format!("value {key}")))
    }

    /// The root is `var(0)`. Another value is known by its first word, or else by its node.
    fn name_constituents_values(&mut self) {
        let tree = &self.reading.tree;
        let root = self.numbers.fresh("root".into());
        self.variables.extend(
            tree.first()
                .and_then(|node| node.value)
                .map(|id| (id, root)),
        );
        let mut nodes: Vec<_> = tree.iter().filter(|node| !node.is_word).collect();
        let has_word = |node: &TreeNode| node.children.iter().any(|&child| tree[child].is_word);
        nodes.sort_by_key(|node| (!has_word(node), node.tokens.start));
        for node in nodes {
            if let Some(id) = node.value {
                self.variable(id, &key(node));
            }
        }
    }

    fn constraints(&mut self) -> IndexSet<String> {
        let mut facts = IndexSet::new();
        let mut done = 0;
        while let Some((&id, &number)) = self.variables.get_index(done) {
            let (value, this) = (&self.reading.structure[id], format!("var({number})"));
            if let Some(constant) = self.constant(id, &number.to_string()) {
                facts.insert(format!("eq({this},{constant})"));
            }
            for (name, part) in visible_features(value) {
                let functor = if name.as_str().ends_with("::") {
                    "proj"
                } else {
                    "attr"
                };
                let part = self.term(part, &format!("{number} {name}"));
                facts.insert(format!(
                    "eq({functor}({this},{}),{part})",
                    atom(name.as_str())
                ));
            }
            for &member in &value.members {
                let member = self.term(member, &format!("{number} $"));
                facts.insert(format!("in_set({member},{this})"));
            }
            done += 1;
        }
        if !self.reading.marks.is_empty() {
            let marks = self.numbers.fresh("marks".into());
            facts.insert(format!("eq(proj(var(0),'o::'),var({marks}))"));
            let names = self.reading.marks.iter().map(|mark| atom(mark.as_str()));
            facts.extend(names.map(|name| format!("in_set({name},var({marks}))")));
        }
        facts
    }

    fn term(&mut self, id: ValueId, key: &str) -> String {
        let is_inline = is_constant(&self.reading.structure[id]);
        let constant = is_inline.then(|| self.constant(id, key)).flatten();
        constant.unwrap_or_else(|| format!("var({})", self.variable(id, key)))
    }

    /// Its semantic form or atom. A sort above features has no place in XLE's format.
    fn constant(&mut self, id: ValueId, key: &str) -> Option<String> {
        let value = &self.reading.structure[id];
        let Some(form) = &value.form else {
            let name = value.atom.filter(|_| !has_parts(value));
            return name.map(|name| atom(name.as_str()));
        };
        let instance = self.variable(id, key);
        let [thematic, others] = [&form.thematic, &form.non_thematic].map(|arguments| {
            let terms = arguments.iter().map(|argument| match argument {
                Some(id) => format!(
                    "var({})",
                    self.variable(*id, &format!("{instance} argument"))
                ),
                None => "'NULL'".into(),
            });
            Vec::from_iter(terms).join(",")
        });
        let function = atom(form.function.as_str());
        Some(format!(
            "semform({function},{instance},[{thematic}],[{others}])"
        ))
    }

    /// XLE's trees are binary: a subtree is the daughters before the last, and the last.
    fn constituents(&mut self, sentence: &str) -> IndexSet<String> {
        let tree = &self.reading.tree;
        let ids: Vec<_> = tree
            .iter()
            .map(|node| self.numbers.fresh(key(node)))
            .collect();
        let mut facts = IndexSet::new();
        for (node, &id) in tree.iter().zip(&ids).filter(|(node, _)| !node.is_word) {
            let (label, mut before) = (atom(&node.label), "-".to_owned());
            let variable = node.value.map(|value| self.variables[&value]);
            let phi = |id: usize| variable.map(|variable| format!("phi({id},var({variable}))"));
            for (count, &child) in (1..).zip(&node.children) {
                let (start, end) = (node.tokens.start, tree[child].tokens.end);
                let part = match count == node.children.len() {
                    true => id,
                    false => self.numbers.fresh(format!("part of {label} {start} {end}")),
                };
                facts.insert(format!("subtree({part},{label},{before},{})", ids[child]));
                facts.extend(phi(part));
                facts.extend(tree[child].is_word.then(|| phi(ids[child])).flatten());
                before = part.to_string();
            }
            if node.children.is_empty() {
                facts.insert(format!("terminal({id},{label},[])"));
            }
        }
        let mut words: Vec<_> = tree.iter().zip(ids).filter(|it| it.0.is_word).collect();
        words.sort_by_key(|(word, _)| word.tokens.start);
        let (characters, mut from) = (Vec::from_iter(sentence.chars()), 0);
        for (word, id) in words {
            let Range { start, end } = locate(&word.label, &characters, from);
            let surface = atom(&String::from_iter(&characters[start..end]));
            facts.insert(format!("terminal({id},{},[{id}])", atom(&word.label)));
            facts.insert(format!(
                "surfaceform({id},{surface},{},{})",
                start + 1,
                end + 1
            ));
            from = end;
        }
        facts
    }
}

/// The characters of the next word. A headword may differ from them in case and in spacing.
fn locate(word: &str, sentence: &[char], from: usize) -> Range<usize> {
    let letters = word.chars().filter(|it| !it.is_whitespace()).count();
    let places = (from..sentence.len()).filter(|&at| !sentence[at].is_whitespace());
    let places: Vec<_> = places.take(letters).collect();
    let ends = places.first().zip(places.last());
    ends.map_or(from..from, |(&first, &last)| first..last + 1)
}
