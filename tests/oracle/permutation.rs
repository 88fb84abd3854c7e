//! The same grammar with its schemata and disjuncts in another order.

use fastrand::Rng;

use crate::grammar::{Grammar, Schema, Term};

pub fn permuted(grammar: &Grammar, seed: u64) -> Grammar {
    let (mut grammar, rng) = (grammar.clone(), &mut Rng::with_seed(seed));
    for schemata in grammar.annotations_mut() {
        permute_schemata(schemata, rng);
    }
    for (_, term) in &mut grammar.types {
        permute_term(term, rng);
    }
    grammar
}

/// Most lists have two items, which a shuffle would leave alone half of the time.
fn permute<T>(items: &mut [T], rng: &mut Rng) {
    match items.len() == 2 && rng.bool() {
        true => items.reverse(),
        false => rng.shuffle(items),
    }
}

fn permute_schemata(schemata: &mut [Schema], rng: &mut Rng) {
    permute(schemata, rng);
    for schema in schemata {
        match schema {
            Schema::Either(branches) => {
                permute(branches, rng);
                branches
                    .iter_mut()
                    .for_each(|branch| permute_schemata(branch, rng));
            }
            Schema::Uncertain(path, _) => {
                for step in &mut path.steps {
                    permute(&mut step.links, rng);
                    permute_schemata(&mut step.off_path, rng);
                }
            }
            _ => {}
        }
    }
}

fn permute_term(term: &mut Term, rng: &mut Rng) {
    match term {
        Term::Features(features) => {
            permute(features, rng);
            features
                .iter_mut()
                .for_each(|(_, value)| permute_term(value, rng));
        }
        Term::All(terms) | Term::Either(terms) => {
            permute(terms, rng);
            terms.iter_mut().for_each(|term| permute_term(term, rng));
        }
        Term::Atom(_) | Term::Variable(_) | Term::Type(_) => {}
    }
}
