#!/usr/bin/env bash
# LaTeX, Graphviz, SWI-Prolog and NLTK open the exports that are meant for them.
set -euo pipefail

.ci/provide python3=python3 dot=graphviz swipl=swi-prolog-core pdftotext=poppler-utils
python3 -c 'import ensurepip' 2>/dev/null || .ci/provide python3-venv=python3-venv
if [ "$(kpsewhich forest.sty langsci-avm.sty lmodern.sty 2>/dev/null | wc -l)" != 3 ]; then
    .ci/provide texlive-publishers=texlive-publishers,texlive-latex-extra,texlive-pictures,lmodern
fi
tools=target/benchmark-venv/bin
python3 -m venv target/benchmark-venv
$tools/pip install --quiet --disable-pip-version-check \
    -r benchmarks/requirements.txt ruff==0.17.8 mypy==2.5.0

$tools/ruff check tests/exports
$tools/ruff format --check tests/exports
$tools/mypy --strict --ignore-missing-imports tests/exports

cargo build --locked
$tools/python tests/exports/check.py target/debug/zweig
