//! Gives libFuzzer's inputs to the reader that `ZWEIG_READER` names.

#![no_main]

#[path = "../tests/readers/exercise.rs"]
mod exercise;

use std::sync::LazyLock;

static READER: LazyLock<exercise::Reader> = LazyLock::new(|| {
    let wanted = std::env::var("ZWEIG_READER").unwrap_or_default();
    let found = exercise::READERS.into_iter().find(|one| one.0 == wanted);
    found
        .expect("ZWEIG_READER names a folder of tests/readers/samples")
        .1
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    READER(bytes);
});
