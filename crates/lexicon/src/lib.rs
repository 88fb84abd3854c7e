//! The loaders and tokenizers of zweig: from files to a grammar, and from text to a lattice.
//!
//! ```
//! use zweig_lexicon::lfg::{Memory, load};
//!
//! let text = "DEMO FRENCH CONFIG (1.0)  ROOTCAT NP.  ----
//!             DEMO FRENCH RULES (1.0)  NP --> D N.  ----
//!             DEMO FRENCH LEXICON (1.0)
//!               l'   D * (^ DEF)=+.
//!               ami  N * (^ PRED)='ami'.
//!             ----";
//! let files = [("demo.lfg", text.as_bytes())];
//! let loaded = load("demo.lfg".as_ref(), &mut Memory(&files), Default::default())?;
//!
//! assert_eq!(loaded.lexicon.tokenize("L’ami").lattice.tokens, ["L’", "ami"]);
//! assert_eq!(loaded.lexicon.tokenize("l'amie").unknown, ["amie"]);
//! # Ok::<(), zweig_lexicon::lfg::LoadError>(())
//! ```

mod lattice;
pub mod lfg;
pub mod nltk;
mod spelling;

pub use lattice::{Lattice, Position, Word};
pub use spelling::near_spellings;
