//! Scope by surface order: what `$<h>s` and `$<h<s` mean for the members that they add.

use zweig_lfg::{OUTSCOPES, ScopeOrder};
use zweig_unify::{Structure, Symbol, Value, ValueId};

use crate::Reading;

/// Replaces each set's list of such members by a relation between the neighbours in it.
pub(crate) fn relate_members(reading: &mut Reading) {
    let (values, mut lists) = (&mut reading.structure.values, Vec::new());
    for value in values.iter_mut() {
        value.features.retain(|&(name, list)| {
            let order = ScopeOrder::of_feature(name);
            lists.extend(order.map(|order| (list, order)));
            order.is_none()
        });
    }
    if lists.is_empty() {
        return;
    }
    let starts = reading.starts();
    for &(list, order) in &lists {
        let mut members = reading.structure[list].members.clone();
        members.sort_by_key(|member| starts[member.0 as usize]);
        if order == ScopeOrder::LaterIsWider {
            members.reverse();
        }
        for pair in members.windows(2) {
            outscope(&mut reading.structure, pair[0], pair[1]);
        }
    }
    remove(reading, lists.into_iter().map(|own| own.0).collect());
}

fn outscope(structure: &mut Structure, wide: ValueId, narrow: ValueId) {
    let set = structure.get(wide, &[OUTSCOPES]).unwrap_or_else(|| {
        let set = ValueId(structure.values.len() as u32);
        structure.values.push(Value::default());
        let features = &mut structure.values[wide.0 as usize].features;
        features.push((Symbol::new(OUTSCOPES), set));
        features.sort_unstable();
        set
    });
    let members = &mut structure.values[set.0 as usize].members;
    if !members.contains(&narrow) {
        members.push(narrow);
    }
}

/// Takes out values that nothing leads to, and numbers the others without gaps.
fn remove(reading: &mut Reading, mut removed: Vec<ValueId>) {
    removed.sort_unstable();
    removed.dedup();
    for id in removed.iter().rev() {
        reading.structure.values.remove(id.0 as usize);
    }
    let in_tree = reading.tree.iter_mut().flat_map(|node| &mut node.value);
    let in_values = reading.structure.values.iter_mut().flat_map(|value| {
        let forms = value.form.iter_mut();
        let arguments =
            forms.flat_map(|form| form.thematic.iter_mut().chain(&mut form.non_thematic));
        let features = value.features.iter_mut().map(|own| &mut own.1);
        (features
            .chain(&mut value.members)
            .chain(&mut value.distinct))
        .chain(arguments.flatten())
    });
    for id in in_tree.chain(in_values) {
        id.0 -= removed.partition_point(|own| own < id) as u32;
    }
}
