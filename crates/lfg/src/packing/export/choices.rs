//! From the record of the search to choices without nogoods: each sum becomes a choice among its
//! terms, and a context becomes a formula over those.

use rustc_hash::FxHashMap;
use zweig_unify::{Choice, Context, Contexts, Gate, GateId, LimitHit, Term, with_stack};

use crate::Packing;
use crate::packed::{ChoiceSpace, FormulaId, PackedStructure};

/// Roughly the memory that one more use of a formula takes.
const BYTES_PER_FORMULA: usize = 128;

#[derive(Default)]
pub(super) struct Formulas {
    pub space: ChoiceSpace,
    /// For a branch of a choice or selector, the places in the search that take it.
    taken: FxHashMap<(Choice, u32), Vec<FormulaId>>,
    known: FxHashMap<Context, FormulaId>,
    proxies: FxHashMap<Choice, FormulaId>,
}

impl Packing {
    /// Also gives `packed` its marks and alternatives. `whole` is a selector with one branch.
    pub(super) fn formulas(
        &mut self,
        root: GateId,
        whole: Choice,
        alternatives: usize,
        packed: &mut PackedStructure,
    ) -> Result<Formulas, LimitHit> {
        let mut formulas = Formulas::default();
        formulas.take((whole, 0), FormulaId::ALWAYS);
        let (mut uses, mut links) = (
            vec![Vec::new(); root.index() + 1],
            vec![Vec::new(); alternatives],
        );
        uses[root.index()].push(FormulaId::ALWAYS);
        while let Some(used) = uses.pop() {
            let (gate, context) = (GateId::new(uses.len()), formulas.space.or(used));
            match self.circuit.gate(gate) {
                _ if context == FormulaId::NEVER => {}
                Gate::Branches(choice, branches) => {
                    let ways = formulas.space.choose(context, branches.len() as u32);
                    (branches.iter().zip(ways))
                        .for_each(|(&own, way)| formulas.take((*choice, own), way));
                }
                Gate::Factor(factor) => packed.marks.push((context, self.marks[*factor])),
                Gate::Sum(terms) => {
                    let best = self.circuit.weight(gate).costs();
                    let is_optimal = |term: &&Term| self.circuit.weight_of(term).costs() == best;
                    let terms: Vec<_> = terms.iter().filter(is_optimal).collect();
                    let ways = formulas.space.choose(context, terms.len() as u32);
                    self.graph.contexts.spend(BYTES_PER_FORMULA * terms.len());
                    for (term, way) in terms.into_iter().zip(ways) {
                        (term.factors().iter()).for_each(|factor| uses[factor.index()].push(way));
                        let Some(link) = term.link else { continue };
                        let selected = self.forest.joins[self.forest.links[link].join].selected;
                        selected.into_iter().for_each(|own| formulas.take(own, way));
                        (self.numbers[link].iter()).for_each(|&own| links[own as usize].push(way));
                    }
                }
            }
            self.graph.contexts.status()?;
        }
        packed.alternatives = links
            .into_iter()
            .map(|own| formulas.space.or(own))
            .collect();
        Ok(formulas)
    }
}

impl Formulas {
    fn take(&mut self, branch: (Choice, u32), context: FormulaId) {
        self.taken.entry(branch).or_default().push(context);
    }

    fn taking(&mut self, choice: Choice, branches: &[u32]) -> FormulaId {
        let places = branches
            .iter()
            .filter_map(|&own| self.taken.get(&(choice, own)));
        self.space.or(places.flatten().copied())
    }

    pub fn of(&mut self, contexts: &mut Contexts, context: Context) -> FormulaId {
        if context.is_constant() {
            return if context.is_never() {
                FormulaId::NEVER
            } else {
                FormulaId::ALWAYS
            };
        }
        if let Some(&known) = self.known.get(&context) {
            return known;
        }
        let formula = with_stack(|| self.spell_out(contexts, context));
        contexts.spend(3 * BYTES_PER_FORMULA);
        self.known.insert(context, formula);
        formula
    }

    fn spell_out(&mut self, contexts: &mut Contexts, context: Context) -> FormulaId {
        let (choice, branches, sides) = contexts.top(context);
        let [then, rest] = sides.map(|side| self.of(contexts, side));
        let [inside, outside] = match contexts.meanings(choice) {
            Some(_) => {
                let holds = self.proxy(contexts, choice);
                [self.space.not(holds), holds]
            }
            None => {
                let taken = self.taking(choice, &branches);
                [taken, self.space.not(taken)]
            }
        };
        let sides = [
            self.space.and([inside, then]),
            self.space.and([outside, rest]),
        ];
        self.space.or(sides)
    }

    fn proxy(&mut self, contexts: &mut Contexts, proxy: Choice) -> FormulaId {
        if let Some(&known) = self.proxies.get(&proxy) {
            return known;
        }
        let mut ways = Vec::new();
        if let Some((selector, meanings)) = contexts.meanings(proxy) {
            let meanings = meanings.to_vec();
            for (branch, meaning) in meanings {
                let selected = self.taking(selector, &[branch]);
                if selected != FormulaId::NEVER {
                    let own = self.of(contexts, meaning);
                    ways.push(self.space.and([selected, own]));
                }
            }
        }
        contexts.spend(BYTES_PER_FORMULA * ways.len());
        let formula = self.space.or(ways);
        self.proxies.insert(proxy, formula);
        formula
    }
}
