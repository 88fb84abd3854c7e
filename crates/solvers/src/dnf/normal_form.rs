//! Multiplying out to the disjunctive normal form of 5.2, and keeping the minimal models.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use zweig_unify::LimitHit;

use super::automaton::{Automaton, Clash, START};
use super::formula::{Formula, Formulas, Path, Shape};
use super::laws::Law;
use crate::meter::{Held, Meter};
use crate::text;

/// The disjuncts so far, each as its minimal automaton in canonical form.
pub(super) type Disjuncts = IndexMap<Automaton, Held, FxBuildHasher>;

/// A formula, and the path that it describes.
type Located = (Path, Formula);

pub(super) struct Multiplier<'f, 'a> {
    pub formulas: &'f Formulas<'a>,
    pub meter: &'a Meter<'a>,
}

impl Multiplier<'_, '_> {
    pub fn normal_form(&self, formula: Formula) -> Result<Disjuncts, LimitHit> {
        self.conjoin(&Automaton::new(), (Path::new(), formula))
    }

    /// The normal form of `disjunct ∧ formula`. Disjunctions come last, so that they meet all
    /// that can rule a branch out.
    fn conjoin(&self, disjunct: &Automaton, formula: Located) -> Result<Disjuncts, LimitHit> {
        let mut disjunct = disjunct.clone();
        let mut disjunctions = Vec::new();
        let mut disjuncts = Disjuncts::default();
        self.meter.tick(disjunct.states())?;
        if !self.add_definite(&mut disjunct, formula, &mut disjunctions)? {
            self.meter
                .trace("laws 1, 2, 8", "the disjunct is TOP, and is dropped");
            return Ok(disjuncts);
        }
        disjuncts.insert(disjunct.canonical(), self.meter.hold(disjunct.bytes()));
        let paths = disjunctions.iter().map(|(path, _)| size_of_val(&path[..]));
        let _waiting = self.meter.hold(paths.sum());
        for disjunction in &disjunctions {
            for (disjunct, _held) in std::mem::take(&mut disjuncts) {
                self.distribute(&disjunct, disjunction, &mut disjuncts)?;
            }
        }
        Ok(disjuncts)
    }

    fn distribute(
        &self,
        disjunct: &Automaton,
        (path, disjunction): &Located,
        disjuncts: &mut Disjuncts,
    ) -> Result<(), LimitHit> {
        let (shown, context) = (self.formulas.show(*disjunction), disjunct.show());
        let state = disjunct.run(START, path).expect("`add_definite` made it");
        if disjunct.satisfies(state, (self.formulas, *disjunction), self.meter)? {
            let detail = format_args!("{context} already satisfies {shown}");
            self.meter.trace(Law(19), detail);
            self.meter.tick(disjunct.states())?;
            disjuncts.insert(disjunct.clone(), self.meter.hold(disjunct.bytes()));
            return Ok(());
        }
        let detail = format_args!("{context} goes into each branch of {shown}");
        self.meter.trace(Law(16), detail);
        let mut branches = vec![*disjunction];
        while let Some(branch) = branches.pop() {
            if let Shape::Or(left, right) = self.formulas.shape(branch) {
                branches.extend([right, left]);
                continue;
            }
            let located = (path.clone(), branch);
            for (product, held) in self.meter.descend(|| self.conjoin(disjunct, located))? {
                if disjuncts.contains_key(&product) {
                    self.meter.trace(Law(15), product.show());
                }
                disjuncts.insert(product, held);
            }
        }
        Ok(())
    }

    /// Adds all of `formula` but its disjunctions. False means TOP.
    fn add_definite(
        &self,
        disjunct: &mut Automaton,
        formula: Located,
        disjunctions: &mut Vec<Located>,
    ) -> Result<bool, LimitHit> {
        let mut open = vec![formula];
        while let Some((mut path, formula)) = open.pop() {
            self.meter.tick(1 + path.len())?;
            let outcome = match self.formulas.shape(formula) {
                Shape::Top => return Ok(false),
                Shape::And(left, right) => {
                    open.extend([(path.clone(), right), (path, left)]);
                    continue;
                }
                Shape::Label(label, value) => {
                    path.push(label);
                    open.push((path, value));
                    continue;
                }
                Shape::Or(..) => {
                    disjunctions.push((path.clone(), formula));
                    disjunct.extend(START, &path).map(drop)
                }
                _ => self.add_literal(disjunct, &path, formula),
            };
            if let Err(clash) = outcome {
                self.report(&clash, &path);
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn add_literal(&self, to: &mut Automaton, path: &Path, literal: Formula) -> Result<(), Clash> {
        let state = to.extend(START, path)?;
        let paths = match self.formulas.shape(literal) {
            Shape::Atom(atom) => return to.set_atom(state, atom),
            Shape::Class(paths) => paths,
            _ => return Ok(()),
        };
        let ends = paths.iter().map(|path| to.extend(state, path));
        let ends = ends.collect::<Result<Vec<_>, _>>()?;
        let class = self.formulas.show(literal);
        if ends.iter().all(|&end| to.is_blank(end)) {
            let detail = format_args!("the paths of {class} exist");
            self.meter.trace(Law(23), detail);
        } else {
            let detail = format_args!("the paths of {class} share their values");
            self.meter.trace("laws 21, 22", detail);
        }
        ends.iter().try_for_each(|&end| to.merge(ends[0], end))
    }

    fn report(&self, clash: &Clash, path: &Path) {
        let path = text::path(path);
        match clash {
            Clash::Atoms(a, b) => {
                let detail = format_args!("{a} ∧ {b} = TOP, within {path}");
                self.meter.trace("laws 6, 4", detail);
            }
            Clash::AtomAndLabel(atom, label) => {
                let detail = format_args!("{atom} ∧ {label}: φ = TOP, within {path}");
                self.meter.trace("laws 6, 5", detail);
            }
        }
    }
}

/// The disjuncts that no other subsumes, in their order; `None` if one of them is cyclic.
pub(super) fn minimal_models(
    disjuncts: Disjuncts,
    meter: &Meter,
) -> Result<Option<Vec<Automaton>>, LimitHit> {
    let mut measured = Vec::new();
    for (index, disjunct) in disjuncts.keys().enumerate() {
        meter.tick(disjunct.states())?;
        let Some(information) = disjunct.information() else {
            meter.trace(Law(26), format_args!("{} = TOP", disjunct.show()));
            return Ok(None);
        };
        measured.push((information, index, disjunct));
    }
    measured.sort_by(|left, right| left.0.cmp(&right.0));
    let mut is_minimal = vec![false; measured.len()];
    let mut minimal: Vec<&Automaton> = Vec::new();
    // Only an automaton with less information can subsume another.
    for peers in measured.chunk_by(|left, right| left.0 == right.0) {
        let smaller = minimal.len();
        for &(_, index, disjunct) in peers {
            meter.tick(smaller)?;
            match minimal[..smaller].iter().find(|m| m.subsumes(disjunct)) {
                Some(general) => {
                    let detail = format_args!("{} absorbs {}", general.show(), disjunct.show());
                    meter.trace(Law(18), detail);
                }
                None => {
                    is_minimal[index] = true;
                    minimal.push(disjunct);
                }
            }
        }
    }
    let marked = disjuncts.into_keys().zip(is_minimal);
    let kept = marked.filter_map(|(disjunct, is_minimal)| is_minimal.then_some(disjunct));
    Ok(Some(kept.collect()))
}
