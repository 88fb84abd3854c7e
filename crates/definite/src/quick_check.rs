//! A few words of bits that tell of most pairs of structures that they clash.

use rustc_hash::FxHashMap;

use super::{Atoms, Cell, Feature, Flat, Heap};

const WORDS: usize = 4;

/// The longest path that is looked at.
const MAX_DEPTH: usize = 3;

/// The most bits for one path.
const MAX_WIDTH: u32 = 8;

/// The values of a structure at the paths of a [`QuickCheck`], in a few bits each.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Fingerprint {
    known: [u64; WORDS],
    codes: [u64; WORDS],
}

impl Fingerprint {
    /// If this is true, the two structures do not unify.
    #[inline]
    pub fn clashes_with(&self, other: &Self) -> bool {
        let differences = (0..WORDS)
            .map(|at| self.known[at] & other.known[at] & (self.codes[at] ^ other.codes[at]));
        differences.fold(0, |all, word| all | word) != 0
    }

    /// What the two have in common: whatever clashes with it clashes with both.
    #[must_use]
    pub fn generalize(mut self, other: &Self) -> Self {
        for at in 0..WORDS {
            self.known[at] &= other.known[at] & !(self.codes[at] ^ other.codes[at]);
        }
        self
    }
}

/// A path, as a node of the tree of all paths.
#[derive(Debug, Default)]
struct Path {
    /// By feature, the longer path, or 0.
    longer: Vec<u32>,
    word: usize,
    shift: u32,
    /// Its bits, before the shift. It has none if it is not checked.
    mask: u64,
}

/// The paths at which a grammar most often states an atom, each with its place in a fingerprint.
#[derive(Debug)]
pub struct QuickCheck {
    paths: Vec<Path>,
    /// By class of atom. Atoms that occur at one path have different codes, as far as they fit.
    codes: Vec<u8>,
}

/// What the samples show of one path.
#[derive(Default)]
struct Tally {
    mentions: usize,
    atoms: Vec<Cell>,
}

impl QuickCheck {
    /// Chooses the paths from `demands`, and their widths from those and from `offers`.
    pub fn choose<'a>(
        demands: impl Iterator<Item = Flat<'a>>,
        offers: impl Iterator<Item = Flat<'a>>,
        atoms: &Atoms,
    ) -> Self {
        let mut survey = Survey {
            atoms,
            steps: FxHashMap::default(),
            tallies: vec![Tally::default()],
        };
        demands.for_each(|flat| survey.visit(flat, flat.root(), 0, 0, true));
        offers.for_each(|flat| survey.visit(flat, flat.root(), 0, 0, false));
        let mut ranked: Vec<_> = (0..survey.tallies.len())
            .filter(|&at| survey.tallies[at].atoms.len() > 1)
            .collect();
        ranked.sort_by_key(|&at| std::cmp::Reverse(survey.tallies[at].mentions));
        let mut check = Self {
            paths: survey.tallies.iter().map(|_| Path::default()).collect(),
            codes: Vec::new(),
        };
        let (mut used, mut codes) = ([0; WORDS], FxHashMap::default());
        for at in ranked.into_iter().take(64 * WORDS) {
            let width = assign_codes(&survey.tallies[at].atoms, &mut codes);
            if let Some(word) = used.iter().position(|used| used + width <= 64) {
                let path = &mut check.paths[at];
                (path.word, path.shift, path.mask) = (word, used[word], (1 << width) - 1);
                used[word] += width;
            }
        }
        check.link(survey.steps);
        for (atom, code) in codes {
            set(&mut check.codes, atom.index(), code);
        }
        check
    }

    /// Keeps the steps that lead to a checked path.
    fn link(&mut self, steps: FxHashMap<(u32, Feature), u32>) {
        let mut steps = Vec::from_iter(steps);
        steps.sort_unstable_by_key(|step| std::cmp::Reverse(step.1));
        for ((from, Feature(feature)), to) in steps {
            let target = &self.paths[to as usize];
            if target.mask != 0 || !target.longer.is_empty() {
                set(&mut self.paths[from as usize].longer, feature as usize, to);
            }
        }
    }

    /// The fingerprint of a structure on the heap.
    pub fn fingerprint(&self, heap: &Heap, root: Cell) -> Fingerprint {
        let mut fingerprint = Fingerprint::default();
        self.record(heap, root, &self.paths[0], &mut fingerprint);
        fingerprint
    }

    fn record(&self, heap: &Heap, node: Cell, path: &Path, fingerprint: &mut Fingerprint) {
        for (Feature(feature), value) in heap.arcs(node) {
            let path = match path.longer.get(feature as usize) {
                None => return,
                Some(0) => continue,
                Some(&longer) => &self.paths[longer as usize],
            };
            let value = heap.resolve(value);
            if value.is_atom() {
                let class = heap.atoms.class(value).index();
                let code = self.codes.get(class).map_or(0, |&code| u64::from(code));
                fingerprint.known[path.word] |= path.mask << path.shift;
                fingerprint.codes[path.word] |= (code & path.mask) << path.shift;
            } else if !heap.is_term(value) {
                self.record(heap, value, path, fingerprint);
            }
        }
    }
}

fn set<T: Clone + Default>(table: &mut Vec<T>, index: usize, value: T) {
    table.resize(table.len().max(index + 1), T::default());
    table[index] = value;
}

/// Gives the atoms without a code the smallest that are free, and tells how many bits they need.
fn assign_codes(atoms: &[Cell], codes: &mut FxHashMap<Cell, u8>) -> u32 {
    let taken: Vec<u8> = atoms
        .iter()
        .filter_map(|atom| codes.get(atom).copied())
        .collect();
    let mut free = (0..=u8::MAX).filter(|code| !taken.contains(code));
    let assigned = (atoms.iter()).map(|&atom| {
        *codes
            .entry(atom)
            .or_insert_with(|| free.next().unwrap_or(0))
    });
    u8::BITS - assigned.max().unwrap_or(0).max(1).leading_zeros()
}

struct Survey<'a> {
    atoms: &'a Atoms,
    /// A longer path has a higher number than the one that it extends.
    steps: FxHashMap<(u32, Feature), u32>,
    tallies: Vec<Tally>,
}

impl Survey<'_> {
    fn visit(&mut self, flat: Flat, node: Cell, path: u32, depth: usize, is_demand: bool) {
        for (feature, value) in flat.arcs(node) {
            let longer = match self.steps.get(&(path, feature)) {
                Some(&longer) => longer,
                None if is_demand => {
                    self.tallies.push(Tally::default());
                    *(self.steps.entry((path, feature))).or_insert(self.tallies.len() as u32 - 1)
                }
                None => continue,
            };
            let tally = &mut self.tallies[longer as usize];
            tally.mentions += usize::from(is_demand);
            if value.is_atom() {
                let class = self.atoms.class(value);
                if tally.atoms.len() < 1 << MAX_WIDTH && !tally.atoms.contains(&class) {
                    tally.atoms.push(class);
                }
            } else if depth + 1 < MAX_DEPTH && !flat.is_term(value) {
                self.visit(flat, value, longer, depth + 1, is_demand);
            }
        }
    }
}
