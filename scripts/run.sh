#!/usr/bin/env bash
# Installs what is missing, builds overhaul, and runs it with these arguments: scripts/run.sh solve data/ieee-rts
set -euo pipefail
# shellcheck source=scripts/packages.sh
source "$(dirname "${BASH_SOURCE[0]}")/packages.sh"

# shellcheck disable=SC2119
prepare_build
if [[ ! -e ${CARGO_TARGET_DIR:-$root/target}/release/overhaul ]]; then
  echo "The first build compiles the HiGHS solver, and takes about 6 minutes on two cores." >&2
fi
exec cargo run "${profile[@]}" --bin overhaul -- "$@"
