//! What Lexical-Functional Grammar adds to the unifier: semantic forms, sets, functional
//! uncertainty, restriction, checks and faults.
//!
//! A parser hands the edges of its forest to a [`Packer`], and gets a [`Packing`] of the readings.
//!
//! ```
//! use zweig_lfg::{Alternative, Constraint, Description, Packer, Plain, Profiles, Purpose, UP};
//! use zweig_unify::{Budget, Limits, Origin, Scope, Symbol};
//!
//! // A word whose f-structure is sg or pl, and must be pl.
//! let mut entry = Description::new(4);
//! let number = entry.disjunction(2);
//! for (scope, atom) in entry.place(Scope::TOP, number).into_iter().zip(["sg", "pl"]) {
//!     entry.add(scope, Plain::Value(UP, Symbol::new(atom)).into(), Origin::default());
//! }
//! entry.add(Scope::TOP, Constraint::RequireValue(UP, Symbol::new("pl")), Origin::default());
//!
//! let (purpose, budget) = (Purpose::Readings(&[]), Budget::start(Limits::default()));
//! let (entries, signature, profiles) = ([&entry].into_iter(), Default::default(), Profiles::default());
//! let mut packer = Packer::new(&signature, entries, Default::default(), purpose, profiles, &budget);
//! let word = Alternative { number: 0, before: None, schemata: Some(&entry), daughter: None };
//! let edge = packer.edge([0, 1], &[word])?;
//! let packing = packer.finish(edge.as_slice()).0?;
//! assert_eq!(*packing.total().total(), 1u8.into());
//! # Ok::<(), zweig_unify::LimitHit>(())
//! ```

mod checks;
mod combination;
mod constraint;
mod describe;
mod diagnosis;
mod fact;
mod forms;
mod inventory;
pub mod packed;
mod packer;
mod packing;
mod path;
mod precedence;
mod profile;
mod refutation;
mod scope;
mod sets;
mod signature;
mod theory;
mod walk;

pub use constraint::{
    Argument, Constraint, DAUGHTER, DOWN, Description, MOTHER, Plain, UP, features_of, schemata_of,
};
pub use diagnosis::{Annotation, Demand, Diagnosis, Fault, FaultKind, Source};
pub use inventory::Inventory;
pub use packer::{Alternative, Packer, Purpose};
pub use packing::{Derivation, Packing, Use, Work};
pub use path::{Movement, Path, PathState, Quantifier, Step};
pub use profile::Profiles;
pub use scope::{OUTSCOPES, ScopeOrder, is_scope_feature};
pub use signature::{FeatureClass, Signature};
