//! The `zweig` binary, run as a user runs it.

mod diff;
mod folder;
#[cfg(unix)]
mod manual;
mod nltk;
mod parse;
mod serve;
mod snapshots;
mod test;
mod unify;
mod why;
