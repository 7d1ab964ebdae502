#!/usr/bin/env bash
# Builds the Python package's wheel, installs it in target/python/venv, and tests it.
#   scripts/test-python.sh [ARGUMENTS]  the arguments go to pytest, as in: scripts/test-python.sh -k pypsa
#   scripts/test-python.sh install      only the downloads
set -euo pipefail
# shellcheck source=scripts/packages.sh
source "$(dirname "${BASH_SOURCE[0]}")/packages.sh"
# shellcheck source=scripts/bench/venv.sh
source "$root/scripts/bench/venv.sh"
cd "$root"

need python3-venv
bin=$(environment python python/requirements-dev.txt)
[[ ${1:-} == install ]] && exit

# shellcheck disable=SC2119
prepare_build
wheels=$root/target/python/wheels
rm -rf "$wheels"
# With CBC, as the other tests have it, the solvers need not be compiled again. Such a wheel runs only on this machine.
"$bin/maturin" build --quiet --release --features cbc --auditwheel skip --interpreter "$bin/python" --out "$wheels"
"$bin/python" -m pip install --quiet --disable-pip-version-check --force-reinstall --no-deps "$wheels"/*.whl
"$bin/python" -B -m pytest --quiet "$@"
"$bin/python" -B -m mypy.stubtest --concise overhaul._native
