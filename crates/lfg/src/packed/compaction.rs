//! Drops the nodes and values that are in no reading.

use zweig_unify::ValueId;

use super::{FormulaId, NodeId, PackedAnalysis};

impl PackedAnalysis {
    /// Nothing that stays may refer to what goes.
    pub(super) fn compact(&mut self) {
        let nodes = retain_used(&mut self.nodes, |node| node.context);
        let values = retain_used(&mut self.values, |value| value.context);
        let new_node = |id: NodeId| NodeId(nodes[id.0 as usize]);
        let new_value = |id: ValueId| ValueId(values[id.0 as usize]);
        for (_, root) in &mut self.roots {
            *root = new_node(*root);
        }
        for node in &mut self.nodes {
            for (_, subtree) in &mut node.subtrees {
                subtree.before = subtree.before.map(new_node);
                subtree.last = subtree.last.map(new_node);
            }
            node.phi.iter_mut().for_each(|it| it.1 = new_value(it.1));
        }
        for (_, fact) in self.values.iter_mut().flat_map(|value| &mut value.facts) {
            *fact = fact.renamed(new_value);
        }
    }
}

/// Returns the new index for each old one.
fn retain_used<T>(list: &mut Vec<T>, context: impl Fn(&T) -> FormulaId) -> Vec<u32> {
    let (mut indices, mut kept) = (Vec::new(), 0);
    list.retain(|element| {
        let is_used = context(element) != FormulaId::NEVER;
        indices.push(kept);
        kept += u32::from(is_used);
        is_used
    });
    indices
}
