#!/usr/bin/env bash
# Lints all Python with ruff, type-checks its source with mypy, and runs the benchmark's unit tests.
set -euo pipefail
# shellcheck source=scripts/bench/venv.sh
source "$(dirname "${BASH_SOURCE[0]}")/bench/venv.sh"

bin=$(environment lint-python scripts/bench/requirements-lint.txt)
cd "$scripts"
"$bin/ruff" check --no-cache bench
"$bin/ruff" format --no-cache --check bench
"$bin/mypy" --config-file bench/pyproject.toml --cache-dir ../target/lint-python/mypy bench
"$bin/python" -B -m unittest discover --quiet --start-directory bench/tests --top-level-directory .

bin=$(environment python python/requirements-dev.txt)
cd ..
"$bin/ruff" check --no-cache python
"$bin/ruff" format --no-cache --check python
"$bin/mypy" --cache-dir target/python/mypy
