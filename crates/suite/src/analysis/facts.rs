//! One reading as a set of facts: its local trees, and the value at each path.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap, VecDeque};
use std::fmt;

use zweig_chart::{Reading, TreeNode};
use zweig_lfg::{OUTSCOPES, Signature};
use zweig_render::{has_parts, is_constant, simple_value, visible_features};
use zweig_unify::{Budget, LimitHit, Symbol, ValueId};

pub(crate) type Facts = BTreeSet<Fact>;

/// Facts sort in the order in which they are printed.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fact {
    /// A mother with her daughters.
    Tree {
        /// The start, the end, and the number of nodes above it with the same span.
        place: (u32, Reverse<u32>, usize),
        text: String,
    },
    Value {
        slot: Slot,
        value: String,
    },
    Marks(String),
    Suboptimal,
}

/// A feature or element of the structure at a path.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Slot {
    owner: String,
    follows_pred: bool,
    /// Empty for what the structure itself is.
    name: String,
}

impl fmt::Display for Slot {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let space = if self.name.is_empty() { "" } else { " " };
        write!(formatter, "({}{space}{})", self.owner, self.name)
    }
}

impl fmt::Display for Fact {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Tree { text, .. } => formatter.write_str(text),
            Self::Value { slot, value } => write!(formatter, "{slot}={value}"),
            Self::Marks(marks) => write!(formatter, "marks: {marks}"),
            Self::Suboptimal => formatter.write_str("suboptimal"),
        }
    }
}

impl Fact {
    /// Roughly the bytes that it takes in a set.
    pub(crate) fn bytes(&self) -> usize {
        const OVERHEAD: usize = 224;
        let text = match self {
            Self::Tree { text, .. } | Self::Marks(text) => text.len(),
            Self::Value { slot, value } => slot.owner.len() + slot.name.len() + value.len(),
            Self::Suboptimal => 0,
        };
        OVERHEAD + text + text / 4
    }

    fn as_value(&self) -> Option<(&Slot, &str)> {
        match self {
            Self::Value { slot, value } => Some((slot, value)),
            _ => None,
        }
    }
}

/// Prints sorted facts. The values of one structure share a line.
pub(super) fn lines<'a>(facts: &'a [&'a Fact]) -> impl Iterator<Item = String> {
    let owner = |fact: &'a Fact| fact.as_value().map(|(slot, _)| &slot.owner);
    let runs = facts.chunk_by(move |a, b| owner(a).is_some() && owner(a) == owner(b));
    runs.map(move |run| {
        let Some(owner) = owner(run[0]) else {
            return run[0].to_string();
        };
        let values = run.iter().filter_map(|fact| fact.as_value());
        let values = values.map(|(slot, value)| match slot.name.as_str() {
            "" => value.into(),
            name => format!("{name}={value}"),
        });
        format!("({owner}) {}", values.collect::<Vec<_>>().join("  "))
    })
}

pub(super) fn of_reading(
    reading: &Reading,
    signature: &Signature,
    is_suboptimal: bool,
    budget: &Budget,
) -> Result<Facts, LimitHit> {
    let paths = Paths::new(reading, signature);
    let mut facts: Facts = paths.trees().into_iter().collect();
    // Each fact spells out its path, so a deep structure takes the square of its size.
    let mut bytes = paths.of_value.values().map(String::capacity).sum();
    for (&id, path) in &paths.of_value {
        let values = paths.values(id, path);
        bytes += values.iter().map(Fact::bytes).sum::<usize>();
        budget.check(bytes)?;
        facts.extend(values);
    }
    if !reading.marks.is_empty() {
        let marks: Vec<_> = reading.marks.iter().map(|mark| mark.as_str()).collect();
        facts.insert(Fact::Marks(marks.join(" ")));
    }
    facts.extend(is_suboptimal.then_some(Fact::Suboptimal));
    Ok(facts)
}

fn constituent(node: &TreeNode) -> String {
    format!("{} {}-{}", node.label, node.tokens.start, node.tokens.end)
}

/// Names each value by the first of its shortest paths, from the first node that reaches it.
struct Paths<'a> {
    reading: &'a Reading,
    signature: &'a Signature,
    of_value: HashMap<ValueId, String>,
    first_tokens: HashMap<ValueId, u32>,
}

impl<'a> Paths<'a> {
    fn new(reading: &'a Reading, signature: &'a Signature) -> Self {
        let mut paths = Self {
            reading,
            signature,
            of_value: HashMap::new(),
            first_tokens: HashMap::new(),
        };
        let mut nodes: Vec<_> = reading.tree.iter().collect();
        nodes.sort_by_key(|node| (node.tokens.start, Reverse(node.tokens.end)));
        let nodes = nodes.iter().filter_map(|node| Some((*node, node.value?)));
        for (node, id) in nodes.clone() {
            paths.first_tokens.entry(id).or_insert(node.tokens.start);
        }
        for (node, id) in nodes {
            if !paths.of_value.contains_key(&id) && has_parts(&reading.structure[id]) {
                let is_root = std::ptr::eq(node, &reading.tree[0]);
                paths.name_from(
                    id,
                    if is_root {
                        "^".into()
                    } else {
                        constituent(node)
                    },
                );
            }
        }
        paths
    }

