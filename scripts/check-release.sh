#!/usr/bin/env bash
# Compiles the tests and the example of the first release against today's library. Whatever they use must still be there.
set -euo pipefail
# shellcheck source=scripts/packages.sh
source "$(dirname "${BASH_SOURCE[0]}")/packages.sh"
cd "$root"

release=47ea5c4
git cat-file -e "$release^{commit}" 2>/dev/null || fail "this checkout has no commit $release; run git fetch --unshallow"

target=${CARGO_TARGET_DIR:-$root/target}
client=$target/release-$release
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
