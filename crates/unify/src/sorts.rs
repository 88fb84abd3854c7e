//! The sort hierarchy and its greatest lower bounds.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Symbol;

/// Meets that have no declared name are made up; a hierarchy may need this many.
const MAX_MEETS: usize = 2_000;

/// The pairs of a sort and a name below it that may be stored, and compared to find the meets.
const MAX_PAIRS: usize = 2_000_000;
const MAX_COMPARISONS: usize = 50_000_000;

/// Why declarations form no hierarchy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SortError {
    /// This sort is below itself.
    Cycle(Symbol),
    /// More than this many meets have no declared name.
    TooManyMeets(usize),
    /// Too many sorts lie above too many others.
    TooLarge,
}

/// Sorts over their subsorts and atoms. Every name that is not declared is an atom.
#[derive(Clone, Debug, Default)]
pub struct Sorts {
    /// Each sort with itself and all below it.
    below: IndexMap<Symbol, BTreeSet<Symbol>>,
    named: FxHashMap<BTreeSet<Symbol>, Symbol>,
}

impl Sorts {
    /// Builds the hierarchy from each sort and what is directly under it.
    pub fn new(declarations: &[(Symbol, Vec<Symbol>)]) -> Result<Self, SortError> {
        let mut children: IndexMap<Symbol, Vec<Symbol>> = IndexMap::new();
        for (sort, under) in declarations {
            children.entry(*sort).or_default().extend(under);
        }
        let mut sorts = Self::default();
        let mut pairs = MAX_PAIRS;
        for &sort in children.keys() {
            let below = descendants(&children, sort)?;
            spend(&mut pairs, below.len())?;
            sorts.named.insert(below.clone(), sort);
            sorts.below.insert(sort, below);
        }
        let mut seen = FxHashSet::default();
        let under = children.values().flatten().copied();
        sorts.add_missing_meets(&under.filter(|&name| !seen.insert(name)).collect(), pairs)?;
        Ok(sorts)
    }

    /// Only the sorts above a name with several parents, a `shared` one, can lack a meet.
    fn add_missing_meets(
        &mut self,
        shared: &FxHashSet<Symbol>,
        mut pairs: usize,
    ) -> Result<(), SortError> {
        let declared = self.below.len();
        let overlaps = |&index: &usize| self.below[index].iter().any(|name| shared.contains(name));
        let overlapping: Vec<_> = (0..declared).filter(overlaps).collect();
        let mut comparisons = MAX_COMPARISONS;
        for next in overlapping.iter().copied().chain(declared..) {
            if next == self.below.len() {
                break;
            }
            for &other in overlapping.iter().take_while(|&&other| other < next) {
                spend(
                    &mut comparisons,
                    self.below[next].len().min(self.below[other].len()),
                )?;
                let common = &self.below[next] & &self.below[other];
                if common.len() < 2 || self.named.contains_key(&common) {
                    continue;
                }
                spend(&mut pairs, common.len())?;
                let name_at = |index| self.below.get_index(index).map(|entry| entry.0.as_str());
                let mut names: Vec<_> = [next, other].into_iter().filter_map(name_at).collect();
                names.sort_unstable();
                let name = Symbol::new(&names.join(" & "));
                self.named.insert(common.clone(), name);
                self.below.insert(name, common);
                if self.below.len() - declared > MAX_MEETS {
                    return Err(SortError::TooManyMeets(MAX_MEETS));
                }
            }
        }
        Ok(())
    }

    /// Whether `name` is an atom: it has no features, and is equal to every other such node.
    pub fn is_atom(&self, name: Symbol) -> bool {
        !self.below.contains_key(&name)
    }

    /// Whether `name` is a sort, or lies below one.
    pub fn mentions(&self, name: Symbol) -> bool {
        self.below.values().any(|below| below.contains(&name))
    }

    /// Whether everything of sort `specific` is of sort `general`.
    pub fn subsumes(&self, general: Symbol, specific: Symbol) -> bool {
        general == specific
            || match (self.below.get(&general), self.below.get(&specific)) {
                (Some(general), Some(specific)) => specific.is_subset(general),
                (Some(general), None) => general.contains(&specific),
                (None, _) => false,
            }
    }

    /// The greatest lower bound, if the two have anything in common.
    pub fn meet(&self, left: Symbol, right: Symbol) -> Option<Symbol> {
        if self.subsumes(left, right) {
            return Some(right);
        }
        if self.subsumes(right, left) {
            return Some(left);
        }
        let common = self.below.get(&left)? & self.below.get(&right)?;
        self.named.get(&common).or(common.first()).copied()
    }
}

fn spend(left: &mut usize, amount: usize) -> Result<(), SortError> {
    *left = left.checked_sub(amount).ok_or(SortError::TooLarge)?;
    Ok(())
}

fn descendants(
    children: &IndexMap<Symbol, Vec<Symbol>>,
    sort: Symbol,
) -> Result<BTreeSet<Symbol>, SortError> {
    let mut below = BTreeSet::from([sort]);
    let mut open = vec![sort];
    while let Some(next) = open.pop() {
        for &child in children.get(&next).into_iter().flatten() {
            if child == sort {
                return Err(SortError::Cycle(sort));
            }
            if below.insert(child) {
                open.push(child);
            }
        }
    }
    Ok(below)
}
