#!/usr/bin/env bash
# Tests the build that needs only Rust, in which microlp is the one solver.
# It shares the dependencies of the release build, and leaves this crate unoptimised, which takes a fraction of the time.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# Cargo puts the command of every build in one place, and the optimised one should be there afterwards.
binary=${CARGO_TARGET_DIR:-target}/release/overhaul
if [[ -e $binary ]]; then
  rm -f "$binary.full"
  mv "$binary" "$binary.full"
  trap 'mv "$binary.full" "$binary"' EXIT
else
  trap 'rm -f "$binary"' EXIT
fi

cargo test --locked --release --no-default-features --config profile.release.package.overhaul.opt-level=0 \
  --test cli -- builds:: documents::
