//! Virtual copies. An inherited node is expanded one level, and only when something touches it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Entry, Fact, Graph, NodeId, Task, Token};
use crate::Type;
use crate::budget::with_stack;
use crate::context::{Context, Mapped};

pub(crate) type InstanceId = u32;

/// A node of an instantiated type.
pub(crate) type Source = (InstanceId, NodeId);

/// One use of a type.
#[derive(Debug)]
pub(crate) struct Instance {
    pub of: Arc<Type>,
    pub mapping: Vec<Mapped>,
    guard: Context,
    pub first_token: Token,
    /// Set if this is how an instance inside another instance's type appears here.
    inside: Option<(InstanceId, InstanceId)>,
    imported: FxHashMap<Context, Context>,
}

/// The instantiations of a graph, which the finished type keeps.
#[derive(Debug, Default)]
pub(crate) struct Instances {
    pub all: Vec<Instance>,
    inner: FxHashMap<(InstanceId, InstanceId), InstanceId>,
    pub nodes: FxHashMap<Source, NodeId>,
}

impl Graph<'_> {
    /// Inherits `parent` in `guard`: its relevant choices, and its nogoods as they were found.
    pub fn instantiate(&mut self, parent: &Arc<Type>, guard: Context) -> InstanceId {
        let choices = parent.body.arities.iter().enumerate();
        let mapping = choices.map(|(choice, &arity)| match parent.only_branch(choice) {
            Some(branch) => Mapped::Fixed(branch),
            None => Mapped::Choice(self.choice(arity, guard)),
        });
        let mapping = mapping.collect();
        self.instantiate_mapped(parent, mapping, guard)
    }

    pub fn instantiate_mapped(
        &mut self,
        parent: &Arc<Type>,
        mapping: Vec<Mapped>,
        guard: Context,
    ) -> InstanceId {
        let instance = self.push_instance(parent, mapping, guard, None);
        let body = &parent.body;
        for (choice, &reached) in body.reached.iter().enumerate() {
            let reached = self.import(instance, reached);
            match self.instances.all[instance as usize].mapping[choice] {
                Mapped::Choice(own) => self.reached[own as usize] = reached,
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
        instance
    }

    fn push_instance(
        &mut self,
        of: &Arc<Type>,
        mapping: Vec<Mapped>,
        guard: Context,
        inside: Option<(InstanceId, InstanceId)>,
    ) -> InstanceId {
        self.contexts.spend(256 + 8 * mapping.len());
        let first_token = self.tokens(of.body.tokens).start;
        self.instances.all.push(Instance {
            of: Arc::clone(of),
            mapping,
            guard,
            first_token,
            inside,
            imported: FxHashMap::default(),
        });
        self.instances.all.len() as InstanceId - 1
    }

    /// A context of the instance's type, as a context of this graph.
    fn import(&mut self, instance: InstanceId, context: Context) -> Context {
        let at = &mut self.instances.all[instance as usize];
        let own = (self.contexts).import(&at.of.body.tests, context, &at.mapping, &mut at.imported);
        self.contexts.and(at.guard, own)
    }

    pub fn root_of(&mut self, instance: InstanceId) -> NodeId {
        let root = self.instances.all[instance as usize].of.root;
        self.inherited(instance, root)
    }

    /// Looks through the types around `instance` for one that has already reached into it.
    fn find_outside<T>(
        &mut self,
        instance: InstanceId,
        look: impl Fn(&Instances, InstanceId) -> Option<T>,
    ) -> Option<(InstanceId, T)> {
        let (mut outer, mut local) = self.instances.all[instance as usize].inside?;
        loop {
            let known = &self.instances.all[outer as usize].of.instances;
            if let Some(found) = look(known, local) {
                return Some((outer, found));
            }
            let (middle, inner) = known.all[local as usize].inside?;
            (outer, local) = (self.inner_instance(outer, middle), inner);
        }
    }

    /// The one node of this graph for a node of an instance.
    pub fn inherited(&mut self, instance: InstanceId, node: NodeId) -> NodeId {
        if let Some(&known) = self.instances.nodes.get(&(instance, node)) {
            return known;
        }
        let look = |known: &Instances, local| known.nodes.get(&(local, node)).copied();
        let own = match self.find_outside(instance, look) {
            Some((outer, there)) => with_stack(|| self.inherited(outer, there)),
            None => {
                let own = self.node();
                self.nodes[own.index()].source = Some((instance, node));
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
                let around = &self.instances.all[outer as usize];
                let outer_type = Arc::clone(&around.of);
                let inner = &outer_type.instances.all[local as usize];
                let mapping = inner.mapping.iter().map(|mapped| match *mapped {
                    Mapped::Choice(choice) => around.mapping[choice as usize],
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

    /// Copies the node's own facts. They were closed in their type, so they need not meet again.
    pub(super) fn expand(&mut self, node: NodeId) {
        let Some((mut instance, mut source)) = self.nodes[node.index()].source.take() else {
            return;
        };
        let mut parent = Arc::clone(&self.instances.all[instance as usize].of);
        while let Some(&(local, deeper)) = parent.virtual_nodes.get(&source) {
            (instance, source) = (self.inner_instance(instance, local), deeper);
            parent = Arc::clone(&self.instances.all[instance as usize].of);
        }
        let facts = parent.body.facts_of(source);
        let mut entries = Vec::with_capacity(facts.len() + 4);
        self.contexts.spend(facts.len() * size_of::<Entry>());
        for &(mut fact, context) in facts {
            let context = self.import(instance, context);
            if context.is_never() {
                continue;
            }
            if let Some(target) = fact.target_mut() {
                *target = self.inherited(instance, *target);
            }
            if let Some(token) = fact.token_mut() {
                *token += self.instances.all[instance as usize].first_token;
            }
            let entry = Entry {
                fact,
                context,
                origin: 0,
            };
            if matches!(fact, Fact::Feature(name, _) if self.needs.climbed.contains(&Some(name))) {
                self.agenda.push(Task::Spread(node, entry));
            }
            entries.push(entry);
        }
        self.nodes[node.index()].entries = entries;
    }

    /// Expands every node of the types that pass `only`.
    pub fn expand_all(&mut self, only: impl Fn(&Type) -> bool) {
        let mut next = 0;
        while next < self.nodes.len() && self.contexts.status().is_ok() {
            if let Some((instance, _)) = self.nodes[next].source
                && only(&self.instances.all[instance as usize].of)
            {
                self.expand(NodeId(next as u32));
            }
            next += 1;
        }
    }
}
