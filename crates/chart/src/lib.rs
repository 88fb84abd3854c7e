//! The Earley parser and packed forest of zweig.

mod forest;
mod reading;

pub use forest::{Alternative, Edge, EdgeId, Forest, Label};
pub use reading::{Reading, TreeNode};
