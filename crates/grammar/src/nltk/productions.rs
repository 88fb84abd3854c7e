//! The productions of an NLTK grammar, with their features as flat types.

use std::ops::Range;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;
use zweig_definite::{Atoms, Cell, Feature, FlatId, Flats, Heap, QuickCheck};
use zweig_syntax::Span;
use zweig_unify::{Origin, Symbol};

use super::Probabilities;
use super::visibility::Visible;
use crate::CategoryId;

/// The place of a production in its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ProductionId(pub u32);

/// A category as a production states it.
#[derive(Clone, Copy, Debug)]
pub struct Constituent {
    /// Its name. A word among other daughters has a hidden category.
    pub category: CategoryId,
    /// Its features, in [`Features::patterns`]. Their parameters are the production's variables.
    pub pattern: Option<FlatId>,
    pub(super) span: Span,
}

impl Constituent {
    /// Where it is written.
    pub fn origin(&self) -> Origin {
        super::origin(self.span)
    }
}

/// A variable of a production.
#[derive(Clone, Copy, Debug)]
pub struct Variable {
    /// As written. One that stands for a tag or a repeated feature has the empty name.
    pub name: Symbol,
    /// Its value no longer matters once more daughters than this are found.
    pub needed_until: u32,
    /// Whether the left-hand side is known to state it just once.
    pub(super) is_lone: bool,
}

/// One alternative of a rule.
#[derive(Clone, Debug)]
pub struct Production {
    /// The left-hand side.
    pub left: Constituent,
    /// Whether some daughters may make it equal to another production, so that they count once.
    pub has_twin: bool,
    /// What its tags and repeated features say: each arc leads to two values that are one.
    pub(super) equations: Option<FlatId>,
    pub(super) span: Span,
    pub(super) daughters: Range<u32>,
    pub(super) variables: Range<u32>,
}

impl Production {
    /// Where it is written.
    pub fn origin(&self) -> Origin {
        super::origin(self.span)
    }
}

/// The categories of a word, sorted, each with the production that gives it.
/// A hidden category has none.
type Entries = SmallVec<[(CategoryId, Option<ProductionId>); 1]>;

/// All productions. One whose right-hand side is a single word has no daughters here.
#[derive(Debug, Default)]
pub struct Productions {
    /// Only an `.fcfg` grammar has them.
    pub features: Option<Features>,
    /// Only a `.pcfg` grammar has them.
    pub probabilities: Option<Probabilities>,
    pub(super) all: Vec<Production>,
    pub(super) by_category: Vec<Vec<ProductionId>>,
    pub(super) words: IndexMap<Arc<str>, Entries, FxBuildHasher>,
    pub(super) daughters: Vec<Constituent>,
    pub(super) variables: Vec<Variable>,
    pub(super) has_start_line: bool,
}

impl std::ops::Index<ProductionId> for Productions {
    type Output = Production;

    #[inline]
    fn index(&self, id: ProductionId) -> &Production {
        &self.all[id.0 as usize]
    }
}

impl Productions {
    /// The productions of a category, apart from its words.
    pub fn rules_of(&self, category: CategoryId) -> &[ProductionId] {
        &self.by_category[category.0 as usize]
    }

    /// The right-hand side.
    #[inline]
    pub fn daughters(&self, production: &Production) -> &[Constituent] {
        &self.daughters[production.daughters.start as usize..production.daughters.end as usize]
    }

    /// The variables, by the numbers that they have as parameters.
    #[inline]
    pub fn variables(&self, production: &Production) -> &[Variable] {
        &self.variables[production.variables.start as usize..production.variables.end as usize]
    }

    /// All words, in the order of the file.
    pub fn words(&self) -> impl Iterator<Item = &Arc<str>> {
        self.words.keys()
    }

    /// The categories of a word, sorted, each with the production that gives it.
    /// A hidden category has none.
    pub fn entries(&self, word: &str) -> &[(CategoryId, Option<ProductionId>)] {
        self.words.get(word).map_or(&[], |entries| entries)
    }
}

