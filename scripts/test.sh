#!/usr/bin/env bash
# Installs what is missing, builds, and runs every test.
# Arguments go to `cargo test`, and leave out those of Python, the browser and the pure-Rust build:
#   scripts/test.sh --test cli
set -euo pipefail
# shellcheck source=scripts/packages.sh
source "$(dirname "${BASH_SOURCE[0]}")/packages.sh"
cd "$root"

everything=$(($# == 0))

programs=$root/target/solver-programs
PATH=$PATH:$programs/bin

# SCIP and the program of HiGHS come from conda-forge, where the machine has a client for it. Without them, their tests skip.
install_solver_programs() {
  local client
  have scip && have highs && return
  for client in micromamba mamba conda; do
    if have "$client" &&
      "$client" create --quiet --yes --prefix "$programs" --override-channels --channel conda-forge scip highs </dev/null >&2; then
      return
    fi
  done
  have scip || echo "The tests of SCIP will be skipped: put scip on the PATH, or install micromamba." >&2
}

install_test_tools() {
  need coinor-cbc glpk-utils parallel
  install_solver_programs
  if ((everything)); then
    scripts/test-python.sh install
    scripts/test-web.sh install
  fi
}

# shellcheck disable=SC2119
prepare_build
if [[ $(id -u) == 0 ]]; then
  aside install_test_tools
  cargo test "${profile[@]}" --no-run "$@"
  rejoin
else
  # sudo may ask for a password, which a job in the background cannot.
  install_test_tools
fi

cargo test "${profile[@]}" --no-fail-fast "$@"
if ((everything)); then
  scripts/test-python.sh
  scripts/test-web.sh
  scripts/test-pure.sh
fi