    fn name_from(&mut self, root: ValueId, name: String) {
        self.of_value.insert(root, name);
        let mut open = VecDeque::from([root]);
        while let Some(id) = open.pop_front() {
            for (name, part) in self.parts(id) {
                if !self.of_value.contains_key(&part) && !is_constant(&self.reading.structure[part])
                {
                    let path = format!("{} {name}", self.of_value[&id]);
                    self.of_value.insert(part, path);
                    open.push_back(part);
                }
            }
        }
    }

    /// Governable functions come first, since SUBJ is a better name for a value than FOCUS.
    fn features(&self, id: ValueId) -> impl Iterator<Item = (Symbol, ValueId)> {
        let mut features = Vec::from_iter(visible_features(&self.reading.structure[id]));
        // Format 1 has no scope, and grammars with `$<h>s` have snapshots in it.
        features.retain(|&(name, _)| name.as_str() != OUTSCOPES);
        features.sort_by_key(|&(name, _)| !(self.signature.governable)(name));
        features.into_iter()
    }

    /// The features, then the elements as `$1`, `$2` and so on, in the order of the words.
    fn parts(&self, id: ValueId) -> Vec<(String, ValueId)> {
        let structure = &self.reading.structure;
        let mut members = structure[id].members.clone();
        members.sort_by_cached_key(|&member| {
            let head = structure.get(member, &["PRED"]).unwrap_or(member);
            let text = simple_value(&structure[head], |_| String::new());
            (self.first_tokens.get(&member).copied(), text)
        });
        let features = self.features(id).map(|(name, id)| (name.to_string(), id));
        let members = (1..)
            .zip(members)
            .map(|(number, id)| (format!("${number}"), id));
        features.chain(members).collect()
    }

    fn reference(&self, id: ValueId) -> String {
        let path = self.of_value.get(&id);
        path.map_or("[]".into(), |path| format!("({path})"))
    }

    /// What a value is, apart from its parts. An argument goes by its feature in `owner`.
    fn own_text(&self, id: ValueId, owner: ValueId) -> String {
        let structure = &self.reading.structure;
        let text = simple_value(&structure[id], |argument| {
            let found = self.features(owner).find(|entry| entry.1 == argument);
            found.map_or_else(|| self.reference(argument), |entry| entry.0.to_string())
        });
        let others = structure[id].distinct.iter();
        let others = others.map(|&other| format!("~{}", self.reference(other)));
        let mut parts = Vec::from_iter(others.collect::<BTreeSet<_>>());
        if !text.is_empty() {
            parts.insert(0, text);
        }
        parts.join(" & ")
    }

    fn values(&self, id: ValueId, path: &str) -> Vec<Fact> {
        let structure = &self.reading.structure;
        let fact = |name: String, value| {
            let slot = Slot {
                owner: path.into(),
                follows_pred: name != "PRED",
                name,
            };
            Fact::Value { slot, value }
        };
        let mut facts = Vec::new();
        let own = self.own_text(id, id);
        if has_parts(&structure[id]) && !own.is_empty() {
            facts.push(fact(String::new(), own));
        }
        for (name, part) in self.parts(id) {
            let home = self.of_value.get(&part);
            if home.is_some_and(|home| *home != format!("{path} {name}")) {
                facts.push(fact(name, self.reference(part)));
            } else if !has_parts(&structure[part]) {
                let text = Some(self.own_text(part, id)).filter(|text| !text.is_empty());
                facts.push(fact(name, text.unwrap_or("[]".into())));
            }
        }
        facts
    }

    /// A word's own node is written with its mother, unless it is the root.
    fn trees(&self) -> Vec<Fact> {
        let tree = &self.reading.tree;
        let mut levels = vec![0; tree.len()];
        let mut facts = Vec::new();
        for (index, node) in tree.iter().enumerate() {
            if node.is_word || (index > 0 && self.word_of(node).is_some()) {
                continue;
            }
            let mut text = constituent(node) + " -->";
            for (position, &child) in node.children.iter().enumerate() {
                if tree[child].tokens == node.tokens {
                    levels[child] = levels[index] + 1;
                }
                text += if position == 0 { " " } else { ", " };
                text += &self.daughter(&tree[child], node);
            }
            let place = (node.tokens.start, Reverse(node.tokens.end), levels[index]);
            facts.push(Fact::Tree { place, text });
        }
        facts
    }

    fn word_of(&self, node: &TreeNode) -> Option<&str> {
        let [child] = node.children[..] else {
            return None;
        };
        let child = &self.reading.tree[child];
        child.is_word.then_some(&child.label)
    }

    fn daughter(&self, node: &TreeNode, mother: &TreeNode) -> String {
        let text = match self.word_of(node) {
            _ if node.is_word => return format!("\"{}\"", node.label),
            Some(word) => format!("{} \"{word}\"", node.label),
            None => constituent(node),
        };
        let own_value = node.value.filter(|_| node.value != mother.value);
        match own_value.and_then(|id| self.of_value.get(&id)) {
            Some(path) if *path != constituent(node) => format!("{text} = ({path})"),
            _ => text,
        }
    }
}
