//! Proxies: how the contexts of an edge's alternatives reach its mothers as one opaque choice.

use smallvec::SmallVec;

use super::cases::{BLOCK, Case, Cases};
use super::choices::{Kind, Proxy};
use super::{Anchor, Branches, Choice, Context, Contexts, Operation, Signature};
use crate::with_stack;

impl Contexts {
    /// A choice among the alternatives of an edge.
    pub(crate) fn selector(&mut self, arity: u32, anchor: Anchor) -> Choice {
        let family = Signature::of(self.choices.next_idx());
        self.push_choice(arity, anchor, Kind::Selector(family, Vec::new()))
    }

    /// A choice that will stand for a context in some branches of `selector`. It names a cell
    /// together with `first` and those after that, or else is the first itself.
    pub(crate) fn proxy(
        &mut self,
        selector: Choice,
        first: Option<Choice>,
        anchor: Anchor,
    ) -> Choice {
        let kind = Kind::Proxy(Proxy {
            selector,
            meanings: Vec::new(),
            first: first.unwrap_or(self.choices.next_idx()),
        });
        let proxy = self.push_choice(2, anchor, kind);
        if let Kind::Selector(family, proxies) = &mut self.choices[selector].kind {
            *family = *family | Signature::of(proxy);
            proxies.push(proxy);
        }
        proxy
    }

    /// Lets the proxy take branch 1 in `meaning`, where its selector takes this branch.
    pub(crate) fn define(&mut self, proxy: Choice, branch: u32, meaning: Context) {
        self.spend(16);
        if let Kind::Proxy(Proxy { meanings, .. }) = &mut self.choices[proxy].kind {
            let place = meanings.partition_point(|own| own.0 < branch);
            meanings.insert(place, (branch, meaning));
        }
    }

    /// The readings that take one of these branches of `selector`, in order, and lie in its context.
    pub(crate) fn selected(&mut self, selector: Choice, contexts: &[(u32, Context)]) -> Context {
        let last = self.arity(selector) - 1;
        let otherwise = contexts
            .last()
            .filter(|own| own.0 == last)
            .map_or(Context::NEVER, |own| own.1);
        let (mut listed, mut rest) = (SmallVec::<[Case; 4]>::new(), contexts.iter().peekable());
        for branch in 0..last {
            let then = rest
                .next_if(|own| own.0 == branch)
                .map_or(Context::NEVER, |own| own.1);
            let (block, branches) = (branch / BLOCK, 1 << (branch % BLOCK));
            match listed.last_mut() {
                Some(case) if (case.block, case.then) == (block, then) => case.branches |= branches,
                _ => listed.push(Case {
                    branches,
                    block,
                    then,
                }),
            }
        }
        self.chain_anywhere(selector, Cases { listed, otherwise })
    }

    /// If `context` only asks for some cells of one edge's root, or of one part of it, the first
    /// choice that names those.
    pub(crate) fn cells_of(&mut self, context: Context) -> Option<Choice> {
        self.support(context);
        let (mut edge, mut part) = (None, None);
        for &choice in self.known_support(context).iter().rev() {
            let (selector, first) = match &self.choices[choice].kind {
                Kind::Plain => return None,
                Kind::Selector(..) => (choice, choice),
                Kind::Proxy(proxy) => (proxy.selector, proxy.first),
            };
            if *edge.get_or_insert(selector) != selector
                || (first != selector && *part.get_or_insert(first) != first)
            {
                return None;
            }
        }
        part.or(edge)
    }

    /// For a proxy, its selector, and for some branches of that where it takes branch 1.
    pub fn meanings(&self, proxy: Choice) -> Option<(Choice, &[(u32, Context)])> {
        match &self.choices[proxy].kind {
            Kind::Proxy(own) => Some((own.selector, &own.meanings)),
            _ => None,
        }
    }

    /// Where `proxy` holds if `selector` takes this branch. `None` if it is not its proxy.
    pub(crate) fn meaning(&self, proxy: Choice, selector: Choice, branch: u32) -> Option<Context> {
        let (_, meanings) = self.meanings(proxy).filter(|own| own.0 == selector)?;
        let found = meanings.binary_search_by_key(&branch, |meaning| meaning.0);
        Some(found.map_or(Context::NEVER, |index| meanings[index].1))
    }

    /// Gives each proxy its branch in the reading with these other branches. A selector is made
    /// after those of its edge's parts.
    pub fn evaluate_proxies(&self, branches: &mut Branches) {
        for (selector, record) in self.choices.iter_enumerated() {
            let Kind::Selector(_, proxies) = &record.kind else {
                continue;
            };
            for &proxy in proxies {
                let meaning = self.meaning(proxy, selector, branches[selector]);
                branches[proxy] = u32::from(meaning.is_some_and(|own| self.holds(own, branches)));
            }
        }
    }

    /// What `context` says of one alternative: each proxy gives way to its meaning there.
    pub(crate) fn resolve(&mut self, context: Context, selector: Choice, branch: u32) -> Context {
        let Kind::Selector(family, _) = self.choices[selector].kind else {
            return context;
        };
        if self.signature(context) & family == Signature::EMPTY || self.hit.is_some() {
            return context;
        }
        let key = [
            Operation::Resolve as u32 + 2 * selector.raw(),
            context.0,
            branch,
        ];
        if let Some(known) = self.cache.get(key) {
            return known;
        }
        let result = with_stack(|| self.resolve_top(context, selector, branch));
        let grown = self.cache.insert(key, result);
        self.spend(grown);
        result
    }

    fn resolve_top(&mut self, context: Context, selector: Choice, branch: u32) -> Context {
        let test = self.tests[context.index()];
        if test.choice == selector {
            return self.resolve(test.follow(branch), selector, branch);
        }
        let Some(meaning) = self.meaning(test.choice, selector, branch) else {
            let cases = Cases::of(&self.tests, context, test.choice);
            let cases = cases.map(|own| self.resolve(own, selector, branch));
            return self.chain_anywhere(test.choice, cases);
        };
        let mut side = |own: u32| self.resolve(test.follow(own), selector, branch);
        if meaning.is_constant() {
            return side(u32::from(meaning == Context::ALWAYS));
        }
        let (otherwise, then) = (side(0), side(1));
        self.either(meaning, then, otherwise)
    }

    /// The first side where the proxy takes branch 0, and the second where it takes branch 1.
    pub(crate) fn by_proxy(&mut self, proxy: Choice, [then, otherwise]: [Context; 2]) -> Context {
        let (branches, block) = (1, 0);
        let listed = SmallVec::from_slice(&[Case {
            branches,
            block,
            then,
        }]);
        self.chain_anywhere(proxy, Cases { listed, otherwise })
    }

    /// `then` within `condition`, and `otherwise` outside it.
    pub(super) fn either(
        &mut self,
        condition: Context,
        then: Context,
        otherwise: Context,
    ) -> Context {
        let (inside, outside) = (self.and(condition, then), self.minus(otherwise, condition));
        self.or(inside, outside)
    }

    /// The context with these cases, which may test choices above their own.
    pub(super) fn chain_anywhere(&mut self, choice: Choice, cases: Cases) -> Context {
        let is_below = |own: Context| {
            own.is_constant() || self.is_above(choice, self.tests[own.index()].choice)
        };
        if is_below(cases.otherwise) && cases.listed.iter().all(|case| is_below(case.then)) {
            return self.chain(choice, cases);
        }
        cases.listed.iter().fold(cases.otherwise, |rest, case| {
            let taken = self.branches(choice, |branch| case.has(branch));
            self.either(taken, case.then, rest)
        })
    }
}
