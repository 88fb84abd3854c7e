//! Feature structures without disjunction, as NLTK's grammars have them.
//!
//! Where every context is true, no nogood is needed, and a type can be a [`Flat`]: a short array
//! in a canonical order, so that equal types are equal arrays and can be hash-consed. Flat types
//! are loaded into a [`Heap`], unified there, and frozen again. A [`QuickCheck`] rules out most
//! pairs before they are loaded.
//!
//! ```
//! use zweig_definite::{Feature, Heap, Term};
//!
//! let mut heap = Heap::default();
//! let (number, person) = (Feature::numbered(0), Feature::numbered(1));
//! let [plural, third] = ["pl", "third"].map(|name| heap.atom(Term::text(name)));
//! let unknown = heap.variable();
//! let noun = heap.node(&mut [(number, plural), (person, third)]);
//! let verb = heap.node(&mut [(number, unknown)]);
//! assert!(heap.unify(verb, noun));
//! assert_eq!(heap.resolve(unknown), plural);
//! ```

mod atoms;
mod evaluation;
mod flat;
mod heap;
mod matching;
mod quick_check;
mod term;
mod unpacking;

pub use atoms::Atoms;
pub use flat::{Cell, Feature, Flat, FlatId, Flats};
pub use heap::{Clash, Heap};
pub use quick_check::{Fingerprint, QuickCheck};
pub use term::{Binder, Connective, Irreducible, Operator, Sequence, Term};
pub use unpacking::Unpacker;
