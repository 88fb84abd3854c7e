//! Böttcher, *Disjunctions and Inheritance in the Context Feature Structure System* (1993).
//!
//! The engine is the crate `zweig-unify`. This makes a type of each definition, and last of the term.

mod notation;

use std::sync::Arc;

use indexmap::IndexMap;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use zweig_syntax::Span;
use zweig_syntax::term::Term;
use zweig_unify::{Budget, Description, LimitHit, Sorts, Structure, Symbol, Type};

pub use self::notation::show_context;
use crate::error::SolveError;
use crate::meter::Meter;
use crate::problem::Problem;
use crate::solution::Packed;

/// The type that `cfs` made of a term.
pub struct GoalType {
    goal: Arc<Type>,
    definitions: Definitions,
    sorts: Sorts,
}

impl GoalType {
    /// The type, which has the nogoods, the clusters and the border.
    pub fn as_type(&self) -> &Type {
        &self.goal
    }

    /// Where each of the type's disjunctions was written, by its number.
    pub fn disjunctions(&self) -> &[Span] {
        &self.definitions.of(&self.goal).disjunctions
    }
}

struct Definition {
    name: Symbol,
    disjunctions: Vec<Span>,
    made: Arc<Type>,
}

/// What the engine does not keep of each type, by the type's address. Parents come first.
#[derive(Default)]
struct Definitions(IndexMap<*const Type, Definition>);

impl Definitions {
    fn of(&self, made: &Arc<Type>) -> &Definition {
        &self.0[&Arc::as_ptr(made)]
    }

    /// `disjunctions` has the places of the type's own. Those that it inherits are added.
    fn add(&mut self, name: &str, made: &Arc<Type>, mut disjunctions: Vec<Span>) {
        disjunctions.resize(made.arities().len(), Span::default());
        for (parent, numbers) in made.instantiations() {
            let places = numbers.into_iter().zip(&self.of(parent).disjunctions);
            for (number, &place) in places.filter_map(|(number, place)| Some((number?, place))) {
                disjunctions[number] = place;
            }
        }
        let definition = Definition {
            name: Symbol::new(name),
            disjunctions,
            made: Arc::clone(made),
        };
        self.0.insert(Arc::as_ptr(made), definition);
    }
}

type Constructor = fn(&Description, &Sorts, &Budget) -> Result<Type, LimitHit>;

pub(crate) fn solve(problem: &Problem, meter: &Meter) -> Result<GoalType, SolveError> {
    let (mut types, mut definitions) = (FxHashMap::default(), Definitions::default());
    let mut define = |name: &str, body: &Term, types: &_, make: Constructor| {
        let (description, places) =
            (problem.describe(body, types)).map_err(SolveError::Compilation)?;
        let made = meter.lend(|budget| make(&description, &problem.sorts, budget))?;
        let made = Arc::new(made);
        meter.allocate(BYTES_PER_ITEM * made.size() + BYTES_PER_CHOICE * made.arities().len());
        meter.tick(made.work())?;
        definitions.add(name, &made, places);
        if meter.is_tracing() {
            notation::trace(&made, &definitions, meter)?;
        }
        Ok::<_, SolveError>(made)
    };
    for name in &problem.order {
        let made = define(name, &problem.bodies[name], &types, Type::for_heirs)?;
        types.insert(name.as_str(), made);
    }
    Ok(GoalType {
        goal: define("the term", &problem.goal, &types, Type::new)?,
        definitions,
        sorts: problem.sorts.clone(),
    })
}

/// Roughly what a finished type keeps for each unit of its size. The engine's own account of its
/// memory starts again with each type.
const BYTES_PER_ITEM: usize = 64;
/// And for each disjunction, own or inherited.
const BYTES_PER_CHOICE: usize = 192;

impl Packed for GoalType {
    fn is_consistent(&self) -> bool {
        self.goal.count() != Some(BigUint::ZERO)
    }

    fn size(&self) -> usize {
        let sizes = self.definitions.0.values().map(|known| known.made.size());
        sizes.sum()
    }

    fn count(&self, _: &Meter) -> Result<BigUint, LimitHit> {
        Ok(self.goal.count().expect("the goal is searched in full"))
    }

    fn reading(&self, index: &BigUint, meter: &Meter) -> Result<Option<Structure>, LimitHit> {
        self.goal.reading(index, &self.sorts, meter.budget())
    }

    fn text(&self, meter: &Meter) -> Result<String, LimitHit> {
        notation::text(&self.definitions, meter)
    }

    fn goal_type(&self) -> Option<&GoalType> {
        Some(self)
    }
}
