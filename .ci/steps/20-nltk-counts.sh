#!/usr/bin/env bash
# The published counts of the Alvey and ATIS grammars, and the work that they take.
set -euo pipefail

cargo test --locked -p zweig-chart --test nltk -- --ignored
