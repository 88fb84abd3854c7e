#!/usr/bin/env bash
# Other people's XLE grammars load, and give the results that were recorded for them.
set -euo pipefail

cargo test --locked --test xle_grammars -- --ignored
cargo test --locked --test commands check:: -- --ignored
