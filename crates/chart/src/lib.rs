//! The Earley parser and packed forest of zweig.

mod cycles;
mod definite;
mod diagnosis;
mod earley;
mod forest;
mod marks;
mod packed_analysis;
mod packing;
mod parse;
mod parser;
mod passes;
mod probability;
mod ranking;
mod reading;
mod scope;
mod sublexical;
mod survey;
mod trees;
mod trim;

pub use definite::Clash;
pub use diagnosis::Failure;
pub use forest::{Alternative, Edge, EdgeId, Forest, Label};
pub use packed_analysis::pack_readings;
pub use packing::Usage;
pub use parse::{Count, Parse, Stats};
pub use parser::{ParseError, Parser};
pub use probability::Probability;
pub use reading::{Reading, TreeNode};
pub use survey::Survey;
