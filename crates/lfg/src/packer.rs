//! Gives the edges of a forest their types, from the words up.

mod closure;
mod index;
mod types;

use std::sync::Arc;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use zweig_unify::{
    Anchor, Budget, Edge, EdgeId, Forest, Join, JoinId, LimitHit, Link, LinkId, NodeId, Scopes,
    Symbol, TypeId,
};

use crate::combination::Summary;
use crate::precedence::Position;
use crate::profile::{Needs, Profile, Profiles};
use crate::sets::HiddenMember;
use crate::theory::{Graph, Lfg};
use crate::{Description, Inventory, Packing, Signature};
use closure::Closure;
pub(crate) use index::{Index, name_constituents};

/// The type that says nothing.
const EMPTY: TypeId = TypeId::from_raw_unchecked(0);

index_vec::define_index_type! {
    pub(crate) struct CombinationId = u32;
}

/// What some schemata have made of the types of their parts.
pub(crate) struct Combination {
    /// The type that they made, if they needed one.
    pub own: Option<TypeId>,
    /// That type, or else the part's that says the same.
    pub result: TypeId,
    /// The nodes for `^` and `!`.
    pub arrows: [Option<NodeId>; 2],
    /// Whether the daughter has her mother's f-structure, although there are no such nodes.
    pub is_identity: bool,
    pub scopes: Scopes,
    pub hidden_members: Vec<HiddenMember>,
}

/// What a join of the forest stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Recipe {
    /// Where the edge has several types, the type of them all, and which this is.
    pub selected: Option<(TypeId, u32)>,
    /// `None` if the link only passes a part on.
    pub combination: Option<CombinationId>,
    pub has_parts: [bool; 2],
}

/// One way to build an edge, in the caller's terms.
#[derive(Clone, Copy, Debug)]
pub struct Alternative<'a> {
    /// The caller's number for it.
    pub number: usize,
    /// The rule so far.
    pub before: Option<EdgeId>,
    /// The daughter's annotation, or the word's entry.
    pub schemata: Option<&'a Description>,
    /// The next daughter, with the caller's number for her edge.
    pub daughter: Option<(EdgeId, usize)>,
}

/// What an alternative's type depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    before: TypeId,
    schemata: u64,
    daughter: TypeId,
}

/// An alternative that has a type.
struct Typed {
    number: Option<usize>,
    of: TypeId,
    combination: Option<CombinationId>,
    parts: [Option<EdgeId>; 2],
}

/// What a packing is wanted for.
#[derive(Clone, Copy, Debug)]
pub enum Purpose<'a> {
    /// Counts and single readings, as if no constraint mentioned these features.
    Readings(&'a [Symbol]),
    /// [`Packing::packed_structure`], which needs every constituent within reach of the root.
    PackedStructure,
}

/// Builds a [`Packing`], one edge at a time.
pub struct Packer {
    pub(crate) graph: Graph,
    pub(crate) forest: Forest,
    pub(crate) edge_types: IndexVec<EdgeId, TypeId>,
    pub(crate) combinations: IndexVec<CombinationId, Combination>,
    pub(crate) recipes: IndexVec<JoinId, Recipe>,
    /// By link, the caller's number.
    pub(crate) numbers: IndexVec<LinkId, Option<u32>>,
    pub(crate) index: Option<Index>,
    pub(crate) unifications: usize,
    summaries: FxHashMap<TypeId, Summary>,
    /// By description, its profile, and how its daughter is closed if it leaves her out of reach.
    profiles: FxHashMap<u64, (Arc<Profile>, Option<Closure>)>,
    combined: FxHashMap<Key, Option<CombinationId>>,
    /// Whether some daughter could follow a rule so far under these schemata.
    trials: FxHashMap<Key, bool>,
    disjoined: FxHashMap<Box<[TypeId]>, TypeId>,
    joins: FxHashMap<Recipe, JoinId>,
    closed_types: FxHashMap<(TypeId, Closure), Option<CombinationId>>,
    /// By edge and [`Closure`], the edge that settles all its checks, once that was asked for.
    closed_edges: IndexVec<EdgeId, [Option<Option<EdgeId>>; 2]>,
}

