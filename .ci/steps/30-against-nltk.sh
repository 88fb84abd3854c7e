#!/usr/bin/env bash
# Counts, root structures and probabilities agree with NLTK's. The comparison and the benchmark are
# linted and type-checked, and one short part of the benchmark is run.
set -euo pipefail

.ci/provide /usr/bin/time=time
. .ci/python.sh
check_python benchmarks
check_python tests/against_nltk

cargo build --locked
$tools/python tests/against_nltk/compare.py target/debug/zweig "$ZWEIG_DATA"/nltk/book/*.fcfg \
    --sentences 30 --random 150
benchmarks/run.py --zweig target/debug/zweig "$ZWEIG_DATA" loading
