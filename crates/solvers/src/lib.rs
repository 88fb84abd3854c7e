//! The classic methods of disjunctive unification, side by side.
