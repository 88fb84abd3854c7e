//! The notations that zweig reads: from bytes to syntax trees with spans, and diagnostics.
//!
//! A parser gives a tree and the errors beside it, so one broken item costs no other.
//!
//! ```
//! use zweig_syntax::{MaxNesting, SourceMap, decode, lfg};
//!
//! let bytes = b"DEMO ENGLISH RULES (1.0)\r\n S --> (NP VP.\r\n NP --> D N.\r\n----";
//! let mut sources = SourceMap::new();
//! let file = sources.add("demo.lfg", decode(bytes, None)?.text);
//! let parsed = lfg::parse(&sources, file, MaxNesting::default());
//!
//! let lfg::Content::Rules(rules) = &parsed.sections[0].content else { unreachable!() };
//! let error = rules[0].body.as_ref().unwrap_err();
//! assert_eq!(error.message, "this `(` is never closed");
//! assert!(error.render(&sources).contains("demo.lfg:2:8"));
//! assert!(rules[1].body.is_ok());
//! # Ok::<(), zweig_syntax::Diagnostic>(())
//! ```

mod decode;
mod diagnostic;
mod lexer;
pub mod lfg;
mod nesting;
pub mod nltk;
mod source;
pub mod term;

pub use decode::{Decoded, Encoding, Lines, clean, decode};
pub use diagnostic::{Diagnostic, Label, Severity};
pub use nesting::MaxNesting;
pub use source::{Location, Name, SourceMap, Span};
