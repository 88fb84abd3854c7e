//! The `zweig` binary, run as a user runs it.

mod check;
mod diff;
mod folder;
mod lfg_faults;
#[cfg(unix)]
mod manual;
#[cfg(target_os = "linux")]
mod memory;
mod morphology;
mod nltk;
mod packed;
mod parse;
mod robustness;
mod saved;
mod scope;
mod serve;
mod snapshots;
mod test;
mod unify;
mod why;
mod xle_cases;
