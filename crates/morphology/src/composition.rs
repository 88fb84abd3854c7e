//! Applies a network to all the strings of an automaton at once.

use index_vec::IndexVec;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::LookupError;
use crate::alphabet::{Symbol, SymbolId};
use crate::automaton::{Automaton, Node, NodeId};
use crate::budget::Budget;
use crate::flag::{Flag, Setting};
use crate::network::{Direction, Network, StateId};

index_vec::define_index_type! {
    struct SettingsId = u32;
}

/// The distinct settings of all features that paths have reached.
struct AllSettings(IndexSet<Vec<Setting>, FxBuildHasher>);

impl AllSettings {
    fn after(
        &mut self,
        id: SettingsId,
        flag: Option<Flag>,
        budget: &mut Budget,
    ) -> Result<Option<SettingsId>, LookupError> {
        let Some(flag) = flag else {
            return Ok(Some(id));
        };
        let old = &self.0[id.index()];
        Ok(match flag.apply(old) {
            None => None,
            Some(setting) if setting == old[flag.feature.index()] => Some(id),
            Some(setting) => {
                // Eight settings weigh about as much as a node.
                budget.spend(old.len() / 8)?;
                let mut new = old.clone();
                new[flag.feature.index()] = setting;
                Some(SettingsId::new(self.0.insert_full(new).0))
            }
        })
    }
}

/// The trimmed automaton of the outputs. Paths that meet with the same settings go on as one.
pub(crate) fn compose<'a>(
    input: &Automaton<Symbol<'a>>,
    network: &'a Network,
    direction: Direction,
    budget: &mut Budget,
) -> Result<Automaton<Symbol<'a>>, LookupError> {
    let (table, alphabet) = (network.table(direction), &network.alphabet);
    let mut all_settings = AllSettings(IndexSet::from_iter([alphabet.features.neutral()]));
    let mut reached: IndexSet<_, FxBuildHasher> = IndexSet::default();
    reached.insert((NodeId::START, StateId::START, SettingsId::new(0)));
    let mut nodes = IndexVec::new();
    while let Some(&(place, state, settings)) = reached.get_index(nodes.len()) {
        let mut edges = Vec::new();
        let mut reach = |label, target| {
            edges.push((label, NodeId::new(reached.insert_full(target).0)));
        };
        let node = &input.nodes[place];
        budget.spend(node.edges.len() + table.silent(state).len())?;
        for transition in table.silent(state) {
            let flag = alphabet.flag(transition.reads);
            if let Some(settings) = all_settings.after(settings, flag, budget)? {
                let written = network.written(transition, None);
                reach(written, (place, transition.target, settings));
            }
        }
        for &(read, next) in &node.edges {
            let Some(symbol) = read else {
                reach(None, (next, state, settings));
                continue;
            };
            let id = alphabet.id_of(symbol).unwrap_or(SymbolId::UNKNOWN);
            for transition in table.reading(state, id) {
                budget.spend(1)?;
                let written = network.written(transition, read);
                reach(written, (next, transition.target, settings));
            }
        }
        nodes.push(Node {
            edges,
            is_final: node.is_final && network.is_final[state],
            position: node.position,
        });
    }
    let mut output = Automaton { nodes };
    output.trim();
    Ok(output)
}
