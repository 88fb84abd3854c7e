//! Finds a short formula for a set of listed readings.

use rustc_hash::FxHashMap;
use zweig_unify::{Budget, LimitHit};

use super::{ChoiceSpace, Formula, FormulaId, Listing};

/// A formula with no more branches than this is better than any negation.
const SHORT: usize = 3;

/// One bit for each reading of the listing.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct ReadingSet(Vec<u64>);

impl ReadingSet {
    fn contains(&self, reading: usize) -> bool {
        self.0[reading / 64] >> (reading % 64) & 1 == 1
    }

    fn first(&self) -> Option<usize> {
        let word = self.0.iter().position(|&bits| bits != 0)?;
        Some(64 * word + self.0[word].trailing_zeros() as usize)
    }

    /// How many readings both have.
    fn overlap(&self, other: &Self) -> u32 {
        let pairs = self.0.iter().zip(&other.0);
        pairs.map(|(one, other)| (one & other).count_ones()).sum()
    }

    fn keep(&mut self, other: &Self) {
        (self.0.iter_mut().zip(&other.0)).for_each(|(one, other)| *one &= other);
    }

    fn without(mut self, other: &Self) -> Self {
        (self.0.iter_mut().zip(&other.0)).for_each(|(one, other)| *one &= !other);
        self
    }
}

/// A conjunction, as indices into [`Naming::branches`].
type Term = Vec<usize>;

/// Builds a space of the choices that some reading makes, in which equal sets of readings are one
/// formula.
#[derive(Debug)]
pub struct Naming {
    space: ChoiceSpace,
    all: ReadingSet,
    branches: Vec<(FormulaId, ReadingSet)>,
    names: FxHashMap<ReadingSet, FormulaId>,
}

impl Naming {
    /// Starts with the choices of the listing's space.
    pub fn new(listing: &Listing<'_>, budget: &Budget) -> Result<Self, LimitHit> {
        let (all, old_branches) = taken_branches(listing, budget)?;
        let none = ReadingSet(vec![0; all.0.len()]);
        let constants = [
            (none.clone(), FormulaId::NEVER),
            (all.clone(), FormulaId::ALWAYS),
        ];
        let mut naming = Self {
            space: ChoiceSpace::default(),
            all,
            branches: Vec::new(),
            names: constants.into_iter().collect(),
        };
        let mut old_branches = old_branches.into_iter().peekable();
        while let Some((_, first)) = old_branches.next() {
            let is_sister = |next: &(FormulaId, _)| !is_first_branch(&listing.space[next.0]);
            let sisters = std::iter::from_fn(|| old_branches.next_if(is_sister));
            let sets = Vec::from_iter([first].into_iter().chain(sisters.map(|it| it.1)));
            let outside = sets.iter().fold(naming.all.clone(), ReadingSet::without);
            // Only the earlier choices are there to name it by, and they decide it.
            let context = naming.name_set(naming.all.clone().without(&outside), budget)?;
            let branches = naming.space.choose(context, sets.len() as u32);
            for (branch, set) in branches.into_iter().zip(sets) {
                naming.names.insert(set.clone(), branch);
                naming.branches.push((branch, set));
            }
        }
        Ok(naming)
    }

    /// The formula that holds in just these readings, which are places in the listing.
    pub fn name(&mut self, readings: &[u32], budget: &Budget) -> Result<FormulaId, LimitHit> {
        let mut set = ReadingSet(vec![0; self.all.0.len()]);
        for &reading in readings {
            set.0[reading as usize / 64] |= 1 << (reading % 64);
        }
        self.name_set(set, budget)
    }

    /// The space that the names belong to.
    pub fn finish(self) -> ChoiceSpace {
        self.space
    }

    fn name_set(&mut self, set: ReadingSet, budget: &Budget) -> Result<FormulaId, LimitHit> {
        if let Some(&name) = self.names.get(&set) {
            return Ok(name);
        }
        let sets = self.names.len() + self.branches.len();
        budget.check(self.space.bytes() + sets * (size_of_val(&set.0[..]) + 64))?;
        let length = |terms: &[Term]| terms.iter().map(Vec::len).sum::<usize>();
        let terms = self.cover(&set, usize::MAX, budget)?.unwrap_or_default();
        let others = match length(&terms) {
            ..=SHORT => None,
            long => self.cover(&self.all.clone().without(&set), long / 2, budget)?,
        };
        let name = match others {
            Some(others) => {
                let others = self.formula(&others);
                self.space.not(others)
            }
            None => self.formula(&terms),
        };
        self.names.insert(set, name);
        Ok(name)
    }

    fn formula(&mut self, terms: &[Term]) -> FormulaId {
        let conjunction = |term: &Term| self.space.and(term.iter().map(|&at| self.branches[at].0));
        let conjunctions = Vec::from_iter(terms.iter().map(conjunction));
        self.space.or(conjunctions)
    }

    /// Terms whose union is `set`, found greedily, unless they take more than `most` branches.
    fn cover(
        &self,
        set: &ReadingSet,
        most: usize,
        budget: &Budget,
    ) -> Result<Option<Vec<Term>>, LimitHit> {
        let outside = self.all.clone().without(set);
        let (mut open, mut terms, mut length) = (set.clone(), Vec::new(), 0);
        while let Some(reading) = open.first() {
            budget.check(0)?;
            let term = self.term(reading, &open, &outside);
            let mut covered = self.all.clone();
            term.iter()
                .for_each(|&at| covered.keep(&self.branches[at].1));
            open = open.without(&covered);
            length += term.len();
            if length > most {
                return Ok(None);
            }
            terms.push(term);
        }
        Ok(Some(terms))
    }

    /// A few branches of the reading that together admit nothing `outside`, and much of `open`.
    fn term(&self, reading: usize, open: &ReadingSet, outside: &ReadingSet) -> Term {
        let set = |at: usize| &self.branches[at].1;
        let mut unused =
            Vec::from_iter((0..self.branches.len()).filter(|&at| set(at).contains(reading)));
        let (mut term, mut admitted) = (Term::new(), outside.clone());
        while admitted.first().is_some() {
            let merit = |&at: &usize| (set(at).overlap(&admitted), !set(at).overlap(open));
            let Some(best) = unused.iter().copied().min_by_key(merit) else {
                break;
            };
            unused.retain(|&at| at != best);
            admitted.keep(set(best));
            term.push(best);
        }
        term
    }
}

fn is_first_branch(formula: &Formula) -> bool {
    matches!(formula, Formula::Branch(_, 0))
}

/// All readings, and in their order the branches that some reading takes.
fn taken_branches(
    listing: &Listing<'_>,
    budget: &Budget,
) -> Result<(ReadingSet, Vec<(FormulaId, ReadingSet)>), LimitHit> {
    let none = ReadingSet(vec![0; listing.readings().div_ceil(64)]);
    let (mut all, mut branches) = (none.clone(), std::collections::BTreeMap::new());
    for (word, truth) in listing.truths().enumerate() {
        all.0[word] = truth.bits[FormulaId::ALWAYS.0 as usize];
        for (id, &bits) in (0..).map(FormulaId).zip(&truth.bits) {
            if bits != 0 && matches!(listing.space[id], Formula::Branch(..)) {
                branches.entry(id).or_insert_with(|| none.clone()).0[word] = bits;
            }
        }
        budget.check(branches.len() * size_of_val(&none.0[..]))?;
    }
    Ok((all, branches.into_iter().collect()))
}
