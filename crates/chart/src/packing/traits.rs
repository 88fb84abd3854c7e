//! What the planner needs to know of annotations and edges.

use rustc_hash::FxHashMap;
use zweig_unify::{Constraint, Description, Scope, Var};

use super::Schemata;
use crate::{Alternative, EdgeId};

/// The part that an annotation or entry plays.
#[derive(Clone, Copy, Default)]
struct Role {
    has_form: bool,
    /// The daughter may be a head or a conjunct.
    passes_form: bool,
    /// `^=!` always holds, and nothing is said of the daughter's tree node.
    shares: bool,
    walks: bool,
    chooses: bool,
    names_mother: bool,
}

impl Role {
    fn of(description: &Description) -> Self {
        let mut role = Self {
            chooses: !description.arities().is_empty(),
            names_mother: description.mentions(Var::MOTHER),
            ..Self::default()
        };
        for statement in description.statements() {
            match statement.constraint {
                Constraint::Form { owner, .. } => role.has_form |= owner == Some(Var::UP),
                Constraint::Equal(Var::UP, Var::DOWN) | Constraint::Equal(Var::DOWN, Var::UP) => {
                    role.passes_form = true;
                    role.shares |= statement.scope == Scope::TOP;
                }
                Constraint::Member(Var::DOWN, Var::UP) => role.passes_form = true,
                Constraint::Walk(..) => role.walks = true,
                _ => {}
            }
        }
        role.shares &= !description.mentions(Var::DAUGHTER);
        role
    }
}

/// What holds of some analysis of an edge.
#[derive(Clone, Copy, Default)]
struct Shape {
    /// Its f-structure has a semantic form.
    is_headed: bool,
    /// It has daughters whose functions a head that comes later would settle.
    is_open: bool,
    /// It is a word or speaks of its tree node, so it needs a type of its own.
    is_distinct: bool,
}

/// How a daughter joins those before it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    /// Its type is unified with theirs.
    Plain,
    /// It is a head, so it comes first and they are added to it.
    HeadFirst,
    /// It is a headless part of its mother's f-structure, so its own daughters can be added.
    Field,
}

/// Only speed depends on these guesses, apart from `is_distinct` and `shares`.
pub(super) struct Traits {
    shapes: Vec<Shape>,
    orders: Vec<Order>,
}

impl Traits {
    pub fn new(schemata: &Schemata<'_>) -> Self {
        let forest = schemata.forest;
        let mut traits = Self {
            shapes: Vec::with_capacity(forest.edges.len()),
            orders: vec![Order::Plain; forest.alternatives.len()],
        };
        let mut roles = FxHashMap::default();
        for edge in &forest.edges {
            let mut all = Shape::default();
            for index in edge.alternatives.clone().map(|index| index as usize) {
                let role = schemata.of(index).map_or(Role::default(), |description| {
                    *(roles.entry(description.id())).or_insert_with(|| Role::of(description))
                });
                let shape;
                (shape, traits.orders[index]) = traits.judge(forest.alternatives[index], role);
                all.is_headed |= shape.is_headed;
                all.is_open |= shape.is_open;
                all.is_distinct |= shape.is_distinct;
            }
            traits.shapes.push(all);
        }
        traits
    }

    fn judge(&self, alternative: Alternative, role: Role) -> (Shape, Order) {
        let shape_of = |edge: EdgeId| self.shapes[edge.0 as usize];
        let (before, daughter) = match alternative {
            Alternative::Daughter {
                before, daughter, ..
            } => (before.map(shape_of).unwrap_or_default(), shape_of(daughter)),
            Alternative::Rule(partial) => return (shape_of(partial), Order::Plain),
            Alternative::Empty => return (Shape::default(), Order::Plain),
            Alternative::Word(_) => {
                let word = Shape {
                    is_headed: role.has_form,
                    is_open: false,
                    is_distinct: true,
                };
                return (word, Order::Plain);
            }
        };
        let is_headed =
            before.is_headed || role.has_form || (role.passes_form && daughter.is_headed);
        let is_uncertain = role.walks || (role.chooses && !role.shares);
        let is_field = daughter.is_open && !daughter.is_headed && !daughter.is_distinct;
        let order = if role.shares && is_field {
            Order::Field
        } else if before.is_open && is_headed && daughter.is_headed && !is_uncertain {
            Order::HeadFirst
        } else {
            Order::Plain
        };
        let opens = order == Order::Field || role.walks || (is_uncertain && !is_headed);
        let shape = Shape {
            is_headed,
            is_open: order != Order::HeadFirst && (before.is_open || opens),
            is_distinct: before.is_distinct || role.names_mother,
        };
        (shape, order)
    }

    pub fn order(&self, alternative: u32) -> Order {
        self.orders[alternative as usize]
    }

    pub fn is_headed(&self, edge: EdgeId) -> bool {
        self.shapes[edge.0 as usize].is_headed
    }
}