/// Whether tokens can spell a word. White space within it stands between two of them.
pub fn is_matchable(word: &str) -> bool {
    !word.is_empty() && word.trim() == word
}

/// The features of an `.fcfg` grammar.
#[derive(Debug)]
pub struct Features {
    /// The types that the productions state.
    pub patterns: Flats,
    /// Their atoms.
    pub atoms: Arc<Atoms>,
    /// The names of the features, by their numbers.
    pub names: Vec<Symbol>,
    /// Chosen from the features that the rules ask of their daughters.
    pub quick_check: QuickCheck,
    /// The start symbol, as a left-hand side.
    pub(super) start: Production,
    /// The same without its features.
    pub(super) bare_start: Production,
    /// The features that can make some rule fail. `None` stands for all.
    pub(super) visible: Option<Visible>,
}

impl Features {
    /// Holds the name before a bracket.
    pub const TYPE: Feature = Feature::numbered(0);
    /// Holds the category after a slash.
    pub const SLASH: Feature = Feature::numbered(1);

    /// A left-hand side that a root of this category must unify with.
    pub fn start(&self, root: CategoryId) -> &Production {
        if root == self.start.left.category {
            &self.start
        } else {
            &self.bare_start
        }
    }

    /// Sets `variables` to new values for those of `production`.
    pub fn instantiate(&self, production: &Production, heap: &mut Heap, variables: &mut Vec<Cell>) {
        variables.clear();
        let mut values = vec![None; production.variables.len()];
        self.begin(production, heap, &mut values);
        variables.extend(
            values
                .iter()
                .map(|value| value.unwrap_or_else(|| heap.variable())),
        );
    }

    /// Like [`Features::instantiate`], but only what an equation mentions needs to get a node.
    pub fn begin(&self, production: &Production, heap: &mut Heap, variables: &mut [Option<Cell>]) {
        if let Some(equations) = production.equations {
            let equations = heap.build_part(self.patterns.get(equations), variables, |_, _| true);
            let is_solved = solve(heap, equations).is_ok();
            debug_assert!(is_solved, "the compiler has solved them");
        }
    }

    /// Whether a feature of the production's left-hand side can matter to a mother.
    #[inline]
    fn is_visible(&self, production: &Production, feature: Feature) -> bool {
        (self.visible.as_ref().zip(feature.number()))
            .is_none_or(|(visible, number)| visible.contains(production.left.category, number))
    }

    /// The part of a left-hand side on the heap that can matter to a mother.
    pub fn interface(&self, production: &Production, heap: &mut Heap, left: Cell) -> Cell {
        let is_visible = |arc: &(Feature, Cell)| self.is_visible(production, arc.0);
        let mut arcs: Vec<_> = heap.arcs(left).filter(is_visible).collect();
        heap.node(&mut arcs)
    }

    /// Builds that part, without the features of which it says nothing.
    pub fn offer(
        &self,
        production: &Production,
        productions: &Productions,
        heap: &mut Heap,
        values: &mut [Option<Cell>],
    ) -> Cell {
        let Some(left) = production.left.pattern else {
            return heap.variable();
        };
        let variables = productions.variables(production);
        heap.build_part(self.patterns.get(left), values, |feature, open| {
            !open.is_some_and(|at| variables[at].is_lone) && self.is_visible(production, feature)
        })
    }
}

/// Unifies the two values under each arc of `equations`, or gives the index of a pair that clashes.
pub(super) fn solve(heap: &mut Heap, equations: Cell) -> Result<(), usize> {
    let pairs: Vec<_> = heap.arcs(equations).map(|arc| arc.1).collect();
    let failed = pairs.into_iter().position(|pair| {
        let values: SmallVec<[_; 2]> = heap.arcs(pair).map(|arc| arc.1).collect();
        !heap.unify(values[0], values[1])
    });
    failed.map_or(Ok(()), Err)
}
