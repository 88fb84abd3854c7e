# Sourced by the steps that use Python. Installs NLTK and the checkers into $tools.

.ci/provide python3=python3
python3 -c 'import ensurepip' 2>/dev/null || .ci/provide python3-venv=python3-venv
tools=target/benchmark-venv/bin
python3 -m venv target/benchmark-venv
$tools/pip install --quiet --disable-pip-version-check \
    -r benchmarks/requirements.txt ruff==0.17.8 mypy==2.5.0

check_python() {
    $tools/ruff check "$1"
    $tools/ruff format --check "$1"
    $tools/mypy --strict --ignore-missing-imports "$1"
}
