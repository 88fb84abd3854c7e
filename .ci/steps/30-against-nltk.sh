#!/usr/bin/env bash
# Counts and root structures agree with NLTK's. The comparison and the benchmark are linted and
# type-checked, and one short part of the benchmark is run.
set -euo pipefail

.ci/provide python3=python3 /usr/bin/time=time
python3 -c 'import ensurepip' 2>/dev/null || .ci/provide python3-venv=python3-venv
tools=target/benchmark-venv/bin
python3 -m venv target/benchmark-venv
$tools/pip install --quiet --disable-pip-version-check \
    -r benchmarks/requirements.txt ruff==0.17.8 mypy==2.5.0

for folder in benchmarks tests/against_nltk; do
    $tools/ruff check "$folder"
    $tools/ruff format --check "$folder"
    $tools/mypy --strict --ignore-missing-imports "$folder"
done

cargo build --locked
$tools/python tests/against_nltk/compare.py target/debug/zweig "$ZWEIG_DATA"/nltk/book/*.fcfg \
    --sentences 30 --random 150
benchmarks/run.py --zweig target/debug/zweig "$ZWEIG_DATA" loading
