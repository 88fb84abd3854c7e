//! Instantiations of named types. Such a type may be used many times in one reading, so each
//! instance gives its nodes and choices new names. Its nodes are virtual until they are touched.

use std::sync::Arc;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Entry, Fact, Graph, NodeId, OriginId, Source, Theory, Token, TypeId};
use crate::context::Mapped;
use crate::{Anchor, Branches, Choice, Context, Type, with_stack};

index_vec::define_index_type! {
    /// One use of a named type.
    pub struct InstanceId = u32;
}

/// A node of an instantiated type.
pub(crate) type Original = (InstanceId, NodeId);

#[derive(Debug)]
pub(crate) struct Instance {
    pub of: Arc<Type>,
    pub mapping: IndexVec<Choice, Mapped>,
    guard: Context,
    first_token: u32,
    /// The heir, and where in the input it inherits.
    place: (TypeId, Anchor),
    /// Set if this is how an instance inside another instance's type appears here.
    inside: Option<(InstanceId, InstanceId)>,
    imported: FxHashMap<Context, Context>,
}

/// The instantiations of a graph, which the finished type keeps.
#[derive(Debug, Default)]
pub(crate) struct Instances {
    pub all: IndexVec<InstanceId, Instance>,
    inner: FxHashMap<(InstanceId, InstanceId), InstanceId>,
    pub nodes: FxHashMap<Original, NodeId>,
}

impl<T: Theory> Graph<T> {
    /// Makes `node` a virtual copy of `parent` in `guard`. It inherits the relevant choices, and
    /// the nogoods as they were found.
    pub(super) fn inherit(&mut self, node: NodeId, parent: &Arc<Type>, guard: Context) {
        let choices = parent.body.arities.iter_enumerated();
        let mapping = choices.map(
            |(choice, &arity)| match parent.only_branch(choice.index()) {
                Some(branch) => Mapped::Fixed(branch),
                None => Mapped::Choice(self.choice(arity, guard, self.anchor)),
            },
        );
        let mapping = mapping.collect();
        let (instance, root) = self.instantiate(parent, mapping, guard);
        self.types[self.current].inherited.push((node, instance));
        self.equate(node, root, guard);
    }

    /// The root of a virtual copy of what an instance of another graph is in one of its readings.
    pub fn inherit_reading(
        &mut self,
        from: &Self,
        instance: InstanceId,
        reading: &Branches,
    ) -> Option<NodeId> {
        let instance = &from.instances.all[instance];
        let mapping = instance.mapping.iter().map(|&mapped| match mapped {
            Mapped::Choice(choice) => Mapped::Fixed(reading[choice]),
            fixed => fixed,
        });
        let holds = from.contexts.holds(instance.guard, reading);
        holds.then(|| (self.instantiate(&instance.of, mapping.collect(), Context::ALWAYS)).1)
    }

    /// Gives the instance and its root.
    pub(crate) fn instantiate(
        &mut self,
        parent: &Arc<Type>,
        mapping: IndexVec<Choice, Mapped>,
        guard: Context,
    ) -> (InstanceId, NodeId) {
        let instance = self.push_instance(parent, mapping, guard, None);
        let body = &parent.body;
        for (choice, &reached) in body.reached.iter_enumerated() {
            let reached = self.import(instance, reached);
            match self.instances.all[instance].mapping[choice] {
                Mapped::Choice(own) => self.set_reached(own, reached),
                Mapped::Fixed(0) => {}
                Mapped::Fixed(_) => {
                    let unreached = self.contexts.minus(guard, reached);
                    self.nogood(unreached);
                }
            }
        }
        for &nogood in &body.nogoods {
            let nogood = self.import(instance, nogood);
            self.nogood(nogood);
        }
        (instance, self.inherited(instance, parent.root))
    }

    fn push_instance(
        &mut self,
        of: &Arc<Type>,
        mapping: IndexVec<Choice, Mapped>,
        guard: Context,
        inside: Option<(InstanceId, InstanceId)>,
    ) -> InstanceId {
        self.contexts.spend(256 + 8 * mapping.len());
        let first_token = self.tokens;
        self.tokens += of.body.tokens;
        let outer = inside.map(|inside| self.instances.all[inside.0].place);
        self.instances.all.push(Instance {
            of: Arc::clone(of),
            mapping,
            guard,
            first_token,
            place: outer.unwrap_or((self.current, self.anchor)),
            inside,
            imported: FxHashMap::default(),
        })
    }

