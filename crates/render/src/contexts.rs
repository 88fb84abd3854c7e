//! The contexts of a packed analysis, written out in text and in Prolog.

use rustc_hash::FxHashMap;
use zweig_lfg::packed::{ChoiceId, ChoiceSpace, Formula, FormulaId, PackedAnalysis};

/// A formula with more branches than this gets a name. That bounds each text and its depth.
const MAX_SPELLED_OUT: usize = 6;

/// The contexts of the f-structure and its marks.
pub(crate) fn of_values(analysis: &PackedAnalysis) -> impl Iterator<Item = FormulaId> {
    let facts = analysis.values.iter().flat_map(|value| &value.facts);
    (facts.map(|it| it.0)).chain(analysis.marks.iter().map(|it| it.0))
}

/// The contexts of the c-structure.
pub(crate) fn of_nodes(analysis: &PackedAnalysis) -> impl Iterator<Item = FormulaId> {
    let of_nodes = analysis.nodes.iter().flat_map(|node| {
        let (subtrees, phi) = (node.subtrees.iter(), node.phi.iter());
        (subtrees.map(|it| it.0).chain(phi.map(|it| it.0))).chain([node.context])
    });
    of_nodes.chain(analysis.roots.iter().map(|it| it.0))
}

/// These formulas, all branches, the contexts of the choices, and all their parts, parts first.
pub(crate) fn needed(
    space: &ChoiceSpace,
    used: impl Iterator<Item = FormulaId>,
) -> impl Iterator<Item = FormulaId> {
    let ids = (0..space.formulas() as u32).map(FormulaId);
    let mut is_needed = Vec::from_iter(
        ids.clone()
            .map(|id| matches!(space[id], Formula::Branch(..))),
    );
    for id in used.chain(space.choices.iter().map(|choice| choice.context)) {
        is_needed[id.0 as usize] = true;
    }
    for id in ids.clone().rev() {
        if is_needed[id.0 as usize] {
            (space[id].parts().iter()).for_each(|part| is_needed[part.0 as usize] = true);
        }
    }
    ids.filter(move |id| is_needed[id.0 as usize])
}

/// `a` to `z`, then `aa` and so on.
pub(crate) fn choice_name(choice: ChoiceId) -> String {
    let (mut rest, mut letters) = (choice.0 + 1, Vec::new());
    while rest > 0 {
        letters.push(char::from(b'a' + ((rest - 1) % 26) as u8));
        rest = (rest - 1) / 26;
    }
    letters.into_iter().rev().collect()
}

/// The formulas that are too long to be spelled out wherever they are used.
pub(crate) struct Definitions {
    /// Each is after those that it mentions.
    pub formulas: Vec<FormulaId>,
    numbers: FxHashMap<FormulaId, usize>,
}

impl Definitions {
    pub fn new(space: &ChoiceSpace, used: impl Iterator<Item = FormulaId>) -> Self {
        let (mut lengths, mut formulas) = (vec![1u8; space.formulas()], Vec::new());
        for id in needed(space, used) {
            let parts = space[id].parts().iter();
            match parts
                .map(|part| usize::from(lengths[part.0 as usize]))
                .sum()
            {
                0 => {}
                length @ ..=MAX_SPELLED_OUT => lengths[id.0 as usize] = length as u8,
                _ => formulas.push(id),
            }
        }
        let numbers = formulas.iter().copied().zip(1..).collect();
        Self { formulas, numbers }
    }

    pub fn name(&self, formula: FormulaId) -> Option<String> {
        (self.numbers.get(&formula)).map(|number| format!("CV_{number:03}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn choices_are_named_as_in_xle() {
        let names = [0, 25, 26, 701, 702].map(|number| choice_name(ChoiceId(number)));
        assert_eq!(names, ["a", "z", "aa", "zz", "aaa"]);
    }

    #[test]
    fn a_chain_of_formulas_is_cut_into_definitions() {
        let mut space = ChoiceSpace::default();
        let branches = space.choose(FormulaId::ALWAYS, 61);
        let chain = branches
            .into_iter()
            .reduce(|chain, branch| space.or([chain, branch]));
        let definitions = Definitions::new(&space, chain.into_iter());
        assert_eq!(definitions.formulas.len(), 10);
        assert_eq!(definitions.name(chain.unwrap()).unwrap(), "CV_010");
    }
}
