#!/usr/bin/env bash
# Lookup agrees with foma's on random transducers, other people's transducers are read, and a
# grammar gives the same counts with what foma and HFST compile.
set -euo pipefail

.ci/provide foma=foma flookup=foma hfst-txt2fst=hfst
cargo test --locked -p zweig-morphology --test transducers -- --ignored
cargo test --locked --test xle_analysers -- --ignored
cargo test --locked --test commands manual:: -- --ignored
