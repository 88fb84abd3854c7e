#!/usr/bin/env bash
# LaTeX, Graphviz, SWI-Prolog and NLTK open the exports that are meant for them.
set -euo pipefail

.ci/provide dot=graphviz swipl=swi-prolog-core pdftotext=poppler-utils
if [ "$(kpsewhich forest.sty langsci-avm.sty lmodern.sty 2>/dev/null | wc -l)" != 3 ]; then
    .ci/provide texlive-publishers=texlive-publishers,texlive-latex-extra,texlive-pictures,lmodern
fi
. .ci/python.sh
check_python tests/exports

cargo build --locked
$tools/python tests/exports/check.py target/debug/zweig
