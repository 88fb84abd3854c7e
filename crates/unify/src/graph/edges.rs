//! The types of chart edges, and how a mother instantiates her parts.
//!
//! An instantiation copies nothing. An edge occurs at most once in a reading, so its nodes and
//! choices need no new names: the mother's facts lead straight to them. She reads them where they
//! are, and gets an own node for one only when she adds to it.

use index_vec::IndexVec;
use smallvec::SmallVec;

use super::alternatives::Alternatives;
use super::pruning::Valid;
use super::{Graph, InstanceId, Kinds, NodeId, Theory};
use crate::{Anchor, Choice, Context, Symbol, with_stack};

index_vec::define_index_type! {
    /// A type of a graph. It comes after its parts.
    pub struct TypeId = u32;
}

/// The nodes at which heirs enter a type. Their meaning is up to the theory.
pub type Roots = [Option<NodeId>; 3];

/// A cost that the readings in some context bear.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mark {
    /// What the grammar calls it.
    pub name: Symbol,
    /// Rank 0 decides first.
    pub rank: u32,
    /// A lower sum of costs wins.
    pub cost: i32,
}

/// What a type has beyond its parts. Once it is finished, its virtual nodes are filled in, and
/// settlement adds to its nogoods and simplifies them.
#[derive(Default)]
pub struct EdgeType {
    /// Where heirs enter it.
    pub roots: Roots,
    /// Its own nodes, virtual ones among them.
    pub nodes: Vec<NodeId>,
    /// Its own choices.
    pub choices: Vec<Choice>,
    /// The nogoods that it found. Those of its parts hold too.
    pub nogoods: Vec<Context>,
    /// Its own marks.
    pub marks: Vec<(Context, Mark)>,
    /// The named types that it inherits, each at a node.
    pub inherited: Vec<(NodeId, InstanceId)>,
    /// Each node of a part that it has taken over, with the node in its place. Finished, in order.
    pub copies: Vec<(NodeId, NodeId)>,
    /// The edges' types that it instantiates, from left to right.
    pub(super) parts: SmallVec<[TypeId; 2]>,
    /// With two parts, no anchor of the left one lies after this, and none of the right one before.
    pub(super) border: Anchor,
    pub(super) alternatives: Option<Box<Alternatives>>,
    /// Its readings if there were no nogoods, or the most that this can hold.
    pub(super) combinations: u32,
    pub(super) valid: Valid,
    pub(super) prunes: bool,
    pub(super) is_dead: bool,
    pub(super) is_finished: bool,
}

impl EdgeType {
    /// Whether it is known to have no reading.
    pub fn is_dead(&self) -> bool {
        self.is_dead
    }

    /// Whether it says anything that its parts do not.
    pub fn adds_anything(&self) -> bool {
        let lengths = [
            self.nodes.len(),
            self.copies.len(),
            self.choices.len(),
            self.marks.len(),
        ];
        lengths != [0; 4] || !self.nogoods.is_empty()
    }
}

impl<T: Theory> Graph<T> {
    /// Begins a type that instantiates these parts, which meet at `border`.
    pub fn begin(&mut self, parts: &[TypeId], border: Anchor) -> TypeId {
        let valid = self.inherited_validity(parts);
        self.values_made.clear();
        self.hub_values.clear();
        self.contexts.spend(2 * size_of::<EdgeType>());
        self.current = self.types.push(EdgeType {
            parts: parts.into(),
            border,
            valid,
            prunes: true,
            ..EdgeType::default()
        });
        self.current
    }

    /// Finishes the type under construction. `unmet` says where the checks on an own node with
    /// facts of the kinds `checked` fail as things stand.
    pub fn finish(
        &mut self,
        roots: Roots,
        checked: Kinds,
        mut unmet: impl FnMut(&mut Self, NodeId) -> Context,
    ) {
        let mut next = 0;
        while let Some(node) = self.own_node_with(checked, &mut next) {
            let unmet = unmet(self, node);
            self.nodes[node].unmet = self.prune(unmet);
        }
        let mut copies = std::mem::take(&mut self.types[self.current].copies);
        for copy in &mut copies {
            copy.1 = self.find(copy.1);
        }
        copies.sort_unstable();
        for index in 0..self.types[self.current].nodes.len() {
            let node = self.types[self.current].nodes[index];
            self.nodes[node].merged_into = self.find(node);
        }
        let roots = roots.map(|root| Some(self.find(root?)));
        let own = &self.types[self.current];
        let arities = own
            .choices
            .iter()
            .map(|&choice| self.contexts.arity(choice));
        let of_parts = own.parts.iter().map(|&part| self.types[part].combinations);
        let combinations = arities.chain(of_parts).fold(1, u32::saturating_mul);
        let own = &mut self.types[self.current];
        own.combinations = combinations;
        (own.roots, own.copies, own.is_finished) = (roots, copies, true);
    }

