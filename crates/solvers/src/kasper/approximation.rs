//! CHECK-INDEF, CHECK-DISJ and NWISE-CONSISTENCY: Figures 4 to 6. `None` is the paper's failure.

use std::rc::Rc;

use zweig_unify::LimitHit;

use super::description::{Description, Disjunction, decisions, show};
use super::graph::Graph;
use crate::meter::Meter;

type Checked = Result<Option<Description>, LimitHit>;

/// Drops the disjuncts that clash with `cond`, and makes definite those that are left alone.
pub(super) fn check_indef(desc: &Description, cond: &Rc<Graph>, meter: &Meter) -> Checked {
    let (mut desc, mut cond) = (desc.clone(), Rc::clone(cond));
    let mut unchecked_parts = true;
    while std::mem::take(&mut unchecked_parts) {
        for disjunction in std::mem::take(&mut desc.indefinite) {
            let compatible = check_disj(&disjunction, &cond, meter)?;
            match &compatible[..] {
                [] => {
                    let detail = format_args!("no disjunct is left of {}", show(&disjunction));
                    meter.trace("CHECK-INDEF", detail);
                    return Ok(None);
                }
                [disjunct] => {
                    let detail = format_args!("{} becomes definite", disjunct.show());
                    meter.trace("CHECK-INDEF", detail);
                    let Some(new_def) = desc.definite.unify(&disjunct.definite, meter)? else {
                        meter.trace("UNIFY-DGS", "TOP");
                        return Ok(None);
                    };
                    desc.definite = Rc::new(new_def);
                    desc.indefinite.extend_from_slice(&disjunct.indefinite);
                    unchecked_parts = true;
                }
                _ => desc.indefinite.push(compatible.into()),
            }
        }
        cond = Rc::clone(&desc.definite);
    }
    Ok(Some(desc))
}

fn check_disj(
    disj: &Disjunction,
    cond: &Rc<Graph>,
    meter: &Meter,
) -> Result<Vec<Description>, LimitHit> {
    let mut new_disj = Vec::new();
    for disjunct in disj.iter() {
        let new_disjunct = if !cond.is_compatible(&disjunct.definite, meter)? {
            None
        } else if disjunct.indefinite.is_empty() {
            Some(disjunct.clone())
        } else {
            meter.descend(|| check_indef(disjunct, cond, meter))?
        };
        if new_disjunct.is_none() {
            let detail = format_args!("{} is incompatible", disjunct.show());
            meter.trace("CHECK-DISJ", detail);
        }
        new_disj.extend(new_disjunct);
    }
    Ok(new_disj)
}

/// `desc` with `disjunct` in the place of its disjunction at `position`.
pub(super) fn hypothesize(
    desc: &Description,
    position: usize,
    disjunct: &Description,
    meter: &Meter,
) -> Checked {
    meter.tick(desc.indefinite.len())?;
    let (before, after) = (
        &desc.indefinite[..position],
        &desc.indefinite[position + 1..],
    );
    let definite = desc.definite.unify(&disjunct.definite, meter)?;
    Ok(definite.map(|definite| Description {
        definite: Rc::new(definite),
        indefinite: [before, &disjunct.indefinite, after].concat(),
    }))
}

/// Drops each disjunct that is incompatible with some group of `n` other disjunctions.
///
/// Figure 6 keeps the whole hypothesis in the place of a disjunct that survives, which would
/// repeat the other disjunctions inside it. Like the example in section 4, this keeps the disjunct.
pub(super) fn nwise_consistency(mut desc: Description, n: usize, meter: &Meter) -> Checked {
    let mut position = 0;
    while let Some(disjunction) = desc.indefinite.get(position).cloned() {
        let mut new_disj = Vec::new();
        for disjunct in disjunction.iter() {
            let name = format_args!("NWISE-CONSISTENCY n={n}");
            meter.trace(name, format_args!("suppose {}", disjunct.show()));
            match hypothesize(&desc, position, disjunct, meter)? {
                Some(hyp_desc) if survives(&hyp_desc, 0, n - 1, meter)? => {
                    new_disj.push(disjunct.clone());
                }
                _ => meter.trace(name, format_args!("{} is eliminated", disjunct.show())),
            }
        }
        let is_decided = new_disj.len() < 2;
        desc.indefinite[position] = new_disj.into();
        position += 1;
        if is_decided {
            match check_indef(&desc, &desc.definite, meter)? {
                Some(new_desc) => (desc, position) = (new_desc, 0),
                None => return Ok(None),
            }
        }
    }
    Ok(Some(desc))
}

/// The recursive calls of Figure 6: whether every group of `n` disjunctions has disjuncts that
/// pass CHECK-INDEF together. Groups are drawn from `first` on, so each is tried in one order.
fn survives(desc: &Description, first: usize, n: usize, meter: &Meter) -> Result<bool, LimitHit> {
    if n == 0 || first == desc.indefinite.len() {
        return Ok(check_indef(desc, &desc.definite, meter)?.is_some());
    }
    for position in first..desc.indefinite.len() {
        if position > first && decisions(&desc.indefinite[position..]) < n {
            break;
        }
        let mut has_survivor = false;
        for disjunct in desc.indefinite[position].iter() {
            if let Some(hyp_desc) = hypothesize(desc, position, disjunct, meter)?
                && meter.descend(|| survives(&hyp_desc, position, n - 1, meter))?
            {
                has_survivor = true;
                break;
            }
        }
        if !has_survivor {
            return Ok(false);
        }
    }
    Ok(true)
}
