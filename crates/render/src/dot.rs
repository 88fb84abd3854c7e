//! Graphviz graphs: the tree beside the graph of its structure.

use indexmap::IndexSet;
use num_bigint::BigUint;
use zweig_chart::Reading;
use zweig_unify::{Structure, ValueId};

use crate::escape::escape_dot;
use crate::matrix::{has_parts, is_constant};
use crate::{Outcome, simple_value, visible_features};

pub(crate) fn graph(outcome: &Outcome, number: &BigUint, reading: &Reading) -> String {
    let mut dot = format!(
        "digraph reading {{\n  label=\"{}\\n{}\";\n  labelloc=t;\n  ordering=out;\n",
        escape_dot(&outcome.sentence),
        escape_dot(&outcome.caption(number, reading))
    );
    let labels = crate::inline::labels(reading, outcome.features);
    for (index, node) in reading.tree.iter().enumerate() {
        let label = escape_dot(&labels[index]);
        let font = if node.is_word { "Italic" } else { "Roman" };
        dot.push_str(&format!(
            "  t{index} [shape=plain, fontname=\"Times-{font}\", label=\"{label}\"];\n"
        ));
        for child in &node.children {
            dot.push_str(&format!("  t{index} -> t{child} [arrowhead=none];\n"));
        }
    }
    let root = reading.tree.first().and_then(|node| node.value);
    if let Some(root) = root.filter(|&root| has_parts(&reading.structure[root])) {
        dot.push_str(&values(&reading.structure, root));
    }
    dot + "}\n"
}

/// A box for each complex value, with its constant features inside.
fn values(structure: &Structure, root: ValueId) -> String {
    let mut dot = String::new();
    let mut met = IndexSet::from([root]);
    let mut index = 0;
    while let Some(&id) = met.get_index(index) {
        let mut name = |id| format!("f{}", met.insert_full(id).0);
        let value = &structure[id];
        let mut lines = vec![format!("f{index} {}", simple_value(value, &mut name))];
        let mut arcs = Vec::new();
        for (feature, part) in visible_features(value) {
            if is_constant(&structure[part]) {
                let text = simple_value(&structure[part], &mut name);
                lines.push(format!("{feature} {text}"));
            } else {
                arcs.push((feature.as_str(), part));
            }
        }
        arcs.extend(value.members.iter().map(|&member| ("∋", member)));
        arcs.extend(value.distinct.iter().map(|&other| ("≠", other)));
        let lines = lines.iter().map(|line| escape_dot(line.trim_end()) + "\\l");
        let label: String = lines.collect();
        dot.push_str(&format!("  f{index} [shape=box, label=\"{label}\"];\n"));
        for (label, target) in arcs {
            let (label, target) = (escape_dot(label), name(target));
            dot.push_str(&format!("  f{index} -> {target} [label=\"{label}\"];\n"));
        }
        index += 1;
    }
    dot
}
