//! Lexical rules: `(^ OBJ) --> (^ SUBJ)` renames a function in the schemata beside it.

use crate::fault::{Fault, Place};
use crate::limits::Allowance;
use crate::schema::{Designator, Fact, Rewrite, Schema, Step};

/// One way through the disjunctions that hold rewrites.
#[derive(Clone, Default)]
struct Alternative<'a> {
    rewrites: Vec<&'a Rewrite>,
    schemata: Vec<Schema>,
    size: usize,
}

/// Applies the rewrites, all at once, to the schemata that they are conjoined with.
pub(crate) fn apply(
    schema: &Schema,
    place: &Place,
    allowance: &mut Allowance,
) -> Result<Schema, Fault> {
    let mut branches = Vec::new();
    for alternative in alternatives(schema, allowance)? {
        let rewrites = &alternative.rewrites;
        allowance.spend(alternative.size * rewrites.len())?;
        check_unambiguous(rewrites)?;
        let edited = Schema::all(alternative.schemata).edit(&mut |fact| rename_in(fact, rewrites));
        branches.push(edited.unwrap_or(Schema::TRUE));
    }
    Ok(Schema::any(branches, place))
}

fn alternatives<'a>(
    schema: &'a Schema,
    allowance: &mut Allowance,
) -> Result<Vec<Alternative<'a>>, Fault> {
    let mut only = Alternative::default();
    let has_rewrite = schema.contains(|inner| matches!(inner, Schema::Rewrite(_)));
    match schema {
        Schema::Rewrite(rewrite) => (only.rewrites, only.size) = (vec![&**rewrite], 1),
        Schema::All(parts) if has_rewrite => {
            return parts.iter().try_fold(vec![only], |so_far, part| {
                product(so_far, &alternatives(part, allowance)?, allowance)
            });
        }
        Schema::Any(name, branches, place) if has_rewrite => {
            let mut all = Vec::new();
            for (index, branch) in branches.iter().enumerate() {
                for mut alternative in alternatives(branch, allowance)? {
                    if name.is_some() {
                        allowance.spend(branches.len())?;
                        let only_this = |other| Schema::constant(other == index, place);
                        let choice = (0..branches.len()).map(only_this).collect();
                        let link = Schema::Any(*name, choice, place.clone());
                        alternative.schemata.push(link);
                    }
                    all.push(alternative);
                }
            }
            return Ok(all);
        }
        _ => (only.schemata, only.size) = (vec![schema.clone()], schema.size()),
    }
    Ok(vec![only])
}

fn product<'a>(
    left: Vec<Alternative<'a>>,
    right: &[Alternative<'a>],
    allowance: &mut Allowance,
) -> Result<Vec<Alternative<'a>>, Fault> {
    let mut all = Vec::new();
    for first in left {
        allowance.spend(first.size * right.len().saturating_sub(1))?;
        for (mut both, second) in std::iter::repeat_n(first, right.len()).zip(right) {
            allowance.spend(second.size + 1)?;
            both.rewrites.extend(&second.rewrites);
            both.schemata.extend_from_slice(&second.schemata);
            both.size += second.size;
            all.push(both);
        }
    }
    Ok(all)
}

fn check_unambiguous(rewrites: &[&Rewrite]) -> Result<(), Fault> {
    for (index, rewrite) in rewrites.iter().enumerate() {
        let rivals =
            |other: &&Rewrite| other.source == rewrite.source && other.target != rewrite.target;
        if rewrites[..index].iter().any(rivals) {
            let message = "this function is rewritten in two ways at once";
            return Err(rewrite.place.error(message));
        }
    }
    Ok(())
}

/// False if the fact is about a function that becomes `NULL`.
fn rename_in(fact: &mut Fact, rewrites: &[&Rewrite]) -> bool {
    for argument in fact.arguments_mut() {
        argument.take_if(|designator| !rename(designator, rewrites));
    }
    fact.sides_mut().all(|side| rename(side, rewrites))
}

/// The rewrite with the longest source wins. False if the designator becomes `NULL`.
fn rename(designator: &mut Designator, rewrites: &[&Rewrite]) -> bool {
    for step in &mut designator.steps {
        if let Step::Indirect(label) = step
            && !rename(label, rewrites)
        {
            return false;
        }
    }
    let applicable = rewrites.iter().filter(|Rewrite { source, .. }| {
        source.root == designator.root && designator.steps.starts_with(&source.steps)
    });
    let Some(rewrite) = applicable.max_by_key(|rewrite| rewrite.source.steps.len()) else {
        return true;
    };
    let Some(target) = &rewrite.target else {
        return false;
    };
    let rest = designator.steps.split_off(rewrite.source.steps.len());
    *designator = target.clone().then(rest);
    true
}