    /// All types, parts first.
    pub fn types(&self) -> &IndexVec<TypeId, EdgeType> {
        &self.types
    }

    /// The type under construction.
    pub fn current(&self) -> TypeId {
        self.current
    }

    /// This root of the first part of the type under construction, and of the second.
    pub fn roots_of_parts(&self, root: usize) -> [Option<NodeId>; 2] {
        let parts = &self.types[self.current].parts;
        [0, 1].map(|side| self.types[*parts.get(side)?].roots[root])
    }

    /// Gives the readings in `context` a cost.
    pub fn mark(&mut self, context: Context, mark: Mark) {
        self.contexts.spend(64);
        self.types[self.current].marks.push((context, mark));
    }

    /// The next own node, from number `next` on, that has a fact of these kinds.
    pub fn own_node_with(&mut self, kinds: Kinds, next: &mut usize) -> Option<NodeId> {
        let own = &self.types[self.current].nodes[*next..];
        let has_it = |&node: &NodeId| {
            self.nodes[node].kinds & kinds != 0 && self.nodes[node].last_found.1 == node
        };
        let passed = own.iter().position(has_it);
        self.contexts.work(passed.unwrap_or(own.len()) / 8);
        let passed = passed?;
        *next += passed + 1;
        Some(own[passed])
    }

    /// The node that its own type has merged it into.
    pub fn merged_into(&self, mut node: NodeId) -> NodeId {
        while self.nodes[node].merged_into != node {
            node = self.nodes[node].merged_into;
        }
        node
    }

    /// Whether it is an own node of the type under construction.
    pub fn is_own(&self, node: NodeId) -> bool {
        self.nodes[node].owner == self.current
    }

    /// An own node for this one, which the type under construction may add to.
    pub fn take_over(&mut self, node: NodeId) -> NodeId {
        let node = self.open(node);
        self.own(node)
    }

    /// The same for a node that is open.
    #[inline]
    pub(super) fn own(&mut self, node: NodeId) -> NodeId {
        match self.nodes[node].owner == self.current {
            true => node,
            false => self.copy(node),
        }
    }

    fn copy(&mut self, original: NodeId) -> NodeId {
        let (copy, mut entries) = (self.node(), SmallVec::new());
        entries.reserve(self.nodes[original].entries.len() + 2);
        entries.extend(self.nodes[original].entries.iter().copied());
        self.contexts.spend(size_of_val(&entries[..]));
        self.contexts.work(entries.len() / 8);
        self.nodes[copy].entries = entries;
        self.nodes[copy].kinds = self.nodes[original].kinds;
        self.nodes[copy].anchor = self.nodes[original].anchor;
        self.forward(original, copy);
        self.work.nodes_copied += 1;
        copy
    }

    /// Lets `to` stand for `node` in the type under construction and its heirs.
    pub(super) fn forward(&mut self, node: NodeId, to: NodeId) {
        self.nodes[node].last_found = (self.current, to);
        if self.nodes[node].owner == self.current {
            self.nodes[node].merged_into = to;
        } else {
            self.nodes[node].has_copies = true;
            self.types[self.current].copies.push((node, to));
        }
    }

    /// Notes what stands for a node in the current type, as far as finished types decide that.
    pub(super) fn look_up(&mut self, node: NodeId) {
        let found = self.found_in(self.current, node);
        if self.nodes[found].last_found.0 != self.current {
            self.nodes[found].last_found = (self.current, found);
            self.work.nodes_shared += usize::from(!self.is_own(found));
        }
        self.nodes[node].last_found = (self.current, found);
    }

    fn found_in(&mut self, of: TypeId, node: NodeId) -> NodeId {
        let own = &self.nodes[node];
        let merged = own.merged_into;
        if !self.nodes[merged].has_copies || of <= own.owner {
            return merged;
        }
        if own.last_found.0 == of && self.nodes[own.last_found.1].last_found == own.last_found {
            return own.last_found.1;
        }
        let (anchor, border) = (own.anchor, self.types[of].border);
        let (mut found, parts) = (merged, self.types[of].parts.clone());
        self.contexts.work(1);
        for (side, &part) in parts.iter().enumerate() {
            let may_have = parts.len() == 1 || anchor == border || (anchor > border) == (side == 1);
            if may_have && found == merged {
                found = with_stack(|| self.found_in(part, node));
            }
        }
        let own = &self.types[of];
        let copies = if own.is_finished {
            &own.copies[..]
        } else {
            &[]
        };
        let place = copies.binary_search_by_key(&found, |copy| copy.0);
        place.map_or(found, |place| copies[place].1)
    }

    /// Runs `look` as from a finished type.
    pub fn within<R>(&mut self, of: TypeId, look: impl FnOnce(&mut Self) -> R) -> R {
        let outer = std::mem::replace(&mut self.current, of);
        let result = look(self);
        self.current = outer;
        result
    }
}
