//! Drops the disjunctions that settlement has made irrelevant, from the words up.
//!
//! While types are made, a branch whose check is unmet stays open, since an heir might meet it. Its
//! proxies would make the search ask an edge about every combination of such branches, although
//! none has a reading. Like pruning, this changes a context only in readings that are ruled out.

use rustc_hash::FxHashMap;

use super::{Graph, Theory, TypeId};
use crate::context::Settled;
use crate::search::Literal;
use crate::{Choice, Context};

#[derive(Default)]
struct Simplification {
    /// What a choice's own type says of it, and so holds in all heirs.
    settled: FxHashMap<Choice, Settled>,
    /// The results for the type at hand.
    known: FxHashMap<Context, Context>,
}

impl<T: Theory> Graph<T> {
    /// Each type's nogoods are simplified by those of its parts, never by themselves.
    pub(super) fn simplify(&mut self) {
        let mut simplification = Simplification::default();
        for of in self.types.indices() {
            if self.contexts.status().is_err() {
                break;
            }
            simplification.known = FxHashMap::default();
            if self.types[of].alternatives.is_some() {
                self.simplify_alternatives(of, &mut simplification);
            } else if !self.types[of].is_dead {
                self.simplify_combination(of, &mut simplification);
            }
        }
    }

    fn simplified(&mut self, context: Context, simplification: &mut Simplification) -> Context {
        let Simplification { settled, known } = simplification;
        self.contexts.substitute(context, settled, known)
    }

    /// A nogood that is a union is taken apart, or it would tie its summands into one cluster.
    fn simplify_all(&mut self, nogoods: &mut Vec<Context>, simplification: &mut Simplification) {
        for nogood in std::mem::take(nogoods) {
            let nogood = self.simplified(nogood, simplification);
            nogoods.extend(self.contexts.summands(nogood));
        }
    }

    fn simplify_combination(&mut self, of: TypeId, simplification: &mut Simplification) {
        let mut nogoods = std::mem::take(&mut self.types[of].nogoods);
        self.simplify_all(&mut nogoods, simplification);
        self.types[of].nogoods = nogoods;
        for index in 0..self.types[of].marks.len() {
            let context = self.simplified(self.types[of].marks[index].0, simplification);
            self.types[of].marks[index].0 = context;
        }
        for index in 0..self.types[of].choices.len() {
            let choice = self.types[of].choices[index];
            let reached = self.simplified(self.reached(choice), simplification);
            self.set_reached(choice, reached);
        }
        let nogoods = self.all_nogoods(of);
        let has_dead_part = (self.types[of].parts.iter()).any(|&own| self.types[own].is_dead);
        let Some(forced) = self.forced_by(nogoods).filter(|_| !has_dead_part) else {
            self.types[of].is_dead = true;
            return;
        };
        let own = &self.types[of].choices;
        let forced = forced
            .into_iter()
            .filter(|forced| own.binary_search(&forced.0).is_ok());
        let settled = forced.map(|(choice, branch)| (choice, Settled::Branch(branch)));
        simplification.settled.extend(settled);
    }

    /// The branches, in order, that the nogoods force one after another. `None` if they leave none.
    fn forced_by(&mut self, mut nogoods: Vec<Context>) -> Option<Vec<Literal>> {
        let mut all = Vec::new();
        while !nogoods.contains(&Context::ALWAYS) && self.contexts.status().is_ok() {
            self.contexts.work(nogoods.len());
            let forced = self.contexts.forced_by_units(nogoods.iter().copied())?;
            if forced.is_empty() {
                all.sort_unstable();
                return Some(all);
            }
            nogoods.retain_mut(|own| {
                *own = self.contexts.restrict_all(*own, &forced);
                !own.is_never()
            });
            all.extend(forced);
        }
        None
    }

    fn simplify_alternatives(&mut self, of: TypeId, simplification: &mut Simplification) {
        let selector = self.selector(of);
        let branches = 0..self.alternatives(of).branches.len();
        let forced =
            Vec::from_iter(branches.map(|own| self.simplify_branch(of, own, simplification)));
        let Some(first) = forced.iter().position(Option::is_some) else {
            self.types[of].is_dead = true;
            return;
        };
        let model = |branch: usize| forced[branch].as_ref().map_or(first, |_| branch) as u32;
        let models = Box::<[u32]>::from_iter((0..forced.len()).map(model));
        for proxy in self.contexts.proxies(selector).to_vec() {
            let mut meanings = self.contexts.take_meanings(proxy);
            meanings.retain_mut(|(branch, meaning)| {
                let Some(forced) = &forced[*branch as usize] else {
                    return false;
                };
                *meaning = self.simplified(*meaning, simplification);
                *meaning = self.contexts.restrict_all(*meaning, forced);
                !meaning.is_never()
            });
            if meanings.iter().all(|own| own.1 == Context::ALWAYS) {
                let is_listed = |model| meanings.binary_search_by_key(model, |own| own.0).is_ok();
                let meaning = self
                    .contexts
                    .branches(selector, |own| is_listed(&models[own as usize]));
                simplification
                    .settled
                    .insert(proxy, Settled::Proxy(meaning));
            }
            self.contexts.set_meanings(proxy, meanings);
        }
        if forced.iter().any(Option::is_none) {
            simplification
                .settled
                .insert(selector, Settled::Selector(models));
        }
    }

    /// Gives what the checks that are settled in this branch force. `None` if it has no reading.
    fn simplify_branch(
        &mut self,
        of: TypeId,
        branch: usize,
        simplification: &mut Simplification,
    ) -> Option<Vec<Literal>> {
        let alternative = &mut self.alternatives_mut(of).branches[branch];
        let (part, mut nogoods) = (alternative.of, std::mem::take(&mut alternative.nogoods));
        self.simplify_all(&mut nogoods, simplification);
        self.alternatives_mut(of).branches[branch]
            .nogoods
            .clone_from(&nogoods);
        self.forced_by(nogoods)
            .filter(|_| !self.types[part].is_dead)
    }
}
