//! Shortens formulas by laws that look at a formula's parts only, so that each step is cheap.

use std::collections::BTreeSet;

use zweig_unify::{Budget, LimitHit};

use super::{ChoiceId, ChoiceSpace, Formula, FormulaId, PackedStructure};

/// Longer formulas are not taken apart, or a chain of them would grow with its square.
const MAX_OPENED: usize = 8;

impl ChoiceSpace {
    /// As [`ChoiceSpace::or`], but all branches of a choice make its context.
    pub fn any(&mut self, parts: impl IntoIterator<Item = FormulaId>) -> FormulaId {
        let mut open = BTreeSet::new();
        for part in parts {
            self.add_disjuncts(part, &mut open);
        }
        // From the top, since the context of a choice has a lower number than its branches.
        let mut kept = Vec::new();
        while let Some(part) = open.pop_last() {
            match self[part] {
                Formula::Branch(choice, last)
                    if last + 1 == self.choices[choice.0 as usize].arity
                        && open.iter().nth_back(last as usize - 1)
                            == Some(&FormulaId(part.0 - last)) =>
                {
                    open.split_off(&FormulaId(part.0 - last));
                    self.add_disjuncts(self.context_of(choice), &mut open);
                }
                Formula::Not(inner) if open.contains(&inner) => return FormulaId::ALWAYS,
                _ => kept.push(part),
            }
        }
        self.or(kept)
    }

    /// As [`ChoiceSpace::and`], but without a part that another plainly implies.
    pub fn all(&mut self, parts: impl IntoIterator<Item = FormulaId>) -> FormulaId {
        let parts = Vec::from_iter(parts);
        if parts.len() > MAX_OPENED {
            return self.and(parts);
        }
        let pairs = || {
            parts
                .iter()
                .flat_map(|&a| parts.iter().map(move |&b| (a, b)))
        };
        if pairs().any(|(one, other)| self.excludes(one, other)) {
            return FormulaId::NEVER;
        }
        // A part may only give way to one that stays.
        let mut kept = parts.clone();
        for part in parts {
            if kept.iter().any(|&other| self.implies(other, part)) {
                kept.retain(|&other| other != part);
            }
        }
        self.and(kept)
    }

    fn add_disjuncts(&self, formula: FormulaId, disjuncts: &mut BTreeSet<FormulaId>) {
        match &self[formula] {
            Formula::Or(parts) if parts.len() <= MAX_OPENED => disjuncts.extend(parts),
            _ => _ = disjuncts.insert(formula),
        }
    }

    fn context_of(&self, choice: ChoiceId) -> FormulaId {
        self.choices[choice.0 as usize].context
    }

    fn excludes(&self, one: FormulaId, other: FormulaId) -> bool {
        match (&self[one], &self[other]) {
            (Formula::Branch(a, _), Formula::Branch(b, _)) => a == b && one != other,
            (Formula::Not(inner), _) => *inner == other,
            _ => false,
        }
    }

    /// Never true of a formula and itself.
    fn implies(&self, stronger: FormulaId, weaker: FormulaId) -> bool {
        match (&self[stronger], &self[weaker]) {
            (_, Formula::Or(parts)) if parts.binary_search(&stronger).is_ok() => true,
            (Formula::Or(few), Formula::Or(more)) => {
                few.len() < more.len() && few.iter().all(|part| more.binary_search(part).is_ok())
            }
            (Formula::And(parts), _) => parts.binary_search(&weaker).is_ok(),
            (&Formula::Branch(choice, _), _) => self.context_of(choice) == weaker,
            _ => false,
        }
    }

    /// The same readings with the laws applied throughout, and each formula's new number.
    fn shortened(&self, budget: &Budget) -> Result<(Self, Vec<FormulaId>), LimitHit> {
        let (mut space, mut renamed) = (Self::default(), Vec::<FormulaId>::new());
        for (index, formula) in self.formulas.iter().enumerate() {
            if index % 1024 == 0 {
                budget.check(space.bytes())?;
            }
            let parts = formula.parts().iter().map(|part| renamed[part.0 as usize]);
            match *formula {
                Formula::And(_) => renamed.push(space.all(parts)),
                Formula::Or(_) => renamed.push(space.any(parts)),
                Formula::Not(inner) => renamed.push(space.not(renamed[inner.0 as usize])),
                Formula::Branch(choice, 0) => {
                    let arity = self.choices[choice.0 as usize].arity;
                    renamed.extend(match renamed[self.context_of(choice).0 as usize] {
                        FormulaId::NEVER => vec![FormulaId::NEVER; arity as usize],
                        context => space.choose(context, arity),
                    });
                }
                // The branches of a choice have consecutive numbers.
                Formula::Branch(..) => {}
            }
        }
        Ok((space, renamed))
    }
}

impl PackedStructure {
    /// Shortens all contexts, and drops what is then plainly in no reading.
    pub fn shorten(&mut self, budget: &Budget) -> Result<(), LimitHit> {
        fn rename<T>(list: &mut Vec<(FormulaId, T)>, renamed: &[FormulaId]) {
            list.retain_mut(|(context, _)| {
                *context = renamed[context.0 as usize];
                *context != FormulaId::NEVER
            });
        }
        let (space, renamed) = self.space.shortened(&budget.holding(self.bytes()))?;
        self.space = space;
        self.values.iter_mut().for_each(|it| rename(it, &renamed));
        self.edges.iter_mut().for_each(|it| rename(it, &renamed));
        rename(&mut self.marks, &renamed);
        for context in &mut self.alternatives {
            *context = renamed[context.0 as usize];
        }
        Ok(())
    }

    /// Roughly the bytes that it holds.
    pub fn bytes(&self) -> usize {
        let facts = self.values.iter().map(|it| size_of_val(&it[..]));
        let phi = self.edges.iter().map(|it| size_of_val(&it[..]));
        let lists = size_of_val(&self.values[..]) + size_of_val(&self.edges[..]);
        self.space.bytes() + 2 * (lists + facts.chain(phi).sum::<usize>())
    }
}