    /// A context of the instance's type, as a context of this graph.
    fn import(&mut self, instance: InstanceId, context: Context) -> Context {
        let at = &mut self.instances.all[instance];
        let own = (self.contexts).import(&at.of.body.tests, context, &at.mapping, &mut at.imported);
        self.contexts.and(at.guard, own)
    }

    /// Looks through the types around `instance` for one that has already reached into it.
    fn find_outside<R>(
        &mut self,
        instance: InstanceId,
        look: impl Fn(&Instances, InstanceId) -> Option<R>,
    ) -> Option<(InstanceId, R)> {
        let (mut outer, mut local) = self.instances.all[instance].inside?;
        loop {
            let known = &self.instances.all[outer].of.instances;
            if let Some(found) = look(known, local) {
                return Some((outer, found));
            }
            let (middle, inner) = known.all[local].inside?;
            (outer, local) = (self.inner_instance(outer, middle), inner);
        }
    }

    /// The one node of this graph for a node of an instance.
    fn inherited(&mut self, instance: InstanceId, node: NodeId) -> NodeId {
        if let Some(&known) = self.instances.nodes.get(&(instance, node)) {
            return known;
        }
        let look = |known: &Instances, local| known.nodes.get(&(local, node)).copied();
        let own = match self.find_outside(instance, look) {
            Some((outer, there)) => with_stack(|| self.inherited(outer, there)),
            None => {
                let (heir, anchor) = self.instances.all[instance].place;
                let own = self.node_of(heir, anchor, Some(Source::Inherited((instance, node))));
                self.types[heir].nodes.push(own);
                own
            }
        };
        self.instances.nodes.insert((instance, node), own);
        own
    }

    /// The one instance of this graph for instance `local` of `outer`'s type.
    fn inner_instance(&mut self, outer: InstanceId, local: InstanceId) -> InstanceId {
        if let Some(&known) = self.instances.inner.get(&(outer, local)) {
            return known;
        }
        let look = |known: &Instances, middle| known.inner.get(&(middle, local)).copied();
        let own = match with_stack(|| self.find_outside(outer, look)) {
            Some((further, there)) => with_stack(|| self.inner_instance(further, there)),
            None => {
                let around = &self.instances.all[outer];
                let outer_type = Arc::clone(&around.of);
                let inner = &outer_type.instances.all[local];
                let mapping = inner.mapping.iter().map(|mapped| match *mapped {
                    Mapped::Choice(choice) => around.mapping[choice],
                    fixed => fixed,
                });
                let mapping = mapping.collect();
                let guard = self.import(outer, inner.guard);
                self.push_instance(&inner.of, mapping, guard, Some((outer, local)))
            }
        };
        self.instances.inner.insert((outer, local), own);
        own
    }

    /// The facts of a node of an instance, under this graph's names.
    pub(super) fn inherited_facts(
        &mut self,
        (mut instance, mut node): Original,
    ) -> SmallVec<[Entry<T::Fact>; 2]> {
        let mut parent = Arc::clone(&self.instances.all[instance].of);
        while let Some(&(local, deeper)) = parent.virtual_nodes.get(&node) {
            (instance, node) = (self.inner_instance(instance, local), deeper);
            parent = Arc::clone(&self.instances.all[instance].of);
        }
        let entries = parent.body.facts_of(node).iter();
        let entries = entries.filter_map(|&(mut fact, context)| {
            let context = Some(self.import(instance, context)).filter(|own| !own.is_never())?;
            if let Some(target) = fact.target_mut() {
                *target = self.inherited(instance, *target);
            }
            if let Fact::Unique(Token(token)) = &mut fact {
                *token += self.instances.all[instance].first_token;
            }
            Some(Entry::new(fact.widen(), context, OriginId::UNKNOWN))
        });
        entries.collect()
    }

    /// The node of a named type that `node` is a virtual copy of, unless it was touched.
    pub(crate) fn original(&self, node: NodeId) -> Option<Original> {
        match self.nodes[node].source {
            Some(Source::Inherited(original)) => Some(original),
            _ => None,
        }
    }
}
