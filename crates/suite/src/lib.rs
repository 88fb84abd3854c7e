//! Test suites, forest snapshots and the comparison of grammars, for zweig.
//!
//! ```
//! use zweig_suite::{Expectation, Suite};
//!
//! let suite = Suite::from_text("agreement.txt", "Kinder spielen.\n*Kinder spielt.\n").unwrap();
//! assert_eq!(suite.items[1].sentence, "Kinder spielt.");
//! assert_eq!(suite.items[1].expectation, Expectation::NoReading);
//! ```

mod analysis;
mod comparison;
mod report;
mod snapshot;
mod suite;
mod table;

pub use analysis::Analysis;
pub use comparison::{Comparison, Contrast, Side};
pub use report::{Report, SnapshotCheck, Verdict};
pub use snapshot::Snapshot;
pub use suite::{Expectation, Item, Suite, SuiteError};
