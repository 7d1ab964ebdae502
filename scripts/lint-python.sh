#!/usr/bin/env bash
# Lints the benchmark's Python with ruff, type-checks its source with mypy, and runs its unit tests.
set -euo pipefail
# shellcheck source=scripts/bench/venv.sh
source "$(dirname "${BASH_SOURCE[0]}")/bench/venv.sh"

bin=$(environment lint-python requirements-lint.txt)
cd "$scripts"
"$bin/ruff" check --no-cache bench
"$bin/ruff" format --no-cache --check bench
"$bin/mypy" --config-file bench/pyproject.toml --cache-dir ../target/lint-python/mypy bench
"$bin/python" -B -m unittest discover --quiet --start-directory bench/tests --top-level-directory .
