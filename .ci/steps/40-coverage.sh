#!/usr/bin/env bash
# Holds the built-in grammars to their coverage of the outside suites in ZWEIG_DATA.
set -euo pipefail
cargo test --locked --test corpora -- --ignored --nocapture
