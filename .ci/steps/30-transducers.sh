#!/usr/bin/env bash
# Lookup agrees with foma's on random transducers, and other people's transducers are read.
set -euo pipefail

.ci/provide foma=foma flookup=foma hfst-txt2fst=hfst
cargo test --locked -p zweig-morphology --test transducers -- --ignored
