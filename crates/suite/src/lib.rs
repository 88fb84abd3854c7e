//! Test suites, snapshots and grammar comparison for zweig.
