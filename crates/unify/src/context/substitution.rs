//! Puts what is known of some choices in their place.

use rustc_hash::FxHashMap;

use super::cases::Cases;
use super::choices::Kind;
use super::{Choice, Context, Contexts};
use crate::with_stack;

/// What all valid readings have in common at one choice.
pub(crate) enum Settled {
    /// It takes this branch.
    Branch(u32),
    /// It is a proxy that takes branch 1 in just this context.
    Proxy(Context),
    /// It is a selector. Each branch behaves as the one listed for it, which has readings.
    Selector(Box<[u32]>),
}

impl Contexts {
    /// A context with the same valid readings. `known` remembers the results for these `settled`.
    pub(crate) fn substitute(
        &mut self,
        context: Context,
        settled: &FxHashMap<Choice, Settled>,
        known: &mut FxHashMap<Context, Context>,
    ) -> Context {
        if context.is_constant() || self.hit.is_some() {
            return context;
        }
        if let Some(&result) = known.get(&context) {
            return result;
        }
        self.work(1);
        let result = with_stack(|| self.substitute_top(context, settled, known));
        known.insert(context, result);
        result
    }

    fn substitute_top(
        &mut self,
        context: Context,
        settled: &FxHashMap<Choice, Settled>,
        known: &mut FxHashMap<Context, Context>,
    ) -> Context {
        let choice = self.tests[context.index()].choice;
        let mut in_branch = |contexts: &mut Self, branch| {
            let rest = contexts.restrict(context, choice, branch);
            contexts.substitute(rest, settled, known)
        };
        match settled.get(&choice) {
            Some(&Settled::Branch(branch)) => in_branch(self, branch),
            Some(&Settled::Proxy(meaning)) if meaning.is_constant() => {
                in_branch(self, u32::from(meaning == Context::ALWAYS))
            }
            Some(&Settled::Proxy(meaning)) => {
                let [otherwise, then] = [0, 1].map(|branch| in_branch(self, branch));
                self.either(meaning, then, otherwise)
            }
            Some(Settled::Selector(models)) => {
                let each = (0..)
                    .zip(models)
                    .map(|(own, &model)| (own, in_branch(self, model)));
                let each = Vec::from_iter(each);
                self.selected(choice, &each)
            }
            None => {
                let (cases, mut is_changed) = (Cases::of(&self.tests, context, choice), false);
                let cases = cases.map(|own| {
                    let result = self.substitute(own, settled, known);
                    is_changed |= result != own;
                    result
                });
                match is_changed {
                    true => self.chain_anywhere(choice, cases),
                    false => context,
                }
            }
        }
    }

    /// The proxies of a selector.
    pub(crate) fn proxies(&self, selector: Choice) -> &[Choice] {
        match &self.choices[selector].kind {
            Kind::Selector(_, proxies) => proxies,
            _ => &[],
        }
    }

    /// Takes a proxy's meanings away, so that simpler ones can be set.
    pub(crate) fn take_meanings(&mut self, proxy: Choice) -> Vec<(u32, Context)> {
        match &mut self.choices[proxy].kind {
            Kind::Proxy(own) => std::mem::take(&mut own.meanings),
            _ => Vec::new(),
        }
    }

    pub(crate) fn set_meanings(&mut self, proxy: Choice, meanings: Vec<(u32, Context)>) {
        if let Kind::Proxy(own) = &mut self.choices[proxy].kind {
            own.meanings = meanings;
        }
    }
}
