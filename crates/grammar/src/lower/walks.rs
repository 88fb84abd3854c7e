//! Functional uncertainty: a walk along a regular path, with the rest of the fact at its end.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use zweig_lfg::{Constraint, Description, Movement, Path, PathState, Quantifier, Step as Move};
use zweig_unify::{Mode, Scope, Var};

use super::{Force, Lowering};
use crate::fault::Fault;
use crate::regular::{Class, Letter, Machine};
use crate::schema::{Designator, Fact, Predicate, Root, Schema, Uncertainty};

impl Lowering<'_> {
    pub(super) fn walk(&mut self, fact: &Fact, force: Force, scope: Scope) -> Result<(), Fault> {
        let (place, end) = (&fact.place, self.reached_root());
        let mut rest = fact.clone();
        let mut walked = None;
        for side in rest.sides_mut() {
            match side.uncertainty() {
                Some((index, uncertainty)) if walked.is_none() => {
                    let prefix = &side.steps[..index];
                    let start = self.along(side.root, prefix, force.mode(), scope, place)?;
                    walked = Some((start, Arc::clone(uncertainty)));
                    *side = Designator::from(end).then(side.steps.split_off(index + 1));
                }
                // The walk then holds on to this node alone, and not to all that is above it.
                None if force == Force::Define && side.features().is_some() => {
                    let (node, name) = (
                        self.node(side, Mode::Defining, scope, place)?,
                        self.reached_root(),
                    );
                    self.roots.insert(name, node);
                    *side = name.into();
                }
                _ => {}
            }
        }
        let Some((start, uncertainty)) = walked else {
            return Err(place.unsupported("an uncertain path here"));
        };
        // A structure that holds another exists, even if nothing holds it in turn.
        let only_arrives = rest.predicate == Predicate::Defined && rest.subject.steps.is_empty();
        let rest = match only_arrives && uncertainty.inside_out {
            true => Schema::Test(false, Box::new(Schema::False(place.clone()))),
            false => Schema::Fact(Box::new(rest)),
        };
        let captured = captured_roots(&rest, end, &uncertainty.machine);
        self.allowance.descend()?;
        let quantifier = match force {
            Force::Test(false) => Quantifier::Every,
            Force::Test(true) if uncertainty.inside_out => Quantifier::Any,
            _ if uncertainty.inside_out => Quantifier::Some(Mode::Probing),
            _ => Quantifier::Some(force.mode()),
        };
        let states = self.path_states(&uncertainty, &captured, force)?;
        let then = self.inner_description(&[end], &captured, &rest, Some(force))?;
        let mut path = Path::new(states, quantifier, then);
        path.mentioned.clone_from(&uncertainty.machine.mentioned);
        if quantifier == Quantifier::Any && !only_arrives {
            path.otherwise = Some(self.inner_description(&[end], &captured, &rest, None)?);
        }
        self.allowance.ascend();
        let captured: Vec<Var> = captured.iter().map(|&root| self.root(root)).collect();
        self.add(
            scope,
            Constraint::Walk(start, Arc::new(path), captured),
            place,
        );
        Ok(())
    }

    fn reached_root(&mut self) -> Root {
        self.reached += 1;
        Root::Reached(self.reached)
    }

    fn path_states(
        &mut self,
        uncertainty: &Uncertainty,
        captured: &[Root],
        force: Force,
    ) -> Result<Vec<PathState>, Fault> {
        let machine = &uncertainty.machine;
        let mut moves = FxHashMap::default();
        for label in machine.automaton.alphabet() {
            let step = self.path_step(machine.letter(label), uncertainty, captured, force)?;
            moves.insert(label, step);
        }
        let states = machine.automaton.states().iter().map(|state| PathState {
            accepting: state.accepting,
            steps: Vec::from_iter(state.arcs.iter().map(|&(label, next)| Move {
                next,
                ..moves[&label].clone()
            })),
        });
        Ok(states.collect())
    }

    fn path_step(
        &mut self,
        letter: &Letter,
        uncertainty: &Uncertainty,
        captured: &[Root],
        force: Force,
    ) -> Result<Move, Fault> {
        let movement = match (letter.class, uncertainty.inside_out) {
            (Class::Named(feature), false) => Movement::Down(feature),
            (Class::Named(feature), true) => Movement::Up(feature),
            (Class::Element, false) => Movement::IntoSet,
            (Class::Element, true) => Movement::OutOfSet,
            (Class::Other, false) => Movement::DownOther,
            (Class::Other, true) => Movement::UpOther,
            (Class::Epsilon, _) => return Err(letter.place.unsupported("`e` in a path")),
        };
        let constraints = letter.annotation.schema();
        let ends = [Root::Outer, Root::Inner];
        let mut described = |force| {
            let is_constrained = !constraints.is_true();
            let description = || self.inner_description(&ends, captured, &constraints, force);
            is_constrained.then(description).transpose()
        };
        let (off_path, barred) = match force {
            Force::Test(false) => (described(Some(Force::Test(true)))?, described(None)?),
            Force::Test(true) if uncertainty.inside_out => {
                (described(Some(force))?, described(None)?)
            }
            _ => (described(Some(force))?, None),
        };
        Ok(Move {
            movement,
            is_wildcard: letter.annotation.is_wildcard,
            off_path,
            barred,
            next: 0,
        })
    }

    /// Without a force, it requires that the schema fail as a test.
    fn inner_description(
        &mut self,
        own: &[Root],
        captured: &[Root],
        schema: &Schema,
        force: Option<Force>,
    ) -> Result<Arc<Description>, Fault> {
        let mut inner = Lowering::new(&[own, captured].concat(), self.types, self.allowance);
        // Inside an off-path constraint, `->` and `<-` of an enclosing one are out of sight.
        inner.roots.extend(own.iter().copied().zip((0..).map(Var)));
        inner.reached = self.reached;
        match force {
            Some(force) => inner.schema(schema, force, Scope::TOP)?,
            None => inner.refute(schema, true, Scope::TOP)?,
        }
        Ok(Arc::new(inner.description))
    }
}

/// What the end of the walk and its off-path constraints refer to, apart from the walk's own nodes.
fn captured_roots(rest: &Schema, end: Root, machine: &Machine) -> Vec<Root> {
    let mut roots = Vec::new();
    machine
        .schemata()
        .for_each(|one| one.collect_roots(&mut roots));
    roots.retain(|root| !matches!(root, Root::Inner | Root::Outer));
    rest.collect_roots(&mut roots);
    let distinct: IndexSet<_, FxBuildHasher> = roots.into_iter().collect();
    distinct.into_iter().filter(|&root| root != end).collect()
}
