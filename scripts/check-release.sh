#!/usr/bin/env bash
# Holds today's library and Python package to the tests of each release. Whatever those use must still be there.
# The Python package is the one that scripts/test-python.sh has installed.
set -euo pipefail
# shellcheck source=scripts/packages.sh
source "$(dirname "${BASH_SOURCE[0]}")/packages.sh"
cd "$root"

target=${CARGO_TARGET_DIR:-$root/target}

# compile_tests RELEASE: compiles its tests and its example against the library.
compile_tests() {
  local release=$1
  git cat-file -e "$release^{commit}" 2>/dev/null || fail "this checkout has no commit $release; run git fetch --unshallow"

  local client=$target/release-$release
  rm -rf "$client"
  mkdir -p "$client/src"
  git archive "$release" tests examples docs/commands.md | tar -x -C "$client"
  cp Cargo.lock "$client"
  # The tests name a binary, which they do not need in order to compile.
  echo 'fn main() {}' >"$client/src/main.rs"
  {
    cat <<TOML
[workspace]

[package]
name = "client"
edition = "2024"

[[bin]]
name = "overhaul"
path = "src/main.rs"

# These only switch the tests' own code on.
[features]
default = ["highs", "cbc"]
highs = []
cbc = []

[dependencies]
overhaul = { path = "$root", features = ["cbc"] }
TOML
    git show "$release:Cargo.toml" | sed -n '/^\[dependencies\]/,$p' | sed -e 1d -e 's/, optional = true//'
    # With the same profile, what has been checked before is not checked again.
    awk '/^\[/ { wanted = /^\[profile\.release/ } wanted' Cargo.toml
  } >"$client/Cargo.toml"

  CARGO_TARGET_DIR=$target cargo check --quiet --release --manifest-path "$client/Cargo.toml" --tests --examples
  echo "The tests and the example of release $release compile." >&2
}

# run_python_tests RELEASE: runs its tests against the package, but for the slow ones that need PyPSA.
run_python_tests() {
  local client=$target/release-$1-python python=$root/target/python/venv/bin/python
  "$python" -c 'import overhaul' 2>/dev/null || fail "the Python package is not installed; run scripts/test-python.sh"
  rm -rf "$client"
  mkdir -p "$client"
  git archive "$1" python/tests pyproject.toml data tests/fixtures | tar -x -C "$client"
  (cd "$client" && "$python" -B -m pytest --quiet --ignore python/tests/test_pypsa.py -k 'not manual')
}

compile_tests 47ea5c4
compile_tests d0f890f
run_python_tests d0f890f