impl Packer {
    /// A packer for a sentence that uses these descriptions, which define no more than `inventory`.
    pub fn new<'a>(
        signature: &Arc<Signature>,
        descriptions: impl Iterator<Item = &'a Description>,
        inventory: Inventory,
        purpose: Purpose<'_>,
        mut known: Profiles,
        budget: &Budget,
    ) -> Self {
        known.trim();
        let descriptions = Vec::from_iter(descriptions);
        let mut needs = Needs::of(&descriptions, &mut known);
        match purpose {
            Purpose::Readings(ignored) => needs.ignored = ignored.to_vec(),
            Purpose::PackedStructure => needs.closed_sets.clear(),
        }
        let index = matches!(purpose, Purpose::PackedStructure).then(Index::default);
        let profiles = descriptions.iter().map(|description| {
            let profile = known.of(description);
            let detachment = (profile.joins_only.as_deref())
                .filter(|_| index.is_none())
                .and_then(|sets| Closure::for_members(sets, &needs, signature));
            (description.id(), (profile, detachment))
        });
        let profiles = profiles.collect();
        let mut graph = Graph::new(Lfg::new(Arc::clone(signature), needs, known), *budget);
        graph.theory.inventory = inventory;
        graph.finish([None; 3], 0, |_, _| zweig_unify::Context::NEVER);
        Self {
            graph,
            forest: Forest::default(),
            edge_types: IndexVec::new(),
            combinations: IndexVec::new(),
            recipes: IndexVec::new(),
            numbers: IndexVec::new(),
            index,
            unifications: 0,
            summaries: FxHashMap::default(),
            profiles,
            combined: FxHashMap::default(),
            trials: FxHashMap::default(),
            disjoined: FxHashMap::default(),
            joins: FxHashMap::default(),
            closed_types: FxHashMap::default(),
            closed_edges: IndexVec::new(),
        }
    }

    /// Adds the edge between these two positions. `None` if it is seen to have no reading.
    ///
    /// An edge may occur only once in a tree. So one without words is added anew for each use.
    pub fn edge(
        &mut self,
        [start, end]: [u32; 2],
        alternatives: &[Alternative<'_>],
    ) -> Result<Option<EdgeId>, LimitHit> {
        let span = Anchor(2 * start)..=Anchor(2 * end);
        let mut typed = Vec::with_capacity(alternatives.len());
        for alternative in alternatives {
            typed.extend(self.type_of(alternative, anchor_in(&span))?);
        }
        self.push_edge(span, &typed)
    }

    /// Settles all checks, and counts the readings of these edges. Gives back the profiles.
    pub fn finish(mut self, roots: &[EdgeId]) -> (Result<Packing, LimitHit>, Profiles) {
        let root = self.root(roots);
        let profiles = std::mem::take(&mut self.graph.theory.profiles);
        (root.and_then(|root| Packing::new(self, root)), profiles)
    }

    fn root(&mut self, roots: &[EdgeId]) -> Result<Option<EdgeId>, LimitHit> {
        let typed = roots.iter().map(|&root| Typed {
            number: None,
            of: self.edge_types[root],
            combination: None,
            parts: [Some(root), None],
        });
        let (typed, whole) = (Vec::from_iter(typed), Anchor(0)..=Anchor(u32::MAX));
        let any = self.push_edge(whole, &typed)?;
        any.map_or(Ok(None), |any| self.closed(any, Closure::Plain))
    }

    fn type_of(
        &mut self,
        alternative: &Alternative<'_>,
        anchor: Anchor,
    ) -> Result<Option<Typed>, LimitHit> {
        let Alternative {
            before,
            schemata,
            daughter,
            ..
        } = *alternative;
        let mut typed = Typed {
            number: Some(alternative.number),
            of: before.map_or(EMPTY, |edge| self.edge_types[edge]),
            combination: None,
            parts: [before, daughter.map(|own| own.0)],
        };
        if schemata.is_none() && daughter.is_none() {
            return Ok(Some(typed));
        }
        let closure = match schemata {
            Some(own) => self.profiles[&own.id()].1,
            None => self.index.is_none().then_some(Closure::Plain),
        };
        if let Some(((edge, _), closure)) = daughter.zip(closure) {
            let Some(closed) = self.closed(edge, closure)? else {
                return Ok(None);
            };
            typed.parts[1] = Some(closed);
        }
        let attached = daughter.filter(|_| closure.is_none());
        self.graph.theory.word = (typed.parts == [None; 2]).then_some(Position(anchor.0));
        typed.combination = self.combination(typed.of, schemata, attached, anchor)?;
        self.graph.theory.word = None;
        Ok(typed.combination.map(|own| Typed {
            of: self.combinations[own].result,
            ..typed
        }))
    }

    fn push_edge(
        &mut self,
        span: std::ops::RangeInclusive<Anchor>,
        typed: &[Typed],
    ) -> Result<Option<EdgeId>, LimitHit> {
        let mut types = SmallVec::<[TypeId; 4]>::from_iter(typed.iter().map(|own| own.of));
        // Attachment gives long runs of one type, which need not be sorted.
        types.dedup();
        types.sort_unstable();
        types.dedup();
        let of = match types[..] {
            [] => return Ok(None),
            [only] => only,
            _ => self.disjunction(&types),
        };
        let first = self.forest.links.next_idx();
        for own in typed {
            let branch = types
                .binary_search(&own.of)
                .ok()
                .filter(|_| types.len() > 1);
            let join = self.join(Recipe {
                selected: branch.map(|branch| (of, branch as u32)),
                combination: own.combination,
                has_parts: own.parts.map(|part| part.is_some()),
            });
            self.forest.links.push(Link {
                join,
                parts: own.parts,
            });
            self.numbers.push(own.number.map(|number| number as u32));
        }
        self.graph
            .contexts
            .spend(96 + 2 * typed.len() * size_of::<Link>());
        self.graph.contexts.status()?;
        self.edge_types.push(of);
        self.closed_edges.push([None; 2]);
        let links = first..self.forest.links.next_idx();
        Ok(Some(self.forest.edges.push(Edge { span, links })))
    }

    /// Its nogoods are filled in once all types are made.
    fn join(&mut self, recipe: Recipe) -> JoinId {
        *self.joins.entry(recipe).or_insert_with(|| {
            self.graph.contexts.spend(2 * size_of::<Join>() + 96);
            self.recipes.push(recipe)
        })
    }
}

/// An anchor that no neighbour of the edge covers, if it has words.
fn anchor_in(span: &std::ops::RangeInclusive<Anchor>) -> Anchor {
    Anchor(span.start().0 + u32::from(span.start() < span.end()))
}
