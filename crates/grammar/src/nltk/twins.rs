//! Finds the productions that may become equal once their variables have values.
//!
//! NLTK counts one tree for `NP[NUM=?n] -> N[NUM=?n]` and `NP[NUM=pl] -> N[NUM=pl]` over a plural
//! noun. To do the same, the parser must remember all variables of such twins.

use std::cmp::Reverse;
use std::hash::{Hash, Hasher};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHasher};
use zweig_definite::{Atoms, Feature, Flat};

use super::{Constituent, Features, Production, ProductionId, Productions};

/// More productions of one outline are all taken for twins, which is safe and takes linear time.
const MOST_COMPARED: usize = 64;

pub(super) fn mark(productions: &mut Productions, features: &Features) {
    let rules = productions.by_category.iter().flatten();
    let mut outlines: Vec<_> = rules
        .map(|&id| (outline(productions, features, id), id))
        .collect();
    outlines.sort_unstable();
    for group in outlines.chunk_by(|one, other| one.0 == other.0) {
        for &(_, id) in group {
            let is_twin = |&(_, other): &(u64, ProductionId)| {
                let patterns = |id| patterns(productions, features, &productions[id]);
                let mut pairs = patterns(id).zip(patterns(other));
                other != id && pairs.all(|(one, other)| may_equal(one, other, &features.atoms))
            };
            let has_twin = group.len() > MOST_COMPARED || group.iter().any(is_twin);
            productions.all[id.0 as usize].has_twin = has_twin;
        }
    }
}

impl Features {
    /// The variables of a production. Of those that its daughters have made one, NLTK keeps the
    /// name that comes first here: the last that it meets, taking features in alphabetical order.
    pub fn variables_by_precedence(
        &self,
        production: &Production,
        productions: &Productions,
    ) -> impl Iterator<Item = usize> + use<> {
        let mut met = IndexSet::<usize, FxBuildHasher>::default();
        for id in productions
            .daughters(production)
            .iter()
            .filter_map(|each| each.pattern)
        {
            let pattern = self.patterns.get(id);
            let mut open = vec![(Feature::SHAPE, pattern.root())];
            while let Some((_, cell)) = open.pop() {
                met.extend(cell.as_parameter());
                let first = open.len();
                open.extend(pattern.arcs(cell).filter(|_| !pattern.is_term(cell)));
                let name = |feature: Feature| feature.number().map(|at| self.names[at].as_str());
                open[first..].sort_by_key(|arc| Reverse(name(arc.0)));
            }
        }
        met.reverse();
        met.extend(0..production.variables.len());
        met.into_iter()
    }
}

fn constituents<'a>(
    productions: &'a Productions,
    production: &'a Production,
) -> impl Iterator<Item = &'a Constituent> {
    std::iter::once(&production.left).chain(productions.daughters(production))
}

fn patterns<'a>(
    productions: &'a Productions,
    features: &'a Features,
    production: &'a Production,
) -> impl Iterator<Item = Flat<'a>> {
    constituents(productions, production)
        .filter_map(|each| Some(features.patterns.get(each.pattern?)))
}

/// A hash of what no variable can change: the categories, and which features they state.
fn outline(productions: &Productions, features: &Features, id: ProductionId) -> u64 {
    let mut hasher = FxHasher::default();
    constituents(productions, &productions[id]).for_each(|each| each.category.hash(&mut hasher));
    for pattern in patterns(productions, features, &productions[id]) {
        (pattern.arcs(pattern.root())).for_each(|arc| arc.0.hash(&mut hasher));
    }
    hasher.finish()
}

fn may_equal(one: Flat, other: Flat, atoms: &Atoms) -> bool {
    let mut open = vec![(one.root(), other.root())];
    while let Some((left, right)) = open.pop() {
        let is_open = |flat: Flat, cell| flat.is_term(cell) || cell.as_parameter().is_some();
        if is_open(one, left) || is_open(other, right) {
            continue;
        }
        let may_equal = match left.is_atom() && right.is_atom() {
            true => atoms.class(left) == atoms.class(right),
            false => (one.arcs(left).map(|arc| arc.0)).eq(other.arcs(right).map(|arc| arc.0)),
        };
        if !may_equal {
            return false;
        }
        open.extend((one.arcs(left).zip(other.arcs(right))).map(|(left, right)| (left.1, right.1)));
    }
    true
}
