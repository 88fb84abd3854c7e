//! The output formats of zweig: text, JSON, SVG, HTML, LaTeX, DOT, brackets and Prolog.
//!
//! ```
//! use zweig_unify::{Structure, Symbol, Value, ValueId};
//!
//! let noun = Value { features: vec![(Symbol::new("NUM"), ValueId(1))], ..Value::default() };
//! let plural = Value { atom: Some(Symbol::new("pl")), ..Value::default() };
//! let structure = Structure { values: vec![noun, plural] };
//! assert_eq!(zweig_render::structure_text(&structure, ValueId(0)), "[ NUM  pl ]\n");
//! ```
//!
//! No format recurses to the depth of a reading: deep parts are cut off and continued below.

mod brackets;
mod contexts;
mod digest;
mod document;
mod dot;
mod escape;
mod html;
mod inline;
mod json;
mod latex;
mod layout;
mod matrix;
mod outcome;
mod page;
mod prolog;
mod schemata;
mod svg;
mod text;

pub use brackets::brackets;
pub use digest::{digest, digest_of_parts};
pub use document::{Document, Format, Fragment};
pub use escape::{escape_terminal, escape_xml};
pub use inline::structure_line;
pub use json::{JSON_VERSION, reading_json, status_fields, structure_json};
pub use matrix::{has_parts, is_constant, simple_value, visible_features};
pub use outcome::{Features, Flaws, Outcome, Status};
pub use schemata::SchemataPrinter;
pub use svg::{matrix_svg, tree_svg};
pub use text::{reading_text, structure_text};
