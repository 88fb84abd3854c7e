#!/usr/bin/env bash
# More random grammars than the ordinary tests have time for.
set -euo pipefail

ZWEIG_SEEDS=40..200 cargo test --locked --release --test oracle
