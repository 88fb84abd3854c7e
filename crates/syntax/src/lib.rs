//! The notations that zweig reads.

mod decode;
mod diagnostic;
mod lexer;
pub mod lfg;
mod nesting;
mod source;
pub mod term;

pub use decode::{Decoded, Encoding, Lines, clean, decode};
pub use diagnostic::{Diagnostic, Label, Severity};
pub use nesting::MaxNesting;
pub use source::{Location, Name, SourceMap, Span};
