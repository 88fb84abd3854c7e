//! A text that two readings share exactly if their trees and f-structures are the same.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use zweig::{Reading, Structure, ValueId};

/// Each node in preorder has its label, its number of daughters and its f-structure.
pub fn outline(nodes: Vec<(&str, usize, Option<ValueId>)>, structure: &Structure) -> String {
    let mut numbered = IndexSet::new();
    let mut text = String::new();
    for (label, children, value) in nodes {
        let number = value.map(|value| numbered.insert_full(value).0);
        text += &format!(
            "{label}/{children}{} ",
            number.map_or(String::new(), |n| format!("#{n}"))
        );
    }
    let mut next = 0;
    while let Some(value) = numbered.get_index(next).map(|&id| &structure[id]) {
        text += &format!("\n  #{next}");
        for &(name, id) in &value.features {
            let mut number = |id: &ValueId| numbered.insert_full(*id).0;
            text += &match (structure[id].atom, &structure[id].form) {
                (_, Some(form)) => {
                    let [inside, after] = [&form.thematic, &form.non_thematic]
                        .map(|all| all.iter().flatten().map(&mut number).collect::<Vec<_>>());
                    format!(" {name}='{}{inside:?}{after:?}'", form.function)
                }
                (Some(atom), _) => format!(" {name}={atom}"),
                _ => format!(" {name}=#{}", number(&id)),
            };
        }
        let members: BTreeSet<_> = value
            .members
            .iter()
            .map(|&id| numbered.insert_full(id).0)
            .collect();
        text.extend(members.iter().map(|number| format!(" $#{number}")));
        next += 1;
    }
    text
}

pub fn outline_of(reading: &Reading) -> String {
    let (mut nodes, mut open) = (Vec::new(), vec![0]);
    while let Some(node) = open.pop().map(|at| &reading.tree[at]) {
        nodes.push((node.label.as_str(), node.children.len(), node.value));
        open.extend(node.children.iter().rev());
    }
    outline(nodes, &reading.structure)
}
